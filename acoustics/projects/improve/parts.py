"""The parts of a construction that the search may change, and what each could become."""

import math
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import permutations
from typing import Any, TypeVar

from catalog.library import Library
from catalog.records import AssemblyRecord, JunctionRecord, LiningRecord

from ..calculation import suitability
from ..calculation.differences import junction_name, separating_name
from ..calculation.resolving.engine_input import DataRecord
from ..schema import ConstructionSpec
from ..schema import junctions as keys
from . import disturbance, substitutes
from .disturbance import Disturbance
from .layers.moves import Move
from .skipped import NO_JUNCTION_TEST, NO_OTHER_SIDE, NO_SIZE, NO_TEST_ON_BASE, NO_TESTED_ASSEMBLY, Skipped

SEPARATING = -1
LININGS = ("source_lining", "receiving_lining")
# The losses of the element itself. The other keys describe its edges and the building around it.
_OWN_LOSSES = ("total_factor", "ts_s")
C = TypeVar("C", bound=ConstructionSpec)


@dataclass(frozen=True)
class Option:
    """What a slot could become: `edits` to its element's keys, from the record `old` to `new`.

    Options of one group with the same `decision` are one change. Moving the wall board is another,
    and so is each of the `moves` by which the layers of `old` became those of `new`.
    """

    edits: Mapping[str, Any] = field(default_factory=dict)
    decision: Hashable = None
    old: DataRecord | None = None
    new: DataRecord | None = None
    disturbance: Disturbance = field(default_factory=Disturbance)
    swaps: bool = True
    board: str = ""
    moves: tuple[Move, ...] = ()

    @property
    def builds_up(self) -> bool:
        return bool(getattr(self.new, "build_up", ""))

    @property
    def from_layers(self) -> bool:
        return bool(self.moves) or self.builds_up


@dataclass(eq=False)
class Slot:
    """An element (a junction's index, or SEPARATING) or one of its linings. Option 0 leaves it as it is.

    Slots of one `group` may change at one stroke; if `tied`, they must. A lining lies on the element `on`.
    It has every option of up to `whole_to` changes.
    """

    element: int
    lining: str
    position: suitability.Position
    group: Hashable
    tied: bool = False
    on: int = SEPARATING
    options: list[Option] = field(default_factory=lambda: [Option(swaps=False)])
    whole_to: float = math.inf

    @property
    def face(self) -> int:
        """Of a lining: whether it lies on the first (0) or the last (1) face of a build-up."""
        return int(self.lining == LININGS[1] if self.on == SEPARATING else self.position == "ceiling")

    @property
    def key(self) -> str:
        return slot_key(self.element, self.lining)


def slot_key(element: int, lining: str) -> str:
    """Its name among a pair's locks."""
    name = "separating" if element == SEPARATING else f"J{element + 1}"
    return f"{name}.{lining}" if lining else name


def element_spec(spec: ConstructionSpec, element: int) -> Any:
    return spec.separating if element == SEPARATING else spec.junctions[element]


def element_name(spec: ConstructionSpec, element: int) -> str:
    return separating_name(spec) if element == SEPARATING else junction_name(spec, element)


def edited(spec: C, edits: Mapping[int, Mapping[str, Any]]) -> C:
    """With new values for some keys of some elements."""
    separating, *junctions = (
        part.model_copy(update=edits[element]) if edits.get(element) else part
        for element, part in enumerate((spec.separating, *spec.junctions), SEPARATING)
    )
    return spec.model_copy(update={"separating": separating, "junctions": tuple(junctions)})


def base_of(part: Any, lining: str, library: Library) -> AssemblyRecord | None:
    """The assembly under one of an element's linings."""
    code = getattr(part, "receiving_assembly", None) if lining == "receiving_lining" else None
    code = code or getattr(part, "assembly", None)
    if not code and isinstance(part, keys.Measured):
        code = library.junctions[part.data].tested_flanking
    return library.assemblies.get(code) if code else None


