"""Junctions where framed elements meet heavy ones, or where nothing is joined at all."""

from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from ..formulae import heavy_junctions
from ..formulae.paths import path_without_contact
from ..rooms.layout import Joint
from ..rooms.site import Edge
from ..spectra.decibels import anywhere, figure
from .kij import IndexedJunction, make_joint, mass_terms, require_structure
from .kij_paths import path_weights


@dataclass(frozen=True, eq=False, kw_only=True)
class FramedOnHeavy(IndexedJunction):
    """Either the separating element or the flanking ones are framed; ISO 12354-1 E.3.5."""

    def joint(self, edge: Edge) -> Joint:
        heavy_runs_on = edge.assembly("D").structure == "framed"
        if heavy_runs_on:
            require_structure(edge, "heavy", "Beside a framed separating element, this junction", "F", "f")
        else:
            require_structure(edge, "heavy", "This junction", "D")
            require_structure(edge, "framed", "Beside a heavy separating element, this junction", "F", "f")
        edge.record_sizes("F", "f")
        terms, method = mass_terms(edge), edge.method
        if heavy_runs_on:
            straight = heavy_junctions.heavy_past_framed(terms["Ff"])
            ratio = 10 ** -terms["Ff"]
            if anywhere(ratio <= 3):
                edge.out_of_range(
                    "the Kij of E.3.5",
                    f"the heavy element has {figure(ratio, 1)} times the mass of the framed one; "
                    "ISO 12354-1 E.3.5 holds above 3.",
                )
        else:
            straight = method.over_frequency(lambda hz: heavy_junctions.framed_straight(hz, terms["Ff"]))
        indices = {
            "Ff": straight,
            "Fd": method.over_frequency(lambda hz: heavy_junctions.framed_corner(hz, terms["Fd"])),
            "Df": method.over_frequency(lambda hz: heavy_junctions.framed_corner(hz, terms["Df"])),
        }
        return make_joint(
            edge,
            indices,
            method.cite("E.3.5", "ISO 15712-1, Eq. E.7"),
            absorbs=False,
            runs_on="Ff" if heavy_runs_on else "",
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class NoContact(IndexedJunction):
    """The flanking element runs past the separating one without touching it; ISO 12354-1 J.2.7."""

    undivided: ClassVar[bool] = True

    def joint(self, edge: Edge) -> Joint:
        edge.record_sizes("F", "f")
        edge.assume(
            f"the {edge.noun} has no structural contact with the separating element; only Ff is counted."
        )
        if not edge.assembly("F").reverberant:
            edge.out_of_range(
                "J.2.7",
                "J.2.7 is meant for homogeneous elements. Use measured Dn,f for a framed one.",
                "assembly",
            )
        least = heavy_junctions.least_index(edge.length_m, edge.area_m2["F"], edge.area_m2["f"])
        return make_joint(edge, {"Ff": least}, edge.method.cite("(J.3)"), absorbs=False)

    def add_paths(self, edge: Edge) -> None:
        """R_Ff in dB by (J.2); the simplified method gets the same from (20) with (J.3)."""
        if not edge.method.detailed:
            return super().add_paths(edge)
        if self.losses.whole_sides_m:
            edge.assume(
                "(J.2) takes F and f as one element, so its edge losses are spread over the area of both."
            )
        exact = path_without_contact(
            edge.element("F").flanking,
            edge.element("f").flanking,
            edge.correction("Ff").values,
            edge.site.area_m2,
            edge.area_m2["F"],
            edge.area_m2["f"],
        )
        weights = partial(path_weights, edge, "Ff", edge.correction("Ff"))
        edge.block.path(
            "flanking", f"Ff{edge.number}", edge.route("Ff"), edge.method.cite("(J.2)"), exact, str, weights
        )
