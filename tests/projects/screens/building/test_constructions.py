import pytest

from acoustics.projects import storage
from acoustics.projects.storage import saving
from acoustics.projects.storage.locking import ConflictError
from catalog.models import Assembly, Lining
from tests.building_blocks import example, stored_project
from tests.projects.screens.pages.steps import H1, H5, STACKED, WALLS, bare_wall, ratings, url


@pytest.fixture
def project(user, catalog):
    return stored_project(user, H1 | {"name": "A"}, H5 | {"name": "B"}, STACKED | {"name": "C"})


def preview_sharing(client, project, source, *names):
    pairs = {pair.name: pair for pair in project.pairs.all()}
    choice = {"construction": pairs[source].construction_id, "pairs": [pairs[name].pk for name in names]}
    plan = client.post(url("share", project), choice).context["plan"]
    return plan, choice | {"fingerprint": plan.fingerprint}


def preview_replacing(client, project, old, new):
    plan = client.get(url("replace", project), {"old": old, "new": new}).context["plan"]
    return plan, {"old": old, "new": new, "fingerprint": plan.fingerprint}


def rebuild(project, user, name, **keys):
    pair = project.pairs.get(name=name)
    saving.save_pair(pair, storage.pair_spec(pair).model_copy(update=keys), user, pair.stamp)


def test_sharing_is_previewed_and_leaves_out_the_other_orientation(client, project):
    plan, confirmed = preview_sharing(client, project, "B", "A", "C")
    assert [(step.before["rating"], step.after["rating"]) for step in plan.steps] == [(46, 48)]
    assert "will be left out: C." in plan.notes[0]
    assert any("CFS-F02 (was none)" in detail for detail in plan.steps[0].details)
    assert ratings(project)["A"] == 46
    client.post(url("share", project), confirmed)
    assert dict(project.pairs.values_list("name", "construction__name")) == {"A": "B", "B": "B", "C": ""}
    assert (ratings(project)["A"], project.constructions.count()) == (48, 2)
    assert Lining.objects.by_code("CFS-F02").uses.count() == 2


def test_an_editor_opened_before_sharing_cannot_change_the_others_unawares(client, user, project):
    opened = project.pairs.select_related("construction").get(name="B")
    client.post(url("share", project), preview_sharing(client, project, "B", "A")[1])
    with pytest.raises(ConflictError):
        saving.save_pair(opened, storage.pair_spec(opened), user, opened.stamp)


def test_sharing_stops_if_a_pair_was_edited_since_the_preview(client, user, project):
    _, confirmed = preview_sharing(client, project, "B", "A")
    rebuild(project, user, "A", notes="Just edited")
    assert client.post(url("share", project), confirmed).status_code == 409
    assert ratings(project)["A"] == 46


def test_nothing_is_shared_across_projects(client, user, project):
    other = stored_project(user, H5).pairs.get()
    own = project.pairs.get(name="A")
    foreign_source = client.post(
        url("share", project), {"construction": other.construction_id, "pairs": own.pk}
    )
    assert foreign_source.context["plan"] is None
    foreign_pair = client.post(
        url("share", project), {"construction": own.construction_id, "pairs": other.pk}
    )
    assert foreign_pair.status_code == 302


def test_a_pair_with_its_own_copy_no_longer_follows(client, user):
    project = stored_project(user, *(H5 | {"name": name, "construction": "W"} for name in "ABC"))
    client.post(url("pair-construction", project.pairs.get(name="C")))
    bare = storage.pair_spec(stored_project(user, H1).pairs.get())
    rebuild(project, user, "A", junctions=bare.junctions)
    assert ratings(project) == {"A": 46, "B": 46, "C": 48}


def test_names_are_unique_and_valid(client, project):
    first, second = (project.pairs.get(name=name).construction for name in "AB")
    client.post(url("construction", first), {"name": " Party  wall "})
    for name in ("PARTY WALL", "", "x" * 201, "a\0"):
        assert client.post(url("construction", second), {"name": name}).status_code == 422
    client.post(url("construction", first), {"name": "Party Wall"})
    assert list(project.constructions.exclude(name="").values_list("name", flat=True)) == ["Party Wall"]


def test_sizes_of_one_room_are_warned_of_when_shared(client, user):
    junctions = [H1["junctions"][0] | {"length_m": 4}, *H1["junctions"][1:]]
    project = stored_project(user, H1 | {"name": "A", "junctions": junctions}, H1 | {"name": "B"})
    assert "J1: junction length" not in client.get(url("constructions", project)).text
    plan, confirmed = preview_sharing(client, project, "A", "B")
    assert "J1: junction length" in plan.notes[0]
    preview = {key: confirmed[key] for key in ("construction", "pairs")}
    assert '<input type="checkbox" required>' in client.post(url("share", project), preview).text
    client.post(url("share", project), confirmed)
    assert "J1: junction length" in client.get(url("constructions", project)).text


