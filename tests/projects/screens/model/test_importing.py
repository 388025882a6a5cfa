"""Previewing and importing a model, revising it, and reviewing what it left open."""

import json

import pytest
from django.urls import reverse

from acoustics.projects import storage
from acoustics.projects.building.from_model.current import current_model, save_answers
from acoustics.projects.building.from_model.importing import import_model
from acoustics.projects.building.from_model.planning import plan_import
from acoustics.projects.building.from_model.reviewing import count_open, open_parts
from acoustics.projects.building.plans import PlanChangedError
from acoustics.projects.building.replacing import Replacement, plan_replacement, replace
from acoustics.projects.building.sharing import give_own, plan_sharing
from acoustics.projects.calculation import evaluate
from acoustics.projects.ifc.answers import TypeAnswer
from acoustics.projects.ifc.pairing.details import meeting_kinds
from acoustics.projects.ifc.pairing.elements import Elements
from acoustics.projects.schema import PairSpec, ProjectSpec, validated
from acoustics.projects.schema.project_file import read_project, write_project
from acoustics.projects.storage import own_record_saving, saving
from acoustics.projects.storage.summaries import summary, summary_of
from acoustics.projects.storage.wording import signed
from tests.forms import form_fields
from tests.projects.ifc.drawn import answers, building, edge, floor, wall

LAYERS = {"party": TypeAnswer(role="assembly", code="PARTY", build_up="PLA10_CS240[2000]_PLA10")}


@pytest.fixture
def project(user, catalog, client):
    client.force_login(user)
    spec = {"format": 1, "name": "Block", "requirement": "DIN-4109-1", "room_pairs": []}
    return saving.create_project(user, validated(ProjectSpec, spec))


def answer(project, **changes):
    """With the usual detail for every meeting that has none."""
    current = save_answers(project, current_model(project).stamp, **changes)
    kinds = meeting_kinds(Elements(current.building, current.answers, storage.context_of(project).library))
    return save_answers(
        project, current.stamp, details={kind.key: {} for kind in kinds} | current.answers.details
    )


def upload(project, *contacts, **names):
    text = building(*contacts, **names).model_dump_json()
    project.model_uploads.create(uploaded_by=project.owner, file_name="block.ifc", building=text)
    current = current_model(project)
    return answer(
        project, **({"rooms": current.answers.rooms} if current.row.pk else dict(answers(types=LAYERS)))
    )


def imported(project, *contacts, afresh=(), keep=(), **names):
    current = upload(project, *contacts, **names) if contacts else current_model(project)
    plan = import_model(
        project, plan_import(current, afresh).fingerprint, project.owner, afresh=afresh, keep=keep
    )
    context = storage.context_of(project)
    for row in project.pairs.all():
        assert summary_of(row) == summary(evaluate(storage.pair_spec(row), context))
    assert not project.constructions.filter(pairs=None).exists()
    return plan


def spec_of(project, name):
    return storage.pair_spec(project.pairs.get(name=name))


def edit(project, name, change):
    row = project.pairs.get(name=name)
    data = storage.pair_spec(row).as_data()
    change(data)
    saving.save_pair(row, validated(PairSpec, data), project.owner, row.stamp)


def names(steps):
    return sorted(step.spec.name for step in steps)


def test_importing_writes_pairs_records_and_plans_and_a_second_time_nothing(project):
    imported(project, wall("AB"), wall("CD"), floor("CA"))
    assert [(row.name, row.construction.name) for row in project.pairs.all()] == [
        ("A and B", "A and B"),
        ("C and D", "A and B"),
        ("C above A", ""),
    ]
    assert project.own_records.get().values["build_up"] == LAYERS["party"].build_up
    current = current_model(project)
    assert current.is_imported and current.answers.types["party"] == TypeAnswer(role="assembly", code="PARTY")
    assert len(project.plans.get().values["marks"]) == 3
    again = plan_import(current)
    assert (again.steps, again.gone, len(again.staying)) == ([], [], 3)


@pytest.mark.any_database
def test_nothing_is_saved_if_the_project_changed_after_the_preview(project):
    fingerprint = plan_import(upload(project, wall())).fingerprint
    answer(project, method="detailed")
    with pytest.raises(PlanChangedError):
        import_model(project, fingerprint, project.owner)
    assert not (project.pairs.exists() or project.own_records.exists() or project.plans.exists())


