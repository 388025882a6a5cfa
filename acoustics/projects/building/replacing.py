"""Replacing an assembly, a lining or a measured junction wherever a project's constructions name it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import Count

from .. import storage
from ..calculation import Context
from ..calculation.entered_for import Fate
from ..models import Project
from ..schema import ConstructionSpec, validated
from ..schema.pair import SPECIFIED_COVERING
from ..storage import saving
from ..storage.catalog_uses import ASSEMBLY_KEYS, LINING_KEYS, named_records
from ..storage.locking import changing
from ..storage.own_record_codes import follow_in_model
from ..storage.own_record_uses import FIELDS
from ..storage.recalculating import Move
from ..storage.wording import counted
from .carrying import carry
from .plans import Forecaster, Plan, finish, stored_pairs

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
    yield "Separating element", data["separating"]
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
        for construction, spec in {
            step.row.construction: step.spec for step in plan.steps if step.row
        }.items():
            saving.store_construction(construction, spec)
        follow_in_model(row, _OWN_KINDS[change.kind], change.old, change.new)
        return finish(row, plan.steps, user)
