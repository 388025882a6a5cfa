"""Laboratory data as the engine takes it: single numbers, and a spectrum where there is one."""

import math
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from .bands import Spectrum
from .decibels import Array, Values
from .ratings import Ratings

# One number for all bands, or a spectrum.
Curve: TypeAlias = Values | Spectrum


def rating_columns(ratings: Ratings) -> Array:
    """[STC, Rw, Rw + C, Rw + Ctr] in dB."""
    stc, rw, c, ctr = (
        math.nan if value is None else value for value in (ratings.stc, ratings.rw, ratings.c, ratings.ctr)
    )
    return np.array([stc, rw, rw + c, rw + ctr], dtype=float)


@dataclass(frozen=True, eq=False, kw_only=True)
class Rated:
    """Laboratory data: single numbers as in `rating_columns`, and the spectrum where there is one."""

    code: str
    reference: str = ""
    ratings: Array
    spectrum: Spectrum | None = None
    basis: str = "measured"
    # The standard error of an estimate from layers.
    uncertainty_db: Values = math.nan

    @property
    def citation(self) -> str:
        return f"{self.code}, {self.reference}" if self.reference else self.code


@dataclass(frozen=True, eq=False, kw_only=True)
class Lining(Rated):
    """In a batch, `fitted` is 0 for the variants that have no lining. `soft` is 1 for a soft covering."""

    fitted: Values = 1.0
    delta_l: Spectrum | None = None
    delta_lw: Values = math.nan
    soft: Values = 0.0


NO_LINING = Lining(code="", ratings=np.zeros(4), spectrum=Spectrum(np.zeros(21)), fitted=0.0)


def specified_data(least_db: Values, column: int = 2, shift_db: float = 0) -> Rated:
    """What is known of a product that reaches `least_db` in one of the columns Rw, Rw + C and Rw + Ctr.

    The milder columns are at least as high. `shift_db` raises Rw, for a spectrum to be shaped from it.
    """
    known = np.array([0, shift_db, *(0 if column >= other else math.nan for other in (1, 2))])
    return Rated(code="Specified", reference="", ratings=least_db + known, basis="specified")
