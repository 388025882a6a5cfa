"""The acoustical parameters, in a column under the drawing of each element and junction."""

import re
from collections.abc import Sequence
from itertools import count, product
from string import ascii_lowercase
from typing import NamedTuple

from django.utils.safestring import SafeString, mark_safe

from acoustics.engine.sheet import Row, Section, Sheet
from acoustics.projects.calculation import Evaluation
from acoustics.projects.drawings.junctions import junction_svg, junction_view
from acoustics.projects.schema.units import size_with_unit
from catalog.library import Library
from catalog.screens.sections import section_svg
from reports.documents.typesetting.notation import DIMENSIONS, arithmetic_html, symbol_html
from reports.documents.typesetting.rows import parameter_rows

COLUMNS = 5
# Edge losses and absorption lengths are in metres too, but are no sizes of the room.
_SIZES = ("l_", "S_", "h_")


class Head(NamedTuple):
    title: str
    kind: str
    drawing: SafeString


class Cell(NamedTuple):
    """`note` is the letter of its reference."""

    arithmetic: SafeString
    value: str
    imperial: str
    note: str


class Parameter(NamedTuple):
    label: str
    symbol: SafeString
    unit: str
    cells: list[Cell | None]


class Grid(NamedTuple):
    heads: list[Head | None]
    parameters: list[Parameter]
    references: dict[str, str]


def _general(section: Section, row: Row) -> tuple[str, str]:
    """A parameter's label and symbol without the name of its junction, so that junctions share a line."""
    number = section.key[1:]
    if not number:
        return re.sub(r" of D\b", "", row.label), re.sub(r"[,_]D$|(?<=_)D,", "", row.symbol)
    label = row.label.replace(f" of F{number} and f{number}", "")
    both = f"F{number},f{number}"
    symbol = re.sub(rf"[,_]{both}$|(?<=_){both},|(?<=lab),{number}$|,J{number}$", "", row.symbol)
    numbered = rf"(?<=[Ffd]){number}\b"
    return re.sub(numbered, "", label), "l_ij" if symbol == f"l_{number}" else re.sub(numbered, "", symbol)


def _grid(sheet: Sheet, columns: Sequence[tuple[Head, Section]], units: str) -> Grid:
    letters = ("".join(letter) for length in count(1) for letter in product(ascii_lowercase, repeat=length))
    rows: dict[tuple[str, str, str], list[Row | None]] = {}
    order: list[tuple[str, str, str]] = []
    # The junctions come first, so that what D shares with them keeps its place after the sizes.
    for column, (_, section) in sorted(enumerate(columns), key=lambda pair: pair[1][1].key == "D"):
        place = len(order)
        for row in parameter_rows(sheet, section):
            key = (*_general(section, row), row.unit)
            if key not in rows:
                # After the row that precedes it in its own column: a mass ratio stays above its Kij.
                order.insert(place, key)
            rows.setdefault(key, [None] * COLUMNS)[column] = row
            place = order.index(key) + 1
    notes: dict[str, str] = {}

    def cell(row: Row) -> Cell:
        if row.reference and row.reference not in notes:
            notes[row.reference] = next(letters)
        is_size = units != "metric" and row.symbol.startswith(_SIZES)
        imperial = size_with_unit(row.values[0], units, DIMENSIONS[row.unit]) if is_size else ""
        return Cell(arithmetic_html(row.arithmetic), row.cells[0], imperial, notes.get(row.reference, ""))

    parameters = [
        Parameter(
            label,
            symbol_html(symbol),
            unit,
            [cell(row) if row else None for row in rows[label, symbol, unit]],
        )
        for label, symbol, unit in sorted(order, key=lambda key: key[1] != "S_s")
    ]
    heads: list[Head | None] = [head for head, _ in columns]
    references = {letter: reference for reference, letter in notes.items()}
    return Grid(heads + [None] * (COLUMNS - len(heads)), parameters, references)


def parameter_grids(evaluation: Evaluation, library: Library, units: str) -> list[Grid]:
    spec, sections = evaluation.spec, evaluation.sheet.sections
    separating = library.assemblies[spec.separating.assembly]
    # It lies whatever it is, which suits the height of a heading.
    section = section_svg(separating, labels=False, used_as="floor")
    shown = "Whole build-up" if separating.estimate and separating.estimate.core else "Base only"
    view = "section" if spec.orientation == "vertical" else "plan"
    heads = [
        Head(f"D: {sections[0].title.lower()}", f"{shown}, {view}" if section else "", mark_safe(section))
    ]
    for index, junction in enumerate(spec.junctions):
        title = sections[index + 1].title.replace("Junction ", "J")
        kind = f"{str(junction.model_config['title']).removesuffix(' junction')}, {junction_view(spec, index).lower()}"
        heads.append(Head(title, kind, junction_svg(spec, index, library)))
    columns = list(zip(heads, sections, strict=False))
    return [
        _grid(evaluation.sheet, columns[start : start + COLUMNS], units)
        for start in range(0, len(columns), COLUMNS)
    ]
