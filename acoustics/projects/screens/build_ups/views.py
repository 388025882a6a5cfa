"""The forms of a build-up and of a listed value: in a picker's dialog, and as a page under the tab."""

import json
from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect, render
from django.urls import reverse

from acoustics.engine.build_ups.layers import layers_of
from acoustics.projects import access, storage
from acoustics.projects.access import Role
from acoustics.projects.models import OwnRecord
from acoustics.projects.screens.own_records.editing import CONFLICT, REFUSED, old_estimates, saved
from acoustics.projects.screens.own_records.moves import moves_in_words, remember_moves
from acoustics.projects.storage import own_record_saving
from acoustics.projects.storage.locking import ConflictError
from acoustics.projects.storage.own_record_uses import key_of, uses_by_record
from acoustics.projects.storage.recalculating import Move
from catalog.reading import LIMITS_IN_WORDS
from catalog.validation import InvalidInputError

from .draft import Draft, Outcome, described, work_out
from .listed import ListedForm
from .preview import preview, starts
from .rows import Row, offered_materials
from .setting import USES, Setting, use_of
from .sizes import SYMBOLS

_WAY_ROUND = (
    "To change over, choose “Save as new”, then pick the new build-up in that pair’s editor, "
    "where its junctions can change with it."
)
_NO_PICKER = "There is no such picker.\n"


def _chosen(
    request: HttpRequest, row: OwnRecord, moves: list[Move], warning: str = "", former_code: str = ""
) -> HttpResponse:
    """Tells the page that opened the dialog which record to choose, and what saving it moved."""
    remember_moves(request, row, moves)
    news = f"{row.code} is saved." + (f" {moves_in_words(moves)}" if moves else "")
    event = {
        "code": row.code,
        "former": former_code,
        "news": f"{news} {warning}".strip(),
        "url": reverse("projects:record", args=[row.pk]),
    }
    return HttpResponse(status=204, headers={"HX-Trigger": json.dumps({"record-saved": event})})


