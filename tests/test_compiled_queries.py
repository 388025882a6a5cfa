from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from acoustics.compiled_queries import compiled, update
from acoustics.projects.models import Project, RoomPair
from tests.building_blocks import example, stored_project


def pairs(project, pk):
    return RoomPair.objects.filter(pk=pk, project=project, version=1).select_related("project")


def test_each_call_asks_what_django_would_and_reads_afresh(user, catalog):
    rows = [stored_project(user, example(name)).pairs.get() for name in ("RR-337 4.2-H1", "RR-333 4.2-H2")]
    query = compiled(pairs)
    for row in rows:
        with CaptureQueriesContext(connection) as asked:
            (found,), (expected,) = query(row.project_id, row.pk), pairs(row.project_id, row.pk)
            assert (found.values, found.updated_at) == (expected.values, expected.updated_at)
            assert found.project.requirement == expected.project.requirement
        assert [one["sql"] for one in asked] == [asked[1]["sql"]] * 2
    assert query(rows[0].project_id, rows[1].pk) == []
    RoomPair.objects.update(name="Renamed")
    assert query(rows[0].project_id, rows[0].pk)[0].name == "Renamed"


@pytest.mark.parametrize("key", [0, 2**31 - 10, 2**40, 2**63, 10**30])
def test_a_key_that_no_row_has_finds_nothing(db, key):
    assert compiled(pairs)(key, key) == []


def test_a_thread_reads_over_its_own_connection(user, catalog):
    """So it does not see what this test's transaction has not committed."""
    query, project = compiled(lambda pk: Project.objects.filter(pk=pk)), stored_project(user)

    def elsewhere():
        try:
            return query(project.pk)
        finally:
            connection.close()

    assert query(project.pk) == [project]
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(elsewhere).result() == []


def test_an_update_writes_what_django_would_to_that_row_alone(user, catalog):
    by_us, by_django, untouched = (
        stored_project(user, example("RR-337 4.2-H1")).pairs.get() for _ in range(3)
    )
    values = {
        "name": "100 % '; --",
        "values": {"notes": "“%s”"},
        "impact": None,
        "margin_db": -0.5,
        "updated_at": timezone.now(),
        "updated_by_id": None,
    }
    before = RoomPair.objects.values().get(pk=untouched.pk)
    update(RoomPair, {"id": by_us.pk, "project": by_us.project_id}, values)
    RoomPair.objects.filter(pk=by_django.pk).update(**values)
    assert list(RoomPair.objects.filter(impact__isnull=True).values(*values))[:2] == [values] * 2
    assert RoomPair.objects.values().get(pk=untouched.pk) == before
