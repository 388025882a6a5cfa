"""Whether a record suits the place it is chosen for. The calculation, the pickers and the search all ask here."""

from typing import Literal, NamedTuple

from acoustics.engine.rooms.layout import is_floor
from catalog.records import AssemblyRecord, EdgeKind, JunctionRecord, LiningRecord, Structure
from catalog.records.wording import EDGES, MATERIALS

Position = Literal["floor", "ceiling", "wall"]
_HARD_FLOOR_SURFACES = ("concrete", "gypsum-concrete")
_HEAVY_JUNCTIONS = (
    "rigid-cross",
    "rigid-t",
    "flexible",
    "corner",
    "thickness-change",
    "staggered",
    "diagonal",
)
_FLANKING_STRUCTURES: dict[str, Structure] = {
    **dict.fromkeys(_HEAVY_JUNCTIONS, "heavy"),
    "clt-t": "clt",
    "clt-cross": "clt",
    "timber-frame": "framed",
}


class Misfit(NamedTuple):
    """A refused record cannot be calculated there. Any other is used, and flagged."""

    refused: bool
    text: str


def separating_positions(orientation: str) -> tuple[Position, Position]:
    """What the separating element is to the source room, and to the receiving room."""
    return ("floor", "ceiling") if orientation == "vertical" else ("wall", "wall")


def flanking_position(orientation: str, edge: int) -> Position:
    if not is_floor(orientation == "vertical", edge):
        return "wall"
    return "floor" if edge == 1 else "ceiling"


def edge_kind(orientation: str, edge: int) -> EdgeKind:
    if orientation == "vertical":
        return "floor-wall"
    return "wall-floor" if edge == 1 else "wall-ceiling" if edge == 3 else "wall-wall"


def assembly_misfit(record: AssemblyRecord, position: Position) -> Misfit | None:
    use = "wall" if position == "wall" else "floor"
    if record.kind in ("any", use):
        return None
    made = "is built" if record.estimate else "was tested"
    return Misfit(
        record.structure == "framed", f"{record.code} {made} as a {record.kind}, but is a {use} here."
    )


def lining_misfit(
    lining: LiningRecord, base: AssemblyRecord | None, position: Position, standard: str
) -> Misfit | None:
    """`base` is None beside a measured junction whose flanking assembly is not known."""
    if lining.position not in ("any", position):
        return Misfit(True, f"{lining.code} goes on a {lining.position}, but this surface is a {position}.")
    if lining.impact_only:
        return None
    rule = "On framed construction a lining counts only on a concrete or gypsum-concrete floor surface (RR-337 4.1)"
    if base is None:
        return Misfit(True, f"{rule}, and the assembly under {lining.code} is not known.")
    if lining.estimate:
        if (
            position == "floor"
            and lining.estimate.layers[-1].material in ("G", "GR")
            and not lining.delta_l_db
        ):
            return Misfit(
                True, f"{lining.code} is a lining of gypsum board for a wall or ceiling, not a floor’s top."
            )
        text = f"A lining from layers goes on concrete, masonry or CLT. Add these layers to {base.code}."
        return Misfit(True, text) if base.structure == "framed" else None
    made_for_it = lining.base_assembly.casefold() == base.code.casefold()
    if base.structure == "framed" and not (position == "floor" and base.surface in _HARD_FLOOR_SURFACES):
        # ISO 12354-1 Annex L.2.1 counts a floating floor on the timber deck that it was measured on, and Part 2
        # (G.2) a ceiling.
        if standard == "iso" and position != "wall" and made_for_it:
            return Misfit(
                False,
                f"{lining.code} counts in full on the light floor {base.code}. If it was measured for direct "
                "transmission, it may do only half as much on flanking paths (ISO 12354-1 4.2.2.1).",
            )
        return Misfit(True, f"{rule}. {lining.code} would lie on a {position} of {base.code}.")
    return None if made_for_it else _other_base(lining, base)


def _other_base(lining: LiningRecord, base: AssemblyRecord) -> Misfit | None:
    if lining.base_assembly:
        tested_on = lining.base_assembly
    elif lining.base_surface:
        if lining.base_surface == base.surface:
            return None
        tested_on = MATERIALS[lining.base_surface].lower()
    elif base.structure == "heavy":
        return None
    else:
        tested_on = "a heavy element"
    return Misfit(False, f"The data of {lining.code} is for {tested_on}; on {base.code} it may do less.")


def junction_misfit(
    record: JunctionRecord, kind: EdgeKind, separating: str, flanking: str | None
) -> Misfit | None:
    """`separating` and `flanking` are the codes of the assemblies that the junction is used with."""
    if record.kind != kind:
        return Misfit(
            True,
            f"{record.code} is data for another kind of edge: {EDGES[record.kind].lower()} ({record.kind}). "
            f"This edge joins {EDGES[kind].lower()} ({kind}).",
        )
    others = [
        f"{tested}, not {used}"
        for tested, used in ((record.tested_separating, separating), (record.tested_flanking, flanking))
        if tested and used and tested.casefold() != used.casefold()
    ]
    return Misfit(False, f"{record.code} was tested with {' and with '.join(others)}.") if others else None


def flanking_structure(junction_type: str, separating: AssemblyRecord | None) -> Structure | None:
    """The structure that a type of junction needs of its flanking assembly; None if any will do."""
    if junction_type == "framed-on-heavy":
        return None if separating is None else "heavy" if separating.structure == "framed" else "framed"
    return _FLANKING_STRUCTURES.get(junction_type)
