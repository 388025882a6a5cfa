"""Tables with named columns, found wherever their heading stands and however it is spelt."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import islice

from .cells import Book, Cell, Line, Sheet
from .errors import Position, ReadError, quoted
from .ignored import row_note, row_notes

_HEADING_WITHIN_ROWS = 50
_BRACKETED = re.compile(r"(.+?)[(\[]([^()\[\]]*)[)\]][\s*:]*", re.DOTALL)
_REMARK = re.compile(r"#|\*|(notes?|remarks?|source|comments?)\s*:", re.IGNORECASE)


def heading_key(text: str) -> str:
    """Letters and digits only, in lower case and without accents: "Mass_kg/m²" gives "masskgm2"."""
    letters = unicodedata.normalize("NFKD", text[:200].replace("∆", "Δ")).casefold().replace("δ", "delta")
    return "".join(letter for letter in letters if letter.isalnum())


@dataclass(frozen=True)
class Column:
    key: str
    aliases: tuple[str, ...] = ()
    required: bool = False
    units: tuple[str, ...] | None = None
    """The units that the heading may name; another is refused. None lets anything stand in brackets."""


@dataclass(frozen=True)
class Row:
    position: Position
    cells: dict[str, Cell]
    """The filled cells, by the key of their column."""

    def text(self, key: str) -> str:
        return self.cells[key].checked_text() if key in self.cells else ""


@dataclass
class Table:
    headings: dict[str, Cell]
    units: dict[str, str]
    """The unit that a heading names, as it is spelt in `Column.units`."""
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    errors: list[ReadError] = field(default_factory=list)
    """Faults of single rows or columns. A caller must not use a table that has any."""

    def position(self, row: Row, key: str) -> Position:
        """Where a row's cell is, even if it is empty."""
        column = self.headings[key].position.column if key in self.headings else 0
        return Position(row.position.sheet, row.position.row, column)


class _Finder:
    def __init__(self, columns: Sequence[Column], recognize: Callable[[str], str | None] | None) -> None:
        self.columns = {column.key: column for column in columns}
        self.recognize = recognize
        self.names: dict[str, tuple[str, str]] = {}
        self.spellings: dict[str, str] = {}
        for column in columns:
            for name in (column.key, *column.aliases):
                for unit in ("", *(column.units or ())):
                    self.names.setdefault(heading_key(name + unit), (column.key, unit))
                    self.spellings.setdefault(heading_key(name + unit), column.key)

    def match(self, text: str) -> tuple[str, str] | None:
        """The key of the column that a heading names, and its unit."""
        if found := self.names.get(heading_key(text)):
            return found
        if self.recognize and (key := self.recognize(text)):
            return key, ""
        bracketed = _BRACKETED.fullmatch(text[:200])
        if bracketed and (found := self.names.get(heading_key(bracketed[1]))):
            return found[0], bracketed[2].strip()
        return None

    def keys(self, line: Line) -> set[str]:
        return {found[0] for cell in line.values() if (found := self.match(cell.text))}

    def heading_row(self, sheet: Sheet) -> tuple[int, set[str]]:
        rows = (
            (number, self.keys(line)) for number, line in islice(sheet.rows.items(), _HEADING_WITHIN_ROWS)
        )
        return max(rows, key=lambda row: len(row[1]), default=(0, set()))

    def missing(self, keys: set[str]) -> list[str]:
        return [column.key for column in self.columns.values() if column.required and column.key not in keys]

    def read_heading(self, line: Line) -> Table:
        table = Table({}, {})
        unknown = []
        for cell in line.values():
            if (found := self.match(cell.text)) is None:
                unknown.append(cell)
                continue
            key, unit = found
            units = self.columns[key].units if key in self.columns else None
            if key in table.headings:
                other = table.headings[key].position.letter
                table.errors.append(cell.error(f"{quoted(cell.text)} repeats column {other}. Remove one."))
            elif unit and units is not None and unit not in units:
                wanted = f"in {units[0]}" if units else "without a unit"
                table.errors.append(
                    cell.error(f"The unit {quoted(unit)} cannot be read. Give this {wanted}.")
                )
            table.headings.setdefault(key, cell)
            if unit:
                table.units[key] = unit
        for cell in unknown:
            self._report_unknown(table, cell)
        return table

    def _report_unknown(self, table: Table, cell: Cell) -> None:
        """A near miss of a column that is absent is a misspelling, whose data must not be dropped."""
        absent = [name for name, key in self.spellings.items() if key not in table.headings]
        if close := difflib.get_close_matches(heading_key(cell.text), absent, n=1, cutoff=0.85):
            meant = quoted(self.spellings[close[0]])
            table.errors.append(cell.error(f"There is no column {quoted(cell.text)}. Did you mean {meant}?"))
        else:
            where = Position(cell.position.sheet, 0, cell.position.column)
            table.notes.append(where.say(f"{quoted(cell.text)} is not a known column and was ignored."))


