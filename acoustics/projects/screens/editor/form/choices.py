"""What a picker offers: the records that fit its place in the form as it stands."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from acoustics.engine.errors import InputError
from acoustics.engine.spectra.decibels import figure
from acoustics.engine.spectra.rated import Rated
from acoustics.engine.standards import ASTM, STANDARDS
from acoustics.engine.working.method import method_for
from acoustics.projects.calculation import suitability
from acoustics.projects.calculation.entered_for import edge_of, orientation_of
from acoustics.projects.calculation.impact import covering_misfit
from acoustics.projects.calculation.resolving.build_up_parts import own_lining
from acoustics.projects.calculation.resolving.engine_input import (
    DataRecord,
    engine_assembly,
    engine_lining,
    engine_paths,
)
from catalog.library import Library, Shelf
from catalog.library.search import search, tests_first
from catalog.reading.numbers import parse_number
from catalog.records import AssemblyRecord, JunctionRecord, LiningRecord
from catalog.records.impact import covering_ratings, floor_ratings
from catalog.records.wording import PATHS, STRUCTURES
from catalog.screens.spectrum_charts import signed

from .fields import Texts, item_types, tree, walk

MOST_OFFERS = 80
_REASONS_SHOWN = 3


@dataclass(frozen=True)
class Offer:
    """A record as a picker shows it."""

    record: DataRecord = field(hash=False)
    code: str
    rating: str
    own: bool
    retired: bool
    caution: str = ""


@dataclass(frozen=True)
class Offers:
    """`unfit` counts the matches that are left out; `reasons` explains the first of them.

    `making` says what building from layers would do here: "build", "edit", or "" where there are no layers.
    """

    shown: list[Offer]
    more: int
    unfit: int
    reasons: list[str]
    making: str = ""
    may_specify: bool = False


def shelf_for(name: str, library: Library) -> Shelf[Any]:
    if name.endswith(("lining", "covering")):
        return library.linings
    return library.junctions if name.endswith(".data") else library.assemblies


def _rating(record: DataRecord, iso: bool) -> str:
    key, term = ("rw", "Rw") if iso else ("stc", "STC")
    if isinstance(record, JunctionRecord):
        paths: dict[str, float | None] = {
            name: getattr(path.ratings(octave=record.octave), key) for name, path in record.paths.items()
        }
        known = [(name, paths.get(name)) for name in PATHS]
        return " · ".join(f"{PATHS[name]} {figure(value, 1)}" for name, value in known if value is not None)
    value = getattr(record.ratings, key)
    if isinstance(record, LiningRecord):
        changes = {f"Δ{term}": value, "ΔLw": covering_ratings(record).delta_lw}
        return " · ".join(
            f"{name} {signed(change)}" for name, change in changes.items() if change is not None
        )
    impact = floor_ratings(record) if record.kind != "wall" else None
    ratings = {term: value, "Ln,w" if iso else "IIC": impact and (impact.ln_w if iso else impact.iic)}
    parts = [f"{name} {figure(rating, 1)}" for name, rating in ratings.items() if rating is not None]
    if mass := record.mass_kg_m2 or record.mass_from_layers_kg_m2:
        parts.append(f"{'' if record.mass_kg_m2 else '≈ '}{figure(mass, 0)} kg/m²")
    return " · ".join(parts)


def offer_of(record: DataRecord, shelf: Shelf[Any], texts: Texts, caution: str = "") -> Offer:
    rating = _rating(record, texts.get("standard") == "iso")
    return Offer(
        record, record.code, rating, shelf.is_own(record.code), shelf.is_retired(record.code), caution
    )


class Place:
    """The place of one picker."""

    def __init__(self, name: str, texts: Texts, library: Library) -> None:
        self.texts, self.library, self.orientation = texts, library, orientation_of(texts)
        self.shelf = shelf_for(name, library)
        self.held = self.shelf.get(texts.get(name, ""))
        parts = name.split(".")
        self.key, self.at_junction = parts[-1], parts[0] == "junctions"
        self.prefix = ".".join(parts[: 2 if self.at_junction else 1])
        self.edge = edge_of(texts, int(parts[1])) if self.at_junction else 0
        self.room = "receiving" if self.key.startswith("receiving") else "source"
        self.separating = library.assemblies.get(texts.get("separating.assembly", ""))
        standard = STANDARDS.get(texts.get("standard", ""), ASTM)
        self.method = method_for(standard, texts.get("method") == "detailed", texts.get("bands") == "octave")

    @classmethod
    def asked_for(cls, query: Mapping[str, Any], library: Library) -> "Place | None":
        """`_field` names the picker, and the other parameters are the form's. None if it has no such picker."""
        texts = {name: str(text) for name, text in query.items()}
        node = dict(walk(tree(texts))).get(name := texts.get("_field", ""))
        return cls(name, texts, library) if node and node.kind == "code" else None

    def text(self, key: str) -> str:
        return self.texts.get(f"{self.prefix}.{key}", "")

    @property
    def runs_on_here(self) -> bool:
        """At a staggered junction, the separating element is the flanking one of one room."""
        runs_on_in = self.text("runs_on_in") or "receiving"
        return self.text("type") == "staggered" and self.key == f"{runs_on_in}_lining"

    @property
    def position(self) -> suitability.Position:
        if self.key == "covering":
            return "floor"
        separating = suitability.separating_positions(self.orientation)
        if not self.at_junction or self.runs_on_here:
            return separating[self.room == "receiving"]
        if self.text("type") == "thickness-change" and self.text("path") in ("Fd", "Df"):
            return separating[self.text("path") == "Df"]
        return suitability.flanking_position(self.orientation, self.edge)

    @property
    def use(self) -> str:
        """What a record would be here."""
        if self.key.endswith(("lining", "covering")):
            return f"{self.position}-lining"
        if self.key.endswith("assembly"):
            return "wall" if self.position == "wall" else "floor"
        return "leaf" if self.key.endswith("leaf") else "junction" if self.key == "data" else "element"

    @property
    def struck_floor(self) -> AssemblyRecord | None:
        if self.orientation == "vertical":
            return self.separating
        for index in range(len(item_types(self.texts, "junctions"))):
            if edge_of(self.texts, index) == 1:
                return Place(f"junctions.{index}.source_lining", self.texts, self.library).base
        return None

    @property
    def base(self) -> AssemblyRecord | None:
        """The assembly that a lining would lie on."""
        if self.key == "covering":
            return self.struck_floor
        if self.runs_on_here:
            return self.separating
        if "leaf" in self.key:
            return self.library.assemblies.get(self.text(f"{self.room}_leaf"))
        code = (self.room == "receiving" and self.text("receiving_assembly")) or self.text("assembly")
        if not code and (tested := self.library.junctions.get(self.text("data"))):
            code = tested.tested_flanking
        return self.library.assemblies.get(code)

    @property
    def face(self) -> int:
        """Of the base: its first (0), which is a floor's top and the one that a flanking wall shows, or its last."""
        across = (not self.at_junction or self.runs_on_here) and self.key == "receiving_lining"
        return int(across or self.position == "ceiling")

    def worked_out(self, record: DataRecord) -> DataRecord:
        """A lining from layers on its base here, and any other record as it is. Raises InputError."""
        if not isinstance(record, LiningRecord) or not record.build_up or not (base := self.base):
            return record
        mass_kg_m2 = None
        with suppress(ValueError):
            mass_kg_m2 = max(parse_number(self.text("mass_kg_m2")), 0)
        return record.on(base, self.face, mass_kg_m2)

    def offer(self, record: DataRecord, caution: str = "") -> Offer:
        try:
            offer = offer_of(self.worked_out(record), self.shelf, self.texts, caution)
        except InputError:
            # The ratings that it has on another base would mislead.
            return replace(offer_of(record, self.shelf, self.texts, caution), rating="")
        if self.key == "covering" and isinstance(record, LiningRecord):
            gain = covering_ratings(record).delta_lw
            return replace(offer, rating="" if gain is None else f"ΔLw {signed(gain)}, for impact sound only")
        return offer

    def misfit(self, record: DataRecord) -> suitability.Misfit | None:
        data: list[Rated]
        if isinstance(record, AssemblyRecord):
            return self._assembly_misfit(record)
        if isinstance(record, LiningRecord) and self.key == "covering":
            return self._covering_misfit(record)
        if isinstance(record, LiningRecord):
            if (base := self.base) and own_lining(base, self.face):
                return suitability.Misfit(
                    True, f"{base.code} has a lining on this face already. Edit its layers instead."
                )
            found = suitability.lining_misfit(record, base, self.position, self.method.standard.key)
            data = [] if record.impact_only else [engine_lining(record)]
        else:
            kind, separating = (
                suitability.edge_kind(self.orientation, self.edge),
                self.texts.get("separating.assembly", ""),
            )
            found = suitability.junction_misfit(record, kind, separating, self.text("assembly"))
            data = list(engine_paths(record).values())
        return found if found and found.refused else self._lacks(data) or found

    def _covering_misfit(self, record: LiningRecord) -> suitability.Misfit | None:
        if record.position not in ("any", "floor") or not (record.delta_l_db or record.delta_lw is not None):
            return suitability.Misfit(True, f"{record.code} is no floor covering with data for impact sound.")
        return covering_misfit(record, floor) if (floor := self.base) else None

    def _assembly_misfit(self, record: AssemblyRecord) -> suitability.Misfit | None:
        structure: str | None = "heavy" if self.key == "bounded_by" else None
        if self.key.endswith("assembly"):
            if found := suitability.assembly_misfit(record, self.position):
                return suitability.Misfit(True, found.text)
            # The type of a junction follows its assembly, and then binds the one in the other room.
            if self.key == "receiving_assembly":
                structure = suitability.flanking_structure(self.text("type"), self.separating)
        elif self.use == "leaf" and record.build_up and record.estimate.leaves:
            return suitability.Misfit(True, f"{record.code} is a whole build-up, not one leaf of it.")
        if structure not in (None, record.structure):
            return suitability.Misfit(
                True, f"{record.code} is not {STRUCTURES[str(structure)].lower()}, as it must be here."
            )
        levels_unused = self.key == "bounded_by" or self.text("type") in ("measured", "given-dnf")
        if levels_unused or (self.method.detailed and record.calculated and record.structure == "heavy"):
            return None
        return self._lacks([engine_assembly(record)])

    def _lacks(self, data: list[Rated]) -> suitability.Misfit | None:
        try:
            for rated in data:
                self.method.read(rated, ())
        except InputError as error:
            return suitability.Misfit(True, error.message)
        if self.method.detailed and any(rated.spectrum is None for rated in data):
            return suitability.Misfit(False, "It has only a single number, so its bands would be assumed.")
        return None


