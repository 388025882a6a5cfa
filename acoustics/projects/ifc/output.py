"""What was found in a model: in figures, and as the JSON of `flankwise model`."""

from typing import Any

from .building import Building, Contact, Edge, Stack


def building_counts(building: Building) -> dict[str, int]:
    stacked = sum(contact.orientation == "vertical" for contact in building.contacts)
    return {
        "Storeys": len(building.storeys),
        "Rooms": len(building.rooms),
        "Pairs side by side": len(building.contacts) - stacked,
        "Pairs stacked": stacked,
        "Wall and floor types": len(building.types),
    }


def building_data(building: Building) -> dict[str, Any]:
    return {
        "rooms": [room.model_dump(exclude={"outline", "label_at"}) for room in building.rooms],
        "pairs": [_pair(building, contact) for contact in building.contacts],
        "problems": [problem.model_dump() for problem in building.problems],
        "storeys": [storey.model_dump(exclude={"walls"}) for storey in building.storeys],
        "types": [one.model_dump() for one in building.types],
        "source": building.source,
        "ifc_schema": building.ifc_schema,
    }


def _pair(building: Building, contact: Contact) -> dict[str, Any]:
    parts = [part for stack in (contact.separating, *contact.elsewhere) for part in stack]
    covers = {part.element: building.type_by_id[part.type].covering for part in parts}
    as_read = {"rooms", "orientation", "area_m2", "open", "sides_m", "depths_m", "patches", "open_area_m2"}
    return contact.model_dump(include=as_read | {"storey"}) | {
        "separating": [element for element, is_covering in covers.items() if not is_covering],
        "coverings": [element for element, is_covering in covers.items() if is_covering],
        "layers": _layers(contact.separating),
        "doors": [one.model_dump(exclude={"kind"}) for one in contact.openings if one.kind == "door"],
        "windows": [one.model_dump(exclude={"kind"}) for one in contact.openings if one.kind == "window"],
        "junctions": [_junction(edge) for edge in contact.edges],
    }


def _junction(edge: Edge) -> dict[str, Any]:
    return edge.model_dump(exclude={"flanks"}) | {"flanks": [_layers(stack) for stack in edge.flanks]}


def _layers(stack: Stack) -> list[dict[str, Any]]:
    return [{"id": part.element, "type": part.type, "turned": part.turned} for part in stack]
