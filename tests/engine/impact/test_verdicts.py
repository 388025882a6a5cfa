"""Verdicts on impact sound, specified coverings, and what is said where nothing can be calculated."""

import json
from io import StringIO

import numpy as np
import pytest
from django.core.management import call_command

from acoustics.engine.impact.coverings import typical_covering
from acoustics.engine.impact.verdict import impact_margin
from acoustics.engine.spectra.impact_ratings import rate_covering
from acoustics.engine.working.notes import SHAPED
from acoustics.projects.calculation.results_json import result_data
from acoustics.projects.samples import iso_impact
from tests.engine.impact.floors import evaluation, impact, limit, said, side_by_side, stacked
from tests.engine.made_up import element, flat

DETAILED, ASTM = {"method": "detailed"}, {"method": "detailed", "standard": "astm"}
# Only the direct path: 70 dB less the covering, in a room of 55 m³, where L′nT is 2.46 dB under L′n.
ALONE = {"type": "no-contact", "assembly": "HALF"}
NBC = {"requirement": "NBC-2020-ASTC47"}
SPECIFIED = {"type": "specified"}


@pytest.mark.parametrize(
    ("requirement", "design_margin", "expected"),
    [
        (limit("ln_w", 50), 0, (50, 0, "Pass")),
        (limit("ln_w", 49), 0, (50, -1, "Fail")),
        (limit("ln_w", 52), 3, (50, 2, "Pass within the margin")),
        (limit("lnt_w", 48), 0, (48, 0, "Pass")),
        (limit("ln_w", 52, impact_allowance_db=3), 0, (50, -1, "Fail")),
        (limit("ln_w", 49, impact_binding="guidance"), 0, (50, -1, "Short of the guidance")),
        (limit("ln_w_lab", 55, impact_binding="recommended"), 0, (50, 5, "Meets the recommendation")),
        (limit("nisr", 45), 0, (None, None, "No verdict")),
        (limit("lnt_w_ci50", 53), 0, (None, None, "No verdict")),
    ],
)
def test_a_level_has_its_margin_below_the_limit(requirement, design_margin, expected):
    found = evaluation(
        stacked(ALONE, covering="C20"), requirement=requirement, design_margin_db=design_margin
    )
    verdict = found.impact.verdict
    assert (verdict.value, verdict.margin_db, verdict.label) == expected
    assert impact_margin(found.result.pair, verdict.requirement) == pytest.approx(
        np.nan if expected[1] is None else expected[1], nan_ok=True
    )


@pytest.mark.parametrize(("requirement", "level"), [("DIN-4109-1", 55), ("FR-1999", 45)])
def test_germany_leaves_a_carpet_out_and_france_counts_it(requirement, level):
    floor = {"assembly": "SLAB", "source_lining": "SCREED"}
    found = impact(stacked(ALONE, separating=floor, covering="CARPET"), requirement=requirement)
    assert found.result.rating == level
    assert ("CARPET is a soft covering" in " ".join(found.verdict.caveats)) == (level == 55)


def test_an_estimate_is_flagged_once_and_must_pass_by_its_error():
    # 164 − 35 lg 400 = 72.9.
    found = impact(stacked(ALONE, separating="HEAVY"), requirement=limit("ln_w", 74))
    assert (found.verdict.value, found.verdict.outcome) == (73, "marginal")
    assert [note.kind for note in found.warnings] == ["estimated"]
    assert found.verdict.rests_on == ("This verdict rests on estimated data.",)


@pytest.mark.parametrize("keys", [{"mass_kg_m2": 90}, {"surface": "hollowcore"}])
def test_an_estimate_outside_its_range_qualifies_the_verdict(keys):
    floor = element("ODD", "heavy", 200, 48) | keys
    found = impact(stacked(ALONE, separating="ODD"), assemblies=[floor], requirement=limit("ln_w", 74))
    assert "outside its range" in " ".join(found.verdict.caveats)


