from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from acoustics.operations.archive import open_archive
from acoustics.operations.management.base import OperationCommand
from acoustics.operations.restore import restore


class Command(OperationCommand):
    help = "Check a backup, then restore it into this installation's database, SQLite or PostgreSQL."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("archive", type=Path, help="a file written by `flankwise backup`")
        mode = parser.add_mutually_exclusive_group()
        mode.add_argument("--check", action="store_true", help="only check the archive")
        mode.add_argument(
            "--replace", action="store_true", help="back up the data that is here, and replace it"
        )

    def handle(self, *args: Any, archive: Path, check: bool, replace: bool, **options: Any) -> None:
        with open_archive(archive) as checked:
            manifest = checked.manifest
            self.stdout.write(
                f"The archive is intact: {manifest.summary()}, written by Flankwise {manifest.version} "
                f"on {timezone.localtime(manifest.created):%Y-%m-%d at %H:%M %Z}."
            )
            if check:
                return
            replaced = restore(checked, replace=replace)
        self.stdout.write("Restored. Start Flankwise, and sign in again.")
        if replaced:
            self.stdout.write(f"The data that was replaced is in {replaced}")
