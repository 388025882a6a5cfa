"""Changes of layers: which are made, in what words, and that none gains by another formula."""

import random

import pytest

from acoustics.engine.build_ups.estimate import estimate_assembly
from acoustics.projects.improve import wording
from acoustics.projects.samples import designs
from acoustics.projects.schema import PairSpec, validated
from catalog.records import LiningRecord
from tests.building_blocks import example
from tests.projects.improve import catalogs
from tests.projects.improve.catalogs import (
    MODES,
    ROOMS,
    build_up,
    calculated,
    context_with,
    improved,
    locked_but,
    options_of,
    shipped_with,
)

STUDS, DABS = "G13_WS89(406)_G13", "G13_AIR10_BLK190_AIR10_G13"
LINED, FLOATING = "G13_SS41(610)_BLK190_SS41(610)_G13", "SCR55_RES30[20]_CON200"
JOISTS = "OSB18_WJ235(406)_GFB89_FC22(406)_G16"


def alone(code="A", floor=False, **keys):
    """A pair with no flanking."""
    pair = {"standard": "astm", "method": "simplified", "separating": {"assembly": code}}
    orientation = "vertical" if floor else "horizontal"
    return ROOMS | pair | {"orientation": orientation, "junctions": [{"type": "none"}] * 4} | keys


def single_changes(layers, locks=None, **keys):
    """The words of each single change to a separating build-up, by the layers that it leads to."""
    pair = alone(floor=layers in (FLOATING, JOISTS)) | (locks or {})
    slots, context = options_of(pair, context_with([build_up("A", layers, **keys)]))
    slot, spec = slots["separating"], validated(PairSpec, pair)
    return {
        option.new.short_code: wording.changes(spec, [(slot, option)], context.library)[0].action
        for option in slot.options
        if len(option.moves) == 1
    }


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            STUDS,
            "2G13_WS89(406)_G13",
            "Add a second 13 mm board on one face of the separating wall (source side)",
        ),
        (STUDS, "2G13_WS89(406)_2G13", "Add a second 13 mm board on both faces"),
        (STUDS, "G16_WS89(406)_G16", "Use 16 mm fire-rated board for the 13 mm on both faces"),
        (STUDS, "G13_WS89(406)_RC13(610)_G13", "Put resilient channels behind the board on one face"),
        (STUDS, "G13_WS89(406)_GFB89_G13", "Add 89 mm glass fibre in the cavity"),
        (DABS, "G13_AIR10_BLK190_AIR10_SS48(600)_GFB45_G13", "Put free-standing 48 mm studs and glass fibre"),
        (LINED, "G13_SS41(610)_BLK190_AIR25_SS41(610)_G13", "Leave a gap of 25 mm behind the studs"),
        (
            LINED,
            LINED.replace("BLK190", "BLK240"),
            "Thicken the concrete block of the separating wall from 190",
        ),
        (LINED, "G13_SS41(610)_BLK190_SS41(610)_GFB41_G13", "Add 41 mm glass fibre behind the board"),
        (FLOATING, "SCR55_RES30[10]_CON200", "softer resilient layer on the separating floor, 10 MN/m³"),
        (FLOATING, "SCR70_RES30[20]_CON200", "Thicken the screed on the separating floor from 55 to 70 mm"),
        (JOISTS, f"GCON38_{JOISTS}", "Pour 38 mm gypsum concrete on the separating floor"),
        (JOISTS, JOISTS.replace("FC", "RC"), "resilient channels behind the board on the underside"),
    ],
)
def test_each_change_is_told_in_a_consultants_words(old, new, words):
    assert words in single_changes(old)[new]


@pytest.mark.parametrize("loadbearing", [True, False])
def test_only_studs_that_carry_no_load_are_spaced_wider(loadbearing):
    found = single_changes("G16_SS92(406)_GFB89_G16", steel_mm=0.46, loadbearing=loadbearing)
    assert ("G16_SS92(610)_GFB89_G16" in found) is not loadbearing


def test_a_new_build_up_keeps_its_frame_steel_and_load():
    wall = build_up("A", "G16_SS92(406)_G16", steel_mm=0.46, loadbearing=True)
    options = options_of(alone(), shipped_with([wall]))[0]["separating"].options
    made = [option.new for option in options if option.from_layers]
    assert len(made) > 20
    assert {(new.frame_material, new.steel_mm, new.loadbearing) for new in made} == {("steel", 0.46, True)}


