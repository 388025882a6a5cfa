"""What the commands that read a spreadsheet share: opening it, and printing a table."""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from django.core.management.base import CommandError

from catalog.reading import MAX_FILE_BYTES, ReadError

T = TypeVar("T")


def printable(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def read_file(file: Path, read: Callable[[bytes, str], T]) -> T:
    """What `read` makes of the file's content and name."""
    try:
        with Path(file).open("rb") as opened:
            return read(opened.read(MAX_FILE_BYTES + 1), str(file))
    except OSError as error:
        raise CommandError(f"{file}: {error.strerror}.") from None
    except ReadError as error:
        raise CommandError(printable(f"{file}: {error}")) from None


def table(rows: Iterable[Sequence[object]], text_columns: int = 1) -> str:
    """The first columns are aligned to the left and the others to the right. None is “n/a”."""
    texts = [["n/a" if cell is None else printable(str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if place < text_columns else cell.rjust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in texts
    )
