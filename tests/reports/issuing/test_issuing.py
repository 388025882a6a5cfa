import hashlib
import io
import threading

import pytest
from django.contrib import admin
from django.db import connection
from django.db.models import ProtectedError
from django.urls import reverse
from pypdf import PdfReader

from acoustics import __version__
from acoustics.accounts import people
from acoustics.projects.jobs import attempts, files
from catalog.models import Assembly, Lining
from reports.documents import ReportError
from reports.issuing import jobs, making
from reports.issuing.choice import Choice
from reports.issuing.snapshot import Snapshot, take_snapshot
from reports.models import FrozenError, IssuedReport, ReportJob, Scope
from tests.reports.issuing.steps import (
    H1,
    H5,
    ask_to_issue,
    body,
    correct,
    edit,
    issue,
    pages_of,
    reviewed,
    signed_in,
    stored_files,
    url,
    words,
    work,
)


def revisions(project):
    return sorted(project.issued_reports.values_list("revision", flat=True))


def test_an_issue_freezes_the_pdf_with_its_inputs_data_and_results(project, user, member):
    client = signed_in(user)
    fields = reviewed(client, project, scope="worst") | {"note": "For <b>permit</b>"}
    page = client.post(url("issue", project), fields, follow=True)
    issued = project.issued_reports.get()
    assert (issued.revision, issued.issued_by, issued.version) == (1, user, __version__)
    assert [(result["rating"], result["verdict"]["outcome"]) for result in issued.results] == [
        (46, "fail"),
        (48, "pass"),
    ]
    assert Snapshot.from_text(issued.snapshot).catalog.assemblies["CFS-S152-W32"].stc == 54

    viewer = signed_in(member(project, "vi", "viewer"))
    pdf = body(viewer.get(url("issued-pdf", issued)))
    assert hashlib.sha256(pdf).hexdigest() in words(page)
    assert "For &lt;b&gt;permit" in page.text
    assert all("Revision 1" in text and "DRAFT" not in text for text in pages_of(pdf))
    assert "issued by ada For <b>permit</b>" in pages_of(pdf)[0]
    reader = PdfReader(io.BytesIO(pdf))
    assert reader.xmp_metadata.pdfaid_part == "3"
    assert reader.attachments["project.json"] == [body(viewer.get(url("issued-file", issued)))]

    edit(project, H1, depths_m=[3, 3])
    correct(Assembly, "CFS-S152-W32", tl_db=None, stc=44)
    assert body(viewer.get(url("issued-pdf", issued))) == pdf


def test_the_review_shows_failing_pairs_and_warnings(project, user):
    correct(Lining, "CFS-F02", warning="Only for dry rooms.", estimated=True)
    text = words(signed_in(user).get(url("review", project)))
    assert f"{H1} ASTC 46 (−1 dB) Fail" in text
    assert f"CFS-F02: Only for dry rooms. {H5}" in text
    assert f"This verdict rests on estimated data. {H5}" in text


def test_a_pair_that_cannot_be_calculated_blocks_an_issue_but_not_a_draft(project, user):
    correct(Lining, "CFS-F02", position="wall")
    client, other = signed_in(user), {"scope": "selection", "pairs": [project.pairs.get(name=H1).pk]}
    assert f"{H5} Cannot be calculated CFS-F02 goes on a wall" in words(
        client.post(url("review", project), other)
    )
    refused = client.post(url("issue", project), reviewed(client, project, **other))
    assert refused.status_code == 409
    assert f"“{H5}” cannot be calculated" in words(refused)
    assert revisions(project) == []
    assert "CFS-F02 goes on a wall" in pages_of(body(client.post(url("draft", project))))[0]


@pytest.mark.parametrize(
    "change",
    [
        lambda project: edit(project, H5, depths_m=[3, 4]),
        lambda _: correct(Lining, "CFS-F02", warning="New."),
    ],
)
def test_only_what_was_reviewed_is_issued(project, user, press, change):
    client = signed_in(user)
    fields = reviewed(client, project) | {"note": "For tender"}
    change(project)
    refused = client.post(url("issue", project), fields)
    assert (refused.status_code, revisions(project)) == (409, [])
    assert "changed while you were reviewing" in words(refused)
    assert 'value="For tender"' in refused.text


def test_a_change_to_an_unused_record_does_not_spoil_a_review(project, user, press):
    client = signed_in(user)
    fields = reviewed(client, project)
    correct(Assembly, "CON200", warning="New.", status="retired")
    client.post(url("issue", project), fields)
    assert revisions(project) == [1]


@pytest.mark.parametrize("note", ["x" * 201, "a\0b", "a\x1bb"])
def test_a_bad_note_is_refused_at_its_field(project, user, note):
    client = signed_in(user)
    response = client.post(url("issue", project), reviewed(client, project) | {"note": note})
    assert (response.status_code, list(response.context["form"].errors)) == (422, ["note"])


def test_pressing_twice_issues_once_and_a_colleague_is_told(project, user, member, press):
    client, colleague = signed_in(user), signed_in(member(project, "ed", "editor"))
    fields = reviewed(client, project)
    assert client.post(url("issue", project), fields).url == client.post(url("issue", project), fields).url
    refused = colleague.post(url("issue", project), fields)
    assert "Revision 1 has been issued in the meantime" in words(refused)
    assert "Issue Revision 2" in words(refused)
    assert revisions(project) == [1]


