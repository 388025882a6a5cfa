"""What each key of a room pair is entered for, and what becomes of its value when that changes.

A pair is given flat, as texts by names such as junctions.0.mass_kg_m2, so that it need not be valid.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any, Literal, NamedTuple, get_args

from acoustics.engine.rooms.inputs import Role
from acoustics.engine.rooms.layout import edge_noun

from ..schema import AIRBORNE_KINDS, JUNCTION_KINDS
from ..schema.junctions import WithElement
from . import suitability

Flat = Mapping[str, str]
Fate = Literal["cleared", "doubted"]
# By subject, what a value is entered for, in words. Empty while that is not chosen yet.
Subjects = dict[str, str]

ORIENTATIONS = {"horizontal": "side by side", "vertical": "stacked"}
STANDARDS = {"astm": "ASTC (NRC)", "iso": "ISO 12354-1"}
_UNITS = {
    "_kg_m2": "kg/m²",
    "_kn_m2": "kN/m²",
    "_mn_m3": "MN/m³",
    "_mm": "mm",
    "_db": "dB",
    "_s": "s",
    # A sum of lengths times absorption coefficients: no size, so never in feet.
    "perimeter_m": "m",
    "limit": "dB",
}
_NAME = re.compile(r"(separating|(?:junctions|airborne)\.[0-9]{1,2})\.(.+)")
_LEAVES = ("source_leaf", "receiving_leaf")
# Their data says how the junction is built, so the type alone says nothing.
_DESCRIBED_BY_DATA = ("measured", "given-kij", "given-dvn", "given-dnf", "specified")


class Rule(NamedTuple):
    """The `keys` of these `parts` are cleared when a subject of `cleared_by` changes.

    When one of `doubted_by` does, they may still hold, but the user must say so. Each is a list of words,
    and "key.*" stands for all below that key. `of_one_room` names a value that other rooms should not share.
    """

    parts: str
    keys: str
    cleared_by: str = ""
    doubted_by: str = ""
    of_one_room: str = ""


_ELEMENTS, _ITEMS = "separating junctions", "junctions airborne"
_NEIGHBOURS = "receiving separating flanking type role test"
# Clearing a key changes the subjects of the rules below it.
RULES = (
    Rule("junctions", "path", "type"),
    Rule(_ELEMENTS, "assembly receiving_assembly", "plane named", "edge leaf"),
    Rule("junctions", "data", "joint", "edge"),
    Rule("junctions", "role", "plane"),
    Rule(_ITEMS, "type", "", "arrangement"),
    Rule(_ELEMENTS, "source_lining receiving_lining", "surface"),
    Rule("separating", "source_leaf receiving_leaf", "rooms", "element"),
    Rule("separating", "source_leaf_lining receiving_leaf_lining", "rooms"),
    Rule(_ELEMENTS, "mass_kg_m2", "element"),
    Rule(_ELEMENTS, "losses.perimeter_m", "rooms edge element", _NEIGHBOURS, "edge losses"),
    Rule(_ELEMENTS, "losses.total_factor", "rooms edge element", _NEIGHBOURS, "total loss factor"),
    Rule(_ELEMENTS, "losses.ts_s", "rooms edge element", _NEIGHBOURS, "structural reverberation time"),
    Rule(_ELEMENTS, "losses.constant", "rooms edge", f"element {_NEIGHBOURS}"),
    Rule(_ELEMENTS, "losses.whole_sides_m.*", "rooms edge", "", "size of the whole element"),
    Rule(_ELEMENTS, "losses.bounded_by", "rooms edge"),
    Rule("junctions", "length_m", "rooms edge", "role", "junction length"),
    Rule("junctions", "source_area_m2", "rooms edge", "role", "area in the source room"),
    Rule("junctions", "receiving_area_m2", "rooms edge", "role", "area in the receiving room"),
    Rule("junctions", "description", "joint type test", "element receiving separating edge"),
    Rule("junctions", "lab_flanking_ts_s lab_separating_ts_s", "joint type test"),
    Rule(
        "junctions",
        "kij_db.* dvn_db.* dnf.Ff.* dnf.Fd.* dnf.Df.* dnf.combined.*",
        "joint type",
        "element receiving separating leaves edge",
    ),
    Rule("junctions", "field_measured", "joint type", "edge", "Dn,f measured in the building"),
    Rule("junctions", "reference listed lab_length_m inner_leaves", "joint type"),
    Rule("junctions", "assumed reviewed", "joint type"),
    Rule("separating", "assumed reviewed", "rooms"),
    Rule("junctions", "least", "joint type", "edge"),
    Rule("junctions", "dnf.* plenum_height_m absorber_mm lab_height_m lab_area_m2", "joint type"),
    Rule("junctions", "load_kn_m2 stiffness_mn_m3", "joint", "element receiving separating edge"),
    Rule("junctions", "detail", "joint"),
    Rule("airborne", "name area_m2 count door_position_db", "type"),
    Rule("airborne", "reference estimated listed least data.* source_wall.* receiving_wall.*", "type basis"),
    Rule("airborne", "source_area_m2", "type", "", "area in the source room"),
    Rule("airborne", "receiving_area_m2", "type", "", "area in the receiving room"),
    Rule("airborne", "absorption_m2", "type", "", "absorption area"),
    Rule("pair", "separating_area_m2", "rooms"),
    Rule("pair", "sides_m.1 depths_m.* volumes_m3.*", "", "rooms"),
    Rule("pair", "requirement", "", "rooms standard"),
    # These say how a type is built, and are confirmed with it.
    Rule("junctions", "shape isolated continuous runs_on_in"),
    # These hold whatever else changes. The first side lies along J1 both ways.
    Rule("junctions", "edge simulation"),
    Rule("airborne", "specified"),
    Rule("pair", "standard method orientation bands waterhouse sides_m.0 requirement.* design_margin_db"),
    Rule("pair", "name level source_room receiving_room notes impact covering"),
)
_RANKS = {
    (part, key): rank
    for rank, rule in enumerate(RULES)
    for part in rule.parts.split()
    for key in rule.keys.split()
}


def part_and_key(name: str) -> tuple[str, str]:
    """Such as ("junctions.0", "losses.ts_s"). The pair's own keys are in the part "pair"."""
    found = _NAME.fullmatch(name)
    return (found[1], found[2]) if found else ("pair", name)


