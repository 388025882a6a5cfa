"""A room pair beside its alternatives, as plain data for the page and the PDF to lay out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from acoustics.engine.impact import result as impact_result
from acoustics.engine.impact.result import ImpactResult
from acoustics.engine.result import QUANTITY_NAMES, Result
from acoustics.engine.spectra.decibels import fixed
from acoustics.engine.working.notes import Note
from catalog.validation import InvalidInputError

from ..schema import AlternativeSpec, PairSpec
from .chart_series import Line, impact_lines, spectrum_lines
from .differences import Difference, differences
from .evaluation import Context, Evaluation, evaluate

MAX_COLUMNS = 4
CURRENT = "Current design"


@dataclass(frozen=True)
class Column:
    """Without an `evaluation`, `problem` says why. `changes` are sentences, relative to the first column."""

    name: str
    spec: PairSpec
    evaluation: Evaluation | None
    problem: str
    changes: tuple[str, ...]

    @property
    def spectrum(self) -> Line | None:
        """ATL or R′ by band, in the detailed method."""
        return next(iter(spectrum_lines(self.evaluation.result)), None) if self.evaluation else None

    @property
    def impact_spectrum(self) -> Line | None:
        """L′n by band, in the detailed method."""
        result = _impact_result(self.evaluation)
        return next(iter(impact_lines(result)), None) if result else None

    @property
    def warnings(self) -> list[Note]:
        if self.evaluation is None:
            return []
        impact = self.evaluation.impact
        return [*self.evaluation.result.warnings, *(impact.warnings if impact else ())]


class Figure(NamedTuple):
    """A value in dB, as it is printed. `step` is its signed distance from the first column's, or empty."""

    value: float
    text: str
    step: str = ""
    weakest: bool = False


class Row(NamedTuple):
    """A figure for each column, or None where that column has none. `route` is a path in words."""

    label: str
    figures: tuple[Figure | None, ...]
    route: str = ""


@dataclass(frozen=True)
class Comparison:
    """The first column is the pair as it stands. A column's verdict is `column.evaluation.verdict`."""

    columns: tuple[Column, ...]
    differences: tuple[Difference, ...]
    ratings: tuple[Row, ...]
    paths: tuple[Row, ...]
    notes: tuple[str, ...]
    impact_ratings: tuple[Row, ...] = ()
    impact_paths: tuple[Row, ...] = ()

    @property
    def has_impact(self) -> bool:
        return self.columns[0].spec.impact

    @property
    def impact_paths_title(self) -> str:
        kinds = {column.spec.standard for column in self.columns}
        meanings = {"iso": "levels in dB, so lower is better", "astm": "rated like AIIC, so higher is better"}
        return f"Impact paths, {meanings[kinds.pop()]}" if len(kinds) == 1 else "Impact paths"

    @property
    def spectra(self) -> list[tuple[str, Line]]:
        """The name and spectrum of each column that has one."""
        return [(column.name, line) for column in self.columns if (line := column.spectrum)]


def compare(
    spec: PairSpec, alternatives: Sequence[AlternativeSpec], context: Context, units: str = "metric"
) -> Comparison:
    specs = [spec, *map(spec.with_construction, alternatives)]
    names = [CURRENT, *(alternative.name for alternative in alternatives)]
    found = differences(specs, context.library, units)
    columns = tuple(
        _column(name, each, context, [row.sentence(index) for row in found if row.cells[index].changed])
        for index, (name, each) in enumerate(zip(names, specs, strict=True))
    )
    evaluations = [column.evaluation for column in columns]
    return Comparison(
        columns,
        tuple(found),
        _rows(list(map(_ratings, evaluations)), evaluations),
        _paths([each.result if each else None for each in evaluations], evaluations),
        _notes(specs),
        _rows(list(map(_impact_ratings, evaluations)), evaluations),
        _paths(list(map(_impact_result, evaluations)), evaluations),
    )


def comparisons_for_report(spec: PairSpec, context: Context, units: str = "metric") -> list[Comparison]:
    """The alternatives marked for the report, each time up to three of them beside the pair itself."""
    marked = [alternative for alternative in spec.alternatives if alternative.in_report]
    room = MAX_COLUMNS - 1
    return [compare(spec, marked[at : at + room], context, units) for at in range(0, len(marked), room)]


