"""One row of an imported table, laid over the values that its record has now."""

import re
from collections.abc import Container
from typing import Any

from acoustics.engine.spectra.bands import only_octave_centres

from ..models import Lining
from ..reading import Cell, ReadError, Row, Table
from ..reading.errors import quoted
from ..reading.spectra.labels import band_value, says_no_value, without_upper_bound
from ..reading.spectra.rating import unmeasured_zeros
from ..records.base import FACTS
from ..records.impact import IMPACT_RATING_NAMES
from .laboratory_tables import PartialRow
from .layout import Layout, SpectrumColumns
from .values import Values, from_cell, is_empty, same

_WITH_TERM = re.compile(r"([\d.,]{1,6}) ?\([-−–+\d;, ]{1,12}\)(?: ?dB)?")
_MARKED_BANDS = ("interpolated_hz", "lower_bound_hz")


class RowReader:
    """A column that the file lacks keeps its value, and an empty cell clears it.

    A spectrum is replaced as a whole, so that two measurements are never mixed.
    """

    def __init__(self, layout: Layout, table: Table, row: Row, old: Values) -> None:
        self.layout, self.table, self.row, self.old = layout, table, row, old
        self.values = dict(old)
        self.errors: list[ReadError] = []
        self.notes: list[str] = []
        self._bounds: dict[str, list[Any]] = {"lower_bound_hz": [], "lower_bounds": []}

    def read(self) -> Values:
        self._check_length()
        for field in self.layout.fields:
            if field.heading in self.table.headings:
                self._read_field(field.heading)
        changed = [spectrum for spectrum in self.layout.spectra if self._read_spectrum(spectrum)]
        self._settle_marks(changed)
        for spectrum in changed:
            self._note_zeros(spectrum)
        if not self.errors:
            self._settle_band_width(bool(changed))
        return self.values

    def _check_length(self) -> None:
        bands = [name for name in self.table.headings if name not in self.layout.by_heading]
        if any(name in self.row.cells for name in bands):
            last = max(self.table.headings[name].position.column for name in bands)
            self.table.sheet.check_reaches(self.row.position.row, last)

    def _set(self, heading: str, value: Any) -> None:
        if is_empty(value):
            self.values.pop(heading, None)
        else:
            self.values[heading] = self.old[heading] if same(self.old.get(heading), value) else value

    def _read_field(self, heading: str) -> None:
        field, cell = self.layout.by_heading[heading], self.row.cells.get(heading)
        try:
            if cell is None or (field.form != "text" and says_no_value(cell)):
                if heading not in ("status", "band_width", *FACTS):
                    self._set(heading, None)
            elif heading in IMPACT_RATING_NAMES:
                self._set(heading, from_cell(field, self._without_term(cell)))
            elif field.path:
                self._set(heading, self._level(cell, "lower_bounds", field.path))
            else:
                self._set(heading, from_cell(field, cell))
        except ReadError as error:
            self.errors.append(error)

    def _without_term(self, cell: Cell) -> Cell:
        """Of 60 (-1). A record's CI is always that of its spectrum."""
        found = _WITH_TERM.fullmatch(cell.text)
        if found:
            self.notes.append(f"The adaptation term of {quoted(cell.text)} at {cell.position} is not kept.")
        return cell._replace(text=found[1]) if found else cell

    def _level(self, cell: Cell, flag: str, mark: int | str) -> float:
        value = band_value(cell)
        if value.footnote:
            self.notes.append(f"The footnote mark of {quoted(cell.text)} at {cell.position} was ignored.")
        if value.lower_bound and not flag:
            raise cell.error("This spectrum cannot hold a lower bound (≥).")
        if value.lower_bound:
            self._bounds[flag].append(mark)
        return value.number

    def _read_spectrum(self, spectrum: SpectrumColumns) -> bool:
        """Whether it changed."""
        lacked = isinstance(self.row, PartialRow) and self.row.lacks is spectrum
        if lacked or self.table.headings.keys().isdisjoint(spectrum.headings.values()):
            return False
        of_path = spectrum.place[0] == "paths"
        flag = "lower_bounds" if of_path else "" if spectrum.prefix else "lower_bound_hz"
        for band, heading in spectrum.headings.items():
            cell = self.row.cells.get(heading)
            if cell and spectrum.symbol.startswith("Ln") and (printed := without_upper_bound(cell)) != cell:
                self.notes.append(f"The upper bound {quoted(cell.text)} at {band} Hz was taken as printed.")
                cell = printed
            try:
                mark = spectrum.prefix if of_path else band
                self._set(
                    heading, None if cell is None or says_no_value(cell) else self._level(cell, flag, mark)
                )
            except ReadError as error:
                self.errors.append(error)
        return any(self.old.get(name) != self.values.get(name) for name in spectrum.headings.values())

    def _note_zeros(self, spectrum: SpectrumColumns) -> None:
        values = {band: self.values[name] for band, name in spectrum.headings.items() if name in self.values}
        if zeros := unmeasured_zeros(values, lining=self.layout.model is Lining)[1]:
            self.notes.append(f"{zeros} If so, leave such cells empty.")

    def _settle_marks(self, changed: list[SpectrumColumns]) -> None:
        """The marks of an old spectrum go with it, unless the file has a column for them."""
        main = self.layout.spectra[0]
        if main in changed and not main.prefix:
            bands = {band for band, heading in main.headings.items() if heading in self.values}
            same_as_before = {
                b for b in bands if self.old.get(main.heading(b)) == self.values[main.heading(b)]
            }
            for heading in _MARKED_BANDS:
                if heading not in self.table.headings:
                    self._set(
                        heading, tuple(band for band in self.old.get(heading, ()) if band in same_as_before)
                    )
        for heading, marks in self._bounds.items():
            if marks:
                self._set(heading, tuple(sorted({*self.values.get(heading, ()), *marks})))

    def _bands(self, present: Container[str]) -> set[int]:
        headings = (item for spectrum in self.layout.spectra for item in spectrum.headings.items())
        return {band for band, heading in headings if heading in present}

    def _settle_band_width(self, spectra_changed: bool) -> None:
        given = self.row.cells.get("band_width")
        filled = self._bands(self.row.cells.keys() & self.values.keys())
        if (given and not says_no_value(given)) or not spectra_changed or not filled:
            return
        if not only_octave_centres(filled):
            self.values["band_width"] = "third"
        elif len(self._bands(self.table.headings)) > 1 and only_octave_centres(
            self._bands(self.table.headings)
        ):
            self.values["band_width"] = "octave"
            self.notes.append("Read as octave bands.")
        elif filled != self._bands(self.old):
            cause = (
                "There are values only at octave centres, so they could be octaves or one-third octaves with "
                "gaps. Write “octave” or “third” in a column band_width."
            )
            self.errors.append(ReadError(cause, self.table.position(self.row, "band_width")))