def test_a_locked_lining_stays_inside_a_build_up_too():
    found = single_changes(LINED, {"locked": ["separating.source_lining"]})
    assert {code.partition("_BLK")[0] for code in found} == {"G13_SS41(610)"}
    assert len({code.partition("_BLK")[2] for code in found}) > 3
    assert single_changes(LINED, {"locked": ["separating"]}) == {}


def test_a_build_up_with_a_fire_safety_warning_breeds_no_offers():
    assert single_changes(STUDS, warning="It burns.", fire_safety=True) == {}


def test_changes_combine_and_the_least_disturbing_comes_first():
    context = context_with([build_up("A", STUDS)])
    wanted = estimate_assembly("G13_WS89(406)_GFB89_RC13(610)_2G13").ratings.stc
    offers = improved(alone(), wanted, context).offers
    assert 1 < len(offers[0].changes) <= 3
    ranks = [(len(offer.changes), offer.points) for offer in offers]
    assert ranks == sorted(ranks)
    for offer in offers:
        (record,) = offer.records
        assert estimate_assembly(record.build_up).ratings.stc == offer.value >= wanted


def test_layers_that_the_project_has_already_need_no_new_record():
    better = "G13_WS89(406)_GFB89_G13"
    context = context_with([build_up("A", STUDS), build_up("B", better)])
    options = options_of(alone(), context)[0]["separating"].options[1:]
    assert [option.new.code for option in options if option.new.short_code == better] == ["B"]


def test_a_floor_and_its_ceiling_change_together():
    pair = designs.wood_frame()[0] | {"name": "P"} | locked_but("J1", "J3")
    best = improved(pair, 99, shipped_with()).best
    floor, _, ceiling, _ = best.evaluation.spec.junctions
    assert floor.assembly == ceiling.assembly
    slots = options_of(pair, shipped_with())[0]
    assert slots["J1"].group == slots["J3"].group
    assert len(slots["J1"].options) > 1


def _annex_b(code, mass):
    keys = {"density_kg_m3": 2300, "longitudinal_speed_m_s": 3500, "internal_loss": 0.006, "critical_hz": 110}
    return {
        "code": code,
        "structure": "heavy",
        "estimated": True,
        "mass_kg_m2": mass,
        "stc": 48,
        "rw": 48,
    } | keys


def _mixed_catalog(rng):
    """Like constructions of every basis. The tests lie up to 10 dB below the model, and the estimates above it."""
    assemblies, linings = [], []
    for size in (150, 200):
        layers, model = f"CON{size}", estimate_assembly(f"CON{size}")
        gap = rng.uniform(3, 10)
        test = catalogs.heavy(rng, f"TEST{size}", "any", model.mass_kg_m2) | {"short_code": layers}
        test["tl_db"] = {hz: level - gap for hz, level in test["tl_db"].items()}
        listed = test | {"code": f"LIST{size}", "listed": True, "source": "A made-up table"}
        annex = _annex_b(f"ANNEX{size}", model.mass_kg_m2 + 1) | {"stc": 70, "rw": 70}
        assemblies += [test, listed, annex, build_up(f"BUILT{size}", layers)]
    assemblies.append(build_up("BRICK", "BRK215", kind="wall"))
    linings += [
        catalogs.lining(rng, "TESTED", "any"),
        catalogs.lining(rng, "ANNEX-D", "any") | {"estimated": True},
    ]
    linings += [build_up("STUDS", "SS41(610)_GFB38_G13"), build_up("BONDED", "RES50[10]_G13")]
    linings.append(build_up("DABS", "AIR10_G13"))
    return assemblies, linings


def formula_of(record):
    """One formula serves every board over a cavity, however it is mounted."""
    hollow = any(layer.part in ("studs", "channel", "gap") for layer in record.estimate.layers)
    return "over a cavity" if hollow and isinstance(record, LiningRecord) else record.estimate.family


def assert_no_other_formula(old, new):
    if old is None or new is None or not new.estimated:
        return
    if new.build_up:
        assert old.build_up
        assert formula_of(new) == formula_of(old)
    elif old.build_up:
        pytest.fail(f"{new.code} is another formula's estimate for {old.code}.")
    elif old.code in new.source:
        was, now = (estimate_assembly(each.short_code, old.kind, old.steel_mm).ratings for each in (old, new))
        assert 0 <= new.ratings.stc - old.ratings.stc <= now.stc - was.stc
        assert new.ratings.rw - old.ratings.rw <= now.rw - was.rw


