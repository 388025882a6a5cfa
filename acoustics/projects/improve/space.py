"""The variants that can be built, and the steps that lead from one to the next."""

import math
from collections.abc import Hashable, Iterator
from itertools import combinations, islice, product, zip_longest
from typing import NamedTuple

import numpy as np

from acoustics.engine.spectra.decibels import Array
from catalog.library import Library

from ..calculation import suitability
from ..schema import ConstructionSpec
from ..schema.junctions import Measured
from .parts import SEPARATING, Option, Slot, bases, element_spec, is_lined

# A group of more walls than this changes one wall at a time, or all at once.
_MOST_FOR_EVERY_SUBSET = 4
_MOST_COMBINATIONS = 256
_ALL = slice(None)


class Rule(NamedTuple):
    """`fits[a, b]`: whether option b of the slot `follower` can be built with option a of `leader`."""

    leader: int
    follower: int
    fits: Array


class Space:
    """A step is one decision, applied to one or more slots of a group. `whole_to` falls when variants are left out."""

    def __init__(self, slots: list[Slot], spec: ConstructionSpec, library: Library) -> None:
        self.slots = slots
        self.whole_to = min(slot.whole_to for slot in slots)
        self.groups: dict[Hashable, list[int]] = {}
        for column, slot in enumerate(slots):
            self.groups.setdefault(slot.group, []).append(column)
        self.rules = [rule for rule in _rules(slots, spec, library) if not rule.fits.all()]
        steps = [step for columns in self.groups.values() for step in self._steps(columns)]
        self.steps = np.zeros((len(steps), len(slots)), dtype=np.int32)
        for row, step in enumerate(steps):
            self.steps[row, list(step)] = list(step.values())
        self._bits = 1 << np.arange(len(slots), dtype=np.int64)
        self._touched = (self.steps > 0) @ self._bits
        self._points = [np.array([option.disturbance.points for option in slot.options]) for slot in slots]
        numbers: dict[Hashable, int] = {None: 0}
        self._changes = [
            np.array(
                [
                    [numbers.setdefault(key, len(numbers)) for key in keys]
                    for keys in zip_longest(*(change_keys(slot, option) for option in slot.options))
                ]
            ).T
            for slot in slots
        ]
        sorts: dict[Hashable, int] = {}
        self._sorts = [
            np.array(
                [
                    sum(1 << sorts.setdefault(key, len(sorts)) for key in dict.fromkeys(_sorts(slot, o)))
                    for o in slot.options
                ]
            )
            for slot in slots
        ]

    def together(self, columns: list[int]) -> list[int]:
        """The slots of a group that change all or none. A floor finish can differ where one room is locked."""
        return columns if all(self.slots[column].tied for column in columns) else []

    def _steps(self, columns: list[int]) -> Iterator[dict[int, int]]:
        decisions: dict[Hashable, dict[int, list[int]]] = {}
        for column in columns:
            for index, option in enumerate(self.slots[column].options[1:], 1):
                decisions.setdefault(option.decision, {}).setdefault(column, []).append(index)
        for offered in decisions.values():
            for chosen in self._subsets(columns, tuple(offered)):
                choices = [offered[column] for column in chosen]
                if math.prod(map(len, choices)) > _MOST_COMBINATIONS:
                    self.leave_out(1)
                for options in islice(product(*choices), _MOST_COMBINATIONS):
                    yield dict(zip(chosen, options, strict=True))

    def _subsets(self, columns: list[int], able: tuple[int, ...]) -> list[tuple[int, ...]]:
        if self.together(columns):
            # One room may have that floor finish already.
            return [able] if len(able) == len(columns) or self.slots[columns[0]].lining else []
        sizes = range(1, len(able) + 1) if len(able) <= _MOST_FOR_EVERY_SUBSET else (1, len(able))
        return [subset for size in sizes for subset in combinations(able, size)]

    def counts(self, variants: Array) -> Array:
        """The number of changes in each."""
        keys = np.sort(np.hstack([table[variants[:, at]] for at, table in enumerate(self._changes)]), axis=1)
        return (np.diff(keys, axis=1, prepend=0) > 0).sum(axis=1)

    def points(self, variants: Array) -> Array:
        return np.round(sum(table[variants[:, at]] for at, table in enumerate(self._points)), 6)

    def sorts(self, variants: Array) -> Array:
        """A bit for each sort of change that it holds, such as a floor finish or another wall junction."""
        return np.bitwise_or.reduce([table[variants[:, at]] for at, table in enumerate(self._sorts)], axis=0)

    def broken_rule(self, variants: Array) -> Array:
        """The index of the first rule that each breaks, or -1."""
        found = np.full(len(variants), -1)
        for index, (leader, follower, fits) in reversed(list(enumerate(self.rules))):
            found[~fits[variants[:, leader], variants[:, follower]]] = index
        return found

    def separating_alone(self) -> Array:
        """Each other separating assembly that suits its linings, whatever the junctions were tested with."""
        variants = self.steps[self.steps[:, 0] > 0]
        for leader, follower, fits in self.rules:
            if self.slots[follower].lining:
                variants = variants[fits[variants[:, leader], variants[:, follower]]]
        return variants

    def leave_out(self, count: int) -> None:
        self.whole_to = min(self.whole_to, count - 1)

    def extend(self, variants: Array, limit: int, steps: Array | slice = _ALL) -> Array:
        """Each with one more step, and with the further steps that this one makes necessary."""
        rows, chosen = np.nonzero(self._free(variants, steps))
        return self._mend(variants[rows] + self.steps[steps][chosen], limit)

    def _free(self, variants: Array, steps: Array | slice) -> Array:
        return (((variants > 0) @ self._bits)[:, None] & self._touched[steps]) == 0

    def _mend(self, variants: Array, limit: int) -> Array:
        sound = [variants[:0]]
        while len(variants):
            broken = self.broken_rule(variants)
            sound.append(variants[broken < 0])
            mended = [
                self._follow(variants[broken == index], self.rules[index], limit)
                for index in np.unique(broken[broken >= 0])
            ]
            variants = np.concatenate([variants[:0], *mended])
        return np.concatenate(sound)

    def _follow(self, variants: Array, rule: Rule, limit: int) -> Array:
        """Every way to change the follower so that it fits; of too many, those with the fewest changes."""
        variants = variants[variants[:, rule.follower] == 0]
        variants = variants[np.argsort(self.counts(variants), kind="stable")]
        steps = np.flatnonzero(self.steps[:, rule.follower])
        found, size, at_once = [variants[:0]], 0, max(1, limit // max(1, len(steps)))
        for start in range(0, len(variants), at_once):
            some = variants[start : start + at_once]
            if size > limit:
                self.leave_out(int(self.counts(some[:1])[0]))
                break
            fits = rule.fits[some[:, rule.leader]][:, self.steps[steps, rule.follower]]
            rows, chosen = np.nonzero(fits & self._free(some, steps))
            found.append(some[rows] + self.steps[steps[chosen]])
            size += len(rows)
        return np.concatenate(found)


def change_keys(slot: Slot, option: Option) -> tuple[Hashable, ...]:
    """What identifies the option's moves, or its swap and its move of the wall board or None.

    Equal keys are one change.
    """
    if option.moves:
        return tuple((slot.group, move) for move in option.moves)
    key = (slot.group, option.decision)
    return (key if option.swaps else None, (*key, option.board) if option.board else None)


def _sorts(slot: Slot, option: Option) -> Iterator[Hashable]:
    where = slot.position if slot.lining else slot.position == "wall"
    place = (slot.element == SEPARATING, bool(slot.lining), where)
    if option.swaps:
        yield place
    for move in option.moves:
        # Where most is decided, a board and a wider gap are different ways. Elsewhere they would crowd the list.
        yield (*place, move.rule.kind) if slot.element == SEPARATING or slot.position == "floor" else place
    if option.board:
        yield "board"


def _rules(slots: list[Slot], spec: ConstructionSpec, library: Library) -> Iterator[Rule]:
    """Whatever changes must fit what it meets. A misfit between parts that both stay is the author's own."""
    columns = {slot.element: column for column, slot in enumerate(slots) if not slot.lining}
    for element, column in columns.items():
        part = element_spec(spec, element)
        if isinstance(part, Measured):
            fits = _junction_fits(slots[0], slots[column], spec.separating.assembly, part.data, library)
            yield Rule(0, column, fits)
    for column, slot in enumerate(slots):
        if slot.lining:
            yield Rule(columns[slot.on], column, _lining_fits(slot, slots[columns[slot.on]], spec, library))


def _junction_fits(separating: Slot, slot: Slot, assembly: str, data: str, library: Library) -> Array:
    records = [library.junctions[option.edits.get("data", data)] for option in slot.options]
    codes = [option.edits.get("assembly", assembly) for option in separating.options]
    one_of_each = {record.tested_separating: record for record in records}
    by_tested = {
        tested: [not suitability.junction_misfit(record, record.kind, code, None) for code in codes]
        for tested, record in one_of_each.items()
    }
    fits = np.array([by_tested[record.tested_separating] for record in records]).T
    fits[0, 0] = True
    # A build-up was never tested with anything, so other layers fit no worse.
    fits[[bool(option.moves) and option.builds_up for option in separating.options]] = fits[0]
    return fits


def _lining_fits(slot: Slot, carrier: Slot, spec: ConstructionSpec, library: Library) -> Array:
    present = getattr(element_spec(spec, slot.element), slot.lining)
    codes = [option.edits.get(slot.lining, present) for option in slot.options]
    linings = [library.linings[code] if code else None for code in codes]
    under = bases(slot, carrier, spec, library)
    by_base = {
        key: [
            not lining
            or not (
                is_lined(base, slot.face)
                or suitability.lining_misfit(lining, base, slot.position, spec.standard)
            )
            for lining in linings
        ]
        for key, base in {id(base): base for base in under}.items()
    }
    by_base[id(under[0])][0] = True
    return np.array([by_base[id(base)] for base in under])
