"""The grid that shows how a table was read, and the corrections that its form sends back."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from django.template.loader import render_to_string

from ..reading import Position, ReadError, Reading
from ..reading.errors import NOWHERE, capitalized, column_letter
from ..reading.quantities import IMPACT_SPECTRA
from ..reading.spectra.grid import Corrections, Grid, GridError, Role

MAX_SHEETS, MAX_ROWS, MAX_COLUMNS = 5, 60, 50
_FIELD = re.compile(r"grid-(row|column)-([1-9][0-9]{0,4})-(.*)", re.DOTALL)
_CORRECTION = re.compile("|".join((*Role, "from-[0-9]{1,3}")))
_TAKEN = {Role.BANDS: "Bands", Role.VALUES: "Values", Role.NAME: "Names", Role.LEFT_OUT: "Left out"}
_OFFERED = _TAKEN | {Role.LEFT_OUT: "Leave out"}


def _digest(source: str | bytes) -> str:
    data = source if isinstance(source, bytes) else "\n".join(source.splitlines()).encode(errors="replace")
    return hashlib.sha256(data).hexdigest()[:16]


def posted_corrections(posted: Mapping[str, Any], source: str | bytes) -> Corrections:
    """None of them if they were made for another text or file."""
    if posted.get("grid-of") != _digest(source):
        return {}
    return {
        Position(found[3], **{found[1]: int(found[2])}): correction
        for name, correction in posted.items()
        if (found := _FIELD.fullmatch(name)) and _CORRECTION.fullmatch(correction)
    }


def _shown(numbers: Iterable[int], most: int, needed: Iterable[int]) -> list[int]:
    """The first ones, and any that a refusal or a correction concerns."""
    present = sorted(numbers)
    return sorted({*present[:most], *set(needed).intersection(present)})


def _taken_as(grid: Grid, line: Position, roles: set[Role | None]) -> str:
    if line.row in grid.doubts:
        return "Unclear"
    if role := grid.lines.get(line):
        remark = grid.remarks.get(line)
        return _TAKEN[role] if not remark else remark if role is Role.VALUES else f"Left out: {remark}"
    if Role.VALUES in roles:
        return "Band"
    return "Heading" if roles - {None, Role.LEFT_OUT} and Role.LEFT_OUT not in roles else "Left out"


def _control(grid: Grid, line: Position, cells: Iterable[Position], field_id: str) -> dict[str, Any]:
    way, number = ("row", line.row) if line.row else ("column", line.column)
    starts = {key: f"Values from {text} …" for key, text in grid.starts.get(line.row, {}).items()}
    chosen = grid.corrections.get(line, "")
    return {
        "id": f"{field_id}-{way}-{number}",
        "name": f"grid-{way}-{number}-{line.sheet}",
        "mark": line.row or line.letter,
        "label": f"{capitalized(str(line))} is",
        "taken": "Automatic" if chosen else _taken_as(grid, line, {grid.cells.get(cell) for cell in cells}),
        "chosen": chosen,
        "options": starts | {str(role): label for role, label in _OFFERED.items()},
    }


def _sheet(grid: Grid, field_id: str, fault: Position) -> dict[str, Any]:
    sheet, columns = grid.sheet, grid.sheet.columns()
    fault = fault if fault.sheet == sheet.name else NOWHERE
    needed = [fault, *grid.corrections]
    row_numbers = _shown(sheet.rows, MAX_ROWS, (line.row for line in needed))
    column_numbers = _shown(columns, MAX_COLUMNS, (line.column for line in needed))

    def cell(row: int, column: int) -> dict[str, Any]:
        found, place = sheet.rows[row].get(column), grid.line(row=row, column=column)
        return {
            "text": found.text if found else "",
            "role": grid.cells.get(place, Role.LEFT_OUT) if found else "",
            "faulty": fault in (place, grid.line(row=row), grid.line(column=column)),
        }

    def control(line: Position, cells: Mapping[int, Any]) -> dict[str, Any]:
        return _control(grid, line, (each.position for each in cells.values()), field_id)

    return {
        "name": sheet.name,
        "columns": [control(grid.line(column=number), columns[number]) for number in column_numbers],
        "rows": [
            {
                "control": control(grid.line(row=row), sheet.rows[row]),
                "cells": [cell(row, column) for column in column_numbers],
            }
            for row in row_numbers
        ],
        "more_rows": len(sheet.rows) - len(row_numbers),
        "more_columns": len(columns) - len(column_numbers),
    }


def _in_brief(grid: Grid) -> str:
    """Such as “bands in column A, values in columns B, C”."""
    parts = []
    for role in (Role.BANDS, Role.VALUES):
        lines = sorted((at.row, at.column) for at, own in grid.lines.items() if own is role)
        if lines:
            way = ("row" if lines[0][0] else "column") + "s" * (len(lines) > 1)
            marks = ", ".join(str(row or column_letter(column)) for row, column in lines)
            parts.append(f"{role} in {len(lines)} {way}" if len(lines) > 4 else f"{role} in {way} {marks}")
    return ", ".join(parts)


def _is_remarkable(reading: Reading) -> bool:
    """Whether a heading made something of the values that the user may not expect. Impact sound is routine."""
    routine = {
        each.quantity.symbol
        for each in reading.spectra
        if each.quantity and each.quantity.kind in IMPACT_SPECTRA
    }
    return any(remark not in routine for grid in reading.grids for remark in grid.remarks.values())


def grid_html(outcome: Reading | ReadError, source: str | bytes, field_id: str, form_id: str = "") -> str:
    """Its controls belong to the form with `form_id`; without one, a script must send them."""
    grids = outcome.grids if isinstance(outcome, Reading | GridError) else ()
    if not grids:
        return ""
    fault = outcome.position if isinstance(outcome, ReadError) else NOWHERE
    # Of many sheets, the one at fault and those with a table come first.
    ranked = sorted(
        enumerate(grids),
        key=lambda item: (item[1].sheet.name != fault.sheet, not (item[1].lines or item[1].corrections)),
    )
    shown = sorted(islice(ranked, MAX_SHEETS), key=lambda item: item[0])
    context = {
        "id": field_id,
        "form_id": form_id or f"{field_id}-no-form",
        "digest": _digest(source),
        "sheets": [_sheet(grid, f"{field_id}-{number}", fault) for number, grid in shown],
        "more_sheets": len(grids) - len(shown),
        "choose_start": any(grid.starts.get(row) for grid in grids for row in grid.doubts),
        "brief": _in_brief(grids[0]) if len(grids) == 1 else f"{len(grids)} sheets",
        "open": isinstance(outcome, ReadError)
        or any(grid.corrections for grid in grids)
        or _is_remarkable(outcome),
    }
    return render_to_string("catalog/reading_grid.html", context)
