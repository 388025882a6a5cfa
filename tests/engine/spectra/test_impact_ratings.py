"""ISO 717-2 and ASTM E989. The printed figures are as the phonometry project transcribed them."""

import math

import numpy as np
import pytest

from acoustics.engine.spectra.bands import THIRDS_HZ, Spectrum
from acoustics.engine.spectra.impact_ratings import (
    IIC,
    LN_W,
    CoveringRatings,
    octave_sums,
    rate_covering,
    rate_impact,
)

SHAPE = np.array([2, 2, 2, 2, 2, 2, 1, 0, -1, -2, -3, -6, -9, -12, -15, -18])
# ISO 717-2 Annex C, Table C.1.
BARE = [62.1, 63.2, 63.5, 66.2, 68.5, 70.0, 71.7, 73.1, 73.8, 73.5, 73.8, 73.3, 73.1, 73.0, 72.4, 71.2]
COVERED = [59.1, 59.5, 61.6, 63.2, 65.3, 66.5, 67.7, 67.0, 67.1, 66.5, 66.1, 62.5, 57.9, 52.7, 47.0, 48.0]


def thirds(values):
    return Spectrum.of(dict(zip(THIRDS_HZ[3:19], values, strict=True)))


@pytest.mark.parametrize(
    ("levels", "expected"),
    [
        (BARE, (79, -11)),
        (COVERED, (64, -3)),
        # The light reference floors of ISO 10140-5 Table C.1.
        ([78, 78, 78, 78, 78, 78, 76, 74, 72, 69, 66, 63, 60, 57, 54, 51], (72, 0)),
        ([69, 72, 75, 78, 78, 78, 78, 78, 78, 76, 74, 72, 69, 66, 63, 60], (75, -3)),
    ],
)
def test_printed_levels(levels, expected):
    rated = rate_impact(thirds(levels))
    assert (rated.ln_w, rated.ci, rated.ci_50_2500) == (*expected, None)


def test_printed_octaves_which_have_no_iic():
    levels = {125: 65.3, 250: 64.5, 500: 58.0, 1000: 55.8, 2000: 43.0}
    rated = rate_impact(Spectrum.of(levels, octave=True))
    assert (rated.ln_w, rated.ci, rated.iic, rated.ln_eq_w) == (54, 0, None, None)


def test_printed_covering():
    rated = rate_covering(thirds(np.subtract(BARE, COVERED)))
    assert (rated.delta_lw, rated.ci_delta, rated.delta_llin) == (15, -9, 6)


@pytest.mark.parametrize("flat_db", [0, 10])
def test_a_flat_improvement_is_its_own_rating(flat_db):
    assert rate_covering(thirds([flat_db] * 16)) == CoveringRatings(flat_db, 0, flat_db)


def test_the_equivalent_level_is_not_the_weighted_one():
    assert rate_impact(thirds(BARE)).ln_eq_w == 76


@pytest.mark.parametrize(
    ("contour", "at_100_hz", "others_at", "expected"),
    [
        (IIC, 64, 62, 50),  # the excesses sum to 32
        (IIC, 64.4, 62, 50),
        (IIC, 64.5, 62, 49),
        (IIC, 70, 40, 50),  # one excess of 8
        (IIC, 71, 40, 49),
        (LN_W, 70, 40, 40),
        (LN_W, 64.04, 62, 60),
        (LN_W, 64.05, 62, 61),
    ],
)
def test_the_limits_are_inclusive_and_halves_go_up(contour, at_100_hz, others_at, expected):
    assert contour.fit(np.array([at_100_hz, *(SHAPE + others_at)[1:]], dtype=float)) == expected


def test_a_batch_agrees_with_shifting_the_curve_step_by_step():
    tenths = np.random.default_rng(717).integers(300, 800, (200, 16))

    def lowest(data, steps, single):
        excesses = ((n, np.maximum(data - (n + SHAPE) * steps, 0)) for n in range(120))
        return next(n for n, over in excesses if over.sum() <= 32 * steps and over.max() <= single)

    assert list(LN_W.fit(tenths / 10)) == [lowest(row, 10, math.inf) for row in tenths]
    assert list(IIC.fit(tenths / 10)) == [110 - lowest((row + 5) // 10, 1, 8) for row in tenths]


def test_an_octave_holds_the_energy_of_its_thirds():
    assert octave_sums(Spectrum(np.full(21, 60.0))) == pytest.approx(60 + 10 * math.log10(3))


def test_a_missing_band_gives_no_rating():
    gap = thirds([*BARE[:-1], math.nan])
    assert (rate_impact(gap).ln_w, rate_impact(gap).iic, rate_covering(gap).delta_lw) == (None, None, None)
