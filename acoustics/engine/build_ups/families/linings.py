"""Linings, floating floors and ceilings on a heavy or CLT element, written from the base outward."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...formulae import floating_floors
from ...spectra.bands import Spectrum, span
from ...spectra.decibels import Array, round_half_up
from ...spectra.ratings import RW, STC, Ratings, weighted_columns
from ..estimated import LiningBase, LiningEstimate, Position
from ..heavy_elements import HZ
from ..layers import MATERIALS
from ..physics import added_layers
from ..physics.constants import LININGS, WALLS
from ..physics.leaves import Leaf
from ..physics.resonance import resonance
from .arrangement import IN_A_CAVITY, Cavity, Placed, Remarks, depth_of, mass_of, of_part

CAVITY_ERROR_DB, LAYER_ERROR_DB, BONDED_ERROR_DB, ON_CLT_ERROR_DB = 3.0, 3.0, 2.0, 4.0
_SPRINGS = (*IN_A_CAVITY, "resilient")
# A gap with no frame in it is bridged by dabs up to the first depth in mm, and by hangers from the second.
_DABS_MM, _HANGERS_MM = 25, 75
# Plain hangers are few, but stiff. They are given this share of what standing free gains: our choice.
_HANGERS_FREEDOM = 0.6
# (C.1) and (C.3) rise without limit, which no floor does.
_MOST_DELTA_L_DB = 60
_RW_BANDS, _STC_BANDS = span(100, 3150), span(125, 4000)


class Lining(NamedTuple):
    """What lies between the base and the leaf, and the leaf."""

    spring: Placed
    leaf: Placed

    @property
    def poured(self) -> bool:
        return any(layer.role == "slab" for layer in self.leaf)

    def over_cavity(self, base: LiningBase, thin_board_excess: float) -> added_layers.OverCavity:
        cavity = Cavity.of(self.spring)
        hung = (depth_of(of_part(self.spring, "gap")) - _DABS_MM) / (_HANGERS_MM - _DABS_MM)
        return added_layers.OverCavity(
            base.mass_kg_m2,
            Leaf.of(self.leaf).mass(thin_board_excess).item(),
            cavity.depth_mm,
            cavity.fibre_mm,
            porous=float(base.porous),
            free=1.0 if cavity.frames else _HANGERS_FREEDOM * min(max(hung, 0.0), 1.0),
            channels=float(any(layer.material in ("RC", "ZB") for layer in cavity.channels)),
        )


class _Worked(NamedTuple):
    family: str
    position: Position
    error_db: float
    resonance_hz: float | None
    delta_db: Array
    # The most that a single number may gain.
    most_db: float = np.inf
    delta_l_db: Array | None = None
    delta_lw: float | None = None


def arrange(layers: Placed) -> Lining:
    """Refuses all but one spring under one leaf."""
    outer = layers[-1]
    if outer.part in _SPRINGS:
        raise outer.refusal(
            f"Nothing covers the {outer.name}. A lining runs from the base outward and ends in a board or screed."
        )
    start = next(number for number, layer in enumerate(layers) if layer.part not in _SPRINGS)
    lining = Lining(layers[:start], layers[start:])
    for layer in of_part(lining.leaf, *_SPRINGS):
        raise layer.refusal(
            f"The {layer.name} would make a third leaf of the layer under it, which the model does not describe. "
            "Keep one cavity or resilient layer on each face, next to the base."
        )
    for layer in layers:
        if layer.part in ("masonry", "clt", "joists", "deck") or layer.material in ("HCON", "SWS"):
            raise layer.refusal(
                f"A lining has no {layer.name}. Remove this layer, or build the whole wall or floor."
            )
    resilient, hollow = of_part(lining.spring, "resilient"), of_part(lining.spring, *IN_A_CAVITY)
    if resilient and hollow:
        raise hollow[0].refusal(
            "A lining lies on a resilient layer or stands over a cavity. Remove one of the two."
        )
    if hollow and not of_part(lining.leaf[:1], "board", "panel"):
        raise lining.leaf[0].refusal(
            f"The {lining.leaf[0].name} cannot span a cavity. Put a board under it, or lay it on a resilient layer."
        )
    for extra in of_part(hollow, "studs")[1:] + of_part(hollow, "channel")[2:]:
        raise extra.refusal(f"The lining is already framed. Remove these {extra.name}.")
    return lining


def _stiffness(layers: Placed, remarks: Remarks) -> float:
    """s′ in MN/m³ of resilient layers on each other; ISO 12354-2 (C.6)."""
    stiffnesses = []
    for layer in layers:
        usual = MATERIALS[layer.material].stiffness_mn_m3
        assert usual
        if layer.stiffness_mn_m3 is None:
            remarks.warnings.append(
                f"The dynamic stiffness of the {layer.name} is not given, so {usual.usual:g} MN/m³ is taken. "
                "It decides the result: take it from the maker’s sheet."
            )
        stiffnesses.append(layer.stiffness_mn_m3 or usual.usual)
    return floating_floors.stiffness_of_layers(stiffnesses)


def _impact(lining: Lining, stiffness: float, mass: float, remarks: Remarks) -> tuple[Array, float]:
    """ΔL and ΔLw in dB; ISO 12354-2 Annex C."""
    f0 = floating_floors.floating_resonance(stiffness, mass)
    if lining.poured:
        masses, stiffnesses = floating_floors.SCREED_RANGE_KG_M2, floating_floors.SCREED_RANGE_MN_M3
        delta_l = floating_floors.screed_improvement(HZ, f0)
        delta_lw = floating_floors.screed_weighted_improvement(stiffness, mass)
    else:
        masses, stiffnesses = floating_floors.DRY_RANGE_KG_M2, floating_floors.DRY_RANGE_MN_M3
        delta_l = floating_floors.dry_floor_improvement(HZ, f0)
        delta_lw = floating_floors.dry_floor_weighted_improvement(stiffness, mass)
    if mass < masses[0] and of_part(lining.leaf, "covering"):
        remarks.warnings.append(
            f"The formulae are for floating layers of {masses[0]:g} kg/m² or more. For so light a covering they may "
            "overstate both its gain for impact sound and its loss for airborne sound. Prefer the maker’s test."
        )
    else:
        remarks.check("For impact sound, the floating layer’s mass", mass, *masses, "kg/m²", impact=True)
        remarks.check(
            "For impact sound, the dynamic stiffness", stiffness, *stiffnesses, "MN/m³", impact=True
        )
    return np.minimum(delta_l, _MOST_DELTA_L_DB), round(min(max(float(delta_lw), 0), 50), 1)


def _layer_family(lining: Lining) -> tuple[str, Position]:
    """Boards on a resilient layer may be a dry floor or a wall's lining. One gypsum board is no floor."""
    if lining.poured or of_part(lining.leaf, "covering"):
        return "floating floor", "floor"
    if lining.leaf[0].part == "plaster":
        return "rendered insulation", "wall"
    heavy = mass_of(lining.leaf) >= floating_floors.DRY_RANGE_KG_M2[0]
    return (
        "boards on a resilient layer" if heavy or of_part(lining.leaf, "panel") else "bonded lining"
    ), "any"


