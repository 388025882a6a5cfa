"""How much the reader takes. Anything larger is refused before it is parsed, or as soon as it shows."""

from .errors import Position, ReadError

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 5 * MEGABYTE
MAX_UNPACKED_BYTES = 30 * MEGABYTE
MAX_ARCHIVE_PARTS = 1000
MAX_XML_TAGS = 3_000_000
MAX_SHEETS = 100
MAX_TABLES = 500
MAX_ROWS = 10_000
MAX_COLUMNS = 500
MAX_CELLS = 500_000
MAX_PASTED_CHARACTERS = 100_000

LIMITS_IN_WORDS = f"up to {MAX_FILE_BYTES // MEGABYTE} MB, {MAX_ROWS:,} rows and {MAX_COLUMNS} columns"


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise ReadError(
            f"The file is larger than {MAX_FILE_BYTES // MEGABYTE} MB. Split it into smaller files."
        )


def check_position(position: Position) -> None:
    if position.row > MAX_ROWS:
        raise ReadError(f"A sheet may have at most {MAX_ROWS:,} rows. Split it into smaller files.", position)
    if position.column > MAX_COLUMNS:
        raise ReadError(f"A sheet may have at most {MAX_COLUMNS} columns.", position)


def check_cell_count(count: int) -> None:
    if count > MAX_CELLS:
        raise ReadError(f"A file may have at most {MAX_CELLS:,} filled cells. Split it into smaller files.")
