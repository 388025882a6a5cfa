"""The detailed method with data that has only a single number."""

import pytest
from pytest import approx

from acoustics.engine.working.notes import SHAPED
from tests.building_blocks import evaluated
from tests.engine.made_up import ASSEMBLIES, evaluation, pair, value, warned

WALL = {"code": "W", "structure": "framed", "mass_kg_m2": 45, "stc": 55, "rw": 54}
SLAB = {"code": "S", "structure": "heavy", "mass_kg_m2": 450, "stc": 58, "rw": 58}


def detailed(*arguments, assemblies=(WALL,), requirement=None, **keys):
    data = pair(*arguments, **{"separating": "W", "method": "detailed"} | keys)
    return evaluation(data, assemblies, requirement=requirement or {"limit": 40})


@pytest.mark.parametrize(
    ("keys", "rating", "at_125_hz"),
    [({"standard": "astm"}, 55, 55 - 16 - 2), ({}, 54, 54 - 16 - 2), ({"bands": "octave"}, 54, 54 - 16 - 2)],
)
def test_it_takes_the_contour_that_rates_the_same(keys, rating, at_125_hz):
    found = detailed(**keys)
    assert (found.result.rating, value(found.result, "R_Dd", 125)) == (rating, at_125_hz)
    assert "W has only a single number, which takes the rating contour's shape" in warned(found.result)
    assert SHAPED in found.verdict.caveats


def test_a_stud_wall_on_slabs_has_a_route_that_the_nbc_accepts():
    def caveats(method):
        data = pair({"type": "framed-on-heavy", "assembly": "HEAVY"}, separating="W", standard="astm")
        return " ".join(evaluation(data | {"method": method}, [WALL]).verdict.caveats)

    assert "does not provide for the simplified method" in caveats("simplified")
    assert "does not provide" not in caveats("detailed")


def test_a_heavy_element_without_its_losses_gives_the_simplified_paths():
    def paths(method):
        junction = {"type": "rigid-cross", "assembly": "S"}
        return detailed(junction, separating="S", assemblies=[SLAB], method=method).result.path_ratings

    assert paths("detailed") == {key: int(rating) for key, rating in paths("simplified").items()}


def test_it_may_stand_beside_an_element_whose_losses_are_worked_out():
    found = detailed({"type": "rigid-cross", "assembly": "S"}, separating="HEAVY", assemblies=[SLAB])
    assert value(found.result, "Σl·α_D") == approx(0.05 * 15)


def test_two_linings_with_single_numbers_do_not_add_in_full():
    sides = {"assembly": "STUDS-ON-BLOCK", "source_lining": "A", "receiving_lining": "B"}
    found = evaluated(
        pair(separating=sides, method="detailed"),
        assemblies=[SLAB | {"code": "STUDS-ON-BLOCK"}],
        linings=[{"code": "A", "delta_rw": 10}, {"code": "B", "delta_rw": 4}],
    )
    assert found.result.rating == 58 + 10 + 2


@pytest.mark.parametrize(("ctr", "outcome"), [(None, "pass"), (-4, "pass"), (-10, "unknown")])
def test_the_contour_never_stands_in_for_a_worse_ctr(ctr, outcome):
    found = detailed(assemblies=[WALL | {"ctr": ctr}], requirement={"quantity": "r_w_ctr", "limit": 40})
    assert found.verdict.outcome == outcome
    assert ("does not give the Ctr of W" in " ".join(found.verdict.caveats)) == (outcome == "unknown")


def test_a_lining_without_ctr_gives_no_verdict_on_it():
    found = evaluated(
        pair(separating={"assembly": "HEAVY", "source_lining": "A"}, method="detailed"),
        assemblies=ASSEMBLIES,
        linings=[{"code": "A", "delta_rw": 10}],
        requirement="ADE-NEW",
    )
    assert found.verdict.outcome == "unknown"
