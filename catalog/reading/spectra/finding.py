"""Named spectra from a laboratory's file or from pasted text."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import PureWindowsPath

from acoustics.engine.spectra.bands import THIRDS_HZ, Spectrum

from ..cells import Book, Sheet
from ..errors import NOWHERE, ReadError, capitalized, quoted
from ..formats.delimited import read_delimited
from ..formats.tables import read_tables
from ..formats.text import check_printable
from ..ignored import ignored_notes
from ..limits import MAX_PASTED_CHARACTERS
from ..quantities import Kind, Quantity, titled_quantity
from .axes import find_axes, find_blocks
from .free_text import bare_values, place_values, read_pairs
from .grid import Corrections, Grid, GridError, Role
from .labels import OCTAVE_CENTRES_HZ, BandValue, with_kilohertz
from .spaced import read_spaced
from .value_lines import BlockReader, Series

PASTED_NAME = "Pasted spectrum"
_SAYS_THIRDS = re.compile(r"third|1/3|⅓|terz|tiers", re.IGNORECASE)
_SAYS_OCTAVES = re.compile(r"1/1|^o[ck]tav|\bin o[ck]tav", re.IGNORECASE)
_NO_BANDS = (
    "No frequency bands were found. A row or a column must name them, such as 125, 160, 200 or 1 kHz, "
    "with the values below or beside it."
)


@dataclass(frozen=True)
class NamedSpectrum:
    name: str
    values: dict[int, float]
    """By nominal band from 50 to 5000 Hz, in order. Empty for a row of a table that has no values."""
    octave: bool = False
    lower_bound_hz: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()
    place: str = ""
    quantity: Quantity | None = None
    """What its heading says that it is, if anything."""

    @property
    def statement(self) -> str:
        """Such as “LZeq source” is a sound level; empty unless it is another quantity than a laboratory's."""
        if self.quantity is None or self.quantity.kind is Kind.LABORATORY:
            return ""
        if self.quantity.kind in (Kind.LEVEL, Kind.TIME, Kind.ABSORPTION):
            return f"{quoted(self.name)} is {self.quantity.kind.value}"
        return self.quantity.statement

    @property
    def band_width(self) -> str:
        return "octave" if self.octave else "third"

    @property
    def spectrum(self) -> Spectrum:
        return Spectrum.of(self.values, octave=self.octave)


@dataclass(frozen=True)
class Reading:
    """At least one spectrum, and notes on what else the input held."""

    spectra: tuple[NamedSpectrum, ...]
    notes: tuple[str, ...] = ()
    grids: tuple[Grid, ...] = field(default=(), compare=False, repr=False)

    def refusal(self, cause: str) -> GridError:
        return GridError(ReadError(cause), self.grids)

    def of_kinds(self, kinds: Collection[Kind]) -> "Reading":
        """Without the spectra whose headings name a quantity of another kind. Raises ReadError if none is left."""
        kept, notes = [], []
        for each in self.spectra:
            if each.quantity is None or each.quantity.kind in kinds:
                kept.append(each)
            else:
                notes.append(f"{each.statement or each.quantity.statement}, which does not belong here.")
        if not kept:
            raise self.refusal(" ".join(notes[:4]))
        left_out = (f"{note} It was left out." for note in dict.fromkeys(notes))
        return replace(self, spectra=tuple(kept), notes=(*left_out, *self.notes))

    def only(self) -> NamedSpectrum:
        """The spectrum, for a field that takes just one."""
        if len(self.spectra) > 1:
            names = ", ".join(quoted(spectrum.name, 30) for spectrum in self.spectra[:4])
            more = " …" if len(self.spectra) > 4 else ""
            raise self.refusal(f"There are {len(self.spectra)} spectra here ({names}{more}). Give only one.")
        return self.spectra[0]

    @property
    def all_notes(self) -> tuple[str, ...]:
        stated = (f"{each.statement}." for each in self.spectra if each.statement)
        return (*stated, *(note for spectrum in self.spectra for note in spectrum.notes), *self.notes)


def _hertz(bands: list[float]) -> str:
    return ", ".join(f"{band:g}" for band in bands) + " Hz"


