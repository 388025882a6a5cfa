"""The pairs that speak for their construction."""

from collections.abc import Iterable
from typing import Any

from ..storage.wording import SEVERITY

FIELDS = ("pk", "construction_id", "verdict", "margin_db", "exact_margin_db", "impact")


def least_margin(pair: Any) -> float | None:
    """In dB: the airborne margin, or that of impact sound if it is smaller and enters the pair's verdict."""
    impact = pair.impact or {}
    counts = impact.get("decides") or impact.get("verdict") == pair.verdict == "advice"
    margins = (pair.margin_db, impact["margin_db"] if counts else None)
    return min((margin for margin in margins if margin is not None), default=None)


def badness(pair: Any) -> tuple[int, float, float]:
    """Sorts the worst first. The verdict leads, because pairs may have design margins of their own."""
    return SEVERITY[pair.verdict], least_margin(pair) or 0, pair.exact_margin_db or 0


def worst_judged(pairs: Iterable[Any]) -> dict[int, Any]:
    """By construction, the worst of its pairs that have a verdict; of equals, the first."""
    worst: dict[int, Any] = {}
    for pair in sorted(pairs, key=badness):
        if pair.verdict != "unknown":
            worst.setdefault(pair.construction_id, pair)
    return worst


def worst_of_each_sound(pairs: Iterable[Any]) -> set[int]:
    """The worst pair of each construction. The worst for impact sound is often another than that for airborne sound."""
    pairs = list(pairs)
    found = {pair.pk for pair in worst_judged(pairs).values()}
    with_impact = [pair for pair in pairs if pair.impact and pair.impact["margin_db"] is not None]
    shared = {pair.construction_id for pair in with_impact}
    airborne = [pair for pair in pairs if pair.construction_id in shared and pair.margin_db is not None]
    for ranked in (
        sorted(
            with_impact,
            key=lambda pair: (pair.impact["margin_db"], pair.impact["rank"], pair.pk not in found),
        ),
        sorted(airborne, key=lambda pair: (pair.margin_db, pair.exact_margin_db, pair.pk not in found)),
    ):
        found |= set({pair.construction_id: pair.pk for pair in reversed(ranked)}.values())
    return found


def worst_among(pairs: Iterable[Any]) -> set[int]:
    """The worst pair of each construction, and every pair without a verdict, since it could be worse still."""
    pairs = list(pairs)
    unjudged = {pair.pk for pair in pairs if pair.verdict == "unknown"}
    return unjudged | worst_of_each_sound(pairs)
