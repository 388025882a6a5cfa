"""The one way from a validated room pair to its result and verdict."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from acoustics.engine.errors import InputError
from acoustics.engine.formula_steps import with_step_notes
from acoustics.engine.result import Result, Specification
from acoustics.engine.sheet import Sheet, sheet
from acoustics.engine.specifications import calculate_specified
from acoustics.engine.uncertainty import Uncertainty, uncertainty
from acoustics.engine.verdict import Verdict, judge
from catalog.library import Library, UnknownCodeError
from catalog.records import RequirementRecord
from catalog.validation import InvalidInputError, Problem

from ..schema import DEFAULT_REQUIREMENT, PairSpec, ProjectSpec
from ..schema.project_file import ProjectFileError, pair_messages
from .basis import Input, inputs_of
from .field_tests import FieldResult, field_results
from .impact import Impact, impact_of
from .resolving.engine_input import DataRecord, engine_requirement
from .resolving.resolve import resolve


@dataclass(frozen=True)
class Context:
    """What a project gives its pairs: the catalog with its own records, a requirement and a design margin."""

    library: Library
    requirement: str | RequirementRecord = DEFAULT_REQUIREMENT
    design_margin_db: float = 0

    @classmethod
    def of(cls, project: ProjectSpec, catalog: Library) -> "Context":
        library = catalog.with_own(project.assemblies, project.linings, project.measured_junctions)
        return cls(library, project.requirement, project.design_margin_db)

    def requirement_record(self, choice: str | RequirementRecord | None = None) -> RequirementRecord:
        """A pair's requirement, or without one the project's. Raises InvalidInputError."""
        choice = choice or self.requirement
        try:
            return self.library.requirements[choice] if isinstance(choice, str) else choice
        except UnknownCodeError as error:
            raise InvalidInputError([Problem(("requirement",), str(error))]) from None


@dataclass(frozen=True)
class Evaluation:
    """One calculated pair. Pages, PDFs and JSON lay this out and calculate nothing."""

    spec: PairSpec
    result: Result
    records: tuple[DataRecord, ...]
    requirement: RequirementRecord
    design_margin_db: float

    @cached_property
    def verdict(self) -> Verdict:
        return judge(self.result, engine_requirement(self.requirement), self.design_margin_db)

    @property
    def specifications(self) -> tuple[Specification, ...]:
        return self.result.specifications

    @cached_property
    def field_tests(self) -> tuple[FieldResult, ...]:
        return field_results(self.spec, self.result, self.requirement, self.impact)

    @cached_property
    def inputs(self) -> tuple[Input, ...]:
        return tuple(inputs_of(self.spec, self.result, self.records))

    @cached_property
    def impact(self) -> Impact | None:
        return impact_of(self.spec, self.result, self.records, self.requirement, self.design_margin_db)

    @cached_property
    def sheet(self) -> Sheet:
        return sheet(self.result)

    @cached_property
    def uncertainty(self) -> Uncertainty:
        return uncertainty(self.result)


def evaluate(spec: PairSpec, context: Context) -> Evaluation:
    """Raises InvalidInputError, whose problems point to keys of the pair."""
    requirement = context.requirement_record(spec.requirement)
    pair, records = resolve(spec, context.library)
    margin = context.design_margin_db if spec.design_margin_db is None else spec.design_margin_db
    limits = engine_requirement(requirement)
    try:
        result = with_step_notes(calculate_specified(pair, limits, margin), limits)
    except InputError as error:
        raise InvalidInputError([Problem(error.place, error.message)]) from None
    return Evaluation(spec, result, records, requirement, margin)


def evaluate_project(project: ProjectSpec, catalog: Library) -> Iterator[Evaluation]:
    """Each pair in turn. Raises ProjectFileError at the end, with the problems of all that were refused."""
    context, messages = Context.of(project, catalog), []
    try:
        context.requirement_record()
    except InvalidInputError as error:
        raise ProjectFileError(*map(str, error.problems)) from None
    for pair in project.room_pairs:
        try:
            yield evaluate(pair, context)
        except InvalidInputError as error:
            messages += pair_messages(pair, error.problems)
    if messages:
        raise ProjectFileError(*messages)
