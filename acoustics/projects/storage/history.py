"""Keeping the steps that can be undone. Whoever writes one holds the project or the pair."""

from typing import Any, NamedTuple

from django.db.models import QuerySet

from acoustics.compiled_queries import compiled

from ..models import Project, RoomPair, UndoStep

# For each person in each pair, and for each project.
MOST_PAIR_STEPS = 50
MOST_PROJECT_STEPS = 20


class Step(NamedTuple):
    pk: int
    description: str
    undone: bool = False
    typing: str = ""


class History(NamedTuple):
    """What one person would undo and redo next in one pair."""

    undo: Step | None
    redo: Step | None


@compiled
def _step_rows(pair: int, user: int) -> QuerySet[UndoStep, Any]:
    return UndoStep.objects.filter(pair=pair, user=user).values_list(*Step._fields)


def _own_steps(pair: RoomPair, user: Any) -> list[Step]:
    return list(map(Step._make, _step_rows(pair.pk, user.pk)))


def history_of(pair: RoomPair, user: Any) -> History:
    steps = _own_steps(pair, user)
    return History(
        next((step for step in reversed(steps) if not step.undone), None),
        next((step for step in steps if step.undone), None),
    )


def record_pair_step(pair: RoomPair, user: Any, **values: Any) -> History:
    """It ends what could be redone. One that goes on with the `typing` of the last is joined to that."""
    new = UndoStep(pair=pair, user=user, made_on=pair.construction_id, **values)
    steps = _own_steps(pair, user)
    done = [step for step in steps if not step.undone]
    kept = {step.pk for step in done[1 - MOST_PAIR_STEPS :]}
    if new.typing and done and done[-1].typing == new.typing:
        last = UndoStep.objects.get(pk=done[-1].pk)
        if last.after == new.before:
            new.before = last.before
            kept.remove(last.pk)
    if dropped := [step.pk for step in steps if step.pk not in kept]:
        UndoStep.objects.filter(pk__in=dropped).delete()
    if new.before == new.after:
        return history_of(pair, user)
    new.save()
    return History(Step(new.pk, new.description), None)


def record_project_step(project: Project, user: Any, **values: Any) -> None:
    project.undo_steps.create(user=user, **values)
    oldest = list(project.undo_steps.values_list("pk", flat=True))[:-MOST_PROJECT_STEPS]
    project.undo_steps.filter(pk__in=oldest).delete()
