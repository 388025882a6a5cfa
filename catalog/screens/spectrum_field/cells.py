"""Between a spectrum and the text in its row of cells."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import TypeAdapter, ValidationError

from catalog.reading import ReadError, Reading, read_pasted
from catalog.reading.numbers import parse_number
from catalog.reading.quantities import Kind as Of
from catalog.reading.spectra.grid import Corrections, GridError
from catalog.validation import ImprovementSpectrum, LevelSpectrum, SecondsSpectrum, problems_of

MAX_CELL_LENGTH = 30
_LOWER_BOUND = re.compile(r"^(≥|⩾|>=?)\s*")


@dataclass(frozen=True)
class Kind:
    unit: str
    axis_title: str
    check: TypeAdapter[dict[int, float]]
    takes: tuple[Of, ...]
    """The kinds of quantity that a pasted heading may name."""


KINDS = {
    "level": Kind("dB", "dB", TypeAdapter(LevelSpectrum), (Of.LABORATORY,)),
    "improvement": Kind(
        "dB", "Change (dB)", TypeAdapter(ImprovementSpectrum), (Of.IMPROVEMENT, Of.LABORATORY)
    ),
    "unrated": Kind(
        "dB", "dB", TypeAdapter(ImprovementSpectrum), (Of.LABORATORY, Of.IMPROVEMENT, Of.VIBRATION)
    ),
    "impact": Kind("dB", "Ln (dB)", TypeAdapter(LevelSpectrum), (Of.IMPACT,)),
    "flanking-impact": Kind("dB", "Ln,f (dB)", TypeAdapter(LevelSpectrum), (Of.IMPACT,)),
    "covering": Kind("dB", "ΔL (dB)", TypeAdapter(ImprovementSpectrum), (Of.IMPACT_IMPROVEMENT,)),
    "seconds": Kind("s", "Seconds", TypeAdapter(SecondsSpectrum), (Of.TIME,)),
}


class Bands(dict[int, float]):
    """Values by band in Hz, and those of them that are lower bounds."""

    def __init__(self, values: Mapping[Any, float] | None = None, lower_bound_hz: Iterable[int] = ()) -> None:
        super().__init__(sorted((int(band), value) for band, value in (values or {}).items()))
        self.lower_bound_hz = tuple(band for band in sorted(lower_bound_hz) if band in self)


def plain_number(value: float) -> str:
    """Without “.0”, and reading back as the same number."""
    return repr(float(value) + 0.0).removesuffix(".0")


@dataclass(frozen=True)
class Cells:
    """What the user typed, and pasted text that has not been read into the cells yet."""

    texts: Mapping[int, str] = field(default_factory=dict)
    pasted: str = ""
    octave: bool = False

    @classmethod
    def of(cls, values: Mapping[Any, float] | None) -> "Cells":
        bounds = getattr(values, "lower_bound_hz", ())
        return cls({b: ("≥" if b in bounds else "") + plain_number(v) for b, v in Bands(values).items()})

    def read(self, kind: str) -> tuple[Bands, dict[int, str]]:
        """The values that can be used, and what is wrong with each of the other cells."""
        values: dict[int, float] = {}
        bounds, errors = [], {}
        for band, typed in self.texts.items():
            text, marks = _LOWER_BOUND.subn("", typed.strip())
            bounds += [band] * marks
            try:
                if len(text) > MAX_CELL_LENGTH:
                    raise ValueError("Enter one number.")
                if text or marks:
                    values |= KINDS[kind].check.validate_python({band: parse_number(text, thousands=False)})
            except ValidationError as error:
                errors[band] = problems_of(error)[0].message
            except ValueError as error:
                errors[band] = str(error)
        return Bands(values, bounds), errors

    def with_paste(
        self, kind: str, first_band_hz: int | None = None, corrections: Corrections | None = None
    ) -> tuple["Cells", Reading]:
        """The cells after reading the pasted text, and what the reader made of it. Raises ReadError.

        Values with their bands replace the whole spectrum. Bare values overwrite the cells from
        `first_band_hz` on, as in a spreadsheet.
        """
        try:
            reading, labelled = read_pasted(self.pasted, corrections=corrections), True
        except ReadError as error:
            if first_band_hz is None or isinstance(error, GridError):
                raise
            reading, labelled = read_pasted(self.pasted, first_band_hz, octave=self.octave), False
        reading = reading.of_kinds(KINDS[kind].takes)
        found = reading.only()
        if not found.values:
            raise ReadError("There is no value between 50 and 5000 Hz in the pasted text.")
        covered = range(first_band_hz or 0, max(found.values) + 1)
        kept = {} if labelled else {band: text for band, text in self.texts.items() if band not in covered}
        placed = Cells.of(Bands(found.values, found.lower_bound_hz)).texts
        return Cells({**kept, **placed}, octave=found.octave), reading
