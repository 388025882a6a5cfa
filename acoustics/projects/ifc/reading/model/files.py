"""Checks a file by its bytes, and only then has it parsed."""

import codecs
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

import ifcopenshell

from ...building import ModelError
from ...limits import MAX_MODEL_BYTES, MAX_ROOMS, MAX_UNPACKED_BYTES, MEGABYTE
from .texts import line

ASK_FOR_ROOMS = (
    "Ask the architect for a new IFC export with the rooms (spaces, or ArchiCAD's zones) as 3D bodies."
)
_ASK_FOR_IFC = "Ask the architect for an export as IFC2x3 or IFC4, in a file that ends in .ifc or .ifczip."
_ASK_FOR_LESS = "Ask the architect for one building at a time, without furniture, services and reinforcement."
_ASK_AGAIN = "Ask the architect to send it again, or to export it anew."
DAMAGED = f"The file is damaged: its text does not follow the IFC format. {_ASK_AGAIN}"
_CHUNK = 1 << 22
_HEAD = 1 << 16
_SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'[^)]*\)", re.IGNORECASE)
_ROOM = re.compile(rb"=\s*IFCSPACE\s*\(")
# Each is read as the nearest schema that IfcOpenShell has. They agree in all that is read here.
_READ_AS = {"IFC2X": "IFC2X3", "IFC4X": "IFC4X3_ADD2", "IFC4": "IFC4"}


def _megabytes(size: int) -> str:
    return f"{size / MEGABYTE:,.0f} MB"


def _is_model(member: zipfile.ZipInfo) -> bool:
    name = PurePosixPath(member.filename.replace("\\", "/"))
    return name.suffix.lower() == ".ifc" and not name.name.startswith("._") and not member.is_dir()


def _unpacked(path: Path, target: Path) -> Path:
    try:
        with zipfile.ZipFile(path) as archive:
            models = list(filter(_is_model, archive.infolist()))
            if not models:
                raise ModelError(f"The zip holds no file that ends in .ifc. {_ASK_FOR_IFC}")
            if len(models) > 1:
                names = line(", ".join(member.filename for member in models[:5]))
                raise ModelError(
                    f"The zip holds {len(models)} models ({names}). Unpack it, and use the one that has the rooms "
                    "and the walls. If they are in different files, ask the architect for one that has both."
                )
            if models[0].flag_bits & 1:
                raise ModelError("The zip needs a password. Unpack it, and use the .ifc file in it.")
            # zipfile gives no more bytes than the size that is declared, so a false one cannot get past this.
            if models[0].file_size > MAX_UNPACKED_BYTES:
                raise ModelError(
                    f"Unpacked, the model is larger than the limit of {_megabytes(MAX_UNPACKED_BYTES)}. {_ASK_FOR_LESS}"
                )
            if models[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ModelError(
                    "The zip is packed in an unusual way. Unpack it, and use the .ifc file in it."
                )
            with archive.open(models[0]) as source, target.open("wb") as copy:
                copy.writelines(_chunks(source))
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError) as error:
        raise ModelError(f"The zip is damaged or incomplete. {_ASK_AGAIN}") from error
    return target


def _chunks(source: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: source.read(_CHUNK), b"")


def _head(path: Path) -> bytes:
    with path.open("rb") as source:
        return source.read(_HEAD)


def _from_utf_16(path: Path, target: Path) -> Path:
    with path.open("rb") as source, target.open("wb") as copy:
        copy.writelines(text.encode() for text in codecs.iterdecode(_chunks(source), "utf-16", "replace"))
    return target


def _schema(head: bytes) -> str:
    if not re.match(rb"(\xef\xbb\xbf)?\s*(/\*.*?\*/\s*)?ISO-10303-21\s*;", head, re.DOTALL):
        if not head.strip():
            raise ModelError(f"The file is empty. {_ASK_AGAIN}")
        what = (
            "ifcXML, which is not read"
            if b"<?xml" in head[:20] and b"ifc" in head.lower()
            else "not an IFC model"
        )
        raise ModelError(f"The file is {what}. {_ASK_FOR_IFC}")
    stated = _SCHEMA.search(head)
    return line(stated[1].decode("latin-1")).upper() if stated else ""


def _end(path: Path) -> int:
    """Where the closing line ends. Half a file would be parsed without complaint."""
    with path.open("rb") as source:
        start = source.seek(max(0, path.stat().st_size - _HEAD))
        closing = re.search(rb"END-ISO-10303-21\s*;", source.read())
    if closing is None:
        raise ModelError(
            f"The file is cut short: its closing line is missing, so rooms may be too. {_ASK_AGAIN}"
        )
    return start + closing.end()


