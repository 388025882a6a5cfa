"""Readings that can be calculated, but look like a slip in measuring or typing."""

from collections.abc import Iterator

import numpy as np

from ..errors import Place
from ..spectra.bands import THIRDS_HZ, name_bands
from ..spectra.decibels import Array, figure, round_half_up
from ..working.notes import MISTYPED, Note
from .levels import energy_mean
from .rating import contour_of
from .readings import Readings, Setting

BELOW_BACKGROUND = (
    "Most receiving levels lie below the background, so the test shows nothing. "
    "Check that the two are not swapped."
)
# Our own bounds: positions in one room agree far better than this.
_APART_DB = 15
_APART_RATIO = 4


def _bands(where: Array) -> list[int]:
    return [band for band, found in zip(THIRDS_HZ, where, strict=True) if found]


def _below_background(readings: Readings, rated: Array) -> Iterator[Note]:
    background = round_half_up(energy_mean(readings.background), 1)
    for index, position in enumerate(readings.positions):
        for row, levels in enumerate(position.receiving):
            below = round_half_up(levels, 1) < background
            if below.any():
                mostly = 2 * (below & rated).sum() > rated.sum()
                yield Note(
                    "warning",
                    f"At position {index + 1}, receiving level {row + 1} is below the background at "
                    f"{name_bands(_bands(below))}. Check both: a level includes the background.",
                    ("positions", index, "receiving_db", row),
                    BELOW_BACKGROUND if mostly else MISTYPED if (below & rated).any() else "",
                    tuple((band,) for band in _bands(below)),
                )


def _louder_than_source(readings: Readings) -> Iterator[Note]:
    for index, position in enumerate(readings.positions):
        for row, levels in enumerate(position.receiving):
            if bands := _bands(levels >= energy_mean(position.source)):
                yield Note(
                    "warning",
                    f"At position {index + 1}, receiving level {row + 1} is at least as loud as the source room "
                    f"at {name_bands(bands)}.",
                    ("positions", index, "receiving_db", row),
                    MISTYPED,
                    tuple((band,) for band in bands),
                )


def _apart(rows: Array, bound: float, rated: Array) -> Iterator[tuple[int, list[int]]]:
    """The readings that lie far from the median of their fellows; of two, the second stands for both."""
    if len(rows) > 1:
        usual = np.median(rows, axis=0) if len(rows) > 2 else rows[0]
        for row, values in enumerate(rows):
            if bands := _bands((np.abs(values - usual) > bound) & rated):
                yield row, bands


def _outliers(readings: Readings, rated: Array) -> Iterator[Note]:
    def note(what: str, place: Place, how: str, bands: list[int]) -> Note:
        text = f"{what} differs from the others by {how} at {name_bands(bands)}."
        return Note("warning", text, place, MISTYPED, tuple((band,) for band in bands))

    for index, position in enumerate(readings.positions):
        for room, rows in (("source", position.source), ("receiving", position.receiving)):
            for row, bands in _apart(rows, _APART_DB, rated):
                what = f"At position {index + 1}, {room} level {row + 1}"
                yield note(
                    what, ("positions", index, f"{room}_db", row), f"over {figure(_APART_DB)} dB", bands
                )
    for row, bands in _apart(np.log(readings.reverberation), np.log(_APART_RATIO), rated):
        how = f"a factor of over {_APART_RATIO}"
        yield note(f"Reverberation time {row + 1}", ("reverberation_s", row), how, bands)


def doubts(readings: Readings, setting: Setting) -> Iterator[Note]:
    """Each has the place of its reading, and as its `reach` the bands in doubt."""
    rated = np.isin(THIRDS_HZ, contour_of(setting.standard.key, setting.sound).bands_hz)
    if len(readings.background):
        yield from _below_background(readings, rated)
    if not setting.impact:
        yield from _louder_than_source(readings)
    yield from _outliers(readings, rated)
