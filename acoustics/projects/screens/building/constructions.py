"""The pages that list, name and share constructions."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from acoustics.projects import access, storage
from acoustics.projects.access import Role
from acoustics.projects.building import sharing
from acoustics.projects.building.plans import PlanChangedError
from acoustics.projects.building.room_bound import room_bound_values, room_bound_warning
from acoustics.projects.building.worst_cases import badness, worst_judged
from acoustics.projects.calculation.entered_for import STANDARDS
from acoustics.projects.models import Construction, Project
from acoustics.projects.schema import JUNCTION_KINDS, ConstructionSpec
from acoustics.projects.storage.wording import counted, verdicts_changed
from catalog.validation import InvalidInputError

from ..pages.table import Line, lines_of
from ..searching import natural
from ..tabs import ids_in, render_tab
from ..undo import report_with_undo

_PER_PAGE = 100
_MOST_CANDIDATES = 500


@dataclass
class Entry:
    """A construction with the stored results of its pairs."""

    row: Construction
    lines: list[Line]

    @property
    def title(self) -> str:
        return self.row.name or self.lines[0].name

    @property
    def spec(self) -> ConstructionSpec:
        return storage.construction_spec(self.row)

    @property
    def kind(self) -> str:
        values = self.row.values
        rooms = sharing.ORIENTATIONS[values["orientation"]].capitalize()
        return f"{rooms} · {STANDARDS[values['standard']]}, {values['method']}"

    @property
    def counts(self) -> dict[str, int]:
        return dict(Counter(line.verdict for line in self.lines))

    @property
    def worst(self) -> Line:
        return worst_judged(self.lines).get(self.row.pk, self.lines[0])

    @property
    def warning(self) -> str:
        return room_bound_warning(self.title, self.spec) if len(self.lines) > 1 else ""

    @property
    def room_bound(self) -> list[str]:
        return room_bound_values(self.spec) if len(self.lines) > 1 else []

    @property
    def parts(self) -> list[tuple[str, list[str]]]:
        spec = self.spec

        def codes(part: Any) -> list[str]:
            keys = ("data", "assembly", "receiving_assembly", "source_lining", "receiving_lining")
            return list(dict.fromkeys(filter(None, (getattr(part, key, None) for key in keys))))

        junctions = [
            (f"J{number}", [str(JUNCTION_KINDS[part.type].model_config["title"]), *codes(part)])
            for number, part in enumerate(spec.junctions, 1)
        ]
        airborne = [("Airborne", [path.name for path in spec.airborne])] * bool(spec.airborne)
        return [
            ("Rooms", [self.kind]),
            ("Separating", codes(spec.separating)),
            *junctions,
            *airborne,
            *([("Covering", [spec.covering])] if spec.covering else []),
        ]


def _grouped(lines: list[Line]) -> list[list[Line]]:
    """By construction: the named ones by their names, then each pair's own."""
    groups: dict[int, list[Line]] = defaultdict(list)
    for line in lines:
        groups[line.construction_id].append(line)
    return sorted(
        groups.values(),
        key=lambda group: (not group[0].construction_name, natural(group[0].construction_name)),
    )


def _facing(project: Project, orientation: str) -> set[int]:
    return set(project.constructions.filter(values__orientation=orientation).values_list("pk", flat=True))


def _choices(lines: list[Line]) -> list[tuple[str, list[tuple[int, str]]]]:
    firsts = [group[0] for group in _grouped(lines)]
    named = [
        (one.construction_id, f"{one.construction_name} · {one.assembly}")
        for one in firsts
        if one.construction_name
    ]
    own = [
        (one.construction_id, f"{one.name} · {one.assembly}") for one in firsts if not one.construction_name
    ]
    return [
        group for group in (("Named constructions", named), ("The construction of a pair", own)) if group[1]
    ]


def list_constructions(request: HttpRequest, project_id: int) -> HttpResponse:
    project = access.get_project(request.user, project_id)
    page = Paginator(_grouped(lines_of(project)), _PER_PAGE).get_page(request.GET.get("page"))
    groups = {group[0].construction_id: group for group in page}
    rows = project.constructions.prefetch_related("junctions").in_bulk(groups)
    entries = [Entry(rows[pk], lines) for pk, lines in groups.items() if pk in rows]
    context = {
        "tab": "constructions",
        "page": page,
        "named": [entry for entry in entries if entry.row.name],
        "own": [entry for entry in entries if not entry.row.name],
    }
    return render_tab(request, project, "building/constructions.html", context)


