"""A validated room pair as the engine takes it."""

import re
from collections.abc import Iterator
from typing import Any, Literal

from acoustics.engine.airborne import through_air
from acoustics.engine.errors import Place
from acoustics.engine.rooms.inputs import RoomPair, Separating, Surface
from acoustics.engine.spectra.rated import Lining, Rated, specified_data
from acoustics.engine.standards import FLANKING_LIMIT_DB, STANDARDS
from acoustics.engine.working.notes import UNREVIEWED, Note
from catalog.library import Library
from catalog.validation import InvalidInputError

from ...schema import PairSpec
from ...schema import airborne as keys
from ...schema.pair import SPECIFIED_COVERING
from .. import suitability
from .engine_input import DataRecord, engine_lining, engine_specified
from .lookup import Lookup
from .resolve_junctions import Base, resolve_junction

_PLACE: Place = ("separating",)


def resolve(spec: PairSpec, library: Library) -> tuple[RoomPair, tuple[DataRecord, ...]]:
    """The engine's input, and every record that went into it. Raises InvalidInputError."""
    lookup = Lookup(spec, library)
    positions = suitability.separating_positions(spec.orientation)
    base = lookup.assembly(
        spec.separating.assembly, (*_PLACE, "assembly"), positions[0], spec.separating.mass_kg_m2
    )
    linings = [
        _lining(lookup, f"{room}_lining", base, at)
        for room, at in zip(("source", "receiving"), positions, strict=True)
    ]
    leaves = [_leaf(lookup, room, at) for room, at in zip(("source", "receiving"), positions, strict=True)]
    losses = lookup.losses(spec.separating.losses, "the separating element", _PLACE)
    junctions = tuple(resolve_junction(lookup, index, base) for index in range(len(spec.junctions)))
    paths = tuple(_airborne(lookup, index) for index in range(len(spec.airborne)))
    covering = _covering(lookup) if spec.impact else None
    lookup.notes += _assumed(spec)
    if lookup.problems or base[1] is None:
        raise InvalidInputError(dict.fromkeys(lookup.problems))
    pair = RoomPair(
        standard=STANDARDS[spec.standard],
        detailed=spec.method == "detailed",
        vertical=spec.orientation == "vertical",
        sides_m=spec.sides_m,
        depths_m=spec.depths_m,
        separating=Separating(
            assembly=base[1],
            source_lining=linings[0].lining,
            receiving_lining=linings[1].lining,
            area_m2=spec.separating_area_m2,
            losses=losses,
            source_leaf=leaves[0],
            receiving_leaf=leaves[1],
        ),
        junctions=junctions,
        airborne=paths,
        volumes_m3=spec.volumes_m3,
        octave=spec.bands == "octave",
        waterhouse=spec.waterhouse,
        notes=tuple(lookup.notes),
        impact=spec.impact,
        covering=covering,
        sizes_from_model=spec.sizes == spec.model_sizes,
    )
    return pair, tuple(lookup.records.values())


def _assumed(spec: PairSpec) -> Iterator[Note]:
    """What a model left open is a warning until it is reviewed. That at an edge matters only if its paths do."""
    for index, part in enumerate((spec.separating, *spec.junctions), -1):
        if part.assumed:
            place = _PLACE if index < 0 else ("junctions", index)
            # A sentence may begin with a record's code.
            within = re.sub(r"^[A-Z](?=[a-z]* )", lambda first: first[0].lower(), part.assumed)
            text = part.assumed if index < 0 else f"J{index + 1}: {within}"
            if part.reviewed:
                yield Note("assumption", f"{text} The author has reviewed this.", place)
            else:
                yield Note("warning", text, (*place, "reviewed"), UNREVIEWED, (place,) * (index >= 0))


def _lining(lookup: Lookup, key: str, on: Base, position: suitability.Position) -> Surface:
    separating, face = lookup.spec.separating, int(key == "receiving_lining")
    mass = None if "leaf" in key else separating.mass_kg_m2
    return Surface(
        on[1], lookup.lining(getattr(separating, key), (*_PLACE, key), on[0], position, face, mass)
    )


def _covering(lookup: Lookup) -> Lining | Literal["specified"] | None:
    code = lookup.spec.covering
    if code and code.casefold() == SPECIFIED_COVERING:
        return "specified"
    record = lookup.record(lookup.library.linings, code, ("covering",))
    if record is None:
        return None
    change = record.ratings.stc if lookup.spec.standard == "astm" else record.ratings.rw
    if change:
        text = f"As the floor covering, {record.code} counts for impact sound only."
        if change < 0:
            text += (
                " It may lower the airborne insulation: choose it as the floor’s lining to count that too."
            )
        lookup.note("warning" if change < 0 else "assumption", text, ("covering",))
    return engine_lining(record)


def _leaf(lookup: Lookup, room: str, position: suitability.Position) -> Surface | None:
    key = f"{room}_leaf"
    on = lookup.assembly(getattr(lookup.spec.separating, key), (*_PLACE, key), None)
    return _lining(lookup, f"{key}_lining", on, position) if on[1] else None


def _airborne(lookup: Lookup, index: int) -> through_air.Airborne:
    spec, place = lookup.spec.airborne[index], ("airborne", index)
    if spec.estimated:
        lookup.note("estimated", f"The data of “{spec.name}” is estimated, not measured.", place)

    def data(key: str = "data") -> Rated:
        if spec.specified:
            return specified_data(float(spec.least or FLANKING_LIMIT_DB))
        return lookup.measurement(
            getattr(spec, key), f"“{spec.name}”", spec.reference, (*place, key), spec.basis
        )

    common: dict[str, Any] = {
        "name": spec.name,
        "specified": engine_specified(spec.least) if spec.specified else None,
    }

    if isinstance(spec, keys.Opening):
        return through_air.Opening(**common, data=data(), area_m2=spec.area_m2)
    if isinstance(spec, keys.SmallElement):
        return through_air.Normalized(**common, data=data(), count=spec.count)
    if isinstance(spec, keys.Indirect):
        return through_air.Normalized(**common, data=data(), indirect=True)
    return through_air.Corridor(
        **common,
        source_wall=data("source_wall"),
        receiving_wall=data("receiving_wall"),
        source_area_m2=spec.source_area_m2,
        receiving_area_m2=spec.receiving_area_m2,
        absorption_m2=spec.absorption_m2,
        door_position_db=float(spec.door_position_db),
    )
