"""From R′ to the level differences, in both directions; ISO 12354-1 (6), (7) and (I.1)."""

from typing import Any, NamedTuple

import numpy as np

from .decibels import Array, Values, level
from .frame import Frame
from .inputs import RoomPair
from .standards import REFERENCE_ABSORPTION_M2


class Direction(NamedTuple):
    """R′, Dn and DnT in dB, in the frame's columns, with the sound going into the room named."""

    into: str
    volume_m3: Values
    waterhouse: Array | None
    apparent: Array
    normalized: Array
    standardized: Array


def waterhouse_correction(hz: Array, sound_speed_m_s: float, surface_m2: Values, volume_m3: Values) -> Any:
    """Cw in dB, in the bands below 250 Hz; (I.1)."""
    return np.where(hz < 250, level(1 + sound_speed_m_s * surface_m2 / (8 * hz * volume_m3)), 0)


def room_volumes(pair: RoomPair) -> tuple[Values, Values]:
    end = pair.sides_m[0] * pair.sides_m[1]
    return pair.volumes_m3 or (end * pair.depths_m[0], end * pair.depths_m[1])


def uses_waterhouse(pair: RoomPair) -> bool:
    return pair.waterhouse and pair.detailed and not pair.standard.nrc


def directions(pair: RoomPair, frame: Frame, area_m2: Values, apparent: Array) -> tuple[Direction, Direction]:
    """Into the receiving room, then back into the source room. The paths are the same both ways."""

    def into(room: str, volume: Values) -> Direction:
        correction = None
        if uses_waterhouse(pair):
            end = pair.sides_m[0] * pair.sides_m[1]
            surface = 2 * (end + (pair.sides_m[0] + pair.sides_m[1]) * volume / end)
            correction = waterhouse_correction(frame.hz, pair.standard.sound_speed_m_s, surface, volume)
        values = apparent if correction is None else apparent - correction
        normalized = values + level(REFERENCE_ABSORPTION_M2 / area_m2)
        return Direction(
            room, volume, correction, values, normalized, values + level(0.32 * volume / area_m2)
        )

    source, receiving = room_volumes(pair)
    return into("receiving room", receiving), into("source room", source)
