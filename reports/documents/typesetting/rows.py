"""Which of the engine's rows stand where on the worksheet."""

import re
from collections.abc import Sequence
from dataclasses import replace

from acoustics.engine.sheet import Row, Section, Sheet

SAMPLE_HZ = 500
# As on NRC's worksheets, these are quoted at one frequency; the appendix has them in all bands.
_QUOTED_AT_ONE_BAND = ("η_tot", "a_")


def _is_quoted_once(row: Row) -> bool:
    return row.symbol.startswith(_QUOTED_AT_ONE_BAND)


def _joined(rows: Sequence[Row], section: Section) -> list[Row]:
    """One row for F and f where the two are alike. Their sizes always keep their own."""
    source, receiving = f"F{section.key[1:]}", f"f{section.key[1:]}"
    named = re.compile(rf"(?<= o[fn] ){source}\b(?! and)")
    joined, twins = [], set()
    for row in rows:
        twin = (named.sub(receiving, row.label), row.reference, row.cells)
        if (row.label, row.reference, row.cells) in twins:
            continue
        alike = twin[0] != row.label and any(
            (each.label, each.reference, each.cells) == twin for each in rows
        )
        if alike and not row.symbol.startswith(("S_", "m′_")):
            twins.add(twin)
            label = named.sub(f"{source} and {receiving}", row.label)
            row = replace(row, label=label, symbol=row.symbol.replace(source, f"{source},{receiving}"))
        joined.append(row)
    return joined


def parameter_rows(sheet: Sheet, section: Section) -> list[Row]:
    """The single values that stand under a drawing."""
    rows = []
    for row in _joined(section.parameters, section):
        if len(row.values) == 1:
            rows.append(row)
        elif _is_quoted_once(row):
            value = row.values[sheet.bands_hz.index(SAMPLE_HZ)]
            rows.append(replace(row, label=f"{row.label} at {SAMPLE_HZ} Hz", values=(value,)))
    return rows


def calculation_rows(sheet: Sheet, section: Section) -> list[Row]:
    parameters = (
        row
        for row in section.parameters
        if section.key == "total" or (len(row.values) > 1 and not _is_quoted_once(row))
    )
    rows = _joined(section.rows, section) if sheet.bands_hz else section.rows
    # A specified junction is one figure, which is its own sum.
    if section.key.startswith("J") and len(rows) == 2 and rows[0].reference.startswith("Specified"):
        return [replace(rows[0], role="total", arithmetic="")]
    return [*parameters, *rows]


def appendix_rows(section: Section) -> list[Row]:
    rows = _joined([*section.parameters, *section.rows], section)
    return [row for row in rows if len(row.values) > 1 and row.reference != "No lining"]
