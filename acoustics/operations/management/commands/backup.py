from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser

from acoustics.operations import schema
from acoustics.operations.backup import write_backup
from acoustics.operations.bootstrap import new_backup_path
from acoustics.operations.errors import OperationError
from acoustics.operations.locks import shared_use
from acoustics.operations.management.base import OperationCommand


class Command(OperationCommand):
    help = "Write the database, uploads and issued reports into one archive. The server may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "target",
            nargs="?",
            type=Path,
            help="a new file, or a folder (default: backups/ in the data folder)",
        )

    def handle(self, *args: Any, target: Path | None, **options: Any) -> None:
        with shared_use():
            # A nightly job with the wrong variables must fail, not archive an empty database for years.
            if not schema.applied_migrations():
                raise OperationError(
                    f"There is nothing to back up: Flankwise has never run on this database "
                    f"(data folder {settings.DATA_DIR}). Check FLANKWISE_DATA and FLANKWISE_DATABASE_URL."
                )
            if target is None or target.is_dir():
                target = new_backup_path("flankwise", ".zip", target)
            manifest, missing = write_backup(target)
        self.stdout.write(f"Backed up {manifest.summary()} to {target}")
        for name in sorted(missing):
            self.stderr.write(
                f"Warning: a record names the file {name}, which is not in {settings.MEDIA_ROOT}."
            )
