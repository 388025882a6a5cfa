"""Concrete, masonry, cavity masonry and CLT, bare or with a lining on either face."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...formulae.bare_floors import HOMOGENEOUS_RANGE_KG_M2, homogeneous_equivalent_level
from ...formulae.paths import two_linings
from ...spectra.bands import Spectrum
from ...spectra.decibels import figure
from ...spectra.ratings import rate_spectrum
from ..estimated import AssemblyEstimate, Kind, LiningBase, LiningEstimate
from ..heavy_elements import HZ
from ..layers import Part, short_code_of
from ..physics.leaves import MOST_DB
from ..physics.solid_elements import STUFFS, Solid
from . import linings
from .arrangement import Placed, PlacedLayer, Remarks, depth_of, mass_of, of_part, runs

CLT_ERROR_DB, CAVITY_ERROR_DB = 4.0, 5.0
# The spectrum of a screed follows Annex L, and rates up to 7 dB above Table D.1.
FLOATING_ERROR_DB = 4.0
# Masses in kg/m², and the error in dB at each: Annex B rates light elements low and very heavy ones high.
_HEAVY_ERROR_DB = ((90, 150, 500, 700), (4.0, 3.0, 3.0, 5.0))
_THICKEST_MM = 1000
_WORTH_SAYING_DB = 3
_STRUCTURAL: tuple[Part, ...] = ("concrete", "masonry", "clt")
_BONDED: tuple[Part, ...] = (*_STRUCTURAL, "topping", "plaster", "deck")
_SURFACES = {
    "CON": "concrete",
    "SCR": "concrete",
    "HCON": "hollowcore",
    "GCON": "gypsum-concrete",
    "CLT": "timber",
}


class Lined(NamedTuple):
    """The bare element with its one or two leaves, and each face's lining from it outward."""

    core: Placed
    leaves: list[Placed]
    linings: tuple[Placed, Placed]


def has_core(layers: Placed) -> bool:
    """Concrete over joists is the topping of a framed floor."""
    structural = of_part(layers, *_STRUCTURAL)
    if of_part(layers, "joists"):
        return any(layer.material not in ("CON", "LWC") for layer in structural)
    return bool(structural)


def _main(layers: Placed) -> PlacedLayer:
    """The layer that decides how a leaf bends."""
    return max(
        of_part(layers, *_STRUCTURAL),
        key=lambda layer: (layer.part == "clt", mass_of([layer]), layer.material),
    )


def arrange(layers: Placed, kind: Kind) -> Lined:
    leaves = [run for run in runs(layers, *_BONDED) if of_part(run, *_STRUCTURAL)]
    if len(leaves) > 1 and kind != "wall":
        on_top, below = leaves[0], layers[leaves[0][-1].index + 1]
        if (
            _main(on_top).material == "CON"
            and below.part == "resilient"
            and not of_part(leaves[1], "masonry")
        ):
            leaves = leaves[1:]
    if len(leaves) > 2:
        raise _main(leaves[2]).refusal("This is a third leaf, which the model does not describe. Remove it.")
    solid = tuple(layer for leaf in leaves for layer in leaf)
    if depth_of(solid) > _THICKEST_MM:
        raise max(solid, key=lambda layer: layer.thickness_mm).refusal(
            f"The solid layers are {depth_of(solid):g} mm thick in all. Give at most {_THICKEST_MM} mm."
        )
    start, end = leaves[0][0].index, leaves[-1][-1].index + 1
    if len(leaves) == 2:
        _check_cavity(layers[leaves[0][-1].index + 1 : leaves[1][0].index], leaves, kind)
    return Lined(layers[start:end], leaves, (layers[:start][::-1], layers[end:]))


