from math import log10 as lg
from math import pi, sqrt

import pytest
from pytest import approx

from acoustics.projects.samples import iso, nrc
from tests.building_blocks import evaluated, example
from tests.engine.made_up import element, flat, refusal, result, value, warned

NRC = {"standard": "astm", "method": "detailed"}
# The part of α that goes into a neighbour of 100 Hz, by Kij.
INTO = {index: sqrt(0.1) * 10 ** (-index / 10) for index in (8.7, 5.7, -2)}
CROSS, PAST_THE_END, STOPS, CORNER = 3 * INTO[8.7], 2 * INTO[5.7], 2 * INTO[5.7], INTO[-2]


def all_alike(roles=(None,) * 4, **keys):
    junctions = [{"type": "rigid-cross", "assembly": "HEAVY", "role": role} for role in roles]
    return result(junctions=junctions, **NRC, **keys)


def test_the_roles_decide_which_element_runs_through():
    standard = all_alike()
    assert value(standard, "Σl·α_D") == approx(15 * CROSS)
    assert value(standard, "Σl·α_F1,f1") == approx(10 * CROSS + 4 * STOPS + 4 * CROSS)
    assert value(standard, "Σl·α_F2,f2") == approx(5 * CROSS + 8 * PAST_THE_END)
    assert value(standard, "Σl·α_F4,f4") == approx(13 * CROSS)
    under_a_roof = all_alike((None, "facade", "facade", "interior"))
    assert value(under_a_roof, "Σl·α_F2,f2") == approx(5 * CROSS + 4 * PAST_THE_END + 4 * CORNER)


def test_rooms_of_unequal_depth_each_have_their_own_losses_and_swapping_them_swaps_the_paths():
    there, back = all_alike(depths_m=[3, 6]), all_alike(depths_m=[6, 3])
    assert [value(there, f"Σl·α_{end}4") for end in "Ff"] == approx([11 * CROSS, 17 * CROSS])
    assert list(there.step("R_Fd2").value) == list(back.step("R_Df2").value)
    assert there.apparent == approx(back.apparent)


def test_annex_l_perimeters_follow_from_the_roles():
    found = evaluated(iso.heavy_stacked(), assemblies=[iso.FLOOR, iso.FACADE, iso.INNER_WALL]).result
    sums = [value(found, f"Σl·α_{name}") for name in ("D", "F1,f1", "F2,f2", "F3,f3", "F4,f4")]
    assert sums == approx([2.659, 2.375, 2.548, 1.636, 1.839], abs=0.001)


@pytest.mark.parametrize(
    ("losses", "loss_factor"),
    [
        ({"total_factor": 0.04}, 0.04),
        ({"total_factor": flat(0.03)}, 0.03),
        ({"ts_s": flat(0.11)}, 2.2 / (1000 * 0.11)),
        ({"constant": 0.5}, 0.01 + 0.5 / sqrt(1000)),
        (
            {"perimeter_m": 3},
            0.01 + 1.21 * 343 / (pi * 1000 * 400) + 343 * 3 / (pi**2 * 12.5 * sqrt(1000 * 100)),
        ),
    ],
)
def test_given_losses_against_the_estimated_laboratory_ones(losses, loss_factor):
    found = result(separating={"assembly": "HEAVY", "losses": losses}, **NRC)
    laboratory = 0.01 + 400 / (485 * sqrt(1000))
    assert value(found, "R_D,situ", 1000) == approx(56 + 10 * lg(loss_factor / laboratory))
    assert any("(C.3)" in note.text for note in found.assumptions)


def test_losses_are_given_one_way():
    assert "one way only" in refusal(
        separating={"assembly": "HEAVY", "losses": {"constant": 1, "perimeter_m": 2}}
    )


def test_a_whole_slab_takes_the_losses_of_its_perimeter_but_no_more_than_the_room_can_give_off():
    def slab(*sides):
        data = example("RR-333 5.4.1")
        data["junctions"][0]["losses"] = {"whole_sides_m": sides, "bounded_by": nrc.BLOCK}
        records = nrc.project()["measured_junctions"]
        return value(evaluated(data, measured_junctions=records).result, "Σl·α_F1,f1")

    at_the_facade = 2 * sqrt(0.098) * 10**-0.58
    assert slab(12, 8) == approx(40 * at_the_facade)
    assert slab(100, 100) == approx(4 * at_the_facade + 14 * sqrt(0.091) * 10**0.5)


def test_an_edge_of_which_nothing_is_known_takes_the_least_usual_loss_and_says_so():
    found = result({"type": "rigid-cross", "assembly": "HEAVY"}, **NRC)
    assert value(found, "Σl·α_D") == approx(5 * CROSS + 10 * 0.05)
    assert any("least usual α of 0.05" in note.text for note in found.assumptions)


def test_the_velocity_level_difference_is_never_negative():
    losses = {"total_factor": 0.001}
    junction = {
        "type": "given-kij",
        "assembly": "HALF",
        "kij_db": {"Ff": 0, "Fd": 0, "Df": 0},
        "losses": losses,
    }
    assert value(result(junction, **NRC), "D_v,Ff1,situ", 125) == 0


def test_the_laboratory_estimate_is_flagged_above_its_range():
    found = result(separating="VAULT", assemblies=[element("VAULT", "heavy", 900, 66)], **NRC)
    assert "below 800 kg/m²" in warned(found)


@pytest.mark.parametrize(
    ("separating", "message"),
    [
        ("HCON305", "HCON305 has no internal loss factor"),
        ("GAPS", "GAPS has no value at 160, 4000 Hz"),
    ],
)
def test_the_detailed_method_names_what_a_record_lacks(separating, message):
    gaps = element("GAPS", "heavy", 300, 50, tl_db={hz: 50 for hz in flat(0) if hz not in (160, 4000)})
    assert message in refusal(separating=separating, assemblies=[gaps], orientation="vertical", **NRC)