def _is_remark(line: Line, width: int) -> bool:
    return width > 1 and len(line) == 1 and bool(_REMARK.match(next(iter(line.values())).text)) and 1 in line


def _read_rows(table: Table, sheet: Sheet, start: int) -> None:
    heading = sheet.rows[start]
    keys = {cell.position.column: key for key, cell in table.headings.items()}
    texts = [cell.text for cell in heading.values()]
    for number, line in sheet.rows.items():
        if number <= start:
            continue
        cells = {keys[column]: cell for column, cell in line.items() if column in keys}
        if [cell.text for cell in line.values()] == texts or (
            _is_remark(line, len(heading)) and (number - 1 not in sheet.rows or line[1].text[0] not in "#*")
        ):
            table.notes.append(row_note(sheet, number))
        elif stray := [
            cell for column, cell in line.items() if column not in heading and column > min(heading)
        ]:
            cause = f"{quoted(stray[0].text)} stands in a column without a heading."
            if sheet.separator:
                cause += f" An extra {quoted(sheet.separator)} in the row may have shifted its cells."
            table.errors.append(stray[0].error(cause.replace("“”", "tab")))
        elif cells:
            table.rows.append(Row(Position(sheet.name, number), cells))
        else:
            table.notes.append(row_note(sheet, number))
    if any(min(line) < min(heading) for number, line in sheet.rows.items() if number > start):
        table.notes.append(Position(sheet.name).say("Cells to the left of the first heading were ignored."))


def find_table(
    book: Book,
    columns: Sequence[Column],
    *,
    recognize: Callable[[str], str | None] | None = None,
    sheet_name: str = "",
) -> Table:
    """The one table of a file that has these columns.

    `recognize` gives the key of a heading that no list could name. Of several sheets that fit, the one
    called `sheet_name` is taken; without such a sheet they are refused.
    """
    finder = _Finder(columns, recognize)
    found = [(sheet, *finder.heading_row(sheet)) for sheet in book.sheets]
    fitting = [entry for entry in found if entry[2] and not finder.missing(entry[2])]
    if not fitting:
        sheet, number, keys = max(found, key=lambda entry: len(entry[2]))
        needed = ", ".join(map(quoted, finder.missing(keys) or list(finder.columns)[:3]))
        if len(keys) > 1:
            raise ReadError(
                f"The heading lacks a column that is needed: {needed}.", Position(sheet.name, number)
            )
        raise ReadError(f"No row of headings was found. It must name the columns, among them {needed}.")
    most = max(len(entry[2]) for entry in fitting)
    fitting = [entry for entry in fitting if len(entry[2]) >= min(most, 2)]
    fitting = [entry for entry in fitting if heading_key(entry[0].name) == heading_key(sheet_name)] or fitting
    if len(fitting) > 1:
        names = ", ".join(quoted(entry[0].name) for entry in fitting)
        raise ReadError(f"Several sheets have such a table: {names}. Put the rows on one sheet.")
    sheet, start, _ = fitting[0]
    table = finder.read_heading(sheet.rows[start])
    table.notes[:0] = [
        *book.notes,
        *(f"Sheet {quoted(other.name)} was ignored." for other in book.sheets if other is not sheet),
        *row_notes(sheet, [number for number in sheet.rows if number < start]),
    ]
    _read_rows(table, sheet, start)
    return table
