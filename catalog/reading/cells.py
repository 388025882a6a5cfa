"""A table as it stands in a file: filled cells that know their place."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from .errors import Position, ReadError
from .numbers import parse_number

DECIMAL_COMMAS = " If commas are both separator and decimal mark, save it with semicolons or as xlsx."
_SPLIT_DECIMAL = re.compile(r"\W*\d+,\d|0,\d+")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad"))


def tidy(text: str) -> str:
    return text.translate(_INVISIBLE).replace("\r\n", "\n").replace("\r", "\n").strip()


class Cell(NamedTuple):
    position: Position
    text: str
    decimal: str = ""
    """The decimal mark of the cell or its file; empty if unknown."""
    fault: str = ""
    """Why the cell cannot be trusted: it holds a date, an error, or a formula without its value."""

    def error(self, cause: str) -> ReadError:
        return ReadError(cause, self.position)

    def checked_text(self) -> str:
        if self.fault:
            raise self.error(self.fault)
        return self.text

    def number(self, *, thousands: bool = True) -> float:
        text = self.checked_text()
        try:
            return parse_number(text, self.decimal, thousands=thousands)
        except ValueError as error:
            raise self.error(str(error)) from None


Line = dict[int, Cell]
SPACES = " "


@dataclass(frozen=True)
class Sheet:
    """`rows[row][column]`, in order, without empty cells or rows. A text file is one sheet with no name."""

    name: str
    rows: dict[int, Line]
    separator: str = ""
    widths: dict[int, int] = field(default_factory=dict)
    """In a text file, how many cells each row has, empty ones too."""

    def check_reaches(self, row: int, column: int) -> None:
        """A row with a separator too few has every later value under the wrong band."""
        if (width := self.widths.get(row, column)) < column:
            raise ReadError(
                f"The row has {width} cells, but the bands run to cell {column}, so its values may be shifted. "
                "Leave an empty cell, or write -, for each band without a value.",
                Position(self.name, row),
            )

    def check_not_split(self, row: int, heading_row: int) -> None:
        """38,5 among commas is two cells, which pushes later values along even if the row ends in empty ones."""
        if self.separator != "," or self.widths[row] <= self.widths[heading_row]:
            return
        line = self.rows[row]
        for column, cell in line.items():
            before = line.get(column - 1)
            if before and _SPLIT_DECIMAL.fullmatch(f"{before.text},{cell.text}"):
                raise before.error(
                    f"The row has more cells than the heading, so {before.text},{cell.text} may be one value."
                    + DECIMAL_COMMAS
                )

    def columns(self) -> dict[int, Line]:
        columns: dict[int, Line] = {}
        for number, row in self.rows.items():
            for column, cell in row.items():
                columns.setdefault(column, {})[number] = cell
        return dict(sorted(columns.items()))


@dataclass(frozen=True)
class Book:
    sheets: tuple[Sheet, ...]
    notes: tuple[str, ...] = ()
    text: str = ""
    """All of a text file."""
