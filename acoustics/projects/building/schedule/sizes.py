"""A schedule's sizes: a room as a box, and how its edges become a pair's sides and depths.

The width always runs along J1 and J3, and the height is always upright. So side by side the separating wall is
width × height, and stacked the separating floor is width × depth.
"""

import math
import re
from typing import Any

from catalog.reading import Cell
from catalog.reading.errors import quoted
from catalog.reading.numbers import looks_like_number, plain_signs

from ...schema import PairSpec
from ...schema.units import METRES, SizeError, parse_size, size_text

SIZE_KEYS = ("width", "depth", "height", "receiving depth", "receiving height")
# By orientation, the columns of sides_m and then of depths_m.
COLUMNS = {
    "horizontal": ("width", "height", "depth", "receiving depth"),
    "vertical": ("width", "depth", "height", "receiving height"),
}
UNIT_SPELLINGS = {
    **{unit: unit for unit in METRES},
    **dict.fromkeys(("metres", "meters"), "m"),
    **dict.fromkeys(("millimetres", "millimeters"), "mm"),
    **dict.fromkeys(("feet", "ft-in"), "ft"),
    "inches": "in",
}
_LEAST_M = 0.1
_MARKS = ((r"[(\[]\s*['′’]\s*[)\]]", "ft"), (r"[(\[]\s*(\"|″|”|'')\s*[)\]]", "in"))


def sizes_of(spec: PairSpec) -> dict[str, float]:
    return dict(zip(COLUMNS[spec.orientation], (*spec.sides_m, *spec.depths_m), strict=True))


def pair_sizes(sizes: dict[str, float], orientation: str) -> dict[str, Any]:
    values = [sizes[key] for key in COLUMNS[orientation]]
    return {"sides_m": values[:2], "depths_m": values[2:]}


def heading_unit(heading: Cell, spelling: str) -> str:
    """Empty if it names none. The table's reader sees only letters, so it misses a bare foot or inch mark."""
    marked = next((unit for mark, unit in _MARKS if re.search(mark, heading.text)), "")
    return UNIT_SPELLINGS.get(spelling, marked)


def read_length(cell: Cell, unit: str, stored_m: float | None) -> float:
    """In m. `unit` is that of a bare number. A cell that shows the stored size keeps it. Raises ReadError."""
    text = plain_signs(cell.checked_text())
    if stored_m is not None and text == size_text(stored_m, "imperial"):
        return stored_m
    length = _in_metres(cell, unit) if looks_like_number(text) else _with_unit(cell, text)
    return stored_m if stored_m is not None and math.isclose(length, stored_m, abs_tol=1e-8) else length


def _in_metres(cell: Cell, unit: str) -> float:
    """5,200 mm can only be 5200 mm, since no room measures 5.2 mm. Otherwise the file's decimal mark decides."""
    small_unit = unit in ("mm", "cm")
    if small_unit:
        readings = {cell._replace(decimal=mark).number() * METRES[unit] for mark in ".,"}
        if min(readings) < _LEAST_M <= max(readings):
            return round(max(readings), 9)
    return round(cell.number(thousands=small_unit) * METRES[unit], 9)


def _with_unit(cell: Cell, text: str) -> float:
    found = re.fullmatch(r"(.*?) ?([mc]m)", text.lower())
    if found and looks_like_number(found[1]):
        return _in_metres(cell._replace(text=found[1]), found[2])
    try:
        return parse_size(text, "metric")
    except SizeError as error:
        raise cell.error(f"{quoted(text)} cannot be read. {error}") from None
