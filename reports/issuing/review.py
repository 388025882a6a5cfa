"""What someone should know before they issue a report."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from acoustics.projects.building.plan_verdicts import Coverage, PlacedPair
from acoustics.projects.calculation import Evaluation, evaluate
from acoustics.projects.storage.summaries import overall_verdict, summary, warnings_of
from acoustics.projects.storage.wording import SEVERITY, with_margin
from catalog.validation import InvalidInputError
from reports.documents.sheets.verdicts import field_test_in_words
from reports.issuing.snapshot import Snapshot


@dataclass
class Review:
    """`blocked` and `not_passing` hold (pair id, name, summary); `warnings` the names of the pairs that have each.

    `left_out` names the pairs with an alternative marked for the report, but no worksheet to hold it.
    """

    blocked: list[tuple[int, str, dict[str, Any]]] = field(default_factory=list)
    not_passing: list[tuple[int, str, dict[str, Any]]] = field(default_factory=list)
    warnings: dict[str, list[str]] = field(default_factory=dict)
    verdicts: Counter[str] = field(default_factory=Counter)
    left_out: list[str] = field(default_factory=list)


def _to_know(evaluation: Evaluation) -> Iterator[str]:
    yield from (*evaluation.verdict.caveats, *evaluation.verdict.unchecked)
    if impact := evaluation.impact:
        yield from (
            f"Impact sound: {caveat}" for caveat in (impact.verdict.caveats if impact.verdict else ())
        )
        if impact.problem and not (impact.verdict or impact.laboratory):
            yield f"Impact sound: {impact.problem.message}"
    yield from (
        field_test_in_words(test) for test in evaluation.field_tests if test.verdict.outcome == "fail"
    )
    yield from warnings_of(evaluation)


def review(snapshot: Snapshot) -> Review:
    """Of all pairs, as the summary prints a verdict for those without a worksheet too."""
    found, printed, placed = Review(), set(snapshot.worksheets), []
    for pk, pair in zip(snapshot.pair_ids, snapshot.project.room_pairs, strict=True):
        if pair.name not in printed and any(each.in_report for each in pair.alternatives):
            found.left_out.append(pair.name)
        try:
            evaluation = evaluate(pair, snapshot.context)
        except InvalidInputError as error:
            found.blocked.append((pk, pair.name, summary(error)))
            placed.append(PlacedPair(pair.in_model, pair.name, summary(error)))
            continue
        if pair.in_model:
            placed.append(PlacedPair(pair.in_model, pair.name, summary(evaluation)))
        outcome = overall_verdict(evaluation)
        found.verdicts[outcome] += 1
        if outcome != "pass":
            found.not_passing.append((pk, pair.name, with_margin(summary(evaluation))))
        for text in dict.fromkeys(_to_know(evaluation)):
            found.warnings.setdefault(text, []).append(pair.name)
    for marked in Coverage(snapshot.project.plans, placed).marks:
        if not marked.pair:
            found.warnings.setdefault(f"Not checked on the plans. {marked.reason}", []).append(marked.name)
    found.not_passing.sort(key=lambda line: (SEVERITY[line[2]["verdict"]], line[2]["margin_db"] or 0))
    return found
