"""Own records in words: their ratings, and what differs between two."""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from acoustics.engine.spectra.decibels import figure
from acoustics.projects.calculation.resolving.engine_input import DataRecord
from catalog.records import JunctionRecord, LiningRecord, Measurement
from catalog.records.impact import impact_texts
from catalog.records.wording import PATHS
from catalog.screens.spectrum_charts import rating_texts, signed


def ratings_in_brief(record: DataRecord) -> dict[str, str]:
    """By name, such as {"STC": "55"}."""
    if isinstance(record, JunctionRecord):
        by_astm, by_iso = ("E413", "Dn,f,w") if record.quantity == "dnf" else ("STC", "Rij,w")
        texts = {}
        paths: dict[Any, Measurement] = record.paths
        for name, label in PATHS.items():
            if path := paths.get(name):
                ratings, bound = path.ratings(octave=record.octave), "≥" if path.lower_bound else ""
                found = {by_astm: ratings.stc, by_iso: ratings.rw}
                texts[label] = ", ".join(
                    f"{key} {bound}{figure(value, 1)}" for key, value in found.items() if value is not None
                )
        return texts | impact_texts(record)
    ratings = record.ratings
    texts = rating_texts(ratings, change=isinstance(record, LiningRecord))
    if isinstance(record, LiningRecord) and ratings.rw is not None:
        terms = {"Δ(Rw + C)": ratings.c, "Δ(Rw + Ctr)": ratings.ctr}
        texts |= {name: f"{signed(ratings.rw + term)} dB" for name, term in terms.items() if term is not None}
    return texts | impact_texts(record)


def _flattened(model: BaseModel, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, info in type(model).model_fields.items():
        value, title = getattr(model, key), f"{prefix}{info.title}"
        if key == "paths":
            for name, path in value.items():
                yield from _flattened(path, f"{PATHS[name]}: ")
        elif isinstance(value, dict):
            yield from ((f"{title} at {band} Hz", level) for band, level in value.items())
        else:
            yield title, value


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "Yes" if value else ""
    if isinstance(value, tuple):
        return ", ".join(map(str, value))
    return figure(value, 6) if isinstance(value, int | float) else value or ""


def differences(theirs: DataRecord, mine: DataRecord) -> list[tuple[str, str, str]]:
    """What it is, its value in the one record, and in the other."""
    one, other = ({title: _text(value) for title, value in _flattened(each)} for each in (theirs, mine))
    rows = [(title, one.get(title, ""), other.get(title, "")) for title in one | other]
    return [row for row in rows if row[1] != row[2]]
