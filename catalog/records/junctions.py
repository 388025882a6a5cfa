"""The record of a measured junction."""

from functools import lru_cache
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from acoustics.engine.spectra.bands import Spectrum
from acoustics.engine.spectra.ratings import Ratings, rate_spectrum

from ..validation import AdaptationTerm, Area, Length, LevelSpectrum, Line, Rating, Strict, refuse
from .base import Record, _stated_first
from .implied_facts import of_junction

EdgeKind = Literal["wall-floor", "wall-ceiling", "wall-wall", "floor-wall"]
PathName = Literal["Ff", "Fd", "Df", "combined"]


@lru_cache(maxsize=1024)
def _rated(spectrum_db: tuple[tuple[int, float], ...], octave: bool) -> Ratings:
    """A search asks for the ratings of each junction's paths many times over."""
    return rate_spectrum(Spectrum.of(dict(spectrum_db), octave=octave))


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
        return _rated(tuple(self.spectrum_db.items()), octave) if self.spectrum_db else Ratings()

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
    loadbearing: bool | None = Field(None, title="Loadbearing wall")
    board_fixing: Literal["unstated", "direct", "resilient"] | None = Field(
        None, title="Wall board", description="On the side that the flanking paths run along."
    )
    lab_area_m2: Area | None = Field(None, title="Separating area of the data")
    lab_length_m: Length | None = Field(None, title="Junction length of the data")
    field_measured: bool = Field(False, title="Dn,f measured in the building itself")
    paths: dict[PathName, Measurement] = Field(title="Paths")
    ln_f_db: LevelSpectrum | None = Field(
        None, title="Flanking impact level Ln,f", description="With the covering that was tested."
    )
    ln_f_w: Rating | None = Field(None, title="Ln,f,w")
    lab_floor_area_m2: Area | None = Field(None, title="Area of the struck floor in the test")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not self.paths:
            raise refuse("Give the paths Ff, Fd and Df, or one combined value.", "paths")
        if "combined" in self.paths and len(self.paths) > 1:
            raise refuse("Give either the single paths or the combined value, not both.", "paths", "combined")
        for name, path in self.paths.items():
            self._check_band_width(path.spectrum_db, "paths", name, "spectrum_db")
        self._check_band_width(self.ln_f_db, "ln_f_db")
        if (self.ln_f_db or self.ln_f_w is not None) and None in (self.lab_floor_area_m2, self.lab_length_m):
            key = "lab_floor_area_m2" if self.lab_floor_area_m2 is None else "lab_length_m"
            raise refuse("Ln,f needs the floor area and the junction length of its test.", key)
        if self.quantity == "flanking":
            self._check_flanking_data()
        if self.lab_length_m is None and not self.field_measured:
            raise refuse("Give the junction length that the data refers to.", "lab_length_m")
        return self

    def implied_facts(self) -> dict[str, Any]:
        return of_junction(vars(self))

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
