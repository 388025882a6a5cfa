"""What linings add to a path."""

from typing import NamedTuple

import numpy as np

from ..formulae.paths import two_linings
from ..spectra.decibels import Values, first
from .steps import plus


class Layer(NamedTuple):
    """A lining in place: its name among the inputs, and its improvement in the method's columns."""

    name: str
    values: Values
    fitted: Values
    single_number: bool = False


class Correction:
    """The linings at the two ends of a path. One alone counts in full, as do two spectra in the detailed method."""

    def __init__(self, detailed: bool, *ends: Layer | None) -> None:
        self.layers = layers = list(filter(None, ends))
        self.values: Values = 0.0
        self._in_full = detailed
        if len(layers) == 1:
            self.values = layers[0].values
        elif layers:
            self.values = layers[0].values + layers[1].values
            self._in_full = detailed and not (layers[0].single_number or layers[1].single_number)
            if not self._in_full:
                both = layers[0].fitted * layers[1].fitted
                self.values = np.where(both, two_linings(layers[0].values, layers[1].values), self.values)

    def _by_weight(self) -> list[tuple[Layer, float]]:
        values = [first(layer.values) for layer in self.layers]
        ordered = sorted(
            self.layers, key=lambda layer: first(layer.values), reverse=max(values, default=0) >= 0
        )
        return list(zip(ordered, (1.0, 1.0 if self._in_full else 0.5), strict=False))

    def weights(self) -> dict[str, float]:
        """ISO (K.7) and (K.8)."""
        return {layer.name: weight for layer, weight in self._by_weight()}

    def arithmetic(self) -> str:
        return "".join(
            plus(layer.values) + ("" if weight == 1 else "/2") for layer, weight in self._by_weight()
        )
