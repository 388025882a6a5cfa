"""The construction in words: each record once, with where it is used, and what the author has stated."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django.utils.safestring import SafeString
from pydantic import BaseModel

from acoustics.engine.junctions.measured import MAHN
from acoustics.engine.spectra.decibels import figure
from acoustics.projects.calculation import Evaluation
from acoustics.projects.calculation.descriptions import description_in
from acoustics.projects.calculation.resolving.engine_input import (
    DataRecord,
    mass_from_layers_flag,
    record_flags,
)
from acoustics.projects.schema import PairSpec
from acoustics.projects.schema.junctions import AtEdge, GivenDvn, GivenKij, SpecifiedJunction, Staggered
from catalog.library import Library
from catalog.records import AssemblyRecord, JunctionRecord
from catalog.records.wording import STRUCTURES
from reports.documents.report import Citation
from reports.documents.sheets.build_ups import BuildUp, build_up
from reports.documents.typesetting.notation import size_in_words, with_marks

_SOFT = ("estimated", "interpolated")
_UNKNOWN = "Not chosen yet; it is taken as specified above."
_AS_ONE = "All paths of this junction count as one."
_UNITS = {"_kg_m2": " kg/m²", "_kn_m2": " kN/m²", "_mn_m3": " MN/m³", "_mm": " mm", "_db": " dB"}
_WORDS = {
    "t": "T",
    "facade": "façade",
    "source": "the source room",
    "receiving": "the receiving room",
    "flanking": "the flanking element",
    "separating": "the separating element",
    "floor-facade": "floor and façade",
    "floor-double-wall": "floor and double wall",
    "facade-double-wall": "façade and double wall",
    "Ff": "F and f",
    "Fd": "F and d",
    "Df": "D and f",
}
# These stand elsewhere on the worksheet.
_NOT_STATED = {
    *("type", "name", "description", "reference", "role", "edge", "data", "length_m"),
    *("estimated", "listed", "specified", "least", "assumed", "reviewed"),
    *("assembly", "receiving_assembly", "source_lining", "receiving_lining", "plenum_height_m"),
    *("source_leaf", "receiving_leaf", "source_leaf_lining", "receiving_leaf_lining"),
}


class Entry(NamedTuple):
    """`name` carries a mark unless it is measured. `basis` is that word with its reference."""

    used_as: str
    name: SafeString
    words: str
    basis: str = ""
    build_up: BuildUp | None = None

    @property
    def words_html(self) -> SafeString:
        return with_marks(self.words, ())


def record_marks(evaluation: Evaluation) -> dict[str, tuple[str, ...]]:
    """By code: whether a record's data is "listed", "estimated" or "interpolated". A build-up's reference says so."""
    detailed = evaluation.result.method.detailed
    return {
        record.code: kinds
        for record in evaluation.records
        if (
            kinds := ("listed",) * record.listed
            + tuple(n.kind for n in record_flags(record, detailed=detailed) if n.kind in _SOFT)
        )
    }


def _flanking_codes(junction: AtEdge, separating: str) -> tuple[str | None, str | None]:
    """The assemblies of F and f; None for an element that the junction does not have."""
    source = getattr(junction, "assembly", None)
    receiving = getattr(junction, "receiving_assembly", None) or source
    if isinstance(junction, Staggered):
        return (separating, receiving) if junction.runs_on_in == "source" else (source, separating)
    path = getattr(junction, "path", "Ff")
    return source if "F" in path else None, receiving if "f" in path else None


def _uses(spec: PairSpec, library: Library) -> Iterator[tuple[DataRecord, str, str]]:
    """Each record that is named: in what capacity, and where."""
    separating, assemblies, linings = spec.separating, library.assemblies, library.linings
    named: list[tuple[Any, str | None, str, str]] = [
        (assemblies, separating.assembly, "", "D"),
        (linings, separating.source_lining, "Lining on", "D"),
        (linings, separating.receiving_lining, "Lining on", "d"),
        (assemblies, separating.source_leaf, "Inner leaf", "D"),
        (assemblies, separating.receiving_leaf, "Inner leaf", "d"),
        (linings, separating.source_leaf_lining, "Lining on leaf", "D"),
        (linings, separating.receiving_leaf_lining, "Lining on leaf", "d"),
    ]
    for number, junction in enumerate(spec.junctions, 1):
        source, receiving = _flanking_codes(junction, separating.assembly)
        named += [
            (library.junctions, getattr(junction, "data", None), "", f"J{number}"),
            (assemblies, source, "", f"F{number}"),
            (assemblies, receiving, "", f"f{number}"),
            (linings, junction.source_lining, "Lining on", f"F{number}"),
            (linings, junction.receiving_lining, "Lining on", f"f{number}"),
        ]
        tested = library.junctions.get(getattr(junction, "data", ""))
        if tested and not source:
            named.append((assemblies, tested.tested_flanking, "Tested in", f"J{number}"))
    if spec.impact and spec.covering != "specified":
        named.append((linings, spec.covering, "Covering on", "the floor"))
    for shelf, code, capacity, place in named:
        if code and (record := shelf.get(code)):
            yield record, capacity, place


def _facts(record: DataRecord) -> str:
    """What can be said of a record that has no description."""
    mass, thickness = getattr(record, "mass_kg_m2", None), getattr(record, "thickness_mm", None)
    facts = (
        STRUCTURES.get(getattr(record, "structure", "")),
        getattr(record, "short_code", ""),
        thickness and f"{figure(thickness)} mm thick",
        mass and f"{figure(mass)} kg/m²",
    )
    return "; ".join(fact for fact in facts if fact) or "No description is on record."


def _material(record: DataRecord) -> str:
    """The inputs of Annex B that no row shows, for an element that the detailed method calculates from them."""
    if not isinstance(record, AssemblyRecord) or not record.calculated:
        return ""
    inputs = (
        (record.mass_kg_m2, "{} kg/m²"),
        (record.density_kg_m3, "{} kg/m³"),
        (record.longitudinal_speed_m_s, "cL {} m/s"),
    )
    stated = [words.format(figure(value)) for value, words in inputs if value]
    return "" if all(words in record.description for words in stated) else ", ".join(stated)


def _mass_from_layers(record: DataRecord, evaluation: Evaluation) -> str:
    """The sum, where it has entered the calculation."""
    if not isinstance(record, AssemblyRecord) or not (mass := record.mass_from_layers_kg_m2):
        return ""
    if mass_from_layers_flag(record).text not in (note.text for note in evaluation.result.notes):
        return ""
    terms = " + ".join(figure(each, 1) for each in record.layer_masses_kg_m2)
    working = f"{terms} = " if len(record.layer_masses_kg_m2) > 1 else ""
    return f"Mass from the layers of {record.short_code}: {working}{figure(mass, 1)} kg/m²."


def _position(spec: PairSpec, place: str) -> str:
    """Whether the surface at a place is a "wall", "floor" or "ceiling" of its room."""
    if not place[1:].isdigit():
        stacked = (
            {"D": "floor", "d": "ceiling"} if spec.orientation == "vertical" else {"D": "wall", "d": "wall"}
        )
        return stacked.get(place, "floor")
    edges = {} if spec.orientation == "vertical" else {1: "floor", 3: "ceiling"}
    return edges.get(spec.edge_of(int(place[1:]) - 1), "wall")


def _basis(word: str, reference: str) -> str:
    return f"{word.capitalize()}: {reference.removesuffix('.') or 'no reference is given'}."


def _record_entries(evaluation: Evaluation, library: Library, units: str) -> Iterator[Entry]:
    marks = record_marks(evaluation)
    found: dict[int, tuple[DataRecord, dict[str, list[str]]]] = {}
    for record, capacity, place in _uses(evaluation.spec, library):
        found.setdefault(id(record), (record, {}))[1].setdefault(capacity, []).append(place)
    inputs = {each.name: each for each in evaluation.inputs}
    for record, uses in found.values():
        used_as = "; ".join(f"{capacity} {', '.join(places)}".strip() for capacity, places in uses.items())
        if not isinstance(record, JunctionRecord) and record.estimate:
            position = _position(evaluation.spec, next(iter(uses.values()))[0])
            name = with_marks(record.code, (f"estimated ±{figure(record.estimate.uncertainty_db, 1)} dB",))
            yield Entry(
                used_as, name, description_in(record, units), "", build_up(record, position, evaluation)
            )
            continue
        words = description_in(record, units) or _facts(record)
        if evaluation.result.method.detailed and (material := _material(record)):
            words = f"{words.removesuffix('.')}. Calculated from {material}."
        if mass := _mass_from_layers(record, evaluation):
            words = f"{words.removesuffix('.')}. {mass}"
        used = inputs.get(record.code)
        basis = (
            _basis(used.basis, used.reference)
            if used and (used.reference or used.basis != "estimated")
            else ""
        )
        yield Entry(used_as, with_marks(record.code, marks.get(record.code, ())), words, basis)


def _value_in_words(key: str, value: Any, units: str) -> str:
    if isinstance(value, tuple):
        return " × ".join(_value_in_words(key, part, units) for part in value)
    if isinstance(value, str):
        return value if key == "bounded_by" else _WORDS.get(value, value.replace("-", " "))
    if unit := next((unit for ending, unit in _UNITS.items() if key.endswith(ending)), ""):
        return figure(value, 4) + unit
    if key == "perimeter_m":
        return f"{figure(value, 4)} m"
    if key.endswith(("_m", "_m2")):
        return size_in_words(value, units, "length" if key.endswith("_m") else "area")
    return figure(value, 4)


def _stated(model: BaseModel, units: str) -> Iterator[str]:
    """The single values of a part, by the titles of its form; spectra stand in the calculation."""
    for key, field in type(model).model_fields.items():
        value = getattr(model, key)
        if key == "losses":
            yield from _stated(value, units)
        elif key in _NOT_STATED or value is None or value is False or isinstance(value, dict | BaseModel):
            continue
        elif value is True:
            yield f"{field.title}: yes."
        elif key == "runs_on_in":
            yield f"{field.title} {_WORDS[value]}."
        else:
            yield f"{field.title}: {_value_in_words(key, value, units)}."


def junction_basis(junction: AtEdge) -> str:
    """Of values that stand in the junction itself. Empty for one that a formula or a record describes."""
    if isinstance(junction, SpecifiedJunction):
        return "specified"
    if isinstance(junction, GivenKij | GivenDvn) or getattr(junction, "listed", False):
        return "listed"
    return "measured" if hasattr(junction, "listed") else ""


def _stated_entries(evaluation: Evaluation, units: str) -> Iterator[Entry]:
    spec = evaluation.spec

    def name(text: str, *place: str | int, basis: str = "") -> SafeString:
        kinds = (note.kind for note in evaluation.result.notes if note.place == place and note.kind in _SOFT)
        return with_marks(
            text, tuple(each for each in dict.fromkeys((basis, *kinds)) if each not in ("", "measured"))
        )

    def cited(basis: str, part: BaseModel) -> str:
        return "" if basis in ("", "specified") else _basis(basis, getattr(part, "reference", ""))

    if stated := " ".join(_stated(spec.separating, units)):
        yield Entry("D", name("As stated", "separating"), stated)
    for index, junction in enumerate(spec.junctions):
        edge = f"At edge {spec.edge_of(index)}." if spec.edge_of(index) != index + 1 else ""
        title, basis = str(junction.model_config["title"]), junction_basis(junction)
        words = " ".join(filter(None, [junction.description, edge, *_stated(junction, units)]))
        if basis == "specified":
            title = next(
                each.name for each in evaluation.specifications if each.place == ("junctions", index)
            )
            title, words = title[:1].upper() + title[1:], f"{edge} {_UNKNOWN} {_AS_ONE}".strip()
            words += " No value of its flanking assembly is used." * bool(getattr(junction, "assembly", None))
        if words or basis:
            yield Entry(
                f"J{index + 1}", name(title, "junctions", index, basis=basis), words, cited(basis, junction)
            )
    for index, path in enumerate(spec.airborne):
        title = str(path.model_config["title"])
        words = " ".join([*([] if title == path.name else [f"{title}."]), *_stated(path, units)])
        words = f"{words} {_UNKNOWN * path.specified}".strip()
        yield Entry(
            f"A{index + 1}",
            name(path.name, "airborne", index, basis=path.basis),
            words,
            cited(path.basis, path),
        )


def construction_entries(evaluation: Evaluation, library: Library, units: str) -> list[Entry]:
    return [*_record_entries(evaluation, library, units), *_stated_entries(evaluation, units)]


_BUILD_UPS_CITATION = Citation(
    "Estimated by Flankwise from their layers, not tested. Its manual gives the models, their data and their errors"
)
_MAHN_CITATION = Citation(
    "Building Acoustics 30 (4), 2023, pp. 409–424, which corrects ISO 12354-1 (16) and (21)",
    "https://doi.org/10.1177/1351010X231206240",
)


def data_sources(evaluation: Evaluation, citations: Mapping[str, Citation]) -> list[tuple[str, Citation]]:
    """Each source's short name and citation. A record without one is said to have none."""
    known = {name.casefold(): citation for name, citation in citations.items()}
    codes: dict[str, list[str]] = {}
    for record in evaluation.records:
        if record.source or not getattr(record, "estimate", None):
            codes.setdefault(record.source, []).append(record.code)
    sources = []
    for name, used in codes.items():
        citation = known.get(name.casefold(), Citation(""))
        sources.append((name or "No source given", citation._replace(text=citation.text or ", ".join(used))))
    if any(getattr(record, "estimate", None) for record in evaluation.records):
        sources.append(("Build-ups", _BUILD_UPS_CITATION))
    if any(MAHN in row.reference for section in evaluation.sheet.sections for row in section.rows):
        sources.append((MAHN, _MAHN_CITATION))
    return sources
