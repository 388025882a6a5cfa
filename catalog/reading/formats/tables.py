"""A user's file to sheets of cells. Its content decides what it is, not its name."""

import re

from ..cells import Book
from ..errors import SAVE_AGAIN, ReadError
from ..limits import check_file_size
from .delimited import read_delimited
from .text import WINDOWS_1252, decode_with_encoding

_OTHER_FILES = (
    (b"\xd0\xcf\x11\xe0", f"This is an old Excel file (.xls), or has a password. {SAVE_AGAIN}"),
    (b"%PDF", "This is a PDF. Copy its table into a spreadsheet, and save that as xlsx or CSV."),
    ((b"\x89PNG", b"\xff\xd8\xff", b"GIF8"), "This is a picture. Choose a CSV or xlsx file."),
    ((b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!"), "This is an archive. Unpack it and choose the file inside."),
    (b"{\\rtf", "This is a text document. Copy its table into a spreadsheet, and save that as xlsx or CSV."),
)
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)
_JSON = re.compile(r'\s*(\[\s*)?\{\s*"')


def read_tables(data: bytes, filename: str = "") -> Book:
    """The sheets of a CSV or xlsx file that have anything in them; at least one."""
    check_file_size(len(data))
    for signature, cause in _OTHER_FILES:
        if data.startswith(signature):
            raise ReadError(cause)
    book = _read_workbook(data) if data.startswith(b"PK\x03\x04") else _read_text(data, filename)
    if not any(sheet.rows for sheet in book.sheets):
        raise ReadError(" ".join(("The file is empty.", *book.notes)))
    return book


def _read_workbook(data: bytes) -> Book:
    from .workbook import read_workbook  # openpyxl is slow to import

    return read_workbook(data)


def _read_text(data: bytes, filename: str) -> Book:
    try:
        text, encoding = decode_with_encoding(data)
    except ReadError:
        if filename.lower().endswith((".xlsx", ".xlsm", ".xls")):
            raise ReadError(f"The file is named like a workbook but is not one. {SAVE_AGAIN}") from None
        raise
    if _MARKUP.match(text):
        raise ReadError(f"This is a web page or an XML file. Open it in a spreadsheet program. {SAVE_AGAIN}")
    if _JSON.match(text):
        raise ReadError("This is a JSON file, such as a project file. Choose a CSV or xlsx file.")
    notes = ["The file is not UTF-8 and was read as Windows-1252. Check any accented letters."]
    return Book((read_delimited(text),), tuple(notes) if encoding == WINDOWS_1252 else (), text)
