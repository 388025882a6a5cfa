"""Reading users' files and pasted text, and writing spreadsheets. Nothing here needs Django."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .cells import Book, Cell, Sheet
from .errors import Position, ReadError
from .formats.text import decode_text
from .formats.writing import CSV_TYPE, XLSX_TYPE, write_csv, write_xlsx
from .limits import LIMITS_IN_WORDS, MAX_FILE_BYTES

if TYPE_CHECKING:
    from .formats.tables import read_tables
    from .headers import Column, Row, Table, find_table
    from .spectra.finding import NamedSpectrum, Reading, read_pasted, read_spectra

__all__ = [
    "CSV_TYPE",
    "LIMITS_IN_WORDS",
    "MAX_FILE_BYTES",
    "XLSX_TYPE",
    "Book",
    "Cell",
    "Column",
    "NamedSpectrum",
    "Position",
    "ReadError",
    "Reading",
    "Row",
    "Sheet",
    "Table",
    "decode_text",
    "find_table",
    "read_pasted",
    "read_spectra",
    "read_tables",
    "write_csv",
    "write_xlsx",
]


def __getattr__(name: str) -> Any:
    """The readers of tables load when they are asked for. A project file needs only `decode_text`."""
    if name in __all__:
        for home in (".formats.tables", ".headers", ".spectra.finding"):
            if found := getattr(import_module(home, __name__), name, None):
                return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
