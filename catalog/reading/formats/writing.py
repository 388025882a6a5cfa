"""CSV and xlsx files in which text stays text and numbers stay numbers."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence

from ..errors import column_letter

Value = str | float | None
Rows = Iterable[Sequence[Value]]

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# Text that already begins with the guard gets another, so that reading takes off exactly one.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[-=+@＝＋－＠])")
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")
_NEEDS_ESCAPE = re.compile(r"[\r\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}[_\r\ufffe\uffff])")
_WIDTHS = (7, 45)


def unguarded(text: str) -> str:
    """Text without the apostrophe that `write_csv` put before it."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _writable(value: Value) -> Value:
    if isinstance(value, str):
        return _UNWRITABLE.sub("\ufffd", value) or None
    if isinstance(value, float):
        return None if not math.isfinite(value) else int(value) if value.is_integer() else value
    return value


def _csv_value(value: Value) -> Value:
    value = _writable(value)
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def write_csv(rows: Rows) -> bytes:
    """Commas, decimal points, and UTF-8 with the mark by which Excel knows it."""
    file = io.StringIO()
    csv.writer(file).writerows([_csv_value(value) for value in row] for row in rows)
    return file.getvalue().encode("utf-8-sig")


def write_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    """A workbook of the named sheets. The first row of each is its heading."""
    # Slow to import, and most commands write no workbook.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font, PatternFill

    workbook = Workbook(write_only=True)
    for name, given in sheets.items():
        rows = [[_writable(value) for value in row] for row in given]
        sheet = workbook.create_sheet(re.sub(r"[\\/*?:\[\]'\x00-\x1f]", " ", name)[:31])
        sheet.freeze_panes = "B2"
        for column, width in _widths(rows).items():
            sheet.column_dimensions[column_letter(column)].width = width
        for number, row in enumerate(rows):
            cells = []
            for value in row:
                cell = WriteOnlyCell(sheet)
                if isinstance(value, str):
                    cell.value = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", value)
                    # The text format also stops a spreadsheet from reinterpreting the cell after an edit.
                    cell.data_type, cell.number_format = "s", "@"
                else:
                    cell.value = value
                if number == 0:
                    cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E8EDF2")
                cells.append(cell)
            sheet.append(cells)
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


def _widths(rows: list[list[Value]]) -> dict[int, int]:
    least, most = _WIDTHS
    widths: dict[int, int] = {}
    for row in rows:
        for column, value in enumerate(row, 1):
            widths[column] = min(most, max(widths.get(column, least), len(str(value or "")) + 2))
    return widths
