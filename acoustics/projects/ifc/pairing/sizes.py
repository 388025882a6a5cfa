"""The sizes of a contact, and its doors and gaps, as the keys of a room pair."""

from typing import Any

from ...schema.pair import MAX_AIRBORNE_PATHS
from ..building import Building, Contact

Data = dict[str, Any]
# The share of a size, or of the shared area, below which a difference is not worth stating.
_SLIGHT = 0.01
_OPEN_AREA_THAT_MATTERS_M2 = 0.1


def sizes_of(building: Building, contact: Contact) -> tuple[Data, list[str]]:
    """With the doors, and with what there is to review about them."""
    sides, depths = (
        [max(round(size, 2), 0.1) for size in sizes] for sizes in (contact.sides_m, contact.depths_m)
    )
    area, end = round(contact.area_m2, 2), sides[0] * sides[1]
    volumes = [max(round(building.room_by_id[room].volume_m3, 1), 1) for room in contact.rooms]
    sizes: Data = {"sides_m": sides, "depths_m": depths}
    if abs(area - end) > _SLIGHT * area:
        sizes["separating_area_m2"] = area
    if any(
        abs(volume - end * depth) > _SLIGHT * volume for volume, depth in zip(volumes, depths, strict=True)
    ):
        sizes["volumes_m3"] = volumes
    stated = [area] * ("separating_area_m2" in sizes) + sizes.get("volumes_m3", [])
    sizes["model_sizes"] = sides + depths + stated
    doubts = []
    if contact.patches > 1:
        doubts.append(
            "The rooms meet in several patches. The area is their sum; the edges are the largest’s."
        )
    if contact.open_area_m2 >= _OPEN_AREA_THAT_MATTERS_M2:
        doubts.append(
            "In places the model has nothing between the rooms. That gap was imported as a specified opening, "
            "so the result holds only if it is closed."
        )
    return sizes | {"airborne": _openings(contact, min(area, sizes.get("separating_area_m2", end)))}, doubts


def _openings(contact: Contact, area_m2: float) -> list[Data]:
    """No model says what a door reaches, or what closes a gap, so each is specified."""
    areas = [(one.kind.capitalize(), one.area_m2) for one in contact.openings]
    if len(areas) > 1:
        areas = [(f"{name} {number}", area) for number, (name, area) in enumerate(areas, 1)]
    gaps = [("Gap to be closed", contact.open_area_m2)] * (contact.open_area_m2 >= _OPEN_AREA_THAT_MATTERS_M2)
    if len(areas) + len(gaps) > MAX_AIRBORNE_PATHS:
        areas = [("Doors and windows", sum(area for _, area in areas))]
    areas += gaps
    # A door's frame may reach past the rooms' faces, and the engine needs some wall to be left.
    scale = min(1, (1 - _SLIGHT) * area_m2 / (sum(area for _, area in areas) or 1))
    return [
        {
            "type": "opening",
            "name": name,
            "area_m2": max(round(area * scale, 2), 0.01),
            "specified": True,
        }
        for name, area in areas
    ]
