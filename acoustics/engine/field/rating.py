"""The single numbers of a field test's spectrum."""

from dataclasses import dataclass

import numpy as np

from ..spectra.bands import THIRDS_HZ, Spectrum
from ..spectra.decibels import Array, round_half_up
from ..spectra.impact_ratings import IIC, LN_W, LN_W_OCTAVES, ImpactContour, rate_impact
from ..spectra.ratings import RW, RW_OCTAVES, STC, Contour, rate_spectrum
from .quantities import Quantity

# The terms that are judged or compared. Those of the other enlarged ranges are named like "ctr_50_5000".
TERM_NAMES = {"c": "C", "ctr": "Ctr", "ci": "CI", "ci_50_2500": "CI,50-2500"}
_TERM_RANGES_HZ = {
    "50_3150": (50, 3150),
    "50_5000": (50, 5000),
    "100_5000": (100, 5000),
    "50_2500": (50, 3150),
}


def contour_of(standard: str, sound: str, octave: bool = False) -> Contour:
    if standard == "astm":
        return IIC if sound == "impact" else STC
    if sound == "impact":
        return LN_W_OCTAVES if octave else LN_W
    return RW_OCTAVES if octave else RW


@dataclass(frozen=True, eq=False)
class Rating:
    """`curve` is the fitted contour and `deviations` are the unfavourable ones, in dB by band."""

    quantity: Quantity
    value: int
    terms: dict[str, int]
    curve: dict[int, float]
    deviations: dict[int, float]

    @property
    def deviation_sum(self) -> float:
        return float(round_half_up(sum(self.deviations.values()), 1))

    def with_term(self, term: str = "") -> int | None:
        """The rating plus one of its adaptation terms; None if the bands do not give that term."""
        return self.value + self.terms.get(term, 0) if not term or term in self.terms else None

    def range_hz(self, term: str = "") -> tuple[int, int]:
        """The bands that enter the rating together with one of its terms."""
        return _TERM_RANGES_HZ.get(term.partition("_")[2], (min(self.curve), max(self.curve)))


def _terms(quantity: Quantity, spectrum: Spectrum) -> dict[str, int]:
    if quantity.standard == "astm":
        return {}
    found: dict[str, float | None]
    if quantity.impact:
        impact = rate_impact(spectrum)
        found = {"ci": impact.ci, "ci_50_2500": impact.ci_50_2500}
    else:
        airborne = rate_spectrum(spectrum)
        found = {"c": airborne.c, "ctr": airborne.ctr}
        for bands, (c, ctr) in airborne.enlarged.items():
            ending = bands.replace("–", "_")
            found |= {f"c_{ending}": c, f"ctr_{ending}": ctr}
    return {term: int(value) for term, value in found.items() if value is not None}


def rate(quantity: Quantity, values_db: Array, octave: bool = False) -> Rating:
    """Of values at THIRDS_HZ, rounded once: to 0.1 dB for ISO 717, and to 1 dB for ASTM E413 and E989."""
    contour = contour_of(quantity.standard, quantity.sound, octave)
    rated = values_db[[THIRDS_HZ.index(band) for band in contour.bands_hz]]
    value = int(contour.rate(rated))
    rounded = round_half_up(rated * contour.steps_per_db) / contour.steps_per_db
    if isinstance(contour, ImpactContour):
        curve = contour.curve(value)
        worse_by = rounded - curve
    else:
        curve = contour.shape_db + value
        worse_by = curve - rounded
    return Rating(
        quantity,
        value,
        _terms(quantity, Spectrum(values_db, octave)),
        dict(zip(contour.bands_hz, map(float, curve), strict=True)),
        dict(zip(contour.bands_hz, np.maximum(round_half_up(worse_by, 1), 0).tolist(), strict=True)),
    )
