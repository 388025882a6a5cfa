"""The spectra of one block: which lines hold values, what each is called, and that none is shifted."""

import re
from dataclasses import dataclass, field

from ..cells import DECIMAL_COMMAS, SPACES, Cell, Line
from ..errors import Position, ReadError, quoted
from ..quantities import Kind, Quantity, are_quantities, quantity_named, spectrum_quantity
from .axes import Block
from .grid import Grid, Role
from .labels import (
    BandValue,
    band_of,
    band_value,
    frequency_of,
    is_frequency_heading,
    is_outside,
    says_no_value,
    split_label,
    value_or_none,
    without_upper_bound,
)
from .spaced.across import MISSING

_NAME_HEADING = re.compile(r"name|code|id|specimen|sample|assembly|spectrum|nom|bezeichnung", re.I)
_FREQUENCY_HEADING = re.compile(r".{0,25}(?:\bhz|_hz|fr[eé]q|\bband).{0,25}|f", re.IGNORECASE | re.DOTALL)
_QUANTITY = re.compile(r"Δ?(s?tl|r'?|transmission loss|sound reduction index)\W*(db)?\W*", re.IGNORECASE)
_UNIT = re.compile(r"((terz|third|1/3)( ?o[ck]tave?)? ?)?[(\[]?(in )?(db|s|hz|[-–—]+)[)\]]?", re.IGNORECASE)
_REMARK = re.compile(
    r"Δ?([af]?stc|oitc|iic|r'?w|c|ctr|c ?\d.*|c ?tr.*|ratings?|notes?|remarks?)( ?[(\[+:=].*)?|#.*", re.I
)
_OF_SUMMARY = re.compile(r"values?|results?|summary|wert|valeur", re.IGNORECASE)
_BOUND_SIGNS = {"≥", ">=", ">", "⩾"}


@dataclass
class Series:
    name: str
    position: Position
    labels: set[float]
    values: dict[float, BandValue]
    says_octave: bool | None = None
    notes: list[str] = field(default_factory=list)
    quantity: Quantity | None = None


def _is_number(cell: Cell | None) -> bool:
    return cell is not None and value_or_none(cell) is not None


def _is_unit_or_quantity(cell: Cell) -> bool:
    return bool(
        _UNIT.fullmatch(cell.text) or ((named := quantity_named(cell.text)) and not named.single_number)
    )


def _is_caption(cell: Cell) -> bool:
    return any(map(str.isalpha, cell.text)) and not (
        _is_number(cell) or says_no_value(cell) or band_of(cell.text)
    )


def checked_value(cell: Cell) -> BandValue:
    value = band_value(cell)
    if not value.plausible:
        raise cell.error(f"{quoted(cell.text)} is too far out of range to be a value of a band.")
    return value


