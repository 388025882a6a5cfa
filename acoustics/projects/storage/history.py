"""Keeping the steps that can be undone. Whoever writes one holds the project."""

from typing import Any, NamedTuple

from django.db.models import QuerySet

from ..models import Project, RoomPair, UndoStep

# For each person in each pair, and for each project.
MOST_PAIR_STEPS = 50
MOST_PROJECT_STEPS = 20


class Step(NamedTuple):
    pk: int
    description: str
    undone: bool = False


class History(NamedTuple):
    """What one person would undo and redo next in one pair."""

    undo: Step | None
    redo: Step | None


def _own_steps(pair: RoomPair, user: Any) -> QuerySet[UndoStep]:
    return UndoStep.objects.filter(pair=pair, user=user)


def history_of(pair: RoomPair, user: Any) -> History:
    """In one light query, since the editor asks after every edit."""
    steps = list(map(Step._make, _own_steps(pair, user).values_list(*Step._fields)))
    return History(
        next((step for step in reversed(steps) if not step.undone), None),
        next((step for step in steps if step.undone), None),
    )


def record_pair_step(pair: RoomPair, user: Any, **values: Any) -> None:
    """It ends what could be redone. One that goes on with the `typing` of the last is joined to that."""
    new = UndoStep(pair=pair, user=user, made_on=pair.construction_id, **values)
    steps = list(_own_steps(pair, user).values_list("pk", "undone", "typing"))
    done = [(pk, typing) for pk, undone, typing in steps if not undone]
    kept = {pk for pk, _ in done[1 - MOST_PAIR_STEPS :]}
    if new.typing and done and done[-1][1] == new.typing:
        last = UndoStep.objects.get(pk=done[-1][0])
        if last.after == new.before:
            new.before = last.before
            kept.remove(last.pk)
    if dropped := [pk for pk, *_ in steps if pk not in kept]:
        UndoStep.objects.filter(pk__in=dropped).delete()
    if new.before != new.after:
        new.save()


def record_project_step(project: Project, user: Any, **values: Any) -> None:
    project.undo_steps.create(user=user, **values)
    oldest = list(project.undo_steps.values_list("pk", flat=True))[:-MOST_PROJECT_STEPS]
    project.undo_steps.filter(pk__in=oldest).delete()
