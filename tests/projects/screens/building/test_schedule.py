import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

from acoustics.projects import storage
from acoustics.projects.building.schedule import applying as schedule
from acoustics.projects.calculation import evaluate
from acoustics.projects.storage import recalculating, saving
from acoustics.projects.storage.summaries import summary, summary_of
from catalog.models import Lining
from catalog.reading import write_xlsx
from tests.accessibility import assert_accessible
from tests.building_blocks import stored_project
from tests.catalog.reading.samples import formatted_workbook, sample_file
from tests.projects.screens.pages.steps import H1, H5, STACKED, correct, ratings, url
from tests.reports.documents.papers import starter

HEAD = "Name,Construction,Width,Depth,Height"


@pytest.fixture
def project(user, catalog):
    return stored_project(
        user, H1 | {"name": "Wall"}, H5 | {"construction": "Laminate"}, STACKED | {"name": "Floor"}
    )


def preview(client, project, *lines):
    content = lines[0] if isinstance(lines[0], bytes) else "\n".join(lines).encode()
    return client.post(url("schedule", project), {"file": SimpleUploadedFile("rooms.csv", content)}).context


def apply(client, project, shown):
    return client.post(
        url("schedule", project), {"token": shown["token"], "fingerprint": shown["plan"].fingerprint}
    )


def imported(client, project, *lines):
    shown = preview(client, project, *lines)
    assert not shown["errors"]
    assert apply(client, project, shown).url == url("project", project)


def sizes(project, name):
    spec = storage.pair_spec(project.pairs.get(name=name))
    return (*spec.sides_m, *spec.depths_m)


def test_the_standard_scenario_gives_the_published_results_in_both_orientations(client, project):
    imported(client, project, HEAD, "A,wall,5,4,2.5", "B,Laminate,5,4,2.5", "C,Floor,5,4,2.5")
    assert (sizes(project, "A"), sizes(project, "C")) == ((5, 2.5, 4, 4), (5, 4, 2.5, 2.5))
    found = ratings(project)
    assert (found["A"], found["B"], found["C"]) == (46, 48, found["Floor"])
    sharing = {row.name: [pair.name for pair in row.pairs.all()] for row in project.constructions.all()}
    assert sharing == {"Wall": ["Wall", "A"], "Laminate": [H5["name"], "B"], "Floor": ["Floor", "C"]}


def test_a_wall_with_a_typed_area_does_not_become_a_floor(client, user, catalog):
    project = stored_project(
        user, H1 | {"name": "Wall", "separating_area_m2": 11}, STACKED | {"name": "Floor"}
    )
    (error,) = preview(client, project, HEAD, "Wall,Floor,5,4,2.5")["errors"]
    assert "has a shared area or alternatives for rooms that are side by side" in str(error)


def test_the_receiving_room_may_differ(client, project):
    imported(
        client,
        project,
        f"{HEAD},Receiving depth,Receiving height",
        "A,Wall,5,4,2.5,3,",
        "C,Floor,5,4,2.5,4,3",
    )
    assert (sizes(project, "A"), sizes(project, "C")) == ((5, 2.5, 4, 3), (5, 4, 2.5, 3))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Width", "3,81"),
        ("Width", "3810 mm"),
        ("Width", "3 810 mm"),
        ("Width", "12'-6\""),
        ("Width (m)", "12 ft 6 in"),
        ("WIDTH [mm]", "3810"),
        ("Width in mm", "3810"),
        ("width_cm", "381"),
        ("Width (feet)", "12.5"),
        ("Width (')", "12.5"),
        ("Width (in)", "150"),
    ],
)
def test_sizes_in_every_notation(client, project, heading, cell):
    shown = preview(client, project, f"Name;Construction;{heading};Depth;Height", f"A;Wall;{cell};4;3")
    assert [step.spec.sides_m for step in shown["plan"].steps] == [(3.81, 3)]


def test_a_bare_number_is_in_the_projects_unit_and_the_preview_says_so(client, user):
    project = stored_project(user, H1 | {"name": "Wall"}, units="imperial")
    plan = preview(client, project, HEAD, "A,Wall,12.5,10,8")["plan"]
    assert plan.steps[0].spec.sides_m == (3.81, 2.4384)
    assert "read as feet" in plan.remarks[-1]


def test_a_workbook_with_a_title_and_a_row_of_units(client, project):
    rows = [["Tower B"], [], ["Floor", "Room pair", "Same as", "Height", "Depth", "Width"]]
    rows += [[None, None, None, "mm", "mm", "mm"], [2, 201, "Wall", 2500, 4000, 5000]]
    imported(client, project, write_xlsx({"Rooms": rows}))
    assert project.pairs.values_list("level", "rating").get(name="201") == ("2", 46)


