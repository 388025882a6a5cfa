"""A result as the sections and rows of a worksheet, for pages, PDFs and JSON to lay out.

In `symbol`, what follows the underscore is a subscript. In `arithmetic`, ^{…} is a superscript.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .airborne.level_differences import Direction
from .result import Result
from .spectra.decibels import Array, Values, combine, figure, first, fixed, round_half_up
from .standards import FLANKING_LIMIT_DB
from .working.steps import Block, Path, Step, StepRole, decimals_to_carry, size


@dataclass(frozen=True)
class Row:
    """`values` has one number for each of the sheet's columns, or one in all, or none; NaN is no value.

    `rating` is the single number of a spectrum, or the whole number that a result is rounded to.
    """

    role: StepRole
    label: str
    symbol: str
    reference: str
    arithmetic: str
    values: tuple[float, ...]
    unit: str
    decimals: int
    rating: int | None

    @cached_property
    def cells(self) -> tuple[str, ...]:
        return tuple(fixed(value, self.decimals) if math.isfinite(value) else "" for value in self.values)


@dataclass(frozen=True)
class Section:
    """`key` is "D", "J1" and on, "A" for the airborne paths, or "total"."""

    key: str
    title: str
    parameters: tuple[Row, ...]
    rows: tuple[Row, ...]


@dataclass(frozen=True)
class Sheet:
    """`columns` are the bands in the detailed method, and the single numbers in the simplified."""

    columns: tuple[str, ...]
    bands_hz: tuple[int, ...]
    sections: tuple[Section, ...]


def sheet(result: Result) -> Sheet:
    method = result.method
    sections = [
        _section(result, block.key, block.title, [*block.steps, *_subtotal(result, block)])
        for block in result.blocks
    ]
    sections.append(_section(result, "total", "Result", _totals(result)))
    singles = ("STC",) if method.nrc else ("Rw", "Rw + C", "Rw + Ctr")
    return Sheet(tuple(map(str, method.bands_hz)) or singles, method.bands_hz, tuple(sections))


def _section(result: Result, key: str, title: str, steps: Iterable[Step | Row]) -> Section:
    how = result.apparent.shape, result.method.detailed, result.method.single
    return section_of(key, title, [step if isinstance(step, Row) else row_of(step, *how) for step in steps])


def section_of(key: str, title: str, rows: list[Row]) -> Section:
    parameters = tuple(row for row in rows if row.role == "parameter")
    return Section(key, title, parameters, tuple(row for row in rows if row.role != "parameter"))


def row_of(step: Step, shape: tuple[int, ...], detailed: bool, single: Callable[[Array], Any]) -> Row:
    """`shape` is that of the sheet's columns, and `single` rates values in them."""
    values = np.atleast_1d(step.value)
    if step.role != "parameter":
        values = np.broadcast_to(values, shape)
    decimals = step.decimals
    if step.role == "input" and not decimals and (values[np.isfinite(values)] % 1).any():
        decimals = 1
    rating = None
    if step.rated and (detailed or step.role == "result"):
        rating = int(round_half_up(single(values)))
    by_band = detailed and step.role != "parameter"
    arithmetic = step.arithmetic() if step.arithmetic and not by_band else ""
    if arithmetic and rating is not None and round_half_up(round_half_up(first(values), decimals)) != rating:
        # 56.48 is printed as 56.5 and yet rates 56.
        arithmetic += f" < {figure(rating + 0.5)}"
    numbers = tuple(map(float, values))
    return Row(
        step.role, step.label, step.symbol, step.reference, arithmetic, numbers, step.unit, decimals, rating
    )


def _telling(value_db: Values, decimals: int = 2) -> str:
    """A sum with enough decimals to show which way it rounds."""
    while round_half_up(round_half_up(first(value_db), decimals)) != round_half_up(first(value_db)):
        decimals += 1
    return figure(value_db, decimals)


def _sum_of(result: Result, terms_db: Iterable[float], total_db: Values) -> str:
    powers = " + ".join(f"10^{{{figure(-term / 10, 6)}}}" for term in terms_db)
    return f"−10 lg({powers})" + (f" = {_telling(total_db)}" if result.method.nrc else "")


def _printed(result: Result, paths: Iterable[Path], beside: Iterable[float] = ()) -> list[float]:
    """The paths' single numbers with the fewest decimals from which their sum, with any `beside`, comes out."""
    exact, others = [result.path_ratings[path.key] for path in paths], list(beside)
    total = combine([*exact, *others])
    for decimals in range(1, 5):
        terms = [float(round_half_up(term, decimals)) for term in exact]
        if _rounds_alike(combine([*terms, *others]), total):
            return terms
    return exact


def _rounds_alike(one_db: Values, other_db: Values) -> bool:
    return all(
        round_half_up(first(one_db), places) == round_half_up(first(other_db), places) for places in (0, 1)
    )


