"""Paths whose data is unknown. Expected values are energy sums worked out here."""

import math

import pytest

from acoustics.projects.calculation.chart_series import path_bars
from acoustics.projects.calculation.results_json import result_data
from catalog.validation import InvalidInputError
from tests.engine.made_up import evaluation, pair

SPECIFIED = {"type": "specified"}
DOOR = {"type": "opening", "name": "Door", "area_m2": 2, "specified": True}


def in_place(rating, **terms):
    """A junction of this rating in the rooms of 12.5 m²."""
    level = rating - 10 * math.log10(1.25)
    return {"type": "given-dnf", "field_measured": True, "dnf": {"combined": {"rw": level, **terms}}}


def judged(limit, *junctions, quantity="rating", margin=0, **keys):
    junctions = [*junctions, *[in_place(110, c=0, ctr=0)] * (4 - len(junctions))]
    data = pair(junctions=junctions, **keys)
    return evaluation(data, requirement={"quantity": quantity, "limit": limit}, design_margin_db=margin)


def least(found):
    return {each["path"]: each["least"] for each in result_data(found)["specifications"]}


def allowance(limit, *known, shares=1):
    """The level of each of several equal paths with which the sum just rounds to the limit."""
    left = 10 ** (-(limit - 0.5) / 10) - sum(10 ** (-level / 10) for level in known)
    return -10 * math.log10(left / shares)


@pytest.mark.parametrize(("limit", "margin"), [(50, 0), (50, 3), (55, 0), (56, 0)])
def test_the_least_rating_meets_the_requirement_and_the_margin(limit, margin):
    found = judged(limit, in_place(110), SPECIFIED, margin=margin)
    rating = math.ceil(allowance(limit + margin, 56))
    assert least(found) == {"J2": rating}
    assert (found.verdict.outcome, found.verdict.margin_db) == ("pass", margin)
    assert f"provided that J2 (façade) reaches Rij,w {rating} dB in place" in found.verdict.caveats[0]
    assert not any("not counted" in caveat for caveat in found.verdict.caveats)


@pytest.mark.parametrize("standard", ["astm", "iso"])
@pytest.mark.parametrize("method", ["simplified", "detailed"])
def test_one_less_would_not_do(standard, method):
    def with_junction(junction):
        data = pair(junction, edge=2, separating="STUDS", standard=standard, method=method)
        return evaluation(data, requirement={"limit": 49})

    def tested(rating):
        level = rating - 10 * math.log10(1.25)
        return in_place(rating) | {"dnf": {"combined": {"stc": level, "rw": level}}}

    rating = least(with_junction(SPECIFIED))["J2"]
    assert with_junction(tested(rating)).verdict.outcome == "pass"
    assert with_junction(tested(rating - 1)).verdict.outcome == "fail"


def test_several_share_the_allowance_and_any_may_be_fixed():
    assert least(judged(50, SPECIFIED, SPECIFIED)) == dict.fromkeys(
        ("J1", "J2"), math.ceil(allowance(50, 56, shares=2))
    )
    found = judged(50, SPECIFIED | {"least": 60}, SPECIFIED)
    assert least(found) == {"J1": 60, "J2": math.ceil(allowance(50, 56, 60))}
    assert [each.fixed for each in found.specifications] == [True, False]


def test_a_figure_fixed_too_low_fails():
    found = judged(50, SPECIFIED | {"least": 45})
    assert (found.verdict.outcome, least(found)) == ("fail", {"J1": 45})


def test_nothing_would_do_where_the_rest_fails():
    found = judged(58, SPECIFIED)
    assert (found.verdict.outcome, found.verdict.provided_that, least(found)) == ("fail", "", {"J1": None})
    assert "No rating of J1 would meet the requirement" in found.verdict.caveats[0]


def test_a_margin_out_of_reach_still_says_what_the_requirement_takes():
    found = judged(54, SPECIFIED, margin=5)
    assert (found.verdict.outcome, least(found)) == ("marginal", {"J1": None})
    assert f"{math.ceil(allowance(54, 56))} dB in place" in found.verdict.provided_that
    assert "would meet the design margin" in found.verdict.caveats[1]


def test_a_door_is_specified_by_its_own_rating():
    (door,) = judged(40, airborne=[DOOR]).specifications
    wall = 56 + 10 * math.log10(12.5 / 10.5)
    rating = math.ceil(allowance(40, wall) - 10 * math.log10(12.5 / 2))
    assert (door.path, door.least) == ("A1", rating)
    assert door.ask.startswith(f"Rw of at least {rating} dB")


@pytest.mark.parametrize(
    ("path", "gain", "slope"),
    [
        ({"type": "small-element", "count": 2}, 10 * math.log10(12.5 / 20), 1),
        ({"type": "indirect"}, 10 * math.log10(1.25), 1),
        (
            {"type": "corridor", "source_area_m2": 10, "receiving_area_m2": 10, "absorption_m2": 5},
            10 * math.log10(0.5 * 1.25),
            2,
        ),
    ],
)
def test_every_airborne_path_can_be_specified(path, gain, slope):
    found = judged(50, airborne=[path | {"name": "Path", "specified": True}])
    assert least(found) == {"A1": math.ceil((allowance(50, 56) - gain) / slope)}


def test_a_supplier_is_asked_for_the_laboratory_figure():
    floor, facade = judged(50, SPECIFIED, SPECIFIED, sides_m=[9, 2.5]).specifications
    for each, lengths in ((floor, 4.5 / 9), (facade, 1)):
        asked = math.ceil(each.least - 10 * math.log10(22.5 / 10 * lengths))
        assert each.ask.startswith(f"Dn,f,w of at least {asked} dB")
    (nrc,) = evaluation(pair(SPECIFIED, edge=2, standard="astm")).specifications
    assert nrc.ask.startswith(f"Flanking STC of at least {nrc.least:g}, all paths together, for 12.5 m²")


def test_the_figure_is_in_the_terms_of_the_requirement():
    found = judged(50, SPECIFIED, quantity="r_w_ctr")
    assert least(found) == {"J1": math.ceil(allowance(50, 56))}
    assert found.specifications[0].quantity == "Rij,w + Ctr"
    # Where only Rw is asked for, nothing is claimed of Ctr.
    assert result_data(judged(50, SPECIFIED))["ctr"] is None


def test_a_junction_is_not_specified_for_a_laboratory_limit():
    found = evaluation(pair(SPECIFIED, standard="astm"), requirement="NBC-2020-STC55")
    assert (found.verdict.outcome, found.verdict.provided_that, least(found)) == ("pass", "", {"J1": 0})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"data": {"rw": 30}}, "data: A specified path has no data"),
        ({"specified": False}, "data: This is needed"),
        ({"specified": False, "data": {"rw": 30}, "least": 30}, "least: Only a specified path"),
        ({"specified": False, "data": {"rw": 30}, "listed": True}, "reference: Name the table"),
    ],
)
def test_a_path_has_one_basis(keys, message):
    with pytest.raises(InvalidInputError, match=message):
        judged(40, airborne=[DOOR | keys])


def test_a_fixed_figure_is_not_blamed_where_the_rest_fails():
    found = judged(58, SPECIFIED | {"least": 60}, SPECIFIED)
    assert least(found) == {"J1": None, "J2": None}
    assert found.verdict.caveats[0].startswith("No rating of J1 and J2 would meet the requirement")
    assert "J2" not in [bar.key for bar in path_bars(found.result)]
    assert found.result.total_flanking is None
