"""How many processors this process may really use."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path


def usable_cores(system: Path = Path("/")) -> int:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return min([cores, *(math.ceil(quota) for quota in _quotas(system) if quota > 0)])


def _quotas(system: Path) -> Iterator[float]:
    """In processors, of a container or a service: its control group and those above it, in either version."""
    groups = [Path()]
    with suppress(OSError):
        for line in (system / "proc/self/cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                own = Path(path.lstrip("/"))
                groups += [own, *own.parents]
    for group in groups:
        for names in (
            [group / "cpu.max"],
            ["cpu" / group / f"cpu.cfs_{key}_us" for key in ("quota", "period")],
        ):
            # No limit is written as "max" or as -1.
            with suppress(OSError, ValueError):
                quota, period = " ".join(
                    (system / "sys/fs/cgroup" / name).read_text() for name in names
                ).split()
                yield int(quota) / int(period)
