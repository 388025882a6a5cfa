"""Stacks the plan into storeys."""

from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import plan
from .parts import Box, Span

if TYPE_CHECKING:
    from .builder import ModelBuilder


def flat_number(flat: plan.Flat, storey: int, block: int = 0) -> int:
    """From 1 at the ground floor's west flat; the next block begins at 101."""
    return 100 * block + 2 * storey + (1 if flat == "west" else 2)


def room_name(room: plan.Room, storey: int, block: int = 0) -> str:
    """Such as 3.1 or S1. `builder.global_id` gives the room's id from it."""
    if room.flat:
        return f"{flat_number(room.flat, storey, block)}.{room.number}"
    return f"{room.number}{100 * block + storey}"


def write_block(
    path: Path | str,
    *,
    storeys: int = 3,
    repeats: int = 1,
    schema: str = "IFC4",
    millimetres: bool = True,
    turn_degrees: float = 0,
    zones: bool = True,
    revised: bool = False,
) -> Path:
    """`repeats` sets detached blocks side by side. With `zones`, each flat is one."""
    from .builder import ModelBuilder

    model = ModelBuilder(schema=schema, millimetres=millimetres, turn_degrees=turn_degrees)
    for storey in range(storeys):
        model.storey(f"Floor {storey}" if storey else "Ground floor", storey * plan.STOREY_HEIGHT)
        top = storey == storeys - 1
        for block in range(repeats):
            writer = _StoreyWriter(model, storey, block)
            writer.slabs(top)
            writer.walls(plan.REVISED_WALLS if revised and top else plan.WALLS)
            writer.rooms(plan.REVISED_ROOMS if revised and top else plan.ROOMS, zones)
    return model.write(path)


class _StoreyWriter:
    """Heights are from the top of the storey's slab."""

    def __init__(self, model: "ModelBuilder", storey: int, block: int) -> None:
        self.model, self.storey, self.block = model, storey, block
        self.finished = plan.SCREED.thickness_m
        self.soffit = self.finished + plan.ROOM_HEIGHT

    def slabs(self, top: bool) -> None:
        whole = (0, plan.WIDTH), (0, plan.DEPTH)
        self.model.element(self._name("slab"), plan.SLAB, self._box(*whole, (-plan.SLAB.thickness_m, 0)))
        if top:
            heights = self.soffit, self.soffit + plan.ROOF.thickness_m
            self.model.element(self._name("roof"), plan.ROOF, self._box(*whole, heights))

    def walls(self, walls: dict[str, plan.Wall]) -> None:
        for key, wall in walls.items():
            # A façade passes the slab's edge.
            heights = (
                (-plan.SLAB.thickness_m if wall.construction is plan.FACADE and not self.storey else 0),
                plan.STOREY_HEIGHT if wall.construction is plan.FACADE else self.soffit,
            )
            box = self._box(wall.x, wall.y, heights)
            made = self.model.element(self._name(key), wall.construction, box, turned=wall.turned)
            for kind, spans, (sill, head) in (
                ("door", wall.doors, (0, plan.DOOR_HEIGHT)),
                ("window", wall.windows, plan.WINDOW_HEIGHTS),
            ):
                for number, span in enumerate(spans, 1):
                    x, y = (span, wall.y) if box.size[0] > box.size[1] else (wall.x, span)
                    void = self._box(x, y, (self.finished + sill, self.finished + head))
                    self.model.opening(self._name(f"{kind} {number} in the {key}"), made, void, kind)  # type: ignore[arg-type]

    def rooms(self, rooms: dict[str, plan.Room], zones: bool) -> None:
        flats: dict[int, list[Any]] = defaultdict(list)
        for room in rooms.values():
            name = room_name(room, self.storey, self.block)
            heights = self.finished if room.flat else 0, self.soffit
            made = self.model.room(name, self._box(room.x, room.y, heights), room.use)
            if room.flat:
                flats[flat_number(room.flat, self.storey, self.block)].append(made)
                self.model.element(
                    f"Screed {name}", plan.SCREED, self._box(room.x, room.y, (0, self.finished))
                )
        for number, members in flats.items() if zones else ():
            self.model.zone(f"Flat {number}", members)

    def _name(self, key: str) -> str:
        return f"{key.capitalize()} {100 * self.block + self.storey}"

    def _box(self, x: Span, y: Span, z: Span) -> Box:
        east, up = self.block * plan.REPEAT_EVERY, self.storey * plan.STOREY_HEIGHT
        return Box((x[0] + east, x[1] + east), y, (z[0] + up, z[1] + up))