def _stand_ins(result: Result, key: str) -> str:
    """For the label of a sum that holds specified paths without a figure, whose names begin with `key`."""
    found = any(each.taken is None and each.path.startswith(key) for each in result.specifications)
    return f", at best: with stand-ins of {figure(FLANKING_LIMIT_DB)} dB" * found


def _subtotal(result: Result, block: Block) -> list[Step | Row]:
    total = result.block_rating(block)
    if total is None or block.key == "D":
        return []
    method = result.method
    label = "All airborne paths" if block.key == "A" else f"{block.key}: flanking {method.term} of all paths"
    label += _stand_ins(result, "A") * (block.key == "A")
    symbol = f"R_{block.key},all{method.suffix}"
    arithmetic = _sum_of(result, _printed(result, block.paths), total)
    if method.detailed and method.nrc:
        label = label.replace("TL", "STC")
        return [
            Row("total", label, symbol, "RR-333, Eq. 1.2", arithmetic, (), "dB", 0, int(round_half_up(total)))
        ]
    values = combine(path.values for path in block.paths)
    return [
        Step(
            "total",
            label,
            symbol,
            _cite_sum(result),
            values,
            "dB",
            method.path_decimals,
            lambda: arithmetic,
            True,
        )
    ]


def _cite_sum(result: Result) -> str:
    method = result.method
    return (
        method.cite("(1)", "RR-333, Eq. 1.1")
        if method.detailed
        else method.cite("(18)", f"{result.pair.nrc_report}, Eq. 4.1.1")
    )


def _totals(result: Result) -> list[Step]:
    method, steps = result.method, []
    beside = [] if result.flanking is None else [first(result.flanking)]
    terms = _printed(result, (path for path in result.paths if path.kind != "flanking"), beside)
    if (flanking := result.flanking) is not None:
        parts = _printed(result, (path for path in result.paths if path.kind == "flanking"))
        steps.append(
            Step(
                "total",
                f"Total flanking {method.term}{_stand_ins(result, 'J')}",
                f"R_flanking{method.suffix}",
                _cite_sum(result),
                flanking,
                "dB",
                method.path_decimals,
                lambda: _sum_of(result, parts, flanking),
                True,
            )
        )
        terms.append(_carried(result, terms, first(flanking)))
    name = ("ATL" if method.nrc else "R′") if method.detailed else method.standard.rating_name
    steps.append(
        Step(
            "result",
            f"{name} of all paths",
            "R′_w" if method.suffix else "R′",
            _cite_sum(result),
            result.apparent,
            "dB",
            method.path_decimals,
            lambda: _sum_of(result, terms, result.apparent),
            True,
        )
    )
    if method.nrc:
        return steps
    there, back = result.directions
    if there.volume_m3 == back.volume_m3:
        return steps + _differences(result, there, "either room", with_normalized=True)
    steps += _differences(result, there, f"the {there.into}", with_normalized=True)
    return steps + _differences(result, back, f"the {back.into}", with_normalized=back.waterhouse is not None)


def _carried(result: Result, others_db: list[float], flanking_db: float) -> float:
    """Total flanking with the fewest decimals from which the last line still comes out as printed."""
    for decimals in range(2, 6):
        carried = float(round_half_up(flanking_db, decimals))
        redone = combine([*others_db, carried])
        if _rounds_alike(redone, result.apparent) and (
            not result.method.nrc or _telling(redone) == _telling(result.apparent)
        ):
            return carried
    return flanking_db


def _differences(result: Result, direction: Direction, room: str, *, with_normalized: bool) -> list[Step]:
    method, area, steps = result.method, size(result.area_m2), []
    side = ",source" if direction.into == "source room" else ""
    suffix, volume = method.suffix, direction.volume_m3

    def apparent(total_db: Values) -> str:
        return figure(direction.apparent, decimals_to_carry(direction.apparent, total_db))

    steps.append(Step("parameter", f"Volume of {room}", f"V_room{side}", "", volume, "m³", 1))
    if direction.waterhouse is not None:
        reference = method.cite("(I.1)")
        steps.append(
            Step("working", f"Waterhouse correction of {room}", f"C_W{side}", reference, direction.waterhouse)
        )
        steps.append(
            Step("result", f"R′ into {room}", f"R′_corr{side}", reference, direction.apparent, rated=True)
        )
    if with_normalized:
        steps.append(
            Step(
                "result",
                f"Dn{suffix}" + ("" if direction.waterhouse is None else f" into {room}"),
                f"D_n{suffix}{side}",
                method.cite("(6)"),
                direction.normalized,
                arithmetic=lambda: f"{apparent(direction.normalized)} + 10 lg(10/{area})",
                rated=True,
            )
        )
    steps.append(
        Step(
            "result",
            f"DnT{suffix} into {room}",
            f"D_nT{suffix}{side}",
            method.cite("(7)"),
            direction.standardized,
            arithmetic=lambda: f"{apparent(direction.standardized)} + 10 lg(0.32 × {size(volume)}/{area})",
            rated=True,
        )
    )
    return steps
