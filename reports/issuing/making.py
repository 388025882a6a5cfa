"""One attempt at a report's job, in a worker or within a request."""

import secrets
from dataclasses import replace
from typing import Any

from django.db.models import Max, QuerySet
from django.utils import timezone
from django_tasks import task

from acoustics import __version__
from acoustics.accounts.people import name_of
from acoustics.projects.building.from_model.current import unlike_the_model
from acoustics.projects.calculation.evaluation import evaluate_project
from acoustics.projects.calculation.results_json import result_data
from acoustics.projects.jobs import attempts, files
from acoustics.projects.jobs.attempts import DisownedError, move
from acoustics.projects.models import Project
from acoustics.projects.schema.project_file import ProjectFileError
from acoustics.projects.storage.locking import holding
from acoustics.projects.storage.summaries import summary
from reports.documents import Attachment, PdfUnavailableError, Report, ReportError, write_report
from reports.issuing.clearing import DRAFTS, ISSUED, clear_up
from reports.issuing.editions import confirmations_in
from reports.issuing.portable import check_recalculates, portable_file
from reports.issuing.snapshot import Snapshot
from reports.models import IssuedReport, ReportJob

State = ReportJob.State

ATTACHMENT_NAME = "project.json"


def next_revision(project: Project) -> int:
    return (project.issued_reports.aggregate(last=Max("revision"))["last"] or 0) + 1


@task()
def make_report(job_id: int, attempt: int) -> None:
    attempts.run(ReportJob, job_id, attempt, _run, "The PDF could not be stored")
    clear_up()


def _run(running: QuerySet[ReportJob]) -> None:
    try:
        if job := running.select_related("asked_by").first():
            _make(job, running)
    except (ReportError, ProjectFileError, PdfUnavailableError) as error:
        move(running, State.FAILED, problem=str(error))


def _make(job: ReportJob, running: QuerySet[ReportJob]) -> None:
    snapshot = Snapshot.from_text(job.snapshot)
    if snapshot.version != __version__:
        raise ReportError("Flankwise has been updated since this was asked for. Ask for the report afresh.")
    report = snapshot.draft(name_of(job.asked_by), timezone.localdate(job.asked_at), job.scope)
    report = replace(report, unlike_the_model=unlike_the_model(job.project_id, snapshot.project.room_pairs))
    token = secrets.token_hex(8)
    results: dict[str, Any] = {}
    if job.revision is None:
        name = f"{DRAFTS}/{token}.pdf"
    else:
        name = f"{ISSUED}/{job.project_id}/revision-{job.revision}-{token}.pdf"
        report, results = _as_issued(report, snapshot, job)

    def progress(done: int, total: int) -> None:
        if not running.update(worksheets_done=min(done, job.worksheet_count)):
            raise DisownedError

    stored = files.store(name, lambda out: write_report(report, out, progress))
    stored["file_name"] = report.file_name
    try:
        if job.revision is not None:
            _issue(job, running, stored | results)
        elif not move(running, State.DONE, snapshot="", **stored):
            raise DisownedError
    except (DisownedError, ReportError):
        # After any other error the commit may have gone through, so the file must stay.
        files.path_of(name).unlink()
        raise


def _as_issued(draft: Report, snapshot: Snapshot, job: ReportJob) -> tuple[Report, dict[str, Any]]:
    summaries, results = [], []
    for evaluation in evaluate_project(snapshot.project, snapshot.catalog):
        summaries.append(summary(evaluation))
        results.append(result_data(evaluation))
    content = portable_file(snapshot)
    check_recalculates(content, results)
    attachment = Attachment(ATTACHMENT_NAME, content)
    report = replace(
        draft,
        revision=job.revision,
        issue_note=job.note,
        attachment=attachment,
        confirmations=confirmations_in(job.confirmations),
    )
    return report, {"summaries": summaries, "results": results}


def _issue(job: ReportJob, running: QuerySet[ReportJob], values: dict[str, Any]) -> None:
    with holding(job.project_id) as project:
        if not move(running, State.DONE, snapshot=""):
            raise DisownedError
        if project.deleted_at:
            raise ReportError("The project was deleted while the report was being made.")
        if next_revision(project) != job.revision:
            raise ReportError(f"{job} has been issued in the meantime.")
        kept = (
            "project",
            "revision",
            "scope",
            "worksheet_count",
            "pair_count",
            "note",
            "confirmations",
            "snapshot",
        )
        IssuedReport.objects.create(
            **{key: getattr(job, key) for key in kept},
            issued_by=job.asked_by,
            issued_by_name=name_of(job.asked_by),
            issued_at=job.asked_at,
            version=__version__,
            **values,
        )
