"""Impact sound as the object `impact` of `flankwise calculate --json`."""

from typing import Any

from acoustics.engine.impact.result import ImpactResult
from acoustics.engine.impact.verdict import ImpactVerdict
from acoustics.engine.spectra.bands import by_band
from acoustics.engine.spectra.decibels import Array, round_half_up

from .assessment import Impact

_LEVEL_KEYS = (
    *("ln_w", "lnt_w", "ci", "ci_50_2500", "aiic", "nisr", "unrounded"),
    *("paths", "shares", "bands", "lnt_bands", "path_bands"),
)


def impact_data(impact: Impact | None) -> dict[str, Any] | None:
    if impact is None:
        return None
    laboratory, specification = impact.laboratory, impact.specification
    return {
        **dict.fromkeys(_LEVEL_KEYS),
        **(_levels(impact.result) if impact.result else {}),
        "laboratory": laboratory
        and {"quantity": laboratory.name, "value": laboratory.value, "basis": laboratory.basis},
        "specification": specification
        and {
            "quantity": specification.quantity_name,
            "least": specification.least,
            "ask": specification.statement,
        },
        "problem": impact.problem and impact.problem.message,
        "verdict": impact.verdict and _verdict(impact.verdict),
        "warnings": [note.text for note in impact.warnings],
        "assumptions": [note.text for note in impact.assumptions],
    }


def _levels(result: ImpactResult) -> dict[str, Any]:
    data = {
        **{name: result.quantities.get(name) for name in ("ln_w", "lnt_w", "aiic", "nisr")},
        "ci": result.term("ln_w_ci"),
        "ci_50_2500": result.term("ln_w_ci50"),
        "paths": {
            key: int(value) if result.detailed else float(round_half_up(value, 1))
            for key, value in result.path_ratings.items()
        },
        "shares": {key: float(round_half_up(share, 4)) for key, share in result.shares.items()},
    }
    if not result.detailed:
        return data | {"unrounded": float(round_half_up(result.exact(), 2))}

    def bands(values: Array) -> dict[str, float]:
        return {str(hz): level for hz, level in by_band(round_half_up(values, 1), result.bands_hz).items()}

    return data | {
        "bands": bands(result.normalized),
        "lnt_bands": bands(result.standardized),
        "path_bands": {path.key: bands(path.values) for path in result.paths},
    }


def _verdict(verdict: ImpactVerdict) -> dict[str, Any]:
    return {
        "outcome": verdict.outcome,
        "requirement": verdict.requirement.name,
        "quantity": verdict.quantity_name,
        "value": verdict.value,
        "allowance_db": verdict.allowance_db,
        "limit": verdict.limit,
        "margin_db": verdict.margin_db,
        "binding": verdict.requirement.impact_binding,
        "judges": "laboratory" if verdict.laboratory else "building",
        "caveats": list(verdict.caveats),
        "provided_that": verdict.provided_that or None,
    }
