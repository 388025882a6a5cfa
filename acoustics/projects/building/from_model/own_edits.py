"""Keeping what the user has changed in a pair when the model makes it anew."""

from collections.abc import Collection
from copy import deepcopy
from typing import Any, NamedTuple

from ...calculation.entered_for import part_and_key, rule_of, values_by_name
from ...schema import PairSpec, validated
from ...schema.merging import merge
from ..carrying import carry

Data = dict[str, Any]
# No model makes these, so they are always the user's.
_THE_USERS = ("construction", "locked", "alternatives", "field_tests")
# A model makes no other use of a pair that came in a project file than to renew these.
_GEOMETRY = ("sides_m", "depths_m", "separating_area_m2", "volumes_m3", "model_sizes")
_KEPT = "The model changed here after the author had edited it, and the author’s entry was kept."
_LONGEST_ASSUMED = 1000


class Merged(NamedTuple):
    """`edited` says whether it differs from the model's. `cautions` name each edit that the change bears on."""

    spec: PairSpec
    edited: bool
    cautions: list[str]


def _parts(data: Data) -> dict[str, Data]:
    return {
        "separating": data["separating"],
        **{f"junctions.{at}": one for at, one in enumerate(data["junctions"])},
    }


def _without_reviews(data: Data) -> Data:
    data = deepcopy({key: value for key, value in data.items() if key not in _THE_USERS})
    for part in _parts(data).values():
        part.pop("reviewed", None)
    return data


def _title(name: str) -> str:
    """Of a conflict at a place such as junctions.1.type."""
    first, _, rest = name.partition(".")
    index = rest.partition(".")[0]
    if first in ("junctions", "airborne"):
        return (
            f"{first[0].upper()}{int(index) + 1}"
            if index
            else f"the {'junctions' if first == 'junctions' else 'doors'}"
        )
    return "the separating element" if first == "separating" else f"“{PairSpec.model_fields[first].title}”"


def with_own_edits(
    stored: PairSpec, made_before: Data | None, made_now: Data, relayered: Collection[str] = ()
) -> Merged:
    """Without `made_before`, nothing tells the user's edits from the model's, so only the sizes are renewed.

    `relayered` has the codes of the records that get other layers. Raises InvalidInputError.
    """
    whole = stored.as_data()
    mine = _without_reviews(whole)
    base = made_before or _unknown_base(mine, made_now)
    data, conflicts = merge(base, mine, made_now)
    data = deepcopy(data)
    # What was put in a record's place, such as a variant from Improve, does not follow that record's layers.
    kept = dict(values_by_name(data))
    conflicts += [
        name for name, code in values_by_name(made_now) if code in relayered and kept.get(name) != code
    ]
    before = dict(values_by_name(base))
    edits = [name for name, value in values_by_name(mine) if before.get(name) != value]
    conflicts += _sized_for_former_rooms(edits, base, made_now)
    cautions = [
        f"You edited {title}, and the model changes it too. Your edit stays."
        for title in dict.fromkeys(map(_title, conflicts))
    ]
    fates = carry(stored, data, {name for name in edits if part_and_key(name)[0] != "pair"})
    cautions += [f"Cleared: {one}." for one in fates["cleared"]] + [
        f"Check: {one}." for one in fates["doubted"]
    ]
    if made_before is None and data != made_now:
        cautions.append(
            "It was not imported here, so only its sizes are renewed. The model makes it otherwise."
        )
    edited = data != made_now
    _keep_reviews(data, whole)
    _flag(data, conflicts)
    return Merged(
        validated(PairSpec, data | {key: whole[key] for key in _THE_USERS if key in whole}), edited, cautions
    )


def _sized_for_former_rooms(edits: list[str], base: Data, made_now: Data) -> list[str]:
    """An area, volume or length that was entered overrules the one that would follow from the model's new sizes."""
    resized = {key for key in _GEOMETRY if base.get(key) != made_now.get(key)}
    return [
        name
        for name in edits
        if (name == "separating_area_m2" and "sides_m" in resized)
        or (name.startswith("volumes_m3") and resized - {"separating_area_m2"})
        or (rule_of(name).of_one_room and resized)
    ]


def _unknown_base(mine: Data, made_now: Data) -> Data:
    others = {key: value for key, value in made_now.items() if key not in _GEOMETRY}
    return others | {key: mine[key] for key in _GEOMETRY if key in mine}


def _keep_reviews(data: Data, stored: Data) -> None:
    """A review holds for as long as its part stays as it was reviewed."""
    reviewed = _parts(stored)
    for name, part in _parts(data).items():
        if part | {"reviewed": True} == reviewed.get(name):
            part["reviewed"] = True


def _flag(data: Data, conflicts: list[str]) -> None:
    """An edit that hides a change of the model stays in sight until it is reviewed. A name hides none."""
    parts = _parts(data)
    for name in conflicts:
        if name not in ("name", "level", "source_room", "receiving_room"):
            part = parts.get(".".join(name.split(".")[:2]), parts["separating"])
            earlier = part.get("assumed", "").replace(_KEPT, "")[: _LONGEST_ASSUMED - len(_KEPT) - 1]
            part |= {"assumed": f"{earlier.strip()} {_KEPT}".strip(), "reviewed": False}
