"""Two people, or two requests, meet in one pair."""

from urllib.parse import urlencode

from hypothesis import given, settings
from hypothesis import strategies as st

from acoustics.projects.schema.merging import merge
from tests.building_blocks import example, stored_project
from tests.projects.screens.editor.driving import Form, stored


def test_changes_to_different_fields_are_merged_and_told(user, pair, colleague):
    mine, theirs = Form(user, pair), Form(colleague, pair)
    theirs.send({"junctions.0.source_lining": "CFS-F02"})
    assert mine.send({"junctions.0.receiving_lining": "CFS-F03", "sides_m.0": "4,50"}) == 200
    junction = stored(pair).junctions[0]
    assert (junction.source_lining, junction.receiving_lining) == ("CFS-F02", "CFS-F03")
    assert "Bo also changed this pair. J1, Lining in the source room: CFS-F02." in mine.text
    assert (mine.fields["junctions.0.source_lining"], mine.fields["sides_m.0"]) == ("CFS-F02", "4,50")


def test_the_same_field_waits_for_a_choice(user, pair, colleague):
    mine, theirs = Form(user, pair), Form(colleague, pair)
    theirs.send({"sides_m.0": "6", "level": "2", "notes": "Theirs"})
    assert mine.send({"sides_m.0": "7", "level": "3", "source_room": "301"}) == 409
    assert sorted(conflict[1:] for conflict in mine.response.context["state"].conflicts) == [
        ("Level", "3", "2"),
        ("Width of the wall", "7", "6"),
    ]
    assert mine.send({"_choice.level": "theirs"}) == 409
    assert stored(pair).source_room == ""
    assert mine.send({"_choice.level": "theirs", "_choice.sides_m.0": "mine"}) == 200
    spec = stored(pair)
    assert (spec.sides_m[0], spec.level, spec.notes, spec.source_room) == (7, "2", "Theirs", "301")


def test_a_choice_does_not_cover_a_later_change(user, pair, colleague):
    mine, theirs = Form(user, pair), Form(colleague, pair)
    theirs.send({"level": "2"})
    mine.send({"level": "3"})
    theirs.send({"level": "4"})
    assert mine.send({"_choice.level": "mine"}) == 409
    assert stored(pair).level == "4"


def test_an_edit_never_lands_on_another_junction(user, pair, colleague):
    mine, theirs = Form(user, pair), Form(colleague, pair)
    theirs.send({"_action": "remove junctions 0"})
    assert mine.send({"junctions.1.description": "Brick"}) == 409


def test_a_default_of_my_type_is_not_carried_into_theirs(user, catalog):
    data = example("RR-333 4.1-H1")
    data["junctions"][1]["type"] = "corner"
    pair = stored_project(user, data).pairs.get()
    mine, theirs = Form(user, pair), Form(user, pair)
    theirs.send({"junctions.1.type": "thickness-change", "junctions.1.path": "Ff"})
    assert mine.send({"level": "2"}) == 200
    assert stored(pair).junctions[1].path == "Ff"


def test_changes_that_do_not_go_together_are_shown_and_not_saved(user, pair, colleague):
    mine, theirs = Form(user, pair), Form(colleague, pair)
    theirs.send({"junctions.0.losses.constant": "1"})
    mine.send({"junctions.0.losses.perimeter_m": "3"})
    assert mine.response.status_code in (409, 422)
    assert stored(pair).junctions[0].losses.constant == 1


def test_a_change_through_a_shared_construction_is_merged(user, catalog):
    shared = example("RR-337 4.2-H1") | {"construction": "Party wall"}
    first, second = stored_project(user, shared, shared | {"name": "B"}).pairs.all()
    mine = Form(user, first)
    Form(user, second).send({"separating.assembly": "CFS-S152-W33"})
    assert mine.send({"level": "2"}) == 200
    assert stored(first).separating.assembly == "CFS-S152-W33"
    assert "You, in another window, also changed" in mine.text


def test_a_repeated_request_is_no_conflict(user, pair):
    form = Form(user, pair)
    request = {"level": "2", "_action": "remove junctions 3"}
    form.post(form.fields | request)
    assert form.send(request) == 200
    assert len(stored(pair).junctions) == 3
    assert "also changed" not in form.text


def test_typing_on_after_a_lost_response_is_no_conflict(user, pair, colleague):
    form = Form(user, pair)
    lost = form.fields | {"level": "2", "sides_m.0": "6"}
    form.post(lost)
    Form(colleague, pair).send({"notes": "Theirs"})
    assert form.send({"level": "21", "_unconfirmed": urlencode(lost)}) == 200
    assert (stored(pair).level, stored(pair).sides_m[0], stored(pair).notes) == ("21", 5, "Theirs")


_VERSION = st.fixed_dictionaries(
    {"level": st.sampled_from("123"), "sides_m": st.lists(st.integers(1, 3), min_size=2, max_size=2)}
)


@settings(derandomize=True)
@given(_VERSION, _VERSION, _VERSION)
def test_each_change_is_either_kept_or_a_conflict(base, mine, theirs):
    def flat(data):
        return {"level": data["level"], "sides_m.0": data["sides_m"][0], "sides_m.1": data["sides_m"][1]}

    merged, conflicts = merge(base, mine, theirs)
    for name, old in flat(base).items():
        changes = {flat(mine)[name], flat(theirs)[name]} - {old}
        assert (name in conflicts) == (len(changes) == 2)
        assert flat(merged)[name] in (changes or {old})
