"""Variants of a room pair, calculated as batches by the engine.

A variant is a row of whole numbers: the option chosen for each slot.
"""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from acoustics.engine.batch import shape, stack, take
from acoustics.engine.calculate import calculate
from acoustics.engine.errors import InputError
from acoustics.engine.impact.result import LABORATORY_QUANTITIES
from acoustics.engine.impact.verdict import impact_margin
from acoustics.engine.result import Result
from acoustics.engine.rooms.inputs import RoomPair
from acoustics.engine.specifications import with_specified
from acoustics.engine.spectra.decibels import Array
from acoustics.engine.spectra.rated import NO_LINING, Lining
from acoustics.engine.verdict import Requirement, judged_value, margin
from acoustics.engine.working.method import method_for
from catalog.library import Library
from catalog.records import AssemblyRecord, JunctionRecord, LiningRecord
from catalog.validation import InvalidInputError

from ..calculation.impact import covering_misfit
from ..calculation.resolving.engine_input import DataRecord, engine_lining
from ..calculation.resolving.lookup import Lookup
from ..calculation.resolving.resolve import resolve
from ..calculation.resolving.resolve_junctions import resolve_junction
from ..schema import PairSpec
from .parts import LININGS, SEPARATING, Option, Slot, base_of, bases, edited, element_spec, is_lined
from .skipped import NO_IMPACT_DATA, NO_SPECTRUM, Skipped

_BATCH_SIZE = 2048
_MOST_REFUSALS = 200
# By the end of a quantity's name: what a record may lack although the pair can be calculated with it.
_NEEDED_FOR = {"stc": "no STC", "c": "no C", "ctr": "no Ctr"}


def as_judged(result: Result, requirement: Requirement) -> Any:
    """The quantity in dB before any deduction, rounded as the verdict rounds it; also for a batch."""
    return np.round(margin(result, replace(requirement, limit=0, floor_limit=None, deduction_db=0)), 6)


class Outcomes(NamedTuple):
    """For each variant, the judged quantity in dB before and after rounding, and a smooth measure of promise.

    All are NaN for one without a verdict. One that is refused has a promise of −∞.
    `impact_margin` is in dB, and NaN unless the calculator is asked for it.
    """

    exact: Array
    judged: Array
    promise: Array
    impact_margin: Array


class _Stock:
    """The engine's inputs for one slot, stacked by shape. One that is None is refused."""

    def __init__(self, items: list[Any]) -> None:
        shapes: dict[Any, list[int]] = {}
        for index, item in enumerate(items):
            shapes.setdefault(shape(item), []).append(index)
        self.items = items
        self.refused = np.array([item is None for item in items])
        self.stacks = [stack([items[index] for index in alike]) for alike in shapes.values()]
        self.shape_of, self.row_of = np.zeros((2, len(items)), dtype=int)
        for number, alike in enumerate(shapes.values()):
            self.shape_of[alike], self.row_of[alike] = number, range(len(alike))

    def pick(self, chosen: Array) -> Any:
        """These items, all of one shape, as a batch."""
        if (chosen == chosen[0]).all():
            return self.items[chosen[0]]
        return take(self.stacks[self.shape_of[chosen[0]]], self.row_of[chosen])


def _by_band(record: DataRecord | None) -> bool:
    if isinstance(record, JunctionRecord):
        return all(path.spectrum_db for path in record.paths.values())
    if isinstance(record, AssemblyRecord):
        return bool(record.tl_db or record.calculated)
    return record is None or bool(record.delta_tl_db or record.impact_only)


def _as_a_base(base: AssemblyRecord | None, face: int) -> Hashable:
    """Equal for assemblies on which every lining does the same."""
    if base is None or not base.estimate:
        return id(base)
    estimate = base.estimate
    if estimate.structure == "framed":
        return None
    own = estimate.linings[face]
    return estimate.core or estimate.short_code, own, own and base.steel_mm


