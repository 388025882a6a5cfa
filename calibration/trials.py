"""Errors on rows that a fit has not seen."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from acoustics.engine.spectra.decibels import Array

from .known import Known
from .models import Constants, Model, whole_rating

FOLDS = 3


class Trial(NamedTuple):
    """Rows with their known and estimated ratings, and the estimated spectra."""

    name: str
    rows: Sequence[Known]
    known: Array
    estimated: Array
    spectra: Array

    def of(self, name: str, chosen: Sequence[bool]) -> "Trial":
        where = np.flatnonzero(chosen).tolist()
        return Trial(
            name, [self.rows[n] for n in where], self.known[where], self.estimated[where], self.spectra[where]
        )

    @property
    def errors(self) -> Array:
        return self.estimated - self.known

    @property
    def band_errors(self) -> Array:
        errors = self.spectra - np.array([row.tl_db for row in self.rows])
        return errors[np.isfinite(errors)]

    @property
    def covered(self) -> float:
        """The share of rows within twice the uncertainty that their estimates carry."""
        return float(np.mean(np.abs(self.errors) <= [2 * row.estimate.uncertainty_db for row in self.rows]))


def with_constants(model: type[Model], rows: Sequence[Known], constants: Constants) -> Trial:
    ready = model(rows, constants)
    return Trial(model.name, rows, ready.known, ready.ratings(constants), ready.spectra(constants))


def _left_out(
    model: type[Model], rows: Sequence[Known], given: Constants, parts: Sequence[Hashable]
) -> Trial:
    """Each part is estimated with constants fitted afresh to the other parts."""
    trial = with_constants(model, rows, given)
    for part in dict.fromkeys(parts):
        out = np.array([each == part for each in parts])
        others = [row for row, left in zip(rows, out, strict=True) if not left]
        tried = with_constants(model, rows, given | model(others, given).fit())
        trial.estimated[out], trial.spectra[out] = tried.estimated[out], tried.spectra[out]
    return trial


def held_out(model: type[Model], rows: Sequence[Known], given: Constants) -> Trial:
    """Every third row in turn."""
    return _left_out(model, rows, given, [number % FOLDS for number in range(len(rows))])


def families_left_out(model: type[Model], rows: Sequence[Known], given: Constants) -> list[Trial]:
    families = [row.family for row in rows]
    if len(set(families)) < 2:
        return []
    trial = _left_out(model, rows, given, families)
    return [
        trial.of(f"{model.name}: {family}", [each == family for each in families])
        for family in dict.fromkeys(families)
    ]


def not_fitted(name: str, rows: Sequence[Known]) -> Trial:
    """Of rows whose model has no fitted constant."""
    spectra = np.array([row.estimate.tl_db.values for row in rows])
    return Trial(name, rows, np.array([row.rating for row in rows]), whole_rating(spectra, rows), spectra)


def rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def table(heading: str, trials: Sequence[Trial]) -> str:
    """In Markdown, as docs/estimates.md has it."""
    lines = [
        f"| {heading} | Rows | Bias | rms | Within twice the error | rms by band |",
        "|---|--:|--:|--:|--:|--:|",
    ]
    for trial in trials:
        bands = f"{rms(trial.band_errors):.1f}" if trial.band_errors.size else ""
        bias = f"{round(trial.errors.mean(), 1) + 0.0:+.1f}".replace("-", "−")
        cells = (
            trial.name,
            len(trial.rows),
            bias,
            f"{rms(trial.errors):.1f}",
            f"{100 * trial.covered:.0f} %",
            bands,
        )
        lines.append(f"| {' | '.join(map(str, cells))} |")
    return "\n".join(lines) + "\n"
