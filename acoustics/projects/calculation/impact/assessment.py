"""From a calculated pair to its impact sound. A refusal here never costs the airborne result."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

from acoustics.engine.errors import InputError
from acoustics.engine.impact import verdict as judging
from acoustics.engine.impact.calculate import calculate_impact
from acoustics.engine.impact.floors import COVERING
from acoustics.engine.impact.laboratory import LaboratoryRating, laboratory_rating
from acoustics.engine.impact.result import LABORATORY_QUANTITIES, QUANTITY_NAMES, ImpactResult
from acoustics.engine.impact.sheet import impact_sheet
from acoustics.engine.impact.specified import CoveringSpecification, specify_covering
from acoustics.engine.impact.verdict import ImpactVerdict
from acoustics.engine.result import Result
from acoustics.engine.sheet import Sheet
from acoustics.engine.spectra.decibels import figure
from acoustics.engine.verdict import Requirement
from acoustics.engine.working.notes import MISTYPED, Note, WithNotes
from catalog.records import RequirementRecord
from catalog.validation import Problem

from ...schema import ConstructionSpec
from ..resolving.engine_input import DataRecord, engine_requirement
from .suitability import impact_flags


@dataclass(frozen=True, eq=False)
class Impact(WithNotes):
    """`result` is None where `problem` says why, and `verdict` where the requirement has no limit for these rooms.

    `laboratory` is the floor's own rating, where that is judged or is all that is known. `notes` are those that
    the airborne result lacks.
    """

    result: ImpactResult | None
    problem: Problem | None
    verdict: ImpactVerdict | None
    laboratory: LaboratoryRating | None
    specification: CoveringSpecification | None
    notes: tuple[Note, ...]

    @property
    def title(self) -> str:
        return self.result.method.title if self.result else "The floor’s rating in the laboratory"

    @property
    def headline(self) -> tuple[str, int] | None:
        if self.result:
            return self.result.rating_name, self.result.rating
        if self.laboratory:
            return self.laboratory.name, self.laboratory.value
        verdict = self.verdict
        return (verdict.quantity_name, int(verdict.value)) if verdict and verdict.value is not None else None

    @property
    def figures(self) -> dict[str, str]:
        """Every single number that there is, by its name."""
        found, result = {}, self.result
        if result:
            unit = "" if result.method.astm else " dB"
            for name in ("aiic", "nisr", "ln_w", "lnt_w"):
                if name in result.quantities:
                    found[QUANTITY_NAMES[name]] = f"{figure(result.quantities[name])}{unit}"
            for name, words in (("ln_w_ci", "CI"), ("ln_w_ci50", "CI,50-2500")):
                if (term := result.term(name)) is not None:
                    found[words] = f"{figure(term)} dB"
        if rating := self.laboratory:
            found[f"{rating.name} in the laboratory"] = f"{rating.value}{'' if rating.method.astm else ' dB'}"
        return found

    @cached_property
    def sheet(self) -> Sheet | None:
        return impact_sheet(self.result, self.laboratory)


def impact_of(
    spec: ConstructionSpec,
    airborne: Result,
    records: Iterable[DataRecord],
    requirement: RequirementRecord,
    design_margin_db: float,
) -> Impact | None:
    """None unless the pair asks for impact sound."""
    if not airborne.pair.impact:
        return None
    return _Assessment(spec, airborne, records, engine_requirement(requirement), design_margin_db).impact()


class _Assessment:
    def __init__(
        self,
        spec: ConstructionSpec,
        airborne: Result,
        records: Iterable[DataRecord],
        requirement: Requirement,
        design_margin_db: float,
    ) -> None:
        self.airborne, self.pair = airborne, airborne.pair
        self.requirement, self.design_margin_db = requirement, design_margin_db
        self.soft = requirement.soft_coverings_count
        self.judged = judging.applies(self.pair, requirement)
        self.in_laboratory = self.judged and requirement.impact_quantity in LABORATORY_QUANTITIES
        # A rule for the laboratory rating has no say in what the building will do.
        self.soft_in_building = self.soft or requirement.impact_quantity in LABORATORY_QUANTITIES
        self.specified = self.pair.covering == "specified"
        self.flags = partial(impact_flags, spec, self.pair, tuple(records))

    def impact(self) -> Impact:
        specification, result, problem = self._specification(), None, None
        try:
            result = self._result(specification)
        except InputError as error:
            problem = Problem(error.place, error.message)
        laboratory, unrated = None, ""
        if not self.specified and (self.in_laboratory or (result is None and self.pair.vertical)):
            try:
                laboratory = self._laboratory()
            except InputError as error:
                unrated = error.message
        verdict = None
        if self.judged:
            reason = unrated if self.in_laboratory else problem.message if problem else ""
            verdict = self._verdict(result, laboratory, specification, reason)
        notes = [note for found in (result, laboratory) if found for note in found.notes]
        known = {note.text for note in self.airborne.notes}
        new = {
            note.text: note
            for note in (*notes, *self._about(result, specification))
            if note.text not in known
        }
        return Impact(result, problem, verdict, laboratory, specification, tuple(new.values()))

    def _specification(self) -> CoveringSpecification | None:
        if not (self.specified and self.judged):
            return None
        with suppress(InputError):
            if not self.in_laboratory:
                self.flags(soft_coverings=self.soft)
            return specify_covering(self.pair, self.requirement, self.design_margin_db)
        return None

    def _result(self, specification: CoveringSpecification | None) -> ImpactResult:
        flags = self.flags(soft_coverings=self.soft_in_building)
        pair = replace(self.pair, covering=specification.covering) if specification else self.pair
        result = calculate_impact(pair, soft_coverings=self.soft_in_building)
        mistyped = (note for note in self.airborne.notes if note.caveat == MISTYPED)
        return replace(result, notes=(*result.notes, *flags), shared_notes=(*result.shared_notes, *mistyped))

    def _laboratory(self) -> LaboratoryRating:
        flags = self.flags(soft_coverings=self.soft)
        usual = "iic" if self.pair.standard.nrc else "ln_w_lab"
        quantity = self.requirement.impact_quantity if self.in_laboratory else usual
        rating = laboratory_rating(self.pair, quantity, soft_coverings=self.soft)
        of_floor = (
            note for note in self.airborne.pair.notes if note.caveat and note.place[:1] == ("separating",)
        )
        return replace(rating, notes=(*rating.notes, *flags, *of_floor))

    def _verdict(
        self,
        result: ImpactResult | None,
        laboratory: LaboratoryRating | None,
        specification: CoveringSpecification | None,
        reason: str,
    ) -> ImpactVerdict:
        limits = self.requirement, self.design_margin_db
        if self.in_laboratory and specification and specification.taken is not None:
            verdict = judging.with_value(judging.without_verdict(*limits), specification.taken)
        elif self.in_laboratory and laboratory:
            verdict = judging.judge_laboratory(laboratory, *limits)
        elif result and not self.in_laboratory:
            verdict = judging.judge_building(result, *limits)
        else:
            return judging.without_verdict(*limits, reason)
        return (
            judging.subject_to(verdict, specification.condition, specification.shortfall)
            if specification
            else verdict
        )

    def _about(self, result: ImpactResult | None, specification: CoveringSpecification | None) -> list[Note]:
        notes = []
        if self.requirement.impact_quantity and not self.judged:
            text = "The requirement's impact limit is for separating floors in the laboratory, not for these rooms."
            notes.append(Note("assumption", text))
        if not (self.specified and result):
            return notes
        if specification is None:
            text = "There is no impact limit to specify the covering by, so the levels are those without one."
            notes.append(Note("warning", text, COVERING))
        elif specification.covering is None or not specification.covering.delta_lw:
            notes.append(Note("assumption", "The impact levels are those without a covering.", COVERING))
        else:
            shape = ", rising by 40 lg(f/f0) as a typical one does" if result.detailed else ""
            text = f"The impact levels take a covering with ΔLw {figure(specification.covering.delta_lw)} dB{shape}."
            notes.append(Note("assumption", text, COVERING))
        return notes
