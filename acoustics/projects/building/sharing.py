"""Naming a construction, sharing it with other pairs, and giving a pair its own again."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from django.http import Http404

from catalog.validation import Name, Strict

from .. import storage
from ..calculation.entered_for import ORIENTATIONS as ORIENTATIONS
from ..models import Construction, Project, RoomPair, UndoStep
from ..schema import ConstructionSpec, validated
from ..storage import saving
from ..storage.history import record_project_step
from ..storage.locking import changing
from ..storage.recalculating import Move
from ..storage.wording import counted
from .from_model.wording import edits_in_brief
from .names import free_name, listed
from .plans import Forecaster, Plan, finish
from .room_bound import room_bound_warning
from .undoing import Undone, bring_back, kept_constructions


class _Naming(Strict):
    name: Name


def fresh_construction(project: Project, pk: int) -> Construction:
    found = project.constructions.prefetch_related("junctions").filter(pk=pk).first()
    if found is None:
        raise Http404
    return found


def set_name(construction: Construction, name: str) -> None:
    """The caller holds the project."""
    # Whoever is editing it as one pair's own must learn that it is now shared.
    construction.version += not construction.name
    construction.name = name
    construction.save(update_fields=["name", "version"])


def rename(construction: Construction, text: str) -> str:
    """Raises InvalidInputError."""
    name = validated(_Naming, {"name": text}).name
    with changing(construction.project_id) as project:
        others = project.constructions.exclude(pk=construction.pk).values_list("name", flat=True)
        if free_name(name, others) != name:
            raise saving.refusal(f"The project already has a construction named “{name}”.", "name")
        set_name(fresh_construction(project, construction.pk), name)
    return name


def name_for_sharing(construction: Construction) -> str:
    taken = construction.project.constructions.values_list("name", flat=True)
    return construction.name or free_name(construction.pairs.get().name, taken)


def _shapes(spec: ConstructionSpec) -> list[str]:
    """In no order, since a mirrored room has the same junctions."""
    return sorted(junction.type for junction in spec.junctions)


def plan_sharing(construction: Construction, pair_ids: Collection[int]) -> Plan:
    project, spec = construction.project, storage.construction_spec(construction)
    name = name_for_sharing(construction)
    forecaster, plan, turned = Forecaster(project), Plan(), []
    chosen = project.pairs.filter(pk__in=pair_ids).exclude(construction=construction)
    for row in storage.with_inputs(chosen):
        old = storage.pair_spec(row)
        # The sizes would change their meaning: a wall's height would become a floor's depth.
        if old.orientation != spec.orientation:
            turned.append(row.name)
            continue
        step = forecaster.step(row, old.with_construction(spec).model_copy(update={"construction": name}))
        if old.construction:
            step.details.append(f"Leaves “{old.construction}”")
        step.details += edits_in_brief(old, step.spec, forecaster.context.library, project.units)
        if old.in_model and _shapes(old) != _shapes(spec):
            step.cautions.append(
                "Its junctions come from the model, and this replaces them. Reports will say so. Check the drawings."
            )
        plan.steps.append(step)
    if turned:
        plan.notes.append(
            f"“{name}” is for rooms that are {ORIENTATIONS[spec.orientation]}, so {counted(len(turned), 'pair')} "
            f"will be left out: {', '.join(turned[:5])}{' …' * (len(turned) > 5)}."
        )
    plan.notes += filter(None, [room_bound_warning(name, spec)])
    return plan


def share(construction: Construction, pair_ids: Collection[int], fingerprint: str, user: Any) -> list[Move]:
    """Raises PlanChangedError."""
    with changing(construction.project_id) as project:
        row = fresh_construction(project, construction.pk)
        plan = plan_sharing(row, pair_ids)
        plan.confirm(fingerprint)
        name, joining = name_for_sharing(row), [step.row for step in plan.steps if step.row]
        record_project_step(
            project,
            user,
            kind=UndoStep.Kind.SHARING,
            description=f"Shared the construction “{name}” with {listed([pair.name for pair in joining])}",
            before={
                "name": row.name,
                "pairs": {pair.pk: str(pair.construction_id) for pair in joining},
                "constructions": kept_constructions(joining),
            },
            after={"name": name, "id": row.pk, "built": storage.construction_data(row)},
        )
        set_name(row, name)
        project.pairs.filter(pk__in=[pair.pk for pair in joining]).update(construction=row)
        return finish(project, plan.steps, user)


def undo_sharing(project: Project, step: UndoStep, user: Any) -> Undone:
    """Each pair that still shares the construction gets back the one that it had."""
    undone, former, shared_id = Undone(), step.before["pairs"], step.after["id"]
    rows = list(project.pairs.filter(pk__in=former))
    if deleted := len(former) - len(rows):
        undone.leave_deleted(deleted)
    undone.leave(
        "it has another construction by now", [row.name for row in rows if row.construction_id != shared_id]
    )
    rows = [row for row in rows if row.construction_id == shared_id]
    if not rows:
        return undone
    shared = fresh_construction(project, shared_id)
    others = shared.pairs.count() - len(rows)
    edited = storage.construction_data(shared) != step.after["built"]
    # Edits that no other pair has would be lost. And rooms that were turned have sizes of another meaning.
    if (edited and not others) or shared.values["orientation"] != step.after["built"]["orientation"]:
        undone.leave(f"“{shared.name}” has been edited since", [row.name for row in rows])
        return undone
    by_former = defaultdict(list)
    for row in rows:
        by_former[former.pop(str(row.pk))].append(row)
    for pk, members in by_former.items():
        names = [row.name for row in members]
        construction = bring_back(project, pk, step.before["constructions"][pk], names, undone)
        project.pairs.filter(pk__in=[row.pk for row in members]).update(construction=construction)
    if edited:
        undone.remarks.append(f"The edits made to “{shared.name}” since stay with its other pairs.")
    if others == 1 and shared.name == step.after["name"] and not undone.left:
        set_name(shared, step.before["name"])
    undone.renew(project, [row.pk for row in rows], user)
    return undone


def give_own(pair: RoomPair) -> None:
    """The pair gets a copy of its construction as it stands, so that its result stays the same."""
    with changing(pair.project_id) as project:
        row = saving.fresh_pair(project, pair.pk)
        if not row.construction.name:
            return
        own = saving.insert_construction(
            Construction(project=project), storage.construction_spec(row.construction)
        )
        project.pairs.filter(pk=row.pk).update(construction=own)
        project.constructions.filter(pairs=None).delete()
