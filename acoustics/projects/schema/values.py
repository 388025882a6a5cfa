"""Values that several parts of a room pair share."""

from typing import Annotated, Any, Self

from pydantic import Discriminator, Field, Tag, model_validator

from catalog.records import RequirementRecord
from catalog.validation import Bands, Code, Length, LossFactor, SecondsSpectrum, Strict, Typed, refuse


def _number_or_spectrum(value: Any) -> str:
    return "<spectrum>" if isinstance(value, dict) else "<number>"


def _code_or_record(value: Any) -> str:
    return "<record>" if isinstance(value, dict | RequirementRecord) else "<code>"


JunctionLevel = Annotated[float, Field(ge=-20, le=100), Typed]
JunctionCurve = Annotated[
    Annotated[JunctionLevel, Tag("<number>")] | Annotated[dict[int, JunctionLevel], Bands, Tag("<spectrum>")],
    Discriminator(_number_or_spectrum),
]
LossCurve = Annotated[
    Annotated[LossFactor, Tag("<number>")] | Annotated[dict[int, LossFactor], Bands, Tag("<spectrum>")],
    Discriminator(_number_or_spectrum),
]
RequirementChoice = Annotated[
    Annotated[Code, Tag("<code>")] | Annotated[RequirementRecord, Tag("<record>")],
    Discriminator(_code_or_record),
]
Least = Annotated[int, Field(ge=5, le=90), Typed]
Margin = Annotated[float, Field(ge=0, le=20), Typed]
Volume = Annotated[float, Field(ge=1, le=100_000), Typed]


class LossesSpec(Strict):
    """In-situ losses of a heavy element, in place of those derived from the room. Give one way."""

    perimeter_m: Annotated[float, Field(ge=0, le=100), Typed] | None = Field(None, title="Edge losses Σ l·α")
    total_factor: LossCurve | None = Field(None, title="Total loss factor")
    ts_s: SecondsSpectrum | None = Field(None, title="Structural reverberation time in situ")
    constant: Annotated[float, Field(ge=0, le=3), Typed] | None = Field(
        None,
        title="Constant c of (C.6)",
        description="1 when joined on all four sides, 0.5 in usual masonry buildings, 0.05 in light surroundings.",
    )
    whole_sides_m: tuple[Length, Length] | None = Field(
        None,
        title="Size of the whole slab or wall",
        description="For one that runs on under framed walls: along the junction, then across it.",
    )
    bounded_by: Code | None = Field(None, title="Heavy assembly at which the whole ends")

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        ways = ("perimeter_m", "total_factor", "ts_s", "constant", "whole_sides_m")
        given = [way for way in ways if getattr(self, way) not in (None, {})]
        if len(given) > 1:
            raise refuse("Give the losses in one way only; clear the other.", given[1])
        if self.whole_sides_m and not self.bounded_by:
            raise refuse("Choose the heavy assembly at which the whole element ends.", "bounded_by")
        if self.bounded_by and not self.whole_sides_m:
            raise refuse("Give the size of the whole element.", "whole_sides_m")
        return self


DERIVED_LOSSES = LossesSpec.model_validate({})

LISTED: bool = Field(
    False, title="Listed, not measured", description="From a code's table or a maker's sheet."
)


ASSUMED: str = Field("", title="Left open by the model", description="And what was taken in its place.")
REVIEWED: bool = Field(False, title="Reviewed", description="It is then an assumption, and no warning.")


def listed_has_its_reference(keys: Any) -> Any:
    if getattr(keys, "listed", False) and not keys.reference:
        raise refuse("Name the table or the maker's sheet that lists it.", "reference")
    return keys
