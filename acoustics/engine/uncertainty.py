"""The uncertainty of a prediction; ISO 12354-1 Annex K and clause 5."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

from .junctions.framed import TimberFrame
from .result import Result
from .spectra.decibels import first

INPUT_UNCERTAINTY_DB = 2.0  # (K.9)
METHOD_UNCERTAINTY_DB = 0.8  # (K.2)
# The middle of clause 5's range.
DETAILED_UNCERTAINTY_DB = 2.0
# Half the spread of ±6 dB about the means of F.4.
TIMBER_MEANS_UNCERTAINTY_DB = 3.0


class Contribution(NamedTuple):
    """An input, the dB by which the result moves with each dB of it, and its part of the variance."""

    name: str
    sensitivity: float
    share: float


@dataclass(frozen=True)
class Uncertainty:
    """`standard_db` is None in the detailed method, for which `statement` says what clause 5 reports."""

    statement: str
    standard_db: float | None = None
    contributions: tuple[Contribution, ...] = ()

    def likelihood(self, margin_db: float) -> float | None:
        """The chance, 0 to 1, that the true value is not below the limit, for a normal distribution."""
        return None if self.standard_db is None else NormalDist().cdf(margin_db / self.standard_db)


def sensitivities(result: Result) -> dict[str, float]:
    """∂R′w/∂X of every acoustic input; (K.3) to (K.8)."""
    found: dict[str, float] = {}
    for path in result.paths:
        for name, weight in path.weights().items():
            found[name] = found.get(name, 0) + weight * result.shares[path.key]
    return found


def estimate_variances(result: Result) -> dict[str, tuple[float, float]]:
    """By estimate from layers: the dB by which the result moves with each dB of it, and its variance in dB².

    One estimate errs alike wherever it is used, so its sensitivities add before they are squared.
    """
    errors = {data.code: error for data in result.data if (error := first(data.uncertainty_db)) == error}
    if not errors:
        return {}
    errors[TimberFrame.data_name] = TIMBER_MEANS_UNCERTAINTY_DB
    found = sensitivities(result)
    # An input's name ends in the code of its data.
    sums = {
        code: sum(value for name, value in found.items() if name.endswith(f"({code})")) for code in errors
    }
    return {
        f"Estimate ({code})": (total, (total * errors[code]) ** 2) for code, total in sums.items() if total
    }


def uncertainty(result: Result) -> Uncertainty:
    """u(R′w) in dB; (K.2). The errors of estimates come on top of what a tested element would have."""
    analogy = " This is ISO's method, applied to ASTC by analogy." if result.method.nrc else ""
    parts = estimate_variances(result)
    added = " Each estimate adds its own error." if parts else ""
    if result.method.detailed:
        statement = (
            "For buildings of homogeneous elements, ISO 12354-1 clause 5 reports that the detailed method is right "
            "on average, with a standard deviation of 1.5 to 2.5 dB. It gives no figure for other construction."
            + (" The figure is for R′w, and applies to ASTC only by analogy." if analogy else "")
        )
        if not parts:
            return Uncertainty(statement)
        statement += (
            " Here 2.0 dB is taken for the method, and each estimate adds its own error as in Annex K."
        )
        method_db = DETAILED_UNCERTAINTY_DB
    else:
        statement = (
            "An estimate by ISO 12354-1 Annex K, with 2.0 dB for each input, taken as independent, and 0.8 dB for "
            f"the method.{added}{analogy}"
        )
        found = sensitivities(result)
        parts |= {name: (value, (value * INPUT_UNCERTAINTY_DB) ** 2) for name, value in found.items()}
        method_db = METHOD_UNCERTAINTY_DB
    total = sum(variance for _, variance in parts.values()) + method_db**2
    ranked = sorted(parts.items(), key=lambda part: part[1][1], reverse=True)
    return Uncertainty(
        statement,
        math.sqrt(total),
        tuple(Contribution(name, value, variance / total) for name, (value, variance) in ranked),
    )
