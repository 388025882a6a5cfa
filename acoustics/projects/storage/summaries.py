"""The stored summary of each pair's result."""

import math
from collections.abc import Mapping
from typing import Any

from acoustics import __version__
from acoustics.engine.impact.verdict import ImpactVerdict
from acoustics.engine.spectra.decibels import first
from acoustics.engine.verdict import Verdict, judged_value
from catalog.validation import InvalidInputError

from ..calculation import Evaluation
from ..calculation.impact import Impact
from ..models import RoomPair

# Worst first. A pair without a verdict may be failing, so it never ranks among those that pass.
VERDICTS = {
    "fail": "Fail",
    "unknown": "No verdict",
    "advice": "Short of advice",
    "marginal": "Within the margin",
    "pass": "Pass",
}
SEVERITY = {verdict: rank for rank, verdict in enumerate(VERDICTS)}

_NO_RESULT: dict[str, Any] = {
    "rating": None,
    "rating_name": "",
    "verdict": "unknown",
    "quantity_name": "",
    "judged_value": None,
    "limit": None,
    "margin_db": None,
    "exact_margin_db": None,
    "weakest_path": "",
    "weakest_route": "",
    "warning_count": 0,
    "caveats": "",
    "conditions": "",
    "qualifier": "",
    "unchecked": "",
    "impact": None,
    "problem": "",
    "calculated_by": __version__,
}
SUMMARY_FIELDS = tuple(_NO_RESULT)
# Of a pair whose calculation is deferred. It is seen only if someone saves while a page is being made.
OUT_OF_DATE = _NO_RESULT | {
    "problem": "It was changed a moment ago. Reload the page for its new result.",
    "calculated_by": "",
}


def summary(outcome: Evaluation | InvalidInputError) -> dict[str, Any]:
    """The values of a RoomPair's SUMMARY_FIELDS."""
    if isinstance(outcome, InvalidInputError):
        return _NO_RESULT | {"problem": " ".join(problem.message for problem in outcome.problems)}
    result, verdict = outcome.result, outcome.verdict
    exact = (
        first(judged_value(result, verdict.requirement)) - verdict.requirement.deduction_db - verdict.limit
    )
    return _NO_RESULT | {
        "rating": result.rating,
        "rating_name": result.method.standard.rating_name,
        "verdict": overall_verdict(outcome),
        "quantity_name": verdict.quantity_name,
        "judged_value": verdict.value,
        "limit": verdict.limit,
        "margin_db": verdict.margin_db,
        "exact_margin_db": None if math.isnan(exact) else exact,
        "weakest_path": result.weakest.key,
        "weakest_route": result.weakest.label,
        "warning_count": len(result.warnings),
        **_caveats(verdict),
        "unchecked": " ".join(verdict.unchecked),
        "impact": outcome.impact and _impact_summary(outcome.impact, outcome),
    }


def _caveats(verdict: Verdict | None) -> dict[str, str]:
    if verdict is None:
        return {"caveats": "", "conditions": "", "qualifier": ""}
    conditions = filter(None, (verdict.provided_that, *verdict.rests_on))
    return {
        "caveats": " ".join(verdict.caveats),
        "conditions": "\n".join(conditions),
        "qualifier": verdict.qualifier,
    }


def _impact_summary(impact: Impact, evaluation: Evaluation) -> dict[str, Any]:
    """With the keys of the airborne summary where they mean the same. `verdict` is empty without a limit."""
    name, rating = impact.headline or ("", None)
    result, verdict = impact.result, impact.verdict
    found = {
        "airborne_verdict": evaluation.verdict.outcome,
        "rating_name": name,
        "rating": rating,
        "figures": ", ".join(f"{name} {text}" for name, text in impact.figures.items()),
        "weakest_path": result.loudest.key if result else "",
        "weakest_route": result.loudest.label if result else "",
        "warning_count": len(impact.warnings),
        "problem": impact.problem.message if impact.problem else "",
        "verdict": "",
        "margin_db": None,
        **_caveats(verdict),
    }
    if verdict is None:
        return found
    exact = first(result.exact(verdict.requirement.impact_quantity)) if result else math.nan
    return found | {
        "verdict": verdict.tone,
        "label": verdict.label,
        "binding": verdict.requirement.impact_binding,
        "decides": _decides(verdict),
        "quantity_name": verdict.quantity_name,
        "judged_value": verdict.value,
        "laboratory": verdict.laboratory,
        "specified": verdict.value_is_specified,
        "sign": "≥" if verdict.higher_is_better else "≤",
        "limit": verdict.limit,
        "allowance_db": verdict.allowance_db,
        "margin_db": verdict.margin_db,
        # Lower is worse; it tells the worst of pairs with equal margins.
        "rank": 0 if math.isnan(exact) else round(exact if verdict.higher_is_better else -exact, 2),
    }


def _decides(verdict: ImpactVerdict) -> bool:
    """Whether the impact limit binds at least as much as the airborne one."""
    return verdict.required or verdict.requirement.binding != "required"


def overall_verdict(evaluation: Evaluation) -> str:
    """The worse of the two verdicts, as a key of VERDICTS. Advice beside a requirement counts only if missed."""
    tones: list[str] = [evaluation.verdict.outcome]
    impact = evaluation.impact and evaluation.impact.verdict
    if impact and (_decides(impact) or impact.tone == "advice"):
        tones.append(impact.tone)
    return min(tones, key=SEVERITY.__getitem__)


def verdicts_of(brief: Mapping[str, Any]) -> tuple[str, str, str]:
    """The overall, the airborne and the impact verdict of a summary, which may be one of an earlier release."""
    impact = brief.get("impact") or {}
    return brief["verdict"], impact.get("airborne_verdict", brief["verdict"]), impact.get("verdict", "")


def summary_of(row: RoomPair) -> dict[str, Any]:
    return {key: getattr(row, key) for key in SUMMARY_FIELDS}


def set_summary(row: RoomPair, new: dict[str, Any]) -> bool:
    """Set it, unsaved. Says whether anything changed."""
    changed = any(getattr(row, key) != value for key, value in new.items())
    for key, value in new.items():
        setattr(row, key, value)
    return changed


def warnings_of(evaluation: Evaluation) -> tuple[str, ...]:
    impact = evaluation.impact.warnings if evaluation.impact else ()
    return tuple(note.text for note in (*evaluation.result.warnings, *impact))