def test_every_error_is_named_by_row_and_column_and_nothing_is_imported(client, project):
    rows = {
        "Good,Wall,5,4,2.5,": None,
        "good,Wall,5,4,2.5,": ("A", "also the name in row 2"),
        ",Wall,5,4,2.5,": ("A", "The name is needed"),
        "B,Laminat,5,4,2.5,": ("B", "Did you mean “Laminate”?"),
        "C,,5,4,2.5,": ("B", "The construction is needed"),
        "D,Wall,5000,4,2.5,": ("C", "“Width (mm)”"),
        "E,Floor,5,0,2.5,": ("D", "at least 0.1 m"),
        "F,Wall,5,4,,": ("E", "The height is needed"),
        "G,Wall,5,4,nan,": ("E", "cannot be read"),
        "H,Wall,5,4,2.5,3": ("F", "have one height"),
        f"{'I' * 201},Wall,5,4,2.5,": ("A", "at most 200"),
    }
    shown = preview(client, project, f"{HEAD},Receiving height", *rows)
    expected = [(number, *fault) for number, fault in enumerate(rows.values(), 2) if fault]
    for error, (number, letter, words) in zip(shown["errors"], expected, strict=True):
        assert (error.position.row, error.position.letter, words in error.cause) == (number, letter, True)
    assert not shown["token"]
    assert project.pairs.count() == 3


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (
            ["Name,Construction,Width,Length,Height", "A,Wall,5,4,3", "B,Wall,5,4,3"],
            "A column “Depth” is needed",
        ),
        (["Name;Construction;Width (mm);Depth;Height", "A;Wall;100,000;4;3"], "could be 100000 or 100"),
        ([HEAD], "no room pairs"),
        ([b"%PDF-1.7"], "This is a PDF"),
        ([HEAD, *(f"P{n},Wall,5,4,3" for n in range(5001))], "at most 5,000"),
    ],
)
def test_a_fault_of_the_whole_file_is_told_once(client, project, lines, words):
    (error,) = preview(client, project, *lines)["errors"]
    assert words in error.cause


def test_a_name_that_could_mean_two_constructions_is_refused(client, user):
    project = stored_project(user, H1 | {"name": "W1"}, H5 | {"construction": "W1"})
    (error,) = preview(client, project, HEAD, "A,W1,5,4,3")["errors"]
    assert "more than one" in error.cause


def test_the_limit_of_pairs_counts_those_that_the_project_has(client, project, monkeypatch):
    monkeypatch.setattr(schedule, "MAX_PAIRS", 3)
    assert "this would make 4" in preview(client, project, HEAD, "A,Wall,5,4,3")["errors"][0].cause


def test_an_existing_pair_changes_only_in_the_columns_given(client, user):
    uneven = H1 | {"name": "Uneven", "depths_m": [4, 3], "notes": "Kept", "source_room": "Den"}
    project = stored_project(user, H1 | {"name": "Even"}, uneven, H5)
    stamp = project.pairs.get(name="Even").stamp
    imported(client, project, "Name,Level,Depth,Construction", "even,2,6,", f"Uneven,3,6,{H5['name']}")
    assert (sizes(project, "Even"), sizes(project, "Uneven")) == ((5, 2.5, 6, 6), (5, 2.5, 6, 3))
    pair = project.pairs.get(name="Uneven")
    assert (pair.level, pair.source_room, pair.values["notes"], pair.rating) == ("3", "Den", "Kept", 48)
    assert project.pairs.get(name="Even").stamp != stamp
    assert project.constructions.count() == 2


def test_a_pair_that_turns_from_wall_to_floor_needs_all_its_sizes(client, project):
    assert len(preview(client, project, "Name,Construction", "Wall,Floor")["errors"]) == 3


@pytest.mark.parametrize("units", ["metric", "imperial"])
@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_importing_the_template_changes_nothing(client, user, units, extension):
    odd = {"name": "=Odd", "level": "-1", "sides_m": [10 / 3, 2.512], "depths_m": [4.001, 4.002]}
    pairs = (H1 | odd, H5 | {"name": "# 1", "construction": "=Odd"}, STACKED | {"depths_m": [2.5, 3]})
    project = stored_project(user, *pairs, units=units)
    plan = preview(client, project, client.get(url(f"schedule-{extension}", project)).content)["plan"]
    assert (plan.errors, plan.steps, plan.unchanged) == ([], [], 3)


def test_a_stale_preview_is_shown_again_and_applies_only_once(client, user, project):
    shown = preview(client, project, HEAD, "A,Laminate,5,4,2.5", "B,Wall,5,4,2.5")
    correct(Lining, "CFS-F02", user, delta_stc=0)
    again = apply(client, project, shown)
    assert (again.status_code, again.context["plan"].counts, project.pairs.count()) == (409, {"fail": 2}, 3)
    saving.delete_pairs(project, [project.pairs.get(name="Floor").pk])
    apply(client, project, again.context)
    assert apply(client, project, again.context).url == url("schedule", project)
    assert project.pairs.count() == 4


def test_a_preview_belongs_to_its_project(client, user, project):
    twin = stored_project(user, H1 | {"name": "Wall"})
    apply(client, twin, preview(client, project, HEAD, "A,Wall,5,4,2.5"))
    assert twin.pairs.count() == 1


