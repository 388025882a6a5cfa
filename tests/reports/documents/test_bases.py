"""What the paper says a number rests on: build-ups, lists, and products that are still to be chosen."""

import io
import re
import subprocess

import numpy as np
import pytest
from PIL import Image

from acoustics.projects.calculation import Context, evaluate
from catalog.shipped import shipped_library
from reports.documents import FirmDetails
from reports.documents.sheets.specifications import Demand, demands_of, strictest
from tests.building_blocks import example, project_spec
from tests.reports.documents.papers import (
    assert_nothing_clipped_or_overprinted,
    filled_parts,
    pages_of,
    pdf_of,
    report_of,
    sheet_text,
    sheet_tree,
    starter,
    words_in,
    worksheet_pdf,
)

DOOR = {"type": "opening", "name": "Door", "area_m2": 1.9}


def parts(pair, name, **keys):
    project = project_spec(pair, **keys)
    tree = sheet_tree(project, project.room_pairs[0])
    return [table for table in tree.iter("table") if name in table.get("class").split()]


def evaluated(pair, **keys):
    project = project_spec(pair, **keys)
    return evaluate(project.room_pairs[0], Context.of(project, shipped_library()))


def test_each_build_up_is_drawn_with_its_layers_basis_and_error():
    pair = starter("calcium-silicate-vertical")
    (table,) = parts(pair, "entries")
    rows = {words_in(row.find(".//b")): row for row in table.iter("tr") if row.find(".//{*}svg") is not None}
    records = evaluated(pair).records
    assert set(rows) == {f"{each.code} estimated ±{round(each.uncertainty_db, 1):g} dB" for each in records}
    screed = next(row for name, row in rows.items() if name.startswith("FF-SCREED55-S20"))
    assert [layer.text for layer in screed.iter("li")] == [
        "55 mm screed",
        "30 mm resilient layer, 20 MN/m³",
        "the base",
    ]
    assert words_in(parts(pair, "outcome")[0]).count("estimated") == 1


def test_a_lining_is_quoted_for_the_base_that_it_is_on():
    quoted = set()
    for base in ("AAC100", "CON300"):
        wall = {"code": "WALL", "kind": "wall", "build_up": base}
        pair = starter("lined-concrete-horizontal", separating={"assembly": "WALL", "source_lining": "MINE"})
        text = sheet_text(pair, assemblies=[wall], linings=[{"code": "MINE", "build_up": "AIR50_GFB50_G13"}])
        said = re.search(r"MINE estimated.*?ΔRw (\S+) dB on its base here", text)[1]
        assert re.search(rf"ΔRw of the lining on DΔRD,wMINE, estimated{said}\.0", text)
        quoted.add(said)
    assert len(quoted) == 2


def test_measured_and_listed_inputs_name_their_reference():
    door = DOOR | {"data": {"stc": 45}, "listed": True, "reference": "Doors & Co., sheet <7>"}
    wall = {"code": "W", "structure": "framed", "stc": 57, "listed": True, "source": "Table 9, row W13"}
    pair = example("RR-337 4.2-H1") | {"airborne": [door], "separating": {"assembly": "W"}}
    entries, outcome = (words_in(parts(pair, name, assemblies=[wall])[0]) for name in ("entries", "outcome"))
    assert "W listed" in entries and "Listed: Table 9, row W13." in entries
    assert "Door listed" in entries and "Listed: Doors & Co., sheet <7>." in entries
    assert "Measured: RR-337" in entries
    assert "Table 9, row W13" in outcome and "Doors & Co., sheet <7>" in outcome


def test_specified_paths_stand_in_the_verdict_the_specifications_and_the_construction():
    pair = starter("office-horizontal", airborne=[DOOR | {"specified": True, "least": 40}])
    outcome, demands, entries = (words_in(parts(pair, name)[0]) for name in ("outcome", "demands", "entries"))
    assert "provided that J1 (Raised floor) reaches" in outcome and "A1 (Door) reaches Rw 40 dB" in outcome
    assert "Rw of at least 40 dB, with its frame and seals. Fixed by the author." in demands
    assert all(each.ask in demands for each in evaluated(pair).specifications)
    assert "Raised floor specified" in entries and "Door specified Door or window. Area: 1.9 m²." in entries


def test_a_specification_that_cannot_save_the_pair_says_so():
    hopeless = starter("office-horizontal", requirement={"name": "High", "quantity": "dnt_w", "limit": 70})
    assert {(each.ask, each.enough) for each in demands_of(evaluated(hopeless))} == {("", False)}
    assert "No rating would do: the other paths fail by themselves." in sheet_text(hopeless)


