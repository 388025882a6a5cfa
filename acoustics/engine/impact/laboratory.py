"""The rating that a floor would get in a laboratory, with all that lies on it and hangs under it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..formulae import impact_paths
from ..rooms.inputs import RoomPair
from ..spectra.decibels import first, round_half_up
from ..spectra.rated import Rated
from ..standards import ASTM, ISO
from ..working.notes import Note
from ..working.steps import Block, Step
from .calculate import tapping_on
from .floors import lacking, struck_floors
from .method import ImpactMethod
from .result import QUANTITY_NAMES


@dataclass(frozen=True, eq=False)
class LaboratoryRating:
    """IIC or Ln,w. `exact` also serves a batch. `basis` says in words where it comes from, and `block` how."""

    quantity: str
    exact: Any
    basis: str
    method: ImpactMethod
    block: Block | None
    notes: tuple[Note, ...]
    data: tuple[Rated, ...]
    estimated: bool

    @property
    def name(self) -> str:
        return QUANTITY_NAMES[self.quantity]

    @property
    def value(self) -> int:
        return int(round_half_up(first(self.exact)))


def laboratory_rating(pair: RoomPair, quantity: str, *, soft_coverings: bool = True) -> LaboratoryRating:
    """Of the struck floor, as "iic" or "ln_w_lab". Ratings are never added or converted into each other."""
    floor = next(struck_floors(pair), None)
    if floor is None:
        raise InputError(
            "The floor of the source room is not described. Choose its assembly.", ("junctions",)
        )
    assembly, iic = floor.assembly, quantity == "iic"
    by_band = iic or pair.detailed or pair.standard.nrc
    method = ImpactMethod(ASTM if iic else ISO, True, bool(assembly.ln and assembly.ln.octave))
    tapping = tapping_on(pair, method, soft_coverings)
    below = pair.separating.receiving_lining if pair.vertical else None
    added = [part.code for part in (tapping.covering, floor.lining, below) if part and tapping.counts(part)]
    stated = np.atleast_1d(assembly.iic if iic else assembly.ln_w)[..., 0]
    if lacking(stated) and assembly.ln is None and assembly.structure != "heavy":
        raise InputError(
            f"{assembly.code} has no {QUANTITY_NAMES[quantity]}. Add that or its Ln to its record, or let the floor "
            "covering be specified.",
            floor.place,
        )
    block = None
    if not (added or lacking(stated)):
        tapping.use(assembly)
        exact, basis = stated, assembly.citation
    else:
        if added and not by_band:
            method = ImpactMethod(ISO, False)
            tapping = tapping_on(pair, method, soft_coverings)
        elif assembly.ln is None and not lacking(stated):
            name = QUANTITY_NAMES[quantity]
            raise InputError(
                f"{assembly.code} has {name} {first(stated):g} as it is, but with {' and '.join(added)} its {name} "
                f"cannot be worked out from that. Enter the finished floor as one record with its {name}, or let "
                "the floor covering be specified.",
                floor.place,
            )
        block = Block("laboratory", "The floor in the laboratory", method.airborne)
        bare, covering = tapping.level(block, floor), tapping.reduction(block, floor)
        ceiling = tapping.ceiling(block, pair) if pair.vertical else 0.0
        if not method.detailed:
            ceiling = impact_paths.lining_under_covering(ceiling, covering)
        levels = impact_paths.direct_level(bare - covering, ceiling)
        label = f"Ln of the finished floor, rated as {QUANTITY_NAMES[quantity]}"
        block.add(
            Step("result", label, f"L_n,lab{method.suffix}", method.cite("(11)", "(15)"), levels, rated=True)
        )
        exact, basis = method.single(levels), f"worked out for {' with '.join((assembly.code, *added))}"
    log = tapping.log
    return LaboratoryRating(
        quantity, exact, basis, method, block, tuple(log.notes.values()), tuple(log.data), tapping.estimated
    )