def offers(name: str, texts: Texts, library: Library, query: str) -> Offers:
    return offers_at(Place(name, texts, library), query)


def offers_at(place: Place, query: str) -> Offers:
    """The record named exactly comes first, then the project's own, then tests; those with a caution last."""
    shelf = place.shelf
    fitting, reasons = [], []
    for record in search(
        sorted(tests_first(shelf.offered()), key=lambda record: not shelf.is_own(record.code)), query
    ):
        misfit = place.misfit(record)
        if misfit and misfit.refused:
            reasons.append(misfit.text)
        else:
            fitting.append((record, misfit.text if misfit else ""))
    fitting.sort(
        key=lambda found: (
            found[0] is not shelf.get(query.strip()),
            not shelf.is_own(found[0].code),
            bool(found[1]),
        )
    )
    shown = [place.offer(record, caution) for record, caution in fitting[:MOST_OFFERS]]
    editable = place.held and shelf.is_own(place.held.code) and getattr(place.held, "build_up", "")
    return Offers(
        shown,
        len(fitting) - len(shown),
        len(reasons),
        [] if shown else reasons[:_REASONS_SHOWN],
        making="" if place.use == "junction" else "edit" if editable else "build",
        may_specify=place.key == "covering" and "specified".startswith(query.strip().lower()),
    )
