"""Asking for reports, and running their jobs again. A refusal is a ReportError."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from acoustics.accounts.people import name_of
from acoustics.projects.jobs.attempts import enqueue, in_state, move, notice_interruptions
from acoustics.projects.models import Project
from acoustics.projects.storage.locking import holding
from reports.documents import ReportError
from reports.issuing.choice import Choice
from reports.issuing.editions import confirm
from reports.issuing.making import make_report, next_revision
from reports.issuing.snapshot import Snapshot, take_snapshot
from reports.models import ReportJob, Scope

State = ReportJob.State

# A report within both limits is made while the browser waits.
SHORT_WORKSHEETS, SHORT_PAIRS = 4, 100
MAX_DRAFTS_UNDER_WAY = 3


def listed() -> QuerySet[ReportJob]:
    return ReportJob.objects.defer("snapshot")


def is_short(snapshot: Snapshot) -> bool:
    return len(snapshot.worksheets) <= SHORT_WORKSHEETS and len(snapshot.pair_ids) <= SHORT_PAIRS


def ask_for_draft(project: Project, user: Any, snapshot: Snapshot, scope: Scope) -> ReportJob:
    """Queues it, unless the very same draft is under way."""
    notice_interruptions()
    with holding(project.pk):
        under_way = listed().filter(project=project, asked_by=user, revision=None, state__in=ReportJob.ACTIVE)
        if same := under_way.filter(fingerprint=snapshot.fingerprint, scope=scope).first():
            return same
        if under_way.count() >= MAX_DRAFTS_UNDER_WAY:
            raise ReportError(
                f"You have {MAX_DRAFTS_UNDER_WAY} drafts of this project under way. Wait for one, or cancel it."
            )
        return enqueue(_new_job(project, user, snapshot, scope), make_report)


def ask_to_issue(
    project: Project,
    user: Any,
    snapshot: Snapshot,
    scope: Scope,
    revision: int,
    note: str = "",
    confirmed: Collection[str] = (),
) -> ReportJob:
    """`revision` is the number that the user confirmed. A short report has been made when this returns.

    `confirmed` has the citations that the user confirms as the edition in force.
    """
    confirmations = confirm(snapshot, confirmed, user)
    notice_interruptions()
    with holding(project.pk):
        mine = listed().filter(project=project, revision=revision, asked_by=user, note=note, scope=scope)
        for pressed_twice in mine.filter(fingerprint=snapshot.fingerprint).exclude(
            state__in=ReportJob.STOPPED
        ):
            if _citations(pressed_twice.confirmations) == _citations(confirmations):
                return pressed_twice
        _check_turn(project, revision)
        if impossible := project.pairs.exclude(problem="").first():
            raise ReportError(f"“{impossible.name}” cannot be calculated. {impossible.problem}")
        job = _new_job(
            project, user, snapshot, scope, revision=revision, note=note, confirmations=confirmations
        )
        if not is_short(snapshot):
            return enqueue(job, make_report)
    make_report.call(job.pk, job.attempt)
    return listed().get(pk=job.pk)


def _citations(confirmations: list[dict[str, str]]) -> list[str]:
    return [each["citation"] for each in confirmations]


def issue_under_way(project: Project) -> ReportJob | None:
    return listed().filter(project=project, revision__isnull=False, state__in=ReportJob.ACTIVE).first()


def _check_turn(project: Project, revision: int) -> None:
    """A number is used up only when its report is delivered, so a project's issues must take turns."""
    if other := issue_under_way(project):
        raise ReportError(f"{name_of(other.asked_by)} is issuing {other} just now. Wait until it is ready.")
    if revision != next_revision(project):
        raise ReportError(f"Revision {revision} has been issued in the meantime.")


def _new_job(project: Project, user: Any, snapshot: Snapshot, scope: Scope, **more: Any) -> ReportJob:
    now = timezone.now()
    return ReportJob.objects.create(
        project=project,
        asked_by=user,
        asked_at=now,
        state_since=now,
        scope=scope,
        worksheet_count=len(snapshot.worksheets),
        pair_count=len(snapshot.pair_ids),
        snapshot=snapshot.text,
        fingerprint=snapshot.fingerprint,
        **more,
    )


def run_again(job: ReportJob, user: Any) -> None:
    """From the same snapshot. An issue is then the user's, of today, and only of a project that is unchanged.

    An edition stays confirmed by whoever confirmed it.
    """
    notice_interruptions()
    with holding(job.project_id) as project:
        stopped = in_state(ReportJob, job.pk, job.attempt, *ReportJob.STOPPED)
        if not stopped.exists():
            return
        signature: dict[str, Any] = {}
        if job.revision is not None:
            _check_turn(project, job.revision)
            _check_unchanged(project, job)
            signature = {"asked_by": user, "asked_at": timezone.now()}
        move(stopped, State.QUEUED, attempt=job.attempt + 1, worksheets_done=0, problem="", **signature)
        enqueue(listed().get(pk=job.pk), make_report)


def _check_unchanged(project: Project, job: ReportJob) -> None:
    worksheets = Snapshot.from_text(job.snapshot).worksheets
    if replace(take_snapshot(project, Choice()), worksheets=worksheets).fingerprint != job.fingerprint:
        raise ReportError(
            f"The project or its data has changed since {job} was confirmed. Review it and issue it afresh."
        )
