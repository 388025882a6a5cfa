"""A result and its verdict in words."""

from collections.abc import Iterator

from acoustics.engine.decibels import figure
from acoustics.engine.requirements import Verdict
from acoustics.engine.result import QUANTITY_NAMES, Result
from acoustics.projects.calculation import Evaluation
from acoustics.projects.results_json import result_data

from .notation import signed


def method_in_words(result: Result) -> str:
    frame = result.frame
    method = "Detailed" if frame.detailed else "Simplified"
    return f"{method} method{' in octaves' if frame.octave else ''}, {frame.standard.title}"


def judged_in_words(verdict: Verdict) -> str:
    """The value that is judged, the limit and the margin."""
    limit = f"at least {figure(verdict.limit)}"
    if verdict.value is None or verdict.margin_db is None:
        return f"Required: {verdict.quantity_name} of {limit}."
    deduction = verdict.requirement.deduction_db
    less = f", less a deduction of {figure(deduction)} dB," if deduction else ""
    wanted = f" (design margin {figure(verdict.design_margin_db)} dB)" if verdict.design_margin_db else ""
    return (
        f"{verdict.quantity_name} {figure(verdict.value)}{less} where {limit} is required: "
        f"margin {signed(verdict.margin_db)} dB{wanted}."
    )


def other_figures(evaluation: Evaluation) -> Iterator[str]:
    """The single numbers beside the one that is judged."""
    result = evaluation.result
    data, name = result_data(evaluation), result.frame.standard.rating_name
    if data.get("c") is not None and data.get("ctr") is not None:
        yield f"R′w (C; Ctr) {figure(result.rating)} ({figure(data['c'])}; {figure(data['ctr'])})"
    elif evaluation.verdict.quantity_name != name:
        yield f"{name} {figure(result.rating)}"
    if not result.frame.nrc:
        for key, value in result.quantities.items():
            if not key.startswith("r_w"):
                yield f"{QUANTITY_NAMES[key]} {figure(value)}"
        for span, (c, ctr) in result.enlarged_terms.items():
            yield f"(C; Ctr) {span.replace('-', '–')} Hz ({figure(c)}; {figure(ctr)})"
    if "Dd" in result.path_ratings:
        yield f"Direct path {figure(result.path_ratings['Dd'], 1)}"
    if result.total_flanking is not None:
        yield f"Total flanking {figure(result.total_flanking)}"
    yield f"Weakest path {result.weakest.key}"