def _band_width(series: Series) -> tuple[bool, str]:
    """Whether these are octave bands, and the note that says why."""
    if not series.values.keys() & series.labels <= OCTAVE_CENTRES_HZ:
        if series.says_octave:
            raise ReadError("This is marked as octave data, but has one-third-octave bands.", series.position)
        return False, ""
    if series.says_octave or (
        series.says_octave is None and len(series.labels) > 1 and series.labels <= OCTAVE_CENTRES_HZ
    ):
        return True, "Read as octave bands."
    if len(series.values) < 2:
        return False, ""
    return False, (
        "There are values only at octave centres, in a table of one-third octaves. They were read as "
        "one-third octaves with gaps. If they are octave data, give them a table of their own."
    )


def _finished(series: Series) -> NamedSpectrum:
    octave, width_note = _band_width(series)
    values = {band: series.values[band] for band in THIRDS_HZ if band in series.values}
    notes = [*series.notes, width_note]
    if outside := sorted(series.values.keys() - values.keys()):
        notes.append(f"Ignored {_hertz(outside)}: only bands from 50 to 5000 Hz are used.")
    if marked := [float(band) for band, value in values.items() if value.footnote]:
        notes.append(f"A footnote mark at {_hertz(marked)} was ignored. Check what the report means by it.")
    return NamedSpectrum(
        series.name,
        {band: value.number for band, value in values.items()},
        octave,
        tuple(band for band, value in values.items() if value.lower_bound),
        tuple(filter(None, notes)),
        str(series.position),
        series.quantity,
    )


def _continues(earlier: Series, later: Series) -> bool:
    return later.name in (earlier.name, "") and max(earlier.labels) < min(later.labels)


def _read_sheet(grid: Grid) -> list[Series]:
    sheet = grid.sheet
    found: list[Series] = []
    previous: list[Series] = []
    for block in find_blocks(grid):
        current = BlockReader(block, grid).read()
        # Reports often print the low bands and the high bands as two halves.
        if current and len(current) == len(previous) and all(map(_continues, previous, current)):
            for earlier, later in zip(previous, current, strict=True):
                earlier.values |= later.values
                earlier.labels |= later.labels
                earlier.notes.append(f"Joined with its higher bands from {later.position}.")
        else:
            found += current
            previous = current
    if found and all(series.labels <= OCTAVE_CENTRES_HZ for series in found) and _says_thirds(sheet):
        for series in found:
            series.says_octave = bool(series.says_octave)
    if found and (titled := _titled_as_another(grid)):
        for series in found:
            if series.quantity is None and grid.corrections.get(series.position) != Role.VALUES:
                series.quantity, grid.remarks[series.position] = titled, titled.symbol
    return found


def _titled_as_another(grid: Grid) -> Quantity | None:
    first = min(position.row for position in grid.cells)
    texts = [cell.text for number, row in grid.kept().rows.items() if number < first for cell in row.values()]
    return titled_quantity(texts)


def _says_thirds(sheet: Sheet) -> bool:
    texts = [cell.text for row in sheet.rows.values() for cell in row.values()]
    thirds = any(_SAYS_THIRDS.search(text) and re.search("o[ck]tav|band", text, re.I) for text in texts)
    return thirds and not any(map(_SAYS_OCTAVES.search, texts))


def _name_all(found: list[Series], default: str) -> None:
    several_sheets = len({series.position.sheet for series in found}) > 1
    on_sheet = Counter(series.position.sheet for series in found)
    for series in found:
        position = series.position
        if not series.name:
            line = capitalized(position.line)
            alone = position.sheet if several_sheets else default
            series.name = alone if on_sheet[position.sheet] == 1 else line
    counts = Counter(series.name for series in found)
    for series in found:
        if several_sheets and counts[series.name] > 1:
            series.name = f"{series.position.sheet}: {series.name}"
    counts, seen = Counter(series.name for series in found), Counter[str]()
    for series in found:
        seen[series.name] += 1
        if seen[series.name] > 1:
            series.notes.append(f"{quoted(series.name)} is also the name of an earlier spectrum.")


