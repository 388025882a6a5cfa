"""The ratings of a spectrum of impact sound that was read, and why any is missing."""

from dataclasses import dataclass, replace
from statistics import mean
from typing import Any

from acoustics.engine.spectra.bands import name_bands
from acoustics.engine.spectra.impact_ratings import (
    IIC,
    LN_W,
    LN_W_OCTAVES,
    CoveringRatings,
    ImpactContour,
    ImpactRatings,
    rate_covering,
    rate_impact,
)

from ..quantities import IMPACT_SPECTRA, Kind, Quantity
from .finding import NamedSpectrum
from .rating import unmeasured_zeros

_KEYS = {"Ln,w": "ln_w", "L′n,w": "ln_w", "L′nT,w": "lnt_w", "Ln,f,w": "ln_f_w"}
# At low frequencies no floor is this quiet, and no covering this good.
_LEAST_LOW_LEVEL_DB, _MOST_LOW_IMPROVEMENT_DB = 20, 40


def read_as(spectrum: NamedSpectrum, quantity: Quantity | None) -> NamedSpectrum:
    """What the user says that it is counts only where no heading does."""
    return replace(spectrum, quantity=spectrum.quantity or quantity)


@dataclass(frozen=True)
class RatedImpact:
    """Of `level` and `covering`, the one that does not apply is empty."""

    spectrum: NamedSpectrum
    quantity: Quantity
    level: ImpactRatings = ImpactRatings()  # noqa: RUF009 (frozen)
    covering: CoveringRatings = CoveringRatings()  # noqa: RUF009

    @classmethod
    def of(cls, spectrum: NamedSpectrum) -> "RatedImpact | None":
        """None for any other quantity."""
        quantity = spectrum.quantity
        if quantity is None or quantity.kind not in IMPACT_SPECTRA:
            return None
        is_covering = quantity.kind is Kind.IMPACT_IMPROVEMENT
        zeros = unmeasured_zeros(spectrum.values, lining=is_covering)[0]
        measured = replace(spectrum, values={b: v for b, v in spectrum.values.items() if b not in zeros})
        if is_covering:
            return cls(spectrum, quantity, covering=rate_covering(measured.spectrum))
        level, (by_astm, by_iso) = rate_impact(measured.spectrum), quantity.rated_as
        level = replace(
            level if by_iso else ImpactRatings(),
            iic=level.iic if by_astm else None,
            ln_eq_w=level.ln_eq_w if quantity.symbol == "Ln" else None,
        )
        return cls(spectrum, quantity, level)

    @property
    def is_covering(self) -> bool:
        return self.quantity.kind is Kind.IMPACT_IMPROVEMENT

    @property
    def names(self) -> tuple[str, str]:
        """Of its ratings by ASTM E989 and ISO 717-2; empty where that standard has none for it."""
        return self.quantity.rated_as

    @property
    def iso_contour(self) -> ImpactContour:
        return LN_W_OCTAVES if self.spectrum.octave else LN_W

    @property
    def why_missing(self) -> list[str]:
        values, (by_astm, by_iso) = self.spectrum.values, self.names
        if not values:
            return []
        if self.spectrum.octave and self.is_covering:
            return ["Octave data has no ΔIIC and no ΔLw: both need one-third octaves."]
        reasons = []
        for name, contour in ((by_astm, IIC), (by_iso, self.iso_contour)):
            if name and contour is IIC and self.spectrum.octave:
                reasons.append(f"Octave data has no {name}: ASTM E989 needs one-third octaves.")
            elif name and (missing := [band for band in contour.bands_hz if band not in values]):
                reasons.append(f"{name} needs a value at {name_bands(missing)}.")
        return reasons

    @property
    def cautions(self) -> list[str]:
        """What to know before quoting the ratings, apart from the notes on the reading."""
        spectrum, cautions = self.spectrum, []
        if self.quantity.kind is Kind.FIELD_IMPACT:
            cautions.append(f"{self.quantity.statement}, so its ratings are not a laboratory’s IIC and Ln,w.")
        if zeros := unmeasured_zeros(spectrum.values, lining=self.is_covering)[1]:
            cautions.append(
                f"{zeros} A rating that needs such a band is not given. If it was measured, write 0.01."
            )
        if spectrum.lower_bound_hz:
            cautions.append(
                f"Lower bounds (≥) at {name_bands(spectrum.lower_bound_hz)}: "
                f"a rating that covers them may in truth be {'better' if self.is_covering else 'worse'}."
            )
        low = [value for band, value in spectrum.values.items() if band <= 200]
        if low and self.is_covering and mean(low) > _MOST_LOW_IMPROVEMENT_DB:
            cautions.append("The values are very high for a covering’s ΔL. Are they impact levels?")
        elif low and not self.is_covering and mean(low) < _LEAST_LOW_LEVEL_DB:
            cautions.append("The values are very low for impact levels. Are they a covering’s ΔL?")
        return cautions

    @property
    def ratings(self) -> list[tuple[str, str, int | None]]:
        """(key, name, value) of every rating that the quantity has."""
        level, covering, (by_astm, by_iso) = self.level, self.covering, self.names
        if self.is_covering:
            return [
                ("delta_iic", by_astm, covering.delta_iic),
                ("delta_lw", by_iso, covering.delta_lw),
                ("ci_delta", "CI,Δ", covering.ci_delta),
                ("delta_llin", "ΔLlin", covering.delta_llin),
            ]
        found = [(by_astm.lower(), by_astm, level.iic)] if by_astm else []
        if by_iso:
            found += [
                (_KEYS[by_iso], by_iso, level.ln_w),
                ("ci", "CI", level.ci),
                ("ci_50_2500", "CI,50-2500", level.ci_50_2500),
            ]
        return found

    def as_data(self) -> dict[str, Any]:
        return {"quantity": self.quantity.symbol} | {key: value for key, _, value in self.ratings}
