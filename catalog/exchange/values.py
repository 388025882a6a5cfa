"""A record as one row of values by heading, and such values as cells. What is empty is left out."""

import math
import re
from collections.abc import Iterable
from typing import Any

from acoustics.engine.spectra.bands import THIRDS_HZ

from ..models import LaboratoryRecord
from ..reading import Cell
from ..reading.cells import tidy
from ..reading.errors import quoted
from ..reading.formats.writing import Value
from ..reading.headers import heading_key
from ..reading.numbers import looks_like_number
from ..reading.spectra.labels import band_of
from ..records.wording import PATHS
from .layout import Field, Layout

Values = dict[str, Any]
OUTSIDE_THE_RECORD = ("status", "disagreement_reason")
_WITH_UNIT = re.compile(r"([-−+]?[\d.,' ]{0,20}\d)\s?([^\W\d].{0,11}|[\"″′'])")
_YES = {"yes", "y", "true", "1", "x", "*", "oui", "vrai", "ja", "wahr"}
_NO = {"no", "n", "false", "0", "-", "non", "faux", "nein", "falsch"}


def is_empty(value: Any) -> bool:
    return value is None or value is False or value in ("", (), [])


def _answer(yes: bool) -> str:
    """Unlike a flag, whose “no” is an empty cell."""
    return "yes" if yes else "no"


def values_of(layout: Layout, row: LaboratoryRecord) -> Values:
    data: Values = row.record_data() | {name: str(getattr(row, name)) for name in OUTSIDE_THE_RECORD}
    data["lower_bounds"] = [name for name, path in data.get("paths", {}).items() if path.get("lower_bound")]
    data |= {
        each.heading: _answer(data[each.heading])
        for each in layout.fields
        if each.form == "answer" and each.heading in data
    }
    values = {}
    for heading, place in layout.places.items():
        value: Any = data
        for key in place:
            value = value.get(key) if value else None
        if not is_empty(value):
            values[heading] = tuple(value) if isinstance(value, list | tuple) else value
    return values


def record_data(layout: Layout, values: Values) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for heading, value in values.items():
        *parents, key = layout.places[heading]
        target: dict[Any, Any] = data
        for parent in parents:
            target = target.setdefault(parent, {})
        target[key] = value
    for path in data.pop("lower_bounds", ()):
        data.setdefault("paths", {}).setdefault(path, {})["lower_bound"] = True
    if "lower_bounds" in layout.by_heading:
        data.setdefault("paths", {})
    return {key: value for key, value in data.items() if key not in OUTSIDE_THE_RECORD}


def as_cell(value: Any) -> Value:
    if value is True:
        return "yes"
    if isinstance(value, tuple):
        # The unit stops a spreadsheet from reading "160 200" as one number.
        return " ".join(map(str, value)) + (" Hz" if isinstance(value[0], int) else "")
    return value


def same(old: Any, new: Any) -> bool:
    """Whether they are equal as far as a spreadsheet can tell, which keeps fifteen digits."""
    if isinstance(old, str) and isinstance(new, str):
        return tidy(old) == tidy(new)
    if isinstance(old, tuple) and isinstance(new, tuple):
        return set(old) == set(new)
    if isinstance(old, int | float) and isinstance(new, int | float):
        return math.isclose(old, new, rel_tol=1e-13)
    return bool(old == new)


def _one_of(cell: Cell, text: str, choices: Iterable[tuple[str, str]]) -> str:
    pairs = list(choices)
    for value, label in pairs:
        if heading_key(text) in (heading_key(value), heading_key(label)):
            return value
    raise cell.error(f"{quoted(text)} is not one of: {', '.join(value for value, _ in pairs)}.")


def _listed(text: str) -> list[str]:
    return [word for word in re.split(r"[\s;,/+]+", text) if word and word.lower() != "hz"]


def _band(cell: Cell, word: str) -> int:
    band = band_of(word)
    if band is None or band not in THIRDS_HZ:
        raise cell.error(f"{quoted(word)} is not a band from 50 to 5000 Hz. List bands such as 160 200 1000.")
    return int(band)


def _without_unit(cell: Cell, field: Field) -> Cell:
    """A cell may show its unit, typed or by its format. Any other than the column's is refused."""
    found = _WITH_UNIT.fullmatch(cell.text)
    if not found or not field.units or looks_like_number(cell.text):
        return cell
    if heading_key(found[2]) != heading_key(field.units[0]):
        raise cell.error(f"The unit of {quoted(cell.text)} cannot be read. Give this in {field.units[0]}.")
    return cell._replace(text=found[1])


def from_cell(field: Field, cell: Cell) -> Any:
    """The value of a filled cell. Raises ReadError."""
    text = cell.checked_text()
    match field.form:
        case "number":
            return _without_unit(cell, field).number(thousands=field.units not in (("dB",), ()))
        case "flag" | "answer":
            if text.lower() not in _YES | _NO:
                raise cell.error(f"{quoted(text)} is neither yes nor no.")
            yes = text.lower() in _YES
            return yes if field.form == "flag" else _answer(yes)
        case "choice":
            return _one_of(cell, text, field.choices.items())
        case "bands":
            return tuple(sorted({_band(cell, word) for word in _listed(text)}))
        case "paths":
            return tuple(_one_of(cell, word, PATHS.items()) for word in _listed(text))
    return text
