"""The plan of a storey, on which a project's pairs are marked. Points are in metres, with y upward."""

from typing import Annotated, Literal

from pydantic import Field

from catalog.validation import Line, Name, Paragraph, Strict

MAX_PLANS = 300
Coordinate = Annotated[float, Field(ge=-100_000, le=100_000)]
Point = tuple[Coordinate, Coordinate]
Segment = tuple[Point, Point]
# Closed, without repeating its first point. Rings within rings are holes.
Ring = tuple[Point, ...]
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
    outline: tuple[Ring, ...] = ()
    label_at: Point = (0, 0)


class PlanMark(Strict):
    """A wall, as `lines`, or the floor underfoot, as an `outline`, that has to be judged.

    It shows the verdict of the pair whose `in_model` is its `key`. `unchecked` says why there is no such pair.
    """

    key: Name
    name: Name
    orientation: Literal["horizontal", "vertical"]
    lines: tuple[Segment, ...] = ()
    outline: tuple[Ring, ...] = ()
    at: Point = (0, 0)
    unchecked: Line = ""


class PlanSpec(Strict):
    """`source` names the model that it is drawn from. `notes` say what that model did not show."""

    name: Name
    elevation_m: float = 0
    source: Line = ""
    walls: tuple[Ring, ...] = ()
    rooms: tuple[PlanRoom, ...] = ()
    marks: tuple[PlanMark, ...] = ()
    notes: tuple[Paragraph, ...] = ()
