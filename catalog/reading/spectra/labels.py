"""The two things that a table of spectra is made of: labels of bands, and values in them."""

import math
import re
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from acoustics.engine.spectra.bands import THIRDS_HZ

from ..cells import Cell, Line, Sheet
from ..errors import ReadError
from ..limits import MAX_TABLES
from ..numbers import looks_like_number, parse_number, plain_signs
from ..quantities import Quantity, quantity_named

NOMINAL_HZ = (10, 12.5, 16, 20, 25, 31.5, 40, *THIRDS_HZ, 6300, 8000, 10_000, 12_500, 16_000, 20_000)
OCTAVE_CENTRES_HZ = frozenset(NOMINAL_HZ[2::3])
# In the base-ten and the base-two system.
_EXACT_HZ = [
    (exact, nominal)
    for number, nominal in enumerate(NOMINAL_HZ, -20)
    for exact in (1000 * 10 ** (number / 10), 1000 * 2 ** (number / 3))
]
# No level in dB is as high, so a number from here up that names a band is very likely to be one.
ABOVE_ANY_LEVEL_HZ = 160
LOWEST_DB, HIGHEST_DB = -60, 155
_LOWEST_EDGE_HZ, _HIGHEST_EDGE_HZ = 44.7, 5623

_LABEL = re.compile(
    r"(?:(?:[δd]|delta[ _]?)?(?:s?tl|r)(?:[ _]db)?|f|hz)?[ _@]*"
    r"(?P<number>[0-9]+(?:[ '.,][0-9]+){0,2}(?:e\+?0?[0-4])?) ?(?P<kilo>k(?P<rest>[0-9]{1,2})?)?"
    r"[ _]?(?:hz|\(hz\)|\[hz\])?[ ,_]*(?:db|\(db\)|\[db\])?:?"
)
_VALUE = re.compile(r"(?P<bound>≥|⩾|≧|>=|=>|>)? ?(?P<number>.*?) ?(?:dB|s)? ?(?P<mark>[*†‡]*)", re.I | re.S)
_NO_VALUE = re.compile(r"[-—_]+|n/?a|n\.[ad]\.?|nan|null|none|…|\.{3}", re.IGNORECASE)
_AFTER_SYMBOL = re.compile(
    r"(?P<symbol>\D{1,26}?|\w{1,2}[236]0(?=\D))[ _@,]*(?:at )?[(\[]?(?P<label>\d[^()\[\]]*)[)\]]?(?: ?[(\[]\w+[)\]])?"
)
_FREQUENCY_HEADING = re.compile(
    r"(?:(?:(?:one[- ])?third|1/[13]|o[ck]tave?|band|cent(?:re|er)|mid|nominal|test|terz|mitten)[- _]?)*"
    r"(?:fr[eé][qck]\w*\.?(?: bands?)?(?:,? f)?|bands?|f|k?hz)(?:[ ,/_]*(?:in )?[(\[]?k?hz[)\]]?)?:?",
    re.IGNORECASE,
)
_SAYS_KILOHERTZ = re.compile(r"(?:\D|1/[13]){0,40}khz\W{0,2}", re.IGNORECASE)
_LONGEST = 40


def is_frequency_heading(text: str) -> bool:
    return len(text) < 2 * _LONGEST and bool(_FREQUENCY_HEADING.fullmatch(" ".join(text.split())))


def is_outside(frequency: float) -> bool:
    """Whether it lies beyond the edges of the bands from 50 to 5000 Hz."""
    return not _LOWEST_EDGE_HZ <= frequency <= _HIGHEST_EDGE_HZ


@lru_cache(maxsize=4096)
def split_label(text: str) -> tuple[Quantity | None, str]:
    """R′ and “100 Hz” of “R′ 100 Hz”."""
    found = _AFTER_SYMBOL.fullmatch(text) if len(text) < _LONGEST else None
    if found and (quantity := quantity_named(found["symbol"])) and not quantity.single_number:
        return quantity, found["label"]
    return None, text


