"""A room pair's worksheet: as a tab on screen, and as a PDF."""

import io
from dataclasses import replace
from typing import Any

from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from acoustics.accounts.people import name_of
from acoustics.projects import access, storage
from acoustics.projects.building.from_model.current import unlike_the_model
from acoustics.projects.calculation import evaluate
from acoustics.projects.models import RoomPair
from catalog.validation import InvalidInputError
from reports.documents import PdfUnavailableError, Report, ReportError, write_report
from reports.documents.sheets.worksheet import worksheet_context
from reports.drafts import draft_report
from reports.press.errors import INSTALL_COMMANDS


def _draft(pair: RoomPair) -> Report:
    project = storage.project_spec(pair.project, [pair])
    report = draft_report(project, [pair.name], single=True, author=name_of(pair.project.owner))
    return replace(report, unlike_the_model=unlike_the_model(pair.project_id, project.room_pairs))


def _page(
    request: HttpRequest, pair: RoomPair, report: Report, status: int = 200, **more: Any
) -> HttpResponse:
    try:
        evaluation = evaluate(report.project.room_pairs[0], report.context)
        context = worksheet_context(report, evaluation, on_paper=False)
    except InvalidInputError as error:
        context = {"problems": list(dict.fromkeys(problem.message for problem in error.problems))}
    context |= {"pair": pair, "tab": "worksheet", **more}
    return render(request, "reports/documents/page.html", context, status=status)


def worksheet_page(request: HttpRequest, pair_id: int) -> HttpResponse:
    pair = access.get_pair(request.user, pair_id)
    return _page(request, pair, _draft(pair))


@never_cache
def worksheet(request: HttpRequest, pair_id: int) -> HttpResponseBase:
    pair = access.get_pair(request.user, pair_id)
    report, pdf = _draft(pair), io.BytesIO()
    try:
        write_report(report, pdf)
    except ReportError as error:
        return _page(request, pair, report, status=409, failure=error)
    except PdfUnavailableError:
        return _page(request, pair, report, status=503, install_commands=INSTALL_COMMANDS)
    pdf.seek(0)
    return FileResponse(pdf, as_attachment=True, filename=report.file_name, content_type="application/pdf")
