"""What happens to a form that is sent: it is saved, or it is kept as a draft with the reasons why not."""

import json
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from acoustics.accounts.people import name_of as person_name
from acoustics.compiled_queries import compiled
from acoustics.projects import storage
from acoustics.projects.calculation import Context, Evaluation, evaluate
from acoustics.projects.calculation.entered_for import orientation_of
from acoustics.projects.models import Draft, RoomPair
from acoustics.projects.schema import PairSpec
from acoustics.projects.schema.merging import merge
from acoustics.projects.storage import saving
from acoustics.projects.storage.history import History
from acoustics.projects.storage.locking import holding_pair, mark_changed
from acoustics.projects.storage.wording import first_sentences
from catalog.validation import InvalidInputError, Problem

from .dependants import move_locks, turning_problems
from .form.carrying import Carrying, Doubt, doubts_in
from .form.fields import Texts, full_title, tree, walk
from .form.typed import Reading, edited_data, read, texts_of
from .steps import record_edit
from .submission import BrokenFormError, Form, Submission

_CHANGES_NAMED = 6
# A draft of 1.0.0 lacks this key, and may hold values that were entered for another record or place.
_CARRIED = "carried"


class Conflict(NamedTuple):
    name: str
    title: str
    mine: str
    theirs: str


@dataclass
class State:
    """What the screen shows. `spec` and `evaluation` are of the pair as it is saved."""

    row: RoomPair
    context: Context
    form: Form
    reading: Reading
    spec: PairSpec
    evaluation: Evaluation | None = None
    saved: bool = True
    problems: list[Problem] = field(default_factory=list)
    conflicts: list[Conflict] = field(default_factory=list)
    other_person: str = ""
    news: list[str] = field(default_factory=list)
    # Known without asking once a step has been recorded.
    history: History | None = None

    @property
    def doubts(self) -> list[Doubt]:
        """The values that the user must confirm before the pair is saved."""
        return doubts_in(self.form.texts)


def open_pair(pair: RoomPair, user: Any | None) -> State:
    """The pair as it is saved, or with this user's draft in its fields."""
    row = saving.fresh_pair(pair.project, pair.pk)
    spec, draft = storage.pair_spec(row), draft_of(row, user) if user else None
    form, news = _drafted(draft, spec) if draft else (Form.of(row, spec, pair.project.units), [])
    reading = read(form.texts, form.units)
    state = State(row, storage.context_of(pair.project), form, reading, spec, saved=draft is None, news=news)
    state.evaluation, state.problems = _tried(spec, state.context)
    if draft:
        state.problems = _unsaved_problems(state)
    return state


def _drafted(draft: Draft, spec: PairSpec) -> tuple[Form, list[str]]:
    typed = json.loads(draft.typed)
    carried = typed.pop(_CARRIED, False)
    form = Form(**typed)
    if carried:
        return form, []
    texts, news = Carrying(form.texts, [_started_from(form, spec)], form.units).carried()
    return form.with_texts(texts), news


def _started_from(form: Form, saved: PairSpec) -> Texts:
    try:
        return texts_of(form.base_data(), form.units)
    except BrokenFormError:
        return texts_of(edited_data(saved), form.units)


def _unsaved_problems(state: State) -> list[Problem]:
    spec = state.reading.spec
    return _obstacles(state) + (_tried(spec, state.context)[1] if spec else state.reading.problems)


def _obstacles(state: State) -> list[Problem]:
    return turning_problems(state.row, state.spec, orientation_of(state.form.texts))


def _tried(spec: PairSpec, context: Context) -> tuple[Evaluation | None, list[Problem]]:
    try:
        return evaluate(spec, context), []
    except InvalidInputError as error:
        return None, list(error.problems)


@compiled
def _drafts(pair: int, user: int) -> QuerySet[Draft]:
    return Draft.objects.filter(pair=pair, user=user)


def draft_of(pair: RoomPair, user: Any) -> Draft | None:
    return next(iter(_drafts(pair.pk, user.pk)), None)


def discard_draft(pair: RoomPair, user: Any) -> None:
    if draft := draft_of(pair, user):
        draft.delete()