@pytest.mark.parametrize(
    ("pair", "place", "cause"),
    [
        (stacked(standard="astm"), ("method",), "Choose the detailed method"),
        (stacked(SPECIFIED, separating="STUDS", **DETAILED), ("separating", "assembly"), "no impact data"),
        (
            stacked(SPECIFIED, separating="RATED", **ASTM),
            ("separating", "assembly"),
            "only a single impact rating",
        ),
        (stacked(SPECIFIED, separating="DECK"), ("separating", "assembly"), "is for heavy floors"),
        (
            stacked(SPECIFIED, separating="DECK", covering="C20", **DETAILED),
            ("covering",),
            "cannot go on the framed",
        ),
        (
            stacked(separating={"assembly": "SLAB", "source_lining": "R8"}),
            ("separating", "source_lining"),
            "no ΔL",
        ),
    ],
)
def test_what_cannot_be_calculated_keeps_its_airborne_result_and_names_the_cause(pair, place, cause):
    requirement = limit("nisr" if pair["standard"] == "astm" else "ln_w", 50)
    found, plain = (evaluation(pair | {"impact": on}, requirement=requirement) for on in (True, False))
    assert (found.result.rating, found.verdict.outcome) == (plain.result.rating, plain.verdict.outcome)
    assert (found.impact.verdict.outcome, found.impact.problem.place) == ("unknown", place)
    assert cause in found.impact.verdict.caveats[0]
    assert (plain.impact, len(plain.verdict.unchecked), found.verdict.unchecked) == (None, 1, ())


def test_a_reduction_by_band_with_no_base_is_flagged_on_a_framed_floor_and_a_single_number_refused():
    def covered(**data):
        pair = stacked(SPECIFIED, separating="DECK", covering="X", **DETAILED)
        return impact(pair, linings=[{"code": "X", **data}], requirement=limit("ln_w", 80))

    by_band = covered(delta_l_db=flat(9))
    assert "does not say what it was tested on" in said(by_band.warnings)
    assert "another construction" in " ".join(by_band.verdict.caveats)
    assert "cannot go on the framed" in covered(delta_lw=9).problem.message


def test_a_screed_that_counts_for_airborne_sound_on_a_topped_framed_floor_does_not_for_impact_sound():
    floor = element("TOPPED", "framed", 90, 55, ln_db=flat(75), surface="gypsum-concrete")
    pair = stacked(SPECIFIED, separating={"assembly": "TOPPED", "source_lining": "SCREED"}, **ASTM)
    found = evaluation(pair, [floor], **NBC)
    assert found.result.path_ratings["Dd"] == 62
    assert (found.impact.result, found.impact.laboratory, found.impact.verdict.outcome) == (
        None,
        None,
        "unknown",
    )


@pytest.mark.parametrize("method", ["simplified", "detailed"])
def test_a_laboratory_limit_is_judged_from_the_floors_own_rating(method):
    rated = impact(stacked(SPECIFIED, separating="RATED", standard="astm", method=method), **NBC)
    assert (rated.result, rated.headline, rated.verdict.margin_db) == (None, ("IIC", 52), -3)
    assert (rated.verdict.label, rated.verdict.tone) == ("Short of the recommendation", "advice")
    # A flat 50 dB is held by the 8 dB rule at 3150 Hz, where the contour is 18 dB down: 110 − (50 + 18 − 8).
    covered = impact(stacked(standard="astm", method=method, covering="C20"), **NBC)
    assert covered.verdict.value == 50
    assert impact(side_by_side(ALONE, standard="astm", method=method), **NBC).verdict is None


def test_a_covering_is_never_added_to_a_single_rating():
    mat = {"code": "OWN", "delta_l_db": flat(9), "base_assembly": "RATED"}
    found = impact(stacked(SPECIFIED, separating="RATED", covering="OWN", **ASTM), linings=[mat], **NBC)
    assert found.verdict.outcome == "unknown" and "IIC 52 as it is" in found.verdict.caveats[0]


def test_a_typical_covering_rates_as_it_is_named_and_is_flagged():
    assert [rate_covering(typical_covering(float(db))).delta_lw for db in range(61)] == list(range(61))
    assert (
        SHAPED in impact(stacked(covering="C32", **DETAILED), requirement=limit("ln_w", 60)).verdict.caveats
    )


