"""Finding the tests of a build-up's layers."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from acoustics.engine.build_ups.layers import MATERIALS, Layer, layers_of, short_code_of
from catalog.records import AssemblyRecord, LiningRecord

Layered = AssemblyRecord | LiningRecord
_IN_A_CAVITY = ("frame", "fill", "channel", "air")
# One gauge is quoted with and without its coating, and in inches.
_SAME_STEEL_MM = 0.025


def written_code(record: Layered) -> str:
    """The layers as a build-up has them. A tested floor covering's short code runs from its top."""
    if record.build_up:
        return record.build_up
    layers = layers_of(record.short_code)
    from_top = isinstance(record, LiningRecord) and record.position == "floor"
    return short_code_of(reversed(layers) if from_top else layers)


def _construction(layers: Sequence[Layer]) -> list[Any]:
    """The same however sheets are counted, and wherever in its cavity the fibre is written."""
    sheets = [replace(layer, count=1) for layer in layers for _ in range(layer.count)]
    parts = []
    for _, run in groupby(sheets, lambda layer: layer.role in _IN_A_CAVITY):
        members = list(run)
        parts.append([layer for layer in members if layer.role != "fill"])
        parts.append(sorted((layer for layer in members if layer.role == "fill"), key=lambda fill: fill.code))
    return parts


def _same_steel(one: float | None, other: float | None) -> bool:
    return one is not None and other is not None and abs(one - other) <= _SAME_STEEL_MM


def tests_of(build_up: Layered, records: Iterable[Layered]) -> list[Layered]:
    """The measured records with these layers and this steel. A wall may have been tested either way round."""
    layers = layers_of(build_up.build_up)
    wanted = [_construction(layers)]
    if isinstance(build_up, AssemblyRecord) and build_up.kind != "floor":
        wanted.append(_construction(layers[::-1]))
    has_steel = any(MATERIALS[layer.material].takes_steel for layer in layers)
    return [
        record
        for record in records
        if record.basis == "measured"
        and (not has_steel or _same_steel(build_up.steel_mm, record.steel_mm))
        and _construction(layers_of(written_code(record))) in wanted
    ]
