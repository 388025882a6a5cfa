"""A requirement, and the verdict on it."""

from dataclasses import dataclass
from typing import Literal

from ..result import Result
from ..spectra.decibels import figure, round_half_up

Outcome = Literal["pass", "marginal", "fail", "unknown"]
OUTCOME_NAMES: dict[str, str] = {
    "pass": "Pass",
    "marginal": "Pass within the margin",
    "fail": "Fail",
    "unknown": "No verdict",
}


@dataclass(frozen=True)
class Requirement:
    """Levels in dB. `quantity` is a key of QUANTITY_NAMES, or "rating" for ASTC or R′w as the pair has."""

    name: str
    quantity: str
    limit: float
    floor_limit: float | None = None
    deduction_db: float = 0
    clause: str = ""
    small_area_m2: float | None = None
    other_route_stc: float | None = None
    other_route: str = ""
    mixed_simplified_warning: str = ""
    note: str = ""
    judged_to_tenths: bool = False
    unmeasured_junctions_warning: str = ""
    binding: str = "required"
    sourcing: str = ""
    impact_quantity: str = ""
    impact_limit: float | None = None
    impact_allowance_db: float = 0
    impact_binding: str = "required"
    soft_coverings_count: bool = True
    impact_note: str = ""

    @property
    def column(self) -> int:
        """Which of Xw, Xw + C and Xw + Ctr it judges."""
        return 2 if self.quantity.endswith("_ctr") else 1 if self.quantity.endswith("_c") else 0

    def decimals_for(self, result: Result) -> int:
        """ASTM's classes are whole numbers, whatever is asked."""
        return int(self.judged_to_tenths and not result.method.nrc and self.quantity != "stc")

    def limit_for(self, result: Result) -> float:
        return self.floor_limit if result.pair.vertical and self.floor_limit is not None else self.limit


@dataclass(frozen=True)
class Verdict:
    """`value` is the predicted quantity; `margin_db` is what is left of it over the limit after the deduction.

    `caveats` qualify the outcome and go wherever it goes; `information` does not bear on it.
    Among the caveats, `provided_that` gives what is specified and `rests_on` the basis of the data.
    `unchecked` names limits that are not judged. `for_design` says that the code does not accept the route taken.
    """

    outcome: Outcome
    requirement: Requirement
    quantity_name: str
    limit: float
    design_margin_db: float
    value: float | None = None
    margin_db: float | None = None
    likelihood: float | None = None
    caveats: tuple[str, ...] = ()
    information: tuple[str, ...] = ()
    provided_that: str = ""
    unchecked: tuple[str, ...] = ()
    rests_on: tuple[str, ...] = ()
    for_design: bool = False

    @property
    def met(self) -> bool:
        return self.outcome in ("pass", "marginal")

    @property
    def label(self) -> str:
        return OUTCOME_NAMES[self.outcome]

    @property
    def qualifier(self) -> str:
        """What must stand beside the label, wherever the caveats are further away."""
        words = ("for design only" * self.for_design, "provided that…" * bool(self.provided_that))
        return ", ".join(filter(None, words))

    @property
    def likelihood_in_words(self) -> str:
        """In steps of 5 %, and never as a certainty: it is only an estimate."""
        if self.likelihood is None:
            return ""
        if not 0.05 <= self.likelihood <= 0.95:
            return "over 95 %" if self.likelihood > 0.5 else "under 5 %"
        return f"about {figure(5 * round_half_up(self.likelihood * 20), 0)} %"