def slots_of(spec: ConstructionSpec, library: Library) -> list[Slot]:
    """Each element and then its linings, the separating element first; as yet without options."""
    sides = suitability.separating_positions(spec.orientation)
    slots = [Slot(SEPARATING, "", sides[0], SEPARATING)]
    slots += [Slot(SEPARATING, key, at, (SEPARATING, at)) for key, at in zip(LININGS, sides, strict=True)]
    for index, junction in enumerate(spec.junctions):
        position = suitability.flanking_position(spec.orientation, spec.edge_of(index))
        if isinstance(junction, keys.ThicknessChange) and junction.path != "Ff":
            position = sides[junction.path == "Df"]
        group = _group(spec, index, position, library)
        slots.append(Slot(index, "", position, group, tied=position != "wall"))
        one_floor = position == "floor" and not getattr(junction, "receiving_assembly", None)
        for key, side in zip(LININGS, sides, strict=True):
            if isinstance(junction, keys.Staggered) and key.startswith(junction.runs_on_in):
                slots.append(Slot(index, key, side, (index, key)))
            else:
                slots.append(Slot(index, key, position, (index, "linings"), one_floor, on=index))
    return slots


def _group(spec: ConstructionSpec, index: int, position: suitability.Position, library: Library) -> Hashable:
    """Floor and ceiling of one detail or slab; walls of one detail, or of one role and assembly."""
    junction: Any = spec.junctions[index]
    if isinstance(junction, keys.Measured):
        record = library.junctions[junction.data]
        return ("detail", position == "wall", (record.detail or record.code).casefold())
    codes = [(getattr(junction, key, None) or "").casefold() for key in ("assembly", "receiving_assembly")]
    if not (_has_whole_assembly(junction) or is_built_up(junction, library)):
        return index
    return ("assembly", position == "wall" and junction_name(spec, index).partition(" ")[2], *codes)


def _has_whole_assembly(part: Any) -> bool:
    """Not so where the data is measured whole, or where the records stand for single leaves."""
    if isinstance(part, keys.AtEdge):
        leaves = isinstance(part, keys.TimberFrame) or getattr(part, "inner_leaves", False)
        return isinstance(part, keys.WithElement) and not leaves
    return not (part.source_leaf or part.receiving_leaf)


def is_built_up(part: Any, library: Library) -> bool:
    """Whether its assembly is a build-up, which brings its own leaves."""
    if isinstance(part, keys.AtEdge) and not isinstance(part, keys.WithElement):
        return False
    return bool(library.assemblies[part.assembly].build_up)


def may_change(part: Any, library: Library) -> bool:
    """Whether the layers of its assembly are those that the calculation reads."""
    return _has_whole_assembly(part) or (isinstance(part, keys.AtEdge) and is_built_up(part, library))


def is_lined(base: AssemblyRecord | None, face: int) -> bool:
    """Whether a build-up has a lining of its own there, and so takes no other."""
    return bool(base and base.estimate and base.estimate.linings[face])


def locked_faces(slot: Slot, slots: list[Slot], locked: frozenset[str]) -> set[int]:
    """Those of an element whose lining is decided, in either room."""
    return {each.face for each in slots if each.lining and each.on == slot.element and each.key in locked}


