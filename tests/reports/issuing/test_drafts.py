import io
import os
import re
from datetime import timedelta

import pytest
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from acoustics.projects.jobs import attempts, files
from catalog.models import MeasuredJunction
from reports.documents import PdfUnavailableError, write_report
from reports.drafts import draft_report
from reports.issuing import jobs
from reports.issuing.choice import Choice
from reports.issuing.making import make_report
from reports.issuing.screens import tab_views
from reports.issuing.snapshot import Snapshot, take_snapshot
from reports.models import ReportJob
from tests.building_blocks import example, stored_project
from tests.reports.issuing.steps import (
    H1,
    H5,
    ask_for_draft,
    body,
    correct,
    edit,
    issue,
    pages_of,
    signed_in,
    stored_files,
    url,
    words,
    work,
)


def state_of(job):
    attempts.notice_interruptions()
    return ReportJob.objects.get(pk=job.pk).state


def age(job, **time):
    ReportJob.objects.filter(pk=job.pk).update(state_since=timezone.now() - timedelta(**time))


def test_a_viewer_gets_a_short_draft_at_once_with_a_summary_of_all(tower, member):
    for name in ("Unit 3", "Unit 6"):
        edit(tower, name, requirement={"limit": 70})
    response = signed_in(member(tower, "vi", "viewer")).post(url("draft", tower), {"scope": "worst"})
    assert "Tower B - DRAFT.pdf" in response["Content-Disposition"]
    pages = pages_of(body(response))
    assert all("DRAFT" in page for page in pages)
    assert re.findall(r"Worksheet \d: Unit (\d)", pages[1] + pages[-1]) == ["3", "6"]
    assert "This is a report of worst cases, with worksheets for 2 of 6 room pairs." in pages[0]
    assert all(f"Unit {number} Simplified" in pages[0] for number in range(1, 7))
    assert not ReportJob.objects.exists()


def test_a_selection_takes_only_ticked_pairs_of_this_project(tower, project, user, press):
    client, ticked = signed_in(user), list(tower.pairs.values_list("pk", flat=True)[1:])
    foreign = project.pairs.first().pk
    client.post(url("draft", tower), {"scope": "selection", "pairs": [*ticked, foreign, "x", "9" * 40]})
    work()
    assert press.reports[0].worksheets == tuple(f"Unit {number}" for number in range(2, 7))

    refused = client.post(url("draft", tower), {"scope": "selection", "pairs": [foreign]})
    assert refused.status_code == 422
    assert "Tick at least one room pair" in words(refused)


@pytest.mark.any_database
def test_a_stored_snapshot_prints_what_the_whole_catalog_would(user, catalog):
    correct(MeasuredJunction, "CFS-WF-LBc-13", status="retired")
    alternative = {
        key: example(H5)[key] for key in ("standard", "method", "orientation", "separating", "junctions")
    }
    pair = example(H1) | {"alternatives": [alternative | {"name": "Laminate", "in_report": True}]}
    snapshot = take_snapshot(stored_project(user, pair), Choice())
    stored = Snapshot.from_text(snapshot.text)
    assert stored.fingerprint == snapshot.fingerprint

    direct, printed = draft_report(snapshot.project, [H1], author="Ada"), []
    for report in (direct, stored.draft("Ada", direct.date)):
        write_report(report, out := io.BytesIO())
        printed.append(pages_of(out.getvalue()))
    assert printed[0] == printed[1]
    assert "has been retired" in " ".join(printed[1])


def test_a_job_prints_the_project_as_it_was_when_asked(tower, user, press):
    job = ask_for_draft(tower, user)
    edit(tower, "Unit 1", name="Renamed")
    correct(MeasuredJunction, "CFS-WF-LBc-13", lab_length_m=4)
    work()
    assert press.reports[0].catalog.junctions["CFS-WF-LBc-13"].lab_length_m == 5
    assert body(signed_in(user).get(url("job-pdf", job))).startswith(b"DRAFT: Unit 1, Unit 2")


def test_the_same_draft_is_queued_once_and_only_a_few_at_a_time(tower, user):
    client = signed_in(user)
    for number in range(jobs.MAX_DRAFTS_UNDER_WAY):
        edit(tower, "Unit 1", notes=f"Version {number}")
        assert ask_for_draft(tower, user) == ask_for_draft(tower, user)
    edit(tower, "Unit 1", notes="One more")
    assert "You have 3 drafts of this project under way" in words(client.post(url("draft", tower)))
    assert DBTaskResult.objects.count() == 3


