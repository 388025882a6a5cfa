"""Finding a room pair's records by their codes, with every problem and flag at its key."""

from dataclasses import replace
from typing import Any, TypeVar

from acoustics.engine.errors import Place
from acoustics.engine.rooms.inputs import Assembly, Losses
from acoustics.engine.spectra.bands import Spectrum, only_octave_centres
from acoustics.engine.spectra.lining_ratings import REFERENCE_NAME
from acoustics.engine.spectra.rated import Curve, Lining, Rated
from acoustics.engine.working.notes import OTHER_CONSTRUCTION, Note, NoteKind
from catalog.library import Library, Shelf, UnknownCodeError
from catalog.records import AssemblyRecord, JunctionRecord, LiningRecord, Measurement
from catalog.validation import Problem

from ..schema import ConstructionSpec
from ..schema import junctions as keys
from ..schema.values import LossesSpec
from . import suitability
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
        self._assemblies: dict[tuple[int, float | None], Assembly] = {}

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
            flags = record_flags(record, detailed=self.spec.method == "detailed")
            self.notes += [flag._replace(place=place) for flag in flags]
            if shelf.is_retired(record.code):
                self.note("warning", f"{record.code} has been retired from the catalog.", place)
        return record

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
        key = (id(record), mass_kg_m2)
        if key not in self._assemblies:
            self._assemblies[key] = engine_assembly(record, mass_kg_m2)
        return record, self._assemblies[key]

    def lining(
        self,
        code: str | None,
        place: Place,
        base: AssemblyRecord | None,
        position: suitability.Position | None,
    ) -> Lining | None:
        record = self.record(self.library.linings, code, place)
        if record is None:
            return None
        # An unknown base has been reported at its own key already.
        if position and (base or not self.problems):
            self.check(suitability.lining_misfit(record, base, position, self.spec.standard), place)
        if (self.spec.standard, self.spec.method, record.delta_rw) == ("iso", "simplified", None):
            self.note(
                "assumption",
                f"{record.code} states no ΔRw. It is worked out on NRC's reference floor, {REFERENCE_NAME}, "
                "not on those of ISO 10140-5.",
                place,
            )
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
        self, given: Measurement, name: str, reference: str, place: Place, listed: bool = False
    ) -> Rated:
        octave = self._is_octave(given.spectrum_db, name, place)
        if given.lower_bound:
            self.note("warning", f"{name} is a lower bound (≥), used as given.", place)
        self.notes += [flag._replace(place=place) for flag in rating_flags(name, given, octave)]
        data = engine_measurement(given, name, reference, octave)
        return replace(data, basis="listed") if listed else data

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
