"""Entering field tests, and that nothing else done to a pair loses them."""

import html
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.html import strip_tags

from acoustics.projects import storage
from acoustics.projects.building import sharing
from acoustics.projects.calculation import evaluation
from acoustics.projects.models import Membership, RoomPair
from acoustics.projects.schema import PairSpec, validated
from acoustics.projects.schema.field_tests import MAX_FIELD_TESTS
from acoustics.projects.schema.project_file import read_project, write_project
from acoustics.projects.storage import saving
from acoustics.projects.storage.field_tests import digest
from tests.building_blocks import stored_project
from tests.field_readings import (
    AIRBORNE,
    AS_TESTED,
    BACKGROUND,
    BOTH_HZ,
    IMPACT,
    METER,
    RECEIVED,
    SOURCE,
    TIMES,
    WALL,
    finished,
    flat,
    table,
)
from tests.forms import form_fields
from tests.projects.screens.editor.driving import Form, stored
from tests.projects.screens.pages.steps import H5, client_of, url

TESTS = [AIRBORNE | {"date": "2024-04-04", "tester": "Zoë"}, IMPACT]
BOXES = ("averaged", "octave", "open_rooms")


def words(response):
    return " ".join(html.unescape(strip_tags(response.text.replace("<", " <"))).split())


class Entry:
    """An open form of a test."""

    def __init__(self, user, pair, **query):
        self.client, self.address = client_of(user), url("field-test-edit", pair)
        self._show(self.client.get(self.address, query))

    def _show(self, response):
        self.status = response.status_code
        if self.status != 302:
            self.fields, self.words = form_fields(response.text), words(response)
            del self.fields["files"]
            # Unlike a browser, `form_fields` takes an empty text field for a ticked box.
            self.fields |= {
                name: "" for name, text in self.fields.items() if text == "on" and name not in BOXES
            }
            self.marked = {
                f"{line['prefix']}-{band}": mark
                for line in response.context["rows"]
                for band, _, mark in line["cells"]
                if mark
            }
        return self

    def send(self, action="save", cells=None, **fields):
        return self._show(
            self.client.post(self.address, self.fields | (cells or {}) | fields | {"action": action})
        )

    def paste(self, columns):
        return self.send("read", pasted=table(columns))


@pytest.fixture
def pair(user, catalog):
    return stored_project(user, WALL | AS_TESTED).pairs.get()


@pytest.fixture
def tested(user, catalog):
    project = stored_project(user, WALL | {"name": "Tested", "field_tests": TESTS}, H5 | {"name": "Other"})
    return project.pairs.get(name="Tested")


def test_a_pasted_test_is_saved_as_the_file_would_hold_it_and_shown(user, pair):
    assert Entry(user, pair).paste(METER).send(date="2024-04-04", tester="Zoë").status == 302
    assert stored(pair).field_tests == validated(PairSpec, WALL | {"field_tests": TESTS[:1]}).field_tests
    page = words(client_of(user).get(url("field-tests", pair)))
    assert "ASTC 41, against at least 47: margin −6 dB" in page
    assert "Tested by Zoë" in page


@pytest.mark.any_database
@pytest.mark.parametrize(
    ("changed", "marked", "message"),
    [
        ({"r1-250": ""}, {"r1-250": "error"}, "250 Hz: There is no value. The rating needs 125 to 4000 Hz."),
        (
            {"r3-500": "0", "r0-800": ""},
            {"r3-500": "error", "r0-800": "error"},
            "500 Hz: A reverberation time must be above zero.",
        ),
        ({"r0-125": "9o", "r2-160": "350"}, {"r0-125": "error", "r2-160": "error"}, "“9o” is not a number."),
        ({"r2-500": "50"}, {"r1-500": "doubt"}, "is below the background at 500 Hz"),
        ({"r0-role": "receiving_db", "r1-role": "source_db"}, {}, "The rooms look swapped."),
        ({"r2-role": ""}, {}, "Choose what this row is"),
        ({"r1-position": "2"}, {}, "Position 2 needs a level in the source room."),
        ({"r2-role": "atl"}, {}, "A test has its readings or one finished spectrum."),
        ({"volume_m3": "large"}, {}, "Enter the volume as a number"),
        ({"tester": "x" * 201}, {}, "Use at most 200 characters."),
    ],
)
def test_a_slip_gets_its_message_at_the_cell_and_the_typing_stays(user, pair, changed, marked, message):
    entry = Entry(user, pair).paste(METER)
    typed = entry.fields | changed | {"reference": "<T1>"}
    entry.send(cells=typed)
    assert (entry.status, entry.marked, stored(pair).field_tests) == (422, marked, ())
    assert message in entry.words
    ignored = {"csrfmiddlewaretoken": "", "confirmed": ""}
    assert entry.fields | ignored == typed | ignored


