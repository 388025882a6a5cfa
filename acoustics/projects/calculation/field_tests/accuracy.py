"""Measured against predicted over many tests: how far the predictions can be trusted."""

import statistics
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from acoustics.engine.field.quantities import QUANTITIES

from .predictions import Beside
from .results import FieldResult


class Point(NamedTuple):
    test: FieldResult
    beside: Beside


@dataclass(frozen=True)
class Accuracy:
    """Of one quantity, in dB; plus means better than predicted.

    A rating that the background may have held down is only a bound, and does not enter the figures.
    Predictions with a specified part meet the limit by construction, so they are kept apart from the others.
    """

    points: tuple[Point, ...]

    @property
    def specified(self) -> bool:
        return bool(self.points[0].test.prediction.specified)

    @property
    def quantity_key(self) -> str:
        return self.points[0].beside.key

    @property
    def key(self) -> str:
        return self.quantity_key + "-specified" * self.specified

    @property
    def name(self) -> str:
        return self.points[0].beside.name

    @property
    def differences(self) -> list[int]:
        return [point.beside.better_by for point in self.points if point.beside.firm]

    @property
    def mean_db(self) -> float | None:
        return statistics.fmean(self.differences) if self.differences else None

    @property
    def spread_db(self) -> float | None:
        """The standard deviation of the sample."""
        return statistics.stdev(self.differences) if len(self.differences) > 1 else None


def accuracy_by_quantity(tests: Iterable[FieldResult]) -> list[Accuracy]:
    order = list(QUANTITIES)
    points = [Point(test, beside) for test in tests for beside in test.beside]
    groups: dict[tuple[str, bool], list[Point]] = {}
    for point in sorted(
        points, key=lambda point: (order.index(point.beside.quantity.key), point.beside.term)
    ):
        groups.setdefault((point.beside.key, bool(point.test.prediction.specified)), []).append(point)
    shown = (
        group
        for group in groups.values()
        if any(test.matters(each.quantity, each.term) for test, each in group)
    )
    return [Accuracy(tuple(group)) for group in shown]