def test_a_path_without_a_figure_does_not_pose_as_rated():
    pair = starter("office-horizontal", airborne=[DOOR | {"specified": True, "least": 20}])
    assert words_in(parts(pair, "calculation")[0]).count("no figure: stands for no sound") == 4
    assert "Total flanking" not in words_in(parts(pair, "outcome")[0])


def test_a_table_that_ends_at_the_foot_of_a_page_leaves_no_grey_block():
    pair = starter("office-horizontal", airborne=[DOOR | {"specified": True, "least": 20}])
    pdf = pdf_of(report_of(project_spec(pair), single=True, firm=FirmDetails("", "", None, "a4")))
    command = ["pdftoppm", "-r", "50", "-l", "1", "-png", "-"]
    page = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout
    grey_rows = (np.array(Image.open(io.BytesIO(page))) == (0xC3, 0xCC, 0xD4)).all(axis=2).mean(axis=1) > 0.7
    # A rule is thinner than a pixel.
    assert not (grey_rows[1:] & grey_rows[:-1]).any()


def test_a_fixed_figure_with_which_the_pair_fails_is_not_offered_for_a_tender():
    pair = starter("office-horizontal", airborne=[DOOR | {"specified": True, "least": 20}])
    assert strictest({"Office": demands_of(evaluated(pair))}) == []
    demands = words_in(parts(pair, "demands")[0])
    assert "No figure for a tender: the pair fails with Rw 20 dB." in demands and "at least" not in demands


def test_a_demand_is_as_strict_as_the_laboratory_figure_in_its_words():
    for key in ("office-horizontal", "tower-vertical"):
        demands = demands_of(evaluated(starter(key)))
        assert demands and all(f" {each.strictness:g}" in each.ask for each in demands)


def test_a_verdict_names_a_route_that_the_code_refuses_and_a_limit_that_is_not_checked():
    outcome = words_in(parts(starter("wood-vertical", impact=False), "outcome")[0])
    assert "not one that the code accepts" in outcome and "Impact sound is not checked" in outcome


def test_the_strictest_is_taken_only_among_like_terms():
    def door(rating, term="", name="Door"):
        return Demand("A1", name, f"Rw{term} of at least {rating} dB.", strictness=rating)

    def floor(level):
        return Demand(
            "Impact",
            "Floor covering",
            f"The finished floor has an Ln,w of at most {level} dB.",
            strictness=-level,
        )

    by_pair = {
        "a": [door(9), floor(55)],
        "b": [door(38, name="door"), floor(48)],
        "c": [door(38), door(30, " + Ctr")],
        "d": [Demand("A1", "Door", "", enough=False)],
    }
    assert [(row.demand.ask, row.set_by, row.pair_count, row.unmet) for row in strictest(by_pair)] == [
        ("Rw + Ctr of at least 30 dB.", ["c"], 1, ["d"]),
        ("Rw of at least 38 dB.", ["b", "c"], 3, ["d"]),
        ("The finished floor has an Ln,w of at most 48 dB.", ["b"], 2, []),
    ]


def test_the_report_lists_the_specifications_by_pair_and_the_strictest():
    pairs = [
        starter("office-horizontal", name=name, airborne=[DOOR | {"specified": True, "least": least}])
        for name, least in (("Office 1", 38), ("Office 2", 42), ("Office 3", 38))
    ]
    pdf = pdf_of(report_of(project_spec(*pairs, starter("tower-vertical")), []))
    pages = pages_of(pdf)
    assert "4 room pairs depend on products that are not chosen yet" in pages[0]
    most, by_pair = " ".join(pages).split("The strictest for each product")[1].split("By room pair")
    assert "Door Rw of at least 42 dB, with its frame and seals. Office 2 (of 3 pairs)" in most
    assert "Floor covering The finished floor reaches IIC 55" in most and "Rw of at least 38" not in most
    assert "Office 1 · Office 3" in by_pair and "Rw of at least 38 dB" in by_pair
    assert_nothing_clipped_or_overprinted(pdf)


@pytest.mark.parametrize(("key", "paper"), [("cavity-vertical", "a4"), ("tower-vertical", "letter")])
def test_no_page_of_a_job_is_nearly_empty(key, paper):
    pdf = worksheet_pdf(starter(key), paper)
    assert min(filled_parts(pdf)) > 0.25
    assert_nothing_clipped_or_overprinted(pdf)
