"""Installations to measure: today's, and release 1.0.0 from the clone's history."""

import io
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from tests.installation import ROOT, Installation

RELEASE, COMMIT = "1.0.0", "d80ac708c92c0631e705f86e212d2b2c31056683"
_unpacked: list[tempfile.TemporaryDirectory[str]] = []


@cache
def released_code() -> Path:
    """The release's files, in a folder that lasts as long as this process."""
    try:
        archive = subprocess.run(["git", "archive", "--format=zip", COMMIT], cwd=ROOT, capture_output=True)
    except FileNotFoundError:
        sys.exit(f"The comparison with {RELEASE} needs git, which is not installed.")
    if archive.returncode:
        sys.exit(
            f"The comparison with {RELEASE} needs its commit, {COMMIT[:7]}, which is not in {ROOT}. "
            "Use a git clone; in a shallow one, run `git fetch --unshallow`."
        )
    _unpacked.append(tempfile.TemporaryDirectory(prefix=f"flankwise-{RELEASE}-"))
    folder = Path(_unpacked[0].name)
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
    return folder


@contextmanager
def installation(
    *, released: bool = False, prepared: bool = True, **variables: str
) -> Iterator[Installation]:
    """One with a data folder of its own and, if prepared, the administrator "ada". Both run on this Python."""
    code = released_code() if released else ROOT
    with tempfile.TemporaryDirectory(prefix="flankwise-benchmark-") as folder:
        # The path is for the processes that a command starts, which would find the installed package first.
        made = Installation(
            Path(folder), {"PYTHONPATH": str(code), **variables}, (sys.executable, code / "manage.py")
        )
        try:
            if prepared:
                made.prepare("ada")
            yield made
        finally:
            made.close()
