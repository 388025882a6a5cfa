"""A junction whose data is unknown, and which must reach a rating instead."""

import math
from dataclasses import dataclass, replace
from typing import Self

from ..formulae.paths import measured_path
from ..rooms.inputs import Specified
from ..rooms.layout import is_floor
from ..rooms.site import Edge, Junction
from ..spectra.decibels import Values, figure, first
from ..spectra.rated import Rated
from ..standards import REFERENCE_ABSORPTION_M2


@dataclass(frozen=True, eq=False, kw_only=True)
class SpecifiedJunction(Junction):
    """`data` is all its paths together, in place."""

    specified: Specified
    data: Rated
    name: str = ""

    def add_paths(self, edge: Edge) -> None:
        edge.record_sizes()
        values = edge.log.read(self.data, edge.place)
        edge.block.path(
            "flanking",
            edge.name,
            f"all paths at the {edge.noun}",
            self.data.reference or "Specified",
            values,
            lambda: figure(values),
            lambda: {f"Specified junction {edge.name}": 1.0},
        )

    def rating_for(self, path_db: Values, area_m2: Values) -> Values:
        return path_db

    def holding(self, data: Rated) -> Self:
        return replace(self, data=data)


def in_the_laboratory(edge: Edge, in_place_db: float) -> tuple[int, float, float]:
    """The whole dB that a test must show, with its area in m² and junction length in m.

    Under ISO that is Dn,f at the usual lengths of 4.4.2; for NRC, Flanking STC in its Standard Scenario.
    """
    vertical = edge.site.pair.vertical
    along_floor = is_floor(vertical, edge.position)
    if edge.method.nrc:
        area, length = (20.0, 5.0) if vertical else (12.5, 5.0 if along_floor else 2.5)
    else:
        area, length = REFERENCE_ABSORPTION_M2, 4.5 if along_floor else 2.5
    gain = first(measured_path(0.0, 0.0, edge.site.area_m2, area, length / edge.length_m))
    return math.ceil(round(in_place_db - gain, 6)), area, length
