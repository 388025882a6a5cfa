"""Finding a room pair's records by their codes, with every problem and flag at its key."""

from dataclasses import replace
from typing import Any, TypeVar

from acoustics.engine.errors import InputError, Place
from acoustics.engine.rooms.inputs import Assembly, Losses
from acoustics.engine.spectra.bands import Spectrum, only_octave_centres
from acoustics.engine.spectra.lining_ratings import REFERENCE_NAME
from acoustics.engine.spectra.rated import Curve, Lining, Rated
from acoustics.engine.working.notes import OTHER_CONSTRUCTION, Note, NoteKind
from catalog.library import Library, Shelf, UnknownCodeError
from catalog.records import AssemblyRecord, JunctionRecord, LiningRecord, Measurement
from catalog.validation import Problem

from ...schema import ConstructionSpec
from ...schema import junctions as keys
from ...schema.values import LossesSpec
from .. import suitability
from .build_up_parts import bare_element, own_lining
from .engine_input import (
    DataRecord,
    engine_assembly,
    engine_lining,
    engine_measurement,
    mass_from_layers_flag,
    rating_flags,
    record_flags,
)

R = TypeVar("R", AssemblyRecord, LiningRecord, JunctionRecord)
# Flanking elements are weighed against each other and the separating one, unless their data is given.
_UNWEIGHED = (keys.GivenKij, keys.GivenDvn, keys.NoContact)


def _weighs(junction: keys.AtEdge) -> bool:
    return isinstance(junction, keys.WithElement) and not isinstance(junction, _UNWEIGHED)


def _mass_enters(spec: ConstructionSpec, record: AssemblyRecord, place: Place) -> bool:
    """Whether the calculation reads the mass of the assembly at this key: for its losses, or at a junction."""
    if place[-1] in ("source_leaf", "receiving_leaf"):
        return False
    if spec.method == "detailed" and record.structure != "framed":
        return True
    if place[0] == "separating" and place[1] == "assembly":
        return any(_weighs(junction) and getattr(junction, "path", "") != "Ff" for junction in spec.junctions)
    return place[-1] != "bounded_by" and _weighs(spec.junctions[int(place[1])])


