import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from acoustics.engine.build_ups.physics.constants import LiningConstants
from catalog.reading import ReadError

from . import plot, trials
from .known import Known, read_known
from .models import MODELS, Constants, TableD1
from .trials import FOLDS, Trial


def _read(paths: Sequence[Path]) -> list[Known]:
    rows = []
    for path in paths:
        try:
            rows += read_known(path)
        except (OSError, ReadError) as error:
            sys.exit(f"{path}: {error}")
    return rows


def _as_toml(constants: Constants) -> str:
    tables = (
        f"\n[{table}]\n" + "".join(f"{name} = {value:g}\n" for name, value in sorted(values.items()))
        for table, values in constants.items()
    )
    return "# Written by `python -m calibration`. constants.py says what each one means.\n" + "".join(tables)


def _by_evidence(trial: Trial) -> list[Trial]:
    """Rows with a spectrum are laboratory tests, and are reported by themselves."""
    tested = np.isfinite(trial.spectra + [row.tl_db for row in trial.rows]).any(axis=1)
    parts = (trial.of(trial.name, list(~tested)), trial.of(f"{trial.name}, with spectra", list(tested)))
    return [part for part in parts if part.rows]


def _without_constants(rows: Sequence[Known]) -> list[Trial]:
    solid = [row for row in rows if row.group == "solid"]
    return [
        trials.not_fitted(family.capitalize(), [row for row in solid if row.estimate.family == family])
        for family in dict.fromkeys(row.estimate.family for row in solid)
    ]


def main(arguments: Sequence[str] | None = None) -> None:
    parser = ArgumentParser(
        prog="python -m calibration", description="Fit the estimates from layers, and print their errors."
    )
    parser.add_argument("data", type=Path, nargs="+", help="spreadsheets of build-ups to fit to")
    parser.add_argument(
        "--other", type=Path, nargs="+", default=[], help="spreadsheets to check against only"
    )
    parser.add_argument("--constants", type=Path, help="where to write the constants")
    parser.add_argument("--plot", type=Path, help="where to write the plot, as SVG")
    options = parser.parse_args(arguments)
    data, other = _read(options.data), _read(options.other)

    constants: Constants = {}
    panels: list[tuple[Trial, Trial | None]] = []
    families: list[Trial] = []
    for model in MODELS:
        rows, unseen = ([row for row in each if model.takes(row)] for each in (data, other))
        if len(rows) < FOLDS:
            sys.exit(f"{model.name}: the data has {len(rows)} such rows, and at least {FOLDS} are needed.")
        constants |= model(rows, constants).fit()
        checked = trials.with_constants(model, unseen, constants) if unseen else None
        panels.append((trials.held_out(model, rows, constants), checked))
        families += trials.families_left_out(model, rows, constants)

    print(trials.table("Kept out of the fit", [part for held, _ in panels for part in _by_evidence(held)]))
    print(trials.table("Whole family left out", families))
    print(trials.table("Other sources", [checked for _, checked in panels if checked]))
    print(trials.table("No fitted constant", _without_constants(data + other)))
    misses = TableD1().misses(LiningConstants(**constants["linings"]))
    worst = abs(misses).max()
    print(
        f"ΔRw of {len(misses)} linings against Table D.1: rms {trials.rms(misses):.1f}, at most {worst:.1f} dB."
    )
    if options.constants:
        options.constants.write_text(_as_toml(constants), encoding="utf-8")
    if options.plot:
        options.plot.write_text(plot.scatter(panels), encoding="utf-8")


if __name__ == "__main__":
    main()
