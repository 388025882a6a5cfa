"""Queueing, running and watching the attempts at a job of any kind.

Every write is conditional on the attempt still being the job's running one. So a job that was cancelled, run
again or handed to two workers delivers once at most.
"""

import logging
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import Any, TypeVar

from django.conf import settings
from django.db.models import Q, QuerySet
from django.utils import timezone
from django_tasks import TaskResultStatus
from django_tasks.base import Task
from django_tasks_db.models import DBTaskResult
from filelock import FileLock, Timeout

from acoustics import mishaps

from ..models import Job
from .files import remove_older

logger = logging.getLogger(__name__)
J = TypeVar("J", bound=Job)
State = Job.State

KEPT_FOR = timedelta(days=7)
# An idle worker asks for work twice a second.
PICK_UP_TIME = timedelta(seconds=10)
_LOCK_PATIENCE_SECONDS = 2


class DisownedError(Exception):
    """The attempt is no longer wanted."""


def in_state(kind: type[J], job_id: int, attempt: int, *states: str) -> QuerySet[J]:
    return QuerySet(kind).filter(pk=job_id, attempt=attempt, state__in=states)


def move(jobs: QuerySet[J], state: str, **values: Any) -> bool:
    return bool(jobs.update(state=state, state_since=timezone.now(), **values))


def enqueue(job: J, task: Task[[int, int], None]) -> J:
    """The queue is a table, so the task appears with the job's own transaction."""
    job.task_id = task.enqueue(job.pk, job.attempt).id
    job.save(update_fields=["task_id"])
    return job


def cancel(job: Job) -> bool:
    """False if it came too late. A worker stops when it next reports its progress."""
    return move(QuerySet(type(job)).filter(pk=job.pk, state__in=Job.ACTIVE), State.CANCELLED)


def run(
    kind: type[J], job_id: int, attempt: int, work: Callable[[QuerySet[J]], None], disk_failure: str
) -> None:
    """`work` gets the job as rows that are empty once the attempt is disowned, and moves it to its end."""
    unfinished = in_state(kind, job_id, attempt, *Job.ACTIVE)
    try:
        with suppress(Timeout), _lock(kind, job_id, attempt).acquire(timeout=_LOCK_PATIENCE_SECONDS):
            if not move(unfinished.filter(state=State.QUEUED), State.RUNNING):
                return
            try:
                work(unfinished)
            except DisownedError:
                pass
            except Exception as error:
                _fail(job_id, unfinished, error, disk_failure)
    except OSError as error:
        _fail(job_id, unfinished.filter(state=State.QUEUED), error, disk_failure)


def _fail(job_id: int, job: QuerySet[J], error: Exception, disk_failure: str) -> None:
    logger.error("%s %s failed.", str(job.model._meta.verbose_name).capitalize(), job_id, exc_info=error)
    mishap = mishaps.explain(error)
    if isinstance(error, OSError):
        problem = f"{disk_failure}: {error.strerror}. {mishap or ''}".strip()
    else:
        problem = str(mishap or "The program met an error, which is in the server’s log.")
    move(job, State.FAILED, problem=problem)


def _lock_folder() -> Path:
    return settings.DATA_DIR / "locks" / "jobs"


def _lock(kind: type[Job], job_id: int, attempt: int) -> FileLock:
    """Held while an attempt runs. The system frees it however the process ends, so no time-out has to guess."""
    _lock_folder().mkdir(parents=True, exist_ok=True)
    return FileLock(_lock_folder() / f"{kind._meta.model_name}-{job_id}-{attempt}")


def _every_kind() -> list[QuerySet[Job]]:
    return [
        QuerySet(kind).only("state", "state_since", "attempt", "task_id") for kind in Job.__subclasses__()
    ]


def notice_interruptions() -> None:
    """Marks the jobs whose process has ended. No dying worker can be relied on to say so."""
    for jobs in _every_kind():
        for job in jobs.filter(state__in=Job.ACTIVE):
            if job.state == State.RUNNING or _never_started(job):
                # A Timeout, so the process lives; or a data folder that takes no lock, and so cannot tell.
                with suppress(OSError), _lock(jobs.model, job.pk, job.attempt).acquire(blocking=False):
                    move(in_state(jobs.model, job.pk, job.attempt, job.state), State.INTERRUPTED)


def _never_started(job: Job) -> bool:
    """Whether a waiting job was taken up by a process that then ended before it could begin."""
    long_ago = timezone.now() - PICK_UP_TIME
    if job.state_since > long_ago:
        return False
    pending = Q(status=TaskResultStatus.READY) | Q(started_at__gt=long_ago)
    return not (job.task_id and DBTaskResult.objects.filter(pending, pk=job.task_id).exists())


def lacks_worker(job: Job) -> bool:
    """Whether it is waiting although no other job keeps a worker busy."""
    long_ago = timezone.now() - PICK_UP_TIME
    if job.state != State.QUEUED or job.state_since > long_ago:
        return False
    busy = Q(state=State.RUNNING) | Q(state__in=(State.DONE, *Job.STOPPED), state_since__gt=long_ago)
    return not any(jobs.filter(busy).exclude(task_id="").exists() for jobs in _every_kind())


def forget_old_attempts() -> None:
    old = DBTaskResult.objects.filter(enqueued_at__lt=timezone.now() - KEPT_FOR, finished_at__isnull=False)
    # Asked first, as deleting nothing would still wait for SQLite's one writer.
    if old.exists():
        old.delete()
    remove_older(_lock_folder().glob("*"), KEPT_FOR)
