"""Finds what a name means, by the words of a data file."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path

_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l"})


def plain(text: str) -> str:
    """Its words in lower case and without accents, with no digits or signs."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    return " ".join(re.findall(r"[^\W\d_]+", "".join(c for c in letters if not unicodedata.combining(c))))


def _word(word: str) -> str:
    return r"\w*".join(map(plain, word.split("*")))


def _entry(entry: str) -> str:
    """A * stands for more letters, and a + for any words between."""
    return r"\b.*\b".join(" ".join(map(_word, part.split())) for part in entry.split("+"))


@cache
def _meanings(file: str) -> list[tuple[str, re.Pattern[str]]]:
    table = tomllib.loads((Path(__file__).parent / file).read_text(encoding="utf-8"))
    return [
        (meaning, re.compile(rf"\b(?:{'|'.join(map(_entry, entries.split(',')))})\b"))
        for meaning, entries in table.items()
    ]


def meanings_of(text: str, file: str) -> list[str]:
    """In the file's order, which puts the more particular first. A word serves only one meaning."""
    words, found = plain(text), []
    for meaning, pattern in _meanings(file):
        words, hits = pattern.subn("|", words)
        found += [meaning] if hits else []
    return found
