"""The validation page of the docs."""

from collections.abc import Iterable

from acoustics.engine.spectra.decibels import figure, fixed
from acoustics.operations.validation import impact, iso, nrc
from acoustics.operations.validation.comparison import Comparison, Topic

_INTRODUCTION = """\
# Validation

Printed values beside ours, in dB unless a row says otherwise. Every row is asserted by the tests.
The examples run through the same validation and calculation as a project in the browser.
[The method](method.md) lists the misprints that are corrected here.

This page is the output of `flankwise validate`. The figures of Annex L, Annex G and ISO 717-2 are those that the
phonometry project (jmrplens/phonometry) transcribed; they have not been checked against the printed standards.
"""


def topics() -> list[Topic]:
    return [*nrc.topics(), *iso.topics(), *impact.topics()]


def _bound(comparison: Comparison) -> str:
    below, above = figure(comparison.below, 3), figure(comparison.above, 3)
    if below == above:
        return f"±{above}" if comparison.above else "equal"
    return f"{'−' if comparison.below else ''}{below} to +{above}"


def _row(comparison: Comparison) -> str:
    printed = " ".join(figure(value, 3) for value in comparison.printed)
    ours = " ".join(figure(value, comparison.decimals) for value in comparison.ours)
    largest = fixed(max(comparison.deviations, key=abs), comparison.decimals + (comparison.decimals == 1))
    bound = _bound(comparison) + ("" if comparison.holds else " **not met**")
    return f"| {comparison.what} | {printed} | {ours} | {largest} | {bound} |"


def validation_page(all_topics: Iterable[Topic]) -> str:
    lines = [_INTRODUCTION]
    for topic in all_topics:
        lines += [f"## {topic.title}", "", topic.remark, ""]
        lines += ["| | Printed | Ours | Largest gap | Bound |", "|---|---|---|--:|---|"]
        lines += [*map(_row, topic.comparisons), ""]
    return "\n".join(lines)