@pytest.mark.any_database
def test_swapped_rooms_can_be_swapped_back_and_a_doubt_confirmed(user, pair):
    entry = Entry(user, pair).paste(METER | {"Source": RECEIVED, "Receiving": SOURCE}).send().send("swap")
    assert entry.send(cells={"r2-500": "50"}).status == entry.send(cells={"r2-630": "50"}).status == 422
    assert entry.send().status == 302
    assert stored(pair).field_tests[0].positions[0].source_db == (SOURCE,)


@pytest.mark.any_database
def test_files_add_rows_and_values_without_bands_fill_their_own(user, pair):
    files = [
        SimpleUploadedFile(f"{name}.csv", table({"Leq": METER[name]}, ",").encode())
        for name in list(METER)[:3]
    ]
    entry = Entry(user, pair).send("read", files=files)
    entry.send("read", pasted="\n".join(map(str, TIMES.values())), pasted_at="r3-100")
    before = dict(entry.fields)
    entry.send("read", files=[SimpleUploadedFile("scan.csv", b"%PDF-1.7")])
    assert "The file “scan.csv” was not read. This is a PDF." in entry.words
    assert all(entry.fields[name] == text for name, text in before.items() if name.startswith("r"))
    assert entry.send().status == 302
    (test,) = stored(pair).field_tests
    assert (test.background_db, test.reverberation_s) == (BACKGROUND, TIMES)


@pytest.mark.any_database
def test_opening_and_saving_a_test_changes_nothing(user, catalog):
    unusual = {
        "volume_m3": 41.2345678,
        "temperature_c": 0,
        "enclosed": False,
        "direction": "reverse",
        "notes": "a\nb",
    }
    tests = [
        AIRBORNE | unusual,
        IMPACT | {"standard": "iso"},
        finished("anispl", flat(50), limited_hz=[3150]),
    ]
    pair = stored_project(user, WALL | {"field_tests": tests}, units="imperial").pairs.get()
    before = stored(pair).field_tests
    assert [Entry(user, pair, test=digest(test)).send().status for test in before] == [302] * 3
    assert stored(pair).field_tests == before


def test_two_people_do_not_overwrite_each_other(user, tested):
    first, second = map(digest, stored(tested).field_tests)
    mine, theirs, other = (Entry(user, tested, test=wanted) for wanted in (first, first, second))
    assert theirs.send(reference="Theirs").status == theirs.send(reference="Theirs").status == 302
    assert other.send(reference="Other").status == 302
    assert (mine.send(reference="Mine").status, mine.fields["reference"]) == (409, "Mine")
    refused = client_of(user).post(url("field-test-delete", tested), {"test": first}, follow=True)
    assert "Nothing was deleted" in refused.text
    assert mine.send().status == 302
    assert [test.reference for test in stored(tested).field_tests] == ["Theirs", "Other", "Mine"]
    client_of(user).post(url("field-test-delete", tested), {"test": digest(stored(tested).field_tests[1])})
    assert [test.reference for test in stored(tested).field_tests] == ["Theirs", "Mine"]


@pytest.mark.any_database
def test_a_full_pair_refuses_one_more(user, catalog):
    tests = [finished("atl", flat(30 + number)) for number in range(MAX_FIELD_TESTS)]
    pair = stored_project(user, WALL | {"field_tests": tests}).pairs.get()
    assert "at most 20 field tests. Delete one first." in Entry(user, pair).paste(METER).send().words