def add_options(
    slots: list[Slot], spec: ConstructionSpec, library: Library, locked: frozenset[str]
) -> Skipped:
    """Everything that could be built in each open slot, beside at least one choice for the rest."""
    skipped = Skipped()
    assemblies, junctions = substitutes.on_offer(library.assemblies), substitutes.on_offer(library.junctions)
    elements = {slot.element: slot for slot in slots if not slot.lining}
    for slot in elements.values():
        part = element_spec(spec, slot.element)
        if slot.key in locked:
            continue
        if isinstance(part, keys.Measured):
            slot.options += _junction_options(part, junctions, library, skipped)
        elif _has_whole_assembly(part) and not any(
            is_lined(base_of(part, "", library), face) for face in locked_faces(slot, slots, locked)
        ):
            slot.options += assembly_options(part, slot.position, assemblies, library, skipped)
    _drop_untested(elements, spec, library, locked, skipped)
    _note_half_details(elements, locked, skipped)
    linings = substitutes.on_offer(library.linings)
    for slot in slots:
        if slot.lining and slot.key in locked:
            slot.tied = False
        elif takes_linings(slot, spec):
            slot.options += lining_options(slot, elements[slot.on], linings, spec, library, skipped)
            if code := getattr(element_spec(spec, slot.element), slot.lining):
                old = library.linings[code]
                slot.options.append(
                    Option({slot.lining: None}, "", old, None, disturbance.between(old, None))
                )
    return skipped


def takes_linings(slot: Slot, spec: ConstructionSpec) -> bool:
    return bool(slot.lining) and not isinstance(element_spec(spec, slot.element), keys.SpecifiedJunction)


def _cleared_losses(part: Any) -> dict[str, Any]:
    """The edit that takes away the losses that were typed for the old assembly, if there are any."""
    losses = part.losses.model_copy(update=dict.fromkeys(_OWN_LOSSES))
    return {} if losses == part.losses else {"losses": losses}


def ways_to_replace(
    part: Any, library: Library
) -> Iterator[tuple[tuple[str, ...], list[AssemblyRecord], dict[str, Any]]]:
    """The keys that take a new assembly, the records that they hold now, and what was typed for those."""
    ways: list[tuple[str, ...]] = [("assembly",)]
    if getattr(part, "receiving_assembly", None):
        ways += [("receiving_assembly",), ("assembly", "receiving_assembly")]
    for way in ways:
        cleared = _cleared_losses(part) | ({"mass_kg_m2": None} if "assembly" in way else {})
        yield way, [library.assemblies[getattr(part, key)] for key in way], cleared


def assembly_options(
    part: Any,
    position: suitability.Position,
    records: list[AssemblyRecord],
    library: Library,
    skipped: Skipped,
) -> Iterator[Option]:
    for way, olds, cleared in ways_to_replace(part, library):
        for new in records:
            if suitability.assembly_misfit(new, position):
                continue
            if all(substitutes.may_replace_assembly(old, new) for old in olds):
                edits = dict.fromkeys(way, new.code) | cleared
                each = [disturbance.between(old, new) for old in olds]
                total = each[0].plus(sum(other.points for other in each[1:]))
                yield Option(edits, (new.code, way), olds[0], new, total)
            elif any(
                substitutes.same_family(old, new) and substitutes.cannot_be_told_from(old, new)
                for old in olds
            ):
                skipped.add(new, NO_SIZE)


def _junction_options(
    part: keys.Measured, records: list[JunctionRecord], library: Library, skipped: Skipped
) -> Iterator[Option]:
    old, was = library.junctions[part.data], base_of(part, "", library)
    for new in records:
        if not substitutes.may_replace_junction(old, new, library):
            continue
        if old.tested_separating and not new.tested_separating:
            skipped.add(new, NO_TESTED_ASSEMBLY)
            continue
        edits: dict[str, Any] = {"data": new.code, "lab_flanking_ts_s": None, "lab_separating_ts_s": None}
        if part.assembly and suitability.junction_misfit(new, new.kind, "", part.assembly):
            edits["assembly"] = None
        swaps = substitutes.detail_of(new) != substitutes.detail_of(old)
        fixings = {old.board_fixing, new.board_fixing}
        board = str(new.board_fixing) if fixings == {"direct", "resilient"} else ""
        if not swaps and not board:
            continue
        now = base_of(part.model_copy(update=edits), "", library)
        if now is None or now is not was:
            edits |= _cleared_losses(part)
        flanking = disturbance.between(was, now) if was and now and was is not now else Disturbance()
        points = swaps * disturbance.DETAIL_POINTS + bool(board) * disturbance.BOARD_POINTS
        points += new.estimated * disturbance.ESTIMATE_POINTS
        if swaps and part.description:
            edits["description"] = ""
        yield Option(edits, substitutes.detail_of(new), old, new, flanking.plus(points), swaps, board)


