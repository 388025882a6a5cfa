"""Printed pages as PDF objects that have no numbers yet, so that any of them can be bound without being parsed."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias
from weakref import WeakValueDictionary

# Bytes are PDF syntax that refers to no other object.
Value: TypeAlias = "bytes | list[Value] | dict[str, Value] | Indirect"
Pieces: TypeAlias = "tuple[bytes | Indirect, ...]"
_WORTH_SHARING_BYTES = 2000


@dataclass(frozen=True, eq=False, slots=True, weakref_slot=True)
class Indirect:
    """An object that others refer to: its syntax, with objects where their numbers will stand, and its stream."""

    pieces: Pieces
    stream: bytes | None

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.pieces, self.stream)


_holders: WeakValueDictionary[bytes, Indirect] = WeakValueDictionary()


def _unpickled(pieces: Pieces, stream: bytes | None) -> Indirect:
    """Every worksheet brings the logo, and most the same fonts. One copy is held in memory."""
    if stream is None or len(stream) < _WORTH_SHARING_BYTES:
        return Indirect(pieces, stream)
    if holder := _holders.get(stream):
        return Indirect(pieces, holder.stream)
    _holders[stream] = made = Indirect(pieces, stream)
    return made


def indirect(value: Value, stream: bytes | None = None) -> Indirect:
    """The `value` of a stream is its dictionary, without the length."""
    if stream is not None:
        assert isinstance(value, dict)
        value = value | {"Length": b"%d" % len(stream)}
    pieces: list[bytes | Indirect] = []
    for kind, run in groupby(_syntax(value), type):
        alike = list(run)
        pieces += [b"".join(alike)] if kind is bytes else alike
    return Indirect(tuple(pieces), stream)


def _syntax(value: Value) -> Iterator[Any]:
    if isinstance(value, dict):
        yield b"<<"
        for key, each in value.items():
            yield b"/%s " % key.encode()
            yield from _syntax(each)
        yield b">>"
    elif isinstance(value, list):
        yield b"["
        for each in value:
            yield from _syntax(each)
            yield b" "
        yield b"]"
    else:
        yield value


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
