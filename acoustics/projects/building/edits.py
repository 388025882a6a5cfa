"""What was edited in a room pair, a record or a project's details, in sentences."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from pydantic import BaseModel

from acoustics.engine.spectra.decibels import figure
from acoustics.projects.calculation.differences import differences
from acoustics.projects.calculation.field_tests.changes import field_test_edits
from acoustics.projects.schema import CONSTRUCTION_KEYS, PairSpec, ProjectDetails
from acoustics.projects.schema.plans import PlanSpec
from acoustics.projects.schema.units import Dimension, size_text, symbol
from acoustics.projects.storage.wording import limit_in_words
from catalog.library import Library
from catalog.records import RequirementRecord
from catalog.records.wording import (
    BINDINGS,
    BOARD_FIXINGS,
    EDGES,
    FRAME_MATERIALS,
    IMPACT_QUANTITIES,
    MATERIALS,
    PATHS,
    QUANTITIES,
    STRUCTURES,
)

_SIZES: dict[str, Dimension] = {
    "sides_m": "length",
    "depths_m": "length",
    "separating_area_m2": "area",
    "volumes_m3": "volume",
}
_UNITS = {
    "_kg_m2": "kg/m²",
    "_kg_m3": "kg/m³",
    "_m_s": "m/s",
    "_mm": "mm",
    "_m2": "m²",
    "_m": "m",
    "_db": "dB",
    "_hz": "Hz",
    "_s": "s",
}
_WORDS = {
    "structure": STRUCTURES,
    "surface": MATERIALS,
    "base_surface": MATERIALS,
    "frame_material": FRAME_MATERIALS,
    "board_fixing": BOARD_FIXINGS,
    "kind": EDGES,
    "quantity": QUANTITIES,
    "impact_quantity": IMPACT_QUANTITIES,
    "binding": BINDINGS,
    "impact_binding": BINDINGS,
}
_LONGEST_QUOTED = 120
_PLAN_PARTS = {
    "source": "model",
    "elevation_m": "height",
    "walls": "walls",
    "rooms": "rooms or dwellings",
    "marks": "walls and floors to be judged",
    "notes": "notes",
}
# The shipped requirements gained these with impact sound. A result that moves by them is still listed.
_ADDED_TO_REQUIREMENTS = {
    *("sourcing", "unmeasured_junctions_warning", "soft_coverings_count"),
    *("impact_quantity", "impact_limit", "impact_allowance_db", "impact_binding", "impact_note"),
}
# Locks only steer the search for a fix; the rest have sentences of their own.
_NOT_LISTED = {"locked", "model_sizes", "alternatives", "field_tests", "name", *CONSTRUCTION_KEYS}


def pair_edits(old: PairSpec, new: PairSpec, library: Library, units: str) -> list[str]:
    edits = [f"Renamed from “{old.name}”."] if old.name != new.name else []
    edits += _changed(old, new, [key for key in PairSpec.model_fields if key not in _NOT_LISTED], units)
    edits += _construction_edits(old, new, library, units)
    edits += field_test_edits(old.field_tests, new.field_tests)
    before, after = ({each.name: each for each in pair.alternatives if each.in_report} for pair in (old, new))
    edits += [f"The alternative “{name}” is no longer compared." for name in before if name not in after]
    for name, alternative in after.items():
        if name not in before:
            edits.append(f"The alternative “{name}” is now compared.")
        else:
            found = _construction_edits(before[name], alternative, library, units)
            edits += [f"Alternative “{name}”: {sentence}" for sentence in found]
    return edits


def _construction_edits(old: Any, new: Any, library: Library, units: str) -> list[str]:
    if all(getattr(old, key) == getattr(new, key) for key in CONSTRUCTION_KEYS):
        return []
    # Feet and inches are rounded, and could hide a small change.
    found = differences((old, new), library, units, as_edit=True)
    found = found or differences((old, new), library, as_edit=True)
    return [difference.sentence() for difference in found]


def details_edits(old: ProjectDetails, new: ProjectDetails) -> list[str]:
    return list(_changed(old, new, ProjectDetails.model_fields))


def plan_edits(old: Sequence[PlanSpec], new: Sequence[PlanSpec]) -> list[str]:
    """A sentence for each plan. Two storeys may have the same name."""
    gone, edits = [plan for plan in old if plan not in new], []
    for plan in (plan for plan in new if plan not in old):
        if before := next((each for each in gone if each.name == plan.name), None):
            gone.remove(before)
            parts = (
                words for key, words in _PLAN_PARTS.items() if getattr(before, key) != getattr(plan, key)
            )
            edits.append(f"“{plan.name}” differs in: {'; '.join(parts)}.")
        else:
            edits.append(f"“{plan.name}” was added.")
    return edits + [f"“{plan.name}” was removed." for plan in gone]


def record_edits(old: BaseModel, new: BaseModel) -> list[str]:
    """Of a build-up, only what was typed: all else follows from it."""
    skipped = {*getattr(old, "derived_keys", ())} & {*getattr(new, "derived_keys", ())}
    if isinstance(old, RequirementRecord) and isinstance(new, RequirementRecord):
        if new.sourcing and not old.sourcing:
            skipped |= _ADDED_TO_REQUIREMENTS
        old, new = old.as_printed(), new.as_printed()
    return list(_changed(old, new, (key for key in type(new).model_fields if key not in skipped)))


def _changed(old: Any, new: Any, keys: Iterable[str], units: str = "metric") -> Iterator[str]:
    """Either may be None, for a part that was added or removed."""
    for key in keys:
        before, after = getattr(old, key, None), getattr(new, key, None)
        if before == after or (not before and not after and 0 not in (before, after)):
            continue
        label = type(new or old).model_fields[key].title or key.capitalize()
        if key == "paths":
            yield from _path_edits(old.paths, new.paths)
        elif isinstance(before, BaseModel) and isinstance(after, BaseModel):
            yield from (f"{label}: {sentence}" for sentence in record_edits(before, after))
        elif isinstance(before, dict) or isinstance(after, dict):
            yield f"{label}: {_band_edits(before or {}, after or {}, key)}."
        else:
            was, now = _text(before, key, units), _text(after, key, units)
            if was == now:
                was, now = _text(before, key, "metric"), _text(after, key, "metric")
            shown = was != now and max(len(was), len(now)) <= _LONGEST_QUOTED
            yield f"{label}: {now} (was {was})." if shown else f"{label}: changed."


def _path_edits(old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    for key, name in PATHS.items():
        if key in old and key in new:
            yield from (f"Path {name}: {sentence}" for sentence in record_edits(old[key], new[key]))
        elif key in old or key in new:
            yield f"Path {name}: {'added' if key in new else 'removed'}."


def _band_edits(old: dict[int, float], new: dict[int, float], key: str) -> str:
    if not old or not new:
        return "added" if new else "removed"
    return ", ".join(
        f"{_text(new.get(band), key)} at {band} Hz (was {_text(old.get(band), '')})"
        for band in sorted(old | new)
        if old.get(band) != new.get(band)
    )


def _text(value: Any, key: str, units: str = "metric") -> str:
    if value is None or value in ("", ()):
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, RequirementRecord):
        return f"{value.name}, {limit_in_words(value)}"
    if isinstance(value, tuple):
        joint = " × " if key == "sides_m" else " and " if key in _SIZES else ", "
        return joint.join(_text(part, key, units) for part in value)
    if isinstance(value, str):
        return _WORDS.get(key, {}).get(value) or f"“{' '.join(value.split())}”"
    if dimension := _SIZES.get(key):
        in_feet = units != "metric" and dimension == "length"
        return size_text(value, units, dimension) + ("" if in_feet else f" {symbol(dimension, units)}")
    unit = next((unit for ending, unit in _UNITS.items() if key.endswith(ending)), "")
    return f"{figure(value, 4)} {unit}".strip()