def _reading(found: list[Series], notes: list[str], name: str) -> Reading:
    _name_all(found, name)
    spectra = tuple(map(_finished, found))
    if not any(spectrum.values for spectrum in spectra):
        raise ReadError("There is no value in any band from 50 to 5000 Hz.")
    return Reading(spectra, tuple(notes))


def _single(values: dict[float, BandValue | None], octave: bool | None = None) -> Series:
    filled = {band: value for band, value in values.items() if value is not None}
    return Series("", NOWHERE, set(values), filled, octave)


def _grids(book: Book, corrections: Corrections) -> tuple[Grid, ...]:
    """Text whose separators reveal no bands is divided at its spaces. No correction changes that choice."""
    sheets = [with_kilohertz(sheet) for sheet in book.sheets]
    if book.text and not find_axes(sheets[0])[1]:
        spaced = read_spaced(book.text, corrections)
        if find_axes(spaced.sheet)[1] or all(len(row) == 1 for row in sheets[0].rows.values()):
            return (spaced,)
    return tuple(Grid(sheet, corrections) for sheet in sheets)


@contextmanager
def _showing(grids: tuple[Grid, ...]) -> Iterator[None]:
    try:
        yield
    except ReadError as error:
        raise GridError(error, grids) from None


def _read_grids(book: Book, grids: tuple[Grid, ...], name: str) -> Reading | None:
    found: list[Series] = []
    notes = list(book.notes)
    for grid in grids:
        if series := _read_sheet(grid):
            found += series
            notes += ignored_notes(grid.sheet, grid.cells.keys())
        else:
            notes.append(f"Sheet {quoted(grid.sheet.name)} has no spectrum and was ignored.")
    return replace(_reading(found, notes, name), grids=grids) if found else None


def _nothing_found(grids: tuple[Grid, ...]) -> ReadError:
    for grid in grids:
        grid.check_no_doubt()
        for line, role in grid.lines.items():
            if role is Role.BANDS:
                return ReadError("These look like bands, but there are no values for them.", line)
        for row in grid.sheet.rows.values():
            for cell in row.values():
                if cell.fault and cell.text.startswith("="):
                    return cell.error(cell.fault)
    return ReadError(_NO_BANDS)


def read_spectra(data: bytes, filename: str = "", corrections: Corrections | None = None) -> Reading:
    """Every spectrum of a CSV or xlsx file. Raises ReadError, which names the place and the cause."""
    book, name = read_tables(data, filename), PureWindowsPath(filename).stem or "Spectrum"
    if (pairs := read_pairs(book.text)) is not None:
        return _reading([_single(pairs)], list(book.notes), name)
    grids = _grids(book, corrections or {})
    with _showing(grids):
        if reading := _read_grids(book, grids, name):
            return reading
        raise _nothing_found(grids)


def read_pasted(
    text: str,
    first_band_hz: int | None = None,
    *,
    octave: bool = False,
    corrections: Corrections | None = None,
) -> Reading:
    """As `read_spectra`, for text. Values without their bands are taken only if `first_band_hz` is given.

    They are then one-third octaves from that band up, or octaves if `octave`. Labelled bands ignore both.
    """
    if len(text) > MAX_PASTED_CHARACTERS:
        raise ReadError(f"Paste at most {MAX_PASTED_CHARACTERS:,} characters, or upload a file.")
    text = text.lstrip("\ufeff")
    check_printable(text)
    if not text.strip():
        raise ReadError("Paste the bands and their values.")
    if (pairs := read_pairs(text)) is not None:
        return _reading([_single(pairs)], [], PASTED_NAME)
    book = Book((read_delimited(text),), text=text)
    grids = _grids(book, corrections or {})
    with _showing(grids):
        if reading := _read_grids(book, grids, PASTED_NAME):
            return reading
        cells = None if Role.BANDS in grids[0].lines.values() else bare_values(text)
        if cells is None:
            raise _nothing_found(grids)
    if first_band_hz is None:
        raise ReadError("These values have no bands. Paste the bands with them, or say which is the first.")
    values = place_values(cells, first_band_hz, octave=octave)
    series = _single(values, octave)
    series.notes.append(f"The values had no bands, and were placed from {min(values)} to {max(values)} Hz.")
    return _reading([series], [], PASTED_NAME)
