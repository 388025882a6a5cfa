"""Stored results and requirements in words."""

from collections.abc import Iterable, Sequence
from typing import Any

from acoustics.engine.impact.result import CLASSES
from acoustics.engine.spectra.decibels import figure
from acoustics.engine.working.notes import UNREVIEWED
from catalog.records import RequirementRecord
from catalog.records.limits import impact_limit
from catalog.records.wording import QUANTITIES

from .recalculating import Move
from .summaries import SEVERITY as SEVERITY
from .summaries import VERDICTS as VERDICTS
from .summaries import verdicts_of


def signed(value: float | None) -> str:
    if value is None:
        return ""
    return f"{'+' if value > 0 else '−' if value < 0 else ''}{figure(abs(value))}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def first_names(names: Sequence[str], most: int) -> str:
    """As in "A, B and 3 more"."""
    more = len(names) - most
    return ", ".join(names[:most]) + f" and {more:,} more" * (more > 0)


def first_sentences(sentences: list[str], most: int) -> list[str]:
    more = len(sentences) - most
    return sentences[:most] + [f"And {more:,} more."] * (more > 0)


def without_unit(text: str, unit: str) -> str:
    """A number typed with the unit that its field already shows, as in "2 dB"."""
    text = text.strip()
    return text[: -len(unit)].strip() or text if text.lower().endswith(unit.lower()) else text


def limit_in_words(requirement: RequirementRecord) -> str:
    words = f"{QUANTITIES[requirement.quantity]} ≥ {figure(requirement.limit)}"
    if requirement.floor_limit is not None:
        words += f", stacked {figure(requirement.floor_limit)}"
    if requirement.deduction_db:
        words += f", after deducting {figure(requirement.deduction_db)} dB"
    return words + (", to 0.1 dB" if requirement.judged_to_tenths else "")


def impact_limit_in_words(requirement: RequirementRecord) -> str:
    """Empty if it has none."""
    limit, allowance = impact_limit(requirement), requirement.impact_allowance_db
    if limit is None:
        return ""
    verb = "deducting" if requirement.impact_quantity in CLASSES else "adding"
    return limit.text.removesuffix(" dB") + (f", after {verb} {figure(allowance)} dB" if allowance else "")


def verdicts_changed(moves: Iterable[Move]) -> str:
    """A sentence to add to a message; empty if no verdict changed."""
    count = sum(move.verdict_changed for move in moves)
    return f" {counted(count, 'verdict')} changed." if count else ""


def with_margin(summary: dict[str, Any]) -> dict[str, Any]:
    """A result in brief, as templates/projects/pages/result.html takes it."""
    impact, conditions = summary.get("impact"), summary.get("conditions", "")
    doubted = doubts(summary.get("caveats", ""), conditions)
    return summary | {
        "margin": signed(summary["margin_db"]),
        "airborne_verdict": verdicts_of(summary)[1],
        "doubts": doubted,
        "fine_print": fine_print(
            summary.get("qualifier", ""), conditions, doubted, summary.get("unchecked", "")
        ),
        "impact": impact and impact_with_margin(impact, conditions),
    }


def impact_with_margin(impact: dict[str, Any], airborne_conditions: str) -> dict[str, Any]:
    """It stands under the airborne verdict, so it does not say again what that rests on."""
    own = (line for line in impact["conditions"].splitlines() if line not in airborne_conditions)
    conditions, doubted = "\n".join(own), doubts(impact["caveats"], impact["conditions"])
    return impact | {
        "margin": signed(impact["margin_db"]),
        "doubts": doubted,
        "conditions": conditions,
        "fine_print": fine_print(impact.get("qualifier", ""), conditions, doubted),
    }


def fine_print(qualifier: str, conditions: str, doubted: str, unchecked: str = "") -> str:
    """A few words for each kind of thing that qualifies a verdict. Empty only if there is none."""
    bases = [basis for basis in ("estimated", "interpolated", "listed") if f" {basis} " in conditions]
    words = (
        qualifier,
        "to be reviewed" * (UNREVIEWED in doubted),
        f"{' and '.join(bases)} data" if bases else "condition" * bool(conditions and not qualifier),
        "caveat" * bool(doubted.replace(UNREVIEWED, "").strip()),
        "impact sound not checked" * bool(unchecked),
    )
    return " · ".join(filter(None, words))


def doubts(caveats: str, conditions: str) -> str:
    """The caveats that are more than conditions."""
    for sentence in conditions.splitlines():
        caveats = caveats.replace(sentence, "")
    return " ".join(caveats.split())
