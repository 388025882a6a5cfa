"""A field test of a room pair: its readings, or a spectrum that was worked out elsewhere."""

import datetime
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Discriminator,
    Field,
    Tag,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from acoustics.engine.errors import Place
from acoustics.engine.field.quantities import METHOD_NAMES, QUANTITIES, quantities_of
from acoustics.engine.field.rating import contour_of
from acoustics.engine.field.readings import CORNER_BANDS_HZ
from acoustics.engine.spectra.bands import only_octave_centres
from acoustics.engine.spectra.decibels import figure
from catalog.validation import Area, Bands, LevelSpectrum, Line, Paragraph, Problem, Strict, Typed, refuse

from .values import Volume

MAX_FIELD_TESTS = 20
MAX_POSITIONS = 10
MAX_MICROPHONES = 12
MAX_CORNERS = 8
MAX_DECAYS = 36
MAX_READINGS = 150
_SHORTEST_S, _LONGEST_S = 0.05, 20


def _is_a_rooms_time(time_s: float) -> float:
    if time_s <= 0:
        raise refuse("A reverberation time must be above zero. A meter may write 0 where it found no decay.")
    if not _SHORTEST_S <= time_s <= _LONGEST_S:
        raise refuse(
            f"A room’s reverberation time lies from {_SHORTEST_S} to {_LONGEST_S} s. Check the unit."
        )
    return time_s


def _written_as_a_date(value: Any) -> Any:
    if value is None or isinstance(value, datetime.date):
        return value
    try:
        return datetime.date.fromisoformat(value)
    except (TypeError, ValueError):
        raise refuse("Write the date like 2024-04-30.") from None


def _one_or_several(value: Any) -> str:
    # Tags that `problems_of` leaves out of a key.
    return "<record>" if isinstance(value, list | tuple) else "<spectrum>"


RoomTime = Annotated[float, AfterValidator(_is_a_rooms_time), Typed]
TimeSpectrum = Annotated[dict[int, RoomTime], Bands]
Backgrounds = Annotated[
    Annotated[LevelSpectrum, Tag("<spectrum>")]
    | Annotated[tuple[LevelSpectrum, ...], Field(max_length=MAX_MICROPHONES), Tag("<record>")],
    Discriminator(_one_or_several),
]
Decays = Annotated[
    Annotated[TimeSpectrum, Tag("<spectrum>")]
    | Annotated[tuple[TimeSpectrum, ...], Field(max_length=MAX_DECAYS), Tag("<record>")],
    Discriminator(_one_or_several),
]
QuantityKey = Literal["dnt", "r", "dn", "lnt", "ln", "atl", "nnr", "nr", "anispl", "rtnispl", "ispl"]
Spectra = dict[Place, dict[int, float]]


class PositionSpec(Strict):
    """One place of the loudspeaker or tapping machine, with a spectrum for each microphone."""

    source_db: tuple[LevelSpectrum, ...] = Field((), max_length=MAX_MICROPHONES, title="Source room")
    receiving_db: tuple[LevelSpectrum, ...] = Field((), max_length=MAX_MICROPHONES, title="Receiving room")
    source_corners_db: tuple[LevelSpectrum, ...] = Field(
        (), max_length=MAX_CORNERS, title="Source room, corners"
    )
    receiving_corners_db: tuple[LevelSpectrum, ...] = Field(
        (), max_length=MAX_CORNERS, title="Receiving room, corners"
    )