@lru_cache(maxsize=2048)
def rank_of(name: str) -> int | None:
    """The place of its rule among the RULES."""
    part, key = part_and_key(name)
    steps = key.split(".")
    keys = [key, *(".".join([*steps[:depth], "*"]) for depth in range(len(steps) - 1, 0, -1))]
    ranks = (_RANKS.get((part.partition(".")[0], one)) for one in keys)
    return next((rank for rank in ranks if rank is not None), None)


def rule_of(name: str) -> Rule:
    rank = rank_of(name)
    return Rule("", "") if rank is None else RULES[rank]


def values_by_name(data: Any, above: str = "") -> Iterator[tuple[str, Any]]:
    """Of a pair's or a construction's data. A spectrum is one value."""
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        if isinstance(value, list) or (
            isinstance(value, dict) and not all(str(one).isdigit() for one in value)
        ):
            yield from values_by_name(value, f"{above}{key}.")
        else:
            yield f"{above}{key}", value


def unit_of(key: str) -> str:
    if key in ("rw", "c", "ctr"):
        return "dB"
    return next((unit for ending, unit in _UNITS.items() if key.endswith(ending)), "")


def orientation_of(texts: Flat) -> str:
    return "vertical" if texts.get("orientation") == "vertical" else "horizontal"


def edge_of(texts: Flat, index: int) -> int:
    """The edge that a junction is shown at, even while what is typed is not valid."""
    typed = texts.get(f"junctions.{index}.edge", "")
    return int(typed) if typed in ("1", "2", "3", "4") else index % 4 + 1


