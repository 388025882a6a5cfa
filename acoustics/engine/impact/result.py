"""The impact sound of a room pair. What only a reader needs is worked out when it is first asked for."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ..errors import Place
from ..formulae.impact_paths import standardized_level
from ..rooms.inputs import RoomPair, room_volumes
from ..spectra.decibels import Array, Values, combine, round_half_up, transmission
from ..spectra.impact_ratings import weighted_levels
from ..spectra.rated import Rated
from ..working.notes import Note
from ..working.steps import Block, Path
from .method import ImpactMethod

QUANTITY_NAMES = {
    "aiic": "AIIC",
    "nisr": "NISR",
    "ln_w": "L′n,w",
    "ln_w_ci": "L′n,w + CI",
    "ln_w_ci50": "L′n,w + CI,50-2500",
    "lnt_w": "L′nT,w",
    "lnt_w_ci": "L′nT,w + CI",
    "lnt_w_ci50": "L′nT,w + CI,50-2500",
    "iic": "IIC",
    "ln_w_lab": "Ln,w",
}
CLASSES = ("aiic", "nisr", "iic")
LABORATORY_QUANTITIES = ("iic", "ln_w_lab")
_TERMS = ("", "_ci", "_ci50")


def total_level(paths: Iterable[Path]) -> Array:
    """The energy sum of paths in dB; ISO 12354-2 (1), (2), (18) and (19)."""
    return -combine(-path.values for path in paths)


@dataclass(frozen=True, eq=False)
class ImpactResult:
    """`normalized` is L′n in the method's columns. `blocks` are the separating floor and the junctions on a path.

    `notes` are those of impact sound alone, and `shared_notes` those of the airborne values that it takes.
    `exact` also serves a batch; the rest is for one pair.
    """

    pair: RoomPair
    method: ImpactMethod
    blocks: tuple[Block, ...]
    normalized: Array
    notes: tuple[Note, ...]
    shared_notes: tuple[Note, ...]
    data: tuple[Rated, ...]
    # Whether a level or a ΔL is estimated, rather than only airborne data.
    estimated: bool
    # Unlike an airborne path, an impact path that has no figure is left out.
    unrated: ClassVar[frozenset[str]] = frozenset()

    @property
    def detailed(self) -> bool:
        return self.method.detailed

    @property
    def bands_hz(self) -> tuple[int, ...]:
        return self.method.bands_hz

    @property
    def rating_name(self) -> str:
        return self.method.rating_name

    @property
    def volume_m3(self) -> Values:
        return room_volumes(self.pair)[1]

    @cached_property
    def standardized(self) -> Array:
        """L′nT in dB."""
        return standardized_level(self.normalized, self.volume_m3)

    @cached_property
    def paths(self) -> tuple[Path, ...]:
        return tuple(path for block in self.blocks for path in block.paths)

    def exact(self, name: str = "rating") -> Any:
        """A quantity before its last rounding; NaN if the standard, the method or the bands do not give it."""
        method = self.method
        names = ("aiic", "nisr") if method.astm else ("ln_w", "lnt_w")
        base = names[0] if name == "rating" else name.partition("_ci")[0]
        term = "" if name == "rating" else name.removeprefix(base)
        if base not in names or (term and not method.detailed):
            return np.full(self.normalized.shape[:-1], math.nan)
        levels = self.normalized if base == names[0] else self.standardized
        if not term:
            return method.single(levels)
        return weighted_levels(levels, method.octave)[..., _TERMS.index(term)]

    @cached_property
    def quantities(self) -> dict[str, int]:
        """Every whole-number quantity that the standard, the method and the data allow."""
        found = {name: float(self.exact(name)) for name in QUANTITY_NAMES}
        return {name: int(round_half_up(value)) for name, value in found.items() if math.isfinite(value)}

    @property
    def rating(self) -> int:
        """AIIC or L′n,w."""
        return self.quantities["aiic" if self.method.astm else "ln_w"]

    def term(self, name: str) -> int | None:
        """CI or CI,50-2500, by the name of the quantity that includes it."""
        found = self.quantities
        return found[name] - found[name.partition("_ci")[0]] if name in found else None

    @cached_property
    def path_ratings(self) -> dict[str, float]:
        """Each path's single number: a level in dB, or under ASTM a class."""
        return {path.key: float(self.method.single(path.values)) for path in self.paths}

    @cached_property
    def shares(self) -> dict[str, float]:
        """Each path's part of the sound, 0 to 1, judged by the single numbers."""
        sign = self.method.contour.sign
        powers = {key: transmission(-sign * rating) for key, rating in self.path_ratings.items()}
        total = sum(powers.values())
        return {key: power / total for key, power in powers.items()}

    @property
    def loudest(self) -> Path:
        return max(self.paths, key=lambda path: self.shares[path.key])

    weakest = loudest

    def share_at(self, places: Iterable[Place]) -> float:
        """The part of the sound that passes the elements or junctions at these places of the input."""
        keys: set[str] = set()
        for place in places:
            if place[:1] == ("junctions",) and len(place) > 1:
                name = f"J{int(place[1]) + 1}"
                keys.update(path.key for block in self.blocks if block.key == name for path in block.paths)
            elif place[:1] == ("separating",):
                keys.update(key for key in self.shares if key[:2] != "Ff")
            elif place[:1] != ("airborne",):
                keys.update(self.shares)
        return sum(self.shares[key] for key in keys)
