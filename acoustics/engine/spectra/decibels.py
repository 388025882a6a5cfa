"""Arithmetic on levels.

A quantity is a float, or an array with bands on the last axis. A batch of variants adds a leading axis,
so a quantity that has no bands then has the shape (variants, 1).
"""

import math
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray[Any, Any]
Values: TypeAlias = Array | float

_MINUS_TEN = np.array(-10.0)
_NEPERS_PER_DB = math.log(10) / 10
# Lifts a half that float arithmetic left just short, such as 69.49999999999999.
_FLOAT_SLACK = 1e-9

# Beside a spectrum, numpy takes half as long again over a plain float as over one of these.
ZERO, QUARTER, HALF, ONE, TWO, FIVE = map(np.array, (0.0, 0.25, 0.5, 1.0, 2.0, 5.0))


# numpy takes ten times as long as `math` over a plain float, and one pair has hundreds of them.


def lg(value: Values) -> Any:
    return math.log10(value) if type(value) is float else np.log10(value)


def ln(value: Values) -> Any:
    return math.log(value) if type(value) is float else np.log(value)


def greater(one: Values, other: Values) -> Any:
    return (
        max(one, other)
        if type(one) is float and not isinstance(other, np.ndarray)
        else np.maximum(one, other)
    )


def level(ratio: Values) -> Any:
    """10 lg of a power ratio, in dB."""
    return 10.0 * (math.log10(ratio) if type(ratio) is float else np.log10(ratio))


def transmission(reduction_db: Values) -> Any:
    """Transmission factor τ of a reduction in dB; ISO 12354-1 (4)."""
    exponent = reduction_db * -_NEPERS_PER_DB
    return math.exp(exponent) if type(exponent) is float else np.exp(exponent)


def reduction(factor: Values) -> Any:
    """Reduction in dB of a transmission factor τ; ISO 12354-1 (1)."""
    return -10.0 * math.log10(factor) if type(factor) is float else _MINUS_TEN * np.log10(factor)


def combine(reductions_db: Iterable[Values]) -> Any:
    """Reduction in dB of parallel paths; ISO 12354-1 (1) to (4) and (18), RR-333 Eq. 1.1 and 1.2."""
    paths = list(reductions_db)
    if len({getattr(path, "shape", ()) for path in paths}) == 1:
        return reduction(transmission(np.array(paths, dtype=float)).sum(axis=0))
    return reduction(sum(transmission(path) for path in paths))


def round_half_up(value: Values, decimals: int = 0) -> Any:
    if not decimals:
        return np.floor(value + (0.5 + _FLOAT_SLACK))
    scale = 10.0**decimals
    return np.floor(value * scale + (0.5 + _FLOAT_SLACK)) / scale


def anywhere(condition: Any) -> bool:
    """Whether a condition holds in any band of any variant."""
    return condition if type(condition) is bool else bool(np.count_nonzero(condition))


def first(value: Values) -> float:
    """The first column of the first variant: the number that a message or a line of arithmetic quotes."""
    return float(value.flat[0] if isinstance(value, np.ndarray) else value)


def fixed(value: Values, decimals: int) -> str:
    """A number as it stands in a table: halves rounded up, and a true minus sign."""
    return f"{round_half_up(first(value), decimals) + 0.0:.{decimals}f}".replace("-", "−")


def figure(value: Values, decimals: int = 2) -> str:
    """A number as it is written in a sentence: `fixed`, without trailing zeros."""
    text = fixed(value, decimals)
    return text.rstrip("0").rstrip(".") if decimals else text
