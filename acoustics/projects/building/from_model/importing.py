"""Importing a model, all or nothing."""

from collections.abc import Collection
from typing import Any

from django.db.models import CharField, Value
from django.db.models.functions import Cast, Concat
from django.utils import timezone

from catalog.records import AssemblyRecord

from ... import storage
from ...models import Construction, OwnRecord, Project, RoomPair
from ...storage import saving
from ...storage.locking import changing
from ...storage.own_record_codes import keep_tested_layers
from ...storage.recalculating import recalculate
from ..plans import PlanChangedError, Step, finish
from .current import Current, current_model, save_answers
from .planning import ImportPlan, plan_import
from .questions import first_open


def import_model(
    project: Project, fingerprint: str, user: Any, *, afresh: Collection[str] = (), keep: Collection[int] = ()
) -> ImportPlan:
    """Of the pairs that have gone from the model, those in `keep` stay as ordinary ones. Raises PlanChangedError."""
    with changing(project.pk) as held:
        current = current_model(held)
        if not current or first_open(current.building, current.answers, storage.context_of(held).library):
            raise PlanChangedError
        plan = plan_import(current, afresh)
        plan.confirm(fingerprint)
        _write_records(held, plan)
        changed = [*plan.changed, *(_set_free(row) for row in plan.gone if row.pk in keep)]
        held.pairs.filter(pk__in=[row.pk for row in plan.gone if row.pk not in keep]).delete()
        _write_changes(held, changed)
        new = ((step.spec, step.after) for step in plan.came)
        saving.insert_pairs(held, new, storage.context_of(held), user)
        finish(held, changed, user)
        if plan.records:
            recalculate(held)
        storage.set_plans(held, plan.plans)
        _remember(current, plan)
    return plan


def _write_records(project: Project, plan: ImportPlan) -> None:
    own = {(row.kind, row.code.casefold()): row for row in project.own_records.all()}
    for record in plan.records:
        kind = OwnRecord.Kind.ASSEMBLY if isinstance(record, AssemblyRecord) else OwnRecord.Kind.LINING
        row = own.get((kind, record.code.casefold())) or OwnRecord(
            project=project, kind=kind, values={}, version=0
        )
        before, row.code, row.values, row.version = row.values, record.code, record.as_data(), row.version + 1
        row.save()
        if kind == OwnRecord.Kind.ASSEMBLY:
            keep_tested_layers(project, row.code, before, row.values)


def _set_free(row: RoomPair) -> Step:
    return Step(row, storage.pair_spec(row).model_copy(update={"in_model": "", "construction": ""}), {})


def _write_changes(project: Project, steps: list[Step]) -> None:
    rows = [(step.row, step.spec) for step in steps if step.row]
    # Two pairs may swap their names, which no name that a user can type stands in the way of.
    renamed = project.pairs.filter(pk__in=[row.pk for row, spec in rows if row.name != spec.name])
    renamed.update(name=Concat(Value("\t"), Cast("pk", CharField())))
    named = {one.name: one for one in project.constructions.exclude(name="").prefetch_related("junctions")}
    written: set[int] = set()
    for row, spec in rows:
        own = None if row.construction.name else row.construction
        construction = named.get(spec.construction) if spec.construction else own
        if construction is None:
            construction = saving.insert_construction(
                Construction(project=project, name=spec.construction), spec
            )
            named[spec.construction] = construction
        elif (
            construction.pk not in written
            and storage.construction_spec(construction) != spec.only_construction()
        ):
            saving.store_construction(construction, spec)
        written.add(construction.pk)
        storage.set_pair(row, spec)
        row.construction = construction
        row.save()


def _remember(current: Current, plan: ImportPlan) -> None:
    """From here on each type's layers are in its record alone."""
    written = {record.code for record in plan.records}
    types = {
        key: answer.model_copy(update={"build_up": "", "steel_mm": None})
        if answer.code in written
        else answer
        for key, answer in plan.answers.types.items()
    }
    row = current.row
    row.answers = row.imported_answers = plan.answers.model_copy(update={"types": types}).as_data()
    row.imported_pairs = {key: {"source": made.source, "data": made.data} for key, made in plan.made.items()}
    row.imported, row.imported_at, row.version = current.upload, timezone.now(), row.version + 1
    row.save()


def set_checked(project: Project, stamp: str, keys: Collection[str], *, checked: bool) -> None:
    """Leave these contacts out of the next import, or take them in again. Raises ConflictError."""
    with changing(project.pk) as held:
        current = current_model(held)
        others = [key for key in current.answers.left_out if key not in keys] if current else []
        row = save_answers(held, stamp, left_out=others if checked else [*others, *keys]).row
        if checked:
            # A pair that was made and is no longer there counts as deleted by the user.
            there = set(held.pairs.values_list("values__in_model", flat=True))
            row.imported_pairs = {
                key: one for key, one in row.imported_pairs.items() if key in there or key not in keys
            }
            row.save()
