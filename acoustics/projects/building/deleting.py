"""Deleting room pairs, and bringing them back."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.utils import timezone

from .. import storage
from ..models import Alternative, ModelImport, Project, RoomPair, UndoStep
from ..schema import MAX_PAIRS
from ..storage import saving
from ..storage.history import record_project_step
from ..storage.locking import changing
from .names import listed
from .undoing import Kept, Undone, bring_back, kept_constructions

_COLUMNS = (
    *("id", "construction_id", "position", "name", "level", "source_room", "receiving_room"),
    *("values", "locked", "version"),
)


def _result(row: RoomPair) -> list[Any]:
    return [row.rating, row.judged_value, row.verdict]


def _imported(model: ModelImport | None) -> str:
    return str(model and model.imported_at)


def delete(project: Project, pks: Iterable[int], user: Any) -> None:
    with changing(project.pk) as held:
        rows = list(storage.with_inputs(held.pairs.filter(pk__in=list(pks))))
        if not rows:
            return
        model = ModelImport.objects.filter(project=held).first()
        pairs = [
            {
                "columns": {key: getattr(row, key) for key in _COLUMNS},
                "alternatives": [one.values for one in row.alternatives.all()],
                "result": _result(row),
                "made": model and model.imported_pairs.get(row.values.get("in_model")),
            }
            for row in rows
        ]
        record_project_step(
            held,
            user,
            kind=UndoStep.Kind.DELETION,
            description=f"Deleted {listed([row.name for row in rows])}",
            before={"pairs": pairs, "constructions": kept_constructions(rows), "imported": _imported(model)},
            after={},
        )
        saving.delete_pairs(held, [row.pk for row in rows])


def undo_deletion(project: Project, step: UndoStep, user: Any) -> Undone:
    """The pairs get their ids again, so links to them and their place in issued reports hold."""
    undone, kept = Undone(), step.before["pairs"]
    rows = [RoomPair(project=project, updated_at=timezone.now(), **one["columns"]) for one in kept]
    if project.pairs.count() + len(rows) > MAX_PAIRS:
        undone.leave(f"a project may have at most {MAX_PAIRS:,} room pairs", [row.name for row in rows])
        return undone
    _back_in_model(project, rows, step.before, undone)
    by_construction = defaultdict(list)
    for row in rows:
        by_construction[str(row.construction_id)].append(row)
    for pk, members in by_construction.items():
        names = [row.name for row in members]
        construction = bring_back(project, pk, step.before["constructions"][pk], names, undone)
        for row in members:
            row.construction = construction
    taken = set(project.pairs.values_list("name", flat=True))
    RoomPair.objects.bulk_create(row for row in rows if row.name not in taken)
    clashing = [row for row in rows if row.name in taken]
    for row in clashing:
        row.name = saving.unused_name(project, row.name)
        row.save(force_insert=True)
    undone.remark("Renamed, because another pair now has the name", [row.name for row in clashing])
    Alternative.objects.bulk_create(
        Alternative(pair_id=one["columns"]["id"], values=values)
        for one in kept
        for values in one["alternatives"]
    )
    results = {one["columns"]["id"]: one["result"] for one in kept}
    undone.renew(project, results, user)
    moved = [move.pair for move in undone.moves if _result(move.pair) != results[move.pair.pk]]
    undone.remark(
        "The result is not what it was when deleted", [row.name for row in moved if not row.problem]
    )
    # Each has moved from having no result at all.
    undone.moves = []
    return undone


def _back_in_model(project: Project, rows: list[RoomPair], before: Kept, undone: Undone) -> None:
    """An import since has taken the deletion as a wish to leave those walls and floors out."""
    there = set(project.pairs.values_list("values__in_model", flat=True)) - {None}
    doubled = [row for row in rows if row.values.get("in_model") in there]
    for row in doubled:
        row.values = {key: value for key, value in row.values.items() if key != "in_model"}
    undone.remark(
        "No longer on the plans, where another pair has taken the place", [row.name for row in doubled]
    )
    model = ModelImport.objects.filter(project=project).first()
    back = [
        (row, one["made"]) for row, one in zip(rows, before["pairs"], strict=True) if "in_model" in row.values
    ]
    if not model or not back or _imported(model) == before["imported"]:
        return
    keys = {row.values["in_model"] for row, _ in back}
    model.answers["left_out"] = [key for key in model.answers.get("left_out", ()) if key not in keys]
    model.imported_pairs |= {row.values["in_model"]: made for row, made in back if made}
    model.version += 1
    model.save()
    words = (
        "The model has been imported since. Import it again to bring the sizes and plans of these up to date"
    )
    undone.remark(words, [row.name for row, _ in back])
