"""What is meant for the consultant stays on the screen."""

import pytest

from acoustics.projects.building.edits import record_edits
from acoustics.projects.calculation import Context, evaluate
from catalog.shipped import shipped_library
from reports.templatetags.paper import without_advice
from tests.building_blocks import project_spec
from tests.field_readings import FLOOR, ISO_RECORDS, levels
from tests.reports.documents.papers import sheet_text, starter

DIN = shipped_library().requirements["DIN-4109-1"]
AS_RELEASED = DIN.model_copy(update={"note": f"{DIN.note} The consultant must confirm the edition in force."})


def test_the_reminder_of_an_earlier_release_is_not_printed_but_the_rest_of_its_note_is():
    text = sheet_text(starter("calcium-silicate-horizontal", requirement=AS_RELEASED.as_data()))
    assert "this calculation is not one of them." in text and "in force" not in text


def test_losing_the_reminder_is_no_change_to_a_requirement():
    assert record_edits(AS_RELEASED, DIN) == []
    assert len(record_edits(AS_RELEASED, DIN.model_copy(update={"note": "Another note."}))) == 1


def test_a_field_test_gets_the_note_without_what_it_says_of_predictions():
    requirement = AS_RELEASED.model_copy(update={"note": f"Mind the annex. {AS_RELEASED.note}"})
    project = project_spec(
        FLOOR | {"field_tests": [levels()]}, **ISO_RECORDS, requirement=requirement.as_data()
    )
    (test,) = evaluate(project.room_pairs[0], Context.of(project, shipped_library())).field_tests
    assert test.verdict.information[-1] == "Mind the annex."


def test_a_worksheet_states_the_doubt_and_leaves_out_what_to_do_about_it():
    text = sheet_text(starter("tower-horizontal", sides_m=[30, 2.5], requirement="DIN-4109-1"))
    assert "rooms of ordinary size (ISO 12354-1 4.2.4, 4.4.4)." in text and "check the sizes" not in text
    assert "α of 0.05 (ISO 12354-1 C.3)." in text and "give its whole size" not in text
    assert "is calculated as ASTC." in text and "Change the standard" not in text


@pytest.mark.parametrize("warning", ["W1: Tested with clips. Use only with these.", "D1: Check its seals."])
def test_a_curators_warning_is_printed_whole(warning):
    assert without_advice(warning) == warning


def test_sums_of_stand_ins_say_so():
    hopeless = sheet_text(starter("office-horizontal", requirement={"quantity": "dnt_w", "limit": 70}))
    assert "Total flanking Rw, at best: with stand-ins of 90 dB" in hopeless
    assert "All airborne paths, at best: with stand-ins of 90 dB" in hopeless
    assert "stand-ins" not in sheet_text(starter("office-horizontal", requirement={"limit": 40}))
