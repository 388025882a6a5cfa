"""The keys of each type of airborne path. A class's title and docstring are shown to the user."""

from typing import Annotated, Literal, Self, get_args

from pydantic import ConfigDict, Field, model_validator

from catalog.records import Measurement
from catalog.records.base import Basis
from catalog.validation import Area, Line, Name, Strict, Typed, refuse

from .values import LISTED, Least, listed_has_its_reference

DATA_KEYS = ("data", "source_wall", "receiving_wall")


class ThroughAir(Strict):
    type: str
    name: Name = Field(title="Name")
    reference: Line = Field("", title="Source of the data")
    estimated: bool = Field(False, title="Estimated, not measured")
    listed: bool = LISTED
    specified: bool = Field(
        False,
        title="Specified",
        description="Not known yet. Flankwise works out the least that it must reach.",
    )
    least: Least | None = Field(None, title="Fix it at", description="Empty to have it worked out.")

    _listed_has_its_reference = model_validator(mode="after")(listed_has_its_reference)

    @model_validator(mode="after")
    def _has_data_or_is_specified(self) -> Self:
        bases = [key for key in ("estimated", "listed", "specified") if getattr(self, key)]
        if len(bases) > 1:
            raise refuse(f"It is either {bases[0]} or {bases[1]}. Clear one of the two.", bases[1])
        if self.least is not None and not self.specified:
            raise refuse("Only a specified path can be fixed at a figure.", "least")
        for key in DATA_KEYS:
            if hasattr(self, key) and (getattr(self, key) is None) != self.specified:
                raise refuse(
                    "A specified path has no data. Clear one of the two."
                    if self.specified
                    else "This is needed, unless the path is specified.",
                    key,
                )
        return self

    @property
    def basis(self) -> Basis:
        return (
            "specified"
            if self.specified
            else "listed"
            if self.listed
            else "estimated"
            if self.estimated
            else "measured"
        )


class Opening(ThroughAir):
    """A door or window in the separating element. It takes its area from the direct path."""

    model_config = ConfigDict(title="Door or window")
    type: Literal["opening"]
    area_m2: Area = Field(title="Area")
    data: Measurement | None = Field(None, title="Sound reduction")


class SmallElement(ThroughAir):
    """A vent, socket or other small element in the separating element, given by its Dn,e."""

    model_config = ConfigDict(title="Small element")
    type: Literal["small-element"]
    count: Annotated[int, Field(ge=1, le=1000), Typed] = Field(1, title="Number of them")
    data: Measurement | None = Field(None, title="Dn,e of one")


class Indirect(ThroughAir):
    """A duct or other system that joins the rooms, given by its Dn,s."""

    model_config = ConfigDict(title="Indirect path")
    type: Literal["indirect"]
    data: Measurement | None = Field(None, title="Dn,s")


class Corridor(ThroughAir):
    """Out into a hall and back into the other room (H.1). Each wall's rating includes its door."""

    model_config = ConfigDict(title="Corridor")
    type: Literal["corridor"]
    source_wall: Measurement | None = Field(None, title="Wall and door of the source room")
    source_area_m2: Area = Field(title="Area of the source room's wall")
    receiving_wall: Measurement | None = Field(None, title="Wall and door of the receiving room")
    receiving_area_m2: Area = Field(title="Area of the receiving room's wall")
    absorption_m2: Area = Field(title="Absorption area of the corridor")
    door_position_db: Annotated[float, Field(ge=-2, le=0), Typed] = Field(
        0,
        title="Door position",
        description="−2 dB for doors at right angles and under 1 m apart, otherwise 0.",
    )


AirborneSpec = Opening | SmallElement | Indirect | Corridor
AIRBORNE_KINDS: dict[str, type[ThroughAir]] = {
    get_args(kind.model_fields["type"].annotation)[0]: kind for kind in get_args(AirborneSpec)
}
