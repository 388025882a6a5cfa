"""The worker that makes long reports and reads models: on its own, or as a supervised child of the web server."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import TYPE_CHECKING

import django
from django.db import connection
from django.utils.crypto import get_random_string

from acoustics import mishaps
from acoustics.operations.locks import shared_use

if TYPE_CHECKING:
    from django_tasks_db.management.commands.db_worker import Worker

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.5
GRACE_SECONDS = 5
RETRY_SECONDS = 1
LONGEST_PAUSE_SECONDS = 30
REMINDER_SECONDS = 60


def new_worker() -> "Worker":
    # The child process imports this module before Django is set up.
    from django_tasks_db.management.commands.db_worker import Worker

    return Worker(
        queue_names=["*"],
        excluded_queue_names=[],
        interval=POLL_SECONDS,
        batch=False,
        backend_name="default",
        startup_delay=False,
        max_tasks=None,
        worker_id=get_random_string(32),
    )


def keep_working(worker: "Worker") -> None:
    """Run until told to stop, and sit out a database that restarts, is busy or has no room."""
    last_said: tuple[mishaps.Mishap | None, float] = (None, 0.0)
    while worker.running:
        try:
            worker.run()
        except Exception as error:
            mishap = mishaps.explain(error)
            if mishap is None:
                raise
            if mishap != last_said[0] or time.monotonic() - last_said[1] > REMINDER_SECONDS:
                logger.exception("The worker is waiting, and will go on by itself.")
                last_said = (mishap, time.monotonic())
            connection.close()
            time.sleep(RETRY_SECONDS)


@contextmanager
def supervised_worker() -> Iterator[None]:
    """Keep a worker process running for the length of the block."""
    stopping = threading.Event()
    supervisor = threading.Thread(target=_supervise, args=[stopping], name="supervisor", daemon=True)
    supervisor.start()
    try:
        yield
    finally:
        stopping.set()
        supervisor.join()


def _supervise(stopping: threading.Event) -> None:
    pause = 1
    while not stopping.is_set():
        started = time.monotonic()
        child = multiprocessing.get_context("spawn").Process(target=_run_as_child, daemon=True)
        child.start()
        while child.is_alive() and not stopping.is_set():
            stopping.wait(POLL_SECONDS)
        if stopping.is_set():
            child.terminate()
            child.join(GRACE_SECONDS)
            child.kill()
            return
        # Slow down only for a worker that keeps failing as it starts.
        failed_at_once = time.monotonic() - started < LONGEST_PAUSE_SECONDS
        pause = pause if failed_at_once else 1
        logger.warning("The worker ended with code %s. Restarting it in %s s.", child.exitcode, pause)
        stopping.wait(pause)
        pause = min(2 * pause, LONGEST_PAUSE_SECONDS)


def _run_as_child() -> None:
    # Ctrl+C reaches the whole process group; it is for the parent to stop the child.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    django.setup()
    worker = new_worker()

    def stop(signal_number: int, frame: FrameType | None) -> None:
        # Raised within a task, this marks the task as failed instead of leaving it as running.
        worker.running = False
        sys.exit(0)

    signal.signal(signal.SIGTERM, stop)
    try:
        with shared_use():
            keep_working(worker)
    except Exception:
        logger.exception("The worker cannot go on.")
        sys.exit(1)


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(GRACE_SECONDS)
    os._exit(1)
