"""Notes on whatever a sheet holds that was not read."""

from .cells import Cell, Sheet
from .errors import Position, column_letter, quoted

_MAX_LISTED = 20


def row_note(sheet: Sheet, number: int) -> str:
    text = " ".join(cell.text for cell in sheet.rows[number].values())
    return Position(sheet.name, number).say(f"{quoted(text, 80)} was ignored.")


def row_notes(sheet: Sheet, numbers: list[int]) -> list[str]:
    notes = [row_note(sheet, number) for number in numbers[:_MAX_LISTED]]
    if rest := numbers[_MAX_LISTED:]:
        where = f"between row {rest[0]} and row {rest[-1]}" if len(rest) > 1 else f"row {rest[0]}"
        notes.append(Position(sheet.name).say(f"More was ignored: {len(rest):,} of the rows, {where}."))
    return notes


def ignored_notes(sheet: Sheet, used: set[Position]) -> list[str]:
    whole_rows: list[int] = []
    columns: dict[int, Cell] = {}
    for number, row in sheet.rows.items():
        left = {column: cell for column, cell in row.items() if cell.position not in used}
        if len(left) == len(row):
            whole_rows.append(number)
        else:
            columns = left | columns
    notes = row_notes(sheet, whole_rows)
    if columns:
        named = [
            f"{column_letter(column)} ({quoted(columns[column].text, 30)})" for column in sorted(columns)
        ]
        more = f" and {len(named) - _MAX_LISTED} more" if len(named) > _MAX_LISTED else ""
        listed = f"column{'s' if len(named) > 1 else ''} {', '.join(named[:_MAX_LISTED])}{more}"
        notes.append(
            Position(sheet.name).say(f"Cells that are not values of a band were ignored in {listed}.")
        )
    return notes