def _on_resilient_layer(lining: Lining, base: LiningBase, remarks: Remarks) -> _Worked:
    stiffness, mass = _stiffness(lining.spring, remarks), mass_of(lining.leaf)
    f0 = resonance(stiffness, base.mass_kg_m2, mass)
    remarks.check("The resonance frequency", f0, 30, 1600, "Hz")
    gain = added_layers.screed_on_layer(f0) if lining.poured else added_layers.boards_on_layer(LININGS, f0)
    family, position = _layer_family(lining)
    by_mass = added_layers.bonded(base.mass_kg_m2, mass)
    most_db = added_layers.tabulated_improvement(f0, _bare_ratings(base)[1])
    worked = _Worked(family, position, LAYER_ERROR_DB, f0, by_mass + gain, most_db)
    remarks.assumptions.append("Its single numbers gain no more than ISO 12354-1 Table D.1 allows.")
    if base.structure == "clt":
        # The table leaves out the lining's own mass, which matters on so light a base. Annex C is for concrete.
        return worked._replace(most_db=max(most_db, by_mass))
    if family == "rendered insulation":
        remarks.assumptions.append("The insulation is taken to be glued, with no anchors.")
    if family in ("rendered insulation", "bonded lining"):
        return worked
    delta_l, delta_lw = _impact(lining, stiffness, mass, remarks)
    return worked._replace(delta_l_db=delta_l, delta_lw=delta_lw)