def _check_cavity(between: Placed, leaves: list[Placed], kind: Kind) -> None:
    for leaf in leaves[::-1]:
        for layer in of_part(leaf, "clt"):
            raise layer.refusal(
                "CLT is estimated as one panel with linings, not as a leaf of a cavity wall. "
                "Remove one leaf, or enter a test."
            )
    if kind == "floor":
        raise _main(leaves[1]).refusal(
            "A floor has one slab. Remove this one, or lay the upper on a resilient layer."
        )
    for layer in between:
        if layer.part not in ("gap", "fibre", "resilient"):
            raise layer.refusal(
                f"The cavity of a masonry wall holds only air and fibre. Remove the {layer.name}."
            )


def _kind(layers: Placed, kind: Kind) -> Kind:
    if kind == "wall":
        for layer in of_part(layers, "topping", "covering", "deck"):
            raise layer.refusal(f"A wall has no {layer.name}. Remove it, or use the build-up as a floor.")
    if kind != "any":
        return kind
    if of_part(layers, "topping", "covering", "deck") or any(layer.material == "HCON" for layer in layers):
        return "floor"
    return "wall" if of_part(layers, "masonry") else "any"


def _single(layers: Placed, kind: Kind) -> AssemblyEstimate:
    main, solid, remarks = _main(layers), Solid.of(layers), Remarks()
    remarks.note_usual_values(layers)
    clt = main.part == "clt"
    struck = kind != "wall" and not clt
    if clt:
        remarks.check("The CLT’s thickness", 1000 * solid.thickness_m, 75, 320, "mm")
        remarks.assumptions.append(
            "CLT was checked against only two tests, so its error is wide. It has no impact estimate."
        )
    else:
        remarks.check("The mass of the concrete or masonry", solid.mass_kg_m2, 90, 800, "kg/m²")
    if struck:
        remarks.check(
            "For impact sound, the floor’s mass",
            solid.mass_kg_m2,
            *HOMOGENEOUS_RANGE_KG_M2,
            "kg/m²",
            impact=True,
        )
    if struck and of_part(layers, "masonry"):
        remarks.warnings.append("No floor of masonry units was checked.")
    top = next(layer for layer in layers if layer.part != "plaster")
    return AssemblyEstimate(
        **remarks.about(layers, None),
        family="cross-laminated timber" if clt else "concrete" if main.part == "concrete" else "masonry",
        uncertainty_db=remarks.uncertainty(
            CLT_ERROR_DB if clt else float(np.interp(solid.mass_kg_m2, *_HEAVY_ERROR_DB))
        ),
        kind=kind,
        structure="clt" if clt else "heavy",
        surface=_SURFACES.get((top if kind == "floor" else main).material, "masonry"),
        tl_db=Spectrum(np.round(solid.reduction(), 1)),
        critical_hz=round(solid.critical_hz, 1),
        internal_loss=round(solid.stuff.internal_loss, 4),
        density_kg_m3=round(solid.density_kg_m3),
        ts_s=Spectrum(np.round(solid.decay_s, 4)),
        porous=(layers[0].material == "BLK", layers[-1].material == "BLK"),
        ln_db=Spectrum(np.round(solid.impact_level(), 1)) if struck else None,
        ln_eq_w=round(homogeneous_equivalent_level(solid.mass_kg_m2), 1) if struck else None,
    )


def _cavity_wall(lined: Lined) -> AssemblyEstimate:
    """As one solid wall of the leaves' total mass; ISO 12354-1 J.3.5."""
    both = lined.leaves[0] + lined.leaves[1]
    whole, remarks = _single(both, "wall"), Remarks()
    remarks.take_over(whole)
    remarks.assumptions.append(
        "The cavity earns no credit: the wall counts as solid, with the mass of both leaves. "
        "It needs soft ties or none, as stiff ties make it worse than that."
    )
    between = tuple(layer for layer in lined.core if layer not in both)
    width = depth_of(between) or sum(layer.thickness_mm for layer in between)
    return replace(
        whole,
        **remarks.about(lined.core, None, whole.thickness_mm + width),
        family="cavity masonry",
        uncertainty_db=remarks.uncertainty(CAVITY_ERROR_DB),
        leaves=(_single(lined.leaves[0], "wall"), _single(lined.leaves[1][::-1], "wall")),
    )