def submit(pair: RoomPair, user: Any, submission: Submission) -> State:
    """Raises BrokenFormError."""
    with holding_pair(pair) as project:
        row = saving.fresh_pair(project, pair.pk)
        spec, form = storage.pair_spec(row), submission.form
        context, started_from = (
            storage.context_of(project),
            {} if submission.shown else _started_from(form, spec),
        )
        *sent, (texts, news) = submission.arranged(started_from, context.library)
        reading = read(texts, form.units)
        state = State(row, context, form.with_texts(texts), reading, spec, news=news)
        if reading.spec and not state.doubts and row.stamp != form.stamp:
            _merge_with_stored(state, reading.spec, user, submission, [one.texts for one in sent])
        if state.doubts or _obstacles(state):
            state.saved, state.problems = False, _unsaved_problems(state)
        else:
            state.problems = state.reading.problems
            state.saved = not state.conflicts and _save(state, user)
        if state.saved:
            discard_draft(row, user)
            if not submission.from_history:
                state.history = record_edit(row, user, spec, state.spec, state.form.texts, submission.typing)
            mark_changed(project.pk)
        else:
            # As a string, because PostgreSQL's JSON cannot hold every character that can be typed.
            typed = json.dumps(vars(state.form) | {_CARRIED: True})
            Draft.objects.update_or_create(pair=row, user=user, defaults={"typed": typed})
    if not state.saved:
        state.evaluation = _tried(state.spec, state.context)[0]
    return state


def _save(state: State, user: Any) -> bool:
    if state.reading.spec is None:
        return False
    try:
        # Only the other pairs of a shared construction can refuse an edit once some of it is written.
        with transaction.atomic() if state.row.construction.name else nullcontext():
            state.evaluation = saving.store_pair(
                state.row, state.reading.spec, user, state.context, state.spec
            )
    except InvalidInputError as error:
        # The row in memory may hold what was rolled back.
        state.row = saving.fresh_pair(state.row.project, state.row.pk)
        state.problems = list(error.problems)
        return False
    state.news += move_locks(state.row, state.spec, state.evaluation.spec)
    state.spec = state.evaluation.spec
    state.form = Form.of(state.row, state.spec, state.form.units, state.form.texts)
    return True


def _merge_with_stored(
    state: State, spec: PairSpec, user: Any, submission: Submission, unconfirmed: list[Texts]
) -> None:
    """Bring what was saved in the meantime into the form, unless there is a conflict to settle first."""
    form, row = state.form, state.row
    earlier = (read(one, form.units).spec for one in unconfirmed)
    sent = [edited_data(one) for one in earlier if one]
    mine, theirs = edited_data(spec), edited_data(state.spec)
    choices = submission.choices if submission.choices_for == row.stamp else {}
    base = form.base_data()
    data, unsettled = merge(base, mine, theirs, sent, choices)
    if row.updated_by and row.updated_by != user:
        state.other_person = person_name(row.updated_by)
    else:
        state.other_person = "Someone else" if sent else "You, in another window,"
    my_texts, their_texts = texts_of(mine, form.units), texts_of(theirs, form.units)
    if unsettled:
        nodes = dict(walk(tree(my_texts)))
        state.conflicts = [
            Conflict(
                name,
                full_title(name, nodes),
                _in_words(name, my_texts, their_texts),
                _in_words(name, their_texts, my_texts),
            )
            for name in merge(base, mine, theirs, sent).conflicts
        ]
        return
    texts = form.texts
    if data != mine:
        merged = texts_of(data, form.units)
        changed = [name for name in merged | my_texts if merged.get(name) != my_texts.get(name)]
        # One may have entered a value for the very record or place that the other has changed.
        carried, news = Carrying(merged, [my_texts, their_texts], form.units).carried()
        # Fields that the other person left alone stay just as they were typed.
        texts = {
            name: texts.get(name, text) if text == my_texts.get(name) else text
            for name, text in carried.items()
        }
        state.news += [
            f"{state.other_person} also changed this pair. {_changes(changed, merged, my_texts)}",
            *news,
        ]
        state.reading = read(texts, form.units)
    state.form = Form.of(row, state.spec, form.units, texts)


def _in_words(name: str, texts: Texts, other: Texts) -> str:
    """What a field holds; for a group, those of its fields in which it differs from the other version."""
    nodes = dict(walk(tree(texts)))

    def shown(field_name: str) -> str:
        node, text = nodes[field_name], texts.get(field_name, "")
        return "ticked" if node.kind == "check" and text else dict(node.choices).get(text, text) or "empty"

    own_title = f"{full_title(name, nodes)}, "
    parts = [shown(name)] if name in nodes and nodes[name].is_field else []
    parts += [
        f"{full_title(below, nodes).removeprefix(own_title)}: {shown(below)}"
        for below, node in nodes.items()
        if below.startswith(f"{name}.") and node.is_field and texts.get(below) != other.get(below)
    ]
    return "; ".join(parts) or "none of this"


def _changes(names: list[str], merged: Texts, mine: Texts) -> str:
    now, before = dict(walk(tree(merged))), dict(walk(tree(mine)))
    lines = [f"{full_title(name, now)}: {_in_words(name, merged, mine)}." for name in names if name in now]
    gone = [name for name in names if name.endswith(".type") and name not in now]
    lines = [f"There is no {before[name.removesuffix('.type')].title} any more." for name in gone] + lines
    return " ".join(first_sentences(lines, _CHANGES_NAMED))
