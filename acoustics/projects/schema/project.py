"""A whole project, as its file holds it."""

from collections.abc import Iterable
from itertools import accumulate, compress
from typing import Any, Literal, Self

from pydantic import ConfigDict, Field, field_validator, model_validator

from catalog.records import AssemblyRecord, JunctionRecord, LiningRecord
from catalog.validation import Line, Name, Notes, Paragraph, Strict, refuse

from .pair import ConstructionSpec, PairSpec
from .plans import MAX_PLANS, MAX_POINTS, PlanSpec, point_count
from .values import Margin, RequirementChoice

MAX_PAIRS = 5000
MAX_OWN_RECORDS = 2000
DEFAULT_REQUIREMENT = "NBC-2020-ASTC47"
# A pair in a file may bring records under these keys, so that an offer from Improve is complete in itself.
BROUGHT_BY_PAIRS = ("assemblies", "linings")


class ProjectDetails(Strict):
    name: Name = Field(title="Name")
    number: Line = Field("", title="Project number")
    client: Line = Field("", title="Client")
    address: Paragraph = Field("", title="Address")
    prepared_by: Line = Field("", title="Prepared by")
    checked_by: Line = Field("", title="Checked by")
    notes: Notes = Field("", title="Notes", description="Printed in the report.")
    units: Literal["metric", "imperial"] = Field(
        "metric", title="Units", description="How sizes are shown. They are always stored in SI units."
    )
    requirement: RequirementChoice = Field(DEFAULT_REQUIREMENT, title="Requirement")
    design_margin_db: Margin = Field(
        0, title="Design margin", description="A pass by less than this is marked as within the margin."
    )


def _first_repeat(names: Iterable[str]) -> int | None:
    seen = set()
    for index, name in enumerate(names):
        if name in seen:
            return index
        seen.add(name)
    return None


def with_records_gathered(data: Any) -> Any:
    """A file's data with the records that its pairs bring among the project's own. An equal one counts once."""
    if not isinstance(data, dict) or not isinstance(data.get("room_pairs"), list):
        return data
    for key in BROUGHT_BY_PAIRS:
        pairs, own = data["room_pairs"], data.get(key, [])
        brings = [isinstance(pair, dict) and isinstance(pair.get(key), list) for pair in pairs]
        if any(brings) and isinstance(own, list):
            own, pairs = list(own), list(pairs)
            for index in compress(range(len(pairs)), brings):
                pairs[index] = dict(pairs[index])
                for record in pairs[index].pop(key):
                    if len(own) > MAX_OWN_RECORDS or record not in own:
                        own.append(record)
            data = data | {key: own, "room_pairs": pairs}
    return data


class ProjectSpec(ProjectDetails):
    """A Flankwise project. Its own records take precedence over catalog records of the same code."""

    model_config = ConfigDict(title="Flankwise project file")
    format: Literal[1]
    assemblies: tuple[AssemblyRecord, ...] = Field((), max_length=MAX_OWN_RECORDS)
    linings: tuple[LiningRecord, ...] = Field((), max_length=MAX_OWN_RECORDS)
    measured_junctions: tuple[JunctionRecord, ...] = Field((), max_length=MAX_OWN_RECORDS)
    room_pairs: tuple[PairSpec, ...] = Field(max_length=MAX_PAIRS)
    plans: tuple[PlanSpec, ...] = Field((), max_length=MAX_PLANS)

    @field_validator("plans", mode="before")
    @classmethod
    def _plans_are_not_too_large(cls, plans: Any) -> Any:
        for index, count in enumerate(accumulate(map(point_count, plans if isinstance(plans, list) else ()))):
            if count > MAX_POINTS:
                raise refuse(f"With this one, the plans have more than {MAX_POINTS:,} points.", index)
        return plans

    @model_validator(mode="before")
    @classmethod
    def _gathers_records(cls, data: Any) -> Any:
        return with_records_gathered(data)

    @model_validator(mode="after")
    def _names_are_unique(self) -> Self:
        for key in ("assemblies", "linings", "measured_junctions"):
            index = _first_repeat(record.code.casefold() for record in getattr(self, key))
            if index is not None:
                raise refuse("An earlier record has the same code.", key, index, "code")
        index = _first_repeat(pair.name for pair in self.room_pairs)
        if index is not None:
            raise refuse(
                "An earlier room pair has the same name; each must be unique.", "room_pairs", index, "name"
            )
        return self

    @model_validator(mode="after")
    def _each_mark_has_one_pair(self) -> Self:
        placed = [(index, pair.in_model) for index, pair in enumerate(self.room_pairs) if pair.in_model]
        if (at := _first_repeat(key for _, key in placed)) is not None:
            raise refuse(
                "An earlier room pair judges the same wall or floor.", "room_pairs", placed[at][0], "in_model"
            )
        marks = [
            (("plans", number, "marks", index, "key"), mark.key)
            for number, plan in enumerate(self.plans)
            for index, mark in enumerate(plan.marks)
        ]
        if (at := _first_repeat(key for _, key in marks)) is not None:
            raise refuse("An earlier mark has the same key.", *marks[at][0])
        return self

    @model_validator(mode="after")
    def _shared_constructions_agree(self) -> Self:
        first: dict[str, PairSpec] = {}
        for index, pair in enumerate(self.room_pairs):
            model = first.setdefault(pair.construction, pair) if pair.construction else pair
            for key in ConstructionSpec.model_fields:
                if getattr(pair, key) != getattr(model, key):
                    raise refuse(
                        f"This differs from “{model.name}”, which shares the construction “{pair.construction}”.",
                        *("room_pairs", index, key),
                    )
        return self
