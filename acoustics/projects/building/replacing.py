"""Replacing an assembly, a lining or a measured junction wherever a project's constructions name it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from django.db.models import Count

from catalog.validation import InvalidInputError

from .. import storage
from ..calculation import Context
from ..calculation.entered_for import Fate, values_by_name
from ..models import Project, RoomPair, UndoStep
from ..schema import ConstructionSpec, validated
from ..schema.merging import merge
from ..schema.pair import SPECIFIED_COVERING
from ..storage import saving
from ..storage.catalog_uses import ASSEMBLY_KEYS, LINING_KEYS, named_records
from ..storage.history import record_project_step
from ..storage.locking import changing
from ..storage.own_record_codes import follow_in_model, take_back_in_model
from ..storage.own_record_uses import FIELDS
from ..storage.recalculating import Move
from ..storage.wording import counted
from .carrying import carry
from .plans import Forecaster, Plan, finish, stored_pairs
from .undoing import Undone

KEYS = {
    "assembly": (*ASSEMBLY_KEYS, "bounded_by"),
    "lining": (*LINING_KEYS, "covering"),
    "junction": ("data",),
}
_OWN_KINDS = {field: kind for kind, field in FIELDS.items()}


@dataclass(frozen=True)
class Replacement:
    """`kind` is a key of KEYS; `old` and `new` are codes."""

    kind: str
    old: str
    new: str


def _parts(data: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    yield f"Separating {'floor' if data['orientation'] == 'vertical' else 'wall'}", data["separating"]
    yield from ((f"J{number}", junction) for number, junction in enumerate(data["junctions"], 1))
    if data.get("covering", SPECIFIED_COVERING).casefold() != SPECIFIED_COVERING:
        yield "Floor covering", data


def _places(part: dict[str, Any], kind: str) -> Iterator[tuple[dict[str, Any], str]]:
    """Each object and key at which a part names a record of the kind."""
    for owner in (part, part.get("losses", {})):
        yield from ((owner, key) for key in KEYS[kind] if owner.get(key))


def records_in_use(project: Project) -> dict[str, Counter[str]]:
    """By kind, the number of pairs that name each code, which is in lower case."""
    used: dict[str, Counter[str]] = {kind: Counter() for kind in KEYS}
    for row in project.constructions.annotate(size=Count("pairs")).prefetch_related("junctions"):
        parts = [part for _, part in _parts(storage.construction_data(row))]
        for kind, counts in used.items():
            codes = {owner[key].casefold() for part in parts for owner, key in _places(part, kind)}
            counts.update(dict.fromkeys(codes, row.size))
    return used


@dataclass
class ReplacementPlan(Plan):
    """Whether it `clears` values that were entered for the old record, and `keeps` any that need confirming."""

    clears: bool = False
    keeps: bool = False


@dataclass
class _Rebuilt:
    spec: ConstructionSpec
    places: list[str]
    fates: dict[Fate, list[str]]


def _replaced(spec: ConstructionSpec, change: Replacement) -> _Rebuilt:
    data, rebuilt = spec.as_data(), _Rebuilt(spec, [], {"cleared": [], "doubted": []})
    for title, part in _parts(data):
        found = [at for at in _places(part, change.kind) if at[0][at[1]].casefold() == change.old.casefold()]
        for owner, key in found:
            owner[key] = change.new
        rebuilt.places += [title] * bool(found)
    if not rebuilt.places:
        return rebuilt
    rebuilt.fates = carry(spec, data)
    rebuilt.spec = validated(ConstructionSpec, data)
    return rebuilt


def _still_named(spec: ConstructionSpec, change: Replacement, context: Context) -> bool:
    return (change.kind, change.old.casefold()) in named_records(spec, context.library)


def plan_replacement(project: Project, change: Replacement) -> ReplacementPlan:
    forecaster, plan = Forecaster(project), ReplacementPlan()
    context = forecaster.context
    rebuilt: dict[int, _Rebuilt] = {}
    measured = alternatives = 0
    for row in stored_pairs(project):
        spec = storage.pair_spec(row)
        if row.construction_id not in rebuilt:
            rebuilt[row.construction_id] = _replaced(spec.only_construction(), change)
        new = rebuilt[row.construction_id]
        measured += _still_named(new.spec, change, context)
        alternatives += sum(_still_named(alternative, change, context) for alternative in spec.alternatives)
        if new.places:
            step = forecaster.step(row, spec.with_construction(new.spec))
            cleared, doubted = new.fates["cleared"], new.fates["doubted"]
            step.details = [", ".join(new.places)]
            step.cautions = [f"Cleared: {one}." for one in cleared] + [f"Stays: {one}." for one in doubted]
            plan.clears |= bool(cleared)
            plan.keeps |= bool(doubted)
            plan.steps.append(step)
    if plan.clears:
        plan.notes.append(f"Values that were entered for {change.old} will be cleared. The list names each.")
    if measured:
        plan.notes.append(
            f"In {counted(measured, 'pair')}, {change.old} is also the flanking assembly with which a junction "
            "was measured. That stays as tested; to change it, replace the measured junction."
        )
    if alternatives:
        plan.notes.append(
            f"{change.old} stays in {counted(alternatives, 'alternative')} kept for comparison."
        )
    return plan


def replace(project: Project, change: Replacement, fingerprint: str, user: Any) -> list[Move]:
    """Raises PlanChangedError."""
    with changing(project.pk) as row:
        plan = plan_replacement(row, change)
        plan.confirm(fingerprint)
        members, before, after = defaultdict(list), {}, {}
        for pair, spec in ((step.row, step.spec) for step in plan.steps if step.row):
            members[pair.construction_id].append(pair.pk)
            if pair.construction_id not in before:
                before[pair.construction_id] = storage.construction_data(pair.construction)
                after[pair.construction_id] = spec.only_construction().as_data()
                saving.store_construction(pair.construction, spec)
        in_model = follow_in_model(row, _OWN_KINDS[change.kind], change.old, change.new)
        # Under a key of their kind, the codes follow a record that is renamed.
        key = KEYS[change.kind][0]
        record_project_step(
            row,
            user,
            kind=UndoStep.Kind.REPLACEMENT,
            description=f"Replaced {change.old} with {change.new} in {counted(len(plan.steps), 'room pair')}",
            before={"code": {key: change.old}, "built": before, "pairs": members, "in_model": in_model},
            after={"code": {key: change.new}, "built": after},
        )
        return finish(row, plan.steps, user)


def undo_replacement(project: Project, step: UndoStep, user: Any) -> Undone:
    """Only in the pairs that it changed. Other edits since stay; a pair in which they bear on it is left."""
    undone, forecaster, restored = Undone(), Forecaster(project), list[int]()
    rows = {row.pk: row for row in stored_pairs(project)}
    sizes = Counter(row.construction_id for row in rows.values())
    left: dict[str, list[str]] = defaultdict(list)
    if deleted := sum(pk not in rows for pks in step.before["pairs"].values() for pk in pks):
        undone.leave_deleted(deleted)
    for key, pks in step.before["pairs"].items():
        # Some may have been given a copy of the construction since.
        groups = defaultdict(list)
        for pk in filter(rows.__contains__, pks):
            groups[rows[pk].construction_id].append(rows[pk])
        for construction_id, members in groups.items():
            spec = _taken_back(members[0], step.before["built"][key], step.after["built"][key])
            if len(members) < sizes[construction_id]:
                why = "pairs that the replacement did not change now share its construction"
            elif spec is None:
                why = "that part of it has been edited since"
            elif any(
                forecaster.step(row, storage.pair_spec(row).with_construction(spec)).refused
                for row in members
            ):
                why = "it could then not be calculated"
            else:
                saving.store_construction(members[0].construction, spec)
                restored += [row.pk for row in members]
                continue
            left[why] += [row.name for row in members]
    for why, names in left.items():
        undone.leave(why, names)
    if restored:
        (old,), (new,) = step.before["code"].values(), step.after["code"].values()
        take_back_in_model(project, step.before.pop("in_model", []), old, new)
        done = set(restored)
        step.before["pairs"] = {
            key: [pk for pk in pks if pk not in done] for key, pks in step.before["pairs"].items()
        }
        undone.renew(project, restored, user)
    return undone


def _taken_back(row: RoomPair, before: dict[str, Any], after: dict[str, Any]) -> ConstructionSpec | None:
    """None if a value would be overwritten, or would stand beside a record that it was not entered for."""
    now = storage.construction_spec(row.construction)
    data, conflicts = merge(after, before, now.as_data())
    left = dict(values_by_name(after))
    unedited = {name for name, value in values_by_name(data) if left.get(name) == value}
    entered = {name for name, value in values_by_name(now.as_data()) if left.get(name) != value}
    brought_back = dict(values_by_name(data)).keys() - unedited - entered
    try:
        spec = validated(ConstructionSpec, data)
    except InvalidInputError:
        return None
    checks = ((now, entered), (validated(ConstructionSpec, before), brought_back))
    doubtful = any(any(carry(source, deepcopy(data), names).values()) for source, names in checks)
    return None if conflicts or doubtful else spec
