"""A line for each room pair of the project, whether or not it gets a worksheet."""

from collections import Counter
from collections.abc import Container, Mapping, Sequence
from string import ascii_uppercase
from typing import Any, NamedTuple

from acoustics.bidi import isolated
from acoustics.engine.spectra.decibels import figure
from acoustics.engine.verdict import OUTCOME_NAMES
from acoustics.projects.calculation import Context, Evaluation, evaluate
from acoustics.projects.calculation.field_tests import FieldResult
from acoustics.projects.calculation.field_tests_of import tests_of
from acoustics.projects.schema import PairSpec
from acoustics.projects.schema.project_file import pair_messages
from acoustics.projects.storage.summaries import overall_verdict, warnings_of
from acoustics.projects.storage.summaries import summary as in_brief
from catalog.records import RequirementRecord
from catalog.records.limits import impact_limit
from catalog.validation import InvalidInputError
from reports.documents.front.grounds import Grounds, grounds_of
from reports.documents.sheets.impact import shown_rating
from reports.documents.sheets.specifications import Demand, demands_of
from reports.documents.sheets.verdicts import field_test_in_words
from reports.documents.typesetting.notation import signed

_OVERALL_NAMES = OUTCOME_NAMES | {"advice": "Pass, but short of advice on impact"}
# A caveat is spelled out only once if it is longer than this, and more pairs than this have it.
_SHORT_CAVEAT, _FEW_PAIRS = 50, 3
# A requirement does not say whether its impact limit holds for rooms that are not stacked.
AS_FOR_FLOORS = "By the limit for floors"


class ImpactSummary(NamedTuple):
    """`standing` says whether its limit is required, and whether it is for the laboratory."""

    judged: str
    others: str
    loudest: str
    tone: str = ""
    label: str = "No limit"
    limit: str = ""
    standing: str = ""
    allowance: str = ""
    margin: str = ""
    caveats: tuple[str, ...] = ()
    qualifier: str = ""
    warning_count: int = 0


class PairSummary(NamedTuple):
    """`judged` is the value held against the limit, and `rating` the ASTC or R′w if that is another.

    `outcome` is that of airborne sound, and `overall` the worse of it and impact sound's.
    `problem` says why a pair cannot be calculated. `brief` is the stored kind of summary, if it is on a plan.
    `warnings` are those of both sounds; as in the project's table, `warning_count` is that of airborne sound.
    """

    spec: PairSpec
    outcome: str = "unknown"
    rating: str = ""
    judged: str = ""
    limit: str = ""
    margin: str = ""
    weakest: str = ""
    requirement: RequirementRecord | None = None
    caveats: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    problem: str = ""
    overall: str = "unknown"
    unchecked: tuple[str, ...] = ()
    impact: ImpactSummary | None = None
    demands: tuple[Demand, ...] = ()
    tests: tuple[FieldResult, ...] = ()
    qualifier: str = ""
    brief: Mapping[str, Any] = {}
    warning_count: int = 0
    least_margin_db: float = 0
    grounds: Grounds = Grounds()

    @property
    def label(self) -> str:
        return OUTCOME_NAMES[self.outcome]

    @property
    def limit_with_sign(self) -> str:
        """For a table that also has upper limits."""
        return " ≥\N{NO-BREAK SPACE}".join(self.limit.rsplit(" ", 1)).replace(
            " + ", "\N{NO-BREAK SPACE}+\N{NO-BREAK SPACE}"
        )

    @property
    def measured(self) -> list[str]:
        return [field_test_in_words(test) for test in self.tests]

    @property
    def place(self) -> str:
        """Brief enough for one line."""
        spec = self.spec
        rooms = " to ".join(isolated(room) for room in (spec.source_room, spec.receiving_room) if room)
        level = spec.level and f"Level: {isolated(spec.level)}"
        return " · ".join(filter(None, (level, rooms, isolated(spec.construction))))


def _named(name: str, value: float) -> str:
    return f"{name} {figure(value)}"


