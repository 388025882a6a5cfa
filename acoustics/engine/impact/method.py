"""The columns that impact sound is calculated in, and how its levels are read and rated."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..errors import InputError, Place
from ..spectra.bands import THIRDS_HZ, Spectrum, missing_bands, name_bands, span
from ..spectra.decibels import Array, Values, anywhere
from ..spectra.impact_ratings import IIC, LN_W, LN_W_OCTAVES, octave_sums
from ..spectra.rated import Rated
from ..standards import ISO, Standard
from ..working.method import Method, method_for


class From100Hz(Method):
    """NRC's detailed method with the band of 100 Hz, which ASTM E989 rates and E413 does not.

    Where airborne data starts at 125 Hz, that band stands in, and `extended` names the data.
    """

    def __init__(self, standard: Standard) -> None:
        super().__init__(standard, detailed=True, octave=False)
        self._thirds, self._rated = span(100, 4000), slice(1, None)
        self.bands_hz = THIRDS_HZ[self._thirds]
        self.hz = self.loss_hz = np.array(self.bands_hz, dtype=float)
        self.extended: dict[str, None] = {}

    def read(self, data: Rated, place: Place) -> Array:
        return self._from_100_hz(super().read(data, place))

    def _banded(
        self, spectrum: Spectrum | None, to_octaves: Callable[[Spectrum], Array], name: str, place: Place
    ) -> Array:
        values = super()._banded(spectrum, to_octaves, name, place)
        if anywhere(np.isnan(values[..., 0])):
            self.extended[name.removeprefix("The reverberation time of ")] = None
        return self._from_100_hz(values)

    @staticmethod
    def _from_100_hz(values: Array) -> Array:
        return np.where(np.isnan(values), values[..., 1:2], values)


class ImpactMethod:
    """The detailed method's columns are bands, and the simplified method has one. `airborne` reads the elements."""

    def __init__(self, standard: Standard, detailed: bool, octave: bool = False) -> None:
        self.astm, self.detailed = standard.nrc, detailed
        self.airborne = From100Hz(standard) if self.astm else method_for(ISO, detailed, octave)
        self.octave = self.airborne.octave
        self.contour = IIC if self.astm else LN_W_OCTAVES if self.octave else LN_W
        self.bands_hz = self.contour.bands_hz if self.astm else self.airborne.bands_hz
        self.suffix = self.airborne.suffix
        self.rating_name = "AIIC" if self.astm else "L′n,w"
        self._columns = slice(len(self.bands_hz) or 1)
        rated = self.contour.bands_hz
        self._rated = span(rated[0], rated[-1], self.bands_hz) if detailed else slice(None)

    @property
    def title(self) -> str:
        if self.astm:
            return "ISO 12354-2, detailed method, rated to ASTM E989"
        return f"ISO 12354-2:2017, {'detailed' if self.detailed else 'simplified'} method"

    def cite(self, detailed: str, simplified: str = "") -> str:
        return f"ISO 12354-2, {detailed if self.detailed else simplified or detailed}"

    def columns(self, airborne: Values | None) -> Any:
        """A value of the airborne calculation without the columns that impact sound has no use for."""
        return (
            airborne[..., self._columns] if isinstance(airborne, np.ndarray) and airborne.ndim else airborne
        )

    def levels(self, spectrum: Spectrum, name: str, place: Place) -> Array:
        return self._banded(spectrum, octave_sums, name, place)

    def reductions(self, spectrum: Spectrum, name: str, place: Place) -> Array:
        return self._banded(spectrum, Spectrum.octave_levels, name, place)

    def _banded(
        self, spectrum: Spectrum, to_octaves: Callable[[Spectrum], Array], name: str, place: Place
    ) -> Array:
        if spectrum.octave and not self.octave:
            way_out = "ASTM E989 rates thirds only" if self.astm else "Calculate in octave bands"
            raise InputError(f"{name} is octave data, which cannot be split into thirds. {way_out}.", place)
        if self.octave:
            values = to_octaves(spectrum)
        else:
            values = spectrum.values[..., span(self.bands_hz[0], self.bands_hz[-1])]
        if missing := missing_bands(values[..., self._rated], self.contour.bands_hz):
            raise InputError(f"{name} has no value at {name_bands(missing)}. Add it to the record.", place)
        return values

    def single(self, levels_db: Array) -> Any:
        """The single number: a spectrum's rating, or the one column as it is."""
        return self.contour.fit(levels_db[..., self._rated]) if self.detailed else levels_db[..., 0]
