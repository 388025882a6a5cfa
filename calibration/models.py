"""Each fitted model over many rows at once, through the engine's own formulae."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import Any

import numpy as np

from acoustics.engine.build_ups.estimate import estimate_assembly
from acoustics.engine.build_ups.families import framed, linings
from acoustics.engine.build_ups.families.arrangement import Placed, placed
from acoustics.engine.build_ups.layers import parse
from acoustics.engine.build_ups.physics import added_layers
from acoustics.engine.build_ups.physics.constants import Footfall, FrameConstants, LiningConstants
from acoustics.engine.build_ups.physics.double_leaf import DoubleLeaf, bare_iic, double_leaf
from acoustics.engine.build_ups.physics.leaves import Leaf
from acoustics.engine.build_ups.physics.resonance import resonance
from acoustics.engine.spectra.bands import span
from acoustics.engine.spectra.decibels import Array
from acoustics.engine.spectra.ratings import RW, STC, Contour

from . import least_squares
from .known import Known
from .least_squares import Named
from .starts import HELD, STARTS

# By the name of their table in fitted.toml.
Constants = dict[str, Named]
# A band counts for this much of a rating. Laboratories agree less below 100 Hz.
_BAND_WEIGHTS = np.array([0.18] * 3 + [0.3] * 18)
# Few tested walls have board fixed directly, and they alone show that dip.
_DIRECT_WEIGHT = 1.6
_TABLE_D1_WEIGHT = 0.5
# What a rating loses on average by being a whole number.
_ROUNDED_DOWN = 0.4


def _rated(tl_db: Array, contour: Contour) -> Array:
    return tl_db[..., span(contour.bands_hz[0], contour.bands_hz[-1])]


def smooth_rating(tl_db: Array, contour: Contour) -> Any:
    """The rating that is expected, without the steps and the corner that would stall a fit."""
    headroom = np.sort(_rated(tl_db, contour) - contour.shape_db, axis=-1)
    by_total = ((headroom.cumsum(axis=-1) + contour.total_limit_db) / np.arange(1, 17)).min(axis=-1)
    return (
        -np.logaddexp(-4 * (by_total - _ROUNDED_DOWN), -4 * (headroom[..., 0] + contour.single_limit_db)) / 4
    )


def whole_rating(tl_db: Array, rows: Sequence[Known]) -> Array:
    """The STC or Rw, whichever is known of each row."""
    tl_db = np.round(tl_db, 1)
    return np.where([row.is_stc for row in rows], STC.fit(_rated(tl_db, STC)), RW.fit(_rated(tl_db, RW)))


def _columns(rows: Sequence[Any]) -> list[Array]:
    return list(np.array(rows, dtype=float).T[..., None])


def _stacked_leaves(leaves: Sequence[Leaf]) -> Leaf:
    """Filled up with sheets that weigh nothing."""
    most = max(len(leaf.sheets_kg_m2) for leaf in leaves)
    stack = np.zeros((len(Leaf._fields), len(leaves), most, 1))
    stack[Leaf._fields.index("critical_hz")] = 1000
    for number, leaf in enumerate(leaves):
        stack[:, number, : len(leaf.sheets_kg_m2)] = leaf
    return Leaf(*stack)


@cache
def _frame_of(row: Known) -> DoubleLeaf:
    return framed.arrange(placed(row.estimate.layers), "any").inputs(row.steel_mm)


def _stacked_frames(rows: Sequence[Known]) -> DoubleLeaf:
    frames = [_frame_of(row) for row in rows]
    first, last = (_stacked_leaves([frame[face] for frame in frames]) for face in (0, 1))  # type: ignore[misc]
    return DoubleLeaf(first, last, *_columns([frame[2:] for frame in frames]))


def _layers(short_code: str) -> Placed:
    return placed(parse(short_code))


class Model(ABC):
    """One model, made ready for some rows. `given` are the constants of the models fitted before it."""

    name: str
    group: str
    tables: tuple[str, ...]

    def __init__(self, rows: Sequence[Known], given: Constants) -> None:
        self.rows = rows
        self.known = np.array([row.rating for row in rows])

    @classmethod
    def takes(cls, row: Known) -> bool:
        return row.group == cls.group

    @abstractmethod
    def spectra(self, constants: Constants) -> Array: ...

    def ratings(self, constants: Constants) -> Array:
        return whole_rating(self.spectra(constants), self.rows)

    def misses(self, constants: Constants) -> Array:
        return self._rating_misses(self.spectra(constants))

    def _rating_misses(self, tl_db: Array) -> Array:
        is_stc = [row.is_stc for row in self.rows]
        return np.where(is_stc, smooth_rating(tl_db, STC), smooth_rating(tl_db, RW)) - self.known

    def fit(self) -> Constants:
        def tables(flat: Named) -> Constants:
            return {
                table: {name: flat[f"{table}.{name}"] for name in STARTS[table]} | HELD[table]
                for table in self.tables
            }

        start = {f"{table}.{name}": value for table in self.tables for name, value in STARTS[table].items()}
        return tables(least_squares.fit(start, lambda flat: self.misses(tables(flat))))


class Walls(Model):
    name, group, tables = "Framed walls, STC", "walls", ("walls",)
    # Of a rating without a spectrum.
    weight = 1.0

    def __init__(self, rows: Sequence[Known], given: Constants) -> None:
        super().__init__(rows, given)
        self.frames = _stacked_frames(rows)
        self.measured = np.array([row.tl_db for row in rows])
        self.in_band = np.isfinite(self.measured)
        direct = np.array([1 if row.estimate.resilient else _DIRECT_WEIGHT for row in rows])
        self.band_weights = (direct[:, None] * _BAND_WEIGHTS)[self.in_band]
        self.weights = np.where(self.in_band.any(axis=1), 1, self.weight)

    def spectra(self, constants: Constants) -> Array:
        return double_leaf(FrameConstants(**constants[self.group]), self.frames)

    def misses(self, constants: Constants) -> Array:
        tl_db = self.spectra(constants)
        by_band = (tl_db - self.measured)[self.in_band] * self.band_weights
        return np.concatenate((self._rating_misses(tl_db) * self.weights, by_band))


class Floors(Walls):
    name, group, tables = "Framed floors, STC", "floors", ("floors",)
    # The code's floors are many and regular, and would drown the few that were tested.
    weight = 0.5


class Footsteps(Model):
    name, group, tables = "Framed floors, IIC", "floors", ("thud", "click")

    def __init__(self, rows: Sequence[Known], given: Constants) -> None:
        self.rows, self.frames = rows, _stacked_frames(rows)
        self.known = np.array([row.iic for row in rows])

    @classmethod
    def takes(cls, row: Known) -> bool:
        return super().takes(row) and row.iic > 0

    def spectra(self, constants: Constants) -> Array:
        return np.full((len(self.rows), len(_BAND_WEIGHTS)), np.nan)

    def misses(self, constants: Constants) -> Array:
        thud, click = (Footfall(**constants[table]) for table in self.tables)
        return bare_iic(thud, click, self.frames)[:, 0] - self.known

    def ratings(self, constants: Constants) -> Array:
        return np.round(self.misses(constants) + self.known)


class TableD1:
    """Linings on three bases, with the ΔRw that ISO 12354-1 Table D.1 gives them."""

    BASES = ("PLA10_CS115_PLA10", "CON150", "CON200")
    DEPTHS_MM, STIFFNESSES_MN_M3, MASSES_KG_M2 = (25, 50, 100), (2, 4, 8, 15, 25, 50, 100, 300), (10, 20)

    def __init__(self) -> None:
        bases = [estimate_assembly(code) for code in self.BASES]
        hollow = list(product(bases, self.MASSES_KG_M2, self.DEPTHS_MM))
        bonded = list(product(bases, self.MASSES_KG_M2, self.STIFFNESSES_MN_M3))
        self.cavities = added_layers.OverCavity(
            *_columns([(base.mass_kg_m2, mass, depth, depth, 0, 1, 0) for base, mass, depth in hollow])
        )
        springs = [(base, mass, added_layers.FILLED_SPRING / depth) for base, mass, depth in hollow] + bonded
        f0 = [resonance(stiffness, base.mass_kg_m2, mass) for base, mass, stiffness in springs]
        self.layer_f0 = np.array(f0[len(hollow) :])[:, None]
        self.layer_mass = np.array([[added_layers.bonded(base.mass_kg_m2, mass)] for base, mass, _ in bonded])
        self.bare = np.array([base.tl_db.values for base, _, _ in springs])
        self.bare_rw = smooth_rating(self.bare, RW)
        self.table = np.array(list(map(added_layers.tabulated_improvement, f0, self.bare_rw)))

    def misses(self, k: LiningConstants) -> Array:
        on_layers = self.layer_mass + added_layers.boards_on_layer(k, self.layer_f0)
        gains = np.concatenate((added_layers.over_cavity(k, self.cavities), on_layers))
        return smooth_rating(self.bare + gains, RW) - self.bare_rw - self.table


class LinedBlock(Model):
    name, group, tables = "Lined block, STC", "lined block", ("linings",)

    def __init__(self, rows: Sequence[Known], given: Constants) -> None:
        super().__init__(rows, given)
        cores = [estimate_assembly(row.estimate.core) for row in rows]
        faces = [
            (number, linings.arrange(_layers(code)), core.as_base(face))
            for number, (row, core) in enumerate(zip(rows, cores, strict=True))
            for face, code in enumerate(row.estimate.linings)
            if code
        ]
        excess = given["walls"]["thin_board_excess"]
        self.linings = added_layers.OverCavity(
            *_columns([each.over_cavity(base, excess) for _, each, base in faces])
        )
        self.belongs = np.arange(len(rows))[:, None] == [number for number, _, _ in faces]
        self.bare = np.array([core.tl_db.values for core in cores])
        self.table_d1 = TableD1()

    @classmethod
    def takes(cls, row: Known) -> bool:
        over_cavities = all(layer.part != "resilient" for layer in row.estimate.layers)
        return super().takes(row) and over_cavities and row.estimate.structure == "heavy"

    def spectra(self, constants: Constants) -> Array:
        k = LiningConstants(**constants["linings"])
        return self.bare + self.belongs @ added_layers.over_cavity(k, self.linings)

    def misses(self, constants: Constants) -> Array:
        against_table = self.table_d1.misses(LiningConstants(**constants["linings"]))
        return np.concatenate((super().misses(constants), _TABLE_D1_WEIGHT * against_table))


MODELS: tuple[type[Model], ...] = (Walls, Floors, Footsteps, LinedBlock)