def _with_linings(
    layers: Placed, bare: AssemblyEstimate, added: list[LiningEstimate | None], steel_mm: float | None
) -> AssemblyEstimate:
    present = [lining for lining in added if lining]
    remarks = Remarks()
    remarks.take_over(bare, *present)
    top, under = added
    tl_db = bare.tl_db.values + sum(lining.delta_tl_db.values for lining in present)
    ln_db = None
    if bare.ln_db:
        ln_db = bare.ln_db.values - (top.delta_l_db.values if top and top.delta_l_db else 0)
        ln_db = ln_db - (under.delta_tl_db.values if under else 0)
    thickness = bare.thickness_mm + sum(lining.thickness_mm for lining in present)
    errors = [part.uncertainty_db for part in (bare, *present)]
    if top and top.family == "floating floor":
        errors.append(FLOATING_ERROR_DB)
    first, last = (lining.short_code if lining else "" for lining in added)
    spectrum = Spectrum(np.round(np.clip(tl_db, 0, MOST_DB), 1))
    by_band = rate_spectrum(spectrum).rw or 0
    added_up = (bare.ratings.rw or 0) + two_linings(*((each and each.ratings.rw) or 0 for each in added))
    gap = f"Its spectrum rates Rw {by_band} dB, but its single numbers add up to {figure(added_up)} dB."
    if by_band - added_up >= _WORTH_SAYING_DB:
        remarks.assumptions.append(f"{gap} The simplified method takes the latter.")
    doubt = f"{gap} No test supports the higher figure: quote the lower."
    return replace(
        bare,
        **remarks.about(layers, steel_mm, thickness),
        family=f"lined {bare.family}",
        uncertainty_db=max(errors),
        resilient=any(layer.material == "RC" for layer in layers),
        tl_db=spectrum,
        ln_db=None if ln_db is None else Spectrum(np.round(np.maximum(ln_db, 0), 1)),
        core=short_code_of(bare.layers),
        linings=(first, last),
        rating_warnings=(doubt,) if by_band - added_up > 2 * max(errors) else (),
    )


def estimate(layers: Placed, kind: Kind, steel_mm: float | None) -> AssemblyEstimate:
    lined = arrange(layers, kind)
    if kind == "any" and len(lined.leaves) == 1 and of_part(lined.linings[0], "concrete"):
        kind = "floor"
    kind = _kind(layers, kind)
    for layer in lined.linings[1]:
        if layer.role == "slab" or layer.part == "covering":
            raise layer.refusal(f"A floor is written from its top. Move the {layer.name} above the slab.")
    bare = _single(lined.core, kind) if len(lined.leaves) == 1 else _cavity_wall(lined)
    if not any(lined.linings):
        return bare
    added = [
        linings.estimate(lining, steel_mm, bare.as_base(face)) if lining else None
        for face, lining in enumerate(lined.linings)
    ]
    return _with_linings(layers, bare, added, steel_mm)


def with_spectrum(base: LiningBase) -> LiningBase:
    """The base with a value in every band: its own, and else that of a like element of the same mass."""
    if not 10 <= base.mass_kg_m2 <= 5000:
        raise InputError(
            f"The base weighs {base.mass_kg_m2:g} kg/m². A lining needs one of 10 to 5000 kg/m²."
        )
    own = np.full_like(HZ, np.nan) if base.tl_db is None else base.tl_db.values
    known = np.isfinite(own)
    if known.all():
        return base
    stuff, density = (STUFFS["CLT"], 480) if base.structure == "clt" else (STUFFS["BLK"], 2000)
    like = Solid(base.mass_kg_m2, base.mass_kg_m2 / density, stuff).reduction()
    if known.any():
        like = like + np.interp(np.log(HZ), np.log(HZ[known]), (own - like)[known])
    return replace(base, tl_db=Spectrum(like))
