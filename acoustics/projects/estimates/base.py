"""What all estimates share."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from textwrap import shorten
from typing import Any, ClassVar, NamedTuple, TypeVar

from acoustics.engine.spectra.bands import by_band, name_bands
from acoustics.engine.spectra.decibels import Array, figure, round_half_up
from catalog.library import Library, Shelf, UnknownCodeError
from catalog.records import AssemblyRecord, LiningRecord
from catalog.validation import MAX_NAME_LENGTH, InvalidInputError, Problem, Strict, refusal

from ..calculation.resolving.engine_input import mass_from_layers_flag

R = TypeVar("R", AssemblyRecord, LiningRecord)
_PARAGRAPH_LENGTH = 1000
MASS_IF_UNKNOWN = "Needed only if neither its record nor its layers give one."


class Working(NamedTuple):
    """One line of arithmetic."""

    formula: str
    text: str


@dataclass
class Estimate:
    """`findings` are uses outside a formula's range, and stay with the record. `notes` are advice."""

    values: dict[str, Any] = field(default_factory=dict)
    workings: list[Working] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # A spectrum to show where the record itself stores none.
    shown_db: dict[int, float] | None = None

    def work(self, formula: str, text: str) -> None:
        self.workings.append(
            Working(formula, re.sub(r" (?=(dB|Hz|kg/m²)(\W|$))", "\N{NO-BREAK SPACE}", text))
        )

    def inherit(self, record: AssemblyRecord | LiningRecord) -> None:
        """Keep the warning of a record that the estimate rests on."""
        if record.warning and (finding := f"Of {record.code}: {record.warning}") not in self.findings:
            self.findings.append(finding)
        if record.fire_safety:
            self.values["fire_safety"] = True

    def finish(
        self, *, code: str, source: str, reference: str, description: str, **values: Any
    ) -> "Estimate":
        self.values |= values | {
            "code": code,
            "estimated": True,
            "source": clipped(source, MAX_NAME_LENGTH),
            "test_reference": clipped(reference, MAX_NAME_LENGTH),
            "description": clipped(description, _PARAGRAPH_LENGTH),
            "warning": clipped(" ".join(self.findings), _PARAGRAPH_LENGTH),
        }
        return self


class Inputs(Strict):
    """The inputs of one kind of estimate."""

    heading: ClassVar[str]
    purpose: ClassVar[str]
    # The kind of own record that it makes.
    makes: ClassVar[str]
    # The keys by the heading that they stand under in the form.
    groups: ClassVar[Mapping[str, tuple[str, ...]]]
    # Keys that apply only where another key has one of some values.
    only_for: ClassVar[Mapping[str, tuple[str, tuple[str, ...]]]] = {}
    choice_labels: ClassVar[Mapping[str, Mapping[str, str]]] = {}

    def estimate(self, library: Library) -> Estimate:
        """Raises InvalidInputError, with each problem at its key."""
        raise NotImplementedError

    def need(self, *keys: str) -> None:
        if missing := [key for key in keys if getattr(self, key) in (None, "")]:
            raise InvalidInputError(Problem((key,), "This is needed.") for key in missing)

    def record(self, shelf: Shelf[R], key: str) -> R:
        self.need(key)
        try:
            return shelf[getattr(self, key)]
        except UnknownCodeError as error:
            raise refusal(str(error), key) from None

    def known_or_given(self, key: str, known: float | None, record: AssemblyRecord, noun: str) -> float:
        """A property of a record, which may be typed only where the record lacks it."""
        given: float | None = getattr(self, key)
        if known is None:
            if given is None:
                raise refusal(f"{record.code} has no {noun}. Enter it here.", key)
            return given
        if given not in (None, known):
            raise refusal(f"{record.code} has its own {noun}, {figure(known, 4)}. Clear this one.", key)
        return known

    def mass_of(self, record: AssemblyRecord, key: str, made: Estimate) -> tuple[float, str]:
        """In kg/m² and in words: its own, else the one typed at `key`, else that of its layers."""
        if getattr(self, key) is None and (mass := record.mass_from_layers_kg_m2):
            made.notes.append(mass_from_layers_flag(record).text)
            return mass, f"{figure(mass)} kg/m² from its layers"
        mass = self.known_or_given(key, record.mass_kg_m2, record, "mass")
        return mass, f"{figure(mass)} kg/m²"


def clipped(text: str, length: int) -> str:
    return shorten(text, length, placeholder=" …")


def rounded(value: float, decimals: int = 1) -> float:
    return float(round_half_up(value, decimals))


def stored(values: Array, decimals: int = 1) -> dict[int, float]:
    """An array at THIRDS_HZ as a record holds it."""
    return by_band(round_half_up(values, decimals))


def band_span(bands_hz: Iterable[int]) -> str:
    bands = sorted(bands_hz)
    return name_bands(bands) if len(bands) < 3 else f"{bands[0]} to {bands[-1]} Hz"


def term(value: float, decimals: int = 2) -> str:
    """A number with the sign that adds it to a sum."""
    return f"{'−' if value < 0 else '+'} {figure(abs(value), decimals)}"