def _over_cavity(lining: Lining, base: LiningBase, remarks: Remarks) -> _Worked:
    inputs = lining.over_cavity(base, WALLS.thin_board_excess)
    remarks.check("The mass of the lining’s boards", mass_of(lining.leaf), 5, 35, "kg/m²")
    remarks.check("The depth of the lining’s cavity", float(inputs.depth_mm), 0, 600, "mm")
    if of_part(lining.spring, "studs"):
        family = "independent lining"
        remarks.assumptions.append("The lining’s studs stand free of the base, with no ties.")
    elif inputs.free:
        family = "hung ceiling"
        remarks.assumptions.append("The hangers or brackets are taken to be plain ones, with no springs.")
    elif of_part(lining.spring, "channel"):
        family = "lining on channels or strapping"
    else:
        family = "board fixed directly or on dabs"
    f0 = added_layers.cavity_resonance(LININGS, inputs)
    return _Worked(family, "any", CAVITY_ERROR_DB, f0, added_layers.over_cavity(LININGS, inputs))


def _worked(lining: Lining, base: LiningBase, remarks: Remarks) -> _Worked:
    if of_part(lining.spring, "resilient"):
        return _on_resilient_layer(lining, base, remarks)
    # Boards lie flat on CLT, but trap air against concrete or masonry.
    if lining.spring or (lining.leaf[0].part in ("board", "panel") and base.structure != "clt"):
        return _over_cavity(lining, base, remarks)
    position: Position = "floor" if lining.poured or of_part(lining.leaf, "covering") else "any"
    delta = np.full_like(HZ, added_layers.bonded(base.mass_kg_m2, mass_of(lining.leaf)))
    return _Worked("bonded layer", position, BONDED_ERROR_DB, None, delta)


def _ratings(tl_db: Array) -> Array:
    """[STC, Rw, Rw + C, Rw + Ctr] in dB."""
    return np.append(STC.fit(tl_db[_STC_BANDS]), weighted_columns(tl_db[_RW_BANDS], RW))


@lru_cache(maxsize=256)
def _bare_ratings(base: LiningBase) -> Array:
    assert base.tl_db
    return _ratings(base.tl_db.values)


def _gains(base: LiningBase, delta_db: Array, most_db: float) -> Ratings:
    assert base.tl_db
    gains = np.minimum(_ratings(base.tl_db.values + delta_db) - _bare_ratings(base), round_half_up(most_db))
    stc, rw, with_c, with_ctr = map(int, gains)
    return Ratings(stc, rw, with_c - rw, with_ctr - rw)


def estimate(layers: Placed, steel_mm: float | None, base: LiningBase, *assumptions: str) -> LiningEstimate:
    """`base` has a spectrum in every band."""
    if base.structure == "framed":
        way_out = (
            "On a framed floor, let the floor covering be specified, or list the finished floor with its ratings."
            if of_part(layers, "covering") or (of_part(layers, "resilient") and of_part(layers, "topping"))
            else "Add these layers to the framed build-up itself."
        )
        raise InputError(f"Linings are estimated on concrete, masonry and CLT only. {way_out}")
    remarks = Remarks(assumptions=list(assumptions))
    remarks.note_usual_values(layers)
    worked = _worked(arrange(layers), base, remarks)
    if base.structure == "clt":
        worked = worked._replace(error_db=ON_CLT_ERROR_DB)
        remarks.assumptions.append("Linings were fitted on concrete block, so on CLT the error is wider.")
    else:
        remarks.check("The mass of the lining’s base", base.mass_kg_m2, 90, 900, "kg/m²")
    delta_db = np.round(worked.delta_db, 1) + 0.0
    return LiningEstimate(
        **remarks.about(layers, steel_mm),
        family=worked.family,
        uncertainty_db=remarks.uncertainty(worked.error_db),
        position=worked.position,
        resonance_hz=worked.resonance_hz and round(float(worked.resonance_hz), 1),
        delta_tl_db=Spectrum(delta_db),
        ratings=_gains(base, delta_db, worked.most_db),
        delta_l_db=None if worked.delta_l_db is None else Spectrum(np.round(worked.delta_l_db, 1)),
        delta_lw=worked.delta_lw,
    )
