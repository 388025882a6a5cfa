"""Takes the pages out of the objects that WeasyPrint is about to write."""

import hashlib
import re
import zlib
from string import ascii_uppercase
from typing import Any

import pydyf

from reports.press.pages import Indirect, Page, Printed, Value, indirect

_REFERENCE = re.compile(rb"(\d+) 0 R")
_POINTS_PER_PIXEL = 0.75


def unbind(document: Any, pdf: Any) -> Printed:
    """From a laid-out document, and its uncompressed `pydyf.PDF`."""
    objects = _Objects(pdf)
    objects.retag_fonts()
    pages = []
    for laid_out, reference in zip(document.pages, pdf.page_references, strict=True):
        page = objects.at(reference)
        links = (objects.at(each) for each in page.get("Annots", ()))
        resources = objects.at(page["Resources"])
        pages.append(
            Page(
                page["MediaBox"].data,
                zlib.compress(_content(objects.at(page["Contents"]))),
                {key: objects.plain(value) for key, value in resources.items() if value},
                [(link["Rect"].data, link["A"]["URI"].string) for link in links],
                {
                    name: (x * _POINTS_PER_PIXEL, y * _POINTS_PER_PIXEL)
                    for name, (x, y, *_) in laid_out.anchors.items()
                },
            )
        )
    catalog = {key: objects.plain(pdf.catalog[key]) for key in ("Metadata", "OutputIntents", "Lang")}
    return Printed(pages, catalog, objects.plain(pdf.info))


def _content(stream: Any) -> bytes:
    return b"\n".join(item if isinstance(item, bytes) else _syntax(item) for item in stream.stream)


def _syntax(item: Any) -> bytes:
    return pydyf.Array([item]).data[1:-1]


class _Objects:
    def __init__(self, pdf: Any) -> None:
        self._objects = pdf.objects
        self._made: dict[bytes, Indirect] = {}

    def at(self, reference: bytes) -> Any:
        return self._objects[int(reference.split()[0])]

    def retag_fonts(self) -> None:
        """Name each subset of a font after its content; printers take subsets of one name to be the same."""
        for font in self._objects:
            if isinstance(font, dict) and "DescendantFonts" in font:
                descendant = self.at(font["DescendantFonts"][0])
                descriptor = self.at(descendant["FontDescriptor"])
                file = self.at(descriptor.get("FontFile2") or descriptor["FontFile3"])
                digest = hashlib.sha256(_content(file)).digest()
                tag = "".join(ascii_uppercase[byte % 26] for byte in digest[:6])
                name = b"/%s+%s" % (tag.encode(), font["BaseFont"].partition(b"+")[2])
                font["BaseFont"] = descendant["BaseFont"] = descriptor["FontName"] = name

    def plain(self, item: Any) -> Value:
        if isinstance(item, dict):
            return {key: self.plain(value) for key, value in item.items()}
        if isinstance(item, list):
            return [self.plain(each) for each in item]
        if isinstance(item, bytes) and _REFERENCE.fullmatch(item):
            if item not in self._made:
                self._made[item] = self._indirect(self.at(item))
            return self._made[item]
        return _syntax(item)

    def _indirect(self, item: Any) -> Indirect:
        if not isinstance(item, pydyf.Stream):
            return indirect(self.plain(item))
        entries = {key: self.plain(value) for key, value in item.extra.items()}
        if "Filter" in entries:
            return indirect(entries, _content(item))
        return indirect(entries | {"Filter": b"/FlateDecode"}, zlib.compress(_content(item)))
