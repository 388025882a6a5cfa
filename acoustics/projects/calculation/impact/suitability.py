"""Whether a record's impact data suits the floor that it is used on. The rules differ from those for airborne sound."""

from collections.abc import Iterable, Iterator
from typing import Any

from acoustics.engine.errors import InputError, Place
from acoustics.engine.impact.floors import COVERING, struck_floors
from acoustics.engine.junctions.measured import Measured
from acoustics.engine.rooms.inputs import RoomPair
from acoustics.engine.spectra.decibels import figure
from acoustics.engine.working.notes import DOUBTFUL_ESTIMATE, OTHER_CONSTRUCTION, Note, outside_range
from catalog.records import AssemblyRecord, LiningRecord
from catalog.records.impact import IMPACT_RATING_NAMES, impact_disagreements
from catalog.records.wording import MATERIALS

from ...schema import ConstructionSpec
from ..resolving.engine_input import DataRecord, record_flags
from ..suitability import Misfit, Position

_LIGHT_SURFACES = ("timber", "board", "gypsum-concrete")
_CEILING: Place = ("separating", "receiving_lining")


def has_impact_data(lining: LiningRecord) -> bool:
    return bool(lining.delta_l_db) or lining.delta_lw is not None


def covering_misfit(
    lining: LiningRecord, floor: AssemblyRecord, position: Position = "floor"
) -> Misfit | None:
    """With no base named, a ΔLw or airborne data is for a heavy floor. A ΔL by band alone may be for any."""
    if lining.position not in ("any", position):
        return Misfit(True, f"{lining.code} goes on a {lining.position}, but this surface is a {position}.")
    if not has_impact_data(lining) or lining.base_assembly.casefold() == floor.code.casefold():
        return None
    light = lining.base_surface in _LIGHT_SURFACES
    tested_on = lining.base_assembly or (MATERIALS[lining.base_surface].lower() if light else "concrete")
    if floor.structure == "framed" and not light:
        named = lining.base_assembly or lining.base_surface
        if lining.impact_only and not (named or lining.estimated) and lining.delta_lw is None:
            return Misfit(
                False,
                f"{lining.code} does not say what it was tested on. Its ΔL holds on the framed floor {floor.code} "
                "only if it was measured on such a floor, never if on concrete. Name its base in its record.",
            )
        return Misfit(
            True,
            f"The ΔL of {lining.code} is for {tested_on}, and cannot go on the framed floor {floor.code} "
            "(ISO 12354-2 4.2.5). Use one whose record names this floor as its base, enter the finished floor "
            "as one record, or let the floor covering be specified.",
        )
    if floor.structure == "heavy" and not (light or lining.base_assembly):
        return None
    return Misfit(False, f"The ΔL of {lining.code} is for {tested_on}; on {floor.code} it may do less.")


class RecordsInUse:
    """The records of a pair, by the key that names them."""

    def __init__(self, spec: ConstructionSpec, records: Iterable[DataRecord]) -> None:
        self.spec = spec
        self.by_code = {(type(record), record.code.casefold()): record for record in records}

    def at(self, kind: type, place: Place) -> Any:
        found: Any = self.spec
        for key in place:
            found = found[key] if isinstance(key, int) else getattr(found, key, None)
        return found and self.by_code.get((kind, found.casefold()))


def impact_flags(
    spec: ConstructionSpec, pair: RoomPair, records: Iterable[DataRecord], *, soft_coverings: bool
) -> tuple[Note, ...]:
    """What must be said of the records on the struck floor. Raises InputError where one cannot be used there."""
    return tuple(_flags(RecordsInUse(spec, records), pair, soft_coverings))


def _flags(used: RecordsInUse, pair: RoomPair, soft_coverings: bool) -> Iterator[Note]:
    for struck in struck_floors(pair):
        floor = used.at(AssemblyRecord, struck.place)
        if floor is None or (
            not pair.vertical and isinstance(pair.junctions[int(struck.place[1])], Measured)
        ):
            continue
        yield from _of_floor(floor, struck.place, pair.detailed)
        # What was tested on the whole floor lies on its deck too.
        places = [struck.lining_place, *([] if struck.name == "deck" else [COVERING])]
        for place in (*places, *([_CEILING] if struck.name == "D" else [])):
            lining = used.at(LiningRecord, place)
            if lining is None or (lining.soft_covering and not soft_coverings):
                continue
            yield from _of_record(lining, place)
            if place == COVERING and lining.estimate:
                # Those of any other lining come with its airborne values.
                flags = record_flags(lining, detailed=pair.detailed)
                yield from (flag._replace(place=place) for flag in flags if flag.kind == "warning")
            misfit = covering_misfit(lining, floor, "ceiling" if place == _CEILING else "floor")
            if misfit and misfit.refused:
                raise InputError(misfit.text, place)
            # The airborne calculation has flagged any other lining that was tested on another base.
            if misfit and (place == COVERING or lining.impact_only or floor.structure == "framed"):
                yield Note("warning", misfit.text, place, OTHER_CONSTRUCTION)


def _of_floor(floor: AssemblyRecord, place: Place, detailed: bool) -> Iterator[Note]:
    yield from _of_record(floor, place)
    tested = not floor.estimated and (floor.ln_db or (not detailed and floor.ln_eq_w is not None))
    if floor.surface == "hollowcore" and not tested:
        yield Note(
            "warning",
            f"The impact level of {floor.code} is estimated as for a solid slab. Hollowcore is not "
            "homogeneous and may do worse: give its tested Ln if you have it.",
            place,
            outside_range("the impact level of a homogeneous floor"),
        )


def _of_record(record: AssemblyRecord | LiningRecord, place: Place) -> Iterator[Note]:
    # The ranges are stated for the formulae of single numbers, but nothing checks the bands beyond them either.
    for text in record.estimate.impact_warnings if record.estimate else ():
        yield Note("warning", f"{record.code}: {text}", place, DOUBTFUL_ESTIMATE)
    # An estimate's single number and its spectrum come from two formulae, which need not agree.
    for key, (stated, rated) in () if record.estimated else impact_disagreements(record).items():
        states = f"{record.code} states {IMPACT_RATING_NAMES[key]} {figure(stated)}"
        yield Note("warning", f"{states}, but its spectrum rates {figure(rated)}.", place)
