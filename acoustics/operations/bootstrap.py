"""Makes the database ready for use, on first start and after an upgrade."""

import sqlite3
import sys
from contextlib import closing
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.utils import timezone

from acoustics.operations import schema
from acoustics.operations.catalog_copy import write_copy
from acoustics.operations.locks import start_up_lock
from catalog.shipped import load_shipped_catalog


def prepare() -> None:
    """Migrate and load the shipped catalog. Safe in several processes at once; silent on standard output."""
    with start_up_lock():
        applied = schema.applied_migrations()
        schema.refuse_unknown(applied, "The database")
        # One that is in use already stays open until its data has been moved.
        schema.check_encoding(refuse=not applied)
        # Left behind by a start-up that was cut off, perhaps before permissions and groups were made.
        unfinished = settings.DATA_DIR / "migrating"
        if unfinished.exists() or not schema.is_current():
            print("Upgrading the database." if applied else "Setting up the database.", file=sys.stderr)
            if applied and connection.vendor == "sqlite":
                print(f"A copy of it as it was: {_copy_sqlite_database()}", file=sys.stderr)
            unfinished.touch()
            call_command("migrate", interactive=False, verbosity=0)
            unfinished.unlink()
        load_shipped_catalog()
        write_copy()


def new_backup_path(occasion: str, suffix: str, folder: Path | None = None) -> Path:
    """An unused name in the folder, which by default is backups/ in the data folder."""
    if folder is None:
        folder = settings.DATA_DIR / "backups"
        folder.mkdir(exist_ok=True)
    stem = f"{occasion}-{timezone.localtime():%Y-%m-%d-%H%M%S}"
    path, number = folder / f"{stem}{suffix}", 1
    while path.exists():
        number += 1
        path = folder / f"{stem}-{number}{suffix}"
    return path


def _copy_sqlite_database() -> Path:
    path = new_backup_path("before-upgrade", ".sqlite3")
    draft = path.with_suffix(".part")
    connection.ensure_connection()
    try:
        with closing(sqlite3.connect(draft)) as copy:
            connection.connection.backup(copy)
        return draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
