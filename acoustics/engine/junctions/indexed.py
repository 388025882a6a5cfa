"""Paths across a junction that is described by Kij; ISO 12354-1 (10), (15) and (20)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from .. import vibration
from ..decibels import Values, anywhere, figure, level
from ..site import ENDS
from ..steps import Block, decimals_to_carry, plus, size
from .base import Joint, Junction

if TYPE_CHECKING:
    from ..site import Edge, End


@dataclass(frozen=True, eq=False, kw_only=True)
class IndexedJunction(Junction):
    paths: ClassVar[tuple[str, ...]] = ("Ff", "Fd", "Df")

    def add_paths(self, edge: Edge) -> None:
        joint = edge.joint
        assert joint
        indices = {path: joint.indices[path] for path in self.paths if path in joint.indices}
        letters = "".join(indices)
        ends: list[End] = [end for end in ("F", "f") if end in letters]
        for end in ends:
            edge.element(end)
        for end in ends:
            edge.layer(end)
        if edge.frame.detailed:
            _add_detailed(edge, indices)
        else:
            for path, index in indices.items():
                _add_simplified(edge, path, index)


def make_joint(
    edge: Edge, indices: Mapping[str, Values], reference: str, *, absorbs: bool = True, symmetric: bool = True
) -> Joint:
    """Raise each index to Kij,min (J.3), round it as the standard asks, and record it."""
    frame, length, areas = edge.frame, edge.length_m, edge.area_m2
    settled, raised = {}, set()
    for path, index in indices.items():
        i, j = ENDS[path]
        least = vibration.least_index(length, areas[i], areas[j])
        if anywhere(index < least):
            index = np.maximum(index, least)
            raised.add(path)
            if path != "Dd":
                edge.assume(
                    f"K{path} is raised to its least possible value, {figure(least, 1)} dB (ISO 12354-1 (J.3))."
                )
        settled[path] = frame.settle_index(index)

    def record(block: Block) -> None:
        for path, index in settled.items():
            beyond = path == "Dd" and not edge.site.diagonal
            label = "Kij into the continuation of D" if beyond else f"Kij of path {path}"
            least = frame.cite("(J.3): Kij,min", "ISO 15712-1, Eq. 23: Kij,min")
            block.parameter(label, f"K_{path}{edge.number}", least if path in raised else reference, index)

    edge.block.later(record)
    return Joint(settled, absorbs, symmetric)


def mass_term(edge: Edge, own: End, perpendicular: End) -> Values:
    """M of (E.3), with its ratio on record."""
    own_mass, other_mass = edge.mass(own), edge.mass(perpendicular)

    def record(block: Block) -> None:
        names = edge.label(perpendicular), edge.label(own)
        block.parameter(
            f"Mass ratio of {names[0]} to {names[1]}",
            f"m′_{names[0]}/m′_{names[1]}",
            edge.frame.cite("(E.3)", "ISO 15712-1, Annex E"),
            other_mass / own_mass,
            "",
            2,
            lambda: f"{size(other_mass)}/{size(own_mass)}",
        )

    edge.block.later(record)
    return vibration.mass_term(own_mass, other_mass)


def mass_terms(edge: Edge) -> dict[str, Values]:
    """M for each path, seen from the flanking elements. Path Ff between unlike ones takes their mean mass."""
    source = mass_term(edge, "F", "D")
    if edge.assembly("F") is edge.assembly("f"):
        return dict.fromkeys(("Ff", "Fd", "Df"), source)
    receiving = mass_term(edge, "f", "D")
    if anywhere(source != receiving):
        edge.warn(
            "the junction formulae assume equal masses on both sides. Path Ff uses the mean of "
            f"{figure(edge.mass('F'))} and {figure(edge.mass('f'))} kg/m².",
            "receiving_assembly",
        )
    mean = vibration.mass_term((edge.mass("F") + edge.mass("f")) / 2, edge.mass("D"))
    return {"Ff": mean, "Fd": source, "Df": receiving}


def require_structure(edge: Edge, structure: str, what: str, *ends: End) -> None:
    """Refuse elements that the junction's formulae were not made for."""
    words = {"heavy": "heavy", "clt": "CLT", "framed": "framed"}
    for end in ends or ("D", "F", "f"):
        assembly = edge.assembly(end)
        if assembly.structure != structure:
            raise edge.refuse(
                f"{what} needs {words[structure]} elements, but {assembly.code} is {words[assembly.structure]}. "
                "Choose another type of junction or another assembly.",
                "type" if end == "D" else str(edge.place_of(end)[-1]),
            )


def _add_simplified(edge: Edge, path: str, index: Values) -> None:
    """Rij,w in dB; ISO 12354-1 (20), RR-333 Eq. 4.1.3."""
    i, j = ENDS[path]
    rating_i, rating_j = edge.element(i).flanking, edge.element(j).flanking
    linings, area = edge.correction(path), edge.site.area_m2
    exact = (rating_i + rating_j) / 2 + linings.values + (index + level(area / edge.length_m))

    def weights() -> dict[str, float]:
        found = {f"Kij of path {path}{edge.number}": 1.0, **linings.weights()}
        for end in (i, j):
            name = f"{edge.frame.term} of {edge.label(end).replace('d', 'D')} ({edge.assembly(end).code})"
            found[name] = found.get(name, 0) + 0.5
        return found

    edge.block.path(
        "flanking",
        f"{path}{edge.number}",
        edge.route(path),
        edge.frame.cite("(20)", "RR-333, Eq. 4.1.3"),
        exact,
        lambda: (
            f"{figure(rating_i)}/2 + {figure(rating_j)}/2{linings.arithmetic()}"
            f"{plus(index, decimals_to_carry(index, exact))} + 10 lg({size(area)}/{size(edge.length_m)})"
        ),
        weights,
    )


def _add_detailed(edge: Edge, indices: dict[str, Values]) -> None:
    """Dv,ij,situ in dB by (10), never below 0, and from it Rij in dB by (15)."""
    frame, areas, length_db = edge.frame, edge.area_m2, level(edge.length_m)
    differences: dict[str, Values] = {}

    def record(block: Block) -> None:
        reference = frame.cite("(10)", "ISO 15712-1, Eq. 21")
        for path, difference in differences.items():
            key = f"{path}{edge.number}"
            block.working(f"Velocity level difference, {key}", f"D_v,{key},situ", reference, difference)

    edge.block.later(record)
    reference = frame.cite("(15)", "ISO 15712-1, Eq. 25a")
    for path, index in indices.items():
        i, j = ENDS[path]
        source, receiving = edge.element(i), edge.element(j)
        absorption = source.absorption_term + receiving.absorption_term
        differences[path] = np.maximum(absorption + (index - length_db), 0.0)
        sizes = level(edge.site.area_m2 / (areas[i] * areas[j]) ** 0.5)
        exact = source.half + receiving.half + differences[path] + (edge.correction(path).values + sizes)
        edge.block.path("flanking", f"{path}{edge.number}", edge.route(path), reference, exact)