def _impact_summary(evaluation: Evaluation) -> ImpactSummary | None:
    if not (impact := evaluation.impact):
        return None
    shown, verdict, limit = shown_rating(impact), impact.verdict, impact_limit(evaluation.requirement)
    judged = _named(*shown) if shown else ""
    main = _named(*impact.headline) if impact.headline else judged
    found = ImpactSummary(
        judged,
        "" if main == judged else main,
        impact.result.loudest.key if impact.result else "",
        warning_count=len(impact.warnings),
    )
    if not (verdict and limit):
        return found._replace(caveats=(impact.problem.message,) if impact.problem and not shown else ())
    pair = evaluation.result.pair
    allowance = (
        f", {'less' if verdict.higher_is_better else 'plus'}\N{NO-BREAK SPACE}{figure(verdict.allowance_db)}"
    )
    return found._replace(
        allowance=allowance * bool(verdict.allowance_db and verdict.margin_db is not None),
        tone=verdict.tone,
        label=verdict.label,
        qualifier=verdict.qualifier,
        limit=limit.text.removesuffix(" dB"),
        standing=limit.standing if pair.vertical and not pair.diagonal else AS_FOR_FLOORS,
        margin="" if verdict.margin_db is None else signed(verdict.margin_db),
        caveats=tuple(caveat for caveat in verdict.caveats if caveat not in evaluation.verdict.rests_on),
    )


def summarize(spec: PairSpec, context: Context) -> PairSummary:
    try:
        evaluation = evaluate(spec, context)
    except InvalidInputError as error:
        return PairSummary(
            spec,
            problem=" ".join(pair_messages(spec, error.problems)),
            tests=tests_of(spec, context),
            brief=in_brief(error),
        )
    result, verdict = evaluation.result, evaluation.verdict
    rating = f"{result.method.standard.rating_name} {figure(result.rating)}"
    on_impact = evaluation.impact.verdict if evaluation.impact else None
    judged = rating if verdict.value is None else f"{verdict.quantity_name} {figure(verdict.value)}"
    return PairSummary(
        spec,
        verdict.outcome,
        "" if judged == rating else rating,
        judged,
        f"{verdict.quantity_name} {figure(verdict.limit)}",
        "" if verdict.margin_db is None else signed(verdict.margin_db),
        result.weakest.key,
        evaluation.requirement.as_printed(),
        verdict.caveats,
        warnings_of(evaluation),
        overall=overall_verdict(evaluation),
        unchecked=verdict.unchecked,
        qualifier=verdict.qualifier,
        impact=_impact_summary(evaluation),
        demands=demands_of(evaluation),
        tests=evaluation.field_tests if spec.field_tests else (),
        brief=in_brief(evaluation) if spec.in_model else {},
        warning_count=len(result.warnings),
        least_margin_db=min(each.margin_db or 0 for each in (verdict, on_impact) if each),
        grounds=grounds_of(evaluation),
    )


def tally(summaries: Sequence[PairSummary]) -> list[tuple[str, str, int]]:
    """Each outcome, its name and how many pairs have it. Passes and failures are always counted."""
    counts = Counter(summary.overall for summary in summaries)
    return [
        (key, name, counts[key])
        for key, name in _OVERALL_NAMES.items()
        if counts[key] or key in ("pass", "fail")
    ]


def caveat_letters(summaries: Sequence[PairSummary]) -> dict[str, str]:
    """The caveats that would fill the summary. One that gives a figure stays with its pair."""
    counts = Counter(
        text
        for pair in summaries
        for text in dict.fromkeys((*pair.caveats, *(pair.impact.caveats if pair.impact else ())))
        if len(text) > _SHORT_CAVEAT and not any(map(str.isdigit, text))
    )
    common = (text for text, count in counts.items() if count > _FEW_PAIRS)
    return dict(zip(common, ascii_uppercase, strict=False))


def with_letters(pair: PairSummary, letters: Mapping[str, str]) -> PairSummary:
    def shortened(caveats: Sequence[str]) -> tuple[str, ...]:
        cited = sorted(letters[text] for text in caveats if text in letters)
        own = tuple(text for text in caveats if text not in letters)
        return (*own, f"See caveat{'s' * (len(cited) > 1)} {', '.join(cited)}.") if cited else own

    impact = pair.impact and pair.impact._replace(caveats=shortened(pair.impact.caveats))
    return pair._replace(caveats=shortened(pair.caveats), impact=impact)


def warning_numbers(summaries: Sequence[PairSummary], with_worksheet: Container[str]) -> dict[str, int]:
    """The warnings that the summary must spell out, since their pairs get no worksheet."""
    without = (summary for summary in summaries if summary.spec.name not in with_worksheet)
    texts = dict.fromkeys(text for summary in without for text in summary.warnings)
    return {text: number for number, text in enumerate(texts, 1)}