@pytest.mark.parametrize("design_margin", [0, 2])
@pytest.mark.parametrize(
    "keys", [{}, DETAILED, {"separating": {"assembly": "SLAB", "receiving_lining": "R8"}}]
)
def test_the_specified_covering_is_the_least_that_passes(keys, design_margin):
    project = {"requirement": "DIN-4109-1", "design_margin_db": design_margin}
    found = impact(stacked(covering="specified", **keys), **project)
    least = found.specification.least
    assert (
        f"provided that the floor covering or floating floor reaches ΔLw {least} dB"
        in found.verdict.provided_that
    )

    def margin(delta_lw):
        bought = {"code": "BOUGHT", "delta_lw": delta_lw}
        return impact(stacked(covering="BOUGHT", **keys), linings=[bought], **project).verdict.margin_db

    assert margin(least - 1) < design_margin <= margin(least) == found.verdict.margin_db


@pytest.mark.parametrize(
    ("value", "least", "outcome"), [(50, 20, "pass"), (75, 0, "pass"), (25, None, "fail")]
)
def test_a_specified_covering_may_be_needless_or_hopeless(value, least, outcome):
    found = impact(stacked(ALONE, covering="specified"), requirement=limit("ln_w", value))
    assert (found.specification.least, found.verdict.outcome) == (least, outcome)
    assert bool(found.verdict.provided_that) == bool(least)


def test_under_astm_the_finished_floors_iic_is_specified():
    framed = impact(stacked(SPECIFIED, separating="STUDS", standard="astm", covering="specified"), **NBC)
    assert (framed.specification.least, framed.verdict.outcome) == (55, "pass")
    assert "provided that the finished floor reaches IIC 55" in framed.verdict.caveats[0]
    # A framed floor keeps its laboratory values, so without flanking its AIIC is its IIC.
    pair = stacked({"type": "none"}, separating="JOISTS", covering="specified", **ASTM)
    field = impact(pair, requirement=limit("aiic", 50))
    assert (
        field.specification.quantity_name == "IIC"
        and 50 <= field.specification.least == field.result.rating <= 51
    )


def test_without_a_limit_nothing_is_specified():
    found = impact(stacked(ALONE, covering="specified"))
    assert (found.result.rating, found.verdict, found.specification) == (70, None, None)
    assert "without one" in said(found.warnings)


def test_a_pair_without_the_key_has_no_impact_result():
    assert result_data(evaluation(stacked(impact=False)))["impact"] is None


@pytest.mark.any_database
def test_annex_g_through_the_command(tmp_path, catalog):
    (path := tmp_path / "annex-g.json").write_text(
        json.dumps({"format": 1, "name": "G", **iso_impact.project()})
    )
    call_command("calculate", path, "--json", "--steps", stdout=(printed := StringIO()))
    detailed, simplified = (pair["impact"] for pair in json.loads(printed.getvalue())["room_pairs"])
    assert [detailed[key] for key in ("ln_w", "lnt_w", "ci", "aiic")] == [41, 39, 2, None]
    assert (detailed["bands"]["100"], detailed["verdict"]["margin_db"]) == (pytest.approx(54.0, abs=0.15), 9)
    assert simplified["paths"] == {"Dd": 37.8, "Df1": 30.9, "Df2": 31.9, "Df3": 24.4, "Df4": 25.4}
    assert (round(simplified["unrounded"], 1), simplified["ln_w"], simplified["bands"]) == (39.7, 40, None)
    assert simplified["worksheet"]["sections"][-1]["key"] == "total"
    call_command("calculate", path, stdout=(printed := StringIO()))
    assert "L′n,w 41 Dd 39 L′n,w 41 at most 50 dB +9 Pass" in " ".join(printed.getvalue().split())


def test_a_carpet_that_the_laboratory_limit_leaves_out_does_not_hinder_its_verdict():
    found = impact(stacked(SPECIFIED, separating="RATED", covering="CARPET", **ASTM), **NBC)
    assert (found.verdict.value, found.problem.place) == (52, ("covering",))


def test_a_floor_from_layers_takes_annexes_b_and_c_and_names_their_range():
    def floor(build_up):
        own = [{"code": "BUILT", "build_up": build_up}]
        return impact(stacked(ALONE, separating="BUILT"), assemblies=own, requirement=limit("ln_w", 80))

    # 164 − 35 lg 484, less 13 lg 100 − 14.2 lg 10 + 20.8.
    usual = floor("SCR50[2000]_RES30[10]_CON220[2200]")
    assert (usual.result.exact(), usual.warnings) == (pytest.approx(70.0 - 32.6), [])
    assert "4 to 50 MN/m³" in said(floor("SCR50[2000]_RES30[90]_CON220[2200]").warnings)
