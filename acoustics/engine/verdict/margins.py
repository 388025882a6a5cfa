"""The value that a requirement judges, and what is left of it over the limit."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..calculate import separating_stc
from ..result import Result
from ..spectra.decibels import round_half_up
from ..spectra.rated import Lining, Rated
from ..uncertainty import estimate_variances, uncertainty
from .requirement import Requirement

# Were paths with this share of the sound 10 dB worse than calculated, the result would fall by 1 dB.
SHARE_THAT_MATTERS = 0.03


def small_area(result: Result, requirement: Requirement) -> Any:
    if requirement.small_area_m2 is None or requirement.quantity == "stc":
        return False
    shared = 0 if result.pair.diagonal else result.area_m2
    return np.reshape(shared, -1 if np.ndim(shared) else ()) < requirement.small_area_m2


def shaped(result: Result, column: int) -> Iterator[tuple[Rated, Any]]:
    """Each single number that was given a shape, and whether that shape has a better C or Ctr than it is known to."""
    for data in result.data:
        if data.spectrum is None and data.basis != "specified":
            term = data.ratings[..., 1 + column] - data.ratings[..., 1]
            # A lining's gain nearly always shrinks at low frequencies, so an unstated term is not taken as 0.
            yield (
                data,
                ~(term >= 0) if isinstance(data, Lining) else term < result.method.contour_terms_db[column],
            )


def judged_value(result: Result, requirement: Requirement) -> Any:
    """The quantity that a requirement judges, in dB before rounding and deduction; also for a batch."""
    if requirement.quantity == "stc":
        return separating_stc(result.pair)
    decimals = requirement.decimals_for(result)
    value = result.exact(requirement.quantity, decimals)
    if requirement.column and result.method.detailed:
        for _, overstated in shaped(result, requirement.column):
            value = np.where(overstated, math.nan, value)
    if requirement.small_area_m2 is None:
        return value
    return np.where(small_area(result, requirement), result.exact("dn_w", decimals), value)


def margin(result: Result, requirement: Requirement) -> Any:
    """The margin in dB over the limit, after the deduction; NaN where there is no verdict. Also for a batch."""
    value = round_half_up(judged_value(result, requirement), requirement.decimals_for(result))
    # Without the last rounding, 54.6 − 2 − 52.6 is not 0 but a little less.
    return round_half_up(value - requirement.deduction_db - requirement.limit_for(result), 6)


def doubt_db(result: Result, requirement: Requirement) -> float:
    """The uncertainty by which a pair must pass to pass clearly; 0 unless estimates from layers matter to it."""
    variances = estimate_variances(result)
    if variances and requirement.quantity == "stc":
        separating = result.pair.separating
        parts = (separating.assembly, separating.source_lining, separating.receiving_lining)
        return float(round_half_up(np.sqrt(np.nansum([part.uncertainty_db**2 for part in parts if part])), 1))
    if sum(sensitivity for sensitivity, _ in variances.values()) < SHARE_THAT_MATTERS:
        return 0.0
    return float(round_half_up(uncertainty(result).standard_db or 0.0, 1))
