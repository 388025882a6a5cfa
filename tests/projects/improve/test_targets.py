"""A clear pass, specified paths, and both limits. The limits are set from each pair's own result."""

import pytest

from acoustics.projects.improve.offers import Target, improve
from acoustics.projects.samples import designs
from tests.projects.improve import catalogs
from tests.projects.improve.catalogs import (
    as_required,
    build_up,
    calculated,
    improved,
    locked_but,
    shipped_with,
)

SHIPPED = shipped_with()
SIDE_BY_SIDE, STACKED = (pair | {"name": "P"} for pair in designs.calcium_silicate())
SLAB_ONLY = {"locked": ["separating.source_lining", "separating.receiving_lining"]}
TOWER = designs.concrete_tower()[0] | {"name": "P", "method": "simplified"}


def limited(pair, airborne_db, impact_db=None, context=SHIPPED, **keys):
    """With limits that it misses by so many decibels; minus is to spare."""
    now = calculated(pair, context)
    requirement = {"quantity": "r_w", "limit": now.result.rating + airborne_db}
    if impact_db is not None:
        requirement |= {"impact_quantity": "ln_w", "impact_limit": now.impact.result.rating - impact_db}
    return pair | {"requirement": requirement | keys}


def outcomes(found):
    return {
        (offer.evaluation.verdict.outcome, offer.evaluation.impact.verdict.outcome) for offer in found.offers
    }


def test_a_pass_by_less_than_the_uncertainty_is_made_clear():
    pair = limited(STACKED | {"impact": False}, -1)
    assert calculated(pair, SHIPPED).verdict.outcome == "marginal"
    assert {offer.evaluation.verdict.outcome for offer in as_required(pair, SHIPPED).offers} == {"pass"}


def test_without_a_clear_pass_the_least_pass_is_offered_and_that_is_said():
    pair = STACKED | {"impact": False} | locked_but("separating")
    top = improved(pair, 99, SHIPPED).best.value
    found = as_required(pair | {"requirement": {"quantity": "r_w", "limit": top}}, SHIPPED)
    assert {offer.evaluation.verdict.outcome for offer in found.offers} == {"marginal"}
    assert "pass within the margin" in found.concession


def test_an_offer_makes_a_hopeless_pair_possible_and_says_on_what_condition():
    context = shipped_with([build_up("THIN", "G13_SS92(406)_G13", steel_mm=0.46)])
    pair = TOWER | {"separating": {"assembly": "THIN"}}
    assert {each.least for each in calculated(pair, context).specifications} == {None}
    offers = improved(pair, 47, context).offers
    assert offers
    for offer in offers:
        assert offer.provisos == [offer.evaluation.verdict.provided_that]
        # Two paths share at least a decibel: 10 lg(2 / (1 − 10^−0.1)) = 9.9 dB above the limit.
        assert all(47 < each.least <= 57 and not each.fixed for each in offer.evaluation.specifications)


def test_a_higher_target_is_met_by_specifying_more():
    pair = designs.office() | {"name": "P", "requirement": {"quantity": "dnt_w", "limit": 35}}
    now = calculated(pair, SHIPPED)
    (offer,) = improve(now, SHIPPED, Target.of_requirement(now, 38)).offers
    assert offer.changes[0].action.startswith("Specify more for J1 (Raised floor)")
    assert calculated(offer.evaluation.spec.as_data(), SHIPPED).verdict.value == offer.value >= 38
    both = zip(now.specifications, offer.evaluation.specifications, strict=True)
    assert all(new.fixed and new.least - old.least in (3, 4) for old, new in both)


def test_a_figure_that_the_author_fixed_stays():
    pair = designs.office() | {"name": "P", "requirement": {"quantity": "dnt_w", "limit": 35}}
    pair["airborne"] = [pair["airborne"][0] | {"least": 45}]
    (offer,) = improved(pair, calculated(pair, SHIPPED).result.rating + 2, SHIPPED).offers
    assert offer.evaluation.spec.airborne[0].least == 45


@pytest.mark.parametrize("method", ["simplified", "detailed"])
@pytest.mark.parametrize("pair", [STACKED, SIDE_BY_SIDE], ids=["stacked", "side by side"])
@pytest.mark.parametrize(("airborne_db", "impact_db"), [(-6, 2), (1, 1)])
def test_every_offer_meets_both_limits(pair, method, airborne_db, impact_db):
    found = as_required(limited(pair | {"method": method}, airborne_db, impact_db), SHIPPED)
    assert outcomes(found) == {("pass", "pass")}
    assert all(offer.impact_in_words.startswith("L′n,w ") for offer in found.offers)