class FieldTestSpec(Strict):
    """Give `positions`, or else a `quantity` with its `values_db`."""

    sound: Literal["airborne", "impact"] = Field(title="Sound")
    standard: Literal["astm", "iso"] | None = Field(
        None, title="Standard", description="That of the pair, unless given. A test then keeps it."
    )
    direction: Literal["forward", "reverse"] = Field(
        "forward", title="Direction", description="In reverse, the source stood in the pair’s receiving room."
    )
    date: Annotated[datetime.date | None, BeforeValidator(_written_as_a_date)] = Field(None, title="Date")
    tester: Line = Field("", title="Tested by")
    reference: Line = Field("", title="Reference")
    notes: Paragraph = Field("", title="Notes", description="Printed on the test sheet.")

    positions: tuple[PositionSpec, ...] = Field((), max_length=MAX_POSITIONS, title="Levels")
    background_db: Backgrounds | None = Field(None, title="Background")
    reverberation_s: Decays | None = Field(None, title="Reverberation time")
    reverberation_63_s: RoomTime | None = Field(
        None, title="T of the 63 Hz octave", description="For a receiving room under 25 m³, by ISO 16283."
    )
    averaged: bool = Field(False, title="Each reading is an average over microphone positions, or a sweep")

    quantity: QuantityKey | None = Field(None, title="Quantity")
    values_db: LevelSpectrum | None = Field(None, title="Finished spectrum")
    limited_hz: tuple[int, ...] = Field((), max_length=21, title="Bands at the limit of measurement")
    band_width: Literal["third", "octave"] = Field("third", title="Bands")

    volume_m3: Volume | None = Field(
        None, title="Receiving room’s volume", description="In place of the pair’s."
    )
    area_m2: Area | None = Field(None, title="Shared area", description="In place of the pair’s.")
    temperature_c: Annotated[float, Field(ge=-30, le=50), Typed] = Field(20, title="Temperature")
    enclosed: bool = Field(True, title="Both rooms are enclosed")

    @model_validator(mode="after")
    def _can_be_rated(self) -> Self:
        found = _finished_problems(self) if self.quantity or self.values_db else _reading_problems(self)
        if self.standard and (problems := list(found)):
            details: Any = [
                {"type": refuse(each.message), "loc": each.place, "input": None} for each in problems
            ]
            raise ValidationError.from_exception_data("FieldTestSpec", details)
        return self

    @property
    def rated_hz(self) -> tuple[int, ...]:
        return contour_of(self.standard or "iso", self.sound, self.band_width == "octave").bands_hz

    def spectra(self, key: str) -> Spectra:
        """Those of a key of the test, or of all its positions, by their places."""
        if key in PositionSpec.model_fields:
            return {
                ("positions", index, key, row): spectrum
                for index, position in enumerate(self.positions)
                for row, spectrum in enumerate(getattr(position, key))
            }
        given = getattr(self, key)
        if isinstance(given, dict):
            return {(key,): given}
        return {(key, row): spectrum for row, spectrum in enumerate(given or ())}


def _missing(spectra: Spectra, bands_hz: tuple[int, ...], why: str) -> Iterator[Problem]:
    for place, spectrum in spectra.items():
        for band in bands_hz:
            if band not in spectrum:
                yield Problem((*place, str(band)), f"There is no value at {band} Hz. {why}")


def _missing_rated(test: FieldTestSpec, spectra: Spectra) -> Iterator[Problem]:
    bands, method = test.rated_hz, METHOD_NAMES[test.standard or "iso", test.sound]
    for place, spectrum in spectra.items():
        if test.band_width == "third" and len(spectrum) > 3 and only_octave_centres(spectrum):
            marked = test.standard == "iso" and place == ("values_db",)
            way_out = "Mark them as octave bands." if marked else f"{method} needs one-third octaves."
            yield Problem(place, f"These are octave bands. {way_out}")
        else:
            yield from _missing({place: spectrum}, bands, f"The rating needs {bands[0]} to {bands[-1]} Hz.")


