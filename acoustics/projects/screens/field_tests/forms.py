"""The form of a field test. It only carries text: the schema validates."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS

from acoustics.engine.field.doubts import doubts
from acoustics.engine.spectra.decibels import figure
from acoustics.projects.calculation.field_tests.results import readings_of, room_names, setting_of
from acoustics.projects.schema import PairSpec, validated
from acoustics.projects.schema.field_tests import FieldTestSpec
from acoustics.projects.schema.units import Dimension, SizeError, parse_size, size_text, symbol
from acoustics.projects.storage.wording import without_unit
from catalog.validation import InvalidInputError, Problem

from .grid import Arranged, Row

SOUNDS = {"airborne": "Airborne", "impact": "Impact"}
_STANDARDS = {"astm": "ASTM E336 and E1007", "iso": "ISO 16283"}
_SIZES: dict[str, Dimension] = {"volume_m3": "volume", "area_m2": "area"}
_NUMBERS = {"temperature_c": "°C", "reverberation_63_s": "s"}
_TEXTS = ("sound", "standard", "direction", "date", "tester", "reference", "notes")
FOLDED = ("standard", *_SIZES, *_NUMBERS, "octave", "open_rooms", "notes")
# The band is said by the cell, and once for all the cells with one message.
_BAND_NAMED = re.compile(r" at \d+ Hz(?=\. )")


def _line(label: str, help_text: str = "", **attributes: str) -> forms.CharField:
    return forms.CharField(
        label=label, required=False, help_text=help_text, widget=forms.TextInput(attributes)
    )


def _check(label: str) -> forms.BooleanField:
    return forms.BooleanField(label=label, required=False)


def typed(test: FieldTestSpec, units: str) -> dict[str, Any]:
    """A test's keys as the form's fields hold them."""
    texts: dict[str, Any] = {key: str(getattr(test, key) or "") for key in _TEXTS}
    texts |= {key: size_text(size, units, _SIZES[key]) for key in _SIZES if (size := getattr(test, key))}
    texts |= {key: figure(number, 4) for key in _NUMBERS if (number := getattr(test, key)) is not None}
    return texts | {
        "averaged": test.averaged,
        "octave": test.band_width == "octave",
        "open_rooms": not test.enclosed,
    }


class FieldTestForm(forms.Form):
    sound = forms.ChoiceField(label="Sound", choices=SOUNDS, widget=forms.RadioSelect)
    direction = forms.ChoiceField(label="Direction tested")
    date = forms.CharField(label="Date", required=False, widget=forms.DateInput({"type": "date"}))
    tester = _line("Tested by")
    reference = _line("Reference")
    averaged = _check("Each level is already an average over microphone positions, or a sweep")
    standard = forms.ChoiceField(label="Standard", choices=_STANDARDS)
    volume_m3 = _line("Receiving room’s volume", "If it is not as in the pair.")
    area_m2 = _line("Shared area", "If it is not as in the pair.")
    temperature_c = _line("Temperature", "For ASTM’s absorption.", **{"data-unit": "°C"})
    reverberation_63_s = _line("T of the 63 Hz octave", "ISO, in a room under 25 m³.", **{"data-unit": "s"})
    octave = _check("The finished spectrum is in octave bands")
    open_rooms = _check("A room is not enclosed")
    notes = forms.CharField(
        label="Notes",
        required=False,
        help_text="Printed on the test sheet: instruments, calibration, the state of the rooms.",
        widget=forms.Textarea({"rows": 2}),
    )

    def __init__(self, pair: PairSpec, units: str, rows: list[Row], data: Mapping[str, Any]) -> None:
        super().__init__(data)
        self.pair, self.units, self.rows = pair, units, rows
        first, second = room_names(pair)
        choices = {"forward": f"As entered: {first} → {second}", "reverse": f"In reverse: {second} → {first}"}
        self.fields["direction"] = forms.ChoiceField(label="Direction tested", choices=choices)
        for key, dimension in _SIZES.items():
            self.fields[key].widget.attrs["data-unit"] = symbol(dimension, units)

    @property
    def folded(self) -> list[forms.BoundField]:
        return [self[key] for key in FOLDED]

    @property
    def unfolded(self) -> bool:
        """Whether anything unusual, or an error, stands among the folded fields."""
        usual = {"standard": self.pair.standard, "temperature_c": "20"}
        return any(
            each.errors or (each.value() and each.value() != usual.get(each.name)) for each in self.folded
        )

    def _size(self, key: str) -> float:
        """A size that is shown rounded, and was left alone, stays as it is stored."""
        text, stored = self.cleaned_data[key], (getattr(test, key) for test in self.pair.field_tests)
        same = (size for size in stored if size and size_text(size, self.units, _SIZES[key]) == text)
        return next(same, None) or parse_size(text, self.units, _SIZES[key])

    def _details(self) -> dict[str, Any]:
        given = self.cleaned_data
        data = {key: given[key] for key in _TEXTS if given.get(key)}
        data |= {key: without_unit(given[key], unit) for key, unit in _NUMBERS.items() if given.get(key)}
        for key in filter(given.get, _SIZES):
            try:
                data[key] = self._size(key)
            except SizeError as error:
                self.add_error(key, str(error))
        width = "octave" if given["octave"] else "third"
        return data | {
            "averaged": given["averaged"],
            "enclosed": not given["open_rooms"],
            "band_width": width,
        }

    def refuse(self, problems: Iterable[Problem], arranged: Arranged | None = None) -> None:
        for problem in problems:
            row, bands = arranged.find(problem.place) if arranged else (None, [])
            key = (
                {"band_width": "octave"}.get(str(problem.place[0]), str(problem.place[0]))
                if problem.place
                else ""
            )
            if row is not None:
                row.refuse(_BAND_NAMED.sub("", problem.message) if bands else problem.message, *bands)
            elif problem.message not in self.errors.get(key if key in self.fields else NON_FIELD_ERRORS, ()):
                self.add_error(key if key in self.fields else None, problem.message)

    def _validated(self, details: dict[str, Any], arranged: Arranged) -> FieldTestSpec | None:
        try:
            return validated(FieldTestSpec, details | arranged.data)
        except InvalidInputError as error:
            self.refuse(error.problems, arranged)
            return None

    def test(self) -> FieldTestSpec | None:
        """None if there is an error; it then stands at its field or cell. So does any doubt about a reading."""
        self.is_valid()
        details, arranged = self._details(), Arranged(self.rows)
        test = self._validated(details, arranged)
        if test is None:
            # A test is checked as a whole only once its values are sound, so again without those refused.
            self._validated(
                {key: details[key] for key in details.keys() - self.errors.keys()}, Arranged(self.rows)
            )
            return None
        if self.errors or any(row.errors for row in self.rows):
            return None
        for note in doubts(readings_of(test), setting_of(test, self.pair)) if test.positions else ():
            if row := arranged.find(note.place)[0]:
                row.doubts[note.text] = [int(band) for (band,) in note.reach]
        return test