@pytest.mark.parametrize("seed", range(8))
def test_nothing_gains_by_another_formula(seed):
    rng = random.Random(seed)
    assemblies, linings = _mixed_catalog(rng)
    context = shipped_with(assemblies, linings)
    bases = ["TEST150", "LIST150", "ANNEX150", "BUILT150"]
    wall, slab = bases[seed % 4], rng.choice(bases)
    pair = catalogs.heavy_pair(*MODES[seed // 2], wall, slab)
    pair["separating"]["source_lining"] = rng.choice(linings)["code"]
    if pair["method"] == "detailed":
        pair["junctions"] = [junction | {"assembly": "BUILT150"} for junction in pair["junctions"]]
    options = [option for slot in options_of(pair, context)[0].values() for option in slot.options]
    assert any(option.from_layers for option in options)
    for option in options:
        assert_no_other_formula(option.old, option.new)
        if option.old and option.new and option.old.short_code:
            assert option.new.short_code != option.old.short_code
    start = calculated(pair, context)
    for offer in improved(pair, start.result.rating + 2, context).offers:
        assert [each.type for each in offer.evaluation.spec.junctions] == [
            each.type for each in start.spec.junctions
        ]


@pytest.mark.parametrize("code", ["CFS-S152-W01", "CFS-S92-W21", "CFS-J254-F01", "CON200", "BLK190(NW)"])
def test_a_tested_record_gains_the_models_difference_and_not_its_gap_to_the_model(code):
    tested = shipped_with().library.assemblies[code].as_data()

    def gains(lower_db):
        spectrum = {hz: level - lower_db for hz, level in tested["tl_db"].items()}
        record = tested | {"code": "A", "tl_db": spectrum, "stc": tested["stc"] - lower_db}
        record = {key: value for key, value in record.items() if key not in ("rw", "c", "ctr")}
        slot = options_of(alone(floor="-J" in code), context_with([record]))[0]["separating"]
        for option in slot.options[1:]:
            assert option.new.basis == "estimated"
            was, now = (
                estimate_assembly(one.short_code, one.kind, one.steel_mm) for one in (option.old, option.new)
            )
            assert option.new.ratings.stc - option.old.ratings.stc <= now.ratings.stc - was.ratings.stc
        return {
            option.new.short_code: option.new.ratings.stc - option.old.ratings.stc
            for option in slot.options[1:]
        }

    assert max(gains(0).values()) > 0
    assert gains(10) == gains(0)


def test_a_test_of_no_better_layers_does_not_replace_a_build_up():
    flattering = {"structure": "heavy", "stc": 80, "mass_kg_m2": 500}
    tests = [flattering | {"code": f"T{size}", "short_code": f"CON{size}"} for size in (190, 300)]
    options = options_of(alone(), context_with([build_up("A", "CON200"), *tests]))[0]["separating"].options[
        1:
    ]
    assert [option.new.code for option in options if not option.from_layers] == ["T300"]


def test_a_wall_that_its_junctions_were_tested_with_keeps_its_layers():
    slots = options_of(example("RR-337 4.2-H1"), shipped_with())[0]
    assert not any(option.from_layers for option in slots["separating"].options)


def test_estimates_stand_beside_the_tested_offers_of_a_pair_that_has_none():
    pair = example("RR-333 4.1-V1")
    found = improved(pair, calculated(pair, shipped_with()).result.rating + 1)
    assert found.offers
    assert not any(record.estimated for offer in found.offers for record in offer.evaluation.records)
    assert 0 < len(found.from_layers.offers) <= 3
    assert all(offer.from_layers for offer in found.from_layers.offers)


def test_estimates_do_not_push_out_a_tested_fix():
    clumsy = {"code": "TESTED", "position": "ceiling", "delta_stc": 12, "mass_kg_m2": 400}
    slab = catalogs.heavy_pair("astm", "simplified", "W", "W") | {"orientation": "vertical"}
    context = context_with([build_up("W", "CON150")], [clumsy])
    offers = improved(slab, calculated(slab, context).result.rating + 1, context).offers
    assert 2 < len(offers) <= 6
    assert offers[0].from_layers
    assert "TESTED" in {offer.evaluation.spec.separating.receiving_lining for offer in offers}
