"""The sample block as IFC, read by `flankwise model`."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator

from acoustics.projects.samples.apartment_block import plan, write_block
from benchmarks.figures import Figure
from benchmarks.server import installation
from tests.installation import Installation

_STOREYS = 10
_ROOMS = _STOREYS * len(plan.ROOMS)
# The unit of ru_maxrss, in bytes.
_MEMORY_UNIT = 1 if sys.platform == "darwin" else 1024


def _run(site: Installation, *arguments: str) -> tuple[float, float]:
    """Seconds, and the peak of resident memory in MB of its largest process."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [*site.command, *arguments], env=site.environment(), cwd=site.folder, stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"flankwise {' '.join(arguments)} failed.")
    return time.perf_counter() - start, usage.ru_maxrss * _MEMORY_UNIT / 1e6


def _read(site: Installation, blocks: int) -> tuple[float, float]:
    write_block(site.folder / "block.ifc", storeys=_STOREYS, repeats=blocks)
    return _run(site, "model", "block.ifc", "--json")


def measure() -> Iterator[Figure]:
    with installation() as site:
        (short, _), (long, memory) = _read(site, 1), _read(site, 10)
    yield Figure(f"Reading a model of {_ROOMS} rooms", f"{short:.1f} s", "30 s", short < 30)
    measured = f"{long:.0f} s, {long / short:.1f} times as long"
    yield Figure(f"Reading a model of {10 * _ROOMS} rooms", measured, "12 times", long <= 12 * short)
    yield Figure("Its peak memory", f"{memory:.0f} MB", "1000 MB", memory < 1000)