@pytest.mark.parametrize(
    ("locks", "changes"),
    [({}, ("softer", "Thicken the screed", "Hang a lining")), (SLAB_ONLY, ("Thicken the concrete",))],
)
def test_footsteps_are_met_with_a_softer_layer_a_heavier_screed_a_ceiling_or_a_thicker_slab(locks, changes):
    found = as_required(limited(STACKED | locks, -6, -1), SHIPPED)
    told = " ".join(change.action for offer in found.offers for change in offer.changes)
    assert all(words in told for words in changes)
    assert outcomes(found) == {("pass", "pass")}


def test_what_meets_one_limit_and_breaks_the_other_is_not_offered():
    linings = [
        {"code": "NOW", "position": "floor", "delta_rw": 3, "delta_lw": 25},
        {"code": "LOUD", "position": "floor", "delta_rw": 15, "delta_lw": 10},
        {"code": "THIN", "position": "floor", "delta_rw": -8, "delta_lw": 35},
    ]
    context = catalogs.context_with([build_up("SLAB", "CON200")], linings)
    pair = catalogs.heavy_pair("iso", "simplified", "SLAB", "SLAB") | locked_but("separating.source_lining")
    pair |= {
        "orientation": "vertical",
        "impact": True,
        "separating": {"assembly": "SLAB", "source_lining": "NOW"},
    }
    now = calculated(pair, context).result.rating
    assert improved(limited(pair, 1, 0, context) | {"impact": False}, now + 1, context).offers
    for airborne_db, impact_db, goal in ((1, 0, now + 1), (0, 1, now), (0, 1, now - 20)):
        found = improved(limited(pair, airborne_db, impact_db, context), goal, context)
        assert (found.offers, found.best.changes) == ((), ())
    assert "limited by impact sound on path" in found.limit_in_words


@pytest.mark.parametrize(("impact_db", "met"), [(1, True), (30, False)])
def test_a_recommended_limit_is_met_where_it_can_be_and_otherwise_named(impact_db, met):
    pair = limited(STACKED | SLAB_ONLY, 1, impact_db, impact_binding="recommended")
    found, now = as_required(pair, SHIPPED), calculated(pair, SHIPPED).impact.verdict.value
    assert outcomes(found) == {("pass", "pass" if met else "fail")}
    assert ("the recommended L′n,w of at most" in found.concession) is not met
    if met:
        assert "and, for impact sound, L′n,w" in found.aim_in_words(found.offers[0].evaluation)
        assert found.aim_in_words(found.offers[0].evaluation).endswith("the recommendation)")
    assert all(offer.evaluation.impact.verdict.value <= now for offer in found.offers)


def test_a_required_limit_is_not_given_up():
    assert as_required(limited(STACKED | SLAB_ONLY, 1, 30), SHIPPED).offers == ()


def test_a_framed_floor_is_improved_towards_its_laboratory_limit():
    context = shipped_with([build_up("FLOOR", "OSB18_WJ235(406)_G16")])
    pair = designs.wood_frame()[1] | {"name": "P", "impact": True, "separating": {"assembly": "FLOOR"}}
    limit = context.library.assemblies["FLOOR"].iic + 5
    requirement = {"quantity": "astc", "limit": 25, "impact_quantity": "iic", "impact_limit": limit}
    found = as_required(pair | {"requirement": requirement}, context)
    assert outcomes(found) == {("pass", "pass")}
    assert all(offer.records[0].iic > limit for offer in found.offers)


def test_more_is_specified_in_the_requirements_terms_for_a_target_in_others():
    pair = designs.office() | {"name": "P", "requirement": {"quantity": "dnt_w_ctr", "limit": 30}}
    goal = calculated(pair, SHIPPED).result.rating + 8
    offer = improved(pair, goal, SHIPPED).offers[0]
    assert calculated(offer.evaluation.spec.as_data(), SHIPPED).result.rating == goal
    assert all(each.quantity.endswith("+ Ctr") for each in offer.evaluation.specifications)


def test_an_offer_shows_its_layers_and_compares_with_what_is_specified_now():
    pair = designs.concrete_tower()[0] | {"name": "P"}
    pair["junctions"][1] = pair["junctions"][1] | {"least": 60}
    now = calculated(pair, SHIPPED).specifications[1].taken
    offers = improved(pair, 52, SHIPPED).offers
    assert any(offer.records for offer in offers)
    for offer in offers:
        assert offer.changes[-1].records.endswith(f"(now {now:g})")
        assert offer.name.startswith(offer.changes[0].action)
        told = " ".join(change.description for change in offer.changes)
        assert all(layer.label in told for record in offer.records for layer in record.estimate.layers)
