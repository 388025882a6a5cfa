"""What each family gives, flags and refuses."""

import numpy as np
import pytest
from pytest import approx

from acoustics.engine.build_ups.estimate import LiningBase, estimate_assembly, estimate_lining
from acoustics.engine.build_ups.heavy_elements import HZ
from acoustics.engine.errors import InputError
from acoustics.engine.spectra.bands import Spectrum

DOUBLE_STUD = "2G16_WS89(406)_GFB89_AIR25_WS89(406)_GFB89_G13"
I_JOISTS = "GCON38_OSB18_WI241(406)_GFB150_RC13(406)_2G16"


@pytest.mark.parametrize(
    ("code", "family", "kind"),
    [
        ("2G16_SS92(406)_GFB89_2G16", "steel-stud wall", "wall"),
        ("GR12.5_SS48(600)_GFB45_GR12.5", "steel-stud wall", "wall"),
        ("G16_SWS140(406)_GFB89_G16", "staggered-stud wall", "wall"),
        (DOUBLE_STUD, "double-stud wall", "wall"),
        (I_JOISTS, "wood I-joist floor", "floor"),
        ("2G16", "single leaf", "any"),
        ("CON200", "concrete", "any"),
        ("HCON203", "concrete", "floor"),
        ("PLA10_CS240[2000]_PLA10", "masonry", "wall"),
        ("CON50_RES10[20]_CLT175", "lined cross-laminated timber", "floor"),
        ("G16_RC13(610)_CLT105_RC13(610)_G16", "lined cross-laminated timber", "any"),
        ("G13_SS41(406)_GFB38_BLK190_SS41(406)_GFB38_G13", "lined masonry", "wall"),
        ("SCR55_RES30[20]_CON200", "lined concrete", "floor"),
        ("CON65_RES25[10]_CON150", "lined concrete", "floor"),
        ("PLA8_RES140[10]_CS175_PLA10", "lined masonry", "wall"),
        ("G13_AIR10_BLK100_AIR75_BLK100_AIR10_G13", "lined cavity masonry", "wall"),
        ("SCR65_RES10[30]_HCON150_AIR150_G13", "lined concrete", "floor"),
        ("CON180_RES100[8]_G13", "lined concrete", "any"),
    ],
)
def test_routine_construction_raises_no_warning(code, family, kind):
    estimate = estimate_assembly(code, steel_mm=0.5)
    assert (estimate.family, estimate.kind, estimate.warnings, estimate.impact_warnings) == (
        family,
        kind,
        (),
        (),
    )


def test_a_framed_wall_gives_its_mass_depth_and_inner_leaves():
    wall = estimate_assembly(DOUBLE_STUD)
    studs = 2 * 0.089 * 0.038 * 500 / 0.406
    assert wall.mass_kg_m2 == approx(22 + 8.7 + studs + 2 * 0.089 * 12, abs=0.05)
    assert (wall.thickness_mm, wall.frames, wall.frame_material, wall.resilient) == (248, 2, "wood", False)
    assert [(leaf.short_code, leaf.mass_kg_m2) for leaf in wall.leaves] == [("2G16", 22), ("G13", 8.7)]
    leaf = wall.leaves[0]
    assert leaf.resonant_db.values - leaf.tl_db.values == approx(np.where(leaf.critical_hz > HZ, 8, 0))
    # Field-incidence mass law, 20 lg(m′ f) − 47.
    assert leaf.tl_db.values[HZ == 500] == approx(20 * np.log10(22 * 500) - 47, abs=2)


def test_a_floors_leaves_are_its_deck_and_its_ceiling():
    floor = estimate_assembly(I_JOISTS)
    assert [leaf.short_code for leaf in floor.leaves] == ["GCON38_OSB18", "2G16"]
    assert (floor.surface, floor.resilient) == ("gypsum-concrete", True)


def test_a_lined_element_is_its_core_plus_its_linings():
    whole = estimate_assembly("SCR55_RES30[20]_CON200_AIR150_GFB50_G13")
    assert (whole.core, whole.linings) == ("CON200", ("RES30[20]_SCR55", "AIR150_GFB50_G13"))
    core = estimate_assembly(whole.core)
    screed, ceiling = (estimate_lining(code, base=core.as_base()) for code in whole.linings)
    added = core.tl_db.values + screed.delta_tl_db.values + ceiling.delta_tl_db.values
    assert whole.tl_db.values == approx(np.minimum(added, 110))
    assert whole.ln_db.values[:12] == approx(
        (core.ln_db.values - screed.delta_l_db.values - ceiling.delta_tl_db.values)[:12]
    )
    assert whole.mass_kg_m2 == approx(core.mass_kg_m2 + screed.mass_kg_m2 + ceiling.mass_kg_m2, abs=0.11)
    assert (whole.thickness_mm, whole.ln_eq_w, screed.position) == (448, core.ln_eq_w, "floor")


