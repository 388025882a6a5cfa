"""A variant's changes in plain words, and what the consultant should check before adopting them."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from textwrap import shorten
from typing import NamedTuple

from acoustics.engine.spectra.decibels import figure
from catalog.library import Library
from catalog.records import JunctionRecord
from catalog.validation import MAX_NAME_LENGTH

from ..calculation import Evaluation
from ..calculation.descriptions import description_in
from ..calculation.differences import separating_name
from ..calculation.resolving.engine_input import DataRecord
from ..schema import ConstructionSpec
from ..schema import junctions as keys
from ..schema.units import worded_in
from ..schema.values import DERIVED_LOSSES
from .parts import LININGS, SEPARATING, Option, Slot, element_name, element_spec
from .space import change_keys

Chosen = Sequence[tuple[Slot, Option]]
_BOARDS = {"resilient": "Put the wall board on resilient channels", "direct": "Fix the wall board directly"}
_GIVEN = {keys.GivenKij: "Kij", keys.GivenDnf: "Dn,f", keys.GivenDvn: "Dv,ij,n"}
_TYPED = {
    "mass_kg_m2": "mass",
    "losses": "losses",
    "lab_flanking_ts_s": "Ts in the test",
    "lab_separating_ts_s": "Ts in the test",
}


class Change(NamedTuple):
    """`records` names the codes, `description` is that of the new record, `adds` the disturbance where known."""

    action: str
    records: str
    description: str
    adds: str
    estimated: bool = False
    record: DataRecord | None = None

    def in_units(self, units: str) -> "Change":
        return self._replace(
            action=worded_in(self.action, units),
            adds=worded_in(self.adds, units),
            description=description_in(self.record, units) if self.record else self.description,
        )

    def __str__(self) -> str:
        return f"{self.action}: {self.records}" if self.records else self.action


def listed(words: Iterable[str]) -> str:
    *others, last = dict.fromkeys(words)
    return f"{', '.join(others)} and {last}" if others else last


def changes(spec: ConstructionSpec, chosen: Chosen, library: Library) -> tuple[Change, ...]:
    grouped: dict[Hashable, tuple[int, list[tuple[Slot, Option]]]] = {}
    for slot, option in chosen:
        for number, key in enumerate(change_keys(slot, option)):
            if key is not None:
                grouped.setdefault(key, (number, []))[1].append((slot, option))
    return tuple(
        _move(spec, members, number) if members[0][1].moves else _change(spec, members, bool(number), library)
        for number, members in grouped.values()
    )


def specified(present: Evaluation, fixed: Evaluation) -> Change:
    """Asking more of the specified paths than the requirement alone does."""
    both = zip(present.specifications, fixed.specifications, strict=True)
    changed = [(was.taken, now) for was, now in both if now.fixed and not was.fixed]
    figures = "; ".join(
        f"{now.path} {now.quantity} {figure(now.least or 0)}{f' (now {figure(was)})' if was else ''}"
        for was, now in changed
    )
    more = all(was and was < (now.least or 0) for was, now in changed)
    paths = listed(f"{now.path} ({now.name})" for _, now in changed)
    return Change(f"{'Specify more' if more else 'Fix the figure specified'} for {paths}", figures, "", "")


def name(chosen: Chosen, told: Sequence[Change]) -> str:
    """Short, from the codes that are new. A change of layers is put in words, and any others are counted."""
    if not chosen or any(option.from_layers for _, option in chosen):
        more = f", and {len(told) - 1} more" * (len(told) > 1)
        return shorten(
            "".join(change.action for change in told[:1]) + more, MAX_NAME_LENGTH, placeholder=" …"
        )
    codes = [getattr(option.new, "detail", "") or option.new.code for _, option in chosen if option.new]
    boards = " (board moved)" if any(option.board for _, option in chosen) else ""
    return f"With {listed(codes)}{boards}" if codes else "Without a lining"


def _places(spec: ConstructionSpec, elements: Sequence[int]) -> str:
    if SEPARATING in elements:
        return f"the {separating_name(spec).lower()}"
    by_noun: dict[str, list[str]] = {}
    for element in dict.fromkeys(elements):
        number, _, noun = element_name(spec, element).partition(" ")
        by_noun.setdefault(noun, []).append(number)
    return listed(
        f"the {noun}{'s' if len(numbers) > 1 else ''} ({', '.join(numbers)})"
        for noun, numbers in by_noun.items()
    )


def _on_faces(slot: Slot, faces: tuple[int, ...], places: str) -> str:
    if len(faces) != 1:
        return f"both faces of {places}" if faces else places
    if slot.position != "wall":
        return f"the underside of {places}" if faces[0] else places
    if slot.element != SEPARATING:
        return f"the room side of {places}"
    return f"one face of {places} ({('source', 'receiving')[faces[0]]} side)"


def _move(spec: ConstructionSpec, members: Chosen, number: int) -> Change:
    """The new record is told with the last of the moves that make it."""
    slot, option = members[0]
    move, places = option.moves[number], _places(spec, [each.element for each, _ in members])
    if slot.lining:
        places = places if slot.position == "floor" else f"the lining of {places}"
        places += _rooms([each.lining for each, _ in members], LININGS)
    else:
        places = _on_faces(slot, move.faces, places)
        if getattr(element_spec(spec, slot.element), "receiving_assembly", None):
            places += _rooms(list(option.edits), ("assembly", "receiving_assembly"))
    if move is not option.moves[-1] or option.new is None:
        return Change(move.words.format(places), "", "", "")
    return Change(
        move.words.format(places),
        _records(members),
        option.new.description,
        option.disturbance.in_words,
        True,
        option.new,
    )


def _records(members: Chosen) -> str:
    news, olds = ([found.code for _, o in members if (found := getattr(o, key))] for key in ("new", "old"))
    return " in place of ".join(listed(codes) for codes in (news, olds) if codes)


def _change(spec: ConstructionSpec, members: Chosen, board: bool, library: Library) -> Change:
    slot, option = members[0]
    places = _places(spec, [each.element for each, _ in members])
    records = _records(members)
    description, adds = option.new.description if option.new else "", option.disturbance.in_words
    if board:
        # Beside a new detail, the record has been named already.
        told = ("", "") if option.swaps else (records, description)
        return Change(f"{_BOARDS[option.board]} at {places}", *told, "")
    if slot.lining:
        action = _lining_action(slot, option, places) + _rooms([each.lining for each, _ in members], LININGS)
    elif isinstance(option.new, JunctionRecord):
        follows = option.new.tested_separating.casefold() not in ("", spec.separating.assembly.casefold())
        which = "a junction detail tested with the new assembly" if follows else "another junction detail"
        action = f"Use {which} at {places}"
        if adds and (flanking := library.assemblies.get(option.new.tested_flanking)):
            adds = f"{adds} with {flanking.code}"
    else:
        action = f"Use another assembly for {places}"
        if getattr(element_spec(spec, slot.element), "receiving_assembly", None):
            action += _rooms(list(option.edits), ("assembly", "receiving_assembly"))
    return Change(action, records, description, adds, bool(option.new and option.new.estimated), option.new)


def _lining_action(slot: Slot, option: Option, places: str) -> str:
    noun = "finish" if slot.position == "floor" else "lining"
    if option.from_layers and not option.old and slot.position != "wall":
        floats = getattr(option.new, "delta_lw", None) is not None
        added = (
            f"Lay a {'floating floor' if floats else noun} on"
            if slot.position == "floor"
            else "Hang a lining under"
        )
        return f"{added} {places}"
    if option.new is None:
        return f"Take the {noun} off {places}"
    return f"Change the {noun} of {places}" if option.old else f"Add a {noun} to {places}"


def _rooms(changed: Sequence[str], sides: Sequence[str]) -> str:
    source, receiving = (side in changed for side in sides)
    return " in both rooms" if source and receiving else f" in the {'source' if source else 'receiving'} room"


def _cleared(present: ConstructionSpec, chosen: Chosen) -> Iterator[str]:
    for slot, option in chosen:
        part = element_spec(present, slot.element)
        gone = [noun for key, noun in _TYPED.items() if key in option.edits and getattr(part, key)]
        if gone and option.old:
            name = element_name(present, slot.element)
            yield f"{name}: the {listed(gone)} that you gave for {option.old.code} will be cleared."


def _kept_losses(spec: ConstructionSpec, replaced: set[int]) -> Iterator[str]:
    """An element's losses also depend on its neighbours."""
    names = []
    for element in range(SEPARATING, len(spec.junctions)) if replaced else ():
        losses = getattr(element_spec(spec, element), "losses", DERIVED_LOSSES)
        stated = losses.perimeter_m is not None or losses.total_factor or losses.ts_s
        if stated or (element in replaced and losses != DERIVED_LOSSES):
            names.append(element_name(spec, element))
    if names:
        yield f"{listed(names)}: the losses you gave are kept. Check that they still hold."


def cautions(
    present: ConstructionSpec, spec: ConstructionSpec, chosen: Chosen, library: Library
) -> Iterator[str]:
    """What becomes of the author's own data, which was given for the old construction. `spec` is the new."""
    replaced = {slot.element for slot, _ in chosen if not slot.lining}
    yield from _cleared(present, chosen)
    yield from _kept_losses(spec, replaced)
    for index, junction in enumerate(spec.junctions):
        name = element_name(spec, index)
        if type(junction) in _GIVEN and replaced & {SEPARATING, index}:
            yield f"{name}: the {_GIVEN[type(junction)]} you gave is kept. Check that it still holds."
        if isinstance(junction, keys.Measured) and replaced & {SEPARATING, index}:
            record = library.junctions[junction.data]
            if not record.tested_separating:
                yield f"{name}: {record.code} does not name the assembly it was tested with. Check that it suits."
