"""The result of a calculation. What only a reader needs is worked out when it is first asked for."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .airborne import level_differences
from .errors import Place
from .rooms.inputs import RoomPair, room_volumes, uses_waterhouse
from .spectra.decibels import Array, Values, combine, level, round_half_up, transmission
from .spectra.rated import Rated
from .spectra.ratings import enlarged_terms
from .working.method import Method
from .working.notes import Note, WithNotes
from .working.steps import Block, Path, Step

QUANTITY_NAMES = {
    "astc": "ASTC",
    "stc": "STC of the separating assembly",
    "r_w": "R′w",
    "r_w_c": "R′w + C",
    "r_w_ctr": "R′w + Ctr",
    "dnt_w": "DnT,w",
    "dnt_w_c": "DnT,w + C",
    "dnt_w_ctr": "DnT,w + Ctr",
    "dn_w": "Dn,w",
    "nnic": "NNIC",
}
# ASTM E336 normalizes to 0.5 s, and at 20 °C its absorption is 0.161 V/T. The prediction is our own reading.
_NNR_PER_M = 0.161 / 0.5
# Each ISO quantity, as the field of a direction and its column.
_ISO_QUANTITIES = {
    "r_w": ("apparent", 0),
    "r_w_c": ("apparent", 1),
    "r_w_ctr": ("apparent", 2),
    "dnt_w": ("standardized", 0),
    "dnt_w_c": ("standardized", 1),
    "dnt_w_ctr": ("standardized", 2),
    "dn_w": ("normalized", 0),
}


class Specification(NamedTuple):
    """What an unknown path must reach, as `quantity` in dB: a junction in place, any other in the laboratory.

    `least` is None if nothing would meet the requirement and the design margin. `taken` is what the result
    assumes, None if it counts no sound there. `ask` words it for a supplier, and `asked` is the figure in
    those words: what a laboratory test must show.
    """

    path: str
    name: str
    quantity: str
    least: float | None
    taken: float | None
    fixed: bool
    ask: str
    place: Place
    asked: float | None = None


@dataclass(frozen=True, eq=False)
class Result(WithNotes):
    """`blocks` are the separating element, each junction, and the airborne paths if any.

    `exact` and `quantity` also serve a batch; the rest is for one pair.
    """

    pair: RoomPair
    frame: Method
    area_m2: Values
    blocks: tuple[Block, ...]
    apparent: Array
    notes: tuple[Note, ...]
    data: tuple[Rated, ...]
    specifications: tuple[Specification, ...] = ()

    @property
    def method(self) -> Method:
        return self.frame

    @cached_property
    def paths(self) -> tuple[Path, ...]:
        return tuple(path for block in self.blocks for path in block.paths)

    @cached_property
    def directions(self) -> tuple[level_differences.Direction, level_differences.Direction]:
        return level_differences.directions(self.pair, self.method, self.area_m2, self.apparent)

    def exact(self, name: str = "rating", decimals: int = 0) -> Any:
        """A quantity in dB before its last rounding, in the worse direction; NaN if it cannot be had.

        Under ISO, a spectrum is rated to `decimals`.
        """
        method = self.method
        plain = method.nrc or not (decimals or uses_waterhouse(self.pair))
        if plain and name in ("rating", "astc" if method.nrc else "r_w"):
            return method.single(self.apparent)
        if method.nrc and name == "nnic":
            volume = np.minimum(*room_volumes(self.pair))
            return method.single(self.apparent + level(_NNR_PER_M * volume / self.area_m2))
        field, column = _ISO_QUANTITIES.get("r_w" if name == "rating" else name, ("", 0))
        if method.nrc or not field:
            return np.full(self.apparent.shape[:-1], math.nan)
        there, back = (
            method.weighted(getattr(direction, field), decimals)[..., column] for direction in self.directions
        )
        return np.minimum(there, back)

    def quantity(self, name: str = "rating") -> Any:
        return round_half_up(self.exact(name))

    @cached_property
    def rating(self) -> int:
        """ASTC or R′w."""
        return int(self.quantity())

    @cached_property
    def quantities(self) -> dict[str, int]:
        """Every whole-number quantity that this standard and the data allow."""
        names = ["astc"] if self.method.nrc else _ISO_QUANTITIES
        return {name: int(value) for name in names if math.isfinite(value := self.quantity(name))}

    @cached_property
    def spectrum(self) -> Array:
        """ATL or R′ by band in the detailed method; with the Waterhouse correction, into the smaller room."""
        if not uses_waterhouse(self.pair):
            return self.apparent
        return min(self.directions, key=lambda direction: float(direction.volume_m3)).apparent

    @cached_property
    def enlarged_terms(self) -> dict[str, tuple[int, int]]:
        """(C, Ctr) of R′w for each enlarged range that every path covers."""
        method = self.method
        return enlarged_terms(self.spectrum) if method.detailed and not (method.nrc or method.octave) else {}

    @cached_property
    def path_ratings(self) -> dict[str, float]:
        """Each path's single number in dB."""
        singles = self.method.single(np.stack(np.broadcast_arrays(*(path.values for path in self.paths))))
        return {path.key: float(single) for path, single in zip(self.paths, singles, strict=True)}

    @cached_property
    def shares(self) -> dict[str, float]:
        """Each path's part of the transmitted sound, 0 to 1, judged by the single numbers."""
        factors = {key: float(transmission(rating)) for key, rating in self.path_ratings.items()}
        total = sum(factors.values())
        return {key: factor / total for key, factor in factors.items()}

    def share_at(self, places: Iterable[Place]) -> float:
        """The part of the sound that passes the elements or paths at these places of the input."""
        keys: set[str] = set()
        for part, index, *_ in ((*place, 0) for place in places):
            if part == "junctions":
                keys.update(path.key for path in self.blocks[1 + int(index)].paths)
            elif part == "airborne":
                keys.add(self.blocks[-1].paths[int(index)].key)
            else:
                keys.update(
                    path.key for path in self.paths if path.kind != "airborne" and path.key[:2] != "Ff"
                )
        return sum(self.shares[key] for key in keys)

    @property
    def weakest(self) -> Path:
        return min(self.paths, key=lambda path: self.path_ratings[path.key])

    def block_share(self, block: Block) -> float:
        return sum(self.shares[path.key] for path in block.paths)

    def block_rating(self, block: Block) -> float | None:
        """A block's paths together in dB. NRC's worksheets combine their single numbers, even in detail."""
        if not block.paths:
            return None
        if self.method.nrc:
            return float(combine(self.path_ratings[path.key] for path in block.paths))
        return float(self.method.single(combine(path.values for path in block.paths)))

    @cached_property
    def flanking(self) -> Array | None:
        """All structural flanking paths together, in the method's columns."""
        paths = [path.values for path in self.paths if path.kind == "flanking"]
        return combine(paths) if paths else None

    @property
    def unrated(self) -> set[str]:
        """The keys of specified paths that got no figure. Their values only stand for no sound."""
        return {each.path for each in self.specifications if each.taken is None}

    @cached_property
    def total_flanking(self) -> int | None:
        if self.flanking is None or any(
            path.key in self.unrated for path in self.paths if path.kind == "flanking"
        ):
            return None
        return int(round_half_up(self.method.single(self.flanking)))

    def step(self, symbol: str) -> Step:
        """An intermediate value by its symbol, such as "K_Ff1" or "T_s,D,situ"."""
        for block in self.blocks:
            for step in block.steps:
                if step.symbol == symbol:
                    return step
        raise KeyError(symbol)
