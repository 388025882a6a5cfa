import json
import re

import pytest

from acoustics.projects.ifc import storey_plans
from acoustics.projects.ifc.building import ModelError
from acoustics.projects.ifc.storey_plans import plans_of
from acoustics.projects.schema.project_file import ProjectFileError, read_project, write_project
from tests.building_blocks import example, project_spec
from tests.installation import ROOT
from tests.projects.drawings.rows_of_rooms import building, each_its_own, planned_project, wall_pair

MARK = {"key": "a", "name": "A", "orientation": "vertical"}


def read(**keys):
    return read_project(json.dumps({"format": 1, "name": "Tower", "room_pairs": []} | keys).encode())


def test_plans_pass_through_a_file_and_one_without_them_is_written_as_ever():
    assert read_project(write_project(planned_project())) == planned_project()
    written = write_project(project_spec(example("RR-337 4.2-H1"))).decode()
    assert "plans" not in written
    assert written == json.dumps(json.loads(written), ensure_ascii=False, indent=2) + "\n"


def test_the_manuals_example_is_a_plan():
    section = (ROOT / "docs" / "project-file.md").read_text(encoding="utf-8").split("## Plans")[1]
    plan = json.loads(re.search(r"```json(.*?)```", section, re.DOTALL)[1])
    assert read(plans=[plan]).plans[0].marks[0].at == (4.1, 2.5)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"plans": [{"name": "L1", "walls": [[[0, "x"]] * 99]}]},
            "Plan “L1”, walls[0][0][1]: Enter a number.",
        ),
        ({"plans": [{"name": "L1", "walls": 7}]}, "Plan “L1”, walls: Must be a list."),
        ({"plans": [7]}, "Plan 1: Must be an object with keys."),
        ({"plans": [{}] * 301}, "plans: A project may have at most 300; this file has 301."),
        (
            {"plans": [{"name": name, "walls": [[0] * 500_001]} for name in ("L1", "L2")]},
            "Plan “L2”: With this one, the plans have more than 1,000,000 points.",
        ),
        (
            {"plans": [{"name": name, "marks": [MARK]} for name in ("L1", "L2")]},
            "Plan “L2”, marks[0].key: An earlier mark has the same key.",
        ),
        (
            {"room_pairs": [wall_pair("a b", 45), wall_pair("a b", 45) | {"name": "Twin"}]},
            "Room pair “Twin”, in_model: An earlier room pair judges the same wall or floor.",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_plans_are_named_once(keys, message):
    with pytest.raises(ProjectFileError) as refused:
        read(**keys)
    assert refused.value.messages == (message,)


def test_a_models_plans_mark_each_floor_on_the_upper_storey():
    lower, upper = planned_project().plans
    assert (lower.name, upper.source) == ("Level 1", "tower.ifc")
    assert [(mark.name, mark.unchecked) for mark in lower.marks] == [
        ("1A1 and 1A2", "It was left out by the author."),
        ("1A2 and 1A3", ""),
    ]
    assert [mark.name for mark in upper.marks if mark.outline] == [f"2A{n} above 1A{n}" for n in (1, 2, 3)]


def test_the_notes_say_what_is_not_judged_and_what_was_lost():
    lost = [{"kind": "room", "message": f"Room {number} gave no geometry."} for number in range(60)]
    model = building(columns=3, problems=lost)
    rooms = each_its_own(model).model_dump()["rooms"] | {key: {"use": "common"} for key in ("1A1", "2A1")}
    answers = each_its_own(model).model_validate({"rooms": rooms, "judging": {"common": {"judged": False}}})
    notes = plans_of(model, answers, "")[0].notes
    assert "Not judged, by the author’s choice: dwelling and corridor or stair (2 walls and floors)." in notes
    listed = sum("gave no geometry" in note for note in notes)
    assert notes[-1] == f"The model has {60 - listed} more such problems with its rooms."


def test_an_upright_building_is_turned_but_not_mirrored():
    model = building(storeys=1, rows=4, columns=2)
    at = {room.id: room.label_at for room in plans_of(model, each_its_own(model), "")[0].rooms}
    # A quarter turn clockwise: what lay above now lies to the right, and what lay to the right, below.
    assert (at["1A1"], at["1B1"], at["1A2"]) == ((2.5, -2), (7.7, -2), (2.5, -6.2))


def test_plans_that_no_file_could_hold_lose_their_walls_and_are_then_refused(monkeypatch):
    model = building(storeys=1, columns=2)
    # Two rooms of 1 + 4 points, and a mark of 1 + 2.
    monkeypatch.setattr(storey_plans, "MAX_POINTS", 13)
    assert plans_of(model, each_its_own(model), "")[0].walls == ()
    monkeypatch.setattr(storey_plans, "MAX_POINTS", 12)
    with pytest.raises(ModelError, match="one building or wing at a time"):
        plans_of(model, each_its_own(model), "")
