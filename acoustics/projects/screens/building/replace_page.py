"""The page that replaces a record throughout a project."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from acoustics.engine.spectra.decibels import figure
from acoustics.projects import access, storage
from acoustics.projects.access import Role
from acoustics.projects.building.plans import PlanChangedError
from acoustics.projects.building.replacing import Replacement, plan_replacement, records_in_use, replace
from acoustics.projects.models import Project
from acoustics.projects.storage.catalog_uses import shelf_of
from acoustics.projects.storage.wording import counted, verdicts_changed
from catalog.library import Library
from catalog.records import AssemblyRecord, JunctionRecord, LiningRecord

from ..searching import natural
from ..tabs import render_tab
from ..undo import report_with_undo

_KINDS = {"assembly": "Assemblies", "lining": "Linings", "junction": "Measured junctions"}
_DESCRIPTION_LENGTH = 70


def _rating(record: Any) -> str:
    if isinstance(record, JunctionRecord):
        return ""
    delta = "Δ" * isinstance(record, LiningRecord)
    ratings = (("STC", record.ratings.stc), ("Rw", record.ratings.rw))
    words = ", ".join(f"{delta}{name} {figure(value)}" for name, value in ratings if value is not None)
    # In a pair, a lining's layers are estimated on the base that it has there.
    return f"{words} on a reference base" if words and delta and record.build_up else words


def _label(record: Any) -> str:
    words = record.description
    words = words if len(words) <= _DESCRIPTION_LENGTH else f"{words[:_DESCRIPTION_LENGTH].rstrip()}…"
    flag = "fire-safety warning" if record.fire_safety else "estimated" if record.estimated else ""
    return " · ".join(filter(None, (record.code, _rating(record), flag, words)))


def _alike(old: Any, record: Any) -> bool:
    if isinstance(old, AssemblyRecord):
        return old.structure == record.structure and len({old.kind, record.kind} - {"any"}) < 2
    if isinstance(old, LiningRecord):
        return len({old.position, record.position} - {"any"}) < 2
    return old is None or old.kind == record.kind


class ReplaceForm(forms.Form):
    old = forms.ChoiceField(label="Replace", error_messages={"invalid_choice": "No pair uses this any more."})
    new = forms.ChoiceField(label="With", required=False)

    def __init__(self, data: Any, project: Project, library: Library) -> None:
        self.kind, _, code = data.get("old", "").partition(":")
        shelf = shelf_of(library, self.kind) if self.kind in _KINDS else None
        self.old_record = shelf.get(code) if shelf else None
        self.old_code = self.old_record.code if self.old_record else code
        offered = sorted(shelf.offered() if shelf else [], key=lambda record: natural(record.code))
        others = {record.code: record for record in offered if record is not self.old_record}
        # A replacement chosen for the previous record is no fault; it just no longer applies.
        self.new_record = others.get(data.get("new", ""))
        chosen = {"old": data.get("old"), "new": self.new_record.code if self.new_record else ""}
        super().__init__(chosen if chosen["old"] else None)
        fields: Any = self.fields
        fields["old"].choices = [("", "Choose what the project uses…"), *self._in_use(project, library)]
        groups = [
            (
                title,
                [(key, _label(one)) for key, one in others.items() if _alike(self.old_record, one) == alike],
            )
            for title, alike in (("Of the same kind", True), ("Others", False))
        ]
        fields["new"].choices = [("", "Choose its replacement…"), *(group for group in groups if group[1])]
        if not others:
            fields["new"].widget.attrs["disabled"] = True

    @staticmethod
    def _in_use(project: Project, library: Library) -> list[tuple[str, list[tuple[str, str]]]]:
        groups = []
        for kind, counts in records_in_use(project).items():
            options = []
            for code in sorted(counts, key=natural):
                record = shelf_of(library, kind).get(code)
                words = (
                    record.code if record else code,
                    record and _rating(record),
                    counted(counts[code], "pair"),
                )
                options.append((f"{kind}:{code}", " · ".join(filter(None, words))))
            if options:
                groups.append((_KINDS[kind], options))
        return groups

    def replacement(self) -> Replacement | None:
        if self.is_valid() and self.new_record:
            return Replacement(self.kind, self.old_code, self.new_record.code)
        return None


def replace_record(request: HttpRequest, project_id: int) -> HttpResponse:
    project = access.get_project(request.user, project_id, Role.EDITOR)
    applies, status = request.method == "POST", 200
    form = ReplaceForm(request.POST if applies else request.GET, project, storage.context_of(project).library)
    change = form.replacement()
    if applies:
        try:
            if change is None:
                raise PlanChangedError
            moves = replace(project, change, request.POST.get("fingerprint", ""), request.user)
        except PlanChangedError as error:
            messages.warning(request, str(error))
            status = 409
        else:
            report_with_undo(
                request, project, f"Replaced {change.old} with {change.new}.{verdicts_changed(moves)}"
            )
            return redirect(project)
    context = {"tab": "constructions", "form": form, "plan": change and plan_replacement(project, change)}
    return render_tab(request, project, "building/replace.html", context, status)
