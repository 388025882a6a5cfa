"""Binds separately printed pages into one PDF/A-3 file. Nothing is parsed, and equal objects are written once."""

import datetime
import hashlib
import zlib
from collections.abc import Sequence
from typing import BinaryIO, NamedTuple

from reports.press.pages import Indirect, Page, Printed, Value, indirect

_HEADER = b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n"
_PRINT_FLAG = b"4"


class Overlay(NamedTuple):
    """A page that is laid over another, moved by so many points."""

    page: Page
    right: float = 0
    down: float = 0


class Bookmark(NamedTuple):
    title: str
    page: int
    children: Sequence["Bookmark"] = ()


class Binder:
    """Pages are counted from 0. On any of them, a link to "page:N" or "worksheet:N" counts from 1."""

    def __init__(self, described_as: Printed) -> None:
        """The file takes the metadata and colour profile of `described_as`."""
        self._file = _File()
        self._catalog, self._info = dict(described_as.catalog), described_as.info
        self._pages: list[tuple[Page, Sequence[Overlay]]] = []
        self.worksheet_pages: list[int] = []
        self.bookmarks: list[Bookmark] = []

    def add(self, page: Page, overlays: Sequence[Overlay] = ()) -> None:
        self._pages.append((page, overlays))

    def attach(self, name: str, content: bytes, description: str, date: datetime.date) -> None:
        """The JSON file that the document was made from."""
        facts: Value = {"Size": b"%d" % len(content), "ModDate": _text(f"D:{date:%Y%m%d}000000Z")}
        stream = _stream(
            zlib.compress(content), Type=b"/EmbeddedFile", Subtype=b"/application#2Fjson", Params=facts
        )
        names = dict.fromkeys(("F", "UF"), _text(name))
        about = {"Type": b"/Filespec", "Desc": _text(description), "AFRelationship": b"/Source"}
        file = indirect({**about, **names, "EF": dict.fromkeys(names, stream)})
        self._catalog |= {"AF": [file], "Names": {"EmbeddedFiles": {"Names": [_text(name), file]}}}

    def write(self, out: BinaryIO) -> None:
        file = self._file
        tree, kids = file.reserve(), [file.reserve() for _ in self._pages]
        targets = {"page": kids, "worksheet": [kids[page] for page in self.worksheet_pages]}
        for reference, (page, overlays) in zip(kids, self._pages, strict=True):
            entries = {"Type": b"/Page", "Parent": tree, "MediaBox": page.box, **_drawn(page, overlays)}
            if page.links:
                entries["Annots"] = [_link(rectangle, address, targets) for rectangle, address in page.links]
            file.fill(reference, entries)
        file.fill(tree, {"Type": b"/Pages", "Kids": [*kids], "Count": b"%d" % len(kids)})
        catalog = {"Type": b"/Catalog", "Pages": tree, **self._catalog}
        if self.bookmarks:
            outline = file.reserve()
            file.fill(outline, {"Type": b"/Outlines", **self._branch(outline, self.bookmarks, kids)})
            catalog |= {"Outlines": outline, "PageMode": b"/UseOutlines"}
        file.write(out, Root=catalog, Info=self._info)

    def _branch(self, parent: bytes, marks: Sequence[Bookmark], pages: Sequence[bytes]) -> dict[str, Value]:
        """Writes the bookmarks, and gives their parent's entries."""
        references = [self._file.reserve() for _ in marks]
        for index, mark in enumerate(marks):
            entries: dict[str, Value] = {"Title": _text(mark.title), "Parent": parent}
            entries["Dest"] = [pages[mark.page], b"/Fit"]
            for key, neighbour in (("Prev", index - 1), ("Next", index + 1)):
                if 0 <= neighbour < len(marks):
                    entries[key] = references[neighbour]
            if mark.children:
                entries |= self._branch(references[index], mark.children, pages)
            self._file.fill(references[index], entries)
        return {"First": references[0], "Last": references[-1], "Count": b"%d" % _count(marks)}