class NameForm(forms.Form):
    name = forms.CharField(label="Name", help_text="Such as “Party wall W1”. A schedule can refer to it.")


def _entry(row: Construction, lines: list[Line]) -> Entry:
    own = sorted((line for line in lines if line.construction_id == row.pk), key=badness)
    if not own:
        raise Http404
    return Entry(row, own)


def show_construction(request: HttpRequest, construction_id: int) -> HttpResponse:
    renames = request.method == "POST"
    need = Role.EDITOR if renames else Role.VIEWER
    row = access.get_part(
        Construction.objects.prefetch_related("junctions"), request.user, construction_id, need
    )
    form = NameForm(request.POST if renames else None, initial={"name": row.name})
    if form.is_valid():
        try:
            name = sharing.rename(row, form.cleaned_data["name"])
        except InvalidInputError as error:
            form.add_error("name", error.problems[0].message)
        else:
            messages.success(request, f"The construction is now called “{name}”.")
            return redirect("projects:construction", row.pk)
    lines, query = lines_of(row.project), request.GET.get("q", "")
    fitting = _facing(row.project, row.values["orientation"]) - {row.pk}
    candidates = [line for line in lines if line.construction_id in fitting and line.has(query)]
    context = {
        "tab": "constructions",
        "entry": _entry(row, lines),
        "form": form,
        "query": query,
        "can_share": bool(fitting),
        "rooms": sharing.ORIENTATIONS[row.values["orientation"]],
        "candidates": candidates[:_MOST_CANDIDATES],
        "more": max(len(candidates) - _MOST_CANDIDATES, 0),
    }
    return render_tab(
        request, row.project, "building/construction.html", context, 422 if form.errors else 200
    )


def pair_construction(request: HttpRequest, pair_id: int) -> HttpResponse:
    """A POST gives the pair a construction of its own."""
    pair = access.get_pair(request.user, pair_id, Role.EDITOR if request.method == "POST" else Role.VIEWER)
    if request.method == "POST":
        sharing.give_own(pair)
        messages.success(
            request, f"“{pair.name}” has a construction of its own. Changing it changes no other pair."
        )
        return redirect(pair)
    lines = lines_of(pair.project)
    fitting = _facing(pair.project, pair.construction.values["orientation"]) - {pair.construction_id}
    context = {
        "pair": pair,
        "tab": "construction",
        "entry": _entry(pair.construction, lines),
        "choices": _choices([line for line in lines if line.construction_id in fitting]),
    }
    return render_tab(request, pair.project, "building/pair_construction.html", context)


def share_construction(request: HttpRequest, project_id: int) -> HttpResponse:
    """Given `pairs`, it asks for a construction; given that too, it previews; given a fingerprint, it applies."""
    project = access.get_project(request.user, project_id, Role.EDITOR)
    if request.method != "POST":
        return redirect("projects:constructions", project.pk)
    lines, ids, status = lines_of(project), ids_in(request.POST.getlist("pairs")), 200
    chosen = [line for line in lines if line.pk in ids]
    row = project.constructions.filter(pk__in=ids_in(request.POST.getlist("construction")[:1])).first()
    if not chosen:
        messages.warning(request, "Tick the room pairs that are to share the construction.")
        return redirect("projects:construction", row.pk) if row else redirect(project)
    if row and "fingerprint" in request.POST:
        try:
            moves = sharing.share(row, ids, request.POST["fingerprint"], request.user)
        except PlanChangedError as error:
            messages.warning(request, str(error))
            status = 409
        else:
            report_with_undo(
                request,
                project,
                f"Shared by {counted(row.pairs.count(), 'room pair')}.{verdicts_changed(moves)}",
            )
            return redirect("projects:construction", row.pk)
    elif not row and request.POST.get("construction"):
        messages.warning(request, "That construction no longer exists, so nothing was saved. Choose another.")
    context = {
        "tab": "constructions",
        "chosen": chosen,
        "choices": _choices(lines),
        "construction": row,
        "name": row and sharing.name_for_sharing(row),
        "room_bound": row and room_bound_values(storage.construction_spec(row)),
        "plan": row and sharing.plan_sharing(row, ids),
    }
    return render_tab(request, project, "building/share.html", context, status)
