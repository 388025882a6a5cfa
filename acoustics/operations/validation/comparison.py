"""One published figure or row of figures, ours, and how far they may lie apart."""

import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from acoustics.engine.impact.result import ImpactResult
from acoustics.engine.result import Result
from acoustics.projects.calculation.evaluation import Evaluation, evaluate_project
from acoustics.projects.schema import ProjectSpec, validated
from catalog.shipped import shipped_library

_FLOAT_SLACK = 1e-9


@dataclass(frozen=True)
class Comparison:
    """Ours less the printed value must lie from −`below` to +`above`."""

    what: str
    printed: tuple[float, ...]
    ours: tuple[float, ...]
    below: float
    above: float
    decimals: int

    @property
    def deviations(self) -> list[float]:
        return [ours - printed for printed, ours in zip(self.printed, self.ours, strict=True)]

    @property
    def holds(self) -> bool:
        return all(-self.below - _FLOAT_SLACK <= gap <= self.above + _FLOAT_SLACK for gap in self.deviations)


@dataclass(frozen=True)
class Topic:
    title: str
    remark: str
    comparisons: Iterable[Comparison]


def compare(
    what: str, printed: Any, ours: Any, within: float = 0, *, above: float | None = None, decimals: int = 0
) -> Comparison:
    first, second = (tuple(map(float, np.atleast_1d(values))) for values in (printed, ours))
    return Comparison(what, first, second, within, within if above is None else above, decimals)


@cache
def published() -> dict[str, Any]:
    return tomllib.loads((files(__package__) / "published.toml").read_text(encoding="utf-8"))


def evaluations(project: dict[str, Any]) -> list[Evaluation]:
    """By the application's own way: the project file's validation, then the calculation service."""
    spec = validated(ProjectSpec, {"format": 1, "name": "Validation", **project})
    return list(evaluate_project(spec, shipped_library()))


def results(project: dict[str, Any]) -> dict[str, Result]:
    return {found.spec.name: found.result for found in evaluations(project)}


def path_values(result: Result | ImpactResult, key: str) -> Any:
    return next(path.values for path in result.paths if path.key == key)
