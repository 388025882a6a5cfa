"""Texts from a file, which may hold anything."""

import unicodedata

from catalog.validation import MAX_NAME_LENGTH


def line(value: object) -> str:
    """Printable, on one line, and short enough for a name. What is no text gives an empty one."""
    if not isinstance(value, str):
        return ""
    letters = unicodedata.normalize("NFC", value[: 10 * MAX_NAME_LENGTH])
    text = " ".join("".join(letter if letter.isprintable() else " " for letter in letters).split())
    return text if len(text) <= MAX_NAME_LENGTH else text[: MAX_NAME_LENGTH - 1].rstrip() + "…"
