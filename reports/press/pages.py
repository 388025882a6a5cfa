"""Printed pages as PDF objects that have no numbers yet, so that any of them can be bound without being parsed."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

# Bytes are PDF syntax that refers to no other object.
Value: TypeAlias = "bytes | list[Value] | dict[str, Value] | Indirect"


@dataclass(frozen=True, eq=False)
class Indirect:
    """An object that others refer to. The `value` of a stream is its dictionary, without the length."""

    value: Value
    stream: bytes | None = None


class Page(NamedTuple):
    """`content` is deflated. `links` are a rectangle and an address each.

    `anchors` say where the elements that have an id begin, in points from the top left.
    """

    box: bytes
    content: bytes
    resources: dict[str, Value]
    links: list[tuple[bytes, str]]
    anchors: dict[str, tuple[float, float]]


class Printed(NamedTuple):
    """`catalog` and `info` are the entries that describe a file of these pages, and declare it to be PDF/A."""

    pages: list[Page]
    catalog: dict[str, Value]
    info: Value

    @property
    def page_count(self) -> int:
        return len(self.pages)
