"""The reader's refusal, and the words for a place in a file."""

from dataclasses import dataclass

SAVE_AGAIN = "Save it as an Excel workbook (.xlsx) or as CSV."


def column_letter(column: int) -> str:
    """A for 1, AA for 27."""
    letters = ""
    while column:
        column, rest = divmod(column - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters


def quoted(text: str, length: int = 60) -> str:
    text = " ".join(text.split())
    return f"“{text}”" if len(text) <= length else f"“{text[: length - 1]}…”"


def capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]


@dataclass(frozen=True, slots=True)
class Position:
    """Rows and columns count from 1, as a spreadsheet shows them; 0 stands for none in particular."""

    sheet: str = ""
    row: int = 0
    column: int = 0

    @property
    def letter(self) -> str:
        return column_letter(self.column)

    @property
    def line(self) -> str:
        """Without the sheet."""
        return str(Position("", self.row, self.column))

    def __str__(self) -> str:
        parts = (
            self.sheet and f"sheet {quoted(self.sheet)}",
            self.row and f"row {self.row}",
            self.column and f"column {self.letter}",
        )
        return ", ".join(part for part in parts if part)

    def say(self, message: str) -> str:
        return f"{capitalized(str(self))}: {message}" if str(self) else message


NOWHERE = Position()


class ReadError(ValueError):
    """Input that cannot be read. As a string it names the place and the cause, ready to be shown."""

    def __init__(self, cause: str, position: Position = NOWHERE) -> None:
        super().__init__(position.say(cause))
        self.cause = cause
        self.position = position