def _drop_untested(
    elements: dict[int, Slot],
    spec: ConstructionSpec,
    library: Library,
    locked: frozenset[str],
    skipped: Skipped,
) -> None:
    """Leave out the separating assemblies and measured junctions that have no partner, which is most of them."""
    separating = elements[SEPARATING]
    measured = [
        slot for slot in elements.values() if isinstance(element_spec(spec, slot.element), keys.Measured)
    ]
    # A locked junction rules out most assemblies, and then it is not data that they lack.
    for slot in sorted(measured, key=lambda slot: slot.key not in locked):
        records = [library.junctions[spec.junctions[slot.element].data]]  # type: ignore[union-attr]
        records += [option.new for option in slot.options if isinstance(option.new, JunctionRecord)]
        tested = {record.tested_separating.casefold() for record in records}
        if "" in tested:
            continue
        others, separating.options[1:] = separating.options[1:], []
        for option in others:
            if option.edits["assembly"].casefold() in tested:
                separating.options.append(option)
            elif option.new and slot.key not in locked:
                skipped.add(option.new, NO_JUNCTION_TEST)
    codes = {"", spec.separating.assembly.casefold()}
    codes |= {option.edits["assembly"].casefold() for option in separating.options[1:]}
    for slot in measured:
        others, slot.options[1:] = slot.options[1:], []
        for option in others:
            assert isinstance(option.new, JunctionRecord)
            if option.new.tested_separating.casefold() in codes:
                slot.options.append(option)
            elif not library.assemblies.get(option.new.tested_separating):
                skipped.add(option.new, NO_TESTED_ASSEMBLY)


def _note_half_details(elements: dict[int, Slot], locked: frozenset[str], skipped: Skipped) -> None:
    """A floor's detail cannot change without its ceiling's."""
    for slot, other in permutations((slot for slot in elements.values() if slot.tied), 2):
        if slot.group == other.group and other.key not in locked:
            decisions = {option.decision for option in other.options}
            for option in slot.options:
                if isinstance(option.new, JunctionRecord) and option.decision not in decisions:
                    skipped.add(option.new, NO_OTHER_SIDE)


def bases(slot: Slot, carrier: Slot, spec: ConstructionSpec, library: Library) -> list[AssemblyRecord | None]:
    """What a lining would lie on, for each option of the element that carries it."""
    part = element_spec(spec, carrier.element)
    return [base_of(part.model_copy(update=option.edits), slot.lining, library) for option in carrier.options]


def lining_options(
    slot: Slot,
    carrier: Slot,
    records: list[LiningRecord],
    spec: ConstructionSpec,
    library: Library,
    skipped: Skipped,
) -> Iterator[Option]:
    code = getattr(element_spec(spec, slot.element), slot.lining)
    old = library.linings[code] if code else None
    distinct = {id(base): base for base in bases(slot, carrier, spec, library)}.values()
    under = [base for base in distinct if not is_lined(base, slot.face)]
    unknown_base = any(base is None for base in under) and hasattr(
        element_spec(spec, carrier.element), "assembly"
    )
    for new in records if under else ():
        misfits = [suitability.lining_misfit(new, base, slot.position, spec.standard) for base in under]
        if not substitutes.may_replace_lining(old, new):
            if old and None in misfits and substitutes.cannot_be_told_from(old, new):
                skipped.add(new, NO_SIZE)
        elif None in misfits:
            yield Option({slot.lining: new.code}, new.code, old, new, disturbance.between(old, new))
        elif not all(misfit and misfit.refused for misfit in misfits) or (
            unknown_base and new.position in ("any", slot.position)
        ):
            skipped.add(new, NO_TEST_ON_BASE)
