"""Who waits for whom on PostgreSQL. SQLite has one writer at a time."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from django.db import OperationalError, connection, transaction

from acoustics.projects.storage import recalculating
from acoustics.projects.storage.locking import holding, holding_pair
from catalog.library.changing import changing_records
from tests.building_blocks import example, stored_project
from tests.forms import form_fields
from tests.installation import wait_until
from tests.projects.screens.editor.driving import Form, stored

pytestmark = [pytest.mark.once, pytest.mark.django_db(transaction=True)]


@pytest.fixture
def pairs(user, catalog):
    """Two that share a construction, and two with their own."""
    if connection.vendor != "postgresql":
        pytest.skip("Needs FLANKWISE_TEST_DATABASE=postgresql.")
    walls = ("Party wall", "Party wall", "", "")
    data = (
        example("RR-333 4.2-H2") | {"name": f"P{at}", "construction": wall} for at, wall in enumerate(walls)
    )
    return list(stored_project(user, *data).pairs.all())


@contextmanager
def elsewhere():
    """Gives a function that starts work on a connection of its own."""

    def closing(work, *arguments):
        try:
            return work(*arguments)
        finally:
            connection.close()

    with ThreadPoolExecutor(5) as threads:
        yield lambda *work: threads.submit(closing, *work)


def must_wait(hold, what):
    def attempt():
        connection.cursor().execute("SET lock_timeout = '100ms'")
        with hold(what):
            pass

    with elsewhere() as start:
        error = start(attempt).exception()
    assert error is None or (isinstance(error, OperationalError) and "lock timeout" in str(error))
    return bool(error)


def test_an_edit_holds_its_construction_and_lets_unrelated_pairs_be_edited(pairs, user):
    with holding_pair(pairs[0]):
        assert [must_wait(holding_pair, pair) for pair in pairs] == [True, True, False, False]
        assert must_wait(holding, pairs[0].project_id)
        assert must_wait(changing_records, user)
    for hold in (holding(pairs[0].project_id), changing_records(user)):
        with hold:
            assert must_wait(holding_pair, pairs[2])


def test_two_pairs_cannot_take_one_name_at_once(pairs, user):
    first, second = Form(user, pairs[2]), Form(user, pairs[3])

    def someone_waits():
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))")
            return cursor.fetchone()

    with elsewhere() as start, transaction.atomic():
        assert first.send({"name": "Kitchens"}) == 200
        late = start(second.post, second.fields | {"name": "Kitchens"})
        wait_until(someone_waits, "the second edit waits")
    assert late.result().status_code == 422
    assert "already has a room pair named “Kitchens”" in late.result().text


def test_edits_side_by_side_lose_nothing_and_leave_no_old_result(pairs, user):
    project, forms = pairs[0].project, [Form(user, pair) for pair in pairs]

    def edit(form, lined):
        for step in range(1, 6):
            lining = "" if step % 2 else "HCON203-F01"
            response = form.post(form.fields | {"depths_m.0": str(3 + step), lined: lining})
            assert response.status_code == 200
            form.fields |= {
                name: text for name, text in form_fields(response.text).items() if "_digest" not in name
            }

    def recalculate_all():
        for _ in range(3):
            with holding(project.pk) as held:
                assert recalculating.recalculate(held) == []

    sides = [f"junctions.0.{room}_lining" for room in ("source", "receiving")] * 2
    with elsewhere() as start:
        for work in [
            *(start(edit, *each) for each in zip(forms, sides, strict=True)),
            start(recalculate_all),
        ]:
            work.result()
    recalculate_all()
    floors = [stored(pair).junctions[0] for pair in pairs]
    linings = [(bool(floor.source_lining), bool(floor.receiving_lining)) for floor in floors]
    assert linings == [(False, False), (False, False), (False, True), (True, False)]
    assert {stored(pair).depths_m[0] for pair in pairs} == {8}