def subjects_of(texts: Flat, part: str) -> Subjects:
    """What a value in this part is entered for, as the pair stands."""
    orientation = orientation_of(texts)
    rooms = f"rooms that are {ORIENTATIONS[orientation]}"
    subjects = {"rooms": rooms, "standard": STANDARDS.get(texts.get("standard", ""), "")}
    list_key, _, index = part.partition(".")
    if part == "separating":
        plane = f"a {suitability.separating_positions(orientation)[0]}"
        element = texts.get("separating.assembly", "").strip()
        return subjects | {"plane": plane, "surface": plane, "element": element, "flanking": _flanking(texts)}
    if list_key == "airborne":
        return subjects | {
            "type": _title(AIRBORNE_KINDS, texts.get(f"{part}.type", "")),
            "arrangement": rooms,
            "basis": "a specified path" if texts.get(f"{part}.specified") else "a path with known data",
        }
    return subjects | _junction_subjects(texts, int(index), rooms) if index else subjects


def _title(kinds: Mapping[str, Any], kind: str) -> str:
    return f"the type “{kinds[kind].model_config['title']}”" if kind in kinds else ""


def _junction_subjects(texts: Flat, index: int, rooms: str) -> Subjects:
    def text(key: str) -> str:
        return texts.get(f"junctions.{index}.{key}", "").strip()

    orientation, edge, kind = orientation_of(texts), edge_of(texts, index), text("type")
    surface = suitability.flanking_position(orientation, edge)
    if kind == "thickness-change" and text("path") in ("Fd", "Df"):
        surface = suitability.separating_positions(orientation)[text("path") == "Df"]
    role = next((one for one in get_args(Role) if one == text("role")), None)
    title, specified = _title(JUNCTION_KINDS, kind), kind == "specified"
    calculated = specified or (title and issubclass(JUNCTION_KINDS[kind], WithElement))
    return {
        "type": title,
        "arrangement": "" if kind in _DESCRIBED_BY_DATA else rooms,
        "edge": f"edge {edge}",
        "role": f"the {edge_noun(orientation == 'vertical', edge, role)}",
        "joint": f"a {suitability.edge_kind(orientation, edge)} junction",
        "surface": f"a {surface}",
        "plane": "a wall" if surface == "wall" else "a floor",
        # Beside measured paths, an assembly would overrule the one that was tested.
        "named": "a calculated junction" if calculated else "",
        "leaf": "a leaf of timber frame" if kind == "timber-frame" else "a whole element",
        "element": text("assembly") or text("data") or ("an unknown element" if specified else ""),
        "receiving": text("receiving_assembly") or text("assembly"),
        "test": text("data"),
        "leaves": " and ".join(filter(None, (texts.get(f"separating.{key}") for key in _LEAVES))),
        # What a specified junction is does not depend on what it meets.
        "separating": "" if specified else texts.get("separating.assembly", "").strip(),
    }


def _flanking(texts: Flat) -> str:
    keys = ("type", "assembly", "receiving_assembly", "data")
    junctions: list[list[str]] = []
    while f"junctions.{len(junctions)}.type" in texts:
        junctions.append([texts.get(f"junctions.{len(junctions)}.{key}", "") for key in keys])
    return repr(sorted(junctions))


def fate_of(name: str, entered_for: Subjects, now: Subjects) -> tuple[Fate, str] | None:
    """None if the value holds as it did. Otherwise also what it was entered for, in words."""

    def changed(subjects: Iterable[str]) -> str:
        for subject in subjects:
            former = entered_for.get(subject, "")
            if former and former.casefold() != now.get(subject, "").casefold():
                return "other flanking elements" if subject == "flanking" else former
        return ""

    rule = rule_of(name)
    if former := changed(rule.cleared_by.split()):
        return "cleared", former
    former = changed(rule.doubted_by.split())
    return ("doubted", former) if former else None
