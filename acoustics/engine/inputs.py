"""What the engine takes. A number that a record lacks is NaN; the formula that needs it refuses."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np

from .bands import Spectrum
from .decibels import Array, Values, anywhere
from .errors import InputError, Place
from .notes import Note
from .ratings import Ratings
from .standards import Standard

if TYPE_CHECKING:
    from .airborne import Airborne
    from .junctions.base import Junction

Role = Literal["facade", "corridor", "interior"]
# One number for all bands, or a spectrum.
Curve: TypeAlias = Values | Spectrum

_PROPERTY_NAMES = {
    "mass_kg_m2": "mass per area",
    "critical_hz": "critical frequency",
    "internal_loss": "internal loss factor",
}


def rating_columns(ratings: Ratings) -> Array:
    """[STC, Rw, Rw + C, Rw + Ctr] in dB."""
    stc, rw, c, ctr = (
        math.nan if value is None else value for value in (ratings.stc, ratings.rw, ratings.c, ratings.ctr)
    )
    return np.array([stc, rw, rw + c, rw + ctr], dtype=float)


@dataclass(frozen=True, eq=False, kw_only=True)
class Rated:
    """Laboratory data: single numbers as in `rating_columns`, and the spectrum where there is one."""

    code: str
    reference: str = ""
    ratings: Array
    spectrum: Spectrum | None = None

    @property
    def citation(self) -> str:
        return f"{self.code}, {self.reference}" if self.reference else self.code


@dataclass(frozen=True, eq=False)
class Material:
    density_kg_m3: Values
    longitudinal_speed_m_s: Values


@dataclass(frozen=True, eq=False, kw_only=True)
class Assembly(Rated):
    """A wall or floor. With a `material`, its spectrum is calculated in place by Annex B."""

    structure: Literal["heavy", "clt", "framed"]
    mass_kg_m2: Values = math.nan
    critical_hz: Values = math.nan
    internal_loss: Values = math.nan
    ts_lab: Spectrum | None = None
    resonant: Spectrum | None = None
    material: Material | None = None

    @property
    def reverberant(self) -> bool:
        """Type A of ISO 12354-1: its edges decide its losses."""
        return self.structure != "framed"

    def need(self, name: str, place: Place) -> Values:
        value: Values = getattr(self, name)
        if anywhere(value != value):
            way_out = "Use the simplified method, or choose" if name != "mass_kg_m2" else "Choose"
            if name == "mass_kg_m2" and place[-1:] == ("assembly",):
                way_out = "Enter it for this element, or choose"
            raise InputError(
                f"{self.code} has no {_PROPERTY_NAMES[name]} ({name}), which this calculation needs. "
                f"{way_out} a record that has it.",
                place,
            )
        return value


@dataclass(frozen=True, eq=False, kw_only=True)
class Lining(Rated):
    """In a batch, `fitted` is 0 for the variants that have no lining."""

    fitted: Values = 1.0


NO_LINING = Lining(code="", ratings=np.zeros(4), spectrum=Spectrum(np.zeros(21)), fitted=0.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Losses:
    """What the user states of an element's losses in place; at most one way is given."""

    perimeter_m: Values | None = None
    total_factor: Curve | None = None
    ts: Spectrum | None = None
    constant: Values | None = None
    whole_sides_m: tuple[Values, Values] | None = None
    bounded_by: Assembly | None = None


@dataclass(frozen=True, eq=False)
class Surface:
    """One element as a room sees it. Its area follows from the room unless it is given."""

    assembly: Assembly | None = None
    lining: Lining | None = None
    area_m2: Values | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Separating:
    assembly: Assembly
    source_lining: Lining | None = None
    receiving_lining: Lining | None = None
    area_m2: Values | None = None
    losses: Losses = Losses()
    source_leaf: Surface | None = None
    receiving_leaf: Surface | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class RoomPair:
    """Lengths in m. `sides_m` are the lengths of edges 1 and 3, then 2 and 4; pairs go source first."""

    standard: Standard
    detailed: bool
    vertical: bool
    sides_m: tuple[Values, Values]
    depths_m: tuple[Values, Values]
    separating: Separating
    junctions: tuple[Junction, ...]
    airborne: tuple[Airborne, ...] = ()
    volumes_m3: tuple[Values, Values] | None = None
    octave: bool = False
    waterhouse: bool = False
    notes: tuple[Note, ...] = ()

    @property
    def diagonal(self) -> bool:
        return any(junction.diagonal for junction in self.junctions)

    @property
    def nrc_report(self) -> str:
        """The report to cite for Eq. 4.1.1 and 4.1.2, which both have."""
        return "RR-333" if self.separating.assembly.reverberant else "RR-337"