def _count(marks: Sequence[Bookmark]) -> int:
    return sum(1 + _count(mark.children) for mark in marks)


def _text(text: str) -> bytes:
    if text.isascii() and text.isprintable() and not set(text) & set("()\\"):
        return f"({text})".encode()
    return f"<feff{text.encode('utf-16-be', 'replace').hex()}>".encode()


def _stream(deflated: bytes, **entries: Value) -> Indirect:
    return indirect({**entries, "Filter": b"/FlateDecode"}, deflated)


def _drawn(page: Page, overlays: Sequence[Overlay]) -> dict[str, Value]:
    """A page's contents and resources."""
    own = page.resources.get("XObject", {})
    assert isinstance(own, dict)
    forms, steps = dict(own), "\nQ"
    for index, (over, right, down) in enumerate(overlays):
        forms[f"Overlay{index}"] = _stream(
            over.content,
            Type=b"/XObject",
            Subtype=b"/Form",
            BBox=over.box,
            Resources=indirect(over.resources),
        )
        steps += f"\nq 1 0 0 1 {right:.4f} {-down:.4f} cm /Overlay{index} Do Q"
    contents: Value = [indirect({}, b"q\n"), _stream(page.content), indirect({}, steps.encode())]
    return {"Contents": contents, "Resources": page.resources | {"XObject": forms}}


def _link(rectangle: bytes, address: str, targets: dict[str, list[bytes]]) -> Indirect:
    kind, _, number = address.partition(":")
    link: dict[str, Value] = {"Type": b"/Annot", "Subtype": b"/Link", "Rect": rectangle, "F": _PRINT_FLAG}
    link["BS"] = {"W": b"0"}
    if kind in targets:
        return indirect(link | {"Dest": [targets[kind][int(number) - 1], b"/Fit"]})
    return indirect(link | {"A": {"S": b"/URI", "URI": _text(address)}})


class _File:
    """Numbers the objects, and writes them with their table (ISO 32000-1, 7.5)."""

    def __init__(self) -> None:
        self._objects: list[tuple[bytes, bytes | None]] = []
        self._references: dict[tuple[bytes, bytes | None], bytes] = {}
        self._seen: dict[Indirect, bytes] = {}

    def reserve(self) -> bytes:
        """A reference to an object that `fill` gives later, for objects that refer to each other."""
        self._objects.append((b"null", None))
        return b"%d 0 R" % len(self._objects)

    def fill(self, reference: bytes, value: Value) -> None:
        self._objects[int(reference.split()[0]) - 1] = (self._syntax(indirect(value)), None)

    def _syntax(self, item: Indirect) -> bytes:
        return b"".join(
            [piece if isinstance(piece, bytes) else self._reference(piece) for piece in item.pieces]
        )

    def _reference(self, item: Indirect) -> bytes:
        if item not in self._seen:
            content = self._syntax(item), item.stream
            if content not in self._references:
                self._objects.append(content)
                self._references[content] = b"%d 0 R" % len(self._objects)
            self._seen[item] = self._references[content]
        return self._seen[item]

    def write(self, out: BinaryIO, **roots: Value) -> None:
        trailer = {key: self._reference(indirect(value)) for key, value in roots.items()}
        out.write(_HEADER)
        table, position, digest = [b"0000000000 65535 f \n"], len(_HEADER), hashlib.sha256()
        for number, (head, stream) in enumerate(self._objects, 1):
            if stream is not None:
                head = b"%s\nstream\n%s\nendstream" % (head, stream)
            whole = b"%d 0 obj\n%s\nendobj\n" % (number, head)
            out.write(whole)
            digest.update(whole)
            table.append(b"%010d 00000 n \n" % position)
            position += len(whole)
        identifier = f"<{digest.hexdigest()[:32]}>".encode()
        facts = indirect({**trailer, "Size": b"%d" % len(table), "ID": [identifier, identifier]})
        out.write(b"xref\n0 %d\n%s" % (len(table), b"".join(table)))
        out.write(b"trailer\n%s\nstartxref\n%d\n%%%%EOF\n" % (self._syntax(facts), position))
