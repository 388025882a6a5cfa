"""Locks between the processes of one installation, which all share its data folder."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from django.conf import settings
from filelock import FileLock, ReadWriteLock, Timeout

from acoustics.operations.errors import OperationError


def _path(name: str) -> Path:
    folder = settings.DATA_DIR / "locks"
    folder.mkdir(exist_ok=True)
    return folder / name


def start_up_lock() -> FileLock:
    """Lets replicas that start together set the installation up one at a time."""
    return FileLock(_path("start-up"))


@contextmanager
def shared_use() -> Iterator[None]:
    """Held by whatever a restore would harm. Waits for a restore that is under way."""
    with ReadWriteLock(_path("use")).read_lock():
        yield


@contextmanager
def exclusive_use() -> Iterator[None]:
    with ExitStack() as held:
        try:
            held.enter_context(ReadWriteLock(_path("use")).write_lock(blocking=False))
        except Timeout:
            raise OperationError(
                "Flankwise is running on this data folder. Stop the server and its workers, "
                "let any backup finish, and try again."
            ) from None
        with start_up_lock():
            yield
