from typing import Any

from acoustics.operations.bootstrap import prepare
from acoustics.operations.locks import shared_use
from acoustics.operations.management.base import OperationCommand
from acoustics.operations.worker import keep_working, new_worker


class Command(OperationCommand):
    help = (
        "Make long reports and read models for servers started with --no-worker. "
        "Told to stop, it finishes its job first."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        worker = new_worker()
        worker.configure_signals()
        with shared_use():
            prepare()
            self.stdout.write("The worker is running.")
            self.stdout.flush()
            keep_working(worker)
