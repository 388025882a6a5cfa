"""The rows of the calculation table and of its appendix."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from django.utils.safestring import SafeString

from acoustics.engine.sheet import Row, Sheet
from acoustics.engine.spectra.decibels import figure
from catalog.records.build_ups import FROM_LAYERS
from reports.documents.typesetting.notation import (
    DIMENSIONS,
    arithmetic_html,
    size_in_words,
    symbol_html,
    with_marks,
)
from reports.documents.typesetting.rows import appendix_rows, calculation_rows

SHOWN_HZ = (125, 250, 500, 1000, 2000, 4000)
_DIGITS_PER_BAND = 5
Marks = Mapping[str, tuple[str, ...]]


class Line(NamedTuple):
    role: str
    label: str
    symbol: SafeString
    reference: SafeString
    arithmetic: SafeString
    cells: tuple[str, ...]
    rating: str


class Block(NamedTuple):
    title: str
    lines: list[Line]
    given: str = ""


class Table(NamedTuple):
    """`rated` heads a last column of single numbers, if there is one. `width` counts all columns."""

    columns: list[str]
    rated: str
    width: int
    blocks: list[Block]
    band_count: int

    def packed(self) -> "Table":
        """With each row's bands in one cell: a PDF takes its time over cells, not over their text."""
        blocks = [
            Block(title, [line._replace(cells=_in_one_cell(line.cells)) for line in lines], given)
            for title, lines, given in self.blocks
        ]
        return self._replace(
            columns=list(_in_one_cell(self.columns)), width=self.width - len(self.columns) + 1, blocks=blocks
        )


def _in_one_cell(cells: Sequence[str]) -> tuple[str, ...]:
    """Columns line up because the font's digits, minus sign and figure space are equally wide."""
    padded = []
    for cell in cells:
        has_point = "." in cell
        # An integer makes up for its missing point, and a number that fills its column still gets a gap.
        gap = "" if has_point and len(cell) <= _DIGITS_PER_BAND else "\N{PUNCTUATION SPACE}"
        padded.append(gap + cell.rjust(_DIGITS_PER_BAND + has_point, "\N{FIGURE SPACE}"))
    return ("".join(padded),) if cells else ()


def _single_value(row: Row, units: str) -> str:
    if row.unit in DIMENSIONS:
        value = size_in_words(row.values[0], units, DIMENSIONS[row.unit])
    else:
        value = f"{row.cells[0]}\N{NO-BREAK SPACE}{row.unit}".strip()
    cited = f" ({row.reference.replace('As for', 'as for')})" if row.reference else ""
    return f"{row.label} {value}{cited}"


def _line(row: Row, columns: Sequence[int], marks: Marks, units: str) -> Line:
    cells = tuple(row.cells[column] for column in columns) if len(row.cells) > 1 else row.cells
    label = row.label if row.unit in ("", "dB") else f"{row.label},\N{NO-BREAK SPACE}{row.unit}"
    # The construction says from what.
    reference = row.reference.replace(FROM_LAYERS, "estimated")
    if row.role == "parameter" and len(row.values) == 1:
        # A room's volume belongs under none of the columns.
        label, reference = row.label, size_in_words(row.values[0], units, DIMENSIONS[row.unit])
        cells = ("",) * len(columns)
    cited = (marks[code] for code in marks if f"{row.reference},".startswith(f"{code},"))
    return Line(
        row.role,
        label,
        symbol_html(row.symbol),
        with_marks(reference, next(cited, ())),
        arithmetic_html(row.arithmetic),
        cells,
        "" if row.rating is None else figure(row.rating, 0),
    )


def _shown_columns(sheet: Sheet) -> list[int]:
    if sheet.bands_hz:
        # ASTM's impact levels end at 3150 Hz.
        return [sheet.bands_hz.index(min(band, sheet.bands_hz[-1])) for band in SHOWN_HZ]
    # A single number that some path lacks has no result, so its column would lead nowhere.
    result = next(row for row in reversed(sheet.sections[-1].rows) if row.values)
    return [column for column, cell in enumerate(result.cells) if cell]


def _table(sheet: Sheet, rows: Iterable[list[Row]], marks: Marks, units: str, rated: str) -> Table:
    """`rows` has those of each section."""
    columns = _shown_columns(sheet)
    blocks = [
        Block(section.title, [_line(row, columns, marks, units) for row in each])
        for section, each in zip(sheet.sections, rows, strict=True)
    ]
    width = (3 if sheet.bands_hz else 4) + len(columns) + bool(rated)
    return Table([sheet.columns[column] for column in columns], rated, width, blocks, len(sheet.bands_hz))


def calculation_table(sheet: Sheet, marks: Marks, units: str, *, nrc: bool) -> Table:
    rated = "Rating" if not nrc else "STC" if sheet.bands_hz else ""
    return _table(
        sheet, (calculation_rows(sheet, section) for section in sheet.sections), marks, units, rated
    )


def impact_table(sheet: Sheet, marks: Marks, units: str, rated: str) -> Table:
    """It has no drawings for its single values to stand under, so they follow each block's title."""
    rows = ([*(row for row in each.parameters if len(row.values) > 1), *each.rows] for each in sheet.sections)
    table = _table(sheet, rows, marks, units, rated)
    given = (
        " · ".join(_single_value(row, units) for row in section.parameters if len(row.values) == 1)
        for section in sheet.sections
    )
    return table._replace(
        blocks=[block._replace(given=each) for block, each in zip(table.blocks, given, strict=True)]
    )


def appendix_table(sheet: Sheet, rated: str) -> Table | None:
    """Every row that has a value by band, in all bands; None in the simplified method."""
    if not sheet.bands_hz:
        return None
    columns = range(len(sheet.bands_hz))
    blocks = [
        Block(section.title, [_line(row, columns, {}, "metric") for row in rows])
        for section in sheet.sections
        if (rows := appendix_rows(section))
    ]
    return Table(list(sheet.columns), rated, len(columns) + 2, blocks, len(columns))
