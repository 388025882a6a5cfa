"""Σ l·α of each heavy element, derived from the room; ISO 12354-1 (C.4) and (C.5).

The far edge of a flanking element repeats its junction with the separating element. Along its sides the
roles of the two elements decide which runs through. An edge of which nothing is known takes the least
that C.3 expects in a building, and so does the perimeter as a whole.
"""

from functools import partial
from typing import Literal

import numpy as np

from ..errors import InputError, Place
from ..formulae import heavy_junctions, timber_junctions
from ..formulae.losses import EDGE_ABSORPTION_RANGE, absorption_into
from ..spectra.decibels import Values, anywhere, figure, greater
from ..working.notes import LEAST_LOSSES
from ..working.steps import Block
from .inputs import Assembly, Losses
from .layout import EdgeLayout, End, Layout

# How an element meets its neighbour: it crosses it, runs past its end, stops at it, or both end.
Meeting = Literal["cross", "through", "stops", "corner"]
# An edge: which of the element's two sides it runs along, its length in m, and α, or None where unknown.
Border = tuple[int, Values, Values | None]
# The paths by which an element loses energy at a junction, each with the element that takes it.
_FEEDS: dict[End, tuple[tuple[str, End], ...]] = {
    "F": (("Ff", "f"), ("Fd", "d")),
    "f": (("Ff", "F"), ("Df", "D")),
    "D": (("Fd", "F"), ("Df", "f"), ("Dd", "d")),
}


def meeting(own: EdgeLayout, other: EdgeLayout) -> Meeting:
    if own.role == other.role and own.role != "interior":
        return "corner"
    return "through" if _ends_at(other, own) else "stops" if _ends_at(own, other) else "cross"


def _ends_at(inner: EdgeLayout, outer: EdgeLayout) -> bool:
    """Walls and floors stop at a façade; interior walls also stop at a corridor wall."""
    return outer.role == "facade" or (
        outer.role == "corridor" and inner.role == "interior" and not inner.floor
    )


def _meeting_absorption(
    site: Layout, how: Meeting, own: Assembly, own_place: Place, other: Assembly, other_place: Place
) -> Values | None:
    if own.structure != other.structure or other.rating_only or (own.structure == "clt" and how == "corner"):
        return None
    method = site.method
    shape: heavy_junctions.Shape = "cross" if how == "cross" else "t"
    if own.structure == "clt":
        around, straight = (
            timber_junctions.clt_corner(method.hz, shape),
            timber_junctions.clt_interrupted(method.hz, shape),
        )
    else:
        m = heavy_junctions.mass_term(
            own.need("mass_kg_m2", own_place), other.need("mass_kg_m2", other_place)
        )
        around = heavy_junctions.corner(m) if how == "corner" else heavy_junctions.rigid_corner(shape, m)
        straight = heavy_junctions.rigid_straight(shape, m)
    alpha = absorption_into(method.settle_index(around), other.need("critical_hz", other_place))
    if how in ("cross", "stops"):
        alpha = 2 * alpha
    if how in ("cross", "through"):
        alpha = alpha + absorption_into(method.settle_index(straight), own.need("critical_hz", own_place))
    return alpha


def _at_junction(edge: EdgeLayout, end: End) -> Values | None:
    """α of the element `end` where it meets the others of its junction."""
    joint = edge.joint
    if joint is None or not joint.absorbs:
        return None
    alpha: Values | None = None
    for path, other in _FEEDS[end]:
        if path not in joint.indices or not (taker := edge.assembly(other)).reverberant or taker.rating_only:
            continue
        term = absorption_into(joint.indices[path], edge.critical_hz(other))
        # A flanking element at a cross feeds the separating element on both sides of the junction.
        twice = end in "Ff" and other in "Dd" and "Dd" in joint.indices
        term = 2 * term if twice else term
        alpha = term if alpha is None else alpha + term
    return alpha


def _side_positions(edge: EdgeLayout) -> tuple[int, int]:
    return (2, 4) if edge.position % 2 else (1, 3)


def symmetric(edge: EdgeLayout) -> bool:
    """Whether the edges of F and f lose the same."""
    joint = edge.joint
    if joint and not joint.symmetric:
        return False
    for position in _side_positions(edge):
        for other in edge.site.structure_at[position]:
            if other.assemblies["F"] is not other.assemblies["f"]:
                return False
    return True


def _sides(edge: EdgeLayout, end: End) -> list[Border]:
    """Several junctions at one edge share its side edges, and those of their neighbours, by length."""
    own_share, own, own_place, bonded = (
        _share(edge),
        edge.assembly(end),
        edge.place_of(end),
        edge.junction.bonded,
    )
    borders: list[Border] = []
    for position in _side_positions(edge):
        neighbours = edge.site.structure_at[position]
        if not neighbours:
            borders.append((1, edge.depth_m[end] * own_share, None))
        for other in neighbours:
            alpha, assembly = None, other.surfaces[end].assembly
            if assembly and bonded and other.junction.bonded:
                how = meeting(edge, other)
                alpha = _meeting_absorption(edge.site, how, own, own_place, assembly, other.place_of(end))
            borders.append((1, edge.depth_m[end] * (own_share * _share(other)), alpha))
    return borders