def test_people_who_issue_at_once_leave_no_gap_or_duplicate(transactional_db, project, member, press):
    editors = [member(project, f"editor{number}", "editor") for number in range(4)]
    snapshot, together, refusals = take_snapshot(project, Choice()), threading.Barrier(4), []

    def confirm(editor):
        for revision in (1, 2, 3):
            together.wait(60)
            try:
                jobs.ask_to_issue(project, editor, snapshot, Scope.ALL, revision)
            except ReportError:
                refusals.append(revision)
        connection.close()

    threads = [threading.Thread(target=confirm, args=[editor]) for editor in editors]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert (revisions(project), sorted(refusals)) == ([1, 2, 3], [1, 1, 1, 2, 2, 2, 3, 3, 3])
    for issued in project.issued_reports.all():
        assert issued.file.read().startswith(f"Revision {issued.revision}:".encode())
        issued.file.close()
    assert len(stored_files()) == 3


def test_a_failed_or_cancelled_issue_does_not_use_up_its_number(tower, user, member, press):
    press.before = lambda: 1 / 0
    failed = ask_to_issue(tower, user)
    with pytest.raises(ReportError, match="ada is issuing Revision 1 just now"):
        ask_to_issue(tower, member(tower, "ed", "editor"))
    work()
    cancelled = ask_to_issue(tower, user)
    press.after = lambda: attempts.cancel(cancelled)
    work()
    assert (revisions(tower), stored_files()) == ([], [])

    assert issue(tower, user).revision == 1
    response = signed_in(user).post(url("job-again", failed), follow=True)
    assert "Revision 1 has been issued in the meantime" in words(response)
    assert not ReportJob.objects.filter(state__in=ReportJob.ACTIVE).exists()


def test_an_issue_is_run_again_in_the_name_of_whoever_asks_and_only_if_unchanged(tower, user, member, press):
    job, editor = ask_to_issue(tower, user), member(tower, "ed", "editor")
    attempts.cancel(job)
    edit(tower, "Unit 1", notes="Afterthought")
    assert "has changed since Revision 1" in words(signed_in(editor).post(url("job-again", job), follow=True))
    edit(tower, "Unit 1", notes="")
    signed_in(editor).post(url("job-again", job))
    work()
    assert tower.issued_reports.get().issued_by == editor


def test_a_job_from_before_an_update_is_not_issued(tower, user, press, monkeypatch):
    job = ask_to_issue(tower, user)
    monkeypatch.setattr(making, "__version__", "99")
    work()
    job.refresh_from_db()
    assert (job.state, revisions(tower)) == ("failed", [])
    assert "has been updated" in job.problem


def test_the_file_is_whole_before_its_row_is_written(project, user, press, monkeypatch):
    found, save = [], IssuedReport.save

    def look_then_save(row, **options):
        with files.open_checked(row) as stream:
            found.append(stream.read())
        save(row, **options)

    monkeypatch.setattr(IssuedReport, "save", look_then_save)
    issue(project, user)
    assert found == [f"Revision 1: {H1}, {H5}".encode()]


def test_nothing_changes_or_deletes_an_issued_report(project, user, member, press):
    editor = member(project, "ed", "editor")
    issued, rows = issue(project, editor), project.issued_reports
    for attempt in (issued.save, issued.delete, rows.all().delete, lambda: rows.update(note="x")):
        with pytest.raises(FrozenError):
            attempt()
    ReportJob.objects.all().delete()
    project.memberships.all().delete()
    for attempt in (project.delete, editor.delete):
        with pytest.raises(ProtectedError, match="IssuedReport"):
            attempt()
    assert not admin.site.is_registered(IssuedReport)

    client = signed_in(user)
    people.remove(editor)
    client.post(reverse("projects:delete", args=[project.pk]))
    assert client.get(url("issued-pdf", issued)).status_code == 404
    client.post(reverse("projects:restore", args=[project.pk]))
    assert hashlib.sha256(body(client.get(url("issued-pdf", issued)))).hexdigest() == issued.sha256
    assert "by ed" in words(client.get(url("issued", issued)))


def test_a_damaged_or_missing_file_is_refused(project, user, press):
    issued, client = issue(project, user), signed_in(user)
    path = files.path_of(issued.file.name)
    path.write_bytes(path.read_bytes().replace(b"H1", b"H2"))
    for name in ("issued-pdf", "issued-file"):
        response = client.get(url(name, issued))
        assert response.status_code == 409
        assert "no longer has the SHA-256" in words(response)
    path.unlink()
    assert "The stored PDF of Revision 1 is missing" in words(client.get(url("issued-pdf", issued)))


def test_viewers_cannot_issue(project, user, member):
    fields, viewer = reviewed(signed_in(user), project), signed_in(member(project, "vi", "viewer"))
    assert viewer.post(url("issue", project), fields).status_code == 403
    assert "Review and issue" not in words(viewer.get(url("project", project)))
