"""What a worksheet says, read from the markup that the page and the PDF share."""

import pytest

from acoustics.projects.samples import SAMPLES, iso_lightweight
from acoustics.projects.schema import ProjectSpec, validated
from tests.building_blocks import evaluated, example
from tests.reports.documents.odd_pairs import OWN_RECORDS, twelve_junctions
from tests.reports.documents.papers import sheet_text, sheet_tree, words_in


def test_the_annex_l_example_is_in_iso_terms():
    project = SAMPLES["iso"].spec()
    text = words_in(sheet_tree(project, project.room_pairs[0]))
    assert "R′w (C; Ctr) 57 (−1; −7)" in text and "ISO 12354-1, (15)" in text
    assert "CONCRETE-220 estimated" in text and "This verdict rests on estimated data." in text
    assert "clause 5" in text
    assert "STC" not in text and "RR-33" not in text


@pytest.mark.parametrize("standard", ["astm", "iso"])
def test_every_note_and_every_parameter_is_printed(standard):
    pair = twelve_junctions(standard)
    text, evaluation = sheet_text(pair, **OWN_RECORDS), evaluated(pair, **OWN_RECORDS)
    assert len(evaluation.result.notes) > 8
    assert all(note.text in text for note in evaluation.result.notes)
    for row in (row for section in evaluation.sheet.sections[:-1] for row in section.parameters):
        assert row.cells[0] in text and row.reference in text
    for stated in (
        "Grouted on both sides.",
        "Load on the interlayer: 100 kN/m². Dynamic stiffness: 50 MN/m³.",
        "Door estimated Door or window. Area: 1.9 m².",
        "Concrete or masonry; 380 kg/m²",
        "No source given: HEAVY",
    ):
        assert stated in text


def test_inner_leaves_and_their_linings_are_described():
    project = validated(ProjectSpec, {"format": 1, "name": "Timber", **iso_lightweight.project()})
    text = words_in(sheet_tree(project, project.room_pairs[0]))
    assert "Inner leaf DTIMBER-DECK The bare deck" in text and "Lining on leaf DDECK-FLOATING" in text


def test_imperial_sizes_stand_beside_the_metres_that_are_calculated():
    text = sheet_text(example("RR-333 4.1-H1") | {"sides_m": [3.81, 2.4384]}, units="imperial")
    assert """12'-6" (3.81 m) × 8'-0" (2.4384 m)""" in text
    assert "3.81 × 2.4384 = 9.29 (100 ft²)" in text


def test_the_headline_is_the_quantity_that_is_judged():
    text = sheet_text(example("RR-337 4.2-H2"), requirement="NBC-2020-STC55")
    assert "STC of the separating assembly58Pass" in text
    assert "margin +3 dB" in text and "ASTC 55 ·" in text


def test_a_deduction_is_shown():
    keys = SAMPLES["iso"].data() | {"requirement": {"quantity": "r_w", "limit": 54, "deduction_db": 2}}
    del keys["room_pairs"]
    text = sheet_text(example("Annex L heavy, simplified", "iso"), **keys)
    assert "R′w = 57 dB, less a deduction of 2 dB, where at least 54 dB is required: margin +1 dB." in text


def test_a_requirement_of_another_standard_gives_no_verdict():
    text = sheet_text(example("RR-337 4.2-H2"), requirement="ADE-NEW")
    assert "ASTC 55No verdict" in text and "but this pair is calculated as ASTC." in text
    assert "likelihood" not in text


def iso_pair(*junctions):
    return example("RR-333 4.1-H1") | {
        "standard": "iso",
        "separating": {"assembly": "PARTY"},
        "junctions": [junction | {"assembly": "SIDE", "edge": 2} for junction in junctions],
    }


def iso_text(pair):
    walls = [
        {"code": code, "structure": "heavy", "mass_kg_m2": mass, "rw": rw}
        for code, mass, rw in (("PARTY", 480, 60), ("SIDE", 330, 55))
    ]
    return sheet_text(pair, assemblies=walls, requirement="DIN-4109-1")


@pytest.mark.parametrize(
    ("junction", "party", "side"),
    [
        ({"type": "staggered", "runs_on_in": "source", "source_area_m2": 4}, "D, F1", "f1"),
        ({"type": "staggered", "runs_on_in": "receiving", "receiving_area_m2": 4}, "D, f1", "F1"),
        ({"type": "corner", "path": "Fd"}, "D", "F1"),
        ({"type": "corner", "path": "Df"}, "D", "f1"),
    ],
)
def test_the_construction_names_the_elements_that_are_calculated(junction, party, side):
    text = iso_text(iso_pair(junction))
    assert f"Construction {party}PARTY" in text and f"no reference is given. {side}SIDE" in text


def test_diagonal_rooms_are_not_said_to_share_a_wall():
    text = iso_text(iso_pair({"type": "diagonal"}))
    assert "Rooms: Diagonal" in text and "Side by side" not in text and "Separating wall:" not in text


def test_a_detailed_iso_sheet_gives_the_adaptation_terms_of_each_direction():
    project = SAMPLES["iso"].spec()
    text = words_in(sheet_tree(project, project.room_pairs[0]))
    for room in ("receiving", "source"):
        assert f"Into the {room} room: R′w (C; Ctr) = 57 (−1; −7) dB, DnT,w (C; Ctr) = " in text


def test_an_element_calculated_from_its_material_states_it():
    wall = {"code": "KS", "description": "Party wall", "structure": "heavy", "mass_kg_m2": 432}
    material = {
        "density_kg_m3": 1800,
        "longitudinal_speed_m_s": 2500,
        "critical_hz": 107,
        "internal_loss": 0.01,
    }
    pair = iso_pair() | {
        "method": "detailed",
        "separating": {"assembly": "KS"},
        "junctions": [{"type": "rigid-cross", "assembly": "KS"}] * 4,
    }
    text = sheet_text(pair, assemblies=[wall | material])
    assert "Party wall. Calculated from 432 kg/m², 1800 kg/m³, cL 2500 m/s." in text


def test_a_clause_that_the_name_holds_is_not_repeated():
    text = sheet_text(example("RR-337 4.2-H2"), requirement="FR-1999")
    assert "arrêté of 30 June 1999" in text and "(Arrêté" not in text
