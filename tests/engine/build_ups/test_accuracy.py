"""The estimates against published figures. Most were fitted to: docs/estimates.md has the errors on unseen rows."""

from math import log10 as lg

import numpy as np
import pytest
from pytest import approx

from acoustics.engine.build_ups.estimate import LiningBase, estimate_assembly, estimate_lining
from acoustics.engine.build_ups.heavy_elements import HZ
from acoustics.engine.spectra.bands import Spectrum, span
from acoustics.engine.spectra.impact_ratings import rate_impact
from catalog.shipped.files import entries
from tests.known_build_ups import FLOORS, LINED_BLOCK, SLABS, WALLS

TESTED = {entry["code"]: entry for entry in entries("assemblies")}


def rms(errors):
    return np.sqrt(np.mean(np.square(errors)))


@pytest.mark.parametrize(("rows", "target"), [(WALLS, 1.8), (FLOORS, 2.0), (LINED_BLOCK, 3.0)])
def test_stc_against_the_code(rows, target):
    estimates = [estimate_assembly(code, "any", steel) for code, steel, _, _ in rows]
    assert rms([each.ratings.stc - row[2] for each, row in zip(estimates, rows, strict=True)]) <= target
    assert not any(each.warnings for each in estimates)


def test_iic_of_framed_floors_is_a_single_number():
    floors = [estimate_assembly(code, "floor", steel) for code, steel, _, _ in FLOORS]
    assert rms([floor.iic - row[3] for floor, row in zip(floors, FLOORS, strict=True)]) <= 2.5
    assert all(floor.ln_db is None and floor.ln_eq_w is None for floor in floors)


def test_iic_of_bare_slabs():
    assert (
        rms([rate_impact(estimate_assembly(code, "floor").ln_db).iic - iic for code, _, _, iic in SLABS])
        <= 2.5
    )


def test_spectra_of_rr_337s_walls():
    walls = [entry for entry in TESTED.values() if entry["code"].startswith("CFS-S")]
    errors = [
        estimate_assembly(wall["short_code"], "wall", wall["steel_mm"]).tl_db.values
        - [wall["tl_db"][str(int(band))] for band in HZ]
        for wall in walls
    ]
    assert len(walls) == 48
    assert rms(errors) <= 3.0


@pytest.mark.parametrize("code", TESTED)
def test_every_tested_assembly_is_within_twice_the_stated_error(code):
    entry = TESTED[code]
    layers = entry["short_code"]
    if entry["structure"] == "heavy":
        layers += f"[{1000 * entry['mass_kg_m2'] / entry['thickness_mm']:.0f}]"
    estimate = estimate_assembly(layers, entry["kind"], entry.get("steel_mm"))
    assert abs(estimate.ratings.stc - entry["stc"]) <= 2 * estimate.uncertainty_db
    assert not estimate.warnings


def test_thicker_steel_loses_what_the_code_and_rr_337_show():
    """Row S5b has STC 52 on 0.46 mm studs, and CFS-NLB92-C has 43 on 0.54 mm. The model finds part of that fall."""
    light, stiffer, heavy = (
        estimate_assembly("2G16_SS92(406)_GFB92_G16", "wall", steel).ratings.stc
        for steel in (0.46, 0.54, 1.1)
    )
    assert light > stiffer > heavy
    assert light - heavy >= 52 - 43 - 1


@pytest.mark.parametrize(("thickness", "rw"), [(140, 37), (260, 42)])
def test_clt_against_hongistos_floors(thickness, rw):
    """Data in Brief 49, 2023, floors X2 and C2; CC BY 4.0. They had laminate on them."""
    panel = estimate_assembly(f"CLT{thickness}")
    assert panel.ratings.rw == approx(rw, abs=3)
    assert panel.ln_db is None


def test_annex_l_slab():
    """ISO 12354-1 Annex L and ISO 12354-2 Annex G: 484 kg/m², fc 76.8 Hz, Rw 58.7 and Ln,eq,0,w 70.0."""
    slab = estimate_assembly("CON220[2200]", "floor")
    assert (slab.mass_kg_m2, slab.critical_hz, slab.internal_loss, slab.ln_eq_w) == (484, 76.8, 0.005, 70.0)
    assert slab.ratings.rw == approx(58.7, abs=slab.uncertainty_db)
    assert slab.ts_s.values[span(500, 500)] == approx(2.2 / 500 / (0.005 + 484 / 485 / 500**0.5), abs=1e-4)


def test_annex_l_screed():
    """35 mm of 73.5 kg/m² on 8 MN/m³: ΔR and ΔL are 30 lg(f / 52.8 Hz), and ΔRw is 10.6."""
    base = estimate_assembly("CON220[2200]").as_base()
    screed = estimate_lining("RES30[8]_SCR35[2100]", base=base)
    law = 30 * np.log10(HZ / 52.8)
    assert screed.delta_tl_db.values[span(80, 1000)] == approx(law[span(80, 1000)], abs=3)
    assert screed.delta_l_db.values[1:] == approx(law[1:], abs=0.1)
    assert screed.ratings.rw == approx(10.6, abs=3)
    assert screed.delta_lw == approx(13 * lg(73.5) - 14.2 * lg(8) + 20.8, abs=0.05)


def test_a_dry_floor_takes_c3_and_c5():
    floor = estimate_lining("RES20[20]_2OSB20")
    assert floor.delta_lw == approx((-0.21 * 26 - 5.45) * lg(20) + 0.46 * 26 + 23.8, abs=0.05)
    assert floor.delta_l_db.values[span(500, 500)] == approx(
        40 * lg(500 / (160 * (20 / 26) ** 0.5)), abs=0.05
    )


@pytest.mark.parametrize(
    ("code", "table_d1"),
    [
        # On 339 kg/m² of Rw 53, with f0 by (D.1) and (D.2): 74.4 − 20 lg f0 − 26.5 up to 160 Hz.
        ("SS100_GFB100_2G16", 16.6),  # 37 Hz
        ("SS50_GFB50_G16", 10.6),  # 73 Hz
        ("RES100[3]_G13", 8.4),  # 95 Hz
        ("RES100[6]_G13", 5.4),  # 134 Hz
        ("RES100[20]_G13", -3),  # 244 Hz
        ("RES100[55]_G13", -7),  # 405 Hz
        ("RES100[200]_G13", -10),  # 773 Hz
    ],
)
def test_linings_against_table_d1(code, table_d1):
    assert estimate_lining(code, base=estimate_assembly("CON150").as_base()).ratings.rw == approx(
        table_d1, abs=3
    )


def test_a_base_may_have_octaves_or_no_spectrum():
    """RR-333's block, whose bands are known only at octave centres."""
    octaves = Spectrum.of({125: 35, 250: 38, 500: 44, 1000: 50, 2000: 58, 4000: 62}, octave=True)
    whole = estimate_lining("SS65_GFB65_G16", base=estimate_assembly("BLK190").as_base())
    for spectrum in (octaves, None):
        lining = estimate_lining("SS65_GFB65_G16", base=LiningBase("heavy", 238, spectrum, porous=True))
        assert lining.delta_tl_db.values == approx(whole.delta_tl_db.values)
        assert lining.ratings.stc == approx(whole.ratings.stc, abs=2)
