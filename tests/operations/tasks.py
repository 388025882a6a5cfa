"""A background task that tells which process ran it."""

import os

from django_tasks import task

from tests.installation import ROOT


@task()
def process_id():
    return os.getpid()


def use_test_tasks(installation):
    installation.variables["PYTHONPATH"] = str(ROOT)


def run_in_worker(installation):
    return installation.python("""
        from tests.installation import wait_until
        from tests.operations.tasks import process_id
        job = process_id.enqueue()
        wait_until(lambda: job.refresh() or job.is_finished, "a worker has run the task")
        result = job.return_value
    """)
