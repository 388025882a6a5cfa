"""`flankwise rate` and `flankwise calculate` on small files, from the start of the process to its end."""

import json
import statistics
import time
from collections.abc import Iterator

from acoustics.engine.spectra.bands import THIRDS_HZ
from benchmarks.figures import Figure
from benchmarks.projects import DETAILED, SIMPLIFIED, building
from benchmarks.release import RELEASE, installation
from tests.installation import Installation

ROUNDS = 7
_SPECTRUM = [("Name", "Wall"), *((band, 30 + 2 * at) for at, band in enumerate(THIRDS_HZ))]
_FILES = {
    "spectrum.csv": "\n".join(",".join(map(str, row)) for row in zip(*_SPECTRUM, strict=True)),
    "project.json": json.dumps(building(2, SIMPLIFIED, DETAILED)),
}


def _seconds(site: Installation, *arguments: str) -> float:
    start = time.perf_counter()
    site.run(*arguments)
    return time.perf_counter() - start


def measure() -> Iterator[Figure]:
    with installation(prepared=False) as today, installation(released=True, prepared=False) as before:
        for site in (today, before):
            for name, text in _FILES.items():
                (site.folder / name).write_text(text)
            # Python compiles each module once, and the release has just been unpacked.
            site.run("calculate", "--help")
        now, then = (_seconds(site, "calculate", "project.json") for site in (today, before))
        yield Figure(
            "The first `calculate`, which sets the database up", f"{now:.2f} s; {RELEASE} {then:.2f} s"
        )
        for command, file in (("rate", "spectrum.csv"), ("calculate", "project.json")):
            for options in ((), ("--json",)):
                # In turns, so that a busy moment of the machine falls on both.
                rounds = [
                    [_seconds(site, command, file, *options) for site in (today, before)]
                    for _ in range(ROUNDS)
                ]
                now, then = map(statistics.median, zip(*rounds, strict=True))
                yield Figure(
                    f"`flankwise {' '.join((command, *options))}`, median of {ROUNDS}",
                    f"{now:.2f} s, {now / then:.0%} of {RELEASE}’s {then:.2f} s",
                    "50%",
                    now <= then / 2,
                )
