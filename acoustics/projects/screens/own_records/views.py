"""The pages that show a project's own records."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from acoustics.projects import access, storage
from acoustics.projects.access import Role
from acoustics.projects.calculation.resolving.engine_input import record_flags
from acoustics.projects.estimates import ESTIMATES
from acoustics.projects.estimates.homogeneous import specimen_spectrum
from acoustics.projects.models import OwnRecord, Project
from acoustics.projects.storage import catalog_uses
from acoustics.projects.storage.own_record_saving import record_named
from acoustics.projects.storage.own_record_uses import FIELDS, key_of, uses_by_record
from catalog.library.search import search
from catalog.library.stored import catalog_library
from catalog.library.usage import Usage, Use
from catalog.screens.record_pages import PAGES
from catalog.screens.spectrum_charts import spectrum_figure

from .listing import ratings_in_brief
from .moves import moves_to_show

PAGE_SIZE = 100
_CALCULATED = (
    "The chart is for a 10 m² specimen with losses by (C.3), as Annex L applies Annex B. "
    "The detailed method calculates the element anew, for its size and losses in each room."
)
PLURALS: dict[str, str] = {
    OwnRecord.Kind.ASSEMBLY: "Assemblies",
    OwnRecord.Kind.LINING: "Linings",
    OwnRecord.Kind.JUNCTION: "Measured junctions",
}
# The uses of a build-up that the tab offers.
_TO_BUILD = {
    "wall": "Wall",
    "floor": "Floor",
    "wall-lining": "Wall lining",
    "floor-lining": "Floating floor",
    "ceiling-lining": "Ceiling",
}


def _may_edit(request: HttpRequest, project: Project) -> bool:
    return access.role_in(project, request.user) != Role.VIEWER


@require_safe
def _records(request: HttpRequest, project: Project) -> HttpResponse:
    catalog, library, query = catalog_library(), storage.context_of(project).library, request.GET.get("q", "")
    ids = {(kind, code): pk for kind, code, pk in project.own_records.values_list("kind", "code", "pk")}
    found: list[tuple[str, Any]] = []
    for kind, field in FIELDS.items():
        shelf = catalog_uses.shelf_of(library, field)
        own = [record for record in shelf if shelf.is_own(record.code) and (kind, record.code) in ids]
        found += [(kind, record) for record in search(sorted(own, key=lambda r: r.code.casefold()), query)]
    page, using = (
        Paginator(found, PAGE_SIZE).get_page(request.GET.get("page")),
        uses_by_record(project, library),
    )
    rows = [
        {
            "pk": ids[kind, record.code],
            "heading": PLURALS[kind],
            "record": record,
            "ratings": ratings_in_brief(record),
            "hides": record_named(catalog, kind, record.code),
            "uses": using[key_of(kind, record.code)],
        }
        for kind, record in page
    ]
    context = {
        "project": project,
        "tab": "records",
        "may_edit": _may_edit(request, project),
        "has_records": bool(ids),
        "query": query,
        "page": page,
        "rows": rows,
        "to_build": _TO_BUILD,
        "kinds": [(f"projects:record-new-{FIELDS[kind]}", label) for kind, label in OwnRecord.Kind.choices],
        "estimates": [
            (f"projects:estimate-{name}", each.heading, each.purpose) for name, each in ESTIMATES.items()
        ],
    }
    return render(request, "projects/own_records/list.html", context)


def records(request: HttpRequest, project_id: int) -> HttpResponse:
    return _records(request, access.get_project(request.user, project_id))


@require_safe
def _record(request: HttpRequest, row: OwnRecord) -> HttpResponse:
    library, shown = storage.context_of(row.project).library, storage.own_record(row)
    page = PAGES[FIELDS[row.kind]](shown, library)
    if row.kind == OwnRecord.Kind.ASSEMBLY and (specimen := specimen_spectrum(shown)):
        page["chart"] = spectrum_figure({"R": specimen}, "Sound reduction index R (dB)")
        page["notes"] = {"Calculated in place": _CALCULATED}
    # The catalog's page would link these to the catalog, which may not have them.
    tested = {f"{role} assembly tested": code for role, code, *_ in page.get("tested", ())}
    origin = {"Source": shown.source, "Test reference": shown.test_reference}
    facts = page["facts"] | tested | {label: text for label, text in origin.items() if text}
    using = uses_by_record(row.project, library)[key_of(row.kind, row.code)]
    listed = [
        Use(
            use.pair.name + (use.alternative and f", alternative “{use.alternative}”"),
            use.pair.get_absolute_url(),
        )
        for use in using
    ]
    context = {
        "project": row.project,
        "own": row,
        "record": shown,
        "may_edit": _may_edit(request, row.project),
        "facts": facts,
        "tested": (),
        "related": (),
        "usage": Usage(listed, 0),
        "in_use": bool(using),
        "hides": record_named(catalog_library(), row.kind, row.code),
        "catalog_page": f"catalog:{FIELDS[row.kind]}",
        "flags": [
            flag.text
            for flag in record_flags(shown.model_copy(update={"warning": ""}), detailed=False)
            if flag.kind == "warning"
        ],
        "moves": moves_to_show(request, row),
    }
    return render(request, "projects/own_records/record.html", page | context)


def record(request: HttpRequest, record_id: int) -> HttpResponse:
    return _record(request, access.get_part(OwnRecord.objects.all(), request.user, record_id))


@require_safe
def _copy(request: HttpRequest, project: Project) -> HttpResponse:
    catalog, query = catalog_library(), request.GET.get("q", "")
    found = [
        (kind, each)
        for kind, field in FIELDS.items()
        for each in search(catalog_uses.shelf_of(catalog, field).offered(), query)
    ]
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    rows = [
        {
            "heading": PLURALS[kind],
            "record": each,
            "ratings": ratings_in_brief(each),
            "url_name": f"projects:record-new-{FIELDS[kind]}",
        }
        for kind, each in page
    ]
    context = {
        "project": project,
        "query": query,
        "page": page,
        "rows": rows,
        "heading": "Copy from the catalog",
    }
    return render(request, "projects/own_records/copy.html", context)


def copy(request: HttpRequest, project_id: int) -> HttpResponse:
    return _copy(request, access.get_project(request.user, project_id, Role.EDITOR))
