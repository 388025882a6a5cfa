"""Records of laboratory data and requirements: the one validation for the catalog, imports and projects."""

from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from acoustics.engine.bands import THIRDS_HZ, Spectrum, only_octave_centres
from acoustics.engine.lining_ratings import rate_lining
from acoustics.engine.ratings import Ratings, rate_spectrum

from .validation import (
    AdaptationTerm,
    Area,
    Code,
    Improvement,
    ImprovementSpectrum,
    Length,
    LevelSpectrum,
    Line,
    LossFactor,
    Mass,
    Paragraph,
    Rating,
    SecondsSpectrum,
    Strict,
    TermChange,
    Typed,
    refuse,
)

Structure = Literal["heavy", "clt", "framed"]
BandWidth = Literal["third", "octave"]
Material = Literal["", "concrete", "hollowcore", "masonry", "gypsum-concrete", "timber", "board"]
EdgeKind = Literal["wall-floor", "wall-ceiling", "wall-wall", "floor-wall"]
PathName = Literal["Ff", "Fd", "Df", "combined"]
Quantity = Literal[
    "rating", "astc", "stc", "r_w", "r_w_c", "r_w_ctr", "dnt_w", "dnt_w_c", "dnt_w_ctr", "dn_w"
]
Millimetres = Annotated[float, Field(gt=0, le=3000), Typed]


def _stated_first(stated: Ratings, worked_out: Ratings) -> Ratings:
    """A rating left out is worked out from the spectrum, whose C and Ctr belong to its own Rw only."""
    rw = worked_out.rw if stated.rw is None else stated.rw
    terms = worked_out if rw == worked_out.rw else Ratings()
    return Ratings(
        worked_out.stc if stated.stc is None else stated.stc,
        rw,
        terms.c if stated.c is None else stated.c,
        terms.ctr if stated.ctr is None else stated.ctr,
        terms.enlarged,
    )


def disagreements(stated: Ratings, worked_out: Ratings) -> dict[str, tuple[float, float]]:
    """{"stc" | "rw" | "c" | "ctr": (stated, worked out)} where the two differ by a whole step."""
    pairs = {name: (getattr(stated, name), getattr(worked_out, name)) for name in ("stc", "rw", "c", "ctr")}
    return {name: pair for name, pair in pairs.items() if None not in pair and abs(pair[0] - pair[1]) >= 1}


class Record(Strict):
    code: Code
    description: Paragraph = Field("", title="Description")
    source: Line = Field(
        "", title="Source", description="The report or publication that the data comes from."
    )
    test_reference: Line = Field("", title="Test reference")
    estimated: bool = Field(
        False, title="Estimated", description="Not measured; flagged wherever it is used."
    )
    warning: Paragraph = Field("", title="Warning", description="Shown wherever the record is used.")
    fire_safety: bool = Field(False, title="The warning concerns fire safety")
    band_width: BandWidth = Field("third", title="Bands")

    @property
    def octave(self) -> bool:
        return self.band_width == "octave"

    @property
    def reference(self) -> str:
        return ", ".join(part for part in (self.source, self.test_reference) if part)

    def _check_band_width(self, spectrum: dict[int, float] | None, *place: str) -> None:
        if self.octave and spectrum and not only_octave_centres(spectrum):
            raise refuse("The record is marked as octave data, but this has one-third-octave bands.", *place)

    @staticmethod
    def _check_marked_bands(bands_hz: tuple[int, ...], key: str) -> None:
        if not set(bands_hz) <= set(THIRDS_HZ):
            raise refuse("List one-third-octave bands from 50 to 5000 Hz.", key)


