"""Creating and changing projects and room pairs.

A pair is saved only if it can be calculated. Every function is all or nothing, and raises InvalidInputError
for bad input and ConflictError if someone else saved first.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import transaction
from django.db.models import F, Max, QuerySet
from django.http import Http404
from django.utils import timezone

from acoustics.compiled_queries import compiled, update
from catalog.library.stored import catalog_library
from catalog.validation import MAX_NAME_LENGTH, refusal

from ..calculation import Context, Evaluation, evaluate
from ..calculation.evaluation import evaluate_project
from ..models import Alternative, Construction, Junction, OwnRecord, Project, RoomPair
from ..schema import MAX_PAIRS, ConstructionSpec, PairSpec, ProjectDetails, ProjectSpec
from . import catalog_uses, conversion
from .deferring import recalculate_or_defer
from .locking import ConflictError, changing, hold_catalog, mark_changed
from .recalculating import Move, recalculate
from .summaries import SUMMARY_FIELDS, set_summary, summary


def create_project(owner: Any, spec: ProjectSpec) -> Project:
    """A new project with all that the spec holds. Raises ProjectFileError, naming each refused pair."""
    with transaction.atomic():
        hold_catalog()
        project = Project(owner=owner)
        conversion.set_details(project, spec)
        project.save()
        OwnRecord.objects.bulk_create(
            OwnRecord(project=project, kind=kind, code=record.code, values=record.as_data())
            for kind in conversion.RECORD_TYPES
            for record in getattr(spec, kind)
        )
        conversion.set_plans(project, spec.plans)
        catalog = catalog_library()
        _insert(project, evaluate_project(spec, catalog), Context.of(spec, catalog), owner)
        catalog_uses.record_uses(project, {None: catalog_uses.requirement_keys(spec.requirement)})
    return project


def update_project(project: Project, details: ProjectDetails, version: int) -> list[Move]:
    with changing(project.pk) as row:
        if row.version != version:
            raise ConflictError(row)
        judged_by = (row.requirement, row.design_margin_db)
        conversion.set_details(row, details)
        row.version += 1
        row.save()
        context = conversion.context_of(row)
        context.requirement_record()
        catalog_uses.record_uses(row, {None: catalog_uses.requirement_keys(details.requirement)})
        return (
            [] if judged_by == (row.requirement, row.design_margin_db) else recalculate(row, context=context)
        )


def add_pairs(project: Project, specs: Sequence[PairSpec], user: Any) -> list[RoomPair]:
    """Append pairs. One that names a construction that the project has takes that construction as it stands."""
    with changing(project.pk) as row:
        names = set(row.pairs.values_list("name", flat=True))
        if len(names) + len(specs) > MAX_PAIRS:
            raise refusal(f"A project may have at most {MAX_PAIRS:,} room pairs; it has {len(names):,}.")
        for spec in specs:
            if spec.name in names:
                raise refusal(f"The project already has a room pair named “{spec.name}”.", "name")
            names.add(spec.name)
        context = conversion.context_of(row)
        named = row.constructions.filter(name__in={spec.construction for spec in specs} - {""})
        shared = {
            found.name: conversion.construction_spec(found) for found in named.prefetch_related("junctions")
        }
        built = [
            spec.with_construction(shared.setdefault(spec.construction, spec)) if spec.construction else spec
            for spec in specs
        ]
        return _insert(row, (evaluate(spec, context) for spec in built), context, user)


def _insert(
    project: Project, evaluations: Iterable[Evaluation], context: Context, user: Any
) -> list[RoomPair]:
    return insert_pairs(project, ((found.spec, summary(found)) for found in evaluations), context, user)


def insert_pairs(
    project: Project, pairs: Iterable[tuple[PairSpec, dict[str, Any]]], context: Context, user: Any
) -> list[RoomPair]:
    """Each with the summary of its result. The caller holds the project, and has checked names and number."""
    named = {construction.name: construction for construction in project.constructions.exclude(name="")}
    position = (project.pairs.aggregate(last=Max("position"))["last"] or 0) + 1
    constructions, junctions, rows, specs = [], [], [], []
    for index, (spec, result) in enumerate(pairs):
        construction = named.get(spec.construction)
        if construction is None:
            construction = Construction(project=project, name=spec.construction)
            junctions += conversion.set_construction(construction, spec)
            constructions.append(construction)
            if spec.construction:
                named[spec.construction] = construction
        row = RoomPair(
            project=project, construction=construction, position=position + index, locked=list(spec.locked)
        )
        row.updated_at, row.updated_by = timezone.now(), user
        conversion.set_pair(row, spec)
        for key in SUMMARY_FIELDS:
            setattr(row, key, result[key])
        rows.append(row)
        specs.append(spec)
    Construction.objects.bulk_create(constructions)
    Junction.objects.bulk_create(junctions)
    RoomPair.objects.bulk_create(rows)
    stored = list(zip(rows, specs, strict=True))
    Alternative.objects.bulk_create(
        found for row, spec in stored for found in conversion.alternative_rows(row, spec)
    )
    catalog_uses.record_uses(
        project,
        {row.pk: catalog_uses.pair_keys(spec, context.library, context.requirement) for row, spec in stored},
    )
    return rows


@compiled
def _pairs(project: int, pk: int) -> QuerySet[RoomPair]:
    return RoomPair.objects.filter(project=project, pk=pk).select_related("construction")


def fresh_pair(project: Project, pk: int, stamp: str | None = None) -> RoomPair:
    """The pair as it stands, while `changing` its project; it must still have the stamp, if one is given."""
    row = next(iter(_pairs(project.pk, pk)), None)
    if row is None:
        raise Http404
    row.project = project
    if stamp is not None and row.stamp != stamp:
        raise ConflictError(row)
    return row


def save_pair(pair: RoomPair, spec: PairSpec, user: Any, stamp: str) -> tuple[RoomPair, Evaluation]:
    """Save a pair's own keys and its construction, which changes every pair that shares it.

    Which construction it is, its place in the model, its locks, alternatives and field tests stay as they are stored.
    """
    with changing(pair.project_id) as project:
        row = fresh_pair(project, pair.pk, stamp)
        return row, store_pair(row, spec, user, conversion.context_of(project))


def store_pair(
    row: RoomPair, spec: PairSpec, user: Any, context: Context, old: PairSpec | None = None
) -> Evaluation:
    """The work of `save_pair`, for a caller that holds the project or the pair, and has its `fresh_pair`.

    `old` is the row's `pair_spec`, if the caller has that too.
    """
    project, old, stored = row.project, old or conversion.pair_spec(row), vars(row).copy()
    spec = spec.model_copy(
        update={
            key: getattr(old, key)
            for key in ("construction", "in_model", "model_sizes", "locked", "alternatives", "field_tests")
        }
    )
    if spec.name != old.name:
        # It waits for anyone who is just giving another pair a name.
        mark_changed(project.pk)
        if project.pairs.filter(name=spec.name).exists():
            raise refusal(f"The project already has a room pair named “{spec.name}”.", "name")
    evaluation = evaluate(spec, context)
    rebuilt = spec.only_construction() != old.only_construction()
    if conversion.set_pair(row, spec) or rebuilt:
        row.version += 1
        row.updated_at, row.updated_by = timezone.now(), user
    was_deferred = not row.calculated_by
    set_summary(row, summary(evaluation))
    if changed := {key: vars(row)[key] for key, value in stored.items() if vars(row)[key] != value}:
        update(RoomPair, {"id": row.pk}, changed)
    if rebuilt:
        _rebuild(row, old, spec, context)
    if rebuilt or was_deferred or spec.requirement != old.requirement:
        catalog_uses.record_uses(
            project, {row.pk: catalog_uses.pair_keys(spec, context.library, context.requirement)}
        )
    return evaluation


def _rebuild(row: RoomPair, old: PairSpec, spec: PairSpec, context: Context) -> None:
    construction = row.construction
    store_construction(construction, spec, old)
    if construction.name:
        sharing = construction.pairs.exclude(pk=row.pk)
        sharing.update(updated_at=row.updated_at, updated_by=row.updated_by)
        refuse_if_broken(recalculate_or_defer(row.project, sharing, context))


def insert_construction(construction: Construction, spec: ConstructionSpec) -> Construction:
    """Save a new construction with its junctions. The caller holds the project."""
    junctions = conversion.set_construction(construction, spec)
    construction.save(force_insert=True)
    Junction.objects.bulk_create(junctions)
    return construction


def store_construction(
    construction: Construction, spec: ConstructionSpec, old: ConstructionSpec | None = None
) -> None:
    """Write a ConstructionSpec over a stored construction. The caller holds the project and recalculates.

    Given the `old` one, junctions that stay the same are not written.
    """
    junctions = conversion.set_construction(construction, spec)
    construction.version += 1
    columns = {key: getattr(construction, key) for key in ("name", "values", "version")}
    update(Construction, {"id": construction.pk}, columns)
    if old and len(old.junctions) == len(junctions):
        for at, junction in enumerate(junctions):
            if old.junctions[at] != spec.junctions[at]:
                update(
                    Junction, {"construction": construction.pk, "position": at}, {"values": junction.values}
                )
    else:
        construction.junctions.all().delete()
        Junction.objects.bulk_create(junctions)
    getattr(construction, "_prefetched_objects_cache", {}).pop("junctions", None)


def refuse_if_broken(moves: Iterable[Move]) -> None:
    """Undoes the transaction if a change has left another pair impossible to calculate."""
    for move in moves:
        if move.newly_refused:
            raise refusal(f"“{move.pair.name}” could then not be calculated. {move.after['problem']}")


def unused_name(project: Project, wanted: str) -> str:
    taken = set(project.pairs.values_list("name", flat=True))
    name, number = wanted[:MAX_NAME_LENGTH].strip(), 1
    while name in taken:
        number += 1
        name = f"{wanted[: MAX_NAME_LENGTH - 6].strip()} {number}"
    return name


def duplicate_pair(pair: RoomPair, user: Any) -> RoomPair:
    """The copy has a construction of its own, so that changing it cannot change the original, and no tests."""
    with changing(pair.project_id) as project:
        spec = conversion.pair_spec(fresh_pair(project, pair.pk))
        name = unused_name(project, f"{spec.name[: MAX_NAME_LENGTH - 12]} (copy)")
        copy = spec.model_copy(update={"name": name, "construction": "", "in_model": "", "field_tests": ()})
        return add_pairs(project, [copy], user)[0]


def set_impact_on_floors(project: Project, user: Any, *, calculated: bool) -> list[RoomPair]:
    """Turn impact sound on or off for every pair of stacked rooms. Gives those that changed, with their new results."""
    with changing(project.pk) as held:
        floors = held.pairs.filter(construction__values__orientation="vertical")
        rows = [
            row for row in floors.only("values", "project") if row.values.get("impact", False) != calculated
        ]
        for row in rows:
            others = {key: value for key, value in row.values.items() if key != "impact"}
            row.values = others | {"impact": True} if calculated else others
        RoomPair.objects.bulk_update(rows, ["values"], batch_size=500)
        changed = held.pairs.filter(pk__in=[row.pk for row in rows])
        changed.update(version=F("version") + 1, updated_at=timezone.now(), updated_by=user)
        recalculate(held, changed)
        return list(changed)


def delete_pairs(project: Project, pks: Iterable[int]) -> None:
    with changing(project.pk) as row:
        row.pairs.filter(pk__in=list(pks)).delete()
        row.constructions.filter(pairs=None).delete()