@pytest.mark.parametrize("when", ["queued", "before", "after"])
def test_a_cancelled_job_delivers_nothing(tower, user, press, when):
    job, client = ask_for_draft(tower, user), signed_in(user)

    def cancel():
        client.post(url("job-cancel", job))

    cancel() if when == "queued" else setattr(press, when, cancel)
    work()
    assert (state_of(job), stored_files()) == ("cancelled", [])
    assert client.get(url("job-pdf", job)).status_code == 404


@pytest.mark.parametrize("when", ["before", "after"])
def test_a_job_run_again_while_its_first_worker_goes_on_delivers_once(tower, user, press, when):
    job, client = ask_for_draft(tower, user), signed_in(user)

    def cancel_and_run_again_twice():
        for action in ("job-cancel", "job-again", "job-again"):
            client.post(url(action, job))

    setattr(press, when, cancel_and_run_again_twice)
    work()
    job.refresh_from_db()
    assert (job.state, job.attempt, len(press.reports)) == ("done", 2, 2)
    assert stored_files() == [files.path_of(job.file.name)]


def test_a_job_handed_out_twice_is_made_once(tower, user, press):
    job = ask_for_draft(tower, user)
    make_report.enqueue(job.pk, job.attempt)
    press.before = lambda: make_report.call(job.pk, job.attempt)
    work()
    assert (state_of(job), len(press.reports), len(stored_files())) == ("done", 1, 1)


def test_a_full_disk_fails_the_job_and_leaves_no_file(tower, user, press):
    def fill_up():
        raise OSError(28, "No space left on device")

    job, client, press.after = ask_for_draft(tower, user), signed_in(user), fill_up
    work()
    assert "The PDF could not be stored: No space left on device." in words(client.get(url("project", tower)))
    assert stored_files() == []
    client.post(url("job-again", job))
    work()
    assert state_of(job) == "done"


def test_a_queue_without_a_worker_says_so_but_a_busy_one_does_not(tower, user, member, press):
    client, seen = signed_in(user), []
    first, second = ask_for_draft(tower, user), ask_for_draft(tower, member(tower, "ed", "editor"))
    assert "Waiting for its turn" in words(client.get(url("job", first)))
    age(first, minutes=1)
    age(second, minutes=1)
    assert "No worker seems to be running" in words(client.get(url("job", first)))

    press.before = lambda: seen.extend(words(client.get(url("job", job))) for job in (first, second))
    work()
    assert sorted(seen) == ["Waiting for its turn", "Worksheet 1 of 6"]


def test_a_worker_that_dies_as_it_takes_a_job_leaves_it_interrupted(tower, user):
    job = ask_for_draft(tower, user)
    age(job, minutes=1)
    DBTaskResult.objects.get().claim("doomed")
    assert state_of(job) == "queued"
    DBTaskResult.objects.update(started_at=timezone.now() - timedelta(minutes=1))
    assert state_of(job) == "interrupted"


def test_old_drafts_and_leftovers_are_cleared_up_but_never_issued_reports(tower, user, press):
    issued, old = issue(tower, user), ask_for_draft(tower, user)
    work()
    recent = ask_for_draft(tower, user)
    work()
    files.path_of("reports/unfinished/left.pdf").write_bytes(b"%PDF")
    for path in stored_files():
        os.utime(path, (0, 0))
    being_written = files.path_of("reports/unfinished/new.pdf")
    being_written.touch()
    for job in ReportJob.objects.all():
        age(job, days=6 if job == recent else 8)

    client = signed_in(user)
    client.get(url("project", tower))
    kept = [files.path_of(row.file.name) for row in (ReportJob.objects.get(), issued)]
    assert stored_files() == [*kept, being_written]
    assert client.get(url("job-pdf", old)).status_code == 404


def test_viewers_steer_only_their_own_drafts(tower, user, member):
    viewer = member(tower, "vi", "viewer")
    own, others, client = ask_for_draft(tower, viewer), ask_for_draft(tower, user), signed_in(viewer)
    assert client.post(url("job-cancel", others)).status_code == 403
    assert client.get(url("job-cancel", own)).status_code == 405
    client.post(url("job-cancel", own))
    assert (state_of(own), state_of(others)) == ("cancelled", "queued")


def test_without_pango_the_tab_names_the_command(project, user, monkeypatch):
    def lacking():
        raise PdfUnavailableError

    monkeypatch.setattr(tab_views, "check_pdf_support", lacking)
    response = signed_in(user).post(url("draft", project))
    assert response.status_code == 503
    assert "brew install pango" in words(response)


def test_an_empty_project_says_what_to_do(user, catalog):
    empty, client = stored_project(user), signed_in(user)
    assert "A report needs at least one room pair" in words(client.get(url("project", empty)))
    for name in ("draft", "review", "issue"):
        assert "The project has no room pairs yet" in words(client.post(url(name, empty)))
