"""Has a model read, and says in words why that stopped. This process never imports the IFC libraries."""

import json
import logging
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path

from ..building import Building, ModelError
from .protocol import ANSWER, LOG, PROGRESS, Ending

logger = logging.getLogger(__name__)

MAX_MINUTES = 15
MAX_GIGABYTES = 4
INSTALL_COMMAND = 'pip install ".[ifc]"'
NO_LIBRARIES = (
    "Reading a model needs IfcOpenShell and Shapely, which are not installed or do not load. "
    f"Run {INSTALL_COMMAND} in the checkout of Flankwise, with the Python that runs it."
)
ASK_FOR_LESS = (
    "Ask the architect for an export with only the rooms, walls, slabs, coverings, doors and windows, "
    "or for one part of the building at a time."
)
READER = ("-m", f"{__package__}.reader")
_LOG_BYTES = 4000


class ReadingStoppedError(ModelError):
    """Unlike a refusal, this may not happen another time."""


def has_libraries() -> bool:
    return all(map(find_spec, ("ifcopenshell", "shapely")))


def read_within_limits(path: Path, progress: Callable[[float, str], None]) -> Building:
    """Raises ModelError. `progress` is called several times a second, and cancels by raising."""
    if not has_libraries():
        raise ReadingStoppedError(NO_LIBRARIES)
    with tempfile.TemporaryDirectory(prefix="flankwise-model-", ignore_cleanup_errors=True) as name:
        folder, latest = Path(name), (0.0, "Starting")
        with (folder / PROGRESS).open("x+") as said, _guarded(path, folder) as guard:
            assert guard.stdout
            # All the ticks that have gathered count as one.
            while os.read(guard.stdout.fileno(), 4096):
                for line in said.readlines():
                    with suppress(ValueError):  # a line that is half written
                        fraction, doing = json.loads(line)
                        latest = (float(fraction), doing)
                progress(*latest)
        if guard.returncode == Ending.READ:
            return Building.model_validate_json((folder / ANSWER).read_bytes())
        if guard.returncode == Ending.REFUSED:
            raise ModelError((folder / ANSWER).read_text("utf-8"))
        if guard.returncode in (Ending.CRASHED, Ending.NO_LIBRARIES):
            last_words = (folder / LOG).read_bytes()[-_LOG_BYTES:].decode(errors="replace")
            logger.warning("The reader of %s ended with:\n%s", path, last_words)
        raise ReadingStoppedError(_why(guard.returncode))


@contextmanager
def _guarded(path: Path, folder: Path) -> Iterator[subprocess.Popen[bytes]]:
    python = (sys.executable, "-P")
    limits = (str(MAX_MINUTES * 60), str(int(MAX_GIGABYTES * 1e9)))
    guard = subprocess.Popen(
        [*python, "-m", f"{__package__}.guard", folder, *limits, *python, *READER, path.absolute()],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        env=environment(folder),
        # Ctrl+C and a closed terminal are for the caller alone, so that the guard lives to clear up.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
    try:
        # Leaving closes the pipe, which is the guard's sign to stop, and waits for it.
        with guard:
            yield guard
    finally:
        if guard.wait() < 0 and sys.platform != "win32":
            # The guard itself was killed, and has left the reader running.
            with suppress(OSError):
                os.killpg(guard.pid, signal.SIGKILL)


def environment(folder: Path) -> dict[str, str]:
    """Without the installation's secrets, and with this process's own code."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("FLANKWISE_", "PG"))}
    return kept | {
        "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)),
        "OPENBLAS_NUM_THREADS": "1",
        "TMPDIR": str(folder),
    }


def _why(code: int) -> str:
    reasons: dict[int, str] = {
        Ending.OUT_OF_TIME: f"Reading took longer than the limit of {MAX_MINUTES} minutes. {ASK_FOR_LESS}",
        Ending.OUT_OF_MEMORY: (
            f"Reading needs more memory than the limit of {MAX_GIGABYTES} GB, or than this machine has. "
            + ASK_FOR_LESS
        ),
        Ending.OUT_OF_SPACE: "The disk that holds temporary files is full. Free some space, and try again.",
        Ending.NO_LIBRARIES: NO_LIBRARIES,
        Ending.CRASHED: (
            "The reader crashed on this file. Ask the architect to export it again, as IFC2x3 Coordination "
            "View or IFC4 Design Transfer View, with its rooms."
        ),
    }
    return reasons.get(
        code,
        "Reading was stopped from outside, as happens when the machine runs out of memory. " + ASK_FOR_LESS,
    )
