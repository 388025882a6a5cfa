"""The requirements that a report's pairs are judged by, as its front matter cites them."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from acoustics.engine.spectra.decibels import figure
from acoustics.projects.storage.wording import counted
from catalog.records import RequirementRecord
from catalog.records.limits import airborne_limit, impact_limit
from reports.documents.front.summary import AS_FOR_FLOORS, PairSummary
from reports.documents.report import Confirmation, Report


class Cited(NamedTuple):
    """`remarks` are those that the overview leaves to the summary."""

    number: int
    record: RequirementRecord
    pair_count: int
    limits: str
    remarks: str
    confirmation: Confirmation | None


def _limits(record: RequirementRecord, *, with_impact: bool, not_stacked: int) -> str:
    """`not_stacked` counts the pairs that are held against the impact limit although they are no floors."""
    limit = airborne_limit(record)
    words = f"{limit.text} ({limit.standing.lower()})"
    if record.deduction_db:
        words += f", after a deduction of {figure(record.deduction_db)} dB"
    if record.small_area_m2 and not record.judges_laboratory:
        words += f"; Dn,w instead where the shared area is under {figure(record.small_area_m2)} m²"
    if with_impact and (impact := impact_limit(record)):
        words += f". For floors: {impact.text} ({impact.standing.lower()})"
        if record.impact_allowance_db:
            words += f", with an allowance of {figure(record.impact_allowance_db)} dB"
        if not_stacked:
            words += f". It is also applied to {counted(not_stacked, 'other room pair')}, where it may not be asked for"
    for unbroken in (" ≥ ", " ≤ ", " dB", " m²"):
        words = words.replace(unbroken, unbroken.replace(" ", "\N{NO-BREAK SPACE}"))
    return f"{words}."


def _remarks(record: RequirementRecord, *, with_impact: bool, confirmed: bool) -> str:
    """Where Flankwise has a limit from is left out once the consultant answers for the edition."""
    return f"{record.impact_note * with_impact} {record.sourcing * (not confirmed)}".strip()


def cited_requirements(report: Report, summaries: Sequence[PairSummary]) -> dict[RequirementRecord, Cited]:
    """The most used first. An impact limit is left out where it concerns no pair."""
    counts = Counter(pair.requirement for pair in summaries if pair.requirement)
    with_impact = {pair.requirement for pair in summaries if pair.impact or pair.unchecked or pair.tests}
    not_stacked = Counter(
        pair.requirement for pair in summaries if pair.impact and pair.impact.standing == AS_FOR_FLOORS
    )
    confirmed = {each.citation: each for each in report.confirmations}
    return {
        record: Cited(
            number,
            record,
            count,
            _limits(record, with_impact=record in with_impact, not_stacked=not_stacked[record]),
            _remarks(record, with_impact=record in with_impact, confirmed=bool(confirmation)),
            confirmation,
        )
        for number, (record, count) in enumerate(counts.most_common(), 1)
        for confirmation in [confirmed.get(record.citation) if record.cites_code else None]
    }