def test_replacing_an_assembly_throughout(client, user):
    shared = (bare_wall(name, 45, construction="W") for name in "AB")
    own = bare_wall("C", 45, separating={"assembly": WALLS[45].lower()}, requirement={"limit": 40})
    project = stored_project(user, *shared, own, bare_wall("D", 58))
    plan, confirmed = preview_replacing(client, project, f"assembly:{WALLS[45].lower()}", WALLS[49])
    assert (len(plan.steps), plan.verdict_changes, plan.other_moves) == (3, 2, 1)
    assert ratings(project)["A"] == 45
    assert "2 verdicts changed." in client.post(url("replace", project), confirmed, follow=True).text
    assert ratings(project) == {"A": 49, "B": 49, "C": 49, "D": 58}
    assert not Assembly.objects.by_code(WALLS[45]).uses.exists()


def test_replacing_a_lining_and_a_measured_junction(client, user):
    project = stored_project(user, H5, linings=[{"code": "NIL", "position": "floor", "delta_stc": 0}])
    client.post(url("replace", project), preview_replacing(client, project, "lining:cfs-f02", "NIL")[1])
    assert ratings(project) == {H5["name"]: 46}
    plan, confirmed = preview_replacing(client, project, "junction:cfs-wf-lbc-13", "CFS-WF-LBd-21")
    assert any("was tested with" in text for text, _ in plan.warnings)
    client.post(url("replace", project), confirmed)
    assert storage.pair_spec(project.pairs.get()).junctions[0].data == "CFS-WF-LBd-21"


def test_one_pair_that_could_not_be_calculated_stops_the_replacement(client, user):
    concrete = bare_wall("Bare", 45, separating={"assembly": "CON200"})
    project = stored_project(user, concrete, example("RR-333 4.1-H1"))
    plan, confirmed = preview_replacing(client, project, "assembly:con200", WALLS[49])
    assert [step.spec.name for step in plan.refused] == ["RR-333 4.1-H1"]
    assert client.post(url("replace", project), confirmed).status_code == 409
    assert ratings(project) == {"Bare": 59, "RR-333 4.1-H1": 57}


def test_the_mass_entered_for_the_old_assembly_is_not_passed_on(client, user):
    project = stored_project(user, bare_wall("A", 58, separating={"assembly": WALLS[58], "mass_kg_m2": 56.8}))
    plan, _ = preview_replacing(client, project, f"assembly:{WALLS[58].lower()}", WALLS[45])
    assert plan.steps[0].spec.separating.mass_kg_m2 is None
    assert plan.steps[0].cautions == ["Cleared: Separating wall, Mass (56.8 kg/m²)."]


def test_replacing_clears_what_was_the_old_records_and_asks_about_the_rest(client, user):
    data = example("RR-333 4.1-H1")
    given = {"type": "given-kij", "kij_db": {"Ff": 9, "Fd": 8, "Df": 7}, "losses": {"total_factor": 0.03}}
    data["junctions"][0] |= given | {"length_m": 4}
    project = stored_project(user, data)
    choice = {"old": "assembly:hcon203(mean)", "new": "CON200"}
    plan, confirmed = preview_replacing(client, project, **choice)
    assert plan.steps[0].cautions == [
        "Cleared: J1, Total loss factor (0.03).",
        *(f"Stays: J1, Kij, {path} ({level} dB)." for path, level in given["kij_db"].items()),
    ]
    assert '<input type="checkbox" required>' in client.get(url("replace", project), choice).text
    client.post(url("replace", project), confirmed)
    junction = storage.pair_spec(project.pairs.get()).junctions[0]
    assert (junction.losses.total_factor, junction.kij_db.Fd, junction.length_m) == (None, 8, 4)


def test_replacing_stops_if_another_pair_has_come_to_use_the_record(client, user):
    project = stored_project(user, bare_wall("A", 45))
    _, confirmed = preview_replacing(client, project, f"assembly:{WALLS[45].lower()}", WALLS[49])
    saving.duplicate_pair(project.pairs.get(), user)
    assert client.post(url("replace", project), confirmed).status_code == 409
    assert set(ratings(project).values()) == {45}


@pytest.mark.parametrize("old", ["", "assembly:", "requirement:ade-new", "assembly:\0", "lining:con200"])
def test_a_nonsensical_replacement_has_no_preview(client, project, old):
    assert not client.get(url("replace", project), {"old": old, "new": "CON200"}).context["plan"]


def test_a_lining_of_layers_is_offered_with_a_rating_that_is_not_that_of_its_place(client, project):
    form = client.get(url("replace", project), {"old": "lining:cfs-f02"}).context["form"]
    labels = {code: label for _, group in form.fields["new"].choices[1:] for code, label in group}
    assert "on a reference base" in labels["L-SS41"] and "reference" not in labels["HCON203-F02"]
