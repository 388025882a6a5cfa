"""Files in the data folder: whole and on the disk before any row names them, and checked before they leave."""

import hashlib
import logging
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import Any, BinaryIO, Protocol

from django.conf import settings
from django.utils import timezone

logger = logging.getLogger(__name__)

# A file that no row names may be about to be delivered.
_STRAY_AFTER = timedelta(days=1)


class Stored(Protocol):
    @property
    def file(self) -> object: ...
    @property
    def sha256(self) -> str: ...


class DamagedFileError(Exception):
    """The message says what is wrong with the file, as in "is missing"."""


def path_of(name: str) -> Path:
    return Path(settings.MEDIA_ROOT, name)


def unfinished_folder(name: str) -> Path:
    """Where the files of this name's top folder are written."""
    return path_of(Path(name).parts[0]) / "unfinished"


def store(name: str, write: Callable[[BinaryIO], None]) -> dict[str, Any]:
    """Gives the `file`, `size` and `sha256` for its row. The name must never have been used."""
    target = path_of(name)
    unfinished = unfinished_folder(name) / target.name
    for folder in (target.parent, unfinished.parent):
        folder.mkdir(parents=True, exist_ok=True)
    try:
        with unfinished.open("x+b") as stream:
            write(stream)
            stream.flush()
            os.fsync(stream.fileno())
            stream.seek(0)
            sha256 = hashlib.file_digest(stream, "sha256").hexdigest()
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)
    # Up to the data folder's files/, as any of them may be new.
    for parent in Path(name).parents:
        _sync_folder(path_of(str(parent)))
    return {"file": name, "size": target.stat().st_size, "sha256": sha256}


def _sync_folder(folder: Path) -> None:
    if os.name == "nt":  # Windows cannot open a folder
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def open_checked(row: Stored) -> BinaryIO:
    """The caller closes it. Raises DamagedFileError."""
    path = path_of(str(row.file))
    try:
        stream = path.open("rb")
        try:
            if hashlib.file_digest(stream, "sha256").hexdigest() == row.sha256:
                stream.seek(0)
                return stream
        except OSError:
            stream.close()
            raise
        stream.close()
        cause = "no longer has the SHA-256 that it was made with"
    except OSError as error:
        cause = "is missing" if isinstance(error, FileNotFoundError) else f"cannot be read ({error.strerror})"
    logger.error("%s %s.", path, cause)
    raise DamagedFileError(cause)


def remove(names: Iterable[str]) -> None:
    """Only once no row names them. What cannot be removed now is a stray later."""
    for name in filter(None, names):
        with suppress(OSError):
            path_of(name).unlink()


def remove_strays(folder: str, in_use: Iterable[str]) -> None:
    """What killed processes and deleted rows left in the folder."""
    found = {*path_of(folder).glob("*"), *unfinished_folder(folder).glob("*")}
    remove_older(found - set(map(path_of, in_use)), _STRAY_AFTER)


def remove_older(paths: Iterable[Path], age: timedelta) -> None:
    for path in paths:
        with suppress(OSError):
            if path.stat().st_mtime < (timezone.now() - age).timestamp():
                path.unlink()