def _scan(path: Path) -> tuple[int, bool]:
    """The number of rooms, and whether all bytes are ASCII."""
    rooms, plain, tail = 0, True, b""
    with path.open("rb") as source:
        for chunk in _chunks(source):
            rooms += len(_ROOM.findall((tail + chunk).upper())) - len(_ROOM.findall(tail.upper()))
            plain, tail = plain and chunk.isascii(), chunk[-64:]
    return rooms, plain


def _escaped(letters: re.Match[bytes]) -> bytes:
    """The format allows only ASCII, but programs write UTF-8 or Windows-1252 all the same."""
    try:
        text = letters[0].decode()
    except UnicodeDecodeError:
        text = letters[0].decode("cp1252", "replace")
    return (
        b"\\X2\\%s\\X0\\" % re.sub("[^\0-\uffff]", "\ufffd", text).encode("utf-16-be").hex().upper().encode()
    )


def _tidied(path: Path, target: Path, schema: str, end: int) -> Path:
    with path.open("rb") as source, target.open("wb") as copy:
        start = source.seek(_head(path).index(b"ISO-10303-21"))
        while (at := source.tell()) < end:
            chunk = (source.read(_CHUNK) + source.readline(_CHUNK))[: end - at]
            if at == start:
                chunk = _SCHEMA.sub(b"FILE_SCHEMA(('%s')" % schema.encode(), chunk, count=1)
            copy.write(chunk if chunk.isascii() else re.sub(rb"[\x80-\xff]+", _escaped, chunk))
    return target


def quiet_log() -> Any:
    """Keeps IfcOpenShell's errors, which it would otherwise add to one log for the whole process."""
    log = ifcopenshell.ifcopenshell_wrapper.logger()
    log.output_format(log.FMT_INMEMORY)
    log.verbosity(log.LOG_ERROR)
    return log


class Opened(NamedTuple):
    """`schema` is the one that the file states.

    `log` grows as instances are parsed. Keep it for as long as the `file`: IfcOpenShell does not, and would crash.
    """

    file: ifcopenshell.file
    schema: str
    rooms_in_text: int
    log: Any

    def damage(self) -> Iterator[str]:
        """The parser skips what it cannot read."""
        if (lost := self.rooms_in_text - len(self.file.by_type("IfcSpace"))) > 0:
            yield f"The file is damaged: {lost} of its {self.rooms_in_text} rooms could not be read. {_ASK_AGAIN}"
        # Sound exports break the schema in small ways too, such as by a value that is not in its list.
        elif errors := [one for one in self.log.log_messages() if "not found" in one.message]:
            yield f"The file is damaged, so parts may be missing or misplaced. The first fault: {errors[0].message}"


def open_model(path: Path, scratch: Path) -> Opened:
    """The folder `scratch` is needed for as long as the model is read."""
    if path.stat().st_size > MAX_MODEL_BYTES:
        raise ModelError(
            f"The file is larger than the limit of {_megabytes(MAX_MODEL_BYTES)}. {_ASK_FOR_LESS}"
        )
    if _head(path).startswith(b"PK"):
        path = _unpacked(path, scratch / "unpacked.ifc")
    if _head(path).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        path = _from_utf_16(path, scratch / "decoded.ifc")
    head = _head(path)
    stated = _schema(head)
    end = _end(path)
    schema = next((known for start, known in _READ_AS.items() if stated.startswith(start)), None)
    if schema is None:
        raise ModelError(f"The file's schema is {f'“{stated}”' if stated else 'not stated'}. {_ASK_FOR_IFC}")
    rooms, plain = _scan(path)
    if not rooms:
        raise ModelError(f"The model has no rooms. {ASK_FOR_ROOMS}")
    if rooms > MAX_ROOMS:
        raise ModelError(
            f"The model has {rooms:,} rooms, and the limit is {MAX_ROOMS:,}. "
            "Ask the architect for one building, or a few storeys, at a time."
        )
    if not plain or schema != stated or not head.startswith(b"ISO") or path.stat().st_size > end + 4:
        path = _tidied(path, scratch / "tidied.ifc", schema, end)
    log = quiet_log()
    try:
        # Lazily, so that furniture and services cost little more than their place in an index.
        file = ifcopenshell.open(path, format=".ifc", logger=log, lazy=True)  # type: ignore[call-overload]
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        raise ModelError(DAMAGED) from error
    return Opened(file, stated, rooms, log)
