"""What an estimate from layers gives, and what it needs to know of the base of a lining."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from ..spectra.bands import Spectrum
from ..spectra.ratings import Ratings, rate_spectrum
from .layers import Layer, short_code_of

Kind = Literal["wall", "floor", "any"]
Structure = Literal["heavy", "clt", "framed"]
Position = Literal["floor", "ceiling", "wall", "any"]


@dataclass(frozen=True)
class LiningBase:
    """The bare element under a lining. Two with the same values are equal.

    The pores of unplastered block, `porous`, deepen a cavity in front of it.
    """

    structure: str
    mass_kg_m2: float
    tl_db: Spectrum | None = field(default=None, compare=False)
    porous: bool = False
    _bands: tuple[bytes, bool] | None = field(init=False, repr=False, default=None)

    def __post_init__(self) -> None:
        if self.tl_db is not None:
            object.__setattr__(self, "_bands", (self.tl_db.values.tobytes(), self.tl_db.octave))


@dataclass(frozen=True, eq=False, kw_only=True)
class Estimated:
    """`warnings` say where it lies outside what was checked, and `assumptions` what was taken as routine."""

    layers: tuple[Layer, ...]
    family: str
    mass_kg_m2: float
    thickness_mm: float
    uncertainty_db: float
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    # Warnings that matter only where impact sound is calculated.
    impact_warnings: tuple[str, ...] = ()
    # About the rating of the whole, which no room pair uses: those work with its parts.
    rating_warnings: tuple[str, ...] = ()

    @property
    def warnings_to_quote(self) -> tuple[str, ...]:
        """What goes with its airborne ratings wherever they stand alone."""
        return (*self.warnings, *self.rating_warnings)

    @property
    def short_code(self) -> str:
        return short_code_of(self.layers)


@dataclass(frozen=True, eq=False, kw_only=True)
class AssemblyEstimate(Estimated):
    """A wall or floor in the laboratory. Spectra, mass and thickness are those of the whole build-up."""

    kind: Kind
    structure: Structure
    surface: str
    tl_db: Spectrum
    frame_material: Literal["unstated", "steel", "wood", "mixed"] = "unstated"
    frames: int = 0
    resilient: bool = False
    # Of the bare element, if it is heavy or CLT. A leaf has `critical_hz` too.
    critical_hz: float | None = None
    internal_loss: float | None = None
    density_kg_m3: float | None = None
    ts_s: Spectrum | None = None
    # Whether its first and its last face are unplastered block.
    porous: tuple[bool, bool] = (False, False)
    resonant_db: Spectrum | None = None
    ln_db: Spectrum | None = None
    ln_eq_w: float | None = None
    iic: int | None = None
    # Short codes: the bare element if it carries linings, and those of its first and last face, from it outward.
    core: str = ""
    linings: tuple[str, str] = ("", "")
    leaves: "tuple[AssemblyEstimate, AssemblyEstimate] | None" = None

    @cached_property
    def ratings(self) -> Ratings:
        return rate_spectrum(self.tl_db)

    def as_base(self, face: int = 0) -> LiningBase:
        """For a further lining on its first (0) or last (1) face."""
        return LiningBase(self.structure, self.mass_kg_m2, self.tl_db, self.porous[face])


@dataclass(frozen=True, eq=False, kw_only=True)
class LiningEstimate(Estimated):
    """A lining on one base. `resonance_hz` is None for a layer that is bonded to it."""

    position: Position
    resonance_hz: float | None
    delta_tl_db: Spectrum
    ratings: Ratings
    delta_l_db: Spectrum | None = None
    delta_lw: float | None = None
