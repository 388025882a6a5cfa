"""Least squares over a set of named constants, by Levenberg and Marquardt."""

from collections.abc import Callable

import numpy as np

from acoustics.engine.spectra.decibels import Array

Named = dict[str, float]
# Moving a constant from its start by a factor of e, or by this many dB, costs as much as missing a row by 1 dB.
_DB_PER_UNIT = 6.0
_STEP = 1e-4
_MOST_ROUNDS = 60


def fit(start: Named, misses: Callable[[Named], Array]) -> Named:
    """The constants, to three figures, with the least sum of squared misses. What no row decides stays at its start.

    A constant whose name ends in _db may take either sign, and every other keeps its own.
    """
    first = np.array(list(start.values()), dtype=float)
    in_db = np.array([name.endswith("_db") for name in start])
    identity = np.eye(len(start))

    def constants(moves: Array) -> Named:
        values = np.where(in_db, first + _DB_PER_UNIT * moves, first * np.exp(moves))
        return dict(zip(start, values.tolist(), strict=True))

    def residuals(moves: Array) -> Array:
        return np.concatenate((misses(constants(moves)), moves))

    moves, damping = np.zeros(len(start)), 10.0
    now = residuals(moves)
    for _ in range(_MOST_ROUNDS):
        slopes = np.array([residuals(moves + step) - now for step in _STEP * identity]) / _STEP
        before = now @ now
        while damping < 1e8:
            step = np.linalg.solve(slopes @ slopes.T + damping * identity, -slopes @ now)
            step /= max(1.0, np.abs(step).max())
            tried = residuals(moves + step)
            if tried @ tried < before:
                moves, now, damping = moves + step, tried, damping / 4
                break
            damping *= 4
        if now @ now > before * (1 - 2e-4):
            break
    return {name: float(f"{value:.3g}") for name, value in constants(moves).items()}
