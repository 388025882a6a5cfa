"""The backup archive: a zip of manifest.json, tables/NAME.jsonl and files/PATH."""

import hashlib
import json
import shutil
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from typing import Any, Self

from pydantic import AwareDatetime, BaseModel, ValidationError, model_validator

from acoustics.operations import schema
from acoustics.operations.errors import OperationError

FORMAT = 1
MANIFEST = "manifest.json"
LARGEST_MANIFEST = 128 * 1024 * 1024
CHUNK = 1024 * 1024
# What zipfile raises for a damaged, truncated, encrypted or strangely compressed member.
UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError)


class Member(BaseModel):
    size: int
    sha256: str


class TableMember(Member):
    rows: int
    last_id: int


class Manifest(BaseModel):
    format: int = FORMAT
    version: str
    created: AwareDatetime
    migrations: set[schema.MigrationKey]
    tables: dict[str, TableMember] = {}
    files: dict[str, Member] = {}

    @model_validator(mode="after")
    def _files_stay_in_their_folder(self) -> Self:
        for name in self.files:
            path = PureWindowsPath(name)  # reads both kinds of slash, and drive letters
            if path.anchor or not path.parts or ".." in path.parts or "\0" in name:
                raise ValueError(f"the file name {name!r} leads outside the data folder")
        return self

    def members(self) -> dict[str, Member]:
        tables = {table_member(name): member for name, member in self.tables.items()}
        return {**tables, **{file_member(name): member for name, member in self.files.items()}}

    def summary(self) -> str:
        rows, files = sum(table.rows for table in self.tables.values()), len(self.files)
        return f"{rows:,} records and {files:,} file{'' if files == 1 else 's'}"


def table_member(name: str) -> str:
    return f"tables/{name}.jsonl"


def file_member(name: str) -> str:
    return f"files/{name}"


def stored_files(folder: Path) -> dict[str, Path]:
    """The files under a folder, by the name that a file field gives them."""
    return {path.relative_to(folder).as_posix(): path for path in sorted(folder.rglob("*")) if path.is_file()}


def write_member(archive: zipfile.ZipFile, name: str, chunks: Iterable[bytes]) -> Member:
    digest, size = hashlib.sha256(), 0
    with archive.open(name, "w", force_zip64=True) as member:
        for chunk in chunks:
            digest.update(chunk)
            size += member.write(chunk)
    return Member(size=size, sha256=digest.hexdigest())


class CheckedArchive:
    """An archive whose every member has been found to match its checksum."""

    def __init__(self, path: Path, archive: zipfile.ZipFile) -> None:
        self._path, self._zip = path, archive
        self.manifest = self._read_manifest()
        schema.refuse_unknown(self.manifest.migrations, str(path))
        for name, member in self.manifest.members().items():
            self._check(name, member)

    def rows(self, table: str) -> Iterator[dict[str, Any]]:
        with self._zip.open(table_member(table)) as lines:
            yield from map(json.loads, lines)

    def extract_files(self, folder: Path) -> None:
        folder.mkdir()
        for name in self.manifest.files:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with self._zip.open(file_member(name)) as source, (folder / name).open("xb") as target:
                shutil.copyfileobj(source, target, CHUNK)

    def _read_manifest(self) -> Manifest:
        if MANIFEST not in self._zip.namelist():
            raise OperationError(f"{self._path} is not a Flankwise backup: it has no {MANIFEST}.")
        try:
            with self._zip.open(MANIFEST) as member:
                content = json.loads(member.read(LARGEST_MANIFEST))
        except UNREADABLE:
            raise self._damaged(f"{MANIFEST} cannot be read") from None
        if (
            isinstance(content, dict)
            and isinstance(content.get("format"), int)
            and content["format"] > FORMAT
        ):
            raise OperationError(f"{self._path} comes from a later version. Upgrade Flankwise first.")
        try:
            return Manifest.model_validate(content)
        except ValidationError as error:
            first = error.errors()[0]
            raise self._damaged(": ".join([MANIFEST, *map(str, first["loc"]), first["msg"]])) from None

    def _check(self, name: str, expected: Member) -> None:
        try:
            entry = self._zip.getinfo(name)
        except KeyError:
            raise self._damaged(f"{name} is missing") from None
        try:
            with self._zip.open(entry) as member:
                intact = entry.file_size == expected.size and sha256_of(member) == expected.sha256
        except UNREADABLE:
            intact = False
        if not intact:
            raise self._damaged(f"{name} does not match its checksum")

    def _damaged(self, cause: str) -> OperationError:
        return OperationError(f"{self._path} is damaged: {cause}.")


def sha256_of(stream: Any) -> str:
    return hashlib.file_digest(stream, "sha256").hexdigest()


@contextmanager
def open_archive(path: Path) -> Iterator[CheckedArchive]:
    try:
        archive = zipfile.ZipFile(path)
    except OSError as error:
        raise OperationError(f"Cannot read {path}: {error.strerror}.") from None
    except UNREADABLE:
        raise OperationError(f"{path} is not a Flankwise backup, or was not copied to its end.") from None
    with archive:
        yield CheckedArchive(path, archive)
