"""The plan of a storey, on which a project's pairs are marked. Points are in metres, with y upward."""

from typing import Annotated, Any, Literal

from pydantic import FailFast, Field

from catalog.validation import Line, Name, Paragraph, Strict

MAX_PLANS = 300
# Of all plans together.
MAX_POINTS = 1_000_000
# Rooms or marks of one plan.
MAX_ON_A_PLAN = 20_000
MAX_NOTES = 50
Coordinate = Annotated[float, Field(ge=-100_000, le=100_000)]
Point = tuple[Coordinate, Coordinate]
Segment = tuple[Point, Point]
# Closed, without repeating its first point. Rings within rings are holes.
Ring = Annotated[tuple[Point, ...], FailFast()]
# One wrong point is reported, not thousands.
Rings = Annotated[tuple[Ring, ...], FailFast()]
Use = Literal["dwelling", "common", "shaft", "other", "outdoors"]
USES: dict[Use, str] = {
    "dwelling": "Dwelling",
    "common": "Corridor or stair",
    "shaft": "Lift shaft or chute",
    "other": "Other use",
    "outdoors": "Outdoors",
}


class PlanRoom(Strict):
    id: Name
    name: Line = ""
    long_name: Line = ""
    use: Use = "other"
    dwelling: Line = ""
    outline: Rings = ()
    label_at: Point = (0, 0)


class PlanMark(Strict):
    """A wall, as `lines`, or the floor underfoot, as an `outline`, that has to be judged.

    It shows the verdict of the pair whose `in_model` is its `key`. `unchecked` says why there is no such pair.
    """

    key: Name
    name: Name
    orientation: Literal["horizontal", "vertical"]
    lines: tuple[Segment, ...] = Field((), fail_fast=True)
    outline: Rings = ()
    at: Point = (0, 0)
    unchecked: Line = ""


class PlanSpec(Strict):
    """`source` names the model that it is drawn from. The `notes` of all plans say what they leave out."""

    name: Name
    elevation_m: float = 0
    source: Line = ""
    walls: Rings = ()
    rooms: tuple[PlanRoom, ...] = Field((), max_length=MAX_ON_A_PLAN, fail_fast=True)
    marks: tuple[PlanMark, ...] = Field((), max_length=MAX_ON_A_PLAN, fail_fast=True)
    notes: tuple[Paragraph, ...] = Field((), max_length=MAX_NOTES)


def _listed(owner: Any, key: str) -> list[Any] | tuple[Any, ...]:
    found = owner.get(key) if isinstance(owner, dict) else None
    return found if isinstance(found, list | tuple) else ()


def point_count(plan: Any) -> int:
    """Of a plan's data that has not been checked yet, so that too large a file is refused at once."""
    parts = (*_listed(plan, "rooms"), *_listed(plan, "marks"))
    runs = (
        *_listed(plan, "walls"),
        *(run for part in parts for key in ("outline", "lines") for run in _listed(part, key)),
    )
    return len(parts) + sum(len(run) or 1 if isinstance(run, list | tuple) else 1 for run in runs)
