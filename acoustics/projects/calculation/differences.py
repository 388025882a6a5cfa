"""What differs between constructions of the same rooms, in words."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel

from acoustics.engine.rooms.layout import edge_noun
from acoustics.engine.spectra.decibels import figure
from acoustics.engine.standards import STANDARDS
from catalog.library import Library
from catalog.records.wording import PATHS

from ..schema import ConstructionSpec
from ..schema.units import Dimension, size_with_unit
from .descriptions import description_in

NONE = "None"
ROLES = {"facade": "Façade", "corridor": "Corridor wall", "interior": "Interior"}
_SETTINGS = ("standard", "method", "orientation", "bands", "waterhouse")
_WORDS = {
    "standard": {key: standard.title for key, standard in STANDARDS.items()},
    "method": {"simplified": "Simplified", "detailed": "Detailed"},
    "orientation": {"horizontal": "Side by side", "vertical": "Stacked"},
    "role": ROLES,
    "bands": {"third": "One-third octaves", "octave": "Octaves"},
}
_SIZES: dict[str, Dimension] = {"_m": "length", "_m2": "area"}
# The first ending that fits counts.
_UNITS = {"_kg_m2": "kg/m²", "_kn_m2": "kN/m²", "_mn_m3": "MN/m³", "_mm": "mm", "_db": "dB", "_s": "s"}
_ASSEMBLY_KEYS = ("assembly", "receiving_assembly", "source_leaf", "receiving_leaf")


class Cell(NamedTuple):
    """`detail` describes the record that `text` names. `changed` is relative to the first construction."""

    text: str
    detail: str = ""
    changed: bool = False


class Difference(NamedTuple):
    """One input, with a cell for each construction."""

    part: str
    label: str
    cells: tuple[Cell, ...]

    def sentence(self, index: int = 1) -> str:
        label = self.label[:1].lower() + self.label[1:] if self.label[1:2].islower() else self.label
        return f"{self.part}, {label}: {self.cells[index].text} (was {_mid_sentence(self.cells[0].text)})."


def _mid_sentence(text: str) -> str:
    return text.lower() if text == NONE else text


def separating_name(spec: ConstructionSpec) -> str:
    return f"Separating {'floor' if spec.orientation == 'vertical' else 'wall'}"


def junction_name(spec: ConstructionSpec, index: int) -> str:
    noun = edge_noun(spec.orientation == "vertical", spec.edge_of(index), spec.junctions[index].role)
    return f"J{index + 1} {noun}"


def differences(
    constructions: Sequence[ConstructionSpec],
    library: Library,
    units: str = "metric",
    *,
    as_edit: bool = False,
) -> list[Difference]:
    """Every input in which they do not all agree, in the order of the editor.

    A part goes by its name in the first of them or, `as_edit`, by the name that it has afterwards.
    """
    titles: dict[tuple[int, int], str] = {}
    labels: dict[tuple[int, int, str], str] = {}
    columns: list[dict[tuple[int, int, str], Cell]] = []
    for spec in constructions:
        columns.append({})
        for part, title, model, keys in _parts(spec):
            titles[part] = title if as_edit else titles.get(part, title)
            for key in keys:
                labels.setdefault((*part, key), _label(model, key))
                columns[-1][*part, key] = _cell(model, key, library, units)
    found = []
    for place in sorted(labels, key=lambda place: place[:2]):
        cells = [column.get(place, Cell(NONE)) for column in columns]
        texts = [cell.text.casefold() for cell in cells]
        if len(set(texts)) > 1:
            marked = (
                cell._replace(changed=text != texts[0]) for cell, text in zip(cells, texts, strict=True)
            )
            found.append(Difference(titles[place[:2]], labels[place], tuple(marked)))
    return found


def changes_in_words(before: ConstructionSpec, after: ConstructionSpec, library: Library) -> list[str]:
    return [difference.sentence() for difference in differences((before, after), library, as_edit=True)]


def _parts(spec: ConstructionSpec) -> Iterator[tuple[tuple[int, int], str, BaseModel, Sequence[str]]]:
    yield (0, 0), "Calculation", spec, _SETTINGS
    yield (1, 0), separating_name(spec), spec.separating, list(type(spec.separating).model_fields)
    yield (1, 1), "Impact sound", spec, ("covering",)
    for index, junction in enumerate(spec.junctions):
        yield (2, index), junction_name(spec, index), junction, list(type(junction).model_fields)
    for index, path in enumerate(spec.airborne):
        yield (3, index), f"Airborne path A{index + 1}", path, list(type(path).model_fields)


def _label(model: BaseModel, key: str) -> str:
    return type(model).model_fields[key].title or key[:1].upper() + key[1:]


def _cell(model: BaseModel, key: str, library: Library, units: str) -> Cell:
    value = getattr(model, key)
    if key == "type":
        return Cell(model.model_config.get("title") or value)
    if not isinstance(value, str) or not value:
        return Cell(_text(value, key, units) or NONE)
    if key in _WORDS:
        return Cell(_WORDS[key][value])
    record: Any = None
    if key in _ASSEMBLY_KEYS:
        record = library.assemblies.get(value)
    elif key.endswith("_lining") or key == "covering":
        record = library.linings.get(value)
    elif key == "data":
        record = library.junctions.get(value)
    return Cell(record.code, description_in(record, units)) if record else Cell(value)


def _text(value: Any, key: str, units: str) -> str:
    """Empty for what is not given."""
    if value is None or value is False:
        return ""
    if value is True:
        return "Yes"
    if isinstance(value, BaseModel):
        texts = {
            _label(value, name): _text(part, key if name in PATHS else name, units) for name, part in value
        }
        return "; ".join(f"{label}: {text}" for label, text in texts.items() if text)
    if isinstance(value, dict):
        return ", ".join(
            f"{name} Hz {figure(part, 4)}" if isinstance(name, int) else f"{name} ({_text(part, key, units)})"
            for name, part in value.items()
        )
    if isinstance(value, tuple):
        return " × ".join(_text(part, key, units) for part in value)
    return value if isinstance(value, str) else _number(value, key, units)


def _number(value: float, key: str, units: str) -> str:
    for ending, unit in _UNITS.items():
        if key.endswith(ending):
            return f"{figure(value, 4)} {unit}"
    for ending, dimension in _SIZES.items():
        if key.endswith(ending):
            if units == "metric" or key == "perimeter_m":
                return f"{figure(value, 4)} {'m' if dimension == 'length' else 'm²'}"
            return size_with_unit(value, units, dimension)
    return figure(value, 4)
