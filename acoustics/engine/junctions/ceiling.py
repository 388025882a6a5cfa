"""A suspended ceiling whose plenum runs over the separating wall; ISO 12354-1 G.2.2."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ..decibels import Array, Values, figure, level
from ..inputs import Rated
from ..site import Edge
from ..standards import REFERENCE_ABSORPTION_M2
from ..steps import decimals_to_carry, plus, size
from .base import Junction
from .measured import MAHN

_SOUND_SPEED_M_S = 340


def plenum_absorption(
    hz: Array, absorber_m: Values, area_ratio: Values, lab_height_m: Values, height_m: Values
) -> Any:
    """Cα in dB; (G.3). `area_ratio` is Scs·Scr over the same product in the laboratory."""
    heights = lab_height_m / height_m
    high = hz >= 0.3 * _SOUND_SPEED_M_S / np.minimum(lab_height_m, height_m)
    correction = level(area_ratio * np.where(high, heights**2, heights)) / 2
    return np.where(hz <= 0.015 * _SOUND_SPEED_M_S / absorber_m, 0, correction)


@dataclass(frozen=True, eq=False, kw_only=True)
class SuspendedCeiling(Junction):
    data: Rated
    height_m: Values
    absorber_m: Values | None = None
    lab_height_m: Values = 0.7
    lab_length_m: Values = 4.5
    lab_area_m2: Values = 20.0

    structural: ClassVar[bool] = False

    def add_paths(self, edge: Edge) -> None:
        """R_Ff in dB; (G.2), then Mahn (57), since (G.2) has already corrected for the length."""
        if edge.site.pair.vertical or edge.position != 3:
            raise edge.refuse("A suspended ceiling belongs at the ceiling of rooms side by side.", "type")
        frame, block, key, area = edge.frame, edge.block, f"Ff{edge.number}", edge.site.area_m2
        edge.record_sizes("F", "f")
        block.parameter("Free height of the plenum", "h_pl", "Given", self.height_m, "m", 2)
        measured = edge.log.read(self.data, (*edge.place, "dnf"))
        block.laboratory(
            "Measured Dn,f of the ceiling", f"D_n,f,lab{frame.suffix}", self.data.citation, measured
        )
        area_ratio = edge.area_m2["F"] * edge.area_m2["f"] / self.lab_area_m2**2
        absorption: Values = 0.0
        if (absorber := self.absorber_m) is not None:
            absorption = frame.over_frequency(
                lambda hz: plenum_absorption(hz, absorber, area_ratio, self.lab_height_m, self.height_m)
            )
            block.working("Absorption in the plenum", "C_α", frame.cite("(G.3)"), absorption)
        opening = self.height_m * edge.length_m / (self.lab_height_m * self.lab_length_m)
        in_situ = measured + level(opening / area_ratio) + absorption
        block.working(
            "Dn,f in situ",
            f"D_n,f,situ{frame.suffix}",
            frame.cite("(G.2)"),
            in_situ,
            lambda: (
                f"{figure(measured)} + 10 lg({size(self.height_m)} × {size(edge.length_m)}/"
                f"({size(self.lab_height_m)} × {size(self.lab_length_m)})) + 10 lg({size(self.lab_area_m2)}²/"
                f"({size(edge.area_m2['F'])} × {size(edge.area_m2['f'])}))"
                f"{plus(absorption, decimals_to_carry(absorption, in_situ))}"
            ),
        )
        exact = in_situ + level(area / REFERENCE_ABSORPTION_M2)
        block.path(
            "flanking",
            key,
            "through the ceiling plenum",
            f"{MAHN}, ({57 if frame.detailed else 63})",
            exact,
            lambda: f"{figure(in_situ, decimals_to_carry(in_situ, exact))} + 10 lg({size(area)}/10)",
            lambda: {f"Dn,f of the ceiling at {edge.name}": 1.0},
        )
