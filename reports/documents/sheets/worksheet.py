"""One room pair's worksheet, as the context of its template. The page on screen and the PDF share it."""

from collections.abc import Iterable
from typing import Any

from django.utils.safestring import SafeString

from acoustics import __version__
from acoustics.engine.spectra.decibels import figure
from acoustics.projects.calculation import Evaluation
from acoustics.projects.calculation.chart_series import path_bars, spectrum_lines
from acoustics.projects.calculation.comparison import Comparison, comparisons_for_report
from acoustics.projects.schema import PairSpec
from acoustics.projects.schema.units import Dimension
from reports.documents.report import Report
from reports.documents.sheets import verdicts
from reports.documents.sheets.constructions import construction_entries, data_sources, record_marks
from reports.documents.sheets.impact import impact_context
from reports.documents.sheets.specifications import demands_of
from reports.documents.typesetting import charts
from reports.documents.typesetting.notation import place_in_words, size_in_words
from reports.documents.typesetting.parameters import parameter_grids
from reports.documents.typesetting.table import appendix_table, calculation_table

_INPUTS_SHOWN = 3
_SHORT_NOTES = 600


def _particulars(report: Report, spec: PairSpec, on_paper: bool) -> list[list[tuple[str, str]]]:
    """The title block: a column each for the project, the rooms, and who and when.

    On paper the date and the status are laid over it with the margins, so that a revision can reuse a draft's pages.
    """
    project, stacked = report.project, spec.orientation == "vertical"

    def sizes(values: Iterable[float], joint: str, dimension: Dimension = "length") -> str:
        return joint.join(size_in_words(value, project.units, dimension) for value in values)

    rooms = "Stacked, source room above" if stacked else "Side by side"
    between = "Separating floor" if stacked else "Separating wall"
    if any(junction.type == "diagonal" for junction in spec.junctions):
        rooms, between = (
            "Diagonal, sharing one edge",
            "Floor of each room" if stacked else "Wall of each room",
        )
    columns = [
        {
            "Project": " · ".join(filter(None, (project.name, project.number))),
            "Client": project.client,
            "Address": ", ".join(filter(None, map(str.strip, project.address.splitlines()))),
        },
        {
            "Rooms": rooms,
            between: sizes(spec.sides_m, " × "),
            "Shared area": sizes(filter(None, [spec.separating_area_m2]), "", "area"),
            "Room heights" if stacked else "Room depths": sizes(spec.depths_m, " and "),
            "Volumes": sizes(spec.volumes_m3 or (), " and ", "volume"),
        },
        {"Prepared by": report.prepared_by},
    ]
    if not on_paper:
        columns[-1] |= {"Date": report.date.isoformat(), "Status": report.status}
    return [[(label, value) for label, value in column.items() if value] for column in columns]


def _uncertainty(evaluation: Evaluation) -> dict[str, Any]:
    found = evaluation.uncertainty
    return {
        "statement": found.statement,
        "standard_db": "" if found.standard_db is None else figure(found.standard_db, 1),
        "inputs": [(each.name, charts.percent(each.share)) for each in found.contributions[:_INPUTS_SHOWN]],
    }


def _comparison_charts(comparison: Comparison) -> dict[str, SafeString]:
    """The designs go by the numbers of their columns, since their names can be long."""
    designs = {f"Design {number}": column for number, column in enumerate(comparison.columns, 1)}
    found = {}
    if spectra := [(name, line) for name, column in designs.items() if (line := column.spectrum)]:
        found["By frequency"] = charts.spectra_chart(spectra)
    if levels := [(name, line) for name, column in designs.items() if (line := column.impact_spectrum)]:
        found["Impact sound level L′n by frequency"] = charts.spectra_chart(levels, "Impact sound level")
    return found


def _new_records(comparison: Comparison) -> dict[str, str]:
    cells = (cell for row in comparison.differences for cell in row.cells)
    found = {cell.text: cell.detail for cell in cells if cell.changed}
    for column in comparison.columns:
        for record in column.evaluation.records if column.evaluation else ():
            if record.code in found and (estimate := getattr(record, "estimate", None)):
                layers = "; ".join(layer.label for layer in estimate.layers)
                error = figure(estimate.uncertainty_db, 1)
                found[record.code] = f"{record.description} Estimated ±{error} dB from: {layers}.".strip()
    return {code: words for code, words in found.items() if words}


def worksheet_context(report: Report, evaluation: Evaluation, *, on_paper: bool) -> dict[str, Any]:
    result, library, units = evaluation.result, report.context.library, report.project.units
    bars, lines = path_bars(result), spectrum_lines(result)
    marks = record_marks(evaluation)
    table = calculation_table(evaluation.sheet, marks, units, nrc=result.method.nrc)
    appendix = appendix_table(evaluation.sheet, table.rated)
    if on_paper and result.method.detailed:
        table, appendix = table.packed(), appendix and appendix.packed()
    entries, demands = construction_entries(evaluation, library, units), demands_of(evaluation)
    drawn, notes = any(entry.build_up for entry in entries), evaluation.spec.notes + report.project.notes
    return {
        "report": report,
        "version": __version__,
        "spec": evaluation.spec,
        "result": result,
        "method": result.method,
        "verdict": evaluation.verdict,
        "method_in_words": verdicts.method_in_words(result),
        "judged": verdicts.judged_in_words(evaluation.verdict),
        "figures": list(verdicts.other_figures(evaluation)),
        "unit": verdicts.unit_of(result.method.standard.rating_name),
        "directions": list(verdicts.ratings_by_direction(result)),
        "particulars": _particulars(report, evaluation.spec, on_paper),
        "on_paper": on_paper,
        "place": place_in_words(evaluation.spec),
        "impact": impact_context(evaluation, marks, units, on_paper=on_paper),
        "demands": demands,
        "entries": entries,
        "drawn": drawn,
        # The last charts stay with the signatures, which would else stand alone on a page.
        "ends_together": (drawn or demands or evaluation.impact) and len(notes) < _SHORT_NOTES,
        "grids": parameter_grids(evaluation, library, units),
        "table": table,
        "appendix": appendix,
        "paths_chart": charts.paths_chart(bars),
        "bars_shown": charts.MOST_BARS if len(bars) > charts.MOST_BARS else None,
        "spectrum_chart": charts.spectrum_chart(lines) if lines else "",
        "uncertainty": _uncertainty(evaluation),
        "comparisons": [
            (found, _comparison_charts(found), _new_records(found))
            for found in comparisons_for_report(evaluation.spec, report.context, units)
        ],
        "sources": data_sources(evaluation, report.sources),
    }