def test_plaster_adds_its_mass_and_seals_the_pores():
    bare, plastered = estimate_assembly("BLK190"), estimate_assembly("PLA10_BLK190")
    assert (plastered.mass_kg_m2, plastered.critical_hz, plastered.core) == (248, bare.critical_hz, "")
    assert (bare.porous, plastered.porous) == ((True, True), (False, True))
    sealed, open_ = (estimate_lining("RC13_G13", base=plastered.as_base(face)) for face in (0, 1))
    assert open_.resonance_hz < sealed.resonance_hz


@pytest.mark.parametrize("cavity", ["AIR75", "AIR75_MFB75", "MFB75"])
def test_a_cavity_wall_gets_no_credit_for_its_cavity(cavity):
    wall = estimate_assembly(f"G13_AIR10_PLA10_CS100_{cavity}_CS150_PLA10")
    assert wall.core == f"PLA10_CS100_{cavity}_CS150_PLA10"
    core = estimate_assembly(wall.core)
    assert core.tl_db.values == approx(estimate_assembly("PLA10_CS250_PLA10").tl_db.values)
    assert [(leaf.short_code, leaf.mass_kg_m2) for leaf in core.leaves] == [
        ("PLA10_CS100", 190),
        ("PLA10_CS150", 280),
    ]
    assert core.thickness_mm == 345
    assert "soft ties" in " ".join(core.assumptions)
    assert core.uncertainty_db > core.leaves[0].uncertainty_db


def test_clt_has_what_the_detailed_method_needs_and_no_impact_estimate():
    floor = estimate_assembly("CON50_RES10[20]_CLT175", "floor")
    assert floor.structure == "clt"
    assert floor.critical_hz and floor.internal_loss and np.isfinite(floor.ts_s.values).all()
    topping = estimate_lining(floor.linings[0], base=estimate_assembly(floor.core).as_base())
    assert (floor.ln_db, floor.iic, topping.delta_l_db, topping.delta_lw) == (None,) * 4


def test_a_lining_can_do_harm():
    assert (
        estimate_assembly("GR13_RC13_BLK190_RC13_GR13").ratings.stc < estimate_assembly("BLK190").ratings.stc
    )
    foam = estimate_lining("RES100[50]_G13")
    assert foam.ratings.rw < 0 and foam.delta_l_db is None


def test_equal_bases_share_an_estimate_and_unequal_ones_do_not():
    one, same, other = (LiningBase("heavy", 300, Spectrum(np.full(21, db))) for db in (50.0, 50.0, 40.0))
    assert estimate_lining("G13", None, one) is estimate_lining("G13", None, same)
    assert estimate_lining("G13", None, one) is not estimate_lining("G13", None, other)


def test_unstated_steel_is_flagged_and_taken_as_loadbearing():
    code = "2G16_SS92(406)_GFB89_2G16"
    unstated, light = estimate_assembly(code), estimate_assembly(code, "wall", 0.46)
    assert "steel’s thickness is not given" in unstated.warnings[0]
    assert unstated.ratings.stc < light.ratings.stc
    assert unstated.uncertainty_db > light.uncertainty_db


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("3G16_WS89_G16", "mass of a leaf is 33 kg/m²"),
        ("G16_WS89(305)_G16", "spacing of the wood studs"),
        ("G16_WS89_AIR200_WS89_G16", "cavity’s depth is 378 mm"),
        ("G16_RC13_WS89_RC13_G16", "channels on one face"),
        ("G16_WS89_WFUR19_G16", "only the depth counts"),
        ("OSB18_WS89_G16", "leaves of gypsum board"),
        ("CON100_CORSTE38_SJ203_RC13_G16", "mass above the joists"),
        ("GCON38_RES6[40]_OSB18_WJ235_RC13_G16", "there is no IIC"),
        ("AAC75", "mass of the concrete or masonry"),
        ("CLT400", "CLT’s thickness"),
        ("SCR55_RES30_CON200", "stiffness of the resilient layer is not given"),
    ],
)
def test_what_was_not_checked_is_flagged(code, words):
    estimate = estimate_assembly(code)
    assert words in " ".join(estimate.warnings)
    assert estimate.iic is None or "no IIC" not in words