def _finished_problems(test: FieldTestSpec) -> Iterator[Problem]:
    standard = test.standard or "iso"
    known = [quantity for quantity in quantities_of(standard, test.sound) if quantity.rating_key]
    if not test.quantity or QUANTITIES[test.quantity] not in known:
        named = ", ".join(f"“{quantity.key}” ({quantity.symbol})" for quantity in known)
        yield Problem(("quantity",), f"By {METHOD_NAMES[standard, test.sound]}, it is one of {named}.")
        return
    for key in ("positions", "background_db", "reverberation_s", "reverberation_63_s"):
        if getattr(test, key):
            yield Problem((key,), "Give the readings or a finished spectrum, not both.")
    if not test.values_db:
        yield Problem(("values_db",), "This is needed.")
    elif test.band_width == "octave" and standard == "astm":
        yield Problem(("band_width",), "ASTM’s ratings need one-third octaves.")
    elif test.band_width == "octave" and not only_octave_centres(test.values_db):
        yield Problem(("band_width",), "The spectrum is marked as octaves, but has one-third-octave bands.")
    else:
        yield from _missing_rated(test, test.spectra("values_db"))
        if not set(test.limited_hz) <= set(test.values_db):
            yield Problem(("limited_hz",), "List only bands that the spectrum has.")


def _reading_problems(test: FieldTestSpec) -> Iterator[Problem]:
    if not test.positions:
        yield Problem(("positions",), "Give the levels in the rooms, or a finished spectrum.")
        return
    if test.band_width == "octave" or test.limited_hz:
        yield Problem(
            ("limited_hz" if test.limited_hz else "band_width",), "This is for a finished spectrum only."
        )
        return
    full = ("source_db", "receiving_db", "background_db", "reverberation_s")
    corners = test.spectra("source_corners_db") | test.spectra("receiving_corners_db")
    if (count := len(corners) + sum(len(test.spectra(key)) for key in full)) > MAX_READINGS:
        yield Problem(("positions",), f"A test may have at most {MAX_READINGS} readings; this has {count}.")
        return
    for index, position in enumerate(test.positions):
        yield from _position_problems(test, position, index)
    if test.standard == "iso" and not test.spectra("reverberation_s"):
        yield Problem(("reverberation_s",), "ISO 16283 needs the receiving room’s reverberation time.")
    for key in full:
        yield from _missing_rated(test, test.spectra(key))
    yield from _missing(corners, CORNER_BANDS_HZ, "A corner reading needs 50, 63 and 80 Hz.")


def _position_problems(test: FieldTestSpec, position: PositionSpec, index: int) -> Iterator[Problem]:
    at = ("positions", index)
    if not position.receiving_db:
        yield Problem((*at, "receiving_db"), f"Position {index + 1} needs a level in the receiving room.")
    if test.sound == "impact":
        for key in ("source_db", "source_corners_db"):
            if getattr(position, key):
                yield Problem((*at, key), "An impact test has no level in the source room.")
        return
    if not position.source_db:
        yield Problem((*at, "source_db"), f"Position {index + 1} needs a level in the source room.")
        return
    for row, received in enumerate(position.receiving_db):
        for source in position.source_db:
            bands = [band for band in test.rated_hz if band in received and band in source]
            louder = [band for band in bands if received[band] >= source[band]]
            if 2 * len(louder) > len(bands):
                band = louder[len(louder) // 2]
                yield Problem(
                    (*at, "receiving_db", row),
                    f"The receiving room is at least as loud as the source room in {len(louder)} of {len(bands)} "
                    f"bands ({figure(received[band], 1)} against {figure(source[band], 1)} dB at {band} Hz). "
                    "The rooms look swapped.",
                )
                break


def _with_the_pairs_standard(tests: Any, info: ValidationInfo) -> Any:
    """Written into each test, so that a later change to the pair cannot leave it without the bands it needs."""
    standard = (info.data or {}).get("standard")
    if not (standard and isinstance(tests, list | tuple)):
        return tests
    given = [
        test.as_data() if isinstance(test, FieldTestSpec) and not test.standard else test for test in tests
    ]
    return [
        test | {"standard": standard} if isinstance(test, dict) and test.get("standard") is None else test
        for test in given
    ]


FieldTests = Annotated[
    tuple[FieldTestSpec, ...], Field(max_length=MAX_FIELD_TESTS), BeforeValidator(_with_the_pairs_standard)
]