class Calculator:
    """Making one moves from the slots to `skipped` every option that lacks data for the pair or its requirement.

    `stated` is the pair's own requirement, if `requirement` is another. With `impact`, its limit for that is judged.
    """

    def __init__(
        self,
        spec: PairSpec,
        library: Library,
        slots: list[Slot],
        requirement: Requirement,
        skipped: Skipped,
        stated: Requirement | None = None,
        impact: bool = False,
    ) -> None:
        self.spec, self.slots, self.requirement = spec, slots, requirement
        self.stated, self.impact = stated or requirement, impact
        elements = range(SEPARATING, len(spec.junctions))
        self.bare_spec = edited(spec, dict.fromkeys(elements, dict.fromkeys(LININGS)))
        self.bare = with_specified(resolve(self.bare_spec, library)[0], self.stated)
        self.method = method_for(self.bare.standard, self.bare.detailed, self.bare.octave)
        self.calculated = self.refusals = 0
        self.gave_up = False
        self._carriers = {slot.element: column for column, slot in enumerate(slots) if not slot.lining}
        self._elements: dict[Hashable, Any] = {}
        self._linings: dict[Hashable, Lining | None] = {}
        self._no_lining = self._for_batches(NO_LINING)
        self.take_in(library, skipped)

    def take_in(self, library: Library, skipped: Skipped) -> None:
        """The slots' options as they are now, whose records are in this library."""
        self.library, self.skipped = library, skipped
        for slot in self.slots:
            slot.options = [option for option in slot.options if self._can_be_calculated(slot, option)]
        self._restock()
        lacks = _NEEDED_FOR.get(self.requirement.quantity.rpartition("_")[2])
        if lacks or self.impact:
            self._drop_unjudged(lacks)

    def _can_be_calculated(self, slot: Slot, option: Option) -> bool:
        # A single number would take the contour's shape, and might gain by that alone.
        if self.method.detailed and option.new and _by_band(option.old) and not _by_band(option.new):
            self.skipped.add(option.new, NO_SPECTRUM)
            return False
        if self.impact and slot.position == "floor" and isinstance(option.new, LiningRecord):
            floor = base_of(element_spec(self.spec, slot.on), slot.lining, self.library)
            if floor and (misfit := covering_misfit(option.new, floor)) and misfit.refused:
                self.skipped.add(option.new, NO_IMPACT_DATA)
                return False
        if not slot.lining:
            return self._element(slot.element, option) is not None
        if isinstance(option.new, LiningRecord) and not option.new.build_up:
            try:
                self.method.read(engine_lining(option.new), ())
            except InputError as error:
                self.skipped.refused([option.new], error)
                return False
        return True

    def _restock(self) -> None:
        """A lining's input depends on what it lies on, so `_item_of` finds it by the options of both."""
        self.stocks: list[_Stock] = []
        self._item_of: dict[int, Array] = {}
        for column, slot in enumerate(self.slots):
            if not slot.lining:
                self.stocks.append(_Stock([self._element(slot.element, option) for option in slot.options]))
                continue
            carrier = self.slots[self._carriers[slot.on]]
            present = getattr(element_spec(self.spec, slot.element), slot.lining)
            typed = getattr(element_spec(self.spec, slot.on), "mass_kg_m2", None)
            codes = [option.edits.get(slot.lining, present) for option in slot.options]
            items: dict[int, tuple[int, Lining | None]] = {}
            rows: dict[Hashable, list[int]] = {}
            table = []
            for option, base in zip(
                carrier.options, bases(slot, carrier, self.spec, self.library), strict=True
            ):
                on = (_as_a_base(base, slot.face), slot.face, option.edits.get("mass_kg_m2", typed))
                if on not in rows:
                    linings = (self._lining(code, base, on) for code in codes)
                    rows[on] = [items.setdefault(id(each), (len(items), each))[0] for each in linings]
                table.append(rows[on])
            self._item_of[column] = np.array(table)
            self.stocks.append(_Stock([item for _, item in items.values()]))

    def _drop_unjudged(self, lacks: str | None) -> None:
        """The options with which, as the only change, the pair would have no verdict."""
        places = [
            (column, index) for column, slot in enumerate(self.slots) for index in range(1, len(slot.options))
        ]
        alone = np.zeros((len(places), len(self.slots)), dtype=np.int32)
        for row, (column, index) in enumerate(places):
            alone[row, column] = index
        found = self(alone)
        no_rating, no_impact = (
            np.isnan(found.judged) & bool(lacks),
            np.isnan(found.impact_margin) & self.impact,
        )
        unjudged = np.flatnonzero((no_rating | no_impact) & ~np.isinf(found.promise))
        for row in unjudged[::-1]:
            column, index = places[row]
            if new := self.slots[column].options.pop(index).new:
                self.skipped.add(new, str(lacks) if no_rating[row] else NO_IMPACT_DATA)
        if len(unjudged):
            self._restock()

    def _element(self, element: int, option: Option) -> Any:
        """None if the engine refuses the pair with this one change."""
        key = (element, *option.edits.items())
        if key not in self._elements:
            self._elements[key], pair = None, self.bare
            try:
                spec = edited(self.bare_spec, {element: option.edits})
                if element == SEPARATING and option.moves and option.builds_up:
                    # A build-up is the same whatever it meets, and there are many of them.
                    spec = spec.model_copy(update={"junctions": (), "airborne": ()})
                if option.edits:
                    pair = self._changed(spec, element)
                # Other layers have all the data that the present ones have.
                if option.edits and not option.moves:
                    calculate(pair)
            except (InputError, InvalidInputError) as error:
                self.skipped.refused([option.new], error)
                return None
            self._elements[key] = pair.separating if element == SEPARATING else pair.junctions[element]
        return self._elements[key]

    def _changed(self, spec: PairSpec, element: int) -> RoomPair:
        if element == SEPARATING:
            return resolve(spec, self.library)[0]
        # Looking up the other junctions again would take most of the time.
        lookup, junctions = Lookup(spec, self.library), list(self.bare.junctions)
        separating = self.library.assemblies[spec.separating.assembly], self.bare.separating.assembly
        junctions[element] = resolve_junction(lookup, element, separating)
        if lookup.problems:
            raise InvalidInputError(lookup.problems)
        return replace(self.bare, junctions=tuple(junctions))

    def _lining(self, code: str | None, base: AssemblyRecord | None, on: tuple[Any, ...]) -> Lining | None:
        """That chosen, or the base's own. None where it cannot go."""
        _, face, mass_kg_m2 = on
        depends = is_lined(base, face) or (code and self.library.linings[code].build_up)
        key = (code, on if depends else None)
        if key not in self._linings:
            lookup = Lookup(self.spec, self.library)
            lining = lookup.lining(code, (), base if depends else None, None, face, mass_kg_m2)
            try:
                self.method.read(lining or NO_LINING, ())
            except InputError:
                # One that is there already, and lacks data, lies on no path.
                lining = None
            self._linings[key] = (
                None if lookup.problems else self._for_batches(lining) if lining else self._no_lining
            )
        return self._linings[key]

    def _for_batches(self, lining: Lining) -> Lining:
        """Without what is not read, since every other shape makes another batch."""
        lining = lining if self.impact else replace(lining, delta_l=None)
        by_band = self.method.detailed or (
            self.impact and self.stated.impact_quantity in LABORATORY_QUANTITIES
        )
        return lining if by_band else replace(lining, spectrum=None)

    def __call__(self, variants: Array) -> Outcomes:
        found = np.full((4, len(variants)), [[np.nan], [np.nan], [-np.inf], [np.nan]])
        self.calculated += len(variants)
        chosen = variants.copy()
        for column, table in self._item_of.items():
            chosen[:, column] = table[variants[:, self._carriers[self.slots[column].on]], variants[:, column]]
        kinds, refused = np.zeros(len(variants), dtype=int), np.zeros(len(variants), dtype=bool)
        for column, stock in enumerate(self.stocks):
            if len(stock.stacks) > 1:
                refused |= stock.refused[chosen[:, column]]
                kinds = kinds * len(stock.stacks) + stock.shape_of[chosen[:, column]]
                kinds = np.unique(kinds, return_inverse=True)[1]
        for kind in np.unique(kinds[~refused]):
            rows = np.flatnonzero(kinds == kind)
            for start in range(0, len(rows), _BATCH_SIZE):
                self._fill(found, variants, chosen, rows[start : start + _BATCH_SIZE])
        return Outcomes(*found)

    def _fill(self, found: Array, variants: Array, chosen: Array, rows: Array) -> None:
        try:
            result = calculate(self._batch(chosen[rows]))
        except InputError as error:
            # Two records that each do alone may lack something together; halving finds those variants.
            self.refusals += 1
            self.gave_up |= self.refusals > _MOST_REFUSALS
            if len(rows) == 1:
                options = zip(self.slots, variants[rows[0]], strict=True)
                self.skipped.refused([slot.options[index].new for slot, index in options], error)
            elif not self.gave_up:
                for half in np.array_split(rows, 2):
                    self._fill(found, variants, chosen, half)
            return
        value = judged_value(result, self.requirement)
        found[0, rows], found[1, rows] = value, as_judged(result, self.requirement)
        # A spectrum's rating moves in whole steps, so its mean tells which variant is nearest the next.
        mean = self.method.rated_bands(result.apparent).mean(axis=-1) if self.method.detailed else 0
        found[2, rows] = value + mean
        if self.impact:
            found[3, rows] = impact_margin(result.pair, self.stated)

    def _batch(self, chosen: Array) -> RoomPair:
        picked = {
            (slot.element, slot.lining): stock.pick(chosen[:, column])
            for column, (slot, stock) in enumerate(zip(self.slots, self.stocks, strict=True))
        }

        def lining(element: int, key: str) -> Lining | None:
            found = picked[element, key]
            return None if found is self._no_lining else found

        separating = replace(picked[SEPARATING, ""], **{key: lining(SEPARATING, key) for key in LININGS})
        junctions = [picked[index, ""] for index in range(len(self.bare.junctions))]
        for slot in self.slots:
            if slot.lining and slot.element != SEPARATING:
                room, junction = slot.lining.removesuffix("_lining"), junctions[slot.element]
                surface = replace(getattr(junction, room), lining=lining(slot.element, slot.lining))
                if slot.on == SEPARATING:
                    surface = replace(surface, assembly=separating.assembly)
                junctions[slot.element] = replace(junction, **{room: surface})
        return replace(self.bare, separating=separating, junctions=tuple(junctions))
