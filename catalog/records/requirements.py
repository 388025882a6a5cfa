"""The record of a requirement."""

import re
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..validation import Area, Code, Line, Paragraph, Rating, Strict, Typed, refuse

Quantity = Literal[
    "rating", "astc", "stc", "r_w", "r_w_c", "r_w_ctr", "dnt_w", "dnt_w_c", "dnt_w_ctr", "dn_w", "nnic"
]
# "iic" and "ln_w_lab" judge the floor in the laboratory. "_ci50" adds CI,50-2500.
ImpactQuantity = Literal["", "iic", "aiic", "nisr", "ln_w_lab", "ln_w", "ln_w_ci50", "lnt_w", "lnt_w_ci50"]
Binding = Literal["required", "recommended", "guidance"]
Limit = Annotated[float, Field(ge=10, le=100), Typed]
Allowance = Annotated[float, Field(ge=0, le=10), Typed]

# Earlier releases shipped this in every note, so it lives on in copies, snapshots and project files.
_EDITION_REMINDER = re.compile(r"\s*The consultant must confirm the edition in force\.?")
_OF_PREDICTIONS = "DIN 4109-2 has its own calculation variants, and this calculation is not one of them."


class RequirementRecord(Strict):
    """A limit that a room pair is judged against."""

    code: Code = "own"
    name: Line = Field("Project target", title="Name")
    quantity: Quantity = Field(
        "rating", title="Quantity", description="“rating” is ASTC or R′w, as the pair has."
    )
    limit: Limit = Field(title="Limit")
    floor_limit: Limit | None = Field(
        None,
        title="Limit for stacked rooms",
        description="Where it differs from that for side-by-side rooms.",
    )
    deduction_db: Allowance = Field(0, title="Deduction from the prediction")
    judged_to_tenths: bool = Field(
        False, title="Judge to 0.1 dB", description="Instead of the whole number. Under ISO only."
    )
    clause: Line = Field("", title="Clause")
    small_area_m2: Area | None = Field(None, title="Judge Dn,w instead where the shared area is under")
    other_route_stc: Rating | None = Field(None, title="STC of another route to compliance")
    other_route: Paragraph = Field(
        "", title="That route in words", description="Information only, never a pass."
    )
    mixed_simplified_warning: Paragraph = Field(
        "", title="Warning for the simplified method in mixed construction"
    )
    note: Paragraph = Field("", title="Note", description="Printed with every verdict.")
    unmeasured_junctions_warning: Paragraph = Field(
        "", title="Warning for framed construction without measured junctions"
    )
    binding: Binding = Field("required", title="The airborne limit is")
    sourcing: Paragraph = Field("", title="How well it is sourced")
    impact_quantity: ImpactQuantity = Field("", title="Impact quantity")
    impact_limit: Limit | None = Field(None, title="Impact limit")
    impact_allowance_db: Allowance = Field(0, title="Allowance added to the predicted impact level")
    impact_binding: Binding = Field("required", title="The impact limit is")
    soft_coverings_count: bool = Field(True, title="Soft coverings count")
    impact_note: Paragraph = Field("", title="Note on impact sound", description="Printed with its verdict.")

    @model_validator(mode="after")
    def _impact_limit_is_whole(self) -> Self:
        if self.impact_quantity and self.impact_limit is None:
            raise refuse("Give the limit for impact sound, or clear its quantity.", "impact_limit")
        if self.impact_limit is not None and not self.impact_quantity:
            raise refuse("Choose the quantity that the impact limit is for.", "impact_quantity")
        return self

    @property
    def cites_code(self) -> bool:
        """Whether it has an edition that could be out of force. A project's own target has none."""
        return self.code != "own" and bool(self.clause)

    @property
    def reminder(self) -> str:
        """For the screen only."""
        return "You must confirm the edition in force; issuing a report asks you to." * self.cites_code

    @property
    def citation(self) -> str:
        return self.name if self.clause.lower() in self.name.lower() else f"{self.name} ({self.clause})"

    def as_printed(self, *, for_tests: bool = False) -> Self:
        """With a note that says only what belongs beside a verdict: a predicted one, or that of a field test."""
        note = _EDITION_REMINDER.sub("", self.note)
        if for_tests:
            note = note.replace(_OF_PREDICTIONS, "")
        return self if note == self.note else self.model_copy(update={"note": note.strip()})

    @property
    def judges_laboratory(self) -> bool:
        return self.quantity == "stc"

    @property
    def impact_judges_laboratory(self) -> bool:
        return self.impact_quantity in ("iic", "ln_w_lab")
