import pytest
from django.db.models import ProtectedError

from acoustics.projects import storage
from acoustics.projects.models import Construction, Project, ResultChange, RoomPair
from acoustics.projects.samples import SAMPLES
from acoustics.projects.schema import PairSpec, validated
from acoustics.projects.schema.project_file import ProjectFileError, read_project, write_project
from acoustics.projects.storage import recalculating, saving
from acoustics.projects.storage.locking import ConflictError
from acoustics.projects.storage.starters import STARTERS, start_pair
from catalog.library.changing import changing_records
from catalog.library.usage import usage_of
from catalog.models import Assembly, Lining, MeasuredJunction
from catalog.validation import InvalidInputError
from tests.building_blocks import example, stored_project

pytestmark = pytest.mark.usefixtures("catalog")
H1, H5 = example("RR-337 4.2-H1"), example("RR-337 4.2-H5")
DOOR = {"type": "opening", "name": "Door", "area_m2": 6, "data": {"stc": 50}}


def save(pair, user, **changes):
    spec = validated(PairSpec, storage.pair_spec(pair).as_data() | changes)
    return saving.save_pair(pair, spec, user, pair.stamp)


def correct(model, code, user, **values):
    with changing_records(user) as changes:
        row = model.objects.by_code(code)
        record = row.to_record()
        changes.save(row.apply_record(validated(type(record), record.as_data() | values)))


@pytest.mark.parametrize("sample", SAMPLES.values(), ids=list(SAMPLES))
def test_a_stored_project_exports_as_it_was_imported(user, sample):
    exported = write_project(storage.project_spec(saving.create_project(user, sample.spec())))
    assert read_project(exported) == sample.spec()


def test_a_refused_project_leaves_nothing_behind(user):
    with pytest.raises(ProjectFileError, match=r"“Broken”, separating\.assembly.*“W99”"):
        stored_project(user, H1, H1 | {"name": "Broken", "separating": {"assembly": "W99"}})
    assert not Project.objects.exists()


@pytest.mark.parametrize("key", STARTERS)
def test_every_starter_can_be_calculated_twice_over(user, key):
    project = stored_project(user)
    first, second = (start_pair(project, STARTERS[key], name, user) for name in "AB")
    # An office partition with a door aims at DnT,w 40; the others separate dwellings.
    assert (35 if key.startswith("office") else 45) < first.rating == second.rating < 65


def test_saving_renews_the_summary(user):
    pair = stored_project(user, H1).pairs.get()
    assert (pair.rating, pair.verdict, pair.margin_db, pair.weakest_path) == (46, "fail", -1, "Ff1")
    saved, _ = save(pair, user, junctions=H5["junctions"])
    assert storage.pair_spec(saved).junctions[0].source_lining == "CFS-F02"
    pair = RoomPair.objects.get()
    assert (pair.rating, pair.verdict, pair.stamp) == (48, "pass", saved.stamp)


def test_the_second_of_two_edits_from_one_state_is_a_conflict(user):
    pair = stored_project(user, H1).pairs.get()
    save(pair, user, notes="First")
    with pytest.raises(ConflictError) as conflict:
        save(pair, user, notes="Second")
    assert storage.pair_spec(conflict.value.current).notes == "First"


def test_saving_the_same_values_makes_no_conflict_for_others(user):
    pair = stored_project(user, H1).pairs.get()
    assert save(pair, user)[0].stamp == pair.stamp


def test_a_shared_construction_changes_for_all_or_for_none(user):
    small = H1 | {"name": "Small", "construction": "Type A", "sides_m": [2, 2.5]}
    project = stored_project(user, H1 | {"construction": "Type A"}, small)
    large, other = project.pairs.select_related("construction")
    with pytest.raises(InvalidInputError, match="“Small” could then not be calculated"):
        save(large, user, airborne=[DOOR])
    assert not storage.pair_spec(RoomPair.objects.get(pk=large.pk)).airborne
    save(large, user, junctions=H5["junctions"])
    assert [pair.verdict for pair in RoomPair.objects.all()] == ["pass", "pass"]
    with pytest.raises(ConflictError):
        save(other, user, notes="Made before the construction changed")


