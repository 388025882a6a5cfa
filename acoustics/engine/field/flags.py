"""Where a field test departs from its standard. It is still calculated, which is our choice."""

from collections.abc import Iterator

import numpy as np

from ..spectra.bands import THIRDS_HZ, name_bands
from ..spectra.decibels import figure
from ..working.notes import Note
from .levels import energy_mean
from .measurement import Measurement
from .quantities import METHOD_NAMES
from .readings import CORNER_BANDS_HZ, SMALL_ROOM_M3, Readings, Room, Setting

DEPARTS = "The test departs from its standard; see the warnings."
_ISO_VOLUMES_M3 = (10, 250)
_ISO_LEAST_AREA_M2 = 10
_ISO_LEAST_POSITIONS = {"airborne": (2, "loudspeaker"), "impact": (4, "tapping machine")}
_ISO_LEAST_MICROPHONES = 5
_ISO_GREATEST_STEP_DB = 8
_ASTM_LEAST_VOLUMES_M3 = {"airborne": (25, "NNIC and ASTC"), "impact": (40, "AIIC")}
_ASTM_LARGE_M3 = 150
_ASTM_LEAST_SIDE_M = 2.3


def _departure(text: str, *place: str | int) -> Note:
    return Note("warning", text, place, DEPARTS)


def _method(setting: Setting) -> str:
    return METHOD_NAMES[setting.standard.key, setting.sound]


def _measured_rooms(setting: Setting) -> dict[str, Room]:
    rooms = {} if setting.impact else {"source": setting.source}
    return rooms | {"receiving": setting.receiving}


def room_flags(setting: Setting) -> Iterator[Note]:
    method, (low, high) = _method(setting), _ISO_VOLUMES_M3
    least, ratings = _ASTM_LEAST_VOLUMES_M3[setting.sound]
    for name, room in _measured_rooms(setting).items():
        has = f"The {name} room has {figure(room.volume_m3, 1)} m³"
        if not setting.standard.nrc:
            if not low <= room.volume_m3 <= high:
                yield _departure(f"{has}; {method} is for rooms of {low} to {high} m³.")
            continue
        if room.volume_m3 < least:
            yield _departure(f"{has}; {method} asks for at least {least} m³ for {ratings}.")
        if room.volume_m3 >= _ASTM_LARGE_M3:
            gives = "gives AIIC" if setting.impact else "gives NIC, and ASTC"
            yield _departure(
                f"{has}. From {_ASTM_LARGE_M3} m³ up, {method} {gives} only within a limit on absorption, "
                "which Flankwise does not check."
            )
        if room.least_side_m < _ASTM_LEAST_SIDE_M:
            yield _departure(
                f"The {name} room has a dimension of {figure(room.least_side_m)} m; "
                f"{method} asks for at least {_ASTM_LEAST_SIDE_M} m."
            )
    if not setting.enclosed:
        yield _departure(
            "A room is not enclosed, so what is referred to its volume is uncertain.", "enclosed"
        )
    area = setting.area_m2
    if not (setting.standard.nrc or setting.impact) and area is not None and area < _ISO_LEAST_AREA_M2:
        yield Note(
            "warning",
            f"The shared area is {figure(area, 1)} m². Under {_ISO_LEAST_AREA_M2} m², R′ says little: prefer DnT.",
        )


def _position_flags(readings: Readings, setting: Setting) -> Iterator[Note]:
    method, count = _method(setting), len(readings.positions)
    least, source = _ISO_LEAST_POSITIONS[setting.sound]
    if count < least:
        yield _departure(f"{method} asks for {least} {source} positions; this test has {count}.", "positions")
    if setting.impact:
        return
    fewest = min(
        len(rows) for position in readings.positions for rows in (position.source, position.receiving)
    )
    if fewest < _ISO_LEAST_MICROPHONES and not readings.averaged:
        yield _departure(
            f"{method} asks for {_ISO_LEAST_MICROPHONES} microphone positions in each room for each loudspeaker "
            f"position; this test has {fewest}.",
            "averaged",
        )
    steps = np.abs(np.diff([energy_mean(position.source) for position in readings.positions]))
    steep = np.flatnonzero((np.round(steps, 1) > _ISO_GREATEST_STEP_DB).any(axis=0))
    if between := [f"{THIRDS_HZ[band]} to {THIRDS_HZ[band + 1]}" for band in steep]:
        yield _departure(
            f"The source room’s level changes by over {_ISO_GREATEST_STEP_DB} dB from {', '.join(between)} Hz; "
            f"{method} asks for a smoother spectrum.",
            "positions",
        )


def _corner_flags(readings: Readings, measurement: Measurement) -> Iterator[Note]:
    setting = measurement.setting
    has_low_bands = np.isfinite(readings.positions[0].receiving[:, : len(CORNER_BANDS_HZ)]).any()
    for name, room in _measured_rooms(setting).items():
        given = [len(getattr(position, f"{name}_corners")) for position in readings.positions]
        needed = room.small and not setting.standard.nrc
        if any(given) and not needed:
            yield Note(
                "assumption",
                f"The {name} room’s corner readings are not used: they are for rooms under {SMALL_ROOM_M3} m³, "
                "by ISO 16283.",
            )
        if not (needed and has_low_bands):
            continue
        lacking = [] if all(given) else ["corner readings at every position"]
        if name == "receiving" and readings.reverberation_63_s is None:
            lacking.append("the reverberation time of the 63 Hz octave")
        small, bands = f"The {name} room is under {SMALL_ROOM_M3} m³", name_bands(CORNER_BANDS_HZ)
        if lacking:
            yield Note(
                "warning", f"{small}, so {bands} need {' and '.join(lacking)}. No term from 50 Hz is given."
            )
        else:
            yield Note("assumption", f"{small}, so its corner readings count at {bands}.")


def reading_flags(readings: Readings, measurement: Measurement) -> Iterator[Note]:
    setting = measurement.setting
    if not setting.standard.nrc:
        yield from _position_flags(readings, setting)
    elif not readings.averaged and sum(len(position.receiving) for position in readings.positions) == 1:
        text = "The one reading is taken as the room’s average. A single microphone position would not give that."
        yield Note("assumption", text)
    if readings.averaged:
        yield Note("assumption", "Each reading is an average over microphone positions, or a sweep.")
    if not len(readings.background):
        yield _departure(
            "There is no background level, so nothing is corrected. The insulation may be better than shown.",
            "background_db",
        )
    if not len(readings.reverberation):
        yield Note("assumption", "Without a reverberation time, only the room as it stood is rated.")
    yield from _corner_flags(readings, measurement)
    read = np.isfinite(np.concatenate([position.receiving for position in readings.positions])).any(axis=0)
    dropped = [
        band for band, has in zip(THIRDS_HZ, read, strict=True) if has and band not in measurement.bands_hz
    ]
    if dropped:
        yield Note("assumption", f"There is no result at {name_bands(dropped)}, which some readings lack.")
