"""A revised model beside the user's own edits and reviews."""

import pytest
from django.urls import reverse

from acoustics.projects import storage
from acoustics.projects.building.from_model.current import current_model
from acoustics.projects.building.from_model.planning import plan_import
from acoustics.projects.building.from_model.reviewing import count_open, open_parts
from acoustics.projects.building.from_model.wording import what_changes
from acoustics.projects.building.sharing import give_own, plan_sharing
from acoustics.projects.ifc.answers import TypeAnswer
from acoustics.projects.storage import saving
from tests.projects.ifc.drawn import edge, floor, wall
from tests.projects.screens.model.imports import answer, edit, imported, names, spec_of, upload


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
def test_an_edge_that_gets_another_role_goes_by_the_new_one(project):
    imported(project, wall())
    old = spec_of(project, "A and B")

    def with_role(role):
        junctions = list(old.junctions)
        junctions[1] = junctions[1].model_copy(update={"role": role})
        return old.model_copy(update={"junctions": tuple(junctions)})

    library = storage.context_of(project).library
    assert what_changes(with_role("facade"), with_role("corridor"), library, "metric") == [
        "J2 corridor wall, role: Corridor wall (was Façade)."
    ]
