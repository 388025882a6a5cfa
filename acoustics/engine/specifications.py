"""The least that each specified path must reach for a pair to meet its requirement."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, cast

import numpy as np

from .airborne.through_air import Airborne
from .calculate import calculate
from .errors import Place
from .junctions.specified import SpecifiedJunction, in_the_laboratory
from .result import Result, Specification
from .rooms.inputs import RoomPair, Specified
from .rooms.layout import Layout
from .rooms.site import Site
from .spectra.decibels import Values, figure, first
from .spectra.rated import Rated, specified_data
from .standards import FLANKING_LIMIT_DB
from .verdict import Requirement, margin
from .working.method import method_for
from .working.notes import INCOMPLETE, Note

Unknown = SpecifiedJunction | Airborne
_LEVELS_DB = np.arange(FLANKING_LIMIT_DB + 1)[:, None]
_NO_FIGURE = "Specified, with no figure: stands for no sound"


def _unknowns(pair: RoomPair) -> Iterator[tuple[Place, Unknown]]:
    for index, junction in enumerate(pair.junctions):
        if isinstance(junction, SpecifiedJunction):
            yield ("junctions", index), junction
    for index, path in enumerate(pair.airborne):
        if path.specified:
            yield ("airborne", index), cast(Airborne, path)


def _fixed(path: Unknown) -> Values | None:
    return path.specified.least if path.specified else None


def _judged(path: Unknown, requirement: Requirement) -> bool:
    return requirement.quantity != "stc" or (isinstance(path, Airborne) and path.in_separating_element)


def _rating(
    path: Unknown, pair: RoomPair, requirement: Requirement, level_db: Values | None
) -> Values | None:
    """What a path must reach so as to have this level in place; None if no figure is asked of it."""
    if (fixed := _fixed(path)) is not None:
        return fixed
    if level_db is None or not _judged(path, requirement):
        return None
    return np.maximum(np.ceil(np.round(path.rating_for(level_db, Layout(pair).area_m2), 6)), 0)


def _with(pair: RoomPair, by_id: dict[int, Any]) -> RoomPair:
    return replace(
        pair,
        junctions=tuple(by_id.get(id(path), path) for path in pair.junctions),
        airborne=tuple(by_id.get(id(path), path) for path in pair.airborne),
    )


def with_specified(pair: RoomPair, requirement: Requirement, level_db: Values | None = None) -> RoomPair:
    """The pair with each fixed path at its figure, and the open ones at one level in place, or else at their best.

    The figures are in the requirement's own terms: with Ctr if it judges Ctr.
    """
    unknowns = [path for _, path in _unknowns(pair)]
    if not unknowns:
        return pair
    method = method_for(pair.standard, pair.detailed, pair.octave)
    column = 0 if method.nrc else requirement.column
    shift = -method.contour_terms_db[column] if method.detailed else 0.0

    def data(path: Unknown) -> Rated:
        if (rating := _rating(path, pair, requirement, level_db)) is not None:
            return specified_data(rating, column, shift)
        return replace(specified_data(FLANKING_LIMIT_DB, column, shift), reference=_NO_FIGURE)

    return _with(pair, {id(path): path.holding(data(path)) for path in unknowns})


def _fails_at_best(pair: RoomPair, requirement: Requirement) -> bool:
    """Whether it would fail even if no specified path, fixed or open, passed any sound."""
    freed = {id(path): replace(path, specified=Specified(None)) for _, path in _unknowns(pair)}
    return first(margin(calculate(with_specified(_with(pair, freed), requirement)), requirement)) < 0


def calculate_specified(pair: RoomPair, requirement: Requirement, design_margin_db: float = 0) -> Result:
    """The result of one pair, whose open paths share what the others leave: each passes as much sound."""
    unknowns = list(_unknowns(pair))
    if not unknowns:
        return calculate(pair)
    margins = np.broadcast_to(
        margin(calculate(with_specified(pair, requirement, _LEVELS_DB)), requirement), len(_LEVELS_DB)
    )
    enough, passing = (np.flatnonzero(margins >= least) for least in (design_margin_db, 0))
    # Where the design margin is out of reach, the pair is shown with what the requirement alone asks.
    level = next((float(found[0]) for found in (enough, passing) if found.size), None)
    result = calculate(with_specified(pair, requirement, level))
    beyond_help = level is None and _fails_at_best(pair, requirement)
    site, found, notes = Site(pair), [], []
    for place, path in unknowns:
        fixed, judged = _fixed(path) is not None, _judged(path, requirement)
        rating = _rating(path, pair, requirement, level)
        taken = None if rating is None else first(rating)
        least = taken if (fixed and not beyond_help) or enough.size else None
        found.append(_worded(site, place, path, requirement, least if judged or fixed else 0, taken, fixed))
        if taken is None:
            why = "no rating is worked out for it" if judged else "the requirement asks nothing of it"
            text = f"{found[-1].path}: {why}, so it is counted as passing no sound."
            # A pair that fails with such a path at its best fails whatever the path is.
            fails_anyway = judged and margins[-1] < 0
            notes.append(
                Note("assumption", text, place) if fails_anyway else Note("warning", text, place, INCOMPLETE)
            )
    site.release()
    if site.method.detailed:
        notes.append(Note("assumption", "A specified path takes the shape of the rating contour."))
    return replace(result, notes=(*result.notes, *notes), specifications=tuple(found))


def _worded(
    site: Site,
    place: Place,
    path: Unknown,
    requirement: Requirement,
    least: float | None,
    taken: float | None,
    fixed: bool,
) -> Specification:
    nrc, index = site.method.nrc or requirement.quantity == "stc", int(place[1])
    term, unit = ("", "") if nrc else (("", " + C", " + Ctr")[requirement.column], " dB")
    rating = taken
    if isinstance(path, Airborne):
        key, name, quantity = f"A{index + 1}", path.name, path.rating_name(nrc) + term
        ask = "" if taken is None else f"{quantity} of at least {figure(taken)}{unit}{path.asked_of}"
    else:
        edge, ask = site.edges[index], ""
        key, name, quantity = edge.name, path.name or edge.noun, "Flanking STC" if nrc else f"Rij,w{term}"
        if taken is not None:
            rating, area, length = in_the_laboratory(edge, taken)
            asked, test = (quantity, f"{figure(area)} m² and ") if nrc else (f"Dn,f,w{term}", "")
            ask = (
                f"{asked} of at least {rating}{unit}, all paths together, "
                f"for {test}a junction of {figure(length)} m in the laboratory"
            )
    return Specification(key, name, quantity, least, taken, fixed, ask, place, rating)
