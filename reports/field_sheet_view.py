"""The sheet of one field test, as a PDF."""

import io

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache

from acoustics.accounts.people import name_of
from acoustics.projects import access, storage
from acoustics.projects.calculation.field_tests_of import tests_of
from reports.documents import PdfUnavailableError, ReportError
from reports.documents.sheets.field_sheet import write_test_sheet
from reports.drafts import draft_report


@never_cache
def field_sheet(request: HttpRequest, pair_id: int) -> HttpResponseBase:
    pair = access.get_pair(request.user, pair_id)
    project = storage.project_spec(pair.project, [pair])
    report = draft_report(project, [pair.name], single=True, author=name_of(pair.project.owner))
    tests, pdf = tests_of(project.room_pairs[0], report.context), io.BytesIO()
    test = next((each for each in tests if str(each.number) == request.GET.get("test", "1")), None)
    if test is None:
        messages.warning(request, "This pair has no such test. It may have been deleted.")
        return redirect("projects:field-tests", pair.pk)
    try:
        write_test_sheet(report, test, pdf)
    except (PdfUnavailableError, ReportError) as error:
        messages.error(request, str(error))
        return redirect("projects:field-tests", pair.pk)
    pdf.seek(0)
    name = f"{report.file_name.removesuffix('.pdf')} - test {test.number}.pdf"
    return FileResponse(pdf, as_attachment=True, filename=name, content_type="application/pdf")