class AssemblyRecord(Record):
    """A wall or floor. With `density_kg_m3` and `longitudinal_speed_m_s` but no `tl_db`, TL is calculated."""

    structure: Structure = Field(title="Structure")
    kind: Literal["wall", "floor", "any"] = Field("any", title="Used as")
    surface: Material = Field(
        "", title="Surface", description="Of a floor, its top. Decides which linings fit."
    )
    short_code: Line = Field("", title="Short code", description="The layers in NRC's notation.")
    thickness_mm: Millimetres | None = Field(None, title="Thickness")
    steel_mm: Annotated[float, Field(gt=0, le=10), Typed] | None = Field(None, title="Steel thickness")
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
    interpolated_hz: tuple[int, ...] = Field((), title="Bands that are interpolated")
    lower_bound_hz: tuple[int, ...] = Field((), title="Bands that are lower bounds (≥)")

    @model_validator(mode="after")
    def _bands_agree(self) -> Self:
        for key in ("tl_db", "resonant_tl_db", "ts_s"):
            self._check_band_width(getattr(self, key), key)
        self._check_marked_bands(self.interpolated_hz, "interpolated_hz")
        self._check_marked_bands(self.lower_bound_hz, "lower_bound_hz")
        return self

    @property
    def calculated(self) -> bool:
        return not self.tl_db and self.density_kg_m3 is not None and self.longitudinal_speed_m_s is not None

    @property
    def stated(self) -> Ratings:
        return Ratings(self.stc, self.rw, self.c, self.ctr)

    @cached_property
    def worked_out(self) -> Ratings:
        """Ratings of the spectrum. An interpolated one yields to the published ratings."""
        if not self.tl_db or (self.interpolated_hz and self.stc is not None):
            return Ratings()
        return rate_spectrum(Spectrum.of(self.tl_db, octave=self.octave))

    @cached_property
    def ratings(self) -> Ratings:
        return _stated_first(self.stated, self.worked_out)


class LiningRecord(Record):
    """A layer added to one side of a wall or floor. One that names no base may go on any heavy surface."""

    position: Literal["any", "floor", "ceiling", "wall"] = Field("any", title="Goes on")
    base_surface: Material = Field("", title="Tested on")
    base_assembly: Line = Field(
        "", title="Made for assembly", description="The code of the one it belongs to."
    )
    short_code: Line = Field("", title="Short code")
    thickness_mm: Millimetres | None = Field(None, title="Thickness")
    mass_kg_m2: Mass | None = Field(None, title="Mass")
    delta_stc: Improvement | None = Field(None, title="ΔSTC")
    delta_rw: Improvement | None = Field(None, title="ΔRw")
    delta_c: TermChange | None = Field(None, title="Δ(Rw + C) − ΔRw")
    delta_ctr: TermChange | None = Field(None, title="Δ(Rw + Ctr) − ΔRw")
    delta_tl_db: ImprovementSpectrum | None = Field(None, title="Change of transmission loss")
    lower_bound_hz: tuple[int, ...] = Field((), title="Bands that are lower bounds (≥)")

    @model_validator(mode="after")
    def _bands_agree(self) -> Self:
        self._check_band_width(self.delta_tl_db, "delta_tl_db")
        self._check_marked_bands(self.lower_bound_hz, "lower_bound_hz")
        return self

    @property
    def stated(self) -> Ratings:
        return Ratings(self.delta_stc, self.delta_rw, self.delta_c, self.delta_ctr)

    @cached_property
    def worked_out(self) -> Ratings:
        return (
            rate_lining(Spectrum.of(self.delta_tl_db, octave=self.octave)) if self.delta_tl_db else Ratings()
        )

    @cached_property
    def ratings(self) -> Ratings:
        return _stated_first(self.stated, self.worked_out)


