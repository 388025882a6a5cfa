"""Linings, floating floors and ceilings on a heavy or CLT element, written from the base outward."""

from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...spectra.bands import Spectrum
from ...spectra.decibels import Array
from ...spectra.ratings import Ratings, rate_spectrum
from ..estimated import LiningBase, LiningEstimate, Position
from ..heavy_elements import HZ
from ..layers import MATERIALS
from ..physics import added_layers
from ..physics.constants import LININGS
from .arrangement import IN_A_CAVITY, Cavity, Placed, Remarks, mass_of, of_part

ERROR_DB = 3.0
_SPRINGS = (*IN_A_CAVITY, "resilient")
# The lightest dry floor of ISO 12354-2 (C.5), in kg/m².
_LEAST_DRY_FLOOR_KG_M2 = 15


class Lining(NamedTuple):
    """What lies between the base and the leaf, and the leaf."""

    spring: Placed
    leaf: Placed

    @property
    def poured(self) -> bool:
        return any(layer.role == "slab" for layer in self.leaf)

    def over_cavity(self, base: LiningBase) -> added_layers.OverCavity:
        cavity = Cavity.of(self.spring)
        channels = {layer.material for layer in cavity.channels}
        return added_layers.OverCavity(
            base.mass_kg_m2,
            mass_of(self.leaf),
            cavity.depth_mm,
            cavity.fibre_mm,
            porous=float(base.porous),
            free=float(bool(cavity.frames)),
            resilient=float("RC" in channels),
            z_bars=float("ZB" in channels),
        )


class _Worked(NamedTuple):
    family: str
    position: Position
    resonance_hz: float | None
    delta_db: Array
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
    compliance = 0.0
    for layer in layers:
        usual = MATERIALS[layer.material].stiffness_mn_m3
        assert usual
        if layer.stiffness_mn_m3 is None:
            remarks.warnings.append(
                f"The dynamic stiffness of the {layer.name} is not given, so {usual.usual:g} MN/m³ is taken. "
                "It decides the result: take it from the maker’s sheet."
            )
        compliance += 1 / (layer.stiffness_mn_m3 or usual.usual)
    return 1 / compliance


def _on_resilient_layer(lining: Lining, base: LiningBase, remarks: Remarks) -> _Worked:
    stiffness, mass = _stiffness(lining.spring, remarks), mass_of(lining.leaf)
    f0 = float(added_layers.resonance(stiffness, base.mass_kg_m2, mass))
    delta = added_layers.on_resilient_layer(LININGS, f0, float(lining.poured))
    walked_on = lining.poured or bool(of_part(lining.leaf, "covering"))
    if not walked_on and lining.leaf[0].part == "plaster":
        return _Worked("rendered insulation", "wall", f0, delta)
    if not walked_on and mass < _LEAST_DRY_FLOOR_KG_M2 and not of_part(lining.leaf, "panel"):
        return _Worked("bonded lining", "any", f0, delta)
    delta_l = (30 if lining.poured else 40) * np.log10(np.maximum(HZ / (160 * (stiffness / mass) ** 0.5), 1))
    delta_lw = 13 * np.log10(mass) - 14.2 * np.log10(stiffness) + 20.8
    return _Worked(
        "floating floor", "floor" if walked_on else "any", f0, delta, delta_l, round(float(delta_lw), 1)
    )


def _over_cavity(lining: Lining, base: LiningBase, remarks: Remarks) -> _Worked:
    inputs = lining.over_cavity(base)
    f0, delta = added_layers.over_cavity(LININGS, inputs)
    return _Worked("lining over a cavity", "any", float(f0), delta)


def _worked(lining: Lining, base: LiningBase, remarks: Remarks) -> _Worked:
    if of_part(lining.spring, "resilient"):
        return _on_resilient_layer(lining, base, remarks)
    if lining.spring or (lining.leaf[0].part in ("board", "panel") and base.structure != "clt"):
        return _over_cavity(lining, base, remarks)
    floor = lining.poured or of_part(lining.leaf, "covering")
    delta = added_layers.bonded(base.mass_kg_m2, mass_of(lining.leaf))
    return _Worked("bonded layer", "floor" if floor else "any", None, delta)


def _gains(base: Spectrum, delta_db: Array) -> Ratings:
    bare, lined = rate_spectrum(base), rate_spectrum(Spectrum(base.values + delta_db))
    return Ratings(*(getattr(lined, name) - getattr(bare, name) for name in ("stc", "rw", "c", "ctr")))


def estimate(layers: Placed, steel_mm: float | None, base: LiningBase, *assumptions: str) -> LiningEstimate:
    """`base` has a spectrum in every band."""
    if base.structure == "framed":
        raise InputError(
            "Linings are estimated on concrete, masonry and CLT only. Add these layers to the framed build-up itself."
        )
    assert base.tl_db
    remarks = Remarks(assumptions=list(assumptions))
    remarks.note_usual_values(layers)
    worked = _worked(arrange(layers), base, remarks)
    delta_db = np.round(worked.delta_db, 1) + 0.0
    return LiningEstimate(
        **remarks.about(layers, steel_mm),
        family=worked.family,
        uncertainty_db=remarks.uncertainty(ERROR_DB),
        position=worked.position,
        resonance_hz=worked.resonance_hz and round(worked.resonance_hz, 1),
        delta_tl_db=Spectrum(delta_db),
        ratings=_gains(base.tl_db, delta_db),
        delta_l_db=None if worked.delta_l_db is None else Spectrum(np.round(worked.delta_l_db, 1)),
        delta_lw=worked.delta_lw,
    )