@pytest.mark.any_database
def test_a_viewer_only_reads(django_user_model, tested):
    viewer = django_user_model.objects.create_user("viewer")
    Membership.objects.create(project=tested.project, user=viewer, role="viewer")
    client, wanted = client_of(viewer), {"test": digest(stored(tested).field_tests[0])}
    page = words(client.get(url("field-tests", tested)))
    assert "Test sheet" in page and not {"Edit", "Delete", "Add"} & set(page.split())
    assert {
        client.post(url(f"field-test-{verb}", tested), wanted).status_code for verb in ("edit", "delete")
    } == {403}


def edit_in_a_form_opened_before_the_last_test(user, pair):
    form = Form(user, pair)
    assert Entry(user, pair, test=digest(stored(pair).field_tests[1])).send(reference="Later").status == 302
    assert form.send({"notes": "Edited"}) == 200
    assert (stored(pair).notes, stored(pair).field_tests[1].reference) == ("Edited", "Later")
    assert Entry(user, pair, test=digest(stored(pair).field_tests[1])).send(reference="").status == 302


def apply_an_offer_and_undo_it(user, pair):
    built = validated(PairSpec, H5).only_construction()
    client_of(user).post(
        url("improve-apply", pair), {"stamp": pair.stamp, "construction": json.dumps(built.as_data())}
    )
    assert stored(pair).only_construction() == built
    client_of(user).post(url("pair-undo", pair), {"stamp": RoomPair.objects.get(pk=pair.pk).stamp})


def share_a_construction(user, pair):
    other = pair.project.pairs.get(name="Other").construction
    sharing.share(other, [pair.pk], sharing.plan_sharing(other, [pair.pk]).fingerprint, user)
    assert RoomPair.objects.get(pk=pair.pk).construction == other
    sharing.give_own(RoomPair.objects.get(pk=pair.pk))


def import_a_schedule(user, pair):
    client, address = client_of(user), url("schedule", pair.project)
    rooms = b"Name,Construction,Width,Depth,Height\nTested,Other,6,4,2.5\nNew,Tested,6,4,2.5"
    shown = client.post(address, {"file": SimpleUploadedFile("rooms.csv", rooms)}).context
    client.post(address, {"token": shown["token"], "fingerprint": shown["plan"].fingerprint})
    assert (stored(pair).sides_m[0], pair.project.pairs.count()) == (6, 3)


def duplicate(user, pair):
    saving.duplicate_pair(pair, user)


@pytest.mark.any_database
@pytest.mark.parametrize(
    "change",
    [
        edit_in_a_form_opened_before_the_last_test,
        apply_an_offer_and_undo_it,
        share_a_construction,
        import_a_schedule,
        duplicate,
    ],
)
def test_tests_stay_with_their_pair_and_go_to_no_other(user, tested, change):
    before = stored(tested).field_tests
    change(user, tested)
    kept = {spec.name: spec.field_tests for spec in storage.project_spec(tested.project).room_pairs}
    assert {name: tests for name, tests in kept.items() if tests} == {"Tested": before}


def test_tests_survive_the_project_file(user, tested):
    again = saving.create_project(user, read_project(write_project(storage.project_spec(tested.project))))
    assert stored(again.pairs.get(name="Tested")).field_tests == stored(tested).field_tests
    assert stored(tested).field_tests[0].reverberation_s == TIMES


def test_the_project_sets_measured_against_predicted_and_calculates_only_tested_pairs(
    user, catalog, monkeypatch
):
    def measured(name, *ratings, **keys):
        return WALL | {"name": name, "field_tests": [finished("atl", flat(each), **keys) for each in ratings]}

    pairs = (
        measured("<A>", 44, 47),
        measured("B", 50),
        measured("C", 30, limited_hz=BOTH_HZ),
        measured("Untested"),
    )
    project, resolved, resolve = stored_project(user, *pairs), [], evaluation.resolve
    monkeypatch.setattr(
        evaluation, "resolve", lambda spec, *more: resolved.append(spec.name) or resolve(spec, *more)
    )
    page = words(client_of(user).get(url("project-tests", project)))
    assert set(resolved) == {"<A>", "B", "C"}
    # Against ASTC 46 the differences are −2, +1 and +4.
    assert "ASTC 3 +1.0 3.0 −2 to +4" in page
    assert "1 test is left out" in page
    assert "<A> 2 · Airborne ASTC 47 46 +1 Pass" in page
