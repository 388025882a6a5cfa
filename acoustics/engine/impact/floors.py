"""The floors that the tapping machine may stand on, each with its place in the input."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..errors import Place
from ..rooms.inputs import Assembly, RoomPair
from ..spectra.decibels import Values
from ..spectra.rated import Lining

COVERING: Place = ("covering",)


class Floor(NamedTuple):
    """`name` is its label among the elements, and `lining` what lies on it beneath any covering."""

    name: str
    assembly: Assembly
    lining: Lining | None
    place: Place
    lining_place: Place


def separating_floor(pair: RoomPair) -> Floor:
    separating = pair.separating
    places = ("separating", "assembly"), ("separating", "source_lining")
    return Floor("D", separating.assembly, separating.source_lining, *places)


def chosen_deck(pair: RoomPair) -> Floor | None:
    """The upper leaf of a separating floor, where the author has chosen a record for it."""
    leaf = pair.separating.source_leaf
    if not (leaf and leaf.assembly):
        return None
    places = ("separating", "source_leaf"), ("separating", "source_leaf_lining")
    return Floor("deck", leaf.assembly, leaf.lining, *places)


def flanking_floor(pair: RoomPair, index: int) -> Floor | None:
    source, place = pair.junctions[index].source, ("junctions", index)
    if source.assembly is None:
        return None
    return Floor(
        f"F{index + 1}", source.assembly, source.lining, (*place, "assembly"), (*place, "source_lining")
    )


def struck_floors(pair: RoomPair) -> Iterator[Floor]:
    if pair.vertical:
        return filter(None, (separating_floor(pair), chosen_deck(pair)))
    at_floor = (index for index, each in enumerate(pair.junctions) if (each.edge or index + 1) == 1)
    return filter(None, (flanking_floor(pair, index) for index in at_floor))


def lacking(values: Values) -> bool:
    """Whether no variant has the value. One that lacks it among others just gets no result."""
    return bool(np.isnan(values).all())