def _share(edge: EdgeLayout) -> Values:
    parts = edge.site.structure_at[edge.position]
    return 1.0 if len(parts) < 2 else edge.length_m / sum(part.length_m for part in parts)


def of_flanking(edge: EdgeLayout, end: End) -> tuple[Values, str]:
    alpha = _at_junction(edge, end)
    borders = [(0, 2 * edge.length_m, alpha), *_sides(edge, end)]
    closing: Meeting = "corner" if edge.role == "facade" and not edge.floor else "stops"
    sides = (edge.length_m, edge.depth_m[end])
    name = f"the {edge.noun} of {edge.name}"
    return _total(
        edge.site, name, edge.assembly(end), edge.junction.losses, edge.place, borders, sides, closing
    )


def of_separating(site: Layout) -> tuple[Values, str]:
    pair = site.pair
    borders: list[Border] = []
    for position in (1, 2, 3, 4):
        along = (position - 1) % 2
        parts = site.structure_at[position]
        for part in parts:
            alpha = _at_junction(part, "D")
            borders.append((along, part.length_m, alpha))
            if alpha is not None:
                part.block.later(partial(_record_edge_loss, part, alpha))
        if not parts:
            borders.append((along, pair.sides_m[along], None))
    separating, name = pair.separating, f"the separating {site.noun}"
    return _total(
        site, name, separating.assembly, separating.losses, ("separating",), borders, pair.sides_m, "stops"
    )


def _record_edge_loss(edge: EdgeLayout, alpha: Values, block: Block) -> None:
    block.parameter(
        "Edge loss of D here", f"l·α_D,{edge.name}", _cite_edge(edge.site), edge.length_m * alpha, "m", 3
    )


def _cite_edge(site: Layout) -> str:
    return site.method.cite("(C.4)", "ISO 15712-1, Eq. C.4")


def _total(
    site: Layout,
    name: str,
    assembly: Assembly,
    stated: Losses,
    place: Place,
    borders: list[Border],
    sides_m: tuple[Values, Values],
    closing: Meeting,
) -> tuple[Values, str]:
    least = EDGE_ABSORPTION_RANGE[0]
    perimeter: Values = 0
    total: Values = 0
    unknown = False
    for _, length, alpha in borders:
        perimeter = perimeter + length
        total = total + length * (least if alpha is None else alpha)
        unknown |= alpha is None
    floor = least * perimeter
    if stated.whole_sides_m is None or stated.bounded_by is None:
        if not (unknown or anywhere(total < floor * 0.999)):
            return total, _cite_edge(site)
        if unknown:
            site.log.qualify(
                f"Where {name} meets framed, resiliently joined or undescribed construction, its edges take the least "
                "usual α of 0.05 (ISO 12354-1 C.3). If it runs on beyond the room, give its whole size "
                "and the heavy assembly at which it ends (C.5).",
                (*place, "losses", "whole_sides_m"),
                LEAST_LOSSES,
                "assumption",
            )
        if anywhere(total < floor * 0.999):
            text = (
                f"The edges of {name} are raised to the least usual α of 0.05 on average (ISO 12354-1 C.3)."
            )
            site.log.note("assumption", text, (*place, "losses"))
        return greater(total, floor), f"{_cite_edge(site)}, with α = 0.05 of C.3"
    if anywhere(
        (stated.whole_sides_m[0] < 0.99 * sides_m[0]) | (stated.whole_sides_m[1] < 0.99 * sides_m[1])
    ):
        site.log.doubt(
            f"The whole of {name} is given as {' × '.join(map(figure, stated.whole_sides_m))} m, which does not cover "
            f"its {' × '.join(map(figure, sides_m))} m in the room. Check the sizes and their order.",
            (*place, "losses", "whole_sides_m"),
        )
    own_place = (*place, "assembly")
    bound_place = (*place, "losses", "bounded_by")
    bound = _meeting_absorption(site, closing, assembly, own_place, stated.bounded_by, bound_place)
    if bound is None:
        raise InputError(
            f"ISO 12354-1 gives no Kij for {assembly.code} ending at {stated.bounded_by.code}. Give Σ l·α instead.",
            bound_place,
        )
    running_on = absorption_into(heavy_junctions.thickness_change(0), assembly.need("critical_hz", own_place))
    whole: Values = 0.0
    room: Values = 0.0
    for along, length, alpha in borders:
        # Where the element reaches beyond the room, the whole has another edge than the room's.
        beyond = stated.whole_sides_m[1 - along] > 1.01 * sides_m[1 - along]
        outer = bound if alpha is None else np.where(beyond, bound, alpha)
        whole = whole + length * stated.whole_sides_m[along] / sides_m[along] * outer
        room = room + length * (running_on if alpha is None else alpha)
    site.log.note(
        "assumption",
        f"Extended scenario: {name} runs on beyond the room, and takes the edge losses of its whole perimeter "
        f"at {stated.bounded_by.code} (ISO 12354-1 (C.5), J.2.6).",
        (*place, "losses"),
    )
    return np.maximum(np.minimum(whole, room), floor), site.method.cite("(C.5)", "ISO 15712-1, Eq. C.5")
