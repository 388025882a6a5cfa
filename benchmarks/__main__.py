import os
import platform
import sys
from argparse import ArgumentParser
from pathlib import Path

from benchmarks import commands, engine, figures, improve, models, reports, server


def main() -> None:
    parser = ArgumentParser(
        prog="scripts/benchmark", description="Measure speed. Use a machine that is otherwise idle."
    )
    parser.add_argument("--peer", type=Path, help="a Python that has phonometry")
    parser.add_argument(
        "parts",
        nargs="*",
        help="engine, commands, alone, together, improve, reports or models; by default all",
    )
    options = parser.parse_args()
    parts = {
        "engine": lambda: engine.measure(options.peer),
        "commands": commands.measure,
        "alone": server.alone,
        "together": server.together,
        "improve": improve.measure,
        "reports": reports.measure,
        "models": models.measure,
    }
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {', '.join(sorted(unknown))}")
    found: list[figures.Figure] = []
    for name in options.parts or parts:
        print(f"Measuring {name} …", file=sys.stderr, flush=True)
        found += parts[name]()
    print(
        f"{os.cpu_count()} processors, {platform.machine()}, {platform.system()}, Python {platform.python_version()}\n"
    )
    print(figures.table(found))
    sys.exit(0 if all(figure.met for figure in found) else "A target was not met.")


main()
