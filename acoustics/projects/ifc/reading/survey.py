"""The steps from a file to a building."""

import statistics
import tempfile
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

from ..building import Building, Contact, ElementType, ModelError, Room, Storey
from .contacts import ContactReader
from .element_types import Types
from .geometry import placing
from .geometry.bodies import Element, Space
from .geometry.patches import Faces
from .geometry.plans import point, rings, storeys_of, walls_above
from .geometry.rays import Scene
from .geometry.solids import middle_of
from .model.elements import Elements
from .model.files import ASK_FOR_ROOMS, DAMAGED, Opened, open_model
from .model.source import Source, text_of
from .model.spaces import levels_of, spaces_of

Progress = Callable[[float, str], None]
_WIDEST_SITE_M = 50_000


def _stage(progress: Progress | None, words: str, start: float, end: float) -> Callable[[float], None]:
    """Announces a stage. What it returns takes the stage's own share, and passes on each whole per cent."""
    told = -1

    def tell(share: float) -> None:
        nonlocal told
        fraction = start + share * (end - start)
        if progress and int(100 * fraction) > told:
            told = int(100 * fraction)
            progress(fraction, words)

    tell(0)
    return tell


def _without_containers(spaces: list[Space], source: Source) -> list[Space]:
    shared = list(placing.overlaps(spaces))
    containers = placing.containers(shared)
    for space, held in containers.items():
        message = f"The space “{space.title[:80]}” holds {len(held)} rooms, so it is taken as a zone and not as a room."
        source.report("room", message, space.id)
        for room in held:
            room.zones = tuple(sorted({*room.zones, space.title[:200]}))
    for room, other, volume in shared:
        if (
            room not in containers
            and other not in containers
            and volume > 0.05 * min(room.volume, other.volume)
        ):
            message = (
                f"The rooms “{room.title[:50]}” and “{other.title[:50]}” overlap by about {volume:.1f} m³. "
                "Check their volumes and their pairs."
            )
            source.report("room", message, room.id, other.id)
    return [space for space in spaces if space not in containers]


def _room(space: Space, storey: str) -> Room:
    return Room(
        id=space.id,
        name=space.name,
        long_name=space.long_name,
        storey=storey,
        volume_m3=round(space.volume, 3),
        floor_area_m2=round(space.footprint.area, 3),
        zones=space.zones,
        outdoors=space.outdoors,
        outline=rings(space.footprint),
        label_at=point(*middle_of(space.footprint)),
    )


def _contacts(
    rooms: Sequence[Space], reader: ContactReader, source: Source, progress: Callable[[float], None]
) -> list[Contact]:
    faces = Faces(rooms)
    contacts = []
    for index, room in enumerate(rooms):
        progress(index / len(rooms))
        with source.attempt(
            "room", f"The neighbours of the room “{room.title[:80]}” could not be found.", room.id
        ):
            for neighbours, patches in faces.patches_from(room).items():
                first, second, _ = neighbours
                failure = f"The pair of “{first.title[:60]}” and “{second.title[:60]}” could not be read."
                with source.attempt("room", failure, first.id, second.id):
                    contacts.append(reader.contact(neighbours, patches))
    return sorted(contacts, key=lambda contact: contact.key)


def _report_layer_order(used: Sequence[ElementType], types: Types, source: Source) -> None:
    unsure = defaultdict(list)
    for element, own in types.of.items():
        if not element.layer_order_known and not own.symmetric:
            unsure[own.id].append(element.id)
    for one in used:
        if one.id in unsure:
            message = (
                f"The model does not say which way round “{one.name[:100]}” is built. Check its linings."
            )
            source.report("element", message, *unsure[one.id])


