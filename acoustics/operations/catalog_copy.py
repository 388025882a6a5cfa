"""A copy of the stored catalog, which lets `flankwise calculate` start without Django's apps.

It counts only while neither the program nor the database has changed since `bootstrap.prepare` wrote it.
"""

import hashlib
import json
import sqlite3
from contextlib import closing, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection

from acoustics import __version__
from catalog.library import Library, Shelf
from catalog.records import AssemblyRecord, JunctionRecord, LiningRecord, RequirementRecord

_SHELVES: dict[str, Any] = {
    "assemblies": AssemblyRecord,
    "linings": LiningRecord,
    "junctions": JunctionRecord,
    "requirements": RequirementRecord,
}
# Every change to the catalog gives it a new, random revision, which also tells one database from another.
_QUERIES = (
    "SELECT app, name FROM django_migrations ORDER BY app, name",
    "SELECT token FROM catalog_revision",
)


def _path() -> Path:
    return settings.DATA_DIR / "catalog-copy.json"


def _files(package: str, pattern: str) -> list[Path]:
    spec = find_spec(package)
    folders = (spec and spec.submodule_search_locations) or ()
    return sorted(path for folder in folders for path in Path(folder).glob(pattern))


def _stored() -> list[Any]:
    """Through the driver itself: Django's SQLite backend is slow to import, and its cursors want the apps loaded."""
    database = settings.DATABASES["default"]
    if database["ENGINE"].endswith("sqlite3"):
        with closing(
            sqlite3.connect(f"{Path(database['NAME']).resolve().as_uri()}?mode=rw", uri=True)
        ) as file:
            return [file.execute(query).fetchall() for query in _QUERIES]
    connection.ensure_connection()
    with connection.wrap_database_errors:
        return [connection.connection.execute(query).fetchall() for query in _QUERIES]


def _state() -> str:
    """A digest of the migrations and records that the program has, and of those that the database has."""
    migrations = [_files(app, "migrations/*.py") for app in settings.INSTALLED_APPS]
    shipped = [path.read_bytes() for path in _files("catalog", "shipped/*.toml")]
    return hashlib.sha256(repr((__version__, migrations, shipped, _stored())).encode()).hexdigest()


def _as_data(shelf: Shelf[Any]) -> dict[str, Any]:
    retired = [record.code for record in shelf if shelf.is_retired(record.code)]
    # Not `as_data`, which would turn a stored 0.0 into the default 0, and so change how JSON prints it.
    records = [record.model_dump(mode="json", by_alias=True, exclude_unset=True) for record in shelf]
    return {"noun": shelf.noun, "records": records, "retired": retired}


def write_copy() -> None:
    """Where it cannot be written, `calculate` only starts more slowly."""
    from catalog.library.stored import catalog_library

    with suppress(OSError, ValueError, sqlite3.Error):
        state, library = _state(), catalog_library()
        if state == _state():
            shelves = {name: _as_data(getattr(library, name)) for name in _SHELVES}
            _path().write_text(json.dumps({"state": state, **shelves}))


def current_copy() -> Library | None:
    """None in any doubt: `prepare` then does its work, or explains what is wrong."""
    with suppress(OSError, ValueError, LookupError, TypeError, sqlite3.Error, DatabaseError):
        data = json.loads(_path().read_bytes())
        if data["state"] == _state() and not (settings.DATA_DIR / "migrating").exists():
            shelves = ((data[name], record.model_validate) for name, record in _SHELVES.items())
            return Library(
                *(Shelf(one["noun"], map(read, one["records"]), one["retired"]) for one, read in shelves)
            )
    return None
