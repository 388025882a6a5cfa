"""Impact sound as the sections and rows of a worksheet, in the form of the airborne one."""

from collections.abc import Iterable

import numpy as np

from ..formulae.impact_paths import standardized_level
from ..sheet import Row, Section, Sheet, row_of, section_of
from ..spectra.decibels import Array, figure, first
from ..spectra.impact_ratings import level_sum
from ..working.steps import Block, Path, Step, StepRole, size
from .laboratory import LaboratoryRating
from .method import ImpactMethod
from .paths import carried
from .result import ImpactResult, total_level


def impact_sheet(result: ImpactResult | None, laboratory: LaboratoryRating | None = None) -> Sheet | None:
    """The paths in the building; before them the working of a laboratory rating, if that has the same columns."""
    sections = []
    worked = laboratory if laboratory and laboratory.block else None
    source = result or worked
    if source is None:
        return None
    method = source.method
    if worked and worked.block and worked.method.bands_hz == method.bands_hz:
        sections.append(_section(worked.method, worked.block.key, worked.block.title, worked.block.steps))
    if result:
        for block in result.blocks:
            if block.steps:
                steps = [*block.steps, *_subtotal(result, block)]
                sections.append(_section(method, block.key, block.title, steps))
        sections.append(_section(method, "total", "Result", _totals(result)))
    return Sheet(tuple(map(str, method.bands_hz)) or ("Ln,w",), method.bands_hz, tuple(sections))


def _section(method: ImpactMethod, key: str, title: str, steps: Iterable[Step | Row]) -> Section:
    shape = (len(method.bands_hz) or 1,)
    rows = [
        step if isinstance(step, Row) else row_of(step, shape, method.detailed, method.single)
        for step in steps
    ]
    return section_of(key, title, rows)


def _sum(result: ImpactResult, role: StepRole, label: str, symbol: str, paths: Iterable[Path]) -> Step:
    paths = list(paths)

    def arithmetic() -> str:
        terms = carried(lambda *levels: level_sum(np.array(levels)), *(path.values for path in paths))
        return f"10 lg({' + '.join(f'10^{{{figure(term / 10, 6)}}}' for term in terms)})"

    stacked = result.pair.vertical and not result.pair.diagonal
    reference = result.method.cite(*(("(1)", "(18)") if stacked else ("(2)", "(19)")))
    return Step(
        role, label, symbol + result.method.suffix, reference, total_level(paths), "dB", 1, arithmetic, True
    )


def _subtotal(result: ImpactResult, block: Block) -> list[Step]:
    if len(block.paths) < 2 or len(block.paths) == len(result.paths):
        return []
    return [_sum(result, "total", f"{block.key}: all paths", f"L_n,{block.key},all", block.paths)]


def _totals(result: ImpactResult) -> list[Step | Row]:
    method, volume = result.method, result.volume_m3
    suffix, names = method.suffix, (", rated as AIIC", ", rated as NISR") if method.astm else ("", "")
    flanking = [path for path in result.paths if path.kind == "flanking"]
    steps: list[Step | Row] = [Step("parameter", "Volume of the receiving room", "V_room", "", volume, "m³")]
    if 1 < len(flanking) < len(result.paths):
        steps.append(_sum(result, "total", "Total flanking impact level", "L_n,flanking", flanking))
    steps.append(_sum(result, "result", f"L′n{suffix} of all paths{names[0]}", "L′_n", result.paths))

    def arithmetic() -> str:
        (normalized,) = carried(lambda level: standardized_level(level, first(volume)), result.normalized)
        return f"{figure(normalized, 5)} − 10 lg(0.032 × {size(volume)})"

    label = f"L′nT{suffix} in the receiving room{names[1]}"
    standardized: Array = result.standardized
    steps.append(
        Step("result", label, f"L′_nT{suffix}", method.cite("(3)"), standardized, "dB", 1, arithmetic, True)
    )
    for name, words, low in (("ci", "CI", "I"), ("ci50", "CI,50-2500", "I,50-2500")):
        for quantity, level in (("ln_w", "L′n,w"), ("lnt_w", "L′nT,w")):
            if (term := result.term(f"{quantity}_{name}")) is not None:
                rating = result.quantities[quantity]
                worked = f"{rating + term + 15} − 15 − {rating}"
                label = f"{words} of {level}: the energy sum, less 15 and the rating"
                symbol = f"C_{low}" + (",nT" if quantity == "lnt_w" else "")
                steps.append(Row("total", label, symbol, "ISO 717-2, A.2.1", worked, (), "dB", 0, term))
    return steps
