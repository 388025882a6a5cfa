"""The catalog's lists and record pages."""

from typing import Any

from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.views.decorators.http import require_safe

from ..library.stored import catalog_library
from ..library.usage import usage_of
from ..models import RECORD_MODELS, CatalogRecord, LaboratoryRecord, Source, Status
from .browsing import TABS
from .record_pages import PAGES
from .sections import section_svg

PAGE_SIZE = 100
MODELS = {model.page_name: model for model in RECORD_MODELS}


def _may(request: HttpRequest, action: str, model: type[CatalogRecord]) -> bool:
    user = request.user
    return bool(user.is_staff and user.has_perm(f"catalog.{action}_{model._meta.model_name}"))


def _visible(request: HttpRequest, kind: str, code: str) -> Any:
    """A draft exists only for those who may see it in the admin."""
    model = MODELS.get(kind)
    row = model and model.objects.by_code(code)
    if not (model and row) or (row.status == Status.DRAFT and not _may(request, "view", model)):
        raise Http404("The catalog has no such record.")
    return row


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    library, query = catalog_library(), request.GET
    found = {tab.key: tab.found(library, query) for tab in TABS}
    tab = next((tab for tab in TABS if tab.key == query.get("kind")), TABS[0])
    model, shelf = MODELS[tab.page_name], tab.shelf(library)
    page = Paginator(tab.narrowed(found[tab.key], query), PAGE_SIZE).get_page(query.get("page"))
    columns = [
        column
        for column in tab.columns
        if not column.optional or any(column.shown(record) for record in page)
    ]
    rows = [
        {
            "record": record,
            "url": reverse(f"catalog:{tab.page_name}", args=[record.code]),
            "retired": shelf.is_retired(record.code),
            "section": section_svg(record, labels=False),
            "cells": [
                (column.shown(record), column.numeric, column.remark and column.remark(record))
                for column in columns
            ],
        }
        for record in page
    ]
    cited = {getattr(record, "source", "") for record in page}
    context = {
        "tab": tab,
        "tabs": [(each, len(found[each.key])) for each in TABS],
        "filters": [(choice, query.get(choice.key)) for choice in tab.filters],
        "columns": columns,
        "page": page,
        "rows": rows,
        "drawn": any(row["section"] for row in rows),
        "sort": query.get("sort", ""),
        "sources": Source.objects.filter(code__in=cited).exclude(credit="").order_by("credit", "code_key"),
        "add_url": _may(request, "add", model) and reverse(f"admin:catalog_{model._meta.model_name}_add"),
        "noun": model._meta.verbose_name,
    }
    return render(request, "catalog/index.html", context)


@require_safe
def record(request: HttpRequest, kind: str, code: str) -> HttpResponse:
    row = _visible(request, kind, code)
    values = row.to_record()
    context = {
        "row": row,
        "record": values,
        "tab": next(tab for tab in TABS if tab.page_name == kind),
        "disagreements": row.disagreements(values) if isinstance(row, LaboratoryRecord) else [],
        "usage": usage_of(row, request.user),
        "edit_url": _may(request, "change", type(row))
        and reverse(f"admin:catalog_{row._meta.model_name}_change", args=[row.pk]),
    }
    return render(request, "catalog/record.html", context | PAGES[kind](values, catalog_library()))


@require_safe
def laboratory_report(request: HttpRequest, kind: str, code: str) -> FileResponse:
    """Sent as a download, so that whatever the file holds never runs as part of this site."""
    report = getattr(_visible(request, kind, code), "report", None)
    if not report or not report.storage.exists(report.name):
        raise Http404("This record has no laboratory report.")
    name = code.replace("/", "-").replace("\\", "-")
    response = FileResponse(
        report.open("rb"), as_attachment=True, filename=f"{name}.pdf", content_type="application/pdf"
    )
    patch_cache_control(response, private=True, no_cache=True)
    return response
