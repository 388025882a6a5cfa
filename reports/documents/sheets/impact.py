"""Impact sound on the worksheet: its verdict in words, its tables and charts, and where its method comes from."""

from collections.abc import Iterable, Iterator
from typing import Any

from acoustics.engine.impact.result import CLASSES, QUANTITY_NAMES
from acoustics.engine.impact.verdict import ImpactVerdict
from acoustics.engine.spectra.decibels import figure
from acoustics.projects.calculation import Evaluation
from acoustics.projects.calculation.chart_series import impact_bars, impact_lines
from acoustics.projects.calculation.impact import Impact
from acoustics.projects.calculation.resolving.engine_input import DataRecord
from catalog.records import AssemblyRecord
from catalog.records.limits import impact_limit
from reports.documents.sheets.verdicts import AS_BINDING, margin_in_words
from reports.documents.typesetting import charts
from reports.documents.typesetting.table import Marks, appendix_table, impact_table

_CLASS_NAMES = [QUANTITY_NAMES[name] for name in CLASSES]
# By what a row cites or a note says.
_LESS_CERTAIN = {
    "ISO 12354-2, (17)": "Recalled, with no source seen: formula (17).",
    "4.3.3": "Second-hand, from one source only: that a lining counts half. Flankwise counts a harmful one in full.",
}


def shown_rating(impact: Impact) -> tuple[str, float] | None:
    """What is judged, or else the main rating."""
    verdict = impact.verdict
    return (
        (verdict.quantity_name, verdict.value) if verdict and verdict.value is not None else impact.headline
    )


def _judged(verdict: ImpactVerdict) -> str:
    limit = f"{verdict.limit_in_words} {AS_BINDING[verdict.requirement.impact_binding]}"
    if verdict.value is None or verdict.margin_db is None:
        return f"{verdict.quantity_name} of {limit}."
    value = f"{verdict.quantity_name}{'' if verdict.higher_is_better else ' ='} {figure(verdict.value)}"
    value += "" if verdict.higher_is_better else " dB"
    if verdict.allowance_db:
        way = "less" if verdict.higher_is_better else "plus"
        value += f", {way} an allowance of {figure(verdict.allowance_db)} dB,"
    return f"{value} where {limit}: {margin_in_words(verdict)}."


def _figures(impact: Impact) -> Iterator[str]:
    judged, _ = shown_rating(impact) or ("", 0)
    for name, text in impact.figures.items():
        if name.removesuffix(" in the laboratory") != judged:
            yield f"{name} {text}"
    if impact.result:
        yield f"Loudest path {impact.result.loudest.key}"


def _provenance(impact: Impact, records: Iterable[DataRecord]) -> Iterator[str]:
    if not impact.sheet:
        return
    yield (
        "Second-hand: Flankwise was written without sight of ISO 12354-2, ISO 717-2 or ASTM E989. Its formulae "
        "follow other programs’ accounts of them, and are checked against the examples of ISO 12354-2 Annex G."
    )
    said = " ".join(
        [row.reference for section in impact.sheet.sections for row in section.rows]
        + [note.text for note in impact.notes]
    )
    yield from (words for cue, words in _LESS_CERTAIN.items() if cue in said)
    if result := impact.result:
        floors = (
            each
            for each in records
            if isinstance(each, AssemblyRecord) and each.ln_db and each.ln_eq_w is None
        )
        if not result.detailed and any(floor.code in said for floor in floors):
            yield "Recalled, with no source seen: Ln,eq,0,w from a spectrum (ISO 717-2 Annex B)."
        order = (
            "L′nT is worked out by band, then rated"
            if result.detailed
            else "L′nT,w is worked out from that sum"
        )
        yield f"Flankwise’s own choice: nothing is rounded before the paths are added, and {order}."
        if not result.pair.vertical or result.pair.diagonal:
            yield "No published example checks the method for rooms that are not stacked."
        yield "No uncertainty is worked out for impact sound: that of ISO 12354-1 Annex K is for airborne sound."


def impact_context(
    evaluation: Evaluation, marks: Marks, units: str, *, on_paper: bool
) -> dict[str, Any] | None:
    if not (impact := evaluation.impact):
        return None
    result, sheet, verdict = impact.result, impact.sheet, impact.verdict
    rated = result or impact.laboratory
    heading = "Class" if rated and rated.method.astm else "Rating"
    table = sheet and impact_table(sheet, marks, units, heading)
    appendix = sheet and appendix_table(sheet, heading)
    if on_paper and table and appendix:
        table, appendix = table.packed(), appendix.packed()
    name, value = shown_rating(impact) or ("", None)
    lines, limit = impact_lines(result) if result else [], impact_limit(evaluation.requirement)
    return {
        "found": impact,
        "verdict": verdict,
        "name": name,
        "value": "" if value is None else figure(value),
        "unit": "" if name in _CLASS_NAMES else " dB",
        "judged": _judged(verdict) if verdict else "",
        "specified": bool(verdict and verdict.laboratory and impact.specification),
        "standing": limit.standing if limit and verdict else "",
        "figures": list(_figures(impact)),
        "table": table,
        "appendix": appendix,
        "paths_chart": charts.paths_chart(impact_bars(result), heading if result.method.astm else "dB")
        if result
        else "",
        "spectrum_chart": charts.spectrum_chart(lines, "Impact sound level") if lines else "",
        "provenance": list(_provenance(impact, evaluation.records)),
    }
