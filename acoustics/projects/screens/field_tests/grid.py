"""Between a field test and the rows of text in which its readings are edited."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from acoustics.engine.errors import Place
from acoustics.engine.field.quantities import QUANTITIES
from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.projects.schema.field_tests import MAX_POSITIONS, MAX_READINGS, FieldTestSpec
from catalog.reading.numbers import parse_number
from catalog.screens.spectrum_field.cells import MAX_CELL_LENGTH, plain_number

SOURCE, RECEIVING, BACKGROUND, TIME = "source_db", "receiving_db", "background_db", "reverberation_s"
SOURCE_CORNER, RECEIVING_CORNER, LEFT_OUT = "source_corners_db", "receiving_corners_db", "out"
# Each is the key of the test, or of a position, that takes such a row.
READINGS = {
    SOURCE: "Source room",
    RECEIVING: "Receiving room",
    BACKGROUND: "Background",
    TIME: "Reverberation time",
    SOURCE_CORNER: "Source corner",
    RECEIVING_CORNER: "Receiving corner",
}
AT_A_POSITION = (SOURCE, RECEIVING, SOURCE_CORNER, RECEIVING_CORNER)
FINISHED = {key: quantity.symbol for key, quantity in QUANTITIES.items() if quantity.rating_key}
# With room for the rows of a file that are left out.
MAX_ROWS = MAX_READINGS + 50
_BOUND = re.compile(r"^(?:[≥⩾≤⩽]|[<>]=?)\s*")
_LONGEST_NAME = 80
_NO_POSITION = f"Number the positions of the source from 1 to {MAX_POSITIONS}."


@dataclass
class Row:
    """One reading as it is typed. `role` is a key of READINGS or FINISHED, LEFT_OUT, or empty until chosen.

    `errors` and `doubts` map each message to the bands that it is about.
    """

    role: str = ""
    position: str = "1"
    name: str = ""
    texts: dict[int, str] = field(default_factory=dict)
    errors: dict[str, list[int]] = field(default_factory=dict)
    doubts: dict[str, list[int]] = field(default_factory=dict)

    @property
    def filled(self) -> bool:
        return any(self.texts.values())

    def is_refused(self, band: int) -> bool:
        return any(band in bands for bands in self.errors.values())

    def refuse(self, message: str, *bands: int) -> None:
        """A cell keeps its first message."""
        if not any(map(self.is_refused, bands)):
            self.errors.setdefault(message, []).extend(bands)


def texts_of(values: Mapping[int, float], limited_hz: Iterable[int] = (), sign: str = "≥") -> dict[int, str]:
    limited = set(limited_hz)
    return {band: sign * (band in limited) + plain_number(value) for band, value in values.items()}


def empty_rows(sound: str) -> list[Row]:
    return [Row(role) for role in (SOURCE, RECEIVING, BACKGROUND, TIME)[sound == "impact" :]]


def rows_of(test: FieldTestSpec) -> list[Row]:
    if test.quantity:
        sign = "≤" if test.sound == "impact" else "≥"
        return [Row(test.quantity, texts=texts_of(test.values_db or {}, test.limited_hz, sign))]
    rows = [
        Row(role, str(number), texts=texts_of(spectrum))
        for number, position in enumerate(test.positions, 1)
        for role in AT_A_POSITION
        for spectrum in getattr(position, role)
    ]
    return rows + [
        Row(role, texts=texts_of(spectrum))
        for role in (BACKGROUND, TIME)
        for spectrum in test.spectra(role).values()
    ]


def posted_rows(posted: Mapping[str, Any]) -> list[Row]:
    rows = []
    for index in range(MAX_ROWS):
        if (role := posted.get(f"r{index}-role")) is not None:
            rows.append(
                Row(
                    role if role in (*READINGS, *FINISHED, LEFT_OUT) else "",
                    posted.get(f"r{index}-position", "1").strip(),
                    posted.get(f"r{index}-name", "")[:_LONGEST_NAME],
                    {band: posted.get(f"r{index}-{band}", "").strip() for band in THIRDS_HZ},
                )
            )
    return rows


def _values(row: Row) -> tuple[dict[int, float], list[int]]:
    """The numbers of a row, and the bands that are marked as limits. Other cells get their error."""
    values, limited = {}, []
    for band, typed in row.texts.items():
        text, marks = _BOUND.subn("", typed)
        if not typed or row.is_refused(band):
            continue
        if marks and row.role not in FINISHED:
            row.refuse("Only a finished spectrum takes ≥ or ≤. Enter the reading itself.", band)
            continue
        try:
            if len(text) > MAX_CELL_LENGTH:
                raise ValueError("Enter one number.")
            values[band] = parse_number(text, thousands=False)
        except ValueError as error:
            row.refuse(str(error), band)
        else:
            limited += [band] * marks
    return values, limited


class Arranged:
    """The rows as keys of a test, and the way back from the place of a key to its row."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.data: dict[str, Any] = {}
        self._rows: dict[Place, Row] = {}
        self._empty = [row for row in rows if not row.filled]
        used = [row for row in rows if row.filled and row.role != LEFT_OUT]
        for row in used:
            if not row.role:
                row.refuse("Choose what this row is, or leave it out.")
            elif row.role in AT_A_POSITION and row.position not in map(str, range(1, MAX_POSITIONS + 1)):
                row.refuse(_NO_POSITION)
        used = [row for row in used if row.role and _NO_POSITION not in row.errors]
        if finished := [row for row in used if row.role in FINISHED]:
            self._finished(finished[0], used)
        else:
            self._readings(used)

    def _finished(self, row: Row, used: Sequence[Row]) -> None:
        for other in used:
            if other is not row:
                other.refuse(
                    f"A test has its readings or one finished spectrum. Leave out this or {FINISHED[row.role]}."
                )
        quantity, (values, limited) = QUANTITIES[row.role], _values(row)
        self.data = {"sound": quantity.sound, "standard": quantity.standard, "quantity": quantity.key}
        self.data |= {"values_db": values, "limited_hz": limited}
        self._rows["values_db",] = row

    def _readings(self, used: Sequence[Row]) -> None:
        count = max((int(row.position) for row in used if row.role in AT_A_POSITION), default=0)
        self.data["positions"] = positions = [dict[str, Any]() for _ in range(count)]
        for row in used:
            at: Place = ("positions", int(row.position) - 1) if row.role in AT_A_POSITION else ()
            spectra = (positions[int(at[1])] if at else self.data).setdefault(row.role, [])
            self._rows[*at, row.role, len(spectra)] = row
            spectra.append(_values(row)[0])
        for key in (BACKGROUND, TIME):
            if len(self.data.get(key, ())) == 1:
                self.data[key] = self.data[key][0]
                self._rows[key,] = self._rows.pop((key, 0))

    def find(self, place: Place) -> tuple[Row | None, list[int]]:
        """The row that a place lies in, or else an empty one that is meant for it; and its band, if any."""
        for length in range(len(place), 0, -1):
            if row := self._rows.get(place[:length]):
                return row, [int(band) for band in place[length : length + 1]]
        position = str(int(place[1]) + 1) if len(place) == 3 and place[0] == "positions" else None
        meant = (row for row in self._empty if place[-1:] == (row.role,) and position in (None, row.position))
        return next(meant, None), []
