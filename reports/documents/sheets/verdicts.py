"""A result and its verdict in words."""

from collections.abc import Iterator

from acoustics.engine.result import QUANTITY_NAMES, Result
from acoustics.engine.spectra.decibels import figure, round_half_up
from acoustics.engine.verdict import Verdict
from acoustics.projects.calculation import Evaluation
from acoustics.projects.calculation.field_tests import FieldResult
from acoustics.projects.calculation.field_tests.wording import headline
from acoustics.projects.calculation.results_json import result_data
from catalog.records.wording import BINDINGS
from reports.documents.typesetting.notation import signed

AS_BINDING = {"required": "is required", "recommended": "is recommended", "guidance": "is the guideline"}


def method_in_words(result: Result) -> str:
    method = result.method
    name = "Detailed" if method.detailed else "Simplified"
    return f"{name} method{' in octaves' if method.octave else ''}, {method.standard.title}"


def unit_of(quantity_name: str) -> str:
    """ISO's single numbers are in decibels; ASTM's classes have no unit."""
    return "" if "STC" in quantity_name or quantity_name == "NNIC" else " dB"


def judged_in_words(verdict: Verdict) -> str:
    """The value that is judged, the limit and the margin."""
    unit = unit_of(verdict.quantity_name)
    limit = f"at least {figure(verdict.limit)}{unit}"
    if verdict.value is None or verdict.margin_db is None:
        return f"{BINDINGS[verdict.requirement.binding]}: {verdict.quantity_name} of {limit}."
    deduction = verdict.requirement.deduction_db
    less = f", less a deduction of {figure(deduction)} dB," if deduction else ""
    value = f"{verdict.quantity_name}{' =' if unit else ''} {figure(verdict.value)}{unit}{less}"
    return f"{value} where {limit} {AS_BINDING[verdict.requirement.binding]}: {margin_in_words(verdict)}."


def margin_in_words(verdict: Verdict) -> str:
    design = f"(design margin {figure(verdict.design_margin_db)} dB)".replace(" ", "\N{NO-BREAK SPACE}")
    return f"margin {signed(verdict.margin_db or 0)} dB{f' {design}' if verdict.design_margin_db else ''}"


def field_test_in_words(test: FieldResult) -> str:
    return f"Field test {test.number}: {' '.join(headline(test))}, {test.verdict.label}."


def other_figures(evaluation: Evaluation) -> Iterator[str]:
    """The single numbers beside the one that is judged."""
    result = evaluation.result
    data, name = result_data(evaluation), result.method.standard.rating_name
    unit = unit_of(name)
    if data.get("c") is not None and data.get("ctr") is not None:
        yield f"R′w (C; Ctr) {figure(result.rating)} ({figure(data['c'])}; {figure(data['ctr'])}) dB"
    elif evaluation.verdict.quantity_name != name:
        yield f"{name} {figure(result.rating)}{unit}"
    if not result.method.nrc:
        for span, (c, ctr) in result.enlarged_terms.items():
            yield f"(C; Ctr) {span.replace('-', '–')} Hz ({figure(c)}; {figure(ctr)})"
        for key, value in result.quantities.items():
            if not key.startswith("r_w"):
                yield f"{QUANTITY_NAMES[key]} = {figure(value)} dB"
    if "Dd" in result.path_ratings:
        yield f"Direct path {figure(result.path_ratings['Dd'], 1)}{unit}"
    if result.total_flanking is not None:
        yield f"Total flanking {figure(result.total_flanking)}{unit}"
    yield f"Weakest path {result.weakest.key}"


def ratings_by_direction(result: Result) -> Iterator[str]:
    """The adaptation terms of ISO's detailed method, for which its table has no column."""
    method = result.method
    if method.nrc or not method.detailed:
        return
    for direction in result.directions:
        rated = []
        for name, spectrum in (("R′w", direction.apparent), ("DnT,w", direction.standardized)):
            weighted, with_c, with_ctr = round_half_up(method.weighted(spectrum)).tolist()
            terms = f"{figure(with_c - weighted)}; {figure(with_ctr - weighted)}"
            rated.append(f"{name} (C; Ctr) = {figure(weighted)} ({terms}) dB")
        yield f"Into the {direction.into}: {', '.join(rated)}."
