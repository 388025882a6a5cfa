"""Junctions of framed elements, described by Dv,ij,n; ISO 12354-1 (17) and F.4."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, Literal

from ..errors import InputError, Place
from ..formulae import timber_junctions
from ..formulae.paths import normalized_path
from ..rooms.inputs import Assembly
from ..rooms.layout import ENDS, End
from ..rooms.site import Edge, Junction
from ..spectra.decibels import Array, Values, anywhere, figure
from ..spectra.rated import Curve
from ..working.linings import Correction, Layer
from ..working.notes import NoteKind
from .kij import mass_terms, require_structure
from .kij_paths import path_weights

Detail = Literal[
    "floor-facade", "floor-double-wall", "facade-double-wall", "continuous-floor", "coupled-walls"
]
# A single leaf hardly rates higher; a record that does probably describes the whole element.
LEAF_RATING_LIMIT_DB = 45
_UNCHECKED = (
    "This verdict rests on the timber-frame data of F.4.2, whose range cannot be checked; see the warnings."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class NormalizedJunction(Junction):
    data_name: ClassVar[str] = "given"

    def differences(self, edge: Edge) -> tuple[dict[str, Values], str]:
        """Dv,ij,n in dB by path, and its source."""
        raise NotImplementedError

    @property
    def between_leaves(self) -> bool:
        """Whether Dv,ij,n was measured between the inner leaves rather than the whole elements; F.2."""
        raise NotImplementedError

    def add_paths(self, edge: Edge) -> None:
        if not edge.method.detailed:
            raise edge.refuse(
                "The simplified method cannot use Dv,ij,n (ISO 12354-1 4.4.1). "
                "Use the detailed method, or measured Dn,f.",
                "type",
            )
        edge.record_sizes()
        differences, reference = self.differences(edge)
        used: list[End] = [end for end in ("F", "f", "D", "d") if any(end in path for path in differences)]
        ends = {end: self._end(edge, end) for end in used}
        for path, difference in differences.items():
            key = f"{path}{edge.number}"
            label = f"Normalized level difference, {key}"
            edge.block.working(label, f"D_v,{key},n", reference, difference)
        for path, difference in differences.items():
            (source, source_layer), (receiving, receiving_layer) = (ends[end] for end in ENDS[path])
            bare = normalized_path(source, receiving, difference, edge.site.area_m2, edge.length_m)
            key, linings = f"{path}{edge.number}", Correction(True, source_layer, receiving_layer)
            weights = partial(path_weights, edge, path, linings, f"Dv,ij,n of path {key} ({self.data_name})")
            edge.block.path(
                "flanking",
                key,
                edge.route(path),
                edge.method.cite("(17)"),
                bare + linings.values,
                str,
                weights,
            )
        edge.omit_paths_without(differences)

    def _end(self, edge: Edge, end: End) -> tuple[Array, Layer | None]:
        if end in "Dd" and self.between_leaves:
            return self._separating_leaf(edge, end)
        if self.between_leaves and (leaves := edge.assembly(end).leaves):
            return self._leaf(edge, end, leaves[edge.overhead], edge.place_of(end)), edge.layer(end)
        values = edge.element(end).flanking
        self._check_leaf(edge, edge.assembly(end), edge.element(end).direct)
        return values, edge.layer(end)

    def _separating_leaf(self, edge: Edge, end: End) -> tuple[Array, Layer | None]:
        separating, key = edge.site.pair.separating, "source_leaf" if end == "D" else "receiving_leaf"
        leaf, place = getattr(separating, key), ("separating", key)
        if leaf is None and (leaves := separating.assembly.leaves):
            # Whatever lies on a build-up lies on its leaf.
            return self._leaf(edge, end, leaves[end == "d"], edge.place_of(end)), edge.layer(end)
        if leaf is None or leaf.assembly is None:
            raise InputError(
                f"{edge.name} is described between inner leaves. Choose the separating element's leaf in this room.",
                place,
            )
        edge.site.leaves_used.add(end)
        values = self._leaf(edge, end, leaf.assembly, place, chosen=True)
        return values, edge.log.layer(edge.block, f"leaf {end}", leaf.lining, ("separating", f"{key}_lining"))

    def _leaf(self, edge: Edge, end: End, assembly: Assembly, place: Place, *, chosen: bool = False) -> Array:
        values = edge.log.read(assembly, place)
        if chosen:
            self._check_leaf(edge, assembly, values)
        if assembly.resonant:
            values = edge.method.levels(
                assembly.resonant, f"The resonant-only data of {assembly.code}", place
            )
        label = f"{edge.method.term} of the inner leaf {end}{', resonant only' if assembly.resonant else ''}"
        edge.block.laboratory(label, f"R_{end}{edge.number},leaf", assembly.citation, values)
        return values

    def _check_leaf(self, edge: Edge, assembly: Assembly, values: Array) -> None:
        if not self.between_leaves:
            return
        if anywhere(edge.method.single(values) > LEAF_RATING_LIMIT_DB):
            edge.doubt(
                f"{assembly.code} rates like a whole wall or floor, but this junction's data is for inner leaves "
                "only. If it is the whole element, the result is far too high."
            )
        if not assembly.resonant:
            edge.assume(
                f"{assembly.code} is not corrected to resonant transmission (B.2), which errs on the safe side."
            )


@dataclass(frozen=True, eq=False, kw_only=True)
class GivenDifferences(NormalizedJunction):
    given: dict[str, Curve]
    inner_leaves: bool = False
    reference: str = ""

    @property
    def between_leaves(self) -> bool:
        return self.inner_leaves

    def differences(self, edge: Edge) -> tuple[dict[str, Values], str]:
        if edge.assembly("F").reverberant or edge.assembly("f").reverberant:
            edge.out_of_range(
                "Dv,ij,n",
                "Dv,ij,n is meant for framed elements; use Kij for this one (ISO 12354-1 4.2.2).",
                "assembly",
            )
        return {
            path: edge.method.curve(curve, f"Dv,n of {path}", (*edge.place, "dvn_db", path))
            for path, curve in self.given.items()
        }, self.reference or "Given"


@dataclass(frozen=True)
class _Layout:
    """A detail in one position: the lines of Ff and of the two corner paths, and what the elements are."""

    straight: tuple[float, float]
    around: tuple[float, float]
    separating: str
    flanking: str
    formula: str

    @property
    def nouns(self) -> dict[End, str]:
        return {"D": self.separating, "F": self.flanking, "f": self.flanking}


# By detail, then by the separating and the flanking element.
LAYOUTS = {
    ("floor-facade", "floor-wall"): _Layout(
        timber_junctions.FLOOR_FACADE, timber_junctions.FLOOR_FACADE, "floor", "façade", "(F.1)"
    ),
    ("floor-double-wall", "wall-floor"): _Layout(
        timber_junctions.FLOOR_ACROSS_DOUBLE_WALL,
        timber_junctions.THROUGH_CAVITY,
        "double-frame wall",
        "floor",
        "(F.2)",
    ),
    ("floor-double-wall", "floor-wall"): _Layout(
        timber_junctions.DOUBLE_WALL_ACROSS_FLOOR,
        timber_junctions.FLOOR_TO_DOUBLE_WALL,
        "floor",
        "double-frame wall",
        "(F.2)",
    ),
    ("facade-double-wall", "wall-wall"): _Layout(
        timber_junctions.THROUGH_CAVITY,
        timber_junctions.THROUGH_CAVITY,
        "double-frame wall",
        "façade",
        "(F.3)",
    ),
    ("continuous-floor", "wall-floor"): _Layout(
        timber_junctions.ALONG_CONTINUOUS_FLOOR,
        timber_junctions.ALONG_CONTINUOUS_FLOOR,
        "single-frame wall",
        "floor",
        "(F.4)",
    ),
    ("continuous-floor", "floor-wall"): _Layout(
        timber_junctions.WALL_ACROSS_CONTINUOUS_FLOOR,
        timber_junctions.ALONG_CONTINUOUS_FLOOR,
        "floor",
        "single-frame wall",
        "(F.4)",
    ),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class TimberFrame(NormalizedJunction):
    detail: Detail

    data_name: ClassVar[str] = "ISO 12354-1 F.4"

    @property
    def between_leaves(self) -> bool:
        return self.detail != "coupled-walls"

    def differences(self, edge: Edge) -> tuple[dict[str, Values], str]:
        require_structure(edge, "framed", "A timber-frame junction")
        hz, site, position = edge.method.hz, edge.site, _position(edge)
        built_up = _built_up(edge)
        text = "Dv,ij,n is a mean for timber frame only, with a spread of about ±6 dB (ISO 12354-1 F.4)."
        # Beside build-ups the spread enters the uncertainty, which leaves nothing to act on.
        kind: NoteKind = "assumption" if built_up else "estimated"
        edge.log.note(kind, text if built_up else f"{edge.name}: {text}", edge.place)
        if self.detail == "coupled-walls" and position == "wall-wall":
            terms = mass_terms(edge)
            around = {path: timber_junctions.coupled_corner(hz, terms[path]) for path in ("Fd", "Df")}
            return {"Ff": timber_junctions.coupled_straight(hz, terms["Ff"]), **around}, edge.method.cite(
                "(F.5)"
            )
        layout = LAYOUTS.get((self.detail, position))
        if layout is None:
            raise edge.refuse(
                f"This detail does not describe a separating {site.noun} at a {edge.noun}.", "detail"
            )
        if built_up:
            _check_built_up_masses(edge)
        else:
            for end, noun in layout.nouns.items():
                _check_mass(edge, end, noun)
        lines = {"Ff": layout.straight, "Fd": layout.around, "Df": layout.around}
        differences = {path: timber_junctions.inner_leaf_difference(hz, line) for path, line in lines.items()}
        return differences, edge.method.cite(layout.formula)


def _position(edge: Edge) -> str:
    return f"{edge.site.noun}-{'floor' if edge.floor else 'wall'}"


def _built_up(edge: Edge) -> bool:
    return all(assembly and assembly.leaves for assembly in edge.assemblies.values())


def _outside_masses(edge: Edge) -> Iterator[str]:
    junction = edge.junction
    if not (isinstance(junction, TimberFrame) and _built_up(edge)):
        return
    layout = LAYOUTS.get((junction.detail, _position(edge)))
    for end, noun in layout.nouns.items() if layout else ():
        assembly, (low, high) = edge.assembly(end), timber_junctions.FRAME_MASS_RANGES[noun]
        mass = sum(leaf.mass_kg_m2 for leaf in assembly.leaves or ())
        if anywhere((mass < low) | (mass > high)):
            yield f"{assembly.code} has {figure(mass, 0)} kg/m² where a {noun} had {low} to {high}"


def _check_built_up_masses(edge: Edge) -> None:
    """One warning for the whole pair, which reaches the verdict through each junction that it concerns."""
    if any(_outside_masses(edge)):
        outside = dict.fromkeys(text for other in edge.site.edges for text in _outside_masses(other))
        text = f"The junction data of F.4.2 is from frames with other leaves: {'; '.join(outside)}."
        edge.log.out_of_range("the timber-frame data of F.4.2", text, edge.place)


def _check_mass(edge: Edge, end: End, noun: str) -> None:
    assembly, (low, high) = edge.assembly(end), timber_junctions.FRAME_MASS_RANGES[noun]
    mass, scope = assembly.mass_kg_m2, f"F.4.2 holds for a {noun} of {low} to {high} kg/m² without its frame"
    if anywhere(mass != mass):
        text = f"{edge.name}: {assembly.code} has no mass, so its range cannot be checked; {scope}."
        edge.log.qualify(text, edge.place, _UNCHECKED)
    elif anywhere((mass < low) | (mass > high)):
        edge.out_of_range(
            "the timber-frame data of F.4.2", f"{assembly.code} weighs {figure(mass)} kg/m²; {scope}."
        )
