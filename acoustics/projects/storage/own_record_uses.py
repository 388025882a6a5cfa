"""Which room pairs use which records, their alternatives included."""

from collections import defaultdict
from collections.abc import Hashable, Set
from typing import Any, NamedTuple

from catalog.library import Library

from ..models import Alternative, Junction, OwnRecord, Project, RoomPair
from . import catalog_uses

# The name that `uses` gives to each kind of own record.
FIELDS: dict[str, str] = {
    OwnRecord.Kind.ASSEMBLY: "assembly",
    OwnRecord.Kind.LINING: "lining",
    OwnRecord.Kind.JUNCTION: "junction",
}


class Use(NamedTuple):
    """`alternative` is empty where the pair itself uses the record."""

    pair: RoomPair
    alternative: str = ""


def key_of(kind: str, code: str) -> catalog_uses.Key:
    return FIELDS[kind], code.casefold()


def _constructions(project: Project) -> dict[int, dict[str, Any]]:
    """Their stored data. Making rows and specs of them would take ten times as long."""
    found = {
        pk: values | {"junctions": []} for pk, values in project.constructions.values_list("pk", "values")
    }
    for pk, values in Junction.objects.filter(construction__project=project).values_list(
        "construction", "values"
    ):
        # One that was added between the two queries is left out.
        if pk in found:
            found[pk]["junctions"].append(values)
    return found


def ways_of_using(project: Project, library: Library, keys: Set[catalog_uses.Key]) -> dict[int, Hashable]:
    """For each construction that names one of the records: by which method, and where."""
    ways: dict[int, Hashable] = {}
    for pk, data in _constructions(project).items():
        if places := frozenset(
            place for key, place in catalog_uses.named_where(data, library) if key in keys
        ):
            ways[pk] = places, *map(data.get, ("standard", "method", "bands", "orientation"))
    return ways


def with_alternatives_using(project: Project, library: Library, keys: Set[catalog_uses.Key]) -> set[int]:
    alternatives = Alternative.objects.filter(pair__project=project).values_list("pair", "values")
    return {
        pair
        for pair, data in alternatives
        if any(key in keys for key, _ in catalog_uses.named_where(data, library))
    }


def uses_by_record(project: Project, library: Library) -> dict[catalog_uses.Key, list[Use]]:
    """Each pair is listed once for a record, in the project's order; a key that nothing uses gives []."""
    by_construction = {
        pk: {key for key, _ in catalog_uses.named_where(data, library)}
        for pk, data in _constructions(project).items()
    }
    by_pair: dict[int, dict[catalog_uses.Key, str]] = defaultdict(dict)
    for row in Alternative.objects.filter(pair__project=project):
        for key, _ in catalog_uses.named_where(row.values, library):
            by_pair[row.pair_id].setdefault(key, row.values["name"])
    found: dict[catalog_uses.Key, list[Use]] = defaultdict(list)
    for pair in project.pairs.only("name", "construction", "project"):
        named = by_pair[pair.pk] | dict.fromkeys(by_construction.get(pair.construction_id, ()), "")
        for key, alternative in named.items():
            found[key].append(Use(pair, alternative))
    return found


def estimates_resting_on(project: Project, assembly_code: str) -> list[str]:
    """The codes of the estimated linings and junctions that name an assembly as theirs."""
    keys = ("base_assembly", "tested_separating", "tested_flanking")
    return [
        row.code
        for row in project.own_records.exclude(kind=OwnRecord.Kind.ASSEMBLY)
        if row.values.get("estimated")
        and any(row.values.get(key, "").casefold() == assembly_code.casefold() for key in keys)
    ]
