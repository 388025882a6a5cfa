"""Choosing, among the readings of a pair that fit, the one that does worst."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from acoustics.engine.spectra.decibels import first
from acoustics.engine.standards import FLANKING_LIMIT_DB
from acoustics.engine.verdict import judged_value
from catalog.validation import InvalidInputError

from ...calculation import Context, evaluate
from ...schema import PairSpec, validated

Data = dict[str, Any]
# Sorts the worst first: whether it passes, then in dB the airborne value, the impact margin, and the mean over bands.
Rank = tuple[int, float, float, float]
_FAILS, _PASSES, _NO_VERDICT, _REFUSED = range(4)


def _is_specified(part: Data) -> bool:
    return part["type"] == "specified" or part.get("specified", False)


def rank_of(pair: Data, context: Context) -> Rank:
    """What is specified is taken as perfect here: it would make up for any reading, and so hide the difference."""
    perfect = {
        key: [
            part | {"least": FLANKING_LIMIT_DB} if _is_specified(part) else part for part in pair.get(key, ())
        ]
        for key in ("junctions", "airborne")
    }
    try:
        evaluation = evaluate(validated(PairSpec, pair | perfect), context)
    except InvalidInputError:
        return _REFUSED, 0, 0, 0
    result, verdict = evaluation.result, evaluation.verdict
    # A limit for the laboratory's STC is blind to flanking, but the rating that is printed beside it is not.
    judged = result.exact("rating") if verdict.requirement.quantity == "stc" else None
    value = first(judged_value(result, verdict.requirement) if judged is None else judged)
    impact = evaluation.impact and evaluation.impact.verdict
    impact_margin = impact.margin_db if impact and impact.margin_db is not None else math.inf
    mean = float(np.nanmean(result.apparent))
    if math.isnan(value):
        return _NO_VERDICT, first(result.exact("rating")), impact_margin, mean
    fails = verdict.outcome == "fail" or (impact_margin < 0 and bool(impact and impact.required))
    return _FAILS if fails else _PASSES, round(value, 3), impact_margin, mean


def least_favourable(pair: Data, readings: Sequence[list[Data]], context: Context) -> list[Data]:
    """A junction for each edge, from its readings. `pair` has all other keys.

    Each edge in turn takes its worst reading that has a formula. If the pair then still passes, an edge that may
    also be one without a formula is specified, since nothing shows that it does as well.
    """
    calculable = [[one for one in each if not _is_specified(one)] or each for each in readings]
    chosen = [each[0] for each in calculable]

    def rank(index: int, junction: Data) -> Rank:
        return rank_of(pair | {"junctions": [*chosen[:index], junction, *chosen[index + 1 :]]}, context)

    for index, each in enumerate(calculable):
        if len(each) > 1:
            chosen[index] = min(each, key=lambda junction: rank(index, junction))
    open_ended = [next(filter(_is_specified, each), one) for each, one in zip(readings, chosen, strict=True)]
    if open_ended == chosen or rank_of(pair | {"junctions": chosen}, context)[0] == _FAILS:
        return chosen
    return open_ended
