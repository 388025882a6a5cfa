"""Long reports, each made by `flankwise calculate --pdf` in a process of its own."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator

from benchmarks.figures import Figure
from benchmarks.projects import DETAILED, SIMPLIFIED, building
from benchmarks.release import installation
from tests.installation import Installation

# The unit of ru_maxrss, in bytes.
_MEMORY_UNIT = 1 if sys.platform == "darwin" else 1024


def run_command(site: Installation, *arguments: str) -> tuple[float, float]:
    """Seconds, and the peak of resident memory in MB of its largest process."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [*site.command, *arguments], env=site.environment(), cwd=site.folder, stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"flankwise {' '.join(arguments)} failed.")
    return time.perf_counter() - start, usage.ru_maxrss * _MEMORY_UNIT / 1e6


def _report(site: Installation, count: int) -> tuple[float, float]:
    """Every fourth pair is detailed."""
    (site.folder / "project.json").write_text(json.dumps(building(count, *[SIMPLIFIED] * 3, DETAILED)))
    return run_command(site, "calculate", "project.json", "--pdf", "report.pdf")


def measure() -> Iterator[Figure]:
    with installation() as site:
        (short, _), (long, memory) = _report(site, 20), _report(site, 200)
    yield Figure("Report of 200 pairs, peak memory", f"{memory:.0f} MB", "500 MB", memory < 500)
    measured = f"{short:.0f} s and {long:.0f} s, {long / short:.1f} times as long"
    yield Figure("Reports of 20 and of 200 pairs", measured, "12 times", long <= 12 * short)
