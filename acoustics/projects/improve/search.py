"""The search: every variant with one change, then with two, and so on, while a budget of variants lasts.

Once a round would exceed the budget, only the most promising variants are taken further.
"""

import math
from dataclasses import dataclass
from itertools import chain, combinations, islice

import numpy as np

from acoustics.engine.spectra.decibels import Array

from .space import Space
from .targets import Pursuit

MOST_OFFERS = 6
# Variants in one round, by the simplified and the detailed method. A count, so that every machine agrees.
BUDGETS = {False: 24_000, True: 6_000}
LAYER_BUDGETS = {False: 6_000, True: 1_500}
_NARROWING = 4
# Most steps lead to a variant that another has led to before.
_STEPS_PER_VARIANT = 12
_MOST_SUBSETS = 256


@dataclass(frozen=True)
class Found:
    """`reaching` are unlike each other, the best first. Without any, `best` is the highest that was seen.

    `whole_to` is None, or if the search was cut short the number of changes up to which it tried everything.
    """

    reaching: list[Array]
    best: Array | None
    whole_to: int | None


class Search:
    def __init__(self, space: Space, calculator: Pursuit, goal: float, budget: int) -> None:
        self.space, self.calculator, self.goal, self.budget = space, calculator, goal, budget
        self.origin = np.zeros((1, len(space.slots)), dtype=np.int32)
        # The best variant that reaches the goal with each combination of sorts of change, in order.
        self.reaching: dict[int, Array] = {}
        self.best = self.origin[0]
        self.best_value = -math.inf
        self._seen = np.zeros(1, dtype=np.uint64)
        self._weights = np.random.default_rng(0).integers(2**64, size=len(space.slots), dtype=np.uint64)

    def run(self) -> Found:
        space, waiting, deepest = self.space, self.origin, math.inf
        while len(waiting):
            counts = space.counts(waiting)
            count = int(counts.min())
            if count > deepest:
                break
            variants, waiting = self._unlike(waiting[counts == count]), waiting[counts > count]
            if len(variants) > 2 * self._room(count):
                variants = variants[: 2 * self._room(count)]
                space.leave_out(count)
            short = self._judge(variants)
            if self.calculator.gave_up:
                space.leave_out(count)
            # One change more than the fewest may buy a way that is quite different.
            deepest = min(deepest, count + 1) if self.reaching else deepest
            if len(self._different()) == MOST_OFFERS:
                deepest = count
            if count < deepest:
                waiting = np.concatenate([self._further(short, count + 1), waiting])
        return self._found(cut_short=space.whole_to < deepest)

    def _room(self, count: int) -> int:
        return self.budget if count <= self.space.whole_to + 1 else max(1, self.budget // _NARROWING)

    def _unlike(self, variants: Array) -> Array:
        """Without those that repeat every sort of change of an offer: near-copies, and needless additions."""
        sorts = self.space.sorts(variants)
        keep = np.ones(len(variants), dtype=bool)
        for taken in self.reaching:
            keep &= (sorts & taken) != taken
        return variants[keep]

    def _in_order(self, variants: Array, values: Array) -> Array:
        return variants[np.lexsort((-values, self.space.points(variants), self.space.counts(variants)))]

    def _offer(self, ordered: Array) -> None:
        ordered = ordered[np.sort(np.unique(self.space.sorts(ordered), return_index=True)[1])]
        while len(ordered := self._unlike(ordered)):
            self.reaching[int(self.space.sorts(ordered[:1])[0])] = ordered[0]

    def _different(self) -> list[Array]:
        """Those that share at most half their sorts of change with any better one."""
        chosen: list[int] = []
        for sorts in self.reaching:
            if all(2 * (sorts & other).bit_count() <= sorts.bit_count() for other in chosen):
                chosen.append(sorts)
        return [self.reaching[sorts] for sorts in chosen[:MOST_OFFERS]]

    def _judge(self, variants: Array) -> Array:
        """Keep what reaches the goal. Gives the rest, led by the most promising of each combination of sorts."""
        values, rounded, promise = self.calculator(variants)
        reach, short = rounded >= self.goal, rounded < self.goal
        self._offer(self._in_order(variants[reach], values[reach]))
        if short.any() and (top := rounded[short].max()) > self.best_value:
            self.best_value = top
            self.best = self._in_order(variants[rounded == top], values[rounded == top])[0]
        # One that is refused may still lead to one that is not.
        rest = self._unlike(variants[~reach][np.argsort(-promise[~reach], kind="stable")])
        leads = np.zeros(len(rest), dtype=bool)
        leads[np.unique(self.space.sorts(rest), return_index=True)[1]] = True
        return np.concatenate([rest[leads], rest[~leads]])

    def _further(self, variants: Array, count: int) -> Array:
        """The new variants that lie one step beyond these."""
        space, room = self.space, self._room(count)
        at_once = max(1, room // max(1, len(space.steps)))
        found, size, work = [variants[:0]], 0, 0
        for start in range(0, len(variants), at_once):
            if size >= room or work >= _STEPS_PER_VARIANT * room:
                space.leave_out(count)
                break
            reached = space.extend(variants[start : start + at_once], room)
            found.append(self._new(self._unlike(reached)))
            size, work = size + len(found[-1]), work + len(reached)
        return np.concatenate(found)

    def _new(self, variants: Array) -> Array:
        keys, first = np.unique(variants.astype(np.uint64) @ self._weights, return_index=True)
        at = np.searchsorted(self._seen, keys)
        fresh = self._seen[np.minimum(at, len(self._seen) - 1)] != keys
        self._seen = np.insert(self._seen, at[fresh], keys[fresh])
        return variants[np.sort(first[fresh])]

    def _found(self, *, cut_short: bool) -> Found:
        whole_to = max(0, int(self.space.whole_to)) if cut_short else None
        if not self.reaching:
            best = self._lighten(self.best, self.best_value) if cut_short else self.best
            return Found([], best, whole_to)
        if cut_short:
            lightened = np.array([self._lighten(offer, self.goal) for offer in self._different()])
            self.reaching = {}
            self._offer(self._in_order(lightened, np.zeros(len(lightened))))
        different = self._different()
        if self.space.counts(different[0][None])[0] > 1 and (shortcut := self._shortcut()):
            different = different[: MOST_OFFERS - 1] + shortcut
        return Found(different, None, whole_to)

    def _shortcut(self) -> list[Array]:
        """A separating assembly that is enough without the junctions that were tested with it, if there is one."""
        variants = self.space.separating_alone()
        variants = variants[self.space.broken_rule(variants) >= 0]
        values, rounded, _ = self.calculator(variants)
        reach = rounded >= self.goal
        return list(self._in_order(variants[reach], values[reach])[:1])

    def _lighten(self, variant: Array, goal: float) -> Array:
        """A search that follows promise overshoots. Drop changes or take milder ones while the goal holds."""
        space = self.space
        while variant.any():
            near = np.concatenate([self._parts_of(variant), *self._rechosen(variant)])
            count, points = space.counts(variant[None])[0], space.points(variant[None])[0]
            counts = space.counts(near)
            near = near[(counts < count) | ((counts == count) & (space.points(near) < points))]
            values, rounded, _ = self.calculator(near[: self.budget])
            reach = np.flatnonzero(rounded >= goal)
            if not len(reach):
                break
            variant = self._in_order(near[reach], values[reach])[0]
        return variant

    def _parts_of(self, variant: Array) -> Array:
        units: list[list[int]] = []
        for columns in self.space.groups.values():
            changed = [column for column in columns if variant[column]]
            units += [changed] if changed and self.space.together(columns) else [[one] for one in changed]
        subsets = chain.from_iterable(combinations(units, size) for size in range(1, len(units) + 1))
        dropped = [list(chain.from_iterable(subset)) for subset in islice(subsets, _MOST_SUBSETS)]
        parts = np.tile(variant, (len(dropped), 1))
        for row, columns in enumerate(dropped):
            parts[row, columns] = 0
        return parts[self.space.broken_rule(parts) < 0]

    def _rechosen(self, variant: Array) -> list[Array]:
        found = []
        for columns in self.space.groups.values():
            if variant[columns].any():
                without = variant.copy()
                without[columns] = 0
                steps = np.flatnonzero(self.space.steps[:, columns].any(axis=1))
                found.append(self.space.extend(without[None], self.budget // _NARROWING, steps))
        return found
