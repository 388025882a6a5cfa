"""Build-ups with known ratings, read from spreadsheets."""

import math
import tomllib
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from acoustics.engine.build_ups.estimate import AssemblyEstimate, estimate_assembly
from acoustics.engine.errors import InputError
from acoustics.engine.spectra.bands import THIRDS_HZ, Spectrum, only_octave_centres
from acoustics.engine.spectra.decibels import Array
from acoustics.engine.spectra.ratings import rate_spectrum
from catalog.reading import Column, ReadError, Row, Table, find_table, read_tables

_COLUMNS = [
    Column("kind", required=True),
    Column("stc", aliases=("printed_stc",)),
    *map(Column, ("code", "description", "source", "family", "short_code", "steel_mm", "rw", "iic")),
    *(Column(str(band)) for band in THIRDS_HZ),
]
# Our reading, as short codes, of the rows that handbooks give only in words.
_READINGS = tomllib.loads(Path(__file__).with_name("readings.toml").read_text(encoding="utf-8"))
# RR-337's non-loadbearing studs are of 0.54 mm steel, and its thinnest loadbearing ones of 0.94 mm.
_LEAST_LOADBEARING_STEEL_MM = 0.8


@dataclass(frozen=True, eq=False)
class Known:
    """`rating` is the STC, or else Rw. What is not known is NaN."""

    estimate: AssemblyEstimate
    steel_mm: float | None
    family: str
    rating: float
    is_stc: bool
    iic: float
    tl_db: Array

    @property
    def group(self) -> str:
        """Which model describes it."""
        if self.estimate.frames:
            return "floors" if self.estimate.kind == "floor" else "walls"
        return "lined block" if self.estimate.core else "solid"


def _number(row: Row, key: str) -> float:
    return row.cells[key].number() if key in row.cells else math.nan


def _family(row: Row, estimate: AssemblyEstimate, steel_mm: float | None) -> str:
    """As the code's tables name them, so that leaving a family out also leaves out its laboratory tests."""
    if estimate.core:
        held_by = [layer.name for layer in estimate.layers if layer.role in ("frame", "channel")]
        return f"board on {held_by[0]}" if held_by else "board fixed directly"
    if estimate.family == "steel-stud wall" and steel_mm:
        return f"{'' if steel_mm >= _LEAST_LOADBEARING_STEEL_MM else 'non-'}loadbearing steel stud"
    return " ".join(row.text("family").lower().split()) or estimate.family.removesuffix(" floor")


def _known(row: Row, short_code: str, steel_mm: float | None) -> Known | None:
    kind = row.text("kind").lower()
    try:
        estimate = estimate_assembly(short_code, kind if kind in ("wall", "floor") else "any", steel_mm)
    except InputError as error:
        raise ReadError(error.message, row.position) from None
    if estimate.family == "steel-stud wall" and steel_mm is None:
        raise ReadError("Give steel_mm: it decides the rating of a wall on steel studs.", row.position)
    bands = {band: _number(row, str(band)) for band in THIRDS_HZ if str(band) in row.cells}
    spectrum = Spectrum.of(bands, octave=only_octave_centres(bands))
    stc, rw = _number(row, "stc"), _number(row, "rw")
    rating = next((value for value in (stc, rw, rate_spectrum(spectrum).rw) if value and value > 0), None)
    if rating is None:
        return None
    thirds = np.full(len(THIRDS_HZ), math.nan) if spectrum.octave else spectrum.values
    family = _family(row, estimate, steel_mm)
    return Known(estimate, steel_mm, family, rating, stc > 0, _number(row, "iic"), thirds)


def _layers_of_rows(table: Table) -> list[tuple[str, float | None]]:
    """Each row's short code and steel: its own, or else our reading of it."""
    if "short_code" in table.headings:
        return [
            (row.text("short_code"), _number(row, "steel_mm") if "steel_mm" in row.cells else None)
            for row in table.rows
        ]
    sources = [row.text("source") for row in table.rows]
    for source, count in Counter(sources).items():
        if source in _READINGS and count != (expected := len(_READINGS[source]["rows"])):
            raise ReadError(f"There are {count} rows from {source}, but readings.toml describes {expected}.")
    codes = {source: iter(reading["rows"]) for source, reading in _READINGS.items()}
    return [
        (next(codes[source]), _READINGS[source].get("steel_mm")) if source in codes else ("", None)
        for source in sources
    ]


def read_known(path: Path) -> list[Known]:
    """Every row that has layers and an airborne rating."""
    table = find_table(read_tables(path.read_bytes(), path.name), _COLUMNS)
    for error in table.errors:
        raise error
    rows = zip(table.rows, _layers_of_rows(table), strict=True)
    found = [known for row, layers in rows if layers[0] and (known := _known(row, *layers))]
    if not found:
        raise ReadError("No row has both a short_code and an STC, an Rw or a spectrum.")
    return found
