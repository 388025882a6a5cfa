"""Which catalog records each pair and project depends on."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.db.models import Q, QuerySet

from acoustics.compiled_queries import compiled
from catalog.library import Library, Shelf
from catalog.library.usage import Usage, Use
from catalog.models import Assembly, CatalogRecord, Lining, MeasuredJunction, Requirement

from .. import access
from ..models import Project, RecordUse, RoomPair
from ..schema import ConstructionSpec, PairSpec
from ..schema.pair import SPECIFIED_COVERING

# A use, as the name of its field in RecordUse and a code in lower case.
Key = tuple[str, str]
MODELS: dict[str, type[CatalogRecord]] = {
    "assembly": Assembly,
    "lining": Lining,
    "junction": MeasuredJunction,
    "requirement": Requirement,
}
ASSEMBLY_KEYS = ("assembly", "receiving_assembly", "source_leaf", "receiving_leaf")
LINING_KEYS = ("source_lining", "receiving_lining", "source_leaf_lining", "receiving_leaf_lining")
_FIELD_AT = dict.fromkeys(ASSEMBLY_KEYS, "assembly") | dict.fromkeys(LINING_KEYS, "lining")
_MOST_PAIRS_LISTED = 200


def field_of(record: CatalogRecord) -> str:
    return next(field for field, model in MODELS.items() if isinstance(record, model))


def shelf_of(library: Library, field: str) -> Shelf[Any]:
    shelves: tuple[Shelf[Any], ...] = (
        library.assemblies,
        library.linings,
        library.junctions,
        library.requirements,
    )
    return dict(zip(MODELS, shelves, strict=True))[field]


def named_records(spec: ConstructionSpec, library: Library) -> Iterator[Key]:
    """Every record that a construction names, and the flanking assemblies of its measured junctions."""
    return (key for key, _ in named_where(spec.only_construction().as_data(), library))


def named_where(data: Mapping[str, Any], library: Library) -> Iterator[tuple[Key, tuple[str, str]]]:
    """The same from a construction's data, each with the type of its part and the key that names it."""
    for part in (data["separating"], *data["junctions"]):
        named = [(_FIELD_AT[key], code, key) for key, code in part.items() if key in _FIELD_AT]
        named.append(("assembly", part.get("losses", {}).get("bounded_by"), "losses"))
        if code := part.get("data"):
            record = library.junctions.get(code)
            named += [("junction", code, "data"), ("assembly", record and record.tested_flanking, "data")]
        yield from (
            ((field, code.casefold()), (part.get("type", ""), key)) for field, code, key in named if code
        )
    if (covering := (data.get("covering") or "").casefold()) not in ("", SPECIFIED_COVERING):
        yield ("lining", covering), ("", "covering")


def requirement_keys(*choices: object) -> set[Key]:
    """Of the first choice that is made, if it names a catalog requirement."""
    chosen = next(filter(None, choices), None)
    return {("requirement", chosen.casefold())} if isinstance(chosen, str) else set()


def pair_keys(spec: PairSpec, library: Library, project_requirement: object) -> set[Key]:
    keys = {
        key for construction in (spec, *spec.alternatives) for key in named_records(construction, library)
    }
    keys = {(field, code) for field, code in keys if not shelf_of(library, field).is_own(code)}
    return keys | requirement_keys(spec.requirement, project_requirement)


def _uses(**owner: Any) -> QuerySet[RecordUse, Any]:
    return RecordUse.objects.filter(**owner).values_list(
        "pk", "pair", *(f"{field}__code_key" for field in MODELS)
    )


_uses_of_pair = compiled(lambda pair: _uses(pair=pair))


def record_uses(project: Project, wanted: Mapping[int | None, set[Key]]) -> None:
    """Make the stored uses of these pairs, by primary key, the wanted ones. None stands for the project."""
    stored: dict[tuple[int | None, str, str], int] = {}
    match list(wanted):
        case [None]:
            rows = list(_uses(project=project, pair=None))
        case [only]:
            rows = _uses_of_pair(only)
        case _:
            rows = list(_uses(project=project))
    for pk, pair, *codes in rows:
        if pair in wanted:
            stored |= {(pair, field, code): pk for field, code in zip(MODELS, codes, strict=True) if code}
    needed = {(pair, *key) for pair, keys in wanted.items() for key in keys}
    if stale := [pk for use, pk in stored.items() if use not in needed]:
        RecordUse.objects.filter(pk__in=stale).delete()
    new = needed - stored.keys()
    ids = _ids((field, code) for _, field, code in new)
    RecordUse.objects.bulk_create(
        RecordUse(project=project, pair_id=pair, **{f"{field}_id": ids[field, code]})
        for pair, field, code in new
        if (field, code) in ids
    )


def _ids(keys: Iterable[Key]) -> dict[Key, int]:
    codes: dict[str, set[str]] = {}
    for field, code in keys:
        codes.setdefault(field, set()).add(code)
    return {
        (field, code): pk
        for field, wanted in codes.items()
        for code, pk in MODELS[field].objects.filter(code_key__in=wanted).values_list("code_key", "pk")
    }


def pairs_using(records: Iterable[CatalogRecord]) -> Q:
    """A filter for RoomPair."""
    by_field: dict[str, list[int]] = {}
    for record in records:
        by_field.setdefault(field_of(record), []).append(record.pk)
    uses = Q(pk__in=[])
    for field, pks in by_field.items():
        uses |= Q(**{f"{field}__in": pks})
    return Q(pk__in=RecordUse.objects.filter(uses).values("pair"))


def usage(record: CatalogRecord, user: Any) -> Usage:
    """For the record's page. Pairs in projects that the user may not open are only counted."""
    pairs = RoomPair.objects.filter(pairs_using([record]))
    visible = pairs.filter(project__in=access.projects_for(user)).select_related("project")
    listed = [
        Use(f"{pair.project.name}: {pair.name}", pair.get_absolute_url())
        for pair in visible.order_by("project__name", "project", "position")[:_MOST_PAIRS_LISTED]
    ]
    return Usage(listed, pairs.count() - len(listed))