def _report_thin_elements(used: Sequence[ElementType], types: Types, source: Source) -> None:
    """A type is estimated from its layers, which would then promise more than is drawn."""
    thin = defaultdict(list)
    for element, own in types.of.items():
        if own.layers and 1000 * element.drawn_thickness < 0.9 * own.thickness_mm - 2:
            thin[own.id].append(element)
    for one in used:
        if one.id in thin:
            least = min(element.drawn_thickness for element in thin[one.id])
            message = (
                f"The layers of “{one.name[:80]}” add up to {one.thickness_mm:g} mm, but it is drawn as thin as "
                f"{1000 * least:.0f} mm. Check which is built."
            )
            source.report("element", message, *(element.id for element in thin[one.id]))


def _report_what_is_amiss(opened: Opened, rooms: Sequence[Space], types: Types, source: Source) -> None:
    for message in opened.damage():
        source.report("file", message)
    height = statistics.median(room.heights[1] - room.heights[0] for room in rooms)
    if not 1.5 < height < 20:
        source.report(
            "file",
            f"The rooms are typically {height:.2f} m high. Ask the architect to check the unit of length.",
        )
    kinds = {element.kind for element in types.of}
    for kind, noun in (("wall", "walls"), ("floor", "floor slabs")):
        if kind not in kinds:
            source.report(
                "file", f"The model has no {noun}. Ask the architect for an export that includes them."
            )


def _read(opened: Opened, progress: Progress | None) -> Building:
    try:
        source = Source(opened.file)
    except (AttributeError, IndexError, TypeError, RuntimeError) as error:
        raise ModelError(DAMAGED) from error
    spaces = spaces_of(source, _stage(progress, "Reading the rooms", 0.05, 0.12))
    if not spaces:
        raise ModelError(f"None of the model's rooms has a shape. {ASK_FOR_ROOMS}")
    elements = Elements(source, _stage(progress, "Reading walls and floors", 0.12, 0.5))
    _stage(progress, "Drawing the plans", 0.5, 0.56)
    others = placing.near_rooms(spaces, elements.bodies)
    frame = placing.move_to_own_frame(spaces, others)
    if max(abs(body.triangles).max() for body in (*spaces, *others)) > _WIDEST_SITE_M:
        raise ModelError(
            f"Parts of the model lie more than {_WIDEST_SITE_M // 1000} km apart. "
            "Ask the architect to check its unit of length, and for one building at a time."
        )
    rooms = _without_containers(spaces, source)
    placing.close_cut_openings(others)
    placing.tell_floorings_from_ceilings(elements.undecided, rooms)
    scene = Scene([*rooms, *others])
    storeys: list[Storey] = []
    storey_of: dict[Space, str] = {}
    for storey, floor, members in storeys_of(rooms, levels_of(source)):
        with source.attempt("element", f"The walls of “{storey.name[:100]}” could not be drawn on its plan."):
            storey = storey.model_copy(update={"walls": walls_above(scene, floor)})
        storeys.append(storey)
        storey_of |= dict.fromkeys(members, storey.id)
    types = Types([body for body in others if isinstance(body, Element)])
    reader = ContactReader(scene, frame, types, storey_of)
    found = _contacts(rooms, reader, source, _stage(progress, "Finding pairs and junctions", 0.56, 1))
    used, contacts = types.as_rooms_see_them(found)
    _report_layer_order(used, types, source)
    _report_thin_elements(used, types, source)
    _report_what_is_amiss(opened, rooms, types, source)
    applications = (text_of(one, "ApplicationFullName") for one in source.file.by_type("IfcApplication"))
    return Building(
        source=next(filter(None, applications), "")
        or text_of(source.file.header.file_name, "originating_system"),
        ifc_schema=opened.schema,
        storeys=tuple(storeys),
        rooms=tuple(_room(room, storey) for room, storey in storey_of.items()),
        types=tuple(used),
        contacts=tuple(contacts),
        problems=tuple(source.problems),
    )


def read_building(path: Path, progress: Progress | None = None) -> Building:
    """Raises ModelError if the file cannot be used. `progress` is told the fraction that is done, and the stage."""
    _stage(progress, "Opening the file", 0, 0.05)
    with tempfile.TemporaryDirectory(prefix="flankwise-model-") as scratch:
        building = _read(open_model(path, Path(scratch)), progress)
    _stage(progress, "Done", 1, 1)
    return building
