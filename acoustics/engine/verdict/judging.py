"""Judging a result against a requirement."""

import math
from dataclasses import replace

from ..result import QUANTITY_NAMES, Result
from ..spectra.decibels import figure, first, round_half_up
from ..uncertainty import uncertainty
from .caveats import (
    information_for,
    other_caveats,
    provisos,
    qualifying_notes,
    rests_on,
    routes_not_accepted,
    unchecked_limits,
    why_not,
)
from .margins import doubt_db, judged_value, margin, small_area
from .requirement import Requirement, Verdict


def judge(result: Result, requirement: Requirement, design_margin_db: float = 0) -> Verdict:
    quantity = "dn_w" if small_area(result, requirement) else requirement.quantity
    name = QUANTITY_NAMES.get(quantity, result.method.standard.rating_name)
    limit = requirement.limit_for(result)
    exact = first(judged_value(result, requirement))
    information = information_for(result, requirement, quantity)
    about = Verdict("unknown", requirement, name, limit, design_margin_db, information=information)
    about = replace(about, unchecked=unchecked_limits(result, requirement))
    if math.isnan(exact):
        return replace(about, caveats=(why_not(result, requirement, quantity, name),))
    left = first(margin(result, requirement))
    exact_left = exact - requirement.deduction_db - limit
    not_accepted = routes_not_accepted(result, requirement)
    caveats = other_caveats(result, requirement) + not_accepted
    decimals = requirement.decimals_for(result)
    # Annex K knows nothing of paths that are left out, or of inputs and formulae that are in doubt.
    likely = quantity != "stc" and not qualifying_notes(result)
    # What is specified is the least that passes, so it leans on the rounding, and no likelihood applies.
    least = any(specification.taken and not specification.fixed for specification in result.specifications)
    if left >= 0 and not (decimals or least) and round_half_up(exact_left, 1) < 0:
        caveats.append(f"It passes only by rounding {figure(exact, 1)} up to a whole number.")
    doubt = doubt_db(result, requirement)
    if 0 <= left < doubt:
        caveats.append(f"It passes by {figure(left)} dB, less than its uncertainty of {figure(doubt, 1)} dB.")
    basis = rests_on(result.notes, result.data)
    condition, hopeless = provisos(result, passes=left >= 0)
    return replace(
        about,
        outcome="fail" if left < 0 else "marginal" if left < max(design_margin_db, doubt) else "pass",
        value=float(round_half_up(exact, 1)) if decimals else int(round_half_up(exact)),
        margin_db=left,
        likelihood=uncertainty(result).likelihood(exact_left) if likely and not least else None,
        caveats=tuple(filter(None, (condition, hopeless, *basis, *caveats))),
        provided_that=condition if left >= 0 else "",
        rests_on=basis,
        for_design=bool(not_accepted),
    )