def _whole(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 12 else 0


def _stored(request: HttpRequest, setting: Setting) -> OwnRecord | None:
    """The project's build-up that is being edited. A posted form names it, in case its code has changed."""
    if setting.copying:
        return None
    rows = setting.project.own_records.filter(kind=setting.use.makes)
    if request.method == "POST":
        row = rows.filter(pk=_whole(request.POST.get("stored", ""))).first()
    else:
        row = setting.held and rows.filter(code=setting.held.code).first()
    return row if row and row.values.get("build_up") else None


def _as_new(draft: Draft, stored: OwnRecord) -> Draft:
    """The code and the words of the original do not pass to another build-up."""
    same_code = draft.code.casefold() == stored.code.casefold()
    same_words = draft.description == stored.values.get("description")
    return replace(
        draft, code="" if same_code else draft.code, description="" if same_words else draft.description
    )


def builder_context(draft: Draft, outcome: Outcome, setting: Setting) -> dict[str, Any]:
    """`remarks` is what the page's script puts at the fields, which an answer never replaces."""
    remarks = {
        "faults": {number: fault._asdict() for number, fault in outcome.faults.items()},
        "problems": outcome.problems,
        "shortCode": outcome.short_code,
        "description": described(outcome.short_code),
        "steel": draft.steel,
        "densities": [row.usual_density(draft.units) for row in draft.rows],
    }
    return {
        "setting": setting,
        "draft": draft,
        "outcome": outcome,
        "remarks": remarks,
        "unit": SYMBOLS[draft.units],
        "materials": offered_materials(draft.units),
        "blank_row": Row(),
        **preview(outcome, setting, draft.units),
    }


def _show(request: HttpRequest, setting: Setting) -> HttpResponse:
    stored, query = _stored(request, setting), request.GET.get("_query", "").strip()
    is_short_code = "_" in query or bool(layers_of(query))
    if is_short_code:
        stored = None
    draft = Draft.first(setting, stored, query if is_short_code else "")
    using = (
        uses_by_record(setting.project, setting.library)[key_of(stored.kind, stored.code)] if stored else []
    )
    context = builder_context(draft, work_out(draft, setting, stored), setting) | {
        "project": setting.project,
        "heading": f"Layers of {stored.code}" if stored else f"Build a {setting.use.noun}",
        "stored": stored,
        "using": len(using),
        "starts": starts(setting),
        "proposed_code": stored.code if stored else setting.proposed_code(),
    }
    return render(request, f"projects/build_ups/{'form' if setting.place else 'page'}.html", context)


def _build(request: HttpRequest, setting: Setting) -> HttpResponse:
    """A POST saves only if it says `save`: "changes", or "new" to leave the stored build-up as it is."""
    if request.method != "POST":
        return _show(request, setting)
    draft, stored, saving = (
        Draft.posted(request.POST, setting),
        _stored(request, setting),
        request.POST.get("save"),
    )
    if stored and saving == "new":
        draft, stored = _as_new(draft, stored), None
    outcome, context = work_out(draft, setting, stored), {"saving": saving}
    status = REFUSED if saving else 200
    if saving and outcome.sound:
        try:
            if stored:
                version = _whole(request.POST.get("version", ""))
                row, moves = own_record_saving.change_record(stored, outcome.record, version)
            else:
                row, moves = own_record_saving.add_record(setting.project, setting.use.makes, outcome.record)
        except InvalidInputError as error:
            outcome.problems[""] = " ".join(problem.message for problem in error.problems)
            if stored:
                outcome.problems[""] += f" {_WAY_ROUND}"
        except ConflictError as conflict:
            status, context["theirs"] = CONFLICT, storage.own_record(conflict.current)
            context["version"] = conflict.current.version
        else:
            warning = old_estimates(stored, row) if stored else ""
            if setting.place:
                return _chosen(request, row, moves, warning, stored.code if stored else "")
            return saved(request, row, moves, warning)
    context |= builder_context(draft, outcome, setting)
    return render(request, "projects/build_ups/answer.html", context, status=status)


def at_picker(request: HttpRequest, pair_id: int) -> HttpResponse:
    setting = Setting.at_picker(request, access.get_pair(request.user, pair_id, Role.EDITOR))
    if setting is None or not setting.use.start:
        return HttpResponseBadRequest(_NO_PICKER, content_type="text/plain")
    return _build(request, setting)


def new(request: HttpRequest, project_id: int) -> HttpResponse:
    """`?use=` is a key of USES, and `?assembly=` or `?lining=` the code of a record to start from."""
    project = access.get_project(request.user, project_id, Role.EDITOR)
    library = storage.context_of(project).library
    held = library.assemblies.get(request.GET.get("assembly", "")) or library.linings.get(
        request.GET.get("lining", "")
    )
    use = use_of(held) if held else USES.get(request.GET.get("use", ""), USES["wall"])
    return _build(request, Setting(project, library, use if use.start else USES["wall"], held, copying=True))


def edit(request: HttpRequest, record_id: int) -> HttpResponse:
    row = access.get_part(OwnRecord.objects.all(), request.user, record_id, Role.EDITOR)
    if not row.values.get("build_up"):
        return redirect("projects:record-edit", row.pk)
    held = storage.own_record(row)
    return _build(request, Setting(row.project, storage.context_of(row.project).library, use_of(held), held))


def listed(request: HttpRequest, pair_id: int) -> HttpResponse:
    setting = Setting.at_picker(request, access.get_pair(request.user, pair_id, Role.EDITOR))
    if setting is None or setting.place is None:
        return HttpResponseBadRequest(_NO_PICKER, content_type="text/plain")
    posted = request.method == "POST"
    form = ListedForm(request.POST if posted else None, setting, setting.place)
    if form.is_valid():
        try:
            return _chosen(
                request, *own_record_saving.add_record(setting.project, setting.use.makes, form.record)
            )
        except InvalidInputError as error:
            form.refuse(error.problems)
    context = {"project": setting.project, "setting": setting, "form": form, "limits": LIMITS_IN_WORDS}
    return render(request, "projects/build_ups/listed.html", context, status=REFUSED if posted else 200)
