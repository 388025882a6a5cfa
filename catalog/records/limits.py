"""A requirement's two limits in words."""

from typing import NamedTuple

from acoustics.engine.spectra.decibels import figure

from .requirements import RequirementRecord
from .wording import BINDINGS, IMPACT_QUANTITIES, QUANTITIES

# ASTM's classes have no unit, and a higher one is better for impact sound too.
_CLASSES = ("rating", "astc", "stc", "nnic", "iic", "aiic", "nisr")


class Limit(NamedTuple):
    """Such as “IIC”, “≥ 55” and “Recommended, in the laboratory”."""

    quantity: str
    bound: str
    standing: str
    stacked_bound: str = ""

    @property
    def text(self) -> str:
        stacked = f"; stacked {self.stacked_bound}" if self.stacked_bound else ""
        return f"{self.quantity} {self.bound}{stacked}"


def _bound(quantity: str, limit: float, *, level: bool = False) -> str:
    return (
        f"≥ {figure(limit, 4)}" if quantity in _CLASSES else f"{'≤' if level else '≥'} {figure(limit, 4)} dB"
    )


def _standing(binding: str, judges_laboratory: bool) -> str:
    return f"{BINDINGS[binding]}, in the {'laboratory' if judges_laboratory else 'building'}"


def airborne_limit(record: RequirementRecord) -> Limit:
    return Limit(
        QUANTITIES[record.quantity],
        _bound(record.quantity, record.limit),
        _standing(record.binding, record.judges_laboratory),
        "" if record.floor_limit is None else _bound(record.quantity, record.floor_limit),
    )


def impact_limit(record: RequirementRecord) -> Limit | None:
    if record.impact_limit is None:
        return None
    return Limit(
        IMPACT_QUANTITIES[record.impact_quantity],
        _bound(record.impact_quantity, record.impact_limit, level=True),
        _standing(record.impact_binding, record.impact_judges_laboratory),
    )
