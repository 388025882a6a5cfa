"""A standard with its method: the columns that a calculation runs in, its rounding and its citations."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

import numpy as np

from ..errors import InputError, Place
from ..spectra.bands import OCTAVES_HZ, THIRDS_HZ, Spectrum, missing_bands, name_bands, span
from ..spectra.decibels import Array, Values, anywhere, round_half_up
from ..spectra.rated import Curve, Lining, Rated
from ..spectra.ratings import RW, RW_OCTAVES, STC, weighted_columns
from ..standards import FLANKING_LIMIT_DB, Standard

# ISO 12354-1 4.4.3 b): the bands over which a junction's data is averaged to one number.
_MEAN_BANDS = span(250, 1000)
_MEAN_HZ = np.array(THIRDS_HZ[_MEAN_BANDS], dtype=float)


class Method:
    """The detailed method's columns are bands; the simplified method's are [STC], or [Rw, Rw + C, Rw + Ctr].

    Released classes and functions also know it as `frame`, a name that they must keep.
    """

    def __init__(self, standard: Standard, detailed: bool, octave: bool) -> None:
        self.standard = standard
        self.nrc = standard.nrc
        self.detailed = detailed
        self.octave = octave
        self.contour = STC if self.nrc else RW_OCTAVES if octave else RW
        self.bands_hz = (
            () if not detailed else STC.bands_hz if self.nrc else OCTAVES_HZ if octave else THIRDS_HZ
        )
        self.hz = np.array(self.bands_hz, dtype=float)
        # ISO 12354-1 C.1: the losses of an octave are those of its lowest third.
        self.loss_hz = np.array(THIRDS_HZ[::3], dtype=float) if octave else self.hz
        self.suffix = "" if detailed else ",w"
        self.term = ("TL" if self.nrc else "R") if detailed else ("STC" if self.nrc else "Rw")
        self.path_decimals = 0 if self.nrc else 1
        self._thirds = span(125, 4000) if self.nrc else slice(None)
        self._columns = slice(0, 1) if self.nrc else slice(1, 4)
        rated = self.contour.bands_hz
        self._rated = span(rated[0], rated[-1], self.bands_hz) if detailed else slice(None)

    def cite(self, iso: str, nrc: str = "") -> str:
        """The reference of a step. `nrc` is given where NRC's reports cite another."""
        return nrc if nrc and self.nrc else f"ISO 12354-1, {iso}"

    def read(self, data: Rated, place: Place) -> Array:
        """A record's reductions in this method's columns; refuses one that lacks what is rated.

        By band, a single number takes the rating contour's shape, and a lining's is the same in every band.
        """
        if self.detailed and data.spectrum is not None:
            return self.levels(data.spectrum, data.code, place)
        columns = data.ratings[..., self._columns]
        if anywhere(np.isnan(columns[..., 0])):
            other = "Rw" if self.nrc else "STC"
            raise InputError(
                f"{data.code} has no {self.term} rating, nor all the bands to work one out "
                f"({self.contour.bands_hz[0]} to {self.contour.bands_hz[-1]} Hz). "
                f"{other} is a different rating and cannot stand in for it.",
                place,
            )
        if not self.detailed:
            return columns
        shape = np.full(len(self.bands_hz), np.nan)
        shape[self._rated] = 0 if isinstance(data, Lining) else self._contour_at_zero_db
        return columns[..., :1] + shape

    @cached_property
    def _contour_at_zero_db(self) -> Array:
        """The contour's shape at the height where it rates 0: with the greatest sum of deficiencies allowed."""
        return self.contour.shape_db - self.contour.total_limit_db / len(self.contour.bands_hz)

    @cached_property
    def contour_terms_db(self) -> Array:
        """[0, C, Ctr] of the contour's shape."""
        return np.zeros(3) if self.nrc else weighted_columns(self._contour_at_zero_db, self.contour)

    def levels(self, spectrum: Spectrum | None, name: str, place: Place) -> Array:
        return self._banded(spectrum, Spectrum.octave_levels, name, place)

    def times(self, spectrum: Spectrum, name: str, place: Place) -> Array:
        return self._banded(spectrum, Spectrum.octave_times, name, place)

    def loss_factors(self, spectrum: Spectrum, name: str, place: Place) -> Array:
        return self._banded(spectrum, Spectrum.octave_loss_factors, name, place)

    def _banded(
        self, spectrum: Spectrum | None, to_octaves: Callable[[Spectrum], Array], name: str, place: Place
    ) -> Array:
        if spectrum is None:
            raise InputError(
                f"{name} has no values by band, which the detailed method needs. Use the simplified method.",
                place,
            )
        if spectrum.octave and not self.octave:
            way_out = "Use the simplified method" if self.nrc else "Calculate in octave bands"
            raise InputError(f"{name} is octave data, which cannot be split into thirds. {way_out}.", place)
        values = to_octaves(spectrum) if self.octave else spectrum.values[..., self._thirds]
        if missing := missing_bands(values[..., self._rated], self.contour.bands_hz):
            raise InputError(
                f"{name} has no value at {name_bands(missing)}, which the detailed method needs. "
                "Add those bands or use the simplified method.",
                place,
            )
        return values

    def curve(self, curve: Curve, name: str, place: Place) -> Values:
        """Given junction data in dB; in the simplified method a spectrum's mean over 250 to 1000 Hz."""
        if not isinstance(curve, Spectrum):
            return curve
        if self.detailed:
            return self.levels(curve, name, place)
        step = 3 if curve.octave else 1
        values = curve.values[..., _MEAN_BANDS][..., ::step]
        if missing := missing_bands(values, THIRDS_HZ[_MEAN_BANDS][::step]):
            raise InputError(f"{name} has no value at {name_bands(missing)} for its mean.", place)
        return values.mean(axis=-1, keepdims=True)

    def over_frequency(self, formula: Callable[[Array], Any]) -> Array:
        """A junction formula in each band; in the simplified method its mean over 250 to 1000 Hz."""
        return formula(self.hz) if self.detailed else formula(_MEAN_HZ).mean(axis=-1, keepdims=True)

    def settle_index(self, index_db: Values) -> Values:
        return round_half_up(index_db, 1) if self.nrc else index_db

    def settle_path(self, reduction_db: Values, *, flanking: bool) -> Any:
        if not self.nrc:
            return reduction_db
        rounded = round_half_up(reduction_db)
        return np.minimum(rounded, FLANKING_LIMIT_DB) if flanking else rounded

    def single(self, values_db: Array) -> Any:
        """The single number in dB: a spectrum's rating, or the first column as it is."""
        return self.contour.fit(values_db[..., self._rated]) if self.detailed else values_db[..., 0]

    def weighted(self, values_db: Array, decimals: int = 0) -> Array:
        """[Xw, Xw + C, Xw + Ctr] in dB, under ISO."""
        return (
            weighted_columns(values_db[..., self._rated], self.contour, decimals)
            if self.detailed
            else values_db
        )

    def rated_bands(self, values_db: Array) -> Array:
        return values_db[..., self._rated]


@cache
def method_for(standard: Standard, detailed: bool, octave: bool = False) -> Method:
    return Method(standard, detailed, octave and detailed and not standard.nrc)
