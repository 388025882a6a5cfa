"""What a field test starts from. Arrays hold dB or s at THIRDS_HZ, with a row for each reading and NaN for no value."""

from dataclasses import dataclass
from typing import NamedTuple

from ..spectra.bands import Spectrum
from ..spectra.decibels import Array, round_half_up
from ..standards import Standard
from .quantities import Quantity

CORNER_BANDS_HZ = (50, 63, 80)
SMALL_ROOM_M3 = 25


class Room(NamedTuple):
    volume_m3: float
    least_side_m: float

    @property
    def small(self) -> bool:
        """Whether it needs corner readings; ISO 16283-1, clause 8."""
        return bool(round_half_up(self.volume_m3) < SMALL_ROOM_M3)


@dataclass(frozen=True)
class Setting:
    """The rooms in the direction tested. Rooms that share no partition have no `area_m2`."""

    standard: Standard
    sound: str
    source: Room
    receiving: Room
    area_m2: float | None
    temperature_c: float = 20
    enclosed: bool = True

    @property
    def impact(self) -> bool:
        return self.sound == "impact"


class Position(NamedTuple):
    """One place of the loudspeaker or tapping machine."""

    source: Array
    receiving: Array
    source_corners: Array
    receiving_corners: Array


@dataclass(frozen=True, eq=False)
class Readings:
    """With `averaged`, each reading already stands for several microphone positions or a sweep."""

    positions: tuple[Position, ...]
    background: Array
    reverberation: Array
    reverberation_63_s: float | None = None
    averaged: bool = False


class Finished(NamedTuple):
    """A result that was worked out elsewhere."""

    quantity: Quantity
    spectrum: Spectrum
    limited_hz: tuple[int, ...] = ()
