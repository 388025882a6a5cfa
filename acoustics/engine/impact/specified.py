"""A floor covering that is not chosen yet: the least that it must reach."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..rooms.inputs import RoomPair
from ..spectra.decibels import Array
from ..spectra.rated import Lining
from ..verdict import Requirement
from .calculate import calculate_impact
from .floors import struck_floors
from .laboratory import laboratory_rating
from .result import CLASSES, LABORATORY_QUANTITIES, QUANTITY_NAMES
from .verdict import BEST_COVERING_DB, margin_of, specified_covering

_CANDIDATES_DB = np.arange(BEST_COVERING_DB + 1, dtype=float)


class CoveringSpecification(NamedTuple):
    """`least` is ΔLw, or a rating of the finished floor, with which the limit and the design margin are met.

    It is None if no covering would do that. `taken` is what the verdict assumes, and `covering` what stands for it in
    the levels. `condition` words what is taken, and `shortfall` what no covering would meet.
    """

    quantity_name: str
    least: int | None
    taken: int | None
    covering: Lining | None
    condition: str = ""
    shortfall: str = ""

    @property
    def statement(self) -> str:
        """For a supplier."""
        if self.taken is None:
            return self.shortfall
        ask = (
            f"Choose products so that {self.condition}." if self.condition else "The floor needs no covering."
        )
        return f"{ask} {self.shortfall}".strip()


def specify_covering(
    pair: RoomPair, requirement: Requirement, design_margin_db: float
) -> CoveringSpecification:
    """Raises InputError where a limit for the building cannot be judged."""
    if requirement.impact_quantity in LABORATORY_QUANTITIES:
        return _for_the_laboratory(pair, requirement, design_margin_db)
    soft = requirement.soft_coverings_count
    batch = replace(pair, covering=specified_covering(_CANDIDATES_DB[:, None]))
    exact = calculate_impact(batch, soft_coverings=soft).exact(requirement.impact_quantity)
    margins = np.broadcast_to(margin_of(exact, requirement), _CANDIDATES_DB.shape)
    if np.isnan(margins).any():
        raise InputError("This method does not give the quantity that the impact limit is for.", ("method",))
    name = "IIC" if pair.standard.nrc else "ΔLw"
    reached = [goal for goal in (design_margin_db, 0) if margins[-1] >= goal]
    if not reached:
        best = f"No covering would meet the limit: not even one with ΔLw {BEST_COVERING_DB} dB, which is taken here."
        return CoveringSpecification(name, None, None, specified_covering(float(BEST_COVERING_DB)), "", best)
    # A thin covering halves what a ceiling does, so a worse one may pass where a better one fails.
    index = int(np.flatnonzero(margins < reached[0]).max(initial=-1)) + 1
    taken, condition = index, ""
    if index and pair.standard.nrc:
        classes = laboratory_rating(batch, "iic", soft_coverings=soft).exact
        taken = int(max(classes[index], classes[:index].max() + 1))
        index = _first_reaching(classes >= taken)
        condition = _finished_floor("iic", taken)
    elif index:
        framed = any(not floor.assembly.reverberant for floor in struck_floors(pair))
        condition = f"the floor covering or floating floor reaches ΔLw {taken} dB"
        condition += ", tested on a framed floor like this one" if framed else ""
    found = _worded(name, taken, condition, requirement, specified_covering(float(index)))
    if reached[0] == design_margin_db:
        return found
    return found._replace(least=None, shortfall="No covering would also meet the design margin.")


def _first_reaching(reaches: Array) -> int:
    return int(reaches.argmax()) if reaches.any() else BEST_COVERING_DB


def _finished_floor(quantity: str, rating: int) -> str:
    bound = f"reaches IIC {rating}" if quantity in CLASSES else f"has an Ln,w of at most {rating} dB"
    return f"the finished floor {bound} in a laboratory test"


def _worded(
    name: str, taken: int, condition: str, requirement: Requirement, covering: Lining | None
) -> CoveringSpecification:
    if condition and not requirement.soft_coverings_count:
        condition += ", without carpet" if name == "IIC" else ", without a soft covering"
    return CoveringSpecification(name, taken, taken, covering, condition)


def _for_the_laboratory(
    pair: RoomPair, requirement: Requirement, design_margin_db: float
) -> CoveringSpecification:
    """The limit itself is what to ask for, whatever is known of the bare floor."""
    quantity, limit = requirement.impact_quantity, requirement.impact_limit or math.nan
    reserve = requirement.impact_allowance_db + design_margin_db
    taken = math.ceil(limit + reserve) if quantity in CLASSES else math.floor(limit - reserve)
    batch = replace(pair, covering=specified_covering(_CANDIDATES_DB[:, None]))
    try:
        ratings = laboratory_rating(batch, quantity, soft_coverings=requirement.soft_coverings_count).exact
        covering = specified_covering(
            float(_first_reaching(margin_of(ratings, requirement) >= design_margin_db))
        )
    except InputError:
        covering = None
    return _worded(QUANTITY_NAMES[quantity], taken, _finished_floor(quantity, taken), requirement, covering)
