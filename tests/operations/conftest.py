from types import SimpleNamespace

import pytest

from tests.installation import Installation
from tests.operations.versions import BROKEN, LATER, PRESENT, WITH_NOTES, copy_with_migrations

FILL = """
import datetime, decimal, uuid
from django.core.files.base import ContentFile
first = Note.objects.create(text="plain", content=Value(None, JSONField()))
second = Note.objects.create(
    text="Fa\\u00e7ade \\u0394\\n'%s' \\U0001f50a",
    day=datetime.date(2024, 2, 29), level=0.1 + 0.2, done=True,
    took=datetime.timedelta(days=1, microseconds=1), fee=decimal.Decimal("-12.30"), key=uuid.UUID(int=5),
    blob=bytes(range(256)), content={"bands": [1.5, None, "x"]},
    scan=ContentFile(b"%PDF issued", "issued/r\\u00e9v 1.pdf"),
)
second.readers.add(User.objects.get())
Note.objects.filter(pk=first.pk).update(parent=second)
Note.objects.create(text="deleted").delete()
"""
# Through the ORM alone, so that it shares no code with the archive.
EVERYTHING = """
result = {
    model._meta.label: sorted(
        json.dumps(row, default=repr, sort_keys=True) for row in model._base_manager.values()
    )
    for model in apps.get_models(include_auto_created=True)
}
"""


@pytest.fixture(scope="session")
def versions(tmp_path_factory):
    chosen = {"present": PRESENT, "later": LATER, "broken": BROKEN}
    copies = {
        name: copy_with_migrations(tmp_path_factory.mktemp(name), each) for name, each in chosen.items()
    }
    return SimpleNamespace(**copies)


@pytest.fixture(scope="session")
def contents():
    """Every row and stored file of an installation."""

    def read(installation):
        folder = installation.data / "files"
        files = {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*.*")}
        return installation.python(WITH_NOTES + EVERYTHING), files

    return read


@pytest.fixture(scope="session")
def original(tmp_path_factory, versions, contents):
    """An installation on SQLite with a user, the catalog and two notes: its contents and its backup."""
    installation = Installation(tmp_path_factory.mktemp("original"), command=versions.present)
    installation.prepare("ada")
    installation.python(WITH_NOTES + FILL)
    installation.run("backup", "backup.zip")
    return SimpleNamespace(archive=installation.folder / "backup.zip", contents=contents(installation))


@pytest.fixture
def restored(installation, original, versions):
    installation.command = versions.present
    installation.run("restore", original.archive)
    return installation
