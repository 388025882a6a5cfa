"""The record of a lining."""

from functools import cached_property
from typing import Any, ClassVar, Literal, Self, cast

from pydantic import Field, model_validator

from acoustics.engine.build_ups.estimate import LiningBase, LiningEstimate, estimate_assembly, estimate_lining
from acoustics.engine.build_ups.layers import layers_of
from acoustics.engine.errors import InputError
from acoustics.engine.spectra.bands import Spectrum
from acoustics.engine.spectra.lining_ratings import rate_lining
from acoustics.engine.spectra.ratings import Ratings

from ..validation import Improvement, ImprovementSpectrum, Line, Mass, TermChange
from .assemblies import AssemblyRecord
from .base import Material, Millimetres, Steel, _stated_first
from .build_ups import Layered, bands_of


def _lining_base(base: AssemblyRecord, face: int, mass_kg_m2: float | None) -> LiningBase:
    if whole := base.estimate:
        return cast(
            LiningBase, (estimate_assembly(whole.core, whole.kind) if whole.core else whole).as_base(face)
        )
    mass = base.mass_kg_m2 or mass_kg_m2 or base.mass_from_layers_kg_m2
    if not mass:
        raise InputError(
            f"{base.code} has no mass, which a lining from layers needs. Enter it for this element."
        )
    layers = layers_of(base.short_code)
    porous = bool(layers) and layers[-face].material == "BLK"
    return LiningBase(
        base.structure, mass, Spectrum.of(base.tl_db, octave=base.octave) if base.tl_db else None, porous
    )


class LiningRecord(Layered):
    """A layer added to one side of a wall or floor. One that names no base may go on any heavy surface."""

    typed_keys: ClassVar[frozenset[str]] = Layered.typed_keys | {"position"}

    position: Literal["any", "floor", "ceiling", "wall"] = Field("any", title="Goes on")
    base_surface: Material = Field("", title="Tested on")
    base_assembly: Line = Field(
        "", title="Made for assembly", description="The code of the one it belongs to."
    )
    build_up: Line = Field(
        "",
        title="Build-up",
        description="The layers as a short code, from the base outward. All else is then estimated from them.",
    )
    steel_mm: Steel | None = Field(None, title="Steel thickness")
    short_code: Line = Field("", title="Short code")
    thickness_mm: Millimetres | None = Field(None, title="Thickness")
    mass_kg_m2: Mass | None = Field(None, title="Mass")
    delta_stc: Improvement | None = Field(None, title="ΔSTC")
    delta_rw: Improvement | None = Field(None, title="ΔRw")
    delta_c: TermChange | None = Field(None, title="Δ(Rw + C) − ΔRw")
    delta_ctr: TermChange | None = Field(None, title="Δ(Rw + Ctr) − ΔRw")
    delta_tl_db: ImprovementSpectrum | None = Field(None, title="Change of transmission loss")
    delta_l_db: ImprovementSpectrum | None = Field(None, title="Reduction of impact sound ΔL")
    delta_lw: Improvement | None = Field(None, title="ΔLw")
    soft_covering: bool = Field(
        False,
        title="Soft covering",
        description="Carpet or the like, which some codes do not count. Planks on underlay are not.",
    )
    lower_bound_hz: tuple[int, ...] = Field((), title="Bands that are lower bounds (≥)")

    @model_validator(mode="after")
    def _bands_agree(self) -> Self:
        self._check_band_width(self.delta_tl_db, "delta_tl_db")
        self._check_band_width(self.delta_l_db, "delta_l_db")
        self._check_marked_bands(self.lower_bound_hz, "lower_bound_hz")
        return self

    def _estimate(self) -> LiningEstimate:
        return estimate_lining(self.build_up, self.steel_mm)

    def _values_of(self, estimate: LiningEstimate) -> dict[str, Any]:
        if "any" not in (self.position, estimate.position) and self.position != estimate.position:
            raise InputError(f"These layers go on a {estimate.position}, not on a {self.position}.")
        return {
            "position": estimate.position if self.position == "any" else self.position,
            "delta_tl_db": bands_of(estimate.delta_tl_db),
            "delta_l_db": bands_of(estimate.delta_l_db),
            "delta_lw": estimate.delta_lw,
        }

    def on(self, base: AssemblyRecord, face: int = 0, mass_kg_m2: float | None = None) -> "LiningRecord":
        """A build-up worked out for the first (0) or last (1) face of a base; any other record as it is.

        `mass_kg_m2` is for a base that states none. Raises InputError.
        """
        if not self.estimate:
            return self
        estimate = estimate_lining(self.build_up, self.steel_mm, _lining_base(base, face, mass_kg_m2))
        return self.following(estimate, base_assembly=base.code)

    @property
    def impact_only(self) -> bool:
        """A covering with no airborne data, which is taken to change nothing there."""
        airborne = self.delta_tl_db or self.delta_stc is not None or self.delta_rw is not None
        return not airborne and bool(self.delta_l_db or self.delta_lw is not None)

    @property
    def stated(self) -> Ratings:
        return Ratings(self.delta_stc, self.delta_rw, self.delta_c, self.delta_ctr)

    @cached_property
    def worked_out(self) -> Ratings:
        if self.estimate:
            return cast(Ratings, self.estimate.ratings)
        return (
            rate_lining(Spectrum.of(self.delta_tl_db, octave=self.octave)) if self.delta_tl_db else Ratings()
        )

    @cached_property
    def ratings(self) -> Ratings:
        return _stated_first(self.stated, self.worked_out)
