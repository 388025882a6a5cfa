"""What must hold of every estimate, whatever its constants."""

from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from acoustics.engine.build_ups.estimate import estimate_assembly, estimate_lining
from acoustics.engine.build_ups.layers import MATERIALS, Layer, parts_of
from acoustics.engine.errors import InputError


def sizes(allowed):
    return st.sampled_from(allowed) | st.floats(allowed.least, allowed.most)


def layers(*parts):
    def of(code):
        material = MATERIALS[code]
        optional = (material.spacing_mm, material.density_kg_m3, material.stiffness_mn_m3)
        given = (st.none() | sizes(each) if each else st.none() for each in optional)
        return st.builds(
            Layer, st.just(code), sizes(material.thickness_mm), st.integers(1, material.most_count), *given
        )

    return st.one_of([of(code) for code, each in MATERIALS.items() if not parts or each.part in parts])


def some(*parts, least=0):
    return st.lists(layers(*parts), min_size=least, max_size=max(least * 2, 1))


def codes(*groups):
    return st.tuples(*groups).map(lambda found: "_".join(layer.code for group in found for layer in group))


BOARDS, IN_CAVITY = some("board", "panel", least=1), some("fibre", "gap", "channel")
SPRING, SOLID = some("studs", "channel", "gap", "resilient"), some("concrete", "masonry", "clt", least=1)
WALLS = codes(BOARDS, IN_CAVITY, some("studs", least=1).map(lambda found: found[:1]), IN_CAVITY, BOARDS)
LINED_WALLS = codes(BOARDS, SPRING, some("plaster"), SOLID, SPRING, BOARDS)
FLOORS = codes(
    some("topping", "concrete"), some("panel", least=1), some("joists", least=1), IN_CAVITY, BOARDS
)
LININGS = codes(SPRING, some("board", "panel", "topping", "plaster", "covering", least=1))
ANYTHING = codes(st.lists(layers(), max_size=6)) | st.text("GWSCONRE0126_.,()[] \n²ßı٣\0", max_size=24)
STEEL = st.none() | st.floats(0.3, 3)


def attempt(estimate, code, *arguments):
    try:
        return estimate(code, *arguments)
    except InputError as error:
        assert error.message.endswith((".", "?"))
        assert all(0 <= index < len(parts_of(code)) for index in error.place)
        return None


@settings(derandomize=True, deadline=None, max_examples=300)
@given(WALLS | LINED_WALLS | FLOORS | ANYTHING, st.sampled_from(["any", "wall", "floor"]), STEEL)
def test_any_text_gives_a_plausible_assembly_or_a_refusal(code, kind, steel_mm):
    if estimate := attempt(estimate_assembly, code, kind, steel_mm):
        for each in (estimate, *(estimate.leaves or ())):
            assert ((each.tl_db.values >= 0) & (each.tl_db.values <= 110)).all()
            assert each.mass_kg_m2 > 0 and each.thickness_mm > 0 and 2 <= each.uncertainty_db <= 8
            assert each.ln_db is None or ((each.ln_db.values >= 0) & (each.ln_db.values < 130)).all()


@settings(derandomize=True, deadline=None, max_examples=150)
@given(LININGS | ANYTHING, st.sampled_from(["CLT50", "CLT175", "AAC50", "BLK190", "CON600"]))
def test_any_text_gives_a_plausible_lining_or_a_refusal(code, base):
    if lining := attempt(estimate_lining, code, None, estimate_assembly(base).as_base()):
        assert ((lining.delta_tl_db.values > -25) & (lining.delta_tl_db.values < 80)).all()
        assert -25 < lining.ratings.rw < 60


@settings(derandomize=True, deadline=None, max_examples=100)
@given(WALLS | LINED_WALLS, STEEL)
def test_a_wall_is_the_same_from_either_face_and_in_either_case(code, steel_mm):
    wall = attempt(estimate_assembly, code, "wall", steel_mm)
    turned = attempt(estimate_assembly, "_".join(code.lower().split("_")[::-1]), "wall", steel_mm)
    assert (wall is None) == (turned is None)
    if wall:
        assert list(wall.tl_db.values) == list(turned.tl_db.values)
        assert (wall.mass_kg_m2, wall.uncertainty_db) == (turned.mass_kg_m2, turned.uncertainty_db)


@pytest.mark.parametrize("code", ["{}_G16_WS89_GFB89_G16", "PLY16_WJ235_RC13_{}", "CON150_SS64_{}", "G16_{}"])
def test_boards_may_be_counted_or_listed(code):
    counted, listed = (estimate_assembly(code.format(boards)) for boards in ("2G13", "G13_G13"))
    assert list(counted.tl_db.values) == list(listed.tl_db.values)
    assert (counted.iic, counted.critical_hz, counted.warnings) == (
        listed.iic,
        listed.critical_hz,
        listed.warnings,
    )


BOARD, FIBRE, CHANNELS = ("G16", "2G16"), ("", "GFB50_"), ("", "RC13(406)_", "RC13(610)_")


@pytest.mark.parametrize(
    ("code", "choices"),
    [
        ("{}_WS89({})_{}{}{}", (BOARD, (406, 610), FIBRE, CHANNELS, BOARD)),
        ("{}_SS{}(406)_{}{}{}", (BOARD, (64, 92, 152), FIBRE, CHANNELS, BOARD)),
        ("{}_WS89_{}AIR{}_WS89_{}", (BOARD, FIBRE, (10, 25, 75), BOARD)),
        ("{}PLY16_WJ{}_{}{}{}", (("", "GCON25_", "GCON38_"), (235, 286), FIBRE, CHANNELS, BOARD)),
        ("CS{}_SS{}_{}{}", ((115, 175, 240), (50, 75, 100), FIBRE, BOARD)),
        ("SCR{}_RES30[{}]_CON{}", ((40, 60), (50, 20, 8), (150, 200))),
    ],
)
def test_each_step_that_should_help_does_no_harm(code, choices):
    def rated(chosen):
        ratings = estimate_assembly(code.format(*chosen), "any", 0.46).ratings
        return np.array([ratings.stc, ratings.rw])

    for chosen in product(*choices):
        for place, options in enumerate(choices):
            for better in options[options.index(chosen[place]) + 1 :]:
                assert (rated((*chosen[:place], better, *chosen[place + 1 :])) >= rated(chosen)).all(), chosen


@pytest.mark.parametrize("material", ["CON", "HCON", "BLK", "CS", "AAC", "CLT"])
def test_a_thicker_element_gains_smoothly(material):
    """Annex B as printed jumps by 4 dB between 150 and 160 mm of concrete."""
    steps = [estimate_assembly(f"{material}{thickness}") for thickness in range(100, 400, 4)]
    for thinner, thicker in pairwise(steps):
        assert 0 <= thicker.ratings.rw - thinner.ratings.rw <= 1
        assert np.abs(thicker.tl_db.values - thinner.tl_db.values).max() < 1.5


@pytest.mark.parametrize(
    ("code", "values"),
    [("CON200_AIR{}_GFB10_G13", range(10, 120)), ("CON200_RES50[{}]_G13", range(10, 400, 2))],
)
def test_a_lining_has_no_jump_between_dabs_and_hangers_or_rows_of_table_d1(code, values):
    linings = [estimate_lining(code.format(value).removeprefix("CON200_")) for value in values]
    assert max(abs(one.ratings.rw - next_.ratings.rw) for one, next_ in pairwise(linings)) <= 2
    assert (
        max(
            np.abs(one.delta_tl_db.values - next_.delta_tl_db.values).max()
            for one, next_ in pairwise(linings)
        )
        < 2
    )