def test_the_range_of_annex_c_concerns_impact_sound_only():
    boards = estimate_lining("RES10[20]_OSB18")
    assert "15 to 60 kg/m²" in boards.impact_warnings[0]
    assert not boards.warnings
    assert "so light a covering" in estimate_lining("FOAM3[50]_LAM8").warnings[0]


def refusal(estimate, *arguments):
    with pytest.raises(InputError) as caught:
        estimate(*arguments)
    return caught.value.place, caught.value.message


@pytest.mark.parametrize(
    ("code", "kind", "index", "words"),
    [
        ("G16_WS89_G16_AIR25_WS89_G16", "any", 2, "third leaf"),
        ("G16_WS89_G16_RC13_G16", "any", 2, "third leaf"),
        ("BRK90_AIR25_OSB11_WS140_G13", "any", 3, "third leaf"),
        ("CS100_AIR50_CS100_AIR50_CS100", "any", 4, "third leaf"),
        ("WS89_G16", "any", 0, "Nothing covers"),
        ("CON200_SS64", "any", 1, "Nothing covers"),
        ("G16_AIR50_G16", "any", 1, "Add studs or joists"),
        ("G16_GFB50_CON200", "any", 1, "Fibre adds no depth"),
        ("G16_WS89_GFB200_G16", "any", 2, "does not fit"),
        ("G16_WS89_WS89_G16", "any", 2, "must not touch"),
        ("G16_WS89_AIR25_WS89_AIR25_WS89_G16", "any", 5, "one or two rows"),
        ("G16_WS89_RC13_AIR25_WS89_G16", "any", 2, "must carry a board"),
        ("G16_WS89_RC13_RC13_G16", "any", 3, "already has"),
        ("G16_RC13_WJ235_PLY16", "any", 1, "written from its top"),
        ("G16_WJ235_PLY16", "any", 0, "written from its top"),
        ("CON200_RES30[20]_SCR55", "any", 2, "written from its top"),
        ("G16_WS89_G16", "floor", 1, "not built on wood studs"),
        ("PLY16_WJ235_G16", "wall", 1, "not built on wood joists"),
        ("SCR55_RES30[20]_CON200", "wall", 0, "A wall has no screed"),
        ("CON150_AIR50_CON150", "floor", 2, "one slab"),
        ("CLT105_AIR25_CLT105", "any", 2, "one panel"),
        ("CS100_SS50_CS100", "any", 1, "only air and fibre"),
        ("CAR8_CON200", "any", 0, "covering"),
        ("RES30[20]_SCR55", "any", 0, "as a lining"),
        ("PLA10", "any", 0, "cannot stand alone"),
        ("CON500_CON600", "any", 1, "at most 1000 mm"),
    ],
)
def test_an_assembly_that_is_not_described_is_refused_at_its_layer(code, kind, index, words):
    place, message = refusal(estimate_assembly, code, kind)
    assert place == (index,)
    assert words in message


@pytest.mark.parametrize(
    ("code", "index", "words"),
    [
        ("SCR55_RES30[20]", 1, "from the base outward"),
        ("G13_SS64_G13", 1, "third leaf"),
        ("RES30[20]_SS64_G13", 1, "Remove one of the two"),
        ("AIR50_SCR55", 1, "cannot span"),
        ("SS64_WS64_G13", 1, "already framed"),
        ("AIR50_BRK100", 1, "A lining has no brick"),
    ],
)
def test_a_lining_that_is_not_described_is_refused_at_its_layer(code, index, words):
    place, message = refusal(estimate_lining, code)
    assert place == (index,)
    assert words in message


@pytest.mark.parametrize("steel_mm", [0, 25, float("nan")])
def test_absurd_steel_is_refused_at_the_studs(steel_mm):
    assert refusal(estimate_assembly, "G16_SS92_G16", "wall", steel_mm)[0] == (1,)


def test_no_lining_is_estimated_on_a_frame():
    place, message = refusal(estimate_lining, "RES30[20]_SCR55", None, LiningBase("framed", 60, None))
    assert place == ()
    assert "concrete, masonry and CLT only" in message
