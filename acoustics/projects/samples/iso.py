"""The worked example of heavy construction in ISO 12354-1:2017 Annex L.

The figures are those that the phonometry project (jmrplens/phonometry) transcribed from the annex.
"""

from typing import Any

from acoustics.engine.build_ups.mass_laws import MASS_LAWS, mass_law_terms
from acoustics.engine.build_ups.materials import MATERIALS
from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.engine.spectra.decibels import round_half_up

Data = dict[str, Any]
SOURCE = "ISO 12354-1 Annex L"
DETAILED = {"standard": "iso", "method": "detailed"}


def spectrum(to_500_hz: str, from_630_hz: str) -> dict[int, float]:
    return dict(zip(THIRDS_HZ, map(float, f"{to_500_hz} {from_630_hz}".split()), strict=True))


def homogeneous(
    code: str, kind: str, material: str, thickness_mm: int, density: float, critical_hz: float
) -> Data:
    """Its spectrum is calculated in place; its single numbers follow from (B.11) and (B.12)."""
    typical, mass = MATERIALS[material], density * thickness_mm / 1000
    c, ctr = mass_law_terms(mass)
    return {
        "code": code,
        "description": f"{typical.name}, {thickness_mm} mm thick; {mass:g} kg/m².",
        "source": "ISO 12354-1 Annex B",
        "estimated": True,
        "structure": "heavy",
        "kind": kind,
        "surface": "concrete" if material == "concrete" else "masonry",
        "thickness_mm": thickness_mm,
        "mass_kg_m2": mass,
        "critical_hz": critical_hz,
        "internal_loss": typical.internal_loss,
        "density_kg_m3": density,
        "longitudinal_speed_m_s": typical.longitudinal_speed_m_s,
        "rw": float(round_half_up(MASS_LAWS["iso"].rating(mass), 1)),
        "c": c,
        "ctr": float(round_half_up(ctr, 1)),
    }


FLOOR = homogeneous("CONCRETE-220", "any", "concrete", 220, 2200, 76.8)
FACADE = homogeneous("AERATED-365", "wall", "aerated-concrete", 365, 600, 92.6)
INNER_WALL = homogeneous("CALCIUM-SILICATE-200", "wall", "calcium-silicate", 200, 1800, 128.4)

_FLOATING_FLOOR = {
    "description": "Floating screed of 73.5 kg/m² on a layer of 8 MN/m³, with its resonance at 52.8 Hz.",
    "source": SOURCE,
    "estimated": True,
    "position": "floor",
    "mass_kg_m2": 73.5,
}
SCREED_BY_BAND = spectrum(
    "0 2.3 5.4 8.3 11.2 14.4 17.4 20.3 23.3 26.4 29.3", "32.3 35.4 38.3 41.2 44.4 47.4 50.3 53.3 56.4 59.3"
)


def heavy_stacked(floor_lining: str | None = None) -> Data:
    outer = {"type": "rigid-t", "assembly": FACADE["code"], "role": "facade"}
    inner = {"type": "rigid-cross", "assembly": INNER_WALL["code"], "role": "interior"}
    return DETAILED | {
        "orientation": "vertical",
        "sides_m": [4, 5],
        "depths_m": [2.75, 2.75],
        "separating": {"assembly": FLOOR["code"], "source_lining": floor_lining},
        "junctions": [outer, outer, inner, inner],
    }


def project() -> Data:
    linings = [
        _FLOATING_FLOOR | {"code": "SCREED-BY-BAND", "delta_tl_db": SCREED_BY_BAND},
        _FLOATING_FLOOR | {"code": "SCREED-RATED", "delta_rw": 10.6},
    ]
    return {
        "notes": "The heavy example of ISO 12354-1:2017 Annex L, as transcribed by the phonometry project.",
        "requirement": {"name": "Sample target", "quantity": "r_w", "limit": 55},
        "assemblies": [FLOOR, FACADE, INNER_WALL],
        "linings": linings,
        "room_pairs": [
            heavy_stacked("SCREED-BY-BAND") | {"name": "Annex L heavy, detailed"},
            heavy_stacked("SCREED-RATED") | {"name": "Annex L heavy, simplified", "method": "simplified"},
        ],
    }