def test_a_failure_half_way_leaves_nothing(client, project, monkeypatch):
    shown = preview(client, project, HEAD, "A,Wall,5,4,2.5", "Floor,,6,4,2.5")
    monkeypatch.setattr(schedule, "finish", None)
    with pytest.raises(TypeError):
        apply(client, project, shown)
    assert (project.pairs.count(), sizes(project, "Floor")[0]) == (3, 5)
    assert not project.constructions.filter(name="Wall").exists()


def test_imported_pairs_are_stored_as_the_ordinary_calculation_would_store_them(client, project):
    rows = [
        f"{source} {n},{source},5,4,{2 + n % 2}" for source in ("Wall", "Laminate", "Floor") for n in range(3)
    ]
    imported(client, project, HEAD, *rows)
    stored = list(project.pairs.values()), project.record_uses.count()
    recalculating.recalculate(project)
    assert (list(project.pairs.values()), project.record_uses.count()) == stored


def test_millimetres_in_an_imperial_project_are_said_to_have_been_read_as_feet(client, user):
    project = stored_project(user, H1 | {"name": "Wall"}, units="imperial")
    (error,) = preview(client, project, HEAD, "A,Wall,12,12,2700")["errors"]
    assert "was read as 2700'-0\" (822.96 m)" in error.cause


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (sample_file("feet-by-format.xlsx"), (4.8768, 2.7432, 3.6576, 3.6576)),
        (sample_file("grouped-millimetres.csv"), (5.2, 2.5, 4.15, 4.15)),
        (sample_file("receiver-depth.csv"), (5, 2.5, 4, 2)),
        (sample_file("revit-groups.csv"), (5, 2.5, 4, 4)),
        (
            formatted_workbook(
                [HEAD.split(","), ["A", "Party wall", (5200, '#,##0" mm"'), (10, "0\\'"), (100, '0\\"')]]
            ),
            (5.2, 2.54, 3.048, 3.048),
        ),
        (
            b"Name,Construction,Width (mm),Depth,Height\nA,Party wall,5.200,4.150 mm,2.5",
            (5.2, 2.5, 4.15, 4.15),
        ),
        (f"{HEAD},Depth of receiving room (mm)\nA,Party wall,5,4,2.5,2000".encode(), (5, 2.5, 4, 2)),
        (
            f"Level,{HEAD}\nLevel 1\n1,A,Party wall,5,4,2.5\nLevel 1: 1,,,5,4,\n1,Total,,5,4,".encode(),
            (5, 2.5, 4, 4),
        ),
    ],
    ids=["feet", "grouped", "receiver", "groups", "formats", "points", "depth of", "sums"],
)
def test_schedules_as_architects_keep_them(client, user, content, expected):
    plan = preview(client, stored_project(user, H1 | {"name": "Party wall"}), content)["plan"]
    assert not plan.errors
    assert [(step.spec.name, *step.spec.sides_m, *step.spec.depths_m) for step in plan.steps] == [
        ("A", *expected)
    ]


def test_subheadings_and_totals_are_named_but_a_pair_without_its_construction_is_an_error(client, project):
    shown = preview(client, project, HEAD, "Level 1", "A,Wall,5,4,2.5", "B,,5,4,2.5", "Grand total: 2")
    assert "rows 2 (“Level 1”), 5 (“Grand total: 2”)" in shown["plan"].notes[0]
    assert [str(error) for error in shown["errors"]] == ["Row 4, column B: The construction is needed."]


def test_columns_are_corrected_in_the_browser(signed_in_page, project):
    page = signed_in_page
    page.goto(url("schedule", project))
    content = b"Mark,Construction,Width,Length (mm),Height,Far side\nA,Wall,5,4000,2.5,3\n"
    page.locator("[type=file]").set_input_files(
        {"name": "rooms.csv", "mimeType": "text/csv", "buffer": content}
    )
    page.get_by_role("button", name="Preview", exact=True).click()
    expect(page.get_by_text("A heading that is needed is missing")).to_be_visible()
    assert_accessible(page)
    page.get_by_label("Column A is").select_option("name")
    page.get_by_label("Column D is").select_option("depth")
    page.get_by_role("button", name="Use these columns").click()
    page.get_by_label("Column F is").select_option("receiving depth")
    expect(page.get_by_role("button", name="Import 1 room pair")).to_be_disabled()
    page.get_by_role("button", name="Use these columns").click()
    page.get_by_role("button", name="Import 1 room pair").click()
    expect(page.get_by_text("Imported rooms.csv: 1 new")).to_be_visible()
    assert sizes(project, "A") == (5, 2.5, 4, 3)


def test_a_new_pair_is_stored_with_the_result_that_recalculating_gives(client, user, catalog):
    project = stored_project(user, starter("tower-vertical", name="Floor"))
    imported(client, project, HEAD, "A,Floor,5,3,2.5")
    row = project.pairs.get(name="A")
    assert row.impact
    assert summary_of(row) == summary(evaluate(storage.pair_spec(row), storage.context_of(project)))
