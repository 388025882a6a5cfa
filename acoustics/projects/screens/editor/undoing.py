"""Undo and redo in the editor. Each person takes back their own steps, and what others did since stays.

A step is sent through the editor as if it had been typed, so it meets the same checks. If it cannot be saved,
it leaves the history and stands in the fields as a draft, with the reasons.
"""

from dataclasses import replace
from typing import Any

from acoustics.accounts.people import name_of
from acoustics.projects import storage
from acoustics.projects.building.edits import pair_edits
from acoustics.projects.models import Draft, RoomPair, UndoStep
from acoustics.projects.schema import CONSTRUCTION_KEYS, PairSpec, validated
from acoustics.projects.schema.merging import merge
from acoustics.projects.storage import saving
from acoustics.projects.storage.history import History, Step, history_of, record_pair_step
from acoustics.projects.storage.locking import holding
from acoustics.projects.storage.wording import counted, first_sentences

from . import editing
from .dependants import restore_locks
from .editing import State
from .form.carrying import Carrying
from .form.typed import Data, edited_data, texts_of
from .steps import to_go_back_to
from .submission import Form, Submission

_UNSAVED = "Changes that are not saved"
_EDITS_TOLD = 4


def offered(pair: RoomPair, user: Any, *, has_draft: bool) -> History:
    """A draft is the latest step, and is known by the number 0."""
    return History(Step(0, _UNSAVED), None) if has_draft else history_of(pair, user)


def take_step(pair: RoomPair, user: Any, order: str) -> State:
    """`order` is "undo" or "redo", with the number of the step that its button named."""
    with holding(pair.project_id) as project:
        row = saving.fresh_pair(project, pair.pk)
        draft = editing.draft_of(row, user)
        steps = offered(row, user, has_draft=bool(draft))._asdict()
        way = next((way for way, step in steps.items() if step and order == f"{way} {step.pk}"), None)
        if way is None:
            return _told(
                row,
                user,
                "Nothing was changed: this page was out of date. It now shows the pair as it stands.",
            )
        if draft:
            typed = {"typed": draft.typed}
            values = {"description": _UNSAVED, "before": {}, "after": typed, "undone": True}
            record_pair_step(row, user, kind=UndoStep.Kind.DRAFT, **values)
            draft.delete()
            return _told(row, user, "Undone: the changes that were not saved. Redo brings them back.")
        step = UndoStep.objects.get(pk=steps[way].pk)
        if step.kind == UndoStep.Kind.DRAFT:
            Draft.objects.create(pair=row, user=user, typed=step.after["typed"])
            step.delete()
            return _told(row, user, "Redone: the changes that were not saved.")
        return _reverse(row, user, step)


def _told(row: RoomPair, user: Any, news: str) -> State:
    state = editing.open_pair(row, user)
    state.news.append(news)
    return state


def _whole(saved: Data, kept: Data) -> PairSpec:
    """An applied change keeps only the construction."""
    own = {key: value for key, value in saved.items() if key not in CONSTRUCTION_KEYS}
    return validated(PairSpec, kept if "name" in kept else own | kept)


def _reverse(row: RoomPair, user: Any, step: UndoStep) -> State:
    old, units = storage.pair_spec(row), row.project.units
    saved, done = edited_data(old), "Redone" if step.undone else "Undone"
    sides = (step.before, step.after) if step.undone else (step.after, step.before)
    left, wanted = (_whole(saved, side) for side in sides)
    others = row.construction.pairs.count() - 1
    if (
        others
        and step.made_on != row.construction_id
        and left.only_construction() != wanted.only_construction()
    ):
        step.delete()
        return _told(
            row,
            user,
            f"Not {done.lower()}, because the pair has since taken the construction “{old.construction}”, which other "
            f"pairs share: {step.description.rstrip('.')}. The step is skipped.",
        )
    texts, news = texts_of(edited_data(wanted), units), list[str]()
    data, conflicts = merge(edited_data(left), edited_data(wanted), saved)
    if conflicts:
        # With no stamp, it is merged like any form that someone has overtaken, and the user chooses.
        form = replace(Form.of(row, left, units, texts), stamp="")
    else:
        # A value that was entered since may be for the very record that now goes.
        texts, news = Carrying(texts_of(data, units), [texts_of(saved, units), texts], units).carried()
        form = Form.of(row, old, units, texts)
    state = editing.submit(row, user, Submission(form, shown=texts, from_history=True))
    if state.saved:
        restore_locks(row, wanted, state.spec)
        news = [f"{done}. {_edits_in_words(old, state, others)}", *news]
        # What really changed, so that the way back restores a value that was cleared just now.
        sides = (to_go_back_to(old, state.spec), edited_data(state.spec))
        step.before, step.after = sides[:: 1 if step.undone else -1]
        if step.kind == UndoStep.Kind.APPLIED:
            step.before, step.after = map(_construction, (step.before, step.after))
        step.undone, step.typing = not step.undone, ""
        step.save()
    else:
        state.other_person = _last_other_editor(row, user, step)
        news = [f"Not {done.lower()} yet. The fields hold that step, but it cannot be saved as it is.", *news]
        step.delete()
    state.news[:0] = news
    return state


def _construction(data: Data) -> Data:
    return {key: value for key, value in data.items() if key in CONSTRUCTION_KEYS}


def _edits_in_words(old: PairSpec, state: State, others: int) -> str:
    edits = pair_edits(old, state.spec, state.context.library, state.form.units)
    told = first_sentences(edits, _EDITS_TOLD) or ["The pair was that way already."]
    if others and old.only_construction() != state.spec.only_construction():
        told.append(f"So too in {counted(others, 'other pair')} of “{old.construction}”.")
    return " ".join(told)


def _last_other_editor(row: RoomPair, user: Any, step: UndoStep) -> str:
    """Unnamed where it may have been any of several people, or a change to the whole project."""
    later = UndoStep.objects.filter(pair__construction=row.construction_id, pk__gt=step.pk).exclude(user=user)
    people = {one.user for one in later.select_related("user").defer("before", "after") if one.user}
    return name_of(people.pop()) if len(people) == 1 else "Someone"
