"""The search for a fix, from a calculated pair to its recalculated offers."""

import statistics
import time
from collections.abc import Iterator
from typing import Any

from acoustics.engine.build_ups.estimate import estimate_assembly, estimate_lining
from acoustics.projects.calculation import Context, Evaluation, evaluate
from acoustics.projects.improve.offers import Target, improve
from acoustics.projects.improve.targets import aims_for
from acoustics.projects.samples import SAMPLES, designs
from acoustics.projects.schema import PairSpec, validated
from benchmarks.figures import Figure
from catalog.library import Library, Shelf
from catalog.records import RequirementRecord
from catalog.shipped import shipped_library

# Decibels to gain: a near miss, a hard case, and one that nothing reaches.
GAINS = (1, 4, 30)
_NAMES = ("code", "short_code", "detail", "tested_separating", "tested_flanking")
_NBC = "NBC-2020-ASTC47"
_DESIGNS: tuple[tuple[Any, Any], ...] = (
    (designs.concrete_tower(), _NBC),
    (designs.wood_frame(), _NBC),
    (designs.cross_laminated(), _NBC),
    (designs.lined_block(), _NBC),
    (designs.calcium_silicate(), "DIN-4109-1"),
    (designs.cavity_masonry(), "ADE-NEW"),
    (designs.concrete_lined_inside(), "FR-1999"),
    ((designs.office(),), validated(RequirementRecord, {"quantity": "dnt_w", "limit": 40})),
)


def _copy(record: Any, number: int) -> Any:
    """The record as a product of its own, which keeps its ties to the other copies of the same number."""
    data = record.as_data()
    data |= {key: f"{data[key]}_X{number}" for key in _NAMES if data.get(key)}
    if data.get("mass_kg_m2"):
        data["mass_kg_m2"] *= 1 + number / 20
    for key in ("tl_db", "delta_tl_db"):
        if key in data:
            data[key] = {band: level + number % 3 for band, level in data[key].items()}
    for values in (data, *data.get("paths", {}).values()):
        values |= {key: values[key] + number % 3 for key in ("stc", "delta_stc") if key in values}
    return type(record).model_validate(data)


def _ten_times(library: Library) -> Library:
    shelves: list[Any] = [
        Shelf(shelf.noun, [*shelf, *(_copy(record, number) for record in shelf for number in range(1, 10))])
        for shelf in (library.assemblies, library.linings, library.junctions)
    ]
    return Library(shelves[0], shelves[1], shelves[2], library.requirements)


def _seconds(evaluation: Evaluation, context: Context, target: Target) -> float:
    """Of one core, with no estimate remembered from an earlier search."""
    estimate_assembly.cache_clear()
    estimate_lining.cache_clear()
    start = time.process_time()
    improve(evaluation, context, target)
    return time.process_time() - start


def _times(library: Library) -> list[float]:
    project = SAMPLES["nrc"].spec()
    context, times = Context.of(project, library), []
    for pair in project.room_pairs:
        evaluation = evaluate(pair, context)
        targets = (Target.of_rating(evaluation, evaluation.result.rating + gain) for gain in GAINS)
        times += [_seconds(evaluation, context, target) for target in targets]
    return times


def _starter_times(**keys: Any) -> list[float]:
    """Each is asked for a clear pass if it has none, and for each gain."""
    times = []
    for pairs, requirement in _DESIGNS:
        context = Context(shipped_library(), requirement)
        for pair in pairs:
            evaluation = evaluate(validated(PairSpec, pair | keys | {"name": "Starter"}), context)
            usual = Target.of_requirement(evaluation)
            targets = [Target.of_requirement(evaluation, usual.value(evaluation) + gain) for gain in GAINS]
            targets += [usual] if aims_for(evaluation, usual) else []
            times += [_seconds(evaluation, context, target) for target in targets]
    return times


def _in_words(times: list[float]) -> str:
    return f"slowest of {len(times)} searches {max(times):.2f} s, median {statistics.median(times):.2f} s"


def measure() -> Iterator[Figure]:
    shipped = _times(shipped_library())
    yield Figure("Improve, shipped catalog", _in_words(shipped), "1 s", max(shipped) < 1)
    for what, keys in (("", {}), (", detailed with impact sound", {"method": "detailed", "impact": True})):
        times = _starter_times(**keys)
        yield Figure(f"Improve, starters from layers{what}", _in_words(times), "2 s", max(times) < 2)
    yield Figure("Improve, ten times the catalog", _in_words(_times(_ten_times(shipped_library()))))
