"""The record of a wall or floor."""

from functools import cached_property
from typing import Annotated, Any, ClassVar, Literal, Self, cast

from pydantic import ConfigDict, Field, model_validator

from acoustics.engine.build_ups.estimate import AssemblyEstimate, estimate_assembly
from acoustics.engine.build_ups.layer_masses import layer_masses
from acoustics.engine.spectra.bands import Spectrum
from acoustics.engine.spectra.decibels import round_half_up
from acoustics.engine.spectra.ratings import Ratings, rate_spectrum

from ..validation import AdaptationTerm, LevelSpectrum, Line, LossFactor, Mass, Rating, SecondsSpectrum, Typed
from .base import Material, Millimetres, Steel, _stated_first
from .build_ups import Layered, bands_of
from .implied_facts import of_assembly

Structure = Literal["heavy", "clt", "framed"]


def _structure_or_build_up(schema: dict[str, Any]) -> None:
    schema["required"].remove("structure")
    schema["anyOf"] = [{"required": ["structure"]}, {"required": ["build_up"]}]


class AssemblyRecord(Layered):
    """A wall or floor. With `density_kg_m3` and `longitudinal_speed_m_s` but no `tl_db`, TL is calculated."""

    model_config = ConfigDict(json_schema_extra=_structure_or_build_up)
    typed_keys: ClassVar[frozenset[str]] = Layered.typed_keys | {"kind", "loadbearing"}

    structure: Structure = Field(title="Structure")
    kind: Literal["wall", "floor", "any"] = Field("any", title="Used as")
    surface: Material = Field(
        "", title="Surface", description="Of a floor, its top. Decides which linings fit."
    )
    loadbearing: bool | None = Field(None, title="Loadbearing")
    frame_material: Literal["unstated", "steel", "wood", "mixed"] | None = Field(
        None, title="Frame", description="Of a framed assembly. Improve keeps to it."
    )
    build_up: Line = Field(
        "", title="Build-up", description="The layers as a short code. All else is then estimated from them."
    )
    short_code: Line = Field("", title="Short code", description="The layers in NRC's notation.")
    thickness_mm: Millimetres | None = Field(None, title="Thickness")
    steel_mm: Steel | None = Field(None, title="Steel thickness")
    mass_kg_m2: Mass | None = Field(None, title="Mass")
    stc: Rating | None = Field(None, title="STC")
    rw: Rating | None = Field(None, title="Rw")
    c: AdaptationTerm | None = Field(None, title="C")
    ctr: AdaptationTerm | None = Field(None, title="Ctr")
    critical_hz: Annotated[float, Field(ge=10, le=20_000), Typed] | None = Field(
        None, title="Critical frequency"
    )
    internal_loss: LossFactor | None = Field(None, title="Internal loss factor")
    density_kg_m3: Annotated[float, Field(ge=100, le=10_000), Typed] | None = Field(None, title="Density")
    longitudinal_speed_m_s: Annotated[float, Field(ge=300, le=7000), Typed] | None = Field(
        None, title="Longitudinal wave speed"
    )
    tl_db: LevelSpectrum | None = Field(None, title="Transmission loss")
    resonant_tl_db: LevelSpectrum | None = Field(
        None, title="Resonant-only transmission loss", description="Used on flanking paths where given."
    )
    ts_s: SecondsSpectrum | None = Field(None, title="Structural reverberation time in the laboratory")
    ln_db: LevelSpectrum | None = Field(None, title="Impact sound level Ln")
    ln_w: Rating | None = Field(None, title="Ln,w")
    ln_eq_w: Rating | None = Field(
        None, title="Ln,eq,0,w", description="Of a bare heavy floor, for the simplified method."
    )
    iic: Rating | None = Field(None, title="IIC")
    interpolated_hz: tuple[int, ...] = Field((), title="Bands that are interpolated")
    lower_bound_hz: tuple[int, ...] = Field((), title="Bands that are lower bounds (≥)")

    @model_validator(mode="after")
    def _bands_agree(self) -> Self:
        for key in ("tl_db", "resonant_tl_db", "ts_s", "ln_db"):
            self._check_band_width(getattr(self, key), key)
        self._check_marked_bands(self.interpolated_hz, "interpolated_hz")
        self._check_marked_bands(self.lower_bound_hz, "lower_bound_hz")
        return self

    def _estimate(self) -> AssemblyEstimate:
        return estimate_assembly(self.build_up, self.kind, self.steel_mm)

    def _values_of(self, estimate: AssemblyEstimate) -> dict[str, Any]:
        same = (
            "structure",
            "kind",
            "surface",
            "frame_material",
            "critical_hz",
            "internal_loss",
            "ln_eq_w",
            "iic",
        )
        return {key: getattr(estimate, key) for key in same} | {
            "tl_db": bands_of(estimate.tl_db),
            "resonant_tl_db": bands_of(estimate.resonant_db),
            "ts_s": bands_of(estimate.ts_s),
            "ln_db": bands_of(estimate.ln_db),
        }

    def implied_facts(self) -> dict[str, Any]:
        return of_assembly(vars(self))

    @property
    def calculated(self) -> bool:
        return not self.tl_db and self.density_kg_m3 is not None and self.longitudinal_speed_m_s is not None

    @property
    def layer_masses_kg_m2(self) -> tuple[float, ...]:
        """To 0.1 kg/m². Empty where the record states a mass, or a density that typical ones would contradict."""
        if self.mass_kg_m2 or self.density_kg_m3:
            return ()
        return tuple(float(round_half_up(mass, 1)) for mass in layer_masses(self.short_code, self.steel_mm))

    @property
    def mass_from_layers_kg_m2(self) -> float | None:
        return round(sum(self.layer_masses_kg_m2), 1) or None

    @property
    def stated(self) -> Ratings:
        return Ratings(self.stc, self.rw, self.c, self.ctr)

    @cached_property
    def worked_out(self) -> Ratings:
        """Ratings of the spectrum. An interpolated one yields to the published ratings."""
        if self.estimate:
            return cast(Ratings, self.estimate.ratings)
        if not self.tl_db or (self.interpolated_hz and self.stc is not None):
            return Ratings()
        return rate_spectrum(Spectrum.of(self.tl_db, octave=self.octave))

    @cached_property
    def ratings(self) -> Ratings:
        return _stated_first(self.stated, self.worked_out)
