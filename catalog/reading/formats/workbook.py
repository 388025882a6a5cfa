"""Excel workbooks (xlsx)."""

import datetime
import io
import re
import warnings
import zipfile
from typing import Any

from openpyxl import load_workbook
from openpyxl.styles.numbers import BUILTIN_FORMATS_MAX_SIZE
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from ..cells import Book, Cell, Line, Sheet, tidy
from ..errors import SAVE_AGAIN, Position, ReadError, quoted
from ..limits import (
    MAX_ARCHIVE_PARTS,
    MAX_SHEETS,
    MAX_UNPACKED_BYTES,
    MAX_XML_TAGS,
    MEGABYTE,
    check_cell_count,
    check_position,
)
from ..numbers import decimal_mark, looks_like_number
from .number_formats import shown, shown_text

_UNCALCULATED = "uncalculated"
_MAX_STYLE_BYTES = 3 * MEGABYTE
_OTHER_ARCHIVES = {
    "content.xml": "an OpenDocument file",
    "xl/workbook.bin": "a binary Excel workbook (.xlsb)",
    "word/document.xml": "a Word document",
    "Index/Document.iwa": "a Numbers document",
}
# How the format writes a carriage return, an underscore and the two letters that XML forbids.
_ESCAPED = re.compile(r"_x(000D|005F|FFFE|FFFF)_")


class _Parser(WorkSheetParser):
    """openpyxl's public readers show a formula without a value as an empty cell, and trust a stated size."""

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        empty_text = element.get("t") == "str" and element.find(VALUE_TAG) is not None
        if cell["value"] is None and element.find(FORMULA_TAG) is not None and not empty_text:
            cell.update(data_type=_UNCALCULATED, value=f"={element.findtext(FORMULA_TAG)}")
        return cell


def _too_large() -> ReadError:
    return ReadError(
        f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // MEGABYTE} MB, or has too many parts, cells "
        "or formats. Copy the table’s values into a new workbook."
    )


def _check_parts(parts: list[zipfile.ZipInfo]) -> None:
    sizes = {part.filename: part.file_size for part in parts}
    for name, kind in _OTHER_ARCHIVES.items():
        if name in sizes:
            raise ReadError(f"This is {kind}, which cannot be read. {SAVE_AGAIN}")
    if len(parts) > MAX_ARCHIVE_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
        raise _too_large()
    if sizes.get("xl/styles.xml", 0) > _MAX_STYLE_BYTES:
        raise _too_large()
    compressions = {part.compress_type for part in parts}
    if "[Content_Types].xml" not in sizes or compressions - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise ReadError("This is a zip archive, not a workbook. Unpack it and choose the file inside.")


def _unpacked(data: bytes) -> io.BytesIO:
    """A copy without compression. Only a read of a given size holds a part to the size that it declares."""
    copy, tags = io.BytesIO(), 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(copy, "w") as plain:
        _check_parts(archive.infolist())
        for name in dict.fromkeys(archive.namelist()):
            with archive.open(name) as part:
                content = part.read(archive.getinfo(name).file_size)
            tags += content.count(b"<")
            if tags > MAX_XML_TAGS:
                raise _too_large()
            plain.writestr(name, content)
    return copy


def _own_formats(book: Any) -> dict[int, str]:
    """By style. No built-in format shows a unit or a bound."""
    own = dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))
    return {
        number: own[style.numFmtId] for number, style in enumerate(book._cell_styles) if style.numFmtId in own
    }


def _cell(position: Position, value: Any, kind: str, number_format: str) -> Cell:
    if kind == _UNCALCULATED:
        fault = "The formula has no saved result. Open the workbook in a spreadsheet program and save it."
        return Cell(position, value, fault=fault)
    if kind == "e":
        return Cell(position, str(value), fault=f"The cell shows the error {value}.")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        text = str(value).removesuffix(" 00:00:00")
        fault = (
            f"The spreadsheet has turned this into a date or time ({text}). "
            "Format the cell as a number or as text, and type it again."
        )
        return Cell(position, text, fault=fault)
    if isinstance(value, bool):
        return Cell(position, str(value).upper())
    if isinstance(value, int | float):
        text, fault = shown(value, number_format)
        return Cell(position, tidy(text), ".", fault)
    text = tidy(_ESCAPED.sub(lambda found: chr(int(found[1], 16)), str(value)))
    return Cell(
        position, shown_text(text, number_format) if number_format and looks_like_number(text) else text
    )


def _filled_cells(worksheet: Any, count: int, formats: dict[int, str]) -> list[Cell]:
    book, cells = worksheet.parent, []
    with worksheet._get_source() as source:
        parser = _Parser(
            source,
            worksheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        for _, row in parser.parse():
            for found in row:
                if found["value"] is None:
                    continue
                position = Position(worksheet.title, found["row"], found["column"])
                cell = _cell(position, found["value"], found["data_type"], formats.get(found["style_id"], ""))
                if cell.text:
                    check_position(position)
                    cells.append(cell)
            check_cell_count(count + len(cells))
    return cells


def _sheet(name: str, cells: list[Cell]) -> Sheet:
    decimal = decimal_mark(cell.text for cell in cells if not cell.decimal)
    rows: dict[int, Line] = {}
    for cell in sorted(cells, key=lambda cell: (cell.position.row, cell.position.column)):
        marked = cell if cell.decimal else cell._replace(decimal=decimal)
        rows.setdefault(cell.position.row, {})[cell.position.column] = marked
    return Sheet(name, rows)


def _read(data: bytes) -> Book:
    workbook = load_workbook(_unpacked(data), read_only=True, data_only=True, keep_links=False)
    if len(workbook.worksheets) > MAX_SHEETS:
        raise ReadError(f"A workbook may have at most {MAX_SHEETS} sheets.")
    sheets, notes, count = [], [], 0
    formats = _own_formats(workbook)
    for worksheet in workbook.worksheets:
        if worksheet.sheet_state != "visible":
            notes.append(f"Sheet {quoted(worksheet.title)} is hidden and was ignored.")
        elif cells := _filled_cells(worksheet, count, formats):
            count += len(cells)
            sheets.append(_sheet(worksheet.title, cells))
    return Book(tuple(sheets), tuple(notes))


def read_workbook(data: bytes) -> Book:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            return _read(data)
    except ReadError:
        raise
    except Exception as error:  # A damaged workbook can make zipfile, XML and openpyxl raise anything.
        raise ReadError(f"The workbook is damaged or incomplete. {SAVE_AGAIN}") from error
