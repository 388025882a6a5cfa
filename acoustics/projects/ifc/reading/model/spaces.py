"""The rooms and storeys that a file states."""

from collections.abc import Callable, Iterator

from ..geometry.bodies import Space
from ..geometry.plans import Level
from ..geometry.solids import is_closed, is_tangled, shadow, turned_outward, volume
from .source import Entity, Source, number, text_of


def _ancestors(source: Source, product: Entity) -> Iterator[Entity]:
    seen = {product}
    while (parents := source.parents[product]) and (product := parents[0]) not in seen:
        seen.add(product)
        yield product


def _zones(source: Source, space: Entity) -> tuple[str, ...]:
    holders = [*source.groups[space], *(one for one in _ancestors(source, space) if one.is_a("IfcSpace"))]
    for link in getattr(space, "ReferencedInStructures", ()):
        holders += [link.RelatingStructure] if link.RelatingStructure.is_a("IfcSpatialZone") else []
    for holder in holders:
        holders += [outer for outer in source.groups[holder] if outer not in holders]
    return tuple(
        sorted({name for one in holders if (name := text_of(one, "Name") or text_of(one, "LongName"))})
    )


def _is_external(source: Source, space: Entity) -> bool:
    if "EXTERNAL" in (source.predefined(space), text_of(space, "InteriorOrExteriorSpace")):
        return True
    return any(
        text_of(one, "Name") == "IsExternal" and number(getattr(one, "NominalValue", None)) == 1
        for one in source.definitions(space)
    )


def _space(source: Source, product: Entity) -> Space:
    stated_id = text_of(product, "GlobalId")
    skin = turned_outward(source.triangles(product))
    if volume(skin) < 0.01 or shadow(skin - skin[0, 0]).area < 0.01:
        raise ValueError("no volume")
    storey = next((one for one in _ancestors(source, product) if one.is_a("IfcBuildingStorey")), None)
    space = Space(
        source.own_id(product),
        text_of(product, "Name"),
        [skin],
        long_name=text_of(product, "LongName"),
        zones=_zones(source, product),
        outdoors=_is_external(source, product),
        filed_under=text_of(storey, "GlobalId"),
    )
    if space.id != stated_id:
        fault = "shares its GlobalId with another" if stated_id else "has no GlobalId"
        source.report(
            "room",
            f"The room “{space.title[:80]}” {fault}, so a revised model may not be matched to it.",
            space.id,
        )
    closed = is_closed(skin)
    if not closed or is_tangled(skin):
        fault = "overlaps itself or is partly inside out" if closed else "is not closed"
        source.report(
            "room",
            f"The body of the room “{space.title[:80]}” {fault}. Check its volume and its neighbours.",
            space.id,
        )
    return space


def spaces_of(source: Source, progress: Callable[[float], None]) -> list[Space]:
    """By id."""
    spaces = []
    products = source.all("IfcSpace")
    for index, product in enumerate(products):
        progress(index / len(products))
        # A flat may be a space without a body of its own, made up of its rooms.
        if any(child.is_a("IfcSpace") for child in source.children[product]) and not product.Representation:
            continue
        with source.reading(product, "room"):
            if source.predefined(product) == "GFA":
                source.report(
                    "room",
                    f"The space “{text_of(product, 'Name')[:80]}” is a gross floor area, and is left out.",
                    source.own_id(product),
                )
            else:
                spaces.append(_space(source, product))
    # Some programs mark every room as external, which says nothing.
    if all(space.outdoors for space in spaces):
        for space in spaces:
            space.outdoors = False
    return sorted(spaces, key=lambda space: space.id)


def levels_of(source: Source) -> list[Level]:
    levels = []
    for storey in source.all("IfcBuildingStorey"):
        try:
            height = (
                source.placement(storey)[2, 3] if storey.ObjectPlacement else storey.Elevation * source.metres
            )
        except (AttributeError, TypeError, ValueError, RuntimeError):
            # It can still name the rooms that are filed under it.
            height = float("inf")
        levels.append(
            Level(source.own_id(storey), text_of(storey, "Name") or text_of(storey, "LongName"), height)
        )
    return levels
