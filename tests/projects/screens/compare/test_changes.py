"""Keeping, adopting, applying and undoing, through the pages' own requests."""

import json

import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.urls import reverse

from acoustics.projects import storage
from acoustics.projects.models import Alternative, Membership, RoomPair
from acoustics.projects.schema import PairSpec, validated
from acoustics.projects.storage import saving
from tests.building_blocks import example, stored_project

pytestmark = pytest.mark.usefixtures("catalog")
H1, H2, H5 = (example(f"RR-337 4.2-{name}") for name in ("H1", "H2", "H5"))


def construction(pair):
    return validated(PairSpec, pair).only_construction().as_data()


@pytest.fixture
def pair(user, client):
    client.force_login(user)
    return stored_project(user, H1).pairs.get()


@pytest.fixture
def post(client):
    def send(route, row, **data):
        pair = RoomPair.objects.get(pk=getattr(row, "pair_id", row.pk))
        return client.post(
            reverse(f"projects:{route}", args=[row.pk]), {"stamp": pair.stamp, **data}, follow=True
        )

    return send


def rating(pair):
    return RoomPair.objects.get(pk=pair.pk).rating


def apply(post, pair, built, **data):
    return post("improve-apply", pair, construction=json.dumps(construction(built)), **data)


def undo(post, pair, **data):
    return post("pair-undo", pair, step=pair.undo_steps.last().pk, **data)


def test_steps_are_undone_latest_first(post, pair):
    assert "Applied. The pair now has ASTC 48: pass." in apply(post, pair, H5).text
    apply(post, pair, H2)
    seen = [rating(pair)]
    for _ in range(2):
        undo(post, pair)
        seen.append(rating(pair))
    assert (seen, pair.undo_steps.count(), pair.alternatives.count()) == ([55, 48, 46], 0, 0)


def test_a_stale_page_changes_nothing(post, pair):
    stamp = pair.stamp
    apply(post, pair, H5)
    first = pair.undo_steps.get().pk
    assert "Nothing was changed" in apply(post, pair, H2, stamp=stamp).text
    apply(post, pair, H2)
    assert "Nothing was changed" in post("pair-undo", pair, step=first).text
    assert rating(pair) == 55


def test_undo_asks_before_it_takes_later_edits_and_keeps_them(post, pair, user):
    apply(post, pair, H5)
    row = RoomPair.objects.get(pk=pair.pk)
    edit = validated(PairSpec, H5 | {"name": "Renamed", "separating": {"assembly": "CFS-S152-W33"}})
    saving.save_pair(row, edit, user, row.stamp)
    assert "Separating wall, assembly: CFS-S152-W33 (was CFS-S152-W32)." in undo(post, pair).text
    assert pair.undo_steps.exists()
    undo(post, pair, confirmed="yes")
    spec = storage.pair_spec(RoomPair.objects.get(pk=pair.pk))
    assert (spec.name, spec.only_construction().as_data()) == ("Renamed", construction(H1))
    assert [(kept.name, kept.separating.assembly) for kept in spec.alternatives] == [
        ("Before undoing", "CFS-S152-W33")
    ]


def test_a_shared_construction_is_previewed_first(post, user, client):
    client.force_login(user)
    shared = H1 | {"construction": "Party wall"}
    tight = shared | {"name": "Strict", "requirement": {"limit": 60}}
    pair, strict, other = stored_project(user, shared, tight, H1 | {"name": "Apart"}).pairs.all()
    asked = apply(post, pair, H5)
    assert "2 pairs share the construction “Party wall”. 1 verdict changes." in asked.text
    assert asked.context["counts_before"] == {"fail": 2}
    assert asked.context["counts_after"] == {"pass": 1, "fail": 1}
    assert rating(pair) == 46
    assert "All 2 pairs of “Party wall” have changed." in apply(post, pair, H5, confirmed="yes").text
    assert [rating(row) for row in (pair, strict, other)] == [48, 48, 46]
    undo(post, pair, confirmed="yes")
    assert rating(strict) == 46


@pytest.mark.parametrize(
    "sent",
    [
        "",
        "[" * 100_000,
        "[1]",
        json.dumps(construction(H1)),
        json.dumps(construction(H1 | {"separating": {"assembly": "MISSING"}})),
    ],
    ids=["empty", "deep", "list", "the same", "refused"],
)
def test_a_bad_construction_is_refused_in_words(post, pair, sent):
    assert "Nothing was changed." in post("improve-apply", pair, construction=sent).text
    assert (rating(pair), pair.undo_steps.count()) == (46, 0)