class Lookup:
    """What fails is None and leaves a problem, so that one pass finds them all."""

    def __init__(self, spec: ConstructionSpec, library: Library) -> None:
        self.spec, self.library = spec, library
        self.problems: list[Problem] = []
        self.notes: list[Note] = []
        self.records: dict[int, DataRecord] = {}
        self._flagged: set[int] = set()
        self._assemblies: dict[tuple[int, float | None, bool], Assembly] = {}

    def note(self, kind: NoteKind, text: str, place: Place) -> None:
        self.notes.append(Note(kind, text, place))

    def named(self, shelf: Shelf[R], code: str | None, place: Place) -> R | None:
        """A record whose values may not be used, so without its flags."""
        try:
            record = None if code is None else shelf[code]
        except UnknownCodeError as error:
            self.problems.append(Problem(place, str(error)))
            return None
        if record:
            self.records.setdefault(id(record), record)
        return record

    def record(self, shelf: Shelf[R], code: str | None, place: Place) -> R | None:
        record = self.named(shelf, code, place)
        if record and id(record) not in self._flagged:
            self._flagged.add(id(record))
            # A lining from layers has its flags once it is on its base.
            if not (isinstance(record, LiningRecord) and record.estimate):
                self._flag(record, place)
            if shelf.is_retired(record.code):
                self.note("warning", f"{record.code} has been retired from the catalog.", place)
        return record

    def _flag(self, record: DataRecord, place: Place) -> None:
        flags = record_flags(record, detailed=self.spec.method == "detailed")
        self.notes += [flag._replace(place=place) for flag in flags]

    def check(self, misfit: suitability.Misfit | None, place: Place) -> None:
        if misfit and misfit.refused:
            self.problems.append(Problem(place, misfit.text))
        elif misfit:
            self.notes.append(Note("warning", misfit.text, place, OTHER_CONSTRUCTION, (place,)))

    def assembly(
        self,
        code: str | None,
        place: Place,
        position: suitability.Position | None,
        mass_kg_m2: float | None = None,
    ) -> tuple[AssemblyRecord | None, Assembly | None]:
        record = self.record(self.library.assemblies, code, place)
        if record is None:
            return None, None
        if position:
            self.check(suitability.assembly_misfit(record, position), place)
        if mass_kg_m2 is not None and record.mass_kg_m2 not in (None, mass_kg_m2):
            message = f"{record.code} has a mass of its own, {record.mass_kg_m2:g} kg/m². Clear this one."
            self.problems.append(Problem((*place[:-1], "mass_kg_m2"), message))
        elif mass_kg_m2 is not None and record.mass_kg_m2 is None:
            self.note(
                "assumption",
                f"The mass of {record.code}, {mass_kg_m2:g} kg/m², is given by the author.",
                place,
            )
        elif record.mass_from_layers_kg_m2 and _mass_enters(self.spec, record, place):
            # The engine gets it only together with its flag, so it can never use it in silence.
            mass_kg_m2 = record.mass_from_layers_kg_m2
            self.notes.append(mass_from_layers_flag(record)._replace(place=place))
        separating = bool(record.estimate) and place == ("separating", "assembly")
        key = (id(record), mass_kg_m2, separating)
        if key not in self._assemblies:
            self._assemblies[key] = (
                bare_element(record, separating=separating)
                if record.estimate
                else engine_assembly(record, mass_kg_m2)
            )
        if place[0] == "junctions" and position == "wall" and record.estimate:
            self._note_face(record, place)
        return record, self._assemblies[key]

    def _note_face(self, wall: AssemblyRecord, place: Place) -> None:
        estimate = wall.estimate
        leaves = {leaf.mass_kg_m2 for leaf in estimate.leaves or ()}
        if len(leaves) > 1 or len(set(estimate.linings)) > 1:
            text = f"{wall.code} faces the rooms with its first layer, {estimate.layers[0].label}."
            self.note("assumption", text, place)

    def lining(
        self,
        code: str | None,
        place: Place,
        base: AssemblyRecord | None,
        position: suitability.Position | None,
        face: int = 0,
        mass_kg_m2: float | None = None,
    ) -> Lining | None:
        """That chosen, or else the one that a build-up has on this face: its first (0) or last (1)."""
        record = self.record(self.library.linings, code, place)
        if base and (own := own_lining(base, face)):
            if record:
                way_out = (
                    "Choose it as the floor covering"
                    if record.impact_only
                    else f"Add its layers to {base.code}"
                )
                message = f"{base.code} has a lining on this face already, so {record.code} cannot go here. {way_out}."
                self.problems.append(Problem(place, message))
            return engine_lining(own.on(base, face))
        if record is None:
            return None
        if record.estimate:
            return self._built_on(record, place, base, position, face, mass_kg_m2)
        # An unknown base has been reported at its own key already.
        if position and (base or not self.problems):
            self.check(suitability.lining_misfit(record, base, position, self.spec.standard), place)
        unstated = record.delta_rw is None and not record.impact_only
        if unstated and (self.spec.standard, self.spec.method) == ("iso", "simplified"):
            self.note(
                "assumption",
                f"{record.code} states no ΔRw. It is worked out on NRC's reference floor, {REFERENCE_NAME}, "
                "not on those of ISO 10140-5.",
                place,
            )
        return engine_lining(record)

    def _built_on(
        self,
        record: LiningRecord,
        place: Place,
        base: AssemblyRecord | None,
        position: suitability.Position | None,
        face: int,
        mass_kg_m2: float | None,
    ) -> Lining | None:
        misfit = position and suitability.lining_misfit(record, base, position, self.spec.standard)
        if misfit and (base or not self.problems):
            self.check(misfit, place)
        if misfit or base is None:
            return engine_lining(record)
        try:
            record = record.on(base, face, mass_kg_m2)
        except InputError as error:
            self.problems.append(Problem(place, f"{record.code} on {base.code}: {error.message}"))
        self._flag(record, place)
        return engine_lining(record)

    def _is_octave(self, by_band: dict[int, float] | None, name: str, place: Place) -> bool:
        octave = bool(by_band and only_octave_centres(by_band))
        if octave:
            self.note(
                "assumption", f"{name} has values at octave centres only, and is read as octave data.", place
            )
        return octave

    def spectrum(self, by_band: dict[int, float] | None, name: str, place: Place) -> Spectrum | None:
        return Spectrum.of(by_band, octave=self._is_octave(by_band, name, place)) if by_band else None

    def curve(self, given: Any, name: str, place: Place) -> Curve:
        if isinstance(given, dict):
            return Spectrum.of(given, octave=self._is_octave(given, name, place))
        return float(given)

    def measurement(
        self, given: Measurement, name: str, reference: str, place: Place, basis: str = "measured"
    ) -> Rated:
        octave = self._is_octave(given.spectrum_db, name, place)
        if given.lower_bound:
            self.note("warning", f"{name} is a lower bound (≥), used as given.", place)
        self.notes += [flag._replace(place=place) for flag in rating_flags(name, given, octave)]
        data = engine_measurement(given, name, reference, octave)
        return data if basis == "measured" else replace(data, basis=basis)

    def losses(self, given: LossesSpec, name: str, place: Place) -> Losses:
        place = (*place, "losses")
        factor = given.total_factor
        return Losses(
            perimeter_m=given.perimeter_m,
            total_factor=self.curve(factor, f"The loss factor of {name}", place) if factor else None,
            ts=self.spectrum(given.ts_s, f"The reverberation time of {name}", place),
            constant=given.constant,
            whole_sides_m=given.whole_sides_m,
            bounded_by=self.assembly(given.bounded_by, (*place, "bounded_by"), None)[1],
        )
