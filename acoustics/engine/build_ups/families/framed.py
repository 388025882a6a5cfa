"""Walls on studs, floors on joists, and a lone leaf of boards."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ...spectra.bands import Spectrum
from ..estimated import AssemblyEstimate, Kind
from ..layer_masses import spacing_mm
from ..layers import UNSTATED_STEEL_MM, Layer
from ..physics.constants import CLICK, FLOORS, THUD, WALLS
from ..physics.double_leaf import SPACING_MM, STEEL_MM, DoubleLeaf, bare_iic, double_leaf
from ..physics.leaves import Leaf, single_leaf
from ..resonant import resonant_single_leaf
from .arrangement import (
    IN_A_CAVITY,
    Cavity,
    Placed,
    Remarks,
    depth_of,
    mass_of,
    of_part,
    runs,
)

WALL_ERROR_DB, FLOOR_ERROR_DB, LEAF_ERROR_DB = 2.0, 2.0, 3.0
# No wider spacing and no thinner steel was checked, so neither earns more credit.
_WIDEST_MM, _THINNEST_STEEL_MM = 625, 0.45
_SURFACES = {"CON": "concrete", "LWC": "concrete", "SCR": "concrete", "GCON": "gypsum-concrete"}
_FLOORS = {"WJ": "wood joist", "WI": "wood I-joist", "WT": "wood truss", "SJ": "steel joist"}


class Framed(NamedTuple):
    """The layers of the two leaves, and those between them."""

    first: Placed
    between: Placed
    last: Placed
    cavity: Cavity

    @property
    def floor(self) -> bool:
        return self.cavity.frames[0].part == "joists"

    @property
    def bare(self) -> bool:
        """Whether its top is as those whose IIC is known: a wood deck, or a topping poured on the deck."""
        return not of_part(self.first, "resilient", "covering", "board", "plaster")

    def inputs(self, steel_mm: float | None) -> DoubleLeaf:
        frames = self.cavity.frames
        frame = frames[0]
        channels = [layer for layer in self.cavity.channels if layer.material == "RC"]
        steel_mm = max(steel_mm or UNSTATED_STEEL_MM, _THINNEST_STEEL_MM)
        return DoubleLeaf(
            Leaf.of(self.first),
            Leaf.of(self.last),
            depth_mm=self.cavity.depth_mm,
            fibre_mm=self.cavity.fibre_mm,
            frame_mm=depth_of(frames),
            spacing=_spacing(frames),
            first_channels=_spacing(layer for layer in channels if layer.index < frame.index),
            last_channels=_spacing(layer for layer in channels if layer.index > frame.index),
            furring=_spacing(layer for layer in self.cavity.channels if layer.material == "FC"),
            light_steel=STEEL_MM / steel_mm if frame.material == "SS" and len(frames) == 1 else 0.0,
            staggered=float(frame.material == "SWS"),
            two_frames=float(len(frames) == 2),
            trusses=float(frame.material == "WT"),
        )


def _spacing(members: Iterable[Layer]) -> float:
    """The closest, over SPACING_MM; 0 if there are none."""
    return min((min(spacing_mm(layer), _WIDEST_MM) for layer in members), default=0) / SPACING_MM


def arrange(layers: Placed, kind: Kind) -> Framed:
    """Refuses all but leaf, cavity, leaf."""
    cavities = runs(layers, *IN_A_CAVITY)
    between = cavities[0]
    for end in (layers[0], layers[-1]):
        if end.part in IN_A_CAVITY:
            raise end.refusal(f"Nothing covers the {end.name}. Add a board on this face.")
    if len(cavities) > 1:
        raise layers[between[-1].index + 1].refusal(
            "This makes a third leaf, between two cavities, which the model does not describe and which "
            "often insulates worse. Move it to an outer face, or enter a test of the assembly."
        )
    cavity = Cavity.of(between)
    if not cavity.frames:
        raise between[0].refusal("Nothing carries the two leaves. Add studs or joists between them.")
    framed = Framed(layers[: between[0].index], between, layers[between[-1].index + 1 :], cavity)
    _check_frames(framed, kind)
    _check_leaves(framed)
    return framed


def _check_frames(framed: Framed, kind: Kind) -> None:
    frames = framed.cavity.frames
    first, last = frames[0], frames[-1]
    if kind == ("wall" if framed.floor else "floor"):
        other = "studs" if framed.floor else "joists"
        raise first.refusal(
            f"A {kind} is not built on {first.name}. Use {other}, or change what it is used as."
        )
    if len(frames) > 1 and (of_part(frames, "joists") or any(frame.material == "SWS" for frame in frames)):
        raise frames[1].refusal("Only plain studs may stand in two rows. Remove this frame.")
    if len(frames) > 2:
        raise frames[2].refusal("A wall has one or two rows of studs. Remove this one.")
    if len(frames) == 2 and not any(
        first.index < gap.index < last.index for gap in of_part(framed.between, "gap")
    ):
        raise last.refusal("Two rows of studs must not touch. Put an air gap between them, such as AIR25.")
    seen = set()
    for channel in framed.cavity.channels:
        before = channel.index < first.index
        if first.index < channel.index < last.index:
            raise channel.refusal(f"The {channel.name} must carry a board. Move them next to one.")
        if before and framed.floor:
            raise channel.refusal(
                f"A floor is written from its top. Move the {channel.name} below the joists."
            )
        if (before, channel.material) in seen:
            raise channel.refusal(f"This face already has {channel.name}. Remove one of the two.")
        seen.add((before, channel.material))


def _check_leaves(framed: Framed) -> None:
    for layer in framed.last if framed.floor else framed.first + framed.last:
        if layer.part not in ("board", "panel", "plaster"):
            where = "under the joists. A floor is written from its top" if framed.floor else "on studs"
            raise layer.refusal(f"The model has no {layer.name} {where}. Move or remove this layer.")
    if framed.floor:
        if framed.first[0].part in ("resilient", "deck"):
            raise framed.first[0].refusal(
                f"Nothing covers the {framed.first[0].name}. Add a topping above it."
            )
        if (deck := framed.first[-1]).part not in ("panel", "deck", "concrete"):
            raise deck.refusal(
                f"A floor is written from its top, and {deck.name} cannot span the joists. "
                "Put plywood, OSB or a steel deck on them."
            )


def _remarks(framed: Framed, steel_mm: float | None) -> Remarks:
    remarks, cavity = Remarks(), framed.cavity
    remarks.note_usual_values(framed.first + framed.between + framed.last)
    if steel_mm is None and any(frame.material in ("SS", "SJ") for frame in cavity.frames):
        taken = f"The steel’s thickness is not given, so {UNSTATED_STEEL_MM:g} mm is taken"
        if framed.floor or len(cavity.frames) == 2:
            remarks.assumptions.append(f"{taken}. Here it changes only the mass.")
        else:
            remarks.warnings.append(
                f"{taken}, as for loadbearing studs. Give it: light studs gain up to 10 dB."
            )
    (_check_floor if framed.floor else _check_wall)(framed, steel_mm, remarks)
    for layer in cavity.frames + cavity.channels:
        closest = 300 if framed.floor else 400
        remarks.check(f"The spacing of the {layer.name}", spacing_mm(layer), closest, _WIDEST_MM, "mm")
    for layer in cavity.channels:
        if layer.material in ("ZB", "WFUR"):
            remarks.warnings.append(
                f"No framed build-up with {layer.name} was checked, so only the depth counts."
            )
    if len(cavity.frames) == 1 and of_part(framed.between, "gap"):
        remarks.assumptions.append(
            "The air gap deepens the cavity, but both leaves are still fixed to the one frame."
        )
    return remarks


def _check_boards(what: str, leaf: Placed, remarks: Remarks) -> None:
    remarks.check(f"The mass of {what}", mass_of(leaf), 6.5, 26, "kg/m²")
    if of_part(leaf, "plaster") or not of_part(leaf, "board"):
        remarks.warnings.append("Only leaves of gypsum board, with or without a wood panel, were checked.")


def _check_wall(wall: Framed, steel_mm: float | None, remarks: Remarks) -> None:
    for leaf in sorted((wall.first, wall.last), key=mass_of):
        _check_boards("a leaf", leaf, remarks)
    remarks.check("The cavity’s depth", wall.cavity.depth_mm, 45, 260, "mm")
    if steel_mm and [frame.material for frame in wall.cavity.frames] == ["SS"]:
        remarks.check("The steel’s thickness", steel_mm, _THINNEST_STEEL_MM, 1.6, "mm")
    channels = [layer.material for layer in wall.cavity.channels]
    if channels.count("RC") > 1 or "FC" in channels:
        remarks.warnings.append(
            "Only walls with resilient channels on one face, or no channels, were checked."
        )


def _check_floor(floor: Framed, steel_mm: float | None, remarks: Remarks) -> None:
    remarks.check("The mass above the joists", mass_of(floor.first), 6.5, 135, "kg/m²")
    _check_boards("the ceiling", floor.last, remarks)
    remarks.check("The cavity’s depth", floor.cavity.depth_mm, 180, 480, "mm")
    if floor.cavity.frames[0].material == "WI":
        remarks.assumptions.append("I-joists are taken to act as solid joists.")
    if len({layer.material for layer in floor.cavity.channels} & {"RC", "FC"}) == 2:
        remarks.warnings.append("No ceiling on two kinds of channel was checked.")
    if not floor.bare:
        remarks.warnings.append(
            "On a framed floor, only the mass of a floating layer, a covering or gypsum board was allowed for, "
            "and there is no IIC. Enter a tested or listed IIC."
        )


def _surface(layer: Layer) -> str:
    return _SURFACES.get(layer.material, "timber" if layer.part == "panel" else "board")


@lru_cache(maxsize=256)
def _leaf(layers: tuple[Layer, ...], kind: Kind, frame_material: Any = "unstated") -> AssemblyEstimate:
    """A leaf by itself, written from the room inward. Its mass leaves the frame out, as ISO 12354-1 F.4.2 does."""
    leaf, remarks = Leaf.of(layers), Remarks()
    tl_db = np.round(single_leaf(FLOORS if leaf.poured.any() else WALLS, leaf), 1)
    critical_hz = float(leaf.critical_hz.min())
    remarks.check("The leaf’s mass", mass_of(layers), 4, 160, "kg/m²")
    return AssemblyEstimate(
        layers=layers,
        family="single leaf",
        mass_kg_m2=round(mass_of(layers), 1),
        thickness_mm=round(depth_of(layers), 1),
        uncertainty_db=remarks.uncertainty(LEAF_ERROR_DB),
        warnings=tuple(remarks.warnings),
        kind=kind,
        structure="framed",
        surface=_surface(layers[0]),
        frame_material=frame_material,
        tl_db=Spectrum(tl_db),
        critical_hz=round(critical_hz),
        resonant_db=Spectrum(resonant_single_leaf(tl_db, critical_hz)),
    )


def _lone_leaf(layers: Placed, kind: Kind) -> AssemblyEstimate:
    for layer in layers:
        if layer.part == "resilient":
            raise layer.refusal(
                f"The {layer.name} needs a wall or floor to lie on. Add one, or enter these layers as a lining."
            )
    if not of_part(layers, "board", "panel"):
        raise layers[0].refusal(
            f"The {layers[0].name} cannot stand alone. Add the wall or floor, or enter it as a lining."
        )
    return _leaf(tuple(layer.plain for layer in layers), kind)


def _family(framed: Framed) -> str:
    frames = framed.cavity.frames
    if framed.floor:
        return f"{_FLOORS[frames[0].material]} floor"
    if len(frames) == 2:
        return "double-stud wall"
    return {"WS": "wood-stud wall", "SWS": "staggered-stud wall", "SS": "steel-stud wall"}[frames[0].material]


def estimate(layers: Placed, kind: Kind, steel_mm: float | None) -> AssemblyEstimate:
    if not of_part(layers, *IN_A_CAVITY):
        return _lone_leaf(layers, kind)
    framed = arrange(layers, kind)
    remarks, inputs = _remarks(framed, steel_mm), framed.inputs(steel_mm)
    kind = "floor" if framed.floor else "wall"
    steel = {frame.material in ("SS", "SJ") for frame in framed.cavity.frames}
    material: Any = "mixed" if len(steel) == 2 else "steel" if True in steel else "wood"
    tl_db = double_leaf(FLOORS if framed.floor else WALLS, inputs)
    first, last = (
        _leaf(tuple(layer.plain for layer in leaf), kind, material)
        for leaf in (framed.first, framed.last[::-1])
    )
    return AssemblyEstimate(
        **remarks.about(layers, steel_mm),
        family=_family(framed),
        uncertainty_db=remarks.uncertainty(FLOOR_ERROR_DB if framed.floor else WALL_ERROR_DB),
        kind=kind,
        structure="framed",
        surface=_surface(layers[0]) if framed.floor else "board",
        frame_material=material,
        frames=len(framed.cavity.frames),
        resilient=any(layer.material == "RC" for layer in framed.cavity.channels),
        tl_db=Spectrum(np.round(tl_db, 1)),
        iic=max(round(bare_iic(THUD, CLICK, inputs).item()), 0) if framed.floor and framed.bare else None,
        leaves=(first, last),
    )