class BlockReader:
    """Reads a block, and marks in the grid what it took each cell as, so that the rest can be reported."""

    def __init__(self, block: Block, grid: Grid) -> None:
        self.block, self.grid = block, grid
        self.first, self.last = min(block.bands), max(block.bands)
        self.headings = {place: cell for place, cell in block.axis.items() if place not in block.bands}
        self.name_places = [p for p, cell in self.headings.items() if _NAME_HEADING.fullmatch(cell.text)]
        self.frequency_places = [
            place
            for place, cell in self.headings.items()
            if self.first - 4 <= place < self.first and _FREQUENCY_HEADING.fullmatch(cell.text)
        ]

        chosen = [line.column if block.across else line.row for line in grid.corrected(Role.NAME)]
        self.chosen_name_places = [place for place in chosen if place]
        self.names = {number: self._name_cell(line) for number, line in block.lines.items()}
        names = (name.text for name in self.names.values() if name)
        self.among_quantities = not self.name_places and are_quantities(names)
        self.quantities = {number: self._quantity(number) for number in block.lines}

    def read(self) -> list[Series]:
        block = self.block
        holding = {number for number in block.lines if self._holds_values(number)}
        named = {n for n in block.lines.keys() - holding if holding and self._is_record_without_values(n)}
        self._mark(holding | named)
        self.grid.check_no_doubt()
        found: dict[int, Series] = {}
        for number in sorted(holding | named):
            if number in holding:
                self._check_alignment(number, block.lines[number])
            found[number] = self._series(number)
        if not any(series.values for series in found.values()):
            return []
        self._check_split_decimals(found)
        self._apply_bound_signs(found)
        self._note_short_rows(found)
        return list(found.values())

    def _correction(self, number: int) -> str:
        return self.grid.corrections.get(self.block.position(number), "")

    def _mark(self, numbers: set[int]) -> None:
        block, grid = self.block, self.grid
        for place in (*block.bands, *self.frequency_places):
            # In spaced text a whole line may stand there, whose other words are still to be accounted for.
            text = block.axis[place].text
            if place in block.bands or block.sheet.separator != SPACES or is_frequency_heading(text):
                grid.cells[block.axis[place].position] = Role.BANDS
        if block.name_line:
            grid.lines[block.position(block.name_line)] = Role.NAME
            grid.cells |= {block.position(block.name_line, place): Role.NAME for place in block.bands}
        for number in numbers:
            line, name, quantity = block.lines[number], self.names[number], self.quantities[number]
            grid.lines[block.position(number)] = Role.VALUES
            if quantity and quantity.kind is not Kind.LABORATORY:
                grid.remarks[block.position(number)] = quantity.symbol
            for place, cell in line.items():
                if place in block.bands:
                    grid.cells[cell.position] = (
                        Role.LEFT_OUT if is_outside(block.bands[place]) else Role.VALUES
                    )
                elif cell is name or (place < self.first and _is_unit_or_quantity(cell)):
                    self._mark_heading(place, cell)
                    if cell is name:
                        grid.lines.setdefault(block.position(0, place), Role.NAME)

    def _mark_heading(self, place: int, cell: Cell) -> None:
        for each in filter(None, (cell, self.headings.get(place))):
            self.grid.cells.setdefault(each.position, Role.NAME)

    def _quantity(self, number: int) -> Quantity | None:
        """By the line's name, its other headings, or else the labels of the bands and what heads them."""
        if self._correction(number) == Role.VALUES:
            return None
        block, name = self.block, self.names[number]
        others = [
            cell for place, cell in block.lines[number].items() if place < self.first and cell is not name
        ]
        found = [spectrum_quantity(name.text, among_others=self.among_quantities) if name else None]
        # Only as a whole: a description may mention anything.
        found += [spectrum_quantity(cell.text) for cell in reversed(others) if quantity_named(cell.text)]
        found.append(split_label(block.axis[self.last].text)[0])
        if block.across and (corner := block.axis.get(self.first - 1)) and len(self.headings) == 1:
            found.append(spectrum_quantity(corner.text))
        named = [quantity for quantity in found if quantity]
        named.sort(key=lambda quantity: quantity.kind is Kind.LABORATORY)
        return named[0] if named else None

    def _name_cell(self, line: Line) -> Cell | None:
        if chosen := [place for place in self.chosen_name_places if place in line]:
            return line[chosen[0]]
        before = [p for p in line if p < self.first and not _UNIT.fullmatch(line[p].text)]
        worded = [place for place in before if not _is_number(line[place])]
        declared = [place for place in self.name_places if place in line]
        if self.block.across:
            after = [p for p in line if p in self.headings and p > self.first and not _is_number(line[p])]
            preferred = [*declared, *worded, *before, *after]
        else:
            level = [place for place in reversed(before) if place in self.frequency_places]
            telling = [place for place in level if not _QUANTITY.fullmatch(line[place].text)]
            adjacent = [place for place in before if place == self.first - 1]
            preferred = [*telling, *declared, *level, *reversed(worded), *adjacent]
        return line[preferred[0]] if preferred else None

    def _caption(self, number: int, place: int) -> Cell | None:
        """The words just before a cell, as “Mass” is before 380. Merged cells may leave a gap."""
        block = self.block
        nearest = (block.lines.get(each, {}).get(place) for each in range(number - 1, number - 4, -1))
        cell = next(filter(None, nearest), None)
        return cell if cell and _is_caption(cell) else None

    def _is_summary(self, number: int, cells: Line) -> bool:
        """Whether the numbers only happen to stand level with the bands: each has a caption, or all are one."""
        name, before = self.names[number], self.block.lines.get(number - 1, {})
        if all(place in before and before[place].text in ("±", "+/-") for place in cells):
            return True
        named = quantity_named(name.text) if name else None
        if named and named.single_number and named.symbol != "C":
            return len({cell.text for cell in cells.values()}) == 1 and len(self.block.bands) > 2
        is_named = name and _is_caption(name) and not _OF_SUMMARY.fullmatch(name.text)
        if is_named and 2 * len(cells) > len(self.block.bands):
            return False
        captions = {cell.text for place in cells if (cell := self._caption(number, place))}
        return 3 * len(captions) > 2 * len(cells)

    def _holds_values(self, number: int) -> bool:
        line, name, bands = self.block.lines[number], self.names[number], self.block.bands
        if self._correction(number):
            return self._correction(number) != Role.NAME
        if (quantity := self.quantities[number]) and quantity.kind is Kind.COMPANION:
            return False
        cells = {p: line[p] for p in bands if p in line and not says_no_value(line[p])}
        if self._is_summary(number, cells):
            return False
        values = [value for cell in cells.values() if (value := value_or_none(cell))]
        # Cells that were meant as numbers count too: a line of them is refused, not passed over.
        meant = sum(
            bool(cell.fault) or bool(re.fullmatch(r"\W{0,3}\d.{0,11}", cell.text)) for cell in cells.values()
        )
        count = max(len(values), meant)
        if not count or (count < 3 and 2 * count < len(cells)):
            return False
        if len(values) >= 2 and 2 * sum(value.plausible for value in values) < len(values):
            return False
        if 2 * count > len(bands):
            return True
        if name and _REMARK.fullmatch(name.text):
            return False
        # "Mass, 380" below a table across falls under its first bands.
        short = len(bands) > 4 and len(cells) <= 3 and count <= 2 and max(cells) <= self.first + 2
        return not (self.block.across and short)

    def _is_record_without_values(self, number: int) -> bool:
        line, name = self.block.lines[number], self.names[number]
        if not name or not self.block.across or self._correction(number) or _REMARK.fullmatch(name.text):
            return False
        under_bands = [line[place] for place in self.block.bands if place in line]
        described = any(place in self.headings and cell is not name for place, cell in line.items())
        return all(map(says_no_value, under_bands)) and (described or bool(under_bands))

    def _check_alignment(self, number: int, line: Line) -> None:
        block, axis = self.block, self.block.axis
        hint = DECIMAL_COMMAS if block.across and block.sheet.separator == "," else ""
        for place in (place for place in line if self.first - 1 <= place <= self.last + 1):
            label = axis.get(place)
            if place in block.bands or not _is_number(line.get(place)) or (label and band_of(label.text)):
                continue
            if self._stands_apart(number, place):
                continue
            if label is None and (place > self.first or self._is_unlabelled_first_value(line, place)):
                raise line[place].error(f"The value {quoted(line[place].text)} has no band.{hint}")
            if label and (frequency_of(label.checked_text()) or re.match(r"\d\S{0,6}$", label.text)):
                raise label.error(
                    f"{quoted(label.text)} is not a one-third-octave or octave band. Correct it or remove it."
                )
        if block.across and block.sheet.widths and max(axis) > self.last and max(line) > max(axis):
            raise line[max(line)].error(f"The row has more cells than the heading.{hint}")
        if block.across:
            block.sheet.check_reaches(number, self.last)
            block.sheet.check_not_split(number, block.number)
        if block.sheet.separator == SPACES and (absent := [p for p in block.bands if p not in line]):
            raise ReadError(MISSING, Position(row=number if block.across else absent[0]))

    def _stands_apart(self, number: int, place: int) -> bool:
        """Whether a number at the edge of the table is known to be no value of a band."""
        if self.first < place < self.last:
            return False
        if self.block.across and self.block.sheet.separator == SPACES:
            return place not in self.block.axis
        return place not in self.block.axis and self._caption(number, place) is not None

    def _is_unlabelled_first_value(self, line: Line, place: int) -> bool:
        """A number just before the first band is a name only where the line has no other."""
        return self._name_cell(line) is not line[place] and place - 1 in line

    def _series(self, number: int) -> Series:
        block, line, name = self.block, self.block.lines[number], self.names[number]
        series = Series(
            block.name or (" ".join(name.text.split()) if name else ""),
            block.position(number),
            {band for place, band in block.bands.items() if band_of(block.axis[place].text)},
            {},
            quantity=self.quantities[number],
        )
        is_impact = series.quantity is not None and series.quantity.kind in (Kind.IMPACT, Kind.FIELD_IMPACT)
        upper_bounds = []
        for place, band in block.bands.items():
            cell = line.get(place)
            if cell is None or says_no_value(cell):
                continue
            if is_impact and (cell := without_upper_bound(cell)) != line[place]:
                upper_bounds.append(f"{band:g}")
            # A band that is not used may hold anything, such as a meter's mark for “under range”.
            series.values[band] = BandValue(0, False, "") if is_outside(band) else checked_value(cell)
        if upper_bounds:
            series.notes.append(
                f"The upper bounds (≤) at {', '.join(upper_bounds)} Hz were taken as printed."
            )
        for place, cell in line.items():
            heading = self.headings.get(place)
            is_width = heading and re.fullmatch(r"band[ _]?width|bands", heading.text, re.IGNORECASE)
            if is_width and cell.text.lower() in ("octave", "third"):
                series.says_octave = cell.text.lower() == "octave"
                self._mark_heading(place, cell)
        return series

    def _check_split_decimals(self, found: dict[int, Series]) -> None:
        """125,38,5 in a file with commas may be one value, 38.5, and not two."""
        block = self.block
        if block.across or block.sheet.separator != ",":
            return
        for number, series in found.items():
            cells = [block.lines[number][place] for place in block.bands if place in block.lines[number]]
            if number - 1 not in found or not all(cell.text.isdigit() for cell in cells):
                continue
            name = self.names[number - 1]
            heading_rows = self.frequency_places or [name.position.row if name else self.first - 1]
            headed = any(row in block.lines[number] for row in heading_rows)
            if not (headed or self._correction(number)) and (
                found[number - 1].name or all(len(cell.text) == 1 for cell in cells)
            ):
                raise ReadError(
                    f"This column has no heading, and may be the decimals of the one before.{DECIMAL_COMMAS}"
                    " If it is a spectrum, give it a name.",
                    cells[0].position if cells else series.position,
                )
        name = self.names[min(found)]
        for heading_row in self.frequency_places[:1] or ([name.position.row] if name else []):
            for row in block.bands:
                block.sheet.check_not_split(row, heading_row)

    def _note_short_rows(self, found: dict[int, Series]) -> None:
        block, widths = self.block, self.block.sheet.widths
        needed = max(block.axis) if block.across else max(found)
        for number, series in found.items():
            rows = [number] if block.across else block.bands
            if series.values and (short := [row for row in rows if widths.get(row, needed) < needed]):
                series.notes.append(
                    f"Row {short[0]} has fewer cells than its table. Check that no value has moved left."
                )

    def _apply_bound_signs(self, found: dict[int, Series]) -> None:
        """Laboratories often give the ≥ signs a narrow column of their own, before the values."""
        for number, line in self.block.lines.items():
            series = found.get(number + 1) or found.get(number - 1)
            if number in found or series is None:
                continue
            for place, band in self.block.bands.items():
                if place in line and line[place].text in _BOUND_SIGNS and band in series.values:
                    series.values[band] = series.values[band]._replace(lower_bound=True)
                    self.grid.cells[line[place].position] = Role.VALUES
