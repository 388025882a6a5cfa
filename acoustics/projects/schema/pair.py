"""A room pair: its construction, which pairs may share, and its own name, sizes and requirement."""

import re
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import AfterValidator, BaseModel, Field, ValidationError, model_validator

from catalog.validation import (
    Area,
    Code,
    InvalidInputError,
    Length,
    Line,
    Mass,
    Name,
    Notes,
    Paragraph,
    Strict,
    problems_of,
    refuse,
)

from .airborne import AIRBORNE_KINDS, AirborneSpec
from .field_tests import FieldTests
from .junctions import JUNCTION_KINDS, JunctionSpec
from .values import ASSUMED, DERIVED_LOSSES, REVIEWED, LossesSpec, Margin, RequirementChoice, Volume

MAX_JUNCTIONS = 12
MAX_AIRBORNE_PATHS = 12
MAX_ALTERNATIVES = 20
SPECIFIED_COVERING = "specified"
M = TypeVar("M", bound=BaseModel)


def validated(model: type[M], data: Any) -> M:
    """Raises InvalidInputError, with each problem at its key."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise InvalidInputError(problems_of(error, frozenset(JUNCTION_KINDS | AIRBORNE_KINDS))) from None


class SeparatingSpec(Strict):
    assembly: Code = Field(title="Assembly")
    source_lining: Code | None = Field(None, title="Lining in the source room")
    receiving_lining: Code | None = Field(None, title="Lining in the receiving room")
    mass_kg_m2: Mass | None = Field(
        None,
        title="Mass",
        description="Where the record states none. It replaces one worked out from layers.",
    )
    losses: LossesSpec = DERIVED_LOSSES
    source_leaf: Code | None = Field(
        None,
        title="Inner leaf in the source room",
        description="For junctions described between inner leaves.",
    )
    source_leaf_lining: Code | None = Field(None, title="Lining on the leaf in the source room")
    receiving_leaf: Code | None = Field(None, title="Inner leaf in the receiving room")
    receiving_leaf_lining: Code | None = Field(None, title="Lining on the leaf in the receiving room")
    assumed: Paragraph = ASSUMED
    reviewed: bool = REVIEWED

    @model_validator(mode="after")
    def _linings_have_leaves(self) -> Self:
        for leaf in ("source_leaf", "receiving_leaf"):
            if getattr(self, f"{leaf}_lining") and not getattr(self, leaf):
                raise refuse("Choose the leaf that the lining lies on.", leaf)
        return self


class ConstructionSpec(Strict):
    standard: Literal["astm", "iso"] = Field(title="Standard")
    method: Literal["simplified", "detailed"] = Field(title="Method")
    orientation: Literal["horizontal", "vertical"] = Field(
        title="Rooms", description="Side by side, or stacked with the source room above."
    )
    bands: Literal["third", "octave"] = Field("third", title="Bands", description="Of ISO's detailed method.")
    waterhouse: bool = Field(False, title="Waterhouse correction", description="For ISO's detailed method.")
    separating: SeparatingSpec
    junctions: tuple[Annotated[JunctionSpec, Field(discriminator="type")], ...] = Field(
        min_length=1, max_length=MAX_JUNCTIONS
    )
    airborne: tuple[Annotated[AirborneSpec, Field(discriminator="type")], ...] = Field(
        (), max_length=MAX_AIRBORNE_PATHS
    )
    covering: Code | None = Field(
        None,
        title="Floor covering",
        description="A lining on top of the floor that is struck, or “specified”. For impact sound only.",
    )

    @model_validator(mode="after")
    def _edges_are_known(self) -> Self:
        count = len(self.junctions)
        for index, junction in enumerate(self.junctions):
            if count != 4 and junction.edge is None:
                raise refuse(
                    f"There are {count} junctions, not J1 to J4. Give four, or name the edge (1 to 4) of each.",
                    *("junctions", index, "edge"),
                )
        return self

    def edge_of(self, index: int) -> int:
        return self.junctions[index].edge or index + 1

    def only_construction(self) -> "ConstructionSpec":
        return ConstructionSpec.model_construct(**{key: getattr(self, key) for key in CONSTRUCTION_KEYS})


CONSTRUCTION_KEYS = tuple(ConstructionSpec.model_fields)


class AlternativeSpec(ConstructionSpec):
    """Another construction for the same rooms, kept for comparison."""

    name: Name = Field(title="Name")
    in_report: bool = Field(False, title="Compare it in the report")


def _names_a_part(key: str) -> str:
    """A misspelt lock would leave its part open in silence."""
    if not re.fullmatch(r"(separating|J[1-9][0-9]?)(\.(source|receiving)_lining)?", key):
        raise refuse(f"“{key}” names no part. Write it like separating, J1 or J1.source_lining.")
    return key


class PairSpec(ConstructionSpec):
    name: Name = Field(title="Name", description="Unique in the project.")
    level: Line = Field("", title="Level")
    source_room: Line = Field("", title="Source room")
    receiving_room: Line = Field("", title="Receiving room")
    construction: Line = Field(
        "",
        title="Construction",
        description="Pairs that name the same construction share it, and must agree.",
    )
    in_model: Line = Field(
        "", title="In the model", description="The key of the wall or floor that it judges on the plans."
    )
    model_sizes: tuple[float, ...] = Field(
        (),
        max_length=7,
        title="Sizes in the model",
        description="Its sides, depths, and any area and volumes. While the pair has these, none is a slip.",
    )
    sides_m: tuple[Length, Length] = Field(
        title="Sides of the separating element",
        description="The length of J1 and J3, then that of J2 and J4.",
    )
    depths_m: tuple[Length, Length] = Field(
        title="Depths", description="The source room, then the receiving room."
    )
    separating_area_m2: Area | None = Field(
        None, title="Shared area", description="If it is not a rectangle."
    )
    volumes_m3: tuple[Volume, Volume] | None = Field(
        None, title="Volumes", description="If the rooms are not boxes."
    )
    requirement: RequirementChoice | None = Field(
        None, title="Requirement", description="In place of the project's."
    )
    design_margin_db: Margin | None = Field(
        None, title="Design margin", description="In place of the project's."
    )
    notes: Notes = Field("", title="Notes", description="Printed on the worksheet.")
    impact: bool = Field(False, title="Impact sound", description="Calculate it as well.")
    locked: tuple[Annotated[Code, AfterValidator(_names_a_part)], ...] = Field(
        (), max_length=100, title="Decided", description="The parts that the search for a fix leaves alone."
    )
    alternatives: tuple[AlternativeSpec, ...] = Field((), max_length=MAX_ALTERNATIVES)
    field_tests: FieldTests = Field((), title="Field tests")

    @property
    def sizes(self) -> tuple[float, ...]:
        stated = (self.separating_area_m2, *(self.volumes_m3 or ()))
        return *self.sides_m, *self.depths_m, *filter(None, stated)

    def with_construction(self, construction: ConstructionSpec) -> "PairSpec":
        """The same rooms, built otherwise."""
        return self.model_copy(update={key: getattr(construction, key) for key in CONSTRUCTION_KEYS})