@lru_cache(maxsize=4096)
def frequency_of(text: str) -> float | None:
    """Hz of a label such as 1000, 1 000, 1k, 1k25 or 1,25 kHz, whether or not there is such a band."""
    label = split_label(text)[1]
    found = len(text) < _LONGEST and _LABEL.fullmatch(" ".join(plain_signs(label).lower().split()))
    if not found:
        return None
    number = found["number"]
    if not found["kilo"]:
        # No band has three decimals below 100 Hz, so 1.000 and 1,250 are grouped thousands.
        grouped = re.fullmatch(r"([1-9]|1[0-9]|20)[ '.,]([0-9]{3})([.,][0-9]+)?", number)
        number = "".join(grouped.groups("")) if grouped else number
    try:
        value = float(number.replace(",", ".") + (f".{found['rest']}" if found["rest"] else ""))
    except ValueError:
        return None
    return round(value * 1000, 6) if found["kilo"] else value


@lru_cache(maxsize=4096)
def band_of(text: str) -> float | None:
    """The nominal band in Hz that a label names, by its nominal or its exact frequency (IEC 61260-1)."""
    frequency = frequency_of(text)
    if frequency is None or frequency in NOMINAL_HZ:
        return frequency
    # Below 125 Hz an exact frequency is too like a level, unless it is given with two decimals.
    if frequency < 125 and round(frequency, 1) == frequency and frequency not in (50.1, 63.1, 79.4):
        return None
    for exact, band in _EXACT_HZ:
        if frequency in (round(exact, n) for n in range(4)) or math.isclose(frequency, exact, rel_tol=1e-5):
            return band
    return None


def _in_kilohertz(line: Line, heading: int) -> list[Cell]:
    numbers = [cell for place, cell in line.items() if place > heading and looks_like_number(cell.text)]
    labels = [cell._replace(text=f"{cell.text} kHz") for cell in numbers]
    labels = [cell for cell in labels if (frequency_of(cell.text) or math.inf) <= 2 * NOMINAL_HZ[-1]]
    bands = {band_of(cell.text) for cell in labels} & set(THIRDS_HZ)
    return (
        labels
        if len(bands) > 1 and 2 * sum(bool(band_of(cell.text)) for cell in labels) > len(numbers)
        else []
    )


def with_kilohertz(sheet: Sheet) -> Sheet:
    """The sheet with the unit of a heading such as “f (kHz)” written into each of its labels."""
    headings = [
        cell.position
        for row in sheet.rows.values()
        for cell in row.values()
        if "khz" in cell.text.lower() and _SAYS_KILOHERTZ.fullmatch(cell.text)
    ]
    if not headings:
        return sheet
    rows, columns = {number: dict(row) for number, row in sheet.rows.items()}, sheet.columns()
    for at in headings[:MAX_TABLES]:
        down, across = _in_kilohertz(columns[at.column], at.row), _in_kilohertz(rows[at.row], at.column)
        for cell in max(down, across, key=len):
            rows[cell.position.row][cell.position.column] = cell
    return replace(sheet, rows=rows)


class BandValue(NamedTuple):
    number: float
    lower_bound: bool
    footnote: str

    @property
    def plausible(self) -> bool:
        return LOWEST_DB <= self.number <= HIGHEST_DB


def says_no_value(cell: Cell) -> bool:
    return not cell.fault and bool(_NO_VALUE.fullmatch(plain_signs(cell.text)))


@lru_cache(maxsize=4096)
def _parsed(text: str) -> BandValue:
    found = _VALUE.fullmatch(plain_signs(text)) if len(text) < _LONGEST else None
    if found is None or not any(letter.isdigit() for letter in found["number"]):
        return BandValue(parse_number(text, thousands=False), False, "")
    return BandValue(parse_number(found["number"], thousands=False), bool(found["bound"]), found["mark"])


def band_value(cell: Cell) -> BandValue:
    """A value such as 45,5, −2, ≥ 60 or 38 dB*. Raises ReadError for anything else."""
    text = cell.checked_text()
    try:
        return _parsed(text)
    except ValueError as error:
        raise cell.error(str(error)) from None


def without_upper_bound(cell: Cell) -> Cell:
    """An impact level near the background is printed with ≤. Taken as printed, it errs on the safe side."""
    return cell._replace(text=re.sub(r"^(?:≤|⩽|<=?) ?", "", cell.text))


def value_or_none(cell: Cell) -> BandValue | None:
    try:
        return band_value(cell)
    except ReadError:
        return None