def test_keeping_holds_its_records_until_it_is_deleted(post, pair):
    uses = pair.record_uses.filter(lining__code="CFS-F02")
    for _ in range(2):
        post("improve-keep", pair, name="Laminate", construction=json.dumps(construction(H5)))
    assert ([str(row) for row in pair.alternatives.all()], uses.count()) == (["Laminate", "Laminate 2"], 1)
    for row in pair.alternatives.all():
        post("alternative-delete", row)
    assert not uses.exists()


@pytest.mark.parametrize(
    ("name", "message"), [("as drawn", "already has"), ("", "required"), ("a\x07b", "control")]
)
def test_a_bad_name_is_marked_and_kept(post, pair, name, message):
    post("alternative-keep", pair, name="As drawn")
    post("alternative-keep", pair, name="Second")
    for refused in (
        post("alternative-keep", pair, name=name),
        post("alternative-rename", pair.alternatives.last(), name=name),
    ):
        assert refused.status_code == 422
        assert message in refused.text
        assert not name or f'value="{name}"' in refused.text
    assert [str(row) for row in pair.alternatives.all()] == ["As drawn", "Second"]


def test_twenty_alternatives_at_most(post, user, client):
    client.force_login(user)
    kept = [construction(H5) | {"name": f"A{n}"} for n in range(20)]
    pair = stored_project(user, H1 | {"alternatives": kept}).pairs.get()
    refused = post("alternative-keep", pair, name="More")
    assert "at most 20 alternatives" in refused.text
    assert len(refused.context["comparison"].columns) == 4


def test_locks_marks_and_names_reach_the_project_file(post, pair):
    post("alternative-keep", pair, name="As drawn")
    row = Alternative.objects.get()
    post("alternative-mark", row, in_report="on")
    post("alternative-rename", row, name="Tender")
    for key in ("J1", "separating.source_lining"):
        post("improve-lock", pair, key=key, locked="on")
    post("improve-lock", pair, key="J1")
    assert post("improve-lock", pair, key="J9", locked="on").status_code == 400
    (spec,) = storage.project_spec(pair.project).room_pairs
    assert (spec.locked, spec.alternatives[0].name, spec.alternatives[0].in_report) == (
        ("separating.source_lining",),
        "Tender",
        True,
    )


@pytest.mark.parametrize(
    "query", ["target=abc", "target=900", "target=%00", "show=x,,9999999999999999999999"]
)
def test_a_bad_address_is_no_server_error(client, pair, query):
    for name in ("improve", "compare"):
        response = client.get(f"{reverse(f'projects:{name}', args=[pair.pk])}?{query}")
        assert response.status_code == 200
        assert ("field-error" in response.text) == (name == "improve" and "target" in query)


def test_a_pair_that_cannot_be_calculated_can_adopt_a_way_out(client, post, pair):
    post("alternative-keep", pair, name="Sound")
    pair.construction.values["separating"]["assembly"] = "GONE"
    pair.construction.save()
    assert "There is no assembly “GONE”" in client.get(reverse("projects:improve", args=[pair.pk])).text
    assert "There is no assembly “GONE”" in client.get(reverse("projects:compare", args=[pair.pk])).text
    assert "ASTC 46" in post("alternative-adopt", Alternative.objects.get()).text


def test_a_pair_without_a_verdict_is_improved_in_its_own_rating(client, user):
    client.force_login(user)
    pair = stored_project(user, H1 | {"requirement": {"quantity": "dnt_w", "limit": 50}}).pairs.get()
    address = reverse("projects:improve", args=[pair.pk])
    assert "Enter a target" in client.get(address).text
    assert "2 ways to reach ASTC 48" in client.get(address, {"target": 48}).text


def test_a_viewer_reads_but_changes_nothing(client, post, pair, django_user_model):
    apply(post, pair, H2)
    post("alternative-keep", pair, name="Kept")
    viewer = django_user_model.objects.create_user("vic")
    Membership.objects.create(project=pair.project, user=viewer, role="viewer")
    client.force_login(viewer)
    for name in ("improve", "compare"):
        content = client.get(reverse(f"projects:{name}", args=[pair.pk]), {"target": 56}).text.partition(
            "<main"
        )[2]
        assert 'method="post"' not in content
        assert "hx-post" not in content
    assert apply(post, pair, H5).status_code == undo(post, pair).status_code == 403
    assert post("alternative-delete", Alternative.objects.get()).status_code == 403


@pytest.mark.django_db(transaction=True)
def test_a_step_from_before_steps_had_owners_is_still_undone(post, pair):
    apply(post, pair, H5)
    latest = MigrationExecutor(connection).loader.graph.leaf_nodes()
    try:
        MigrationExecutor(connection).migrate([("projects", "0005_models_and_plans")])
    finally:
        MigrationExecutor(connection).migrate(latest)
    assert pair.undo_steps.get().user is None
    undo(post, pair)
    assert rating(pair) == 46