def test_a_duplicate_is_independent_and_deleting_clears_up(user):
    project = stored_project(user, H1 | {"construction": "Type A"})
    copies = [saving.duplicate_pair(project.pairs.first(), user) for _ in range(2)]
    assert [copy.name for copy in copies] == ["RR-337 4.2-H1 (copy)", "RR-337 4.2-H1 (copy) 2"]
    save(copies[0], user, junctions=H5["junctions"])
    assert [pair.rating for pair in project.pairs.all()] == [46, 48, 46]
    saving.delete_pairs(project, [copy.pk for copy in copies])
    assert Construction.objects.get().name == "Type A"


def test_names_are_unique_and_pairs_are_limited(user, monkeypatch):
    project = stored_project(user, H1, H5)
    with pytest.raises(InvalidInputError, match="already has a room pair named"):
        save(project.pairs.first(), user, name=H5["name"])
    monkeypatch.setattr(saving, "MAX_PAIRS", 2)
    with pytest.raises(InvalidInputError, match="at most 2 room pairs"):
        saving.duplicate_pair(project.pairs.first(), user)


def test_another_requirement_judges_every_pair_again(user):
    project = stored_project(user, H1, H5)
    details = storage.project_details(project).model_copy(update={"design_margin_db": 2})
    moves = saving.update_project(project, details, project.version)
    assert [(move.before["verdict"], move.after["verdict"]) for move in moves] == [("pass", "marginal")]
    with pytest.raises(ConflictError):
        saving.update_project(project, details, project.version)


def test_a_corrected_record_moves_results_and_says_so(user):
    stored_project(user, H1, H5)
    correct(Lining, "CFS-F02", user, delta_stc=0)
    change = ResultChange.objects.get()
    assert (change.pair.name, change.pair.rating, change.verdict_changed) == (H5["name"], 46, True)
    assert (change.before["rating"], change.after["rating"], change.changed_by) == (48, 46, user)
    assert "CFS-F02" in change.cause


def test_a_correction_that_breaks_a_pair_takes_its_number_away_until_it_is_mended(user):
    stored_project(user, H1)
    correct(MeasuredJunction, "CFS-WF-LBc-13", user, kind="wall-wall")
    pair = RoomPair.objects.get()
    assert (pair.rating, pair.verdict) == (None, "unknown")
    assert "another kind of edge" in pair.problem
    correct(MeasuredJunction, "CFS-WF-LBc-13", user, kind="wall-floor")
    assert RoomPair.objects.get().rating == 46


def test_a_record_is_protected_while_it_is_used(user, django_user_model):
    pair = stored_project(user, H5).pairs.get()
    laminate = Lining.objects.by_code("CFS-F02")
    assert [use.label for use in usage_of(laminate, user).pairs] == ["Test project: RR-337 4.2-H5"]
    hidden = usage_of(laminate, django_user_model.objects.create_user("outsider"))
    assert (hidden.pairs, hidden.others) == ([], 1)
    with pytest.raises(ProtectedError):
        laminate.delete()
    save(pair, user, junctions=H1["junctions"])
    assert not laminate.uses.exists()


def test_an_own_record_does_not_hold_the_catalog_record_of_its_code(user):
    own = {"code": "cfs-s152-w32", "structure": "framed", "stc": 40}
    assert stored_project(user, H1, assemblies=[own]).pairs.get().rating == 39
    assert not Assembly.objects.by_code("CFS-S152-W32").uses.exists()


def test_results_of_an_older_version_are_renewed(user):
    stored_project(user, H1)
    RoomPair.objects.update(calculated_by="0.0.1", rating=47, verdict="pass")
    recalculating.recalculate_outdated()
    assert (RoomPair.objects.get().rating, ResultChange.objects.get().verdict_changed) == (46, True)
