"""The room-pair screen."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, HttpResponseNotAllowed
from django.shortcuts import redirect, render
from django.utils.cache import add_never_cache_headers

from acoustics.engine.rooms.layout import edge_noun
from acoustics.projects import storage
from acoustics.projects.access import Role, get_pair, role_in
from acoustics.projects.building.room_bound import room_bound_values
from acoustics.projects.calculation.entered_for import orientation_of
from acoustics.projects.drawings.rooms import rooms_svg

from . import editing, undoing
from .controls import Controls, id_of
from .form.choices import offers
from .form.fields import MOST_ITEMS, Texts, item_fields, tree, walk
from .posted import digests_of, submission_of
from .result_panel import remark, result_panel
from .sections import Sections
from .submission import BrokenFormError
from .turns import in_turn

_SHORTCUTS = ("Control+Z Meta+Z", "Control+Shift+Z Meta+Shift+Z Control+Y")


def _history(state: editing.State, user: Any) -> list[tuple[str, Any, str]]:
    steps = state.history or undoing.offered(state.row, user, has_draft=not state.saved)
    return list(zip(steps._fields, steps, _SHORTCUTS, strict=True))


def _screen(state: editing.State, digests: Texts, editor: Any | None) -> dict[str, Any]:
    controls = Controls(state)
    sections, evaluation, construction = Sections(controls, digests), state.evaluation, state.row.construction
    junctions, airborne = sections.junctions(), sections.airborne()
    return {
        "pair": state.row,
        "tab": "inputs",
        "can_edit": editor is not None,
        "history": editor and _history(state, editor),
        "state": state,
        "out_of_date": not state.saved or evaluation is None,
        "problems": [remark(problem.message, problem.place, controls) for problem in state.problems],
        "result": evaluation and result_panel(evaluation, controls),
        "drawing": rooms_svg(
            sections.drawn, sections.result, state.form.units, link=lambda name: f"#{id_of(name)}"
        ),
        "sharing": construction.pairs.count() - 1 if construction.name else 0,
        "room_bound": room_bound_values(state.spec) if construction.name else (),
        "turned": orientation_of(state.form.texts) != state.spec.orientation,
        "doubts": controls.doubts_by_cause(),
        "names": sections.names(),
        "rooms": sections.rooms(),
        "options": sections.options(),
        "separating": sections.separating(),
        "junctions": junctions,
        "airborne": airborne,
        "judging": sections.requirement(),
        "list_errors": [*controls.errors.get("junctions", ()), *controls.errors.get("airborne", ())],
        "new_junctions": [(edge, edge_noun(controls.vertical, edge)) for edge in (1, 2, 3, 4)]
        if len(junctions) < MOST_ITEMS["junctions"]
        else (),
        "new_airborne": item_fields("airborne", "").child("type").choices
        if len(airborne) < MOST_ITEMS["airborne"]
        else (),
    }


def pair(request: HttpRequest, pair_id: int) -> HttpResponse:
    row = get_pair(request.user, pair_id)
    editor = None if role_in(row.project, request.user) == Role.VIEWER else request.user
    state = editing.open_pair(row, editor)
    response = render(request, "projects/editor/pair.html", _screen(state, {}, editor))
    # The Back button must not bring up a result from before the last edit.
    add_never_cache_headers(response)
    return response


@in_turn()
def save(request: HttpRequest, pair_id: int) -> HttpResponse:
    """Answers 200 if the form was saved, 409 on a conflict, and 422 if something in it is wrong."""
    row = get_pair(request.user, pair_id, Role.EDITOR)
    if request.method != "POST":
        return HttpResponseNotAllowed(["POST"])
    try:
        submission = submission_of(request.POST)
        if order := request.POST.get("_step"):
            state = undoing.take_step(row, request.user, order)
        else:
            state = editing.submit(row, request.user, submission)
    except BrokenFormError:
        return HttpResponseBadRequest("This is not the editor’s form.\n", content_type="text/plain")
    if "HX-Request" not in request.headers:
        for line in state.news:
            messages.info(request, line)
        return redirect(row)
    digests = digests_of(request.POST) if state.form.texts == submission.form.texts else {}
    status = 200 if state.saved else 409 if state.conflicts else 422
    return render(request, "projects/editor/saved.html", _screen(state, digests, request.user), status=status)


def discard(request: HttpRequest, pair_id: int) -> HttpResponse:
    row = get_pair(request.user, pair_id, Role.EDITOR)
    if request.method != "POST":
        return HttpResponseNotAllowed(["POST"])
    editing.discard_draft(row, request.user)
    return redirect(row)


def choices(request: HttpRequest, pair_id: int) -> HttpResponse:
    """The options of the picker `_field` for the search `_query`; the other parameters are the form's."""
    row = get_pair(request.user, pair_id)
    texts = {name: str(text) for name, text in request.GET.items()}
    name, query = texts.get("_field", ""), texts.get("_query", "")
    node = dict(walk(tree(texts))).get(name)
    if node is None or node.kind != "code":
        return HttpResponseBadRequest("There is no such picker.\n", content_type="text/plain")
    found = offers(name, texts, storage.context_of(row.project).library, query)
    context = {
        "offers": found,
        "units": row.project.units,
        "query": query,
        "may_clear": not node.required,
        "current": texts.get(name, ""),
    }
    return render(request, "projects/editor/choices.html", context)