class Measurement(Strict):
    """A measured level: single numbers, a spectrum, or both. One single number serves one standard."""

    stc: Rating | None = Field(None, title="By ASTM E413")
    rw: Rating | None = Field(None, title="By ISO 717-1")
    c: AdaptationTerm | None = Field(None, title="C")
    ctr: AdaptationTerm | None = Field(None, title="Ctr")
    spectrum_db: LevelSpectrum | None = Field(None, title="Spectrum")
    lower_bound: bool = Field(False, title="A lower bound (≥)")

    @model_validator(mode="after")
    def _has_a_value(self) -> Self:
        if self.stc is None and self.rw is None and not self.spectrum_db:
            raise refuse("Give a rating or a spectrum.")
        return self

    @property
    def stated(self) -> Ratings:
        return Ratings(self.stc, self.rw, self.c, self.ctr)

    def worked_out(self, *, octave: bool) -> Ratings:
        return rate_spectrum(Spectrum.of(self.spectrum_db, octave=octave)) if self.spectrum_db else Ratings()

    def ratings(self, *, octave: bool) -> Ratings:
        return _stated_first(self.stated, self.worked_out(octave=octave))


class JunctionRecord(Record):
    """A junction measured to ISO 10848, as Flanking TL (or STC) or as Dn,f."""

    kind: EdgeKind = Field(title="Edge", description="The separating element, then the flanking element.")
    quantity: Literal["flanking", "dnf"] = Field("flanking", title="Quantity")
    detail: Line = Field(
        "", title="Detail", description="Shared by the floor and ceiling sides of one junction."
    )
    tested_separating: Line = Field("", title="Separating assembly tested")
    tested_flanking: Line = Field("", title="Flanking assembly tested")
    lab_area_m2: Area | None = Field(None, title="Separating area of the data")
    lab_length_m: Length | None = Field(None, title="Junction length of the data")
    field_measured: bool = Field(False, title="Dn,f measured in the building itself")
    paths: dict[PathName, Measurement] = Field(title="Paths")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not self.paths:
            raise refuse("Give the paths Ff, Fd and Df, or one combined value.", "paths")
        if "combined" in self.paths and len(self.paths) > 1:
            raise refuse("Give either the single paths or the combined value, not both.", "paths", "combined")
        for name, path in self.paths.items():
            self._check_band_width(path.spectrum_db, "paths", name, "spectrum_db")
        if self.quantity == "flanking":
            self._check_flanking_data()
        if self.lab_length_m is None and not self.field_measured:
            raise refuse("Give the junction length that the data refers to.", "lab_length_m")
        return self

    def _check_flanking_data(self) -> None:
        if self.field_measured:
            raise refuse("Only Dn,f can be marked as measured in the building.", "field_measured")
        if self.lab_area_m2 is None:
            raise refuse("Give the separating area that the data is normalized to.", "lab_area_m2")
        if "combined" not in self.paths:
            for name in ("Ff", "Fd", "Df"):
                if name not in self.paths:
                    raise refuse(
                        f"Path {name} is missing. Give all three, or one combined value.", "paths", name
                    )


class RequirementRecord(Strict):
    """A limit that a room pair is judged against."""

    code: Code = "own"
    name: Line = Field("Project target", title="Name")
    quantity: Quantity = Field(
        "rating", title="Quantity", description="“rating” is ASTC or R′w, as the pair has."
    )
    limit: Annotated[float, Field(ge=10, le=100), Typed] = Field(title="Limit")
    floor_limit: Annotated[float, Field(ge=10, le=100), Typed] | None = Field(
        None,
        title="Limit for stacked rooms",
        description="Where it differs from that for side-by-side rooms.",
    )
    deduction_db: Annotated[float, Field(ge=0, le=10), Typed] = Field(
        0, title="Deduction from the prediction"
    )
    clause: Line = Field("", title="Clause")
    small_area_m2: Area | None = Field(None, title="Judge Dn,w instead where the shared area is under")
    other_route_stc: Rating | None = Field(None, title="STC of another route to compliance")
    other_route: Paragraph = Field(
        "", title="That route in words", description="Information only, never a pass."
    )
    mixed_simplified_warning: Paragraph = Field(
        "", title="Warning for the simplified method in mixed construction"
    )
    note: Paragraph = Field("", title="Note", description="Printed with every verdict.")
