"""What the engine takes. A number that a record lacks is NaN; the formula that needs it refuses."""

import math
from dataclasses import dataclass, field
from typing import ClassVar, Literal

import numpy as np

from ..errors import InputError, Place
from ..formulae.homogeneous import Material
from ..spectra.bands import Spectrum
from ..spectra.decibels import Values
from ..spectra.rated import Curve, Lining, Rated
from ..standards import Standard
from ..working.notes import Note

Role = Literal["facade", "corridor", "interior"]

_PROPERTY_NAMES = {
    "mass_kg_m2": "mass per area",
    "critical_hz": "critical frequency",
    "internal_loss": "internal loss factor",
}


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
    # Of a framed build-up: the inner leaf of its first (top) and of its last face.
    leaves: "tuple[Assembly, Assembly] | None" = None
    # Of cavity masonry, whose other values are those of one leaf: both leaves, for the direct path.
    whole: Rated | None = None
    ln: Spectrum | None = None
    ln_w: Values = math.nan
    ln_eq_w: Values = math.nan
    iic: Values = math.nan

    @property
    def reverberant(self) -> bool:
        """Type A of ISO 12354-1: its edges decide its losses."""
        return self.structure != "framed"

    @property
    def rating_only(self) -> bool:
        """Whether it has a single number, and not what its losses would take."""
        by_band = self.spectrum or self.material
        return not by_band and bool(np.isnan(self.critical_hz + self.internal_loss).any())

    def need(self, name: str, place: Place) -> Values:
        value: Values = getattr(self, name)
        if (value != value) if type(value) is float else np.isnan(value).any():
            way_out = "Use the simplified method, or choose" if name != "mass_kg_m2" else "Choose"
            if name == "mass_kg_m2" and place[-1:] == ("assembly",):
                way_out = "Enter it for this element, or choose"
            raise InputError(
                f"{self.code} has no {_PROPERTY_NAMES[name]}, which this calculation needs. "
                f"{way_out} a record that has it.",
                place,
            )
        return value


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


@dataclass(frozen=True, eq=False)
class Specified:
    """A path whose product is not chosen yet. With `least` in dB, the author has fixed what it must reach."""

    least: Values | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class JunctionInputs:
    """What stands at an edge, whatever the kind of junction. `edge` is 1 to 4, or else its place in the list."""

    source: Surface = field(default_factory=Surface)
    receiving: Surface = field(default_factory=Surface)
    edge: int | None = None
    role: Role | None = None
    length_m: Values | None = None
    losses: Losses = field(default_factory=Losses)

    # Whether it stands for the structure at its edge, rather than for a path beside it.
    structural: ClassVar[bool] = True
    # Whether the rooms share this edge and nothing else.
    diagonal: ClassVar[bool] = False
    # Whether its formula takes F and f as one element, with one Ts.
    undivided: ClassVar[bool] = False

    @property
    def bonded(self) -> bool:
        """Whether its flanking elements may be taken as rigidly joined to their neighbours."""
        return True


@dataclass(frozen=True, eq=False, kw_only=True)
class AirborneInputs:
    """What every path through the air has."""

    name: str
    specified: Specified | None = None

    @property
    def in_separating_element(self) -> bool:
        return False


@dataclass(frozen=True, eq=False, kw_only=True)
class RoomPair:
    """Lengths in m. `sides_m` are the lengths of edges 1 and 3, then 2 and 4; pairs go source first."""

    standard: Standard
    detailed: bool
    vertical: bool
    sides_m: tuple[Values, Values]
    depths_m: tuple[Values, Values]
    separating: Separating
    junctions: tuple[JunctionInputs, ...]
    airborne: tuple[AirborneInputs, ...] = ()
    volumes_m3: tuple[Values, Values] | None = None
    octave: bool = False
    waterhouse: bool = False
    notes: tuple[Note, ...] = ()
    impact: bool = False
    # On top of the floor that is struck, and of any floating floor. It counts for impact sound only.
    covering: Lining | Literal["specified"] | None = None
    # Such rooms are seldom boxes, so an area or volume far from the box's is no sign of a slip.
    sizes_from_model: bool = False

    @property
    def diagonal(self) -> bool:
        return any(junction.diagonal for junction in self.junctions)

    @property
    def nrc_report(self) -> str:
        """The report to cite for Eq. 4.1.1 and 4.1.2, which both have."""
        return "RR-333" if self.separating.assembly.reverberant else "RR-337"


def room_volumes(pair: RoomPair) -> tuple[Values, Values]:
    end = pair.sides_m[0] * pair.sides_m[1]
    return pair.volumes_m3 or (end * pair.depths_m[0], end * pair.depths_m[1])


def uses_waterhouse(pair: RoomPair) -> bool:
    return pair.waterhouse and pair.detailed and not pair.standard.nrc
