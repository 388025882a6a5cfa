"""The values in a construction that describe one room, and so are wrong for other rooms that share it."""

from collections.abc import Iterator
from typing import Any

from ..schema import ConstructionSpec

_SIZES = {
    "length_m": "junction length",
    "source_area_m2": "area in the source room",
    "receiving_area_m2": "area in the receiving room",
    "absorption_m2": "absorption area",
    "field_measured": "Dn,f measured in the building",
}
_LOSSES = {
    "perimeter_m": "edge losses",
    "whole_sides_m": "size of the whole element",
    "total_factor": "total loss factor",
    "ts_s": "structural reverberation time",
}


def _given(part: Any) -> Iterator[str]:
    for owner, words in ((part, _SIZES), (getattr(part, "losses", None), _LOSSES)):
        for key, word in words.items():
            value = getattr(owner, key, None)
            if value is not None and value is not False:
                yield word


def room_bound_values(spec: ConstructionSpec) -> list[str]:
    """Such as "J2: junction length"."""
    parts = [
        ("Separating element", spec.separating),
        *((f"J{number}", junction) for number, junction in enumerate(spec.junctions, 1)),
        *((path.name, path) for path in spec.airborne),
    ]
    return [f"{name}: {', '.join(words)}" for name, part in parts if (words := list(_given(part)))]


def room_bound_warning(name: str, spec: ConstructionSpec) -> str:
    """Empty if there is nothing to warn of."""
    values = "; ".join(room_bound_values(spec))
    return values and (
        f"“{name}” holds values that belong to one room ({values}). Every pair that shares it gets them, "
        "whatever its own sizes. Clear them, or share it only between rooms that are alike."
    )