def test_a_failure_at_the_last_moment_leaves_nothing(project, monkeypatch):
    monkeypatch.setattr(storage, "set_plans", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        imported(project, wall())
    assert not (project.pairs.exists() or project.own_records.exists())


def test_changing_a_type_changes_all_its_pairs_and_their_junctions(project):
    imported(project, wall("AB"), wall("CD", sides_m=(4, 2.5)), floor("CA"))
    before = dict(project.pairs.values_list("name", "rating"))
    studs = TypeAnswer(role="assembly", code="PARTY", build_up="G13_SS64(406)_G13")
    answer(project, types=current_model(project).answers.types | {"party": studs})
    assert len(imported(project).changed) == 3
    assert {one.type for one in spec_of(project, "C and D").junctions} == {"framed-on-heavy"}
    assert all(project.pairs.get(name=name).rating < before[name] - 10 for name in ("A and B", "C and D"))
    assert project.own_records.count() == 1


def test_a_revision_shows_what_came_went_and_moved_before_it_is_saved(project):
    imported(project, wall("AB"), wall("CD"), wall("EF"))
    first = project.pairs.get(name="A and B").pk
    plan = plan_import(upload(project, wall("AB", sides_m=(4, 2.5)), wall("CD"), floor("CA")))
    assert (names(plan.came), names(plan.changed), names(plan.staying)) == (
        ["C above A"],
        ["A and B"],
        ["C and D"],
    )
    assert [row.name for row in plan.gone] == ["E and F"] and project.pairs.count() == 3
    assert "4 m × 2.5 m (was 5 m × 2.5 m)" in plan.changed[0].details[0]
    imported(project)
    assert set(project.pairs.values_list("name", flat=True)) == {"A and B", "C and D", "C above A"}
    assert project.pairs.get(name="A and B").pk == first


@pytest.mark.any_database
def test_a_revision_keeps_the_users_edits_and_takes_its_own_changes(project):
    imported(project, wall())

    def mine(data):
        data |= {"name": "Mine", "notes": "Checked on site"}
        data["separating"]["source_lining"] = "L-SS41"

    edit(project, "A and B", mine)
    plan = imported(
        project, wall(separating="inner", sides_m=(4, 2.5), J4=edge("cross", "inner")), A="Renamed"
    )
    spec = spec_of(project, "Mine")
    assert (spec.notes, spec.separating.source_lining) == ("Checked on site", "L-SS41")
    assert (spec.separating.assembly, spec.sides_m, spec.junctions[3].type) == (
        "W-CS115",
        (4, 2.5),
        "rigid-cross",
    )
    assert spec.source_room == "Renamed" and not open_parts(project) and list(plan.edited) == [spec.in_model]


@pytest.mark.any_database
def test_an_edit_that_hides_a_change_of_the_model_is_flagged_and_can_be_dropped(project):
    imported(project, wall())
    edit(project, "A and B", lambda data: data["junctions"][3].update(assembly="W-BRICK215"))
    plan = imported(project, wall(J4=edge("t", "outer", behind=("S",))))
    assert "You edited J4" in plan.changed[0].cautions[0]
    assert spec_of(project, "A and B").junctions[3].assembly == "W-BRICK215"
    assert [part.title for part in open_parts(project)] == ["J4 corridor wall"]
    imported(project, afresh=["A B horizontal"])
    assert spec_of(project, "A and B").junctions[3].assembly == "W-CS175" and not open_parts(project)


@pytest.mark.any_database
@pytest.mark.parametrize(
    ("entered", "resized", "title"),
    [
        (lambda data: data.update(separating_area_m2=12), {"sides_m": (6, 2.5)}, "Separating wall"),
        (
            lambda data: data.update(volumes_m3=[70, 70]),
            {"sides_m": (4, 2.5), "depths_m": (5, 5)},
            "Separating wall",
        ),
        (lambda data: data["junctions"][0].update(length_m=4.5), {"sides_m": (6, 2.5)}, "J1 floor"),
    ],
    ids=["area", "volumes", "length"],
)
def test_a_size_that_the_user_entered_is_flagged_once_the_model_resizes_the_rooms(
    project, entered, resized, title
):
    imported(project, wall())
    edit(project, "A and B", entered)
    imported(project, wall(), A="Renamed")
    assert not open_parts(project)
    plan = imported(project, wall(**resized))
    assert [part.title for part in open_parts(project)] == [title]
    assert "Your edit stays" in plan.changed[0].cautions[0]


@pytest.mark.any_database
def test_a_wall_that_was_put_in_a_types_place_is_flagged_when_that_type_gets_other_layers(project, client):
    imported(project, wall())
    edit(project, "A and B", lambda data: data["separating"].update(assembly="W-BRICK215"))
    thin = TypeAnswer(role="assembly", code="PARTY", build_up="CS100[1400]")
    answer(project, types=current_model(project).answers.types | {"party": thin})
    page = client.get(reverse("projects:model-preview", args=[project.pk])).text
    assert "assembly: W-BRICK215 (was PARTY)" in page and "You edited the separating element" in page
    assert imported(project).changed[0].details == ["It has something new to review."]
    assert [part.title for part in open_parts(project)] == ["Separating wall"]


def test_the_plans_say_when_they_lag_behind_the_answers_or_the_model(project, client):
    def page():
        return client.get(reverse("projects:plans", args=[project.pk])).text

    upload(project, wall())
    assert "Go on with" in page()
    for change in (lambda: answer(project, method="detailed"), lambda: upload(project, wall("CD"))):
        imported(project)
        assert "out of date" not in page()
        change()
        assert "out of date" in page()


@pytest.mark.any_database
def test_the_plans_list_shows_what_the_code_adds_and_deducts(project, client):
    upload(project, floor())
    answer(project, impact=True)
    imported(project)
    row, page = project.pairs.get(), client.get(reverse("projects:plans", args=[project.pk])).text
    # DIN 4109: R′w − 2 ≥ 54 for a floor, and L′n,w + 3 ≤ 50.
    airborne, impact = row.judged_value - 2 - 54, 50 - 3 - row.impact["judged_value"]
    assert f"Limit ≥ 54, margin {signed(round(airborne, 1))} dB after deducting 2 dB" in page
    assert f"Limit ≤ 50, margin {signed(impact)} dB after adding 3 dB" in page


@pytest.mark.any_database
def test_an_imperial_project_has_square_feet_in_why_a_wall_is_not_checked(project):
    project.units = "imperial"
    project.save()
    plan = imported(project, wall(), wall("CD", sides_m=(0.3, 2.5)))
    assert plan.unchecked[0].unchecked == "The rooms share less than 11 ft²."
    assert plan.plans[0].marks[1].unchecked == plan.unchecked[0].unchecked


@pytest.mark.any_database
def test_a_pair_from_a_project_file_keeps_which_room_is_its_source(project):
    imported(project, wall(depths_m=(3, 6)))
    copy = saving.create_project(project.owner, read_project(write_project(storage.project_spec(project))))
    # Under these names a new pair would begin in the other room.
    imported(copy, wall(depths_m=(3, 6)), B="1")
    spec = storage.pair_spec(copy.pairs.get())
    assert (spec.source_room, spec.depths_m) == ("A", (3, 6))


@pytest.mark.any_database
def test_the_types_step_says_where_a_lining_will_not_count(project, client):
    upload(project, wall(J1=edge("cross", "screed joists")))
    answer(project, standard="astm")
    said = "It will not count on “Joists”, as no method covers it there. Add its layers"
    page = client.get(reverse("projects:model-types", args=[project.pk])).text
    assert page.count("It will not count") == page.count(said) == 1
    fields = form_fields(page)
    key = next(name for name, text in fields.items() if text == "FF-SCREED55-S20").partition(".")[0]
    live = {name: text for name, text in fields.items() if name.startswith(key)} | {"_field": key}
    assert said in client.get(reverse("projects:model-type-result", args=[project.pk]), live).text


@pytest.mark.any_database
def test_a_value_entered_for_the_former_wall_does_not_pass_to_the_new_one_in_silence(project):
    imported(project, wall())
    edit(project, "A and B", lambda data: data["separating"].update(losses={"total_factor": 0.1}))
    plan = imported(project, wall(separating="inner"))
    assert "Total loss factor" in plan.changed[0].cautions[0]
    assert spec_of(project, "A and B").separating.losses.total_factor is None


def test_a_shared_construction_splits_where_the_model_changes_one_of_its_pairs(project):
    imported(project, wall("AB"), wall("CD"), wall("EF"))
    (step,) = imported(project, wall("AB", "inner"), wall("CD"), wall("EF")).steps
    assert "differs from “A and B” and leaves it" in step.cautions[-1]
    found = [
        (row.construction.name, storage.pair_spec(row).separating.assembly) for row in project.pairs.all()
    ]
    assert found == [("", "W-CS115"), ("A and B", "PARTY"), ("A and B", "PARTY")]
    give_own(project.pairs.get(name="C and D"))
    assert not imported(project).steps


def test_sharing_warns_where_it_replaces_the_models_junctions_with_others(project):
    imported(project, wall("AB"), wall("CD"), wall("EF"))
    for name in ("C and D", "E and F"):
        give_own(project.pairs.get(name=name))
    edit(
        project, "C and D", lambda data: data.update(junctions=[data["junctions"][at] for at in (0, 3, 2, 1)])
    )
    edit(project, "E and F", lambda data: data["junctions"][1].update(type="rigid-cross"))
    plan = plan_sharing(
        project.pairs.get(name="A and B").construction, [row.pk for row in project.pairs.all()]
    )
    assert [bool(step.cautions) for step in plan.steps] == [False, True]


def test_rooms_may_swap_their_names_or_share_one(project):
    imported(project, wall("AB"), wall("CD"))
    imported(project, wall("AB"), wall("CD"), A="C", B="D", C="A", D="B")
    assert spec_of(project, "A and B").in_model == "C D horizontal"
    imported(project, wall("AB"), wall("CD"), **dict.fromkeys("ABCD", "Room"))
    assert project.pairs.values("name").distinct().count() == 2
    assert not imported(project).edited


def test_a_pair_that_went_can_be_kept_apart_from_the_model(project):
    imported(project, wall("AB"), wall("CD"))
    imported(project, wall("AB", "inner"), keep=[project.pairs.get(name="C and D").pk])
    kept = spec_of(project, "C and D")
    assert (kept.in_model, kept.separating.assembly) == ("", "PARTY")
    brick = TypeAnswer(role="assembly", code="BRICK", build_up="BRK215")
    plan = plan_import(answer(project, types=current_model(project).answers.types | {"inner": brick}))
    assert (names(plan.changed), plan.staying) == (["A and B"], [])


def test_a_deleted_pair_stays_out_and_unchecked_until_it_is_taken_in_again(project, client):
    imported(project, wall("AB"), wall("CD"))
    saving.delete_pairs(project, [project.pairs.get(name="C and D").pk])
    imported(project, wall("AB"), wall("CD"))
    assert project.pairs.count() == 1 and "left out" in project.plans.get().values["marks"][1]["unchecked"]
    url = reverse("projects:model-preview", args=[project.pk])
    client.post(url, {"stamp": current_model(project).stamp, "take_in": "C D horizontal"})
    assert names(imported(project).came) == ["C and D"]


def test_renaming_or_replacing_a_record_is_a_change_of_its_type(project):
    imported(project, wall("AB"))
    row = project.own_records.get()
    own_record_saving.change_record(
        row, storage.own_record(row).model_copy(update={"code": "PW1"}), row.version
    )
    change = Replacement("assembly", "W-CS115", "W-BRICK215")
    replace(project, change, plan_replacement(project, change).fingerprint, project.owner)
    assert current_model(project).is_imported
    plan = imported(project, wall("AB"), wall("CD"))
    new = spec_of(project, "C and D")
    assert (new.separating.assembly, new.junctions[3].assembly, plan.edited) == ("PW1", "W-BRICK215", {})


@pytest.mark.any_database
def test_a_project_from_a_file_takes_a_model_without_doubling_or_overwriting_its_pairs(project):
    imported(project, wall())
    copy = saving.create_project(project.owner, read_project(write_project(storage.project_spec(project))))
    plan = imported(copy, wall(separating="inner", sides_m=(4, 2.5)))
    spec = storage.pair_spec(copy.pairs.get())
    assert (spec.sides_m, spec.separating.assembly) == ((4, 2.5), "PARTY")
    assert "only its sizes" in plan.changed[0].cautions[0]


@pytest.mark.any_database
def test_a_pair_that_cannot_be_calculated_stops_the_import_until_it_is_left_out(project, client):
    current = upload(project, wall("AB"), wall("CD", "furring"))
    url = reverse("projects:model-preview", args=[project.pk])
    assert "Cannot be calculated" in client.get(url).text
    assert client.post(url, {"fingerprint": plan_import(current).fingerprint}).status_code == 409
    client.post(url, {"stamp": current.stamp, "leave_out": "C D horizontal"})
    response = client.post(url, {"fingerprint": plan_import(current_model(project)).fingerprint}, follow=True)
    assert "Room pairs: 1 new." in response.text


def test_a_review_holds_until_the_model_changes_that_edge(project, client):
    unresolved = edge("unresolved", "inner")
    imported(project, wall("AB", J4=unresolved), wall("CD", J4=unresolved))
    (part,) = open_parts(project)
    url = reverse("projects:model-review", args=[project.pk])
    assert "1 reading to review" in client.get(url).text and len(part.pairs) == 2
    assert count_open(project) == 1
    client.post(url, {"parts-1": part.key})
    assert count_open(project) == 0
    assert not project.pairs.filter(caveats__contains="reviewed").exists()
    assert "changed while" in client.post(url, {"parts-1": part.key}, follow=True).text
    plan = imported(project, wall("AB", J4=unresolved), wall("CD", J4=edge("unresolved", "outer")))
    assert [row.name for part in open_parts(project) for row in part.pairs] == ["C and D"] and not plan.edited


@pytest.mark.any_database
def test_the_details_step_keeps_what_is_right_and_names_what_is_missing(project, client):
    current = upload(project, wall())
    url = reverse("projects:model-junctions", args=[project.pk])
    fields = form_fields(client.get(url).text)
    first, second, *_ = (name for name in fields if name.startswith("detail-") and "." not in name)
    flexible = json.dumps({"type": "flexible", "isolated": "separating"})
    fields |= {first: flexible, f"{first}.load": "80,5", second: json.dumps({"type": "specified"})}
    response = client.post(url, fields)
    assert response.status_code == 422 and response.text.count('aria-invalid="true"') == 1
    assert {"type": "specified"} in current_model(project).answers.details.values()
    assert client.post(url, fields | {"stamp": current.stamp}).status_code == 409
    response = client.post(url, form_fields(response.text) | {f"{first}.stiffness": "100"})
    assert response.url == reverse("projects:model-preview", args=[project.pk])
    imported(project)
    assert [one.load_kn_m2 for one in spec_of(project, "A and B").junctions if one.type == "flexible"] == [
        80.5
    ]


@pytest.mark.any_database
def test_the_preview_leads_to_the_step_that_has_a_new_question(project, client):
    imported(project, wall())
    text = building(wall(J4=edge("t", "studs"))).model_dump_json()
    project.model_uploads.create(uploaded_by=project.owner, file_name="revised.ifc", building=text)
    response = client.get(reverse("projects:model-preview", args=[project.pk]), follow=True)
    assert response.redirect_chain[-1][0].endswith("/junctions/") and response.text.count(">New<") == 1


@pytest.mark.any_database
def test_a_room_that_a_revision_renames_keeps_its_answer_but_is_asked_about(project, client):
    imported(project, wall())
    text = building(wall(), B="Stair").model_dump_json()
    project.model_uploads.create(uploaded_by=project.owner, file_name="revised.ifc", building=text)
    preview = reverse("projects:model-preview", args=[project.pk])
    response = client.get(preview, follow=True)
    assert "<bdi>Stair</bdi> was <bdi>B</bdi>. Your answer: <bdi>B</bdi>." in response.text
    client.post(response.redirect_chain[-1][0], form_fields(response.text))
    assert client.get(preview).status_code == 200


def undo_last(client, project):
    address = reverse("projects:undo", args=[project.pk], query={"step": project.undo_steps.last().pk})
    return client.post(address, follow=True).text


def test_undoing_a_replacement_takes_the_answers_back_too(project, client):
    imported(project, wall("AB"), floor("CA"))
    row = project.own_records.get()
    other = storage.own_record(row).model_copy(update={"code": "OTHER"})
    own_record_saving.add_record(project, row.kind, other)
    before, change = current_model(project).row, Replacement("assembly", "PARTY", "OTHER")
    replace(project, change, plan_replacement(project, change).fingerprint, project.owner)
    assert current_model(project).answers.types["party"].code == "OTHER"
    undo_last(client, project)
    after = current_model(project).row
    for column in ("answers", "imported_answers", "imported_pairs"):
        assert getattr(after, column) == getattr(before, column)
    assert plan_import(current_model(project)).steps == []


def test_a_pair_that_is_brought_back_after_a_revision_is_renewed_by_the_next_import(project, client):
    imported(project, wall("AB"), wall("CD"))
    client.post(reverse("projects:pair-delete", args=[project.pairs.get(name="C and D").pk]))
    imported(project, wall("AB"), wall("CD", sides_m=(4, 2.5)))
    assert "The model has been imported since" in undo_last(client, project)
    assert imported(project).gone == []
    assert spec_of(project, "C and D").sides_m == (4, 2.5)


@pytest.mark.any_database
@pytest.mark.parametrize("route", ["projects:project", "reports:project"])
def test_verdicts_are_not_shown_as_current_while_a_revision_waits(project, client, route):
    imported(project, wall())
    url = reverse(route, args=[project.pk])
    assert "may be out of date" not in client.get(url).text
    upload(project, wall(separating="inner"))
    assert "may be out of date" in client.get(url).text
