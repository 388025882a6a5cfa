import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from acoustics.projects.samples import designs
from tests.building_blocks import example

pytestmark = pytest.mark.usefixtures("catalog")
H1, H2 = example("RR-337 4.2-H1"), example("RR-337 4.2-H2")


@pytest.fixture
def run(tmp_path):
    def calculate(pairs, *options, **keys):
        path, out = tmp_path / "project.json", StringIO()
        path.write_text(json.dumps({"format": 1, "name": "Test", "room_pairs": pairs, **keys}), "utf-8")
        call_command("calculate", str(path), *options, stdout=out)
        return json.loads(out.getvalue())["room_pairs"] if "--json" in options else out.getvalue()

    return calculate


def test_each_improvement_recalculates_in_the_same_file(run):
    shared = [H1 | {"construction": "Party wall"}, H1 | {"construction": "Party wall", "name": "Twin"}]
    failing, _, passing = run([*shared, H2], "--improve", "47", "--json")
    assert "improvements" not in passing
    assert [found["rating"] for found in failing["improvements"]] == [48, 51]
    assert failing["search_cut_short"] is False
    for found in failing["improvements"]:
        assert run([found["room_pair"], shared[1]], "--json")[0]["rating"] == found["rating"]


def test_own_records_are_searched(run):
    own = {"linings": [{"code": "L1", "delta_stc": 9}]}
    (pair,) = run([example("RR-333 4.1-H1")], "--improve", "60", "--json", **own)
    best = pair["improvements"][0]
    assert best["changes"][0].endswith("L1")
    assert run([best["room_pair"]], "--json", **own)[0]["rating"] == best["rating"] >= 60


def test_an_unreachable_rating_and_locks(run):
    (pair,) = run([H1 | {"locked": ["J1"]}], "--improve", "55", "--json")
    assert pair["improvements"] == []
    assert (pair["best_reachable"]["rating"], pair["best_reachable"]["limiting_path"]) == (48, "Ff1")


def test_the_table_tells_it_in_words(run):
    text = run([H1, H2], "--improve", "47")
    assert "Improving RR-337 4.2-H1, now 46\n  1. ASTC 48\n     Add a finish to the floor (J1)" in text
    assert "Improving RR-337 4.2-H2" not in text


def test_bad_input_is_named(run):
    with pytest.raises(CommandError, match="from 1 to 150"):
        run([H1], "--improve", "-3")
    with pytest.raises(CommandError, match=r"RR-337 4.2-H1”, locked\[0\]: “j1” names no part"):
        run([H1 | {"locked": ["j1"]}], "--improve", "47")


SLAB = {"type": "framed-on-heavy", "assembly": "CON200"}
STUD_WALL_ON_SLABS = {
    "name": "A",
    "standard": "astm",
    "method": "simplified",
    "orientation": "horizontal",
    "separating": {"assembly": "CFS-NLB92-C", "mass_kg_m2": 38},
    "junctions": [SLAB, {"type": "none"}, SLAB, {"type": "measured", "data": "CFS-WW-NLB92-03"}],
    "sides_m": [5, 2.5],
    "depths_m": [4, 4],
}


@pytest.mark.parametrize(("goal", "junction"), [(47, "CFS-WW-NLB92-03"), (54, "CFS-WW-NLB92-01")])
def test_a_wall_whose_mass_comes_from_its_layers_is_offered(run, goal, junction):
    (pair,) = run([STUD_WALL_ON_SLABS], "--improve", str(goal), "--json")
    offer = pair["improvements"][-1]
    assert any("was tested with CFS-NLB92-C" in flag for flag in offer["warnings"]) is (goal == 47)
    assert offer["room_pair"]["separating"] == {"assembly": "CFS-NLB92-A"}
    assert (offer["room_pair"]["junctions"][3]["data"], offer["rating"]) == (junction, goal)
    assert "Separating wall: the mass that you gave for CFS-NLB92-C will be cleared." in offer["warnings"]
    assert run([offer["room_pair"]], "--json")[0]["rating"] == goal


def test_junctions_tested_with_the_new_wall_come_before_the_wall_alone(run):
    (pair,) = run([STUD_WALL_ON_SLABS], "--improve", "47", "--json")
    built = [offer["room_pair"] for offer in pair["improvements"]]
    assert [(each["separating"]["assembly"], each["junctions"][3]["data"]) for each in built] == [
        ("CFS-NLB92-B", "CFS-WW-NLB92-02"),
        ("CFS-NLB92-A", "CFS-WW-NLB92-03"),
    ]


def test_what_was_skipped_is_told_in_both_forms(run):
    own = {"assemblies": [{"code": "OWN", "structure": "heavy", "stc": 70}]}
    (pair,) = run([example("RR-333 4.1-V1")], "--improve", "90", "--json", **own)
    assert {"lacks": "no mass", "count": 1, "records": ["OWN"]} in pair["skipped_for_lack_of_data"]
    text = run([example("RR-333 4.1-V1")], "--improve", "90", **own)
    assert "records for lack of data, so there may still be a way." in text
    assert "     No mass (1): OWN\n" in text


def test_an_offer_brings_its_records_and_still_replaces_the_pair_in_the_same_file(run):
    stacked = designs.calcium_silicate()[1]
    pairs = [stacked | {"name": name} for name in "AB"]
    goal = run(pairs, "--json")[0]["rating"] + 2
    first, second = run(pairs, "--improve", str(goal), "--json", requirement="DIN-4109-1")
    assert any({"assemblies", "linings"} & set(offer["room_pair"]) for offer in first["improvements"])
    for offers in zip(first["improvements"], second["improvements"], strict=True):
        again = run([offer["room_pair"] for offer in offers], "--json", requirement="DIN-4109-1")
        assert [(pair["rating"], pair["impact"]) for pair in again] == [
            (o["rating"], o["impact"]) for o in offers
        ]
    assert ", L′n,w " in run(pairs[:1], "--improve", str(goal), requirement="DIN-4109-1")


def test_a_brought_record_may_not_contradict_the_projects(run):
    brought = {"assemblies": [{"code": "A", "build_up": "CON200"}]}
    with pytest.raises(CommandError, match="Assembly “A”, code: An earlier record has the same code"):
        run([H1 | brought], assemblies=[{"code": "A", "build_up": "CON150"}])


def test_a_file_without_build_ups_gets_estimates_under_a_key_of_their_own(run):
    (pair,) = run([example("RR-333 4.1-V1")], "--improve", "64", "--json")
    assert (pair["improvements"], pair["best_reachable"]["rating"] < 64) == ([], True)
    offer = pair["from_layers"]["improvements"][0]
    assert run([offer["room_pair"]], "--json")[0]["rating"] == offer["rating"] >= 64
    assert "  With estimates from layers:\n  1. ASTC" in run([example("RR-333 4.1-V1")], "--improve", "64")