def _column(name: str, spec: PairSpec, context: Context, changes: list[str]) -> Column:
    try:
        return Column(name, spec, evaluate(spec, context), "", tuple(changes))
    except InvalidInputError as error:
        problem = " ".join(dict.fromkeys(problem.message for problem in error.problems))
        return Column(name, spec, None, problem, tuple(changes))


def _signed(value: float, decimals: int = 0) -> str:
    text = fixed(value, decimals)
    return text if text.startswith("−") or not float(text) else f"+{text}"


def _figures(
    values: Sequence[float | None], evaluations: Sequence[Evaluation | None], *, tenths: bool = False
) -> list[Figure | None]:
    """With `tenths`, the values of ISO's simplified method keep a decimal, as on its worksheet."""
    figures: list[Figure | None] = []
    for value, evaluation in zip(values, evaluations, strict=True):
        if value is None or evaluation is None:
            figures.append(None)
            continue
        method = evaluation.result.method
        decimals = int(tenths and not (method.nrc or method.detailed))
        text = fixed(value, decimals)
        shown, step = float(text.replace("−", "-")), ""
        head, base = figures[0] if figures else None, evaluations[0]
        # Ratings of two standards cannot be subtracted.
        if head and base and base.spec.standard == evaluation.spec.standard and shown != head.value:
            step = _signed(shown - head.value, int("." in text + head.text))
        figures.append(Figure(shown, text, step))
    return figures


def _ratings(evaluation: Evaluation | None) -> dict[str, float | None]:
    if evaluation is None:
        return {}
    result, verdict = evaluation.result, evaluation.verdict
    found: dict[str, float | None] = {
        QUANTITY_NAMES[name]: value for name, value in result.quantities.items()
    }
    if verdict.value is not None:
        found[verdict.quantity_name] = verdict.value
    return found | {"Total flanking": result.total_flanking}


def _impact_result(evaluation: Evaluation | None) -> ImpactResult | None:
    return evaluation.impact.result if evaluation and evaluation.impact else None


def _impact_ratings(evaluation: Evaluation | None) -> dict[str, float | None]:
    impact = evaluation.impact if evaluation else None
    if impact is None:
        return {}
    quantities = impact.result.quantities if impact.result else {}
    found: dict[str, float | None] = {
        impact_result.QUANTITY_NAMES[name]: value for name, value in quantities.items()
    }
    if rating := impact.laboratory:
        found[f"{rating.name} in the laboratory"] = rating.value
    if specification := impact.specification:
        found[f"{specification.quantity_name} to be specified"] = specification.taken
    return found


def _rows(
    columns: Sequence[dict[str, float | None]], evaluations: Sequence[Evaluation | None]
) -> tuple[Row, ...]:
    labels = dict.fromkeys(
        label for column in columns for label, value in column.items() if value is not None
    )
    return tuple(
        Row(label, tuple(_figures([column.get(label) for column in columns], evaluations)))
        for label in sorted(labels, key=lambda label: label == "Total flanking")
    )


def _paths(
    results: Sequence[Result | ImpactResult | None], evaluations: Sequence[Evaluation | None]
) -> tuple[Row, ...]:
    routes: dict[str, tuple[tuple[bool, bool, int], str]] = {}
    for result in filter(None, results):
        for number, block in enumerate(result.blocks):
            for path in block.paths:
                routes.setdefault(path.key, ((block.key != "D", block.key == "A", number), path.label))
    rows = []
    for key, (_, route) in sorted(routes.items(), key=lambda item: item[1][0]):
        values = [
            each.path_ratings.get(key) if each and key not in each.unrated else None for each in results
        ]
        figures = (
            figure._replace(weakest=result.weakest.key == key) if figure and result else None
            for figure, result in zip(_figures(values, evaluations, tenths=True), results, strict=True)
        )
        rows.append(Row(key, tuple(figures), route))
    return tuple(rows)


def _notes(specs: Sequence[PairSpec]) -> tuple[str, ...]:
    reasons = {
        "standard": "These are calculated to different standards, whose ratings cannot be compared directly.",
        "method": "These are calculated by different methods, which alone can move the rating.",
        "orientation": "The rooms are stacked in one and side by side in another, so J1 to J4 are other edges.",
    }
    return tuple(text for key, text in reasons.items() if len({getattr(spec, key) for spec in specs}) > 1)
