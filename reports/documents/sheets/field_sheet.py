"""The one-page sheet of a field test. It is a consultant's record, and says that it is no accredited certificate."""

from typing import Any, BinaryIO

from acoustics.engine.field.quantities import RATING_METHOD_NAMES
from acoustics.projects.calculation.chart_series import Line
from acoustics.projects.calculation.field_tests import FieldResult
from acoustics.projects.calculation.field_tests.shown import in_full
from reports.documents.margins import bind_with_margins
from reports.documents.printing import page_store, print_template
from reports.documents.report import Report
from reports.documents.typesetting import charts
from reports.press.pages import Printed

# A sheet with many warnings and long notes is set smaller, to keep to its page.
_SIZES_PERCENT = (100, 88, 74)
_WARNING_CHARACTERS = 1100


def _lines(test: FieldResult) -> list[Line]:
    rating, measured = test.main_rating, test.spectrum
    lines = [
        Line(f"Measured {rating.quantity.symbol}", "result", measured),
        Line(f"Contour, {rating.quantity.rating_name} {rating.value}", "contour", rating.curve),
    ]
    predicted = {band: value for band, value in test.predicted_spectrum.items() if band in measured}
    return [*lines, Line("Predicted", "direct", predicted)] if predicted else lines


def _warnings(test: FieldResult) -> list[str]:
    """Departures from the standard first: doubts about single readings can run to dozens."""
    texts = [note.text for note in sorted(test.warnings, key=lambda note: bool(note.reach))]
    shown = 0
    while (
        shown < len(texts) and sum(max(len(text), 140) for text in texts[: shown + 1]) <= _WARNING_CHARACTERS
    ):
        shown += 1
    more = len(texts) - shown
    return texts[:shown] + [f"{more} more; Flankwise lists them all with the test."] * bool(more)


def sheet_context(report: Report, test: FieldResult) -> dict[str, Any]:
    project, shown = report.project, in_full(test, report.project.units)
    facts = shown["particulars"]
    of_the_project = {
        "Project": " · ".join(filter(None, (project.name, project.number))),
        "Client": project.client,
        "Address": ", ".join(filter(None, map(str.strip, project.address.splitlines())))[:200],
    }
    of_the_visit = {label: facts.pop(label, "not stated") for label in ("Tested on", "Tested by")}
    of_the_visit |= {"Reference": facts.pop("Reference", ""), "Status": report.status}
    columns = (of_the_project, facts, of_the_visit)
    return shown | {
        "columns": [[(label, value) for label, value in column.items() if value] for column in columns],
        "rated_by": RATING_METHOD_NAMES[test.measurement.setting.standard.key, test.spec.sound],
        "chart": charts.spectrum_chart(_lines(test)),
        "warnings": _warnings(test),
    }


def sheet_title(test: FieldResult) -> str:
    return f"{test.pair.name}, test {test.number}"


def print_test_sheet(report: Report, test: FieldResult) -> Printed:
    context = sheet_context(report, test)
    for percent in _SIZES_PERCENT:
        printed = print_template("sheets/field_sheet", report, context | {"percent": percent})
        if printed.page_count == 1:
            break
    return printed


def write_test_sheet(report: Report, test: FieldResult, out: BinaryIO) -> None:
    """By itself, as a PDF/A-3 file. Raises PdfUnavailableError or ReportError."""
    bind_with_margins(report, [(sheet_title(test), print_test_sheet(report, test).pages)]).write(out)
    page_store().clear_up()
