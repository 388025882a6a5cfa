import json
from collections import Counter
from dataclasses import replace

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

from acoustics.projects.building.from_model.current import Current, current_model, save_answers
from acoustics.projects.screens.build_ups.draft import Draft, work_out
from acoustics.projects.screens.build_ups.preview import starts
from acoustics.projects.screens.build_ups.setting import Setting
from acoustics.projects.screens.build_ups.sizes import SYMBOLS, steel_text
from acoustics.projects.screens.build_ups.views import builder_context
from acoustics.projects.screens.editor.form.choices import offers_at
from acoustics.projects.screens.own_records.editing import CONFLICT, REFUSED
from acoustics.projects.storage.locking import ConflictError

from ..steps import CHANGED_MEANWHILE, about_the_model, render_step
from .questions import Question, Questions, Typed
from .rows import Row, read_row, tell_uncounted


def _rows(questions: Questions, posted: QueryDict) -> list[Row]:
    taken, rows = set(questions.codes), []
    for key, question in questions.by_key.items():
        typed = Typed.posted(posted, key) if f"{key}.role" in posted else question.first
        rows.append(row := read_row(question, typed, taken))
        taken.add(row.answer.code if row.answer else "")
    tell_uncounted(questions, rows)
    return rows


def _page(request: HttpRequest, current: Current, status: int = 200) -> HttpResponse:
    rows = _rows(Questions(current), request.POST)
    context = {
        "rows": rows,
        "states": dict(Counter(row.state for row in rows)),
        "outdated": [row.question for row in rows if row.question.is_outdated],
        "unit": SYMBOLS[current.upload.project.units],
        "submitted": status == REFUSED,
        "conflict": CHANGED_MEANWHILE if status == CONFLICT else "",
    }
    return render_step(request, current, "types", context, status)


@about_the_model
def ask_types(request: HttpRequest, current: Current) -> HttpResponse:
    """Saves every answer that is valid, and goes on if all are."""
    project = current.upload.project
    if not current.answers.rooms:
        return redirect("projects:model-dwellings", project.pk)
    if request.method != "POST":
        return _page(request, current)
    rows = _rows(Questions(current), request.POST)
    # A type that the form did not show, since the model has changed, is not confirmed by it.
    shown = [row for row in rows if f"{row.question.key}.role" in request.POST]
    answered = {row.question.of_type.id: row.answer for row in shown if row.answer}
    seen = {key: current.building.type_by_id[key].layers for key in answered}
    changes = {"types": current.answers.types | answered, "layers_seen": current.answers.layers_seen | seen}
    try:
        current = save_answers(project, request.POST.get("stamp", ""), **changes)
    except ConflictError:
        now = current_model(project)
        return _page(request, now, CONFLICT) if now else redirect("projects:model", project.pk)
    if len(answered) < len(rows):
        return _page(request, current, REFUSED)
    return redirect("projects:model-junctions", project.pk)


def _asked(current: Current, data: QueryDict) -> tuple[Question, Typed]:
    """`_field` is one of a type's fields, whose texts come with it."""
    key = data.get("_field", "").partition(".")[0]
    if question := Questions(current).by_key.get(key):
        return question, Typed.posted(data, key)
    raise BadRequest("The model has no such type.")


@about_the_model
def show_result(request: HttpRequest, current: Current) -> HttpResponse:
    question, typed = _asked(current, request.GET)
    if typed.role == "lining":
        # Whether it counts depends on the other types.
        row = next(row for row in _rows(question.among, request.GET) if row.question is question)
    else:
        row = read_row(question, typed, question.among.codes)
    return render(
        request,
        "projects/model/types/answer.html",
        {"row": row, "submitted": bool(typed.layers or typed.record)},
    )


@about_the_model
def offer_records(request: HttpRequest, current: Current) -> HttpResponse:
    (question, typed), query = _asked(current, request.GET), request.GET.get("_query", "")
    context = {
        "offers": offers_at(question.place(typed.role), query),
        "query": query,
        "current": typed.record,
        "units": current.row.project.units,
    }
    return render(request, "projects/editor/choices.html", context)


@about_the_model
def edit_layers(request: HttpRequest, current: Current) -> HttpResponse:
    """The layer editor, in a dialog. It stores nothing: the layers go back into the type's fields."""
    question, typed = _asked(current, request.GET)
    place, units = question.place(typed.role), question.among.units
    held = place.shelf.get(typed.record) if typed.source == "record" else None
    setting = Setting(question.among.project, question.among.library, place.made_as, held, copying=True)
    if request.method != "POST":
        draft = Draft.first(setting, None, "" if held else typed.layers)
        draft = replace(draft, steel=typed.steel) if typed.layers and not held else draft
        context = builder_context(draft, work_out(draft, setting, None), setting)
        context |= {
            "heading": f"Layers of {question.of_type.name}",
            "question": question,
            "starts": starts(setting),
        }
        return render(request, "projects/model/types/layers.html", context)
    draft, saving = Draft.posted(request.POST, setting), request.POST.get("save")
    outcome = work_out(draft, setting, None)
    if saving and outcome.sound:
        made = {
            "key": question.key,
            "layers": outcome.short_code,
            "steel": steel_text(outcome.record.steel_mm, units),
        }
        return HttpResponse(status=204, headers={"HX-Trigger": json.dumps({"layers-made": made})})
    context = builder_context(draft, outcome, setting) | {"saving": saving}
    return render(request, "projects/build_ups/answer.html", context, status=REFUSED if saving else 200)
