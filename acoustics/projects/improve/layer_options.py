"""The options that rest on estimates from layers. They join a search's slots after those of tested records."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from pydantic import ValidationError

from acoustics.engine.build_ups.estimate import LiningEstimate, estimate_assembly, estimate_lining
from acoustics.engine.errors import InputError
from acoustics.engine.spectra.bands import span
from acoustics.engine.spectra.rated import rating_columns
from catalog.library import Library
from catalog.records import AssemblyRecord, LiningRecord

from ..schema import ConstructionSpec
from ..schema.junctions import Measured
from . import disturbance, parts, substitutes
from .layers.moves import FIRST, LAST, Move, Stack, sets_of, single_moves, together
from .layers.records import Workshop, rebuilt, shifted
from .parts import SEPARATING, Option, Slot, element_spec
from .skipped import Skipped

# Sets of moves for one part. A count, so that every machine agrees.
MOST_SETS = {"separating": 220, "other": 32}
_LEAST_GAIN_DB = 0.1
_RATED, _LOW = span(100, 3150), span(100, 250)
# What a bare surface may be given, beside the build-ups of the catalog and the project.
_LININGS = {
    ("wall", "WALL-LINING"): ("AIR10_SS48(600)_GFB45_G13", "AIR25_SS70(600)_GFB70_2G13"),
    ("ceiling", "CEILING"): ("AIR75_GFB75_RC13(406)_G13", "AIR150_GFB150_RC13(406)_2G16"),
    ("floor", "SCREED"): ("RES15[30]_SCR45", "RES30[10]_SCR60"),
}
Changed = tuple[tuple[Move, ...], Any]


def _levels(estimate: Any) -> np.ndarray:
    """Higher is better: the mean of the rated bands, what is known of impact sound, the low bands and the ratings."""
    if isinstance(estimate, LiningEstimate):
        bands, footsteps = estimate.delta_tl_db.values, estimate.delta_lw or 0
    else:
        bands = estimate.tl_db.values
        footsteps = -estimate.ln_db.values[_RATED].mean() if estimate.ln_db else estimate.iic or 0
    return np.array([bands[_RATED].mean(), footsteps, bands[_LOW].mean(), *rating_columns(estimate.ratings)])


def _changes(
    slot: Slot, stack: Stack, faces: Sequence[int], estimate_of: Callable[[str], Any]
) -> Iterator[Changed]:
    """Each set of moves that helps, with its estimate. Of too many, the smallest sets and the strongest."""
    was = estimate_of(stack.short_code)
    seen = {stack.short_code}

    def tried(moves: Sequence[Move]) -> list[Changed]:
        made = together(stack, moves)
        if made and made[1].short_code not in seen:
            with suppress(InputError):
                now = estimate_of(made[1].short_code)
                # No gain is to come from another family's formula, or from where the model was not checked.
                alike = now.family == was.family or any(move.rule.remounts for move in moves)
                sound = alike and len(now.warnings) <= len(was.warnings)
                if sound and (_levels(now) - _levels(was)).max() > _LEAST_GAIN_DB:
                    seen.add(now.short_code)
                    return [(made[0], now)]
        return []

    singles = [found for move in single_moves(stack, faces) for found in tried([move])]
    yield from singles
    moves = [found[0] for found, _ in singles]
    room = MOST_SETS["separating" if slot.element == SEPARATING else "other"] - len(moves)
    for size in range(2, len({move.rule for move in moves}) + 1):
        sets = sets_of(moves, size)
        if len(sets) > room:
            slot.whole_to = size - 1
            sets = _strongest(singles, size)
            room = 0
        room -= len(sets)
        yield from (found for some in sets for found in tried(some))


def _strongest(singles: list[Changed], size: int) -> list[tuple[Move, ...]]:
    """The most helpful move of each of the most helpful rules, for airborne and for impact sound."""
    found = []
    for column in (0, 1):
        best: dict[Any, Move] = {}
        for (move,), _ in sorted(singles, key=lambda single: -_levels(single[1])[column]):
            best.setdefault(move.rule, move)
        chosen = list(best.values())[:size]
        found.append(tuple(move for (move,), _ in singles if move in chosen))
    return found


def _option(edits: dict[str, Any], moves: tuple[Move, ...], old: Any, new: Any, way: Sequence[str]) -> Option:
    one = disturbance.between(old, new).plus(sum(move.points for move in moves))
    total = one.plus(one.points * (len(way) - 1))
    return Option(edits | dict.fromkeys(way, new.code), moves, old, new, total, swaps=False, moves=moves)


def _described(estimate: Any) -> str:
    return "; ".join(layer.label for layer in estimate.layers)[:1000]


class LayerOptions:
    """Making one adds them to the slots. `library` then holds the records that they bring."""

    def __init__(
        self, slots: list[Slot], spec: ConstructionSpec, library: Library, locked: frozenset[str]
    ) -> None:
        self.slots, self.spec, self.library, self.locked = slots, spec, library, locked
        self.assemblies = Workshop(library.assemblies, AssemblyRecord)
        self.linings = Workshop(library.linings, LiningRecord)
        elements = {slot.element: slot for slot in slots if not slot.lining}
        for slot in elements.values():
            if slot.key not in locked and parts.may_change(element_spec(spec, slot.element), library):
                slot.options += self._for_element(slot)
        self.library = library.with_own(self.assemblies.new.values())
        ready = self._ready_linings()
        for slot in slots:
            if slot.key not in locked and parts.takes_linings(slot, spec):
                slot.options += self._for_lining(slot, elements[slot.on], ready)
        self.library = self.library.with_own((), self.linings.new.values())

    def _tied_to_tests(self) -> bool:
        measured = (part for part in self.spec.junctions if isinstance(part, Measured))
        return any(self.library.junctions[part.data].tested_separating for part in measured)

    def _for_element(self, slot: Slot) -> Iterator[Option]:
        part, tied = (
            element_spec(self.spec, slot.element),
            slot.element == SEPARATING and self._tied_to_tests(),
        )
        decided = parts.locked_faces(slot, self.slots, self.locked)
        made = set()
        for way, olds, cleared in parts.ways_to_replace(part, self.library):
            old = olds[0]
            if old is olds[-1] and not old.fire_safety and (old.build_up or not tied):
                for moves, new in self._changed(slot, old, decided):
                    made.add(new.code)
                    yield _option(cleared, moves, old, new, way)
        present = self.library.assemblies[part.assembly]
        if present.build_up and not (tied or any(parts.is_lined(present, face) for face in decided)):
            better = [
                record
                for record in substitutes.on_offer(self.library.assemblies, build_ups=True)
                if self.library.assemblies.is_own(record.code)
                and record.code not in made
                and (_levels(record.estimate) - _levels(present.estimate)).max() > _LEAST_GAIN_DB
            ]
            yield from parts.assembly_options(part, slot.position, better, self.library, Skipped())

    def _changed(self, slot: Slot, old: AssemblyRecord, decided: set[int]) -> Iterator[Changed]:
        was = substitutes.modelled(old)
        if was is None:
            return
        stack = Stack.of(was, floor=slot.position != "wall", loadbearing=bool(old.loadbearing))
        # The far face of a flanking wall lies on no path.
        faces = [FIRST] if slot.element != SEPARATING and slot.position == "wall" else [FIRST, LAST]
        faces = [face for face in faces if was.structure == "framed" or face not in decided]
        for moves, now in _changes(
            slot, stack, faces, lambda code: estimate_assembly(code, old.kind, old.steel_mm)
        ):
            if old.build_up:
                data = rebuilt(old, now.short_code)
            elif self._is_tested(old, now.short_code):
                continue
            else:
                data = shifted(old, was, now)
            with suppress(ValidationError):
                yield moves, self.assemblies.record(old.code, data, _described(now))

    def _is_tested(self, old: AssemblyRecord, short_code: str) -> bool:
        """The test of those layers is an option already."""
        return any(
            (other.short_code, other.steel_mm, other.estimated) == (short_code, old.steel_mm, False)
            for other in self.library.assemblies.offered()
        )

    def _ready_linings(self) -> list[LiningRecord]:
        usual = [
            self.linings.record(
                stem, {"build_up": code, "position": position}, _described(estimate_lining(code))
            )
            for (position, stem), codes in _LININGS.items()
            for code in codes
        ]
        known = substitutes.on_offer(self.library.linings, build_ups=True)
        return list({record.code: record for record in (*known, *usual)}.values())

    def _for_lining(self, slot: Slot, carrier: Slot, ready: list[LiningRecord]) -> Iterator[Option]:
        code = getattr(element_spec(self.spec, slot.element), slot.lining)
        old, made = self.library.linings[code] if code else None, set()
        if old and old.build_up and not old.fire_safety:
            stack = Stack(((), old.estimate.layers), floor=slot.position != "wall")
            for moves, now in _changes(slot, stack, [LAST], lambda code: estimate_lining(code, old.steel_mm)):
                new = self.linings.record(old.code, rebuilt(old, now.short_code), _described(now))
                made.add(new.code)
                yield _option({}, moves, old, new, (slot.lining,))
        others = [record for record in ready if record.code not in made and _suits(record, slot)]
        fitting = parts.lining_options(slot, carrier, others, self.spec, self.library, Skipped())
        yield from _worth_trying(fitting, old)


def _gains(lining: Any) -> np.ndarray:
    """On the reference base."""
    return np.append(rating_columns(lining.ratings), lining.delta_lw or 0) if lining else np.zeros(5)


def _worth_trying(options: Iterable[Option], old: LiningRecord | None) -> Iterator[Option]:
    """Without a lining that a less disturbing one equals in every rating, since each is worked out for every base."""
    better = [_gains(old)]
    for option in sorted(options, key=lambda option: option.disturbance.points):
        if all(np.any(_gains(option.new) > gains) for gains in better):
            better.append(_gains(option.new))
            yield option


def _suits(lining: LiningRecord, slot: Slot) -> bool:
    """Insulation outside is no way to line a room, and boards over a cavity are no floor."""
    if slot.position == "floor":
        return lining.position == "floor" or lining.delta_lw is not None
    return bool(lining.estimate.family != "rendered insulation")
