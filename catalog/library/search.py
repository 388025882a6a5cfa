"""Finding records by code or plain words. Works on plain records, a project's own included."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import TypeVar

from ..records import AssemblyRecord, JunctionRecord, LiningRecord, RequirementRecord
from ..records.impact import floor_ratings
from ..records.limits import airborne_limit, impact_limit
from ..records.wording import BASES, EDGES, MATERIALS, POSITIONS, STRUCTURES, USES

AnyRecord = AssemblyRecord | LiningRecord | JunctionRecord | RequirementRecord
R = TypeVar("R", bound=AnyRecord)

MAX_QUERY_LENGTH = 200
_JOINED = re.compile(r"\b(non|load|hollow)[- ](?=load|bearing|core)")
_RATING = re.compile(r"\b(stc|rw|iic) (?=\d)")
_SYNONYMS = {
    "fiber": "fibre",
    "fiberglass": "glass",
    "fibreglass": "glass",
    "drywall": "gypsum",
    "plasterboard": "gypsum",
    "wallboard": "gypsum",
    "cmu": "masonry",
    "1": "one",
    "2": "two",
}
_FILLERS = frozenset({"a", "an", "and", "at", "of", "on", "the", "with"})


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _words(text: str) -> list[str]:
    """“non-loadbearing” and “STC 55” each stay one word, so that they match nothing else."""
    joined = _RATING.sub(r"\1", _JOINED.sub(r"\1", _plain(text)))
    return [_SYNONYMS.get(word, word) for word in re.findall(r"[^\W_]+(?:\.\d+)?", joined)]


@lru_cache(maxsize=20_000)
def _index(text: str) -> str:
    return f" {' '.join(_words(text))} "


def _text(record: AnyRecord) -> str:
    if isinstance(record, RequirementRecord):
        limits = (limit.text for limit in (airborne_limit(record), impact_limit(record)) if limit)
        return " ".join((record.code, record.name, record.clause, *limits))
    parts = [record.code, record.description, record.source, record.test_reference]
    if isinstance(record, JunctionRecord):
        parts += [EDGES[record.kind], record.detail, record.tested_separating, record.tested_flanking]
    elif isinstance(record, LiningRecord):
        parts += [record.short_code, POSITIONS[record.position], MATERIALS.get(record.base_surface, "")]
    else:
        structure = "heavy" if record.structure == "heavy" else STRUCTURES[record.structure]
        parts += [record.short_code, structure, USES[record.kind], MATERIALS.get(record.surface, "")]
        ratings = {"stc": record.ratings.stc, "rw": record.ratings.rw, "iic": floor_ratings(record).iic}
        parts += [f"{name}{value:g}" for name, value in ratings.items() if value is not None]
    estimate = getattr(record, "estimate", None)
    return " ".join([*parts, record.basis, estimate.family if estimate else ""])


def _has(index: str, word: str) -> bool:
    """A number must match whole. A word may be half typed, or in the plural."""
    if word[0].isdigit():
        return f" {word} " in index or (not word[-1].isdigit() and f" {word}" in index)
    return f" {word.removesuffix('s') if len(word) > 3 else word}" in index


def tests_first(records: Iterable[R]) -> list[R]:
    """Measured records, then listed ones, then estimates, each in the order given."""
    return sorted(records, key=lambda record: list(BASES).index(getattr(record, "basis", "measured")))


def search(records: Iterable[R], query: str) -> list[R]:
    """The records that match every word, those whose code matches first, otherwise in the order given."""
    query = query[:MAX_QUERY_LENGTH].strip()
    if not query:
        return list(records)
    typed = _plain(query)
    words = [word for word in _words(re.sub(r"(?<=\d)(?=mm\b)", " ", query)) if word not in _FILLERS]
    found: list[tuple[int, R]] = []
    for record in records:
        code, index = _plain(record.code), _index(_text(record))
        if typed in code:
            found.append((0 if code == typed else 1 if code.startswith(typed) else 2, record))
        elif "_" in typed:
            # In a short code the order of the layers matters.
            if typed in _plain(getattr(record, "short_code", "")):
                found.append((3, record))
        elif words and all(_has(index, word) for word in words):
            found.append((3, record))
    return [record for _, record in sorted(found, key=lambda match: match[0])]
