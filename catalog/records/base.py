"""What every record of laboratory data has."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from acoustics.engine.spectra.bands import THIRDS_HZ, only_octave_centres
from acoustics.engine.spectra.ratings import Ratings

from ..validation import Code, Line, Paragraph, Strict, Typed, refuse

BandWidth = Literal["third", "octave"]
Material = Literal["", "concrete", "hollowcore", "masonry", "gypsum-concrete", "timber", "board"]
Basis = Literal["measured", "listed", "estimated", "specified"]
FACTS = ("loadbearing", "frame_material", "board_fixing")
Steel = Annotated[float, Field(gt=0, le=10), Typed]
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
        False, title="Estimated", description="Not measured; marked so wherever it is used."
    )
    listed: bool = Field(
        False,
        title="Listed",
        description="Typed from a code's table or a maker's sheet, which the source names.",
    )
    warning: Paragraph = Field("", title="Warning", description="Shown wherever the record is used.")
    fire_safety: bool = Field(False, title="The warning concerns fire safety")
    band_width: BandWidth = Field("third", title="Bands")

    @model_validator(mode="after")
    def _has_its_facts(self) -> Self:
        # Their defaults are None, so once filled they are always written out and never implied again.
        if any(getattr(self, key, "") is None for key in FACTS):
            vars(self).update(
                {key: fact for key, fact in self.implied_facts().items() if vars(self)[key] is None}
            )
        return self

    @model_validator(mode="after")
    def _has_one_basis(self) -> Self:
        if self.listed and self.estimated:
            raise refuse("A value is either listed or estimated. Clear one of the two.", "listed")
        if self.listed and not self.reference:
            raise refuse("Name the table or the maker's sheet that lists it.", "source")
        return self

    def implied_facts(self) -> dict[str, Any]:
        """What stands in for the FACTS of this kind of record where a file lacks them."""
        return {}

    @property
    def basis(self) -> Basis:
        return "estimated" if self.estimated else "listed" if self.listed else "measured"

    @property
    def uncertainty_db(self) -> float | None:
        """The standard error of an estimate from layers."""
        return None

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
