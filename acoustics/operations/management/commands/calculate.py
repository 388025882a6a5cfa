import io
import json
import os
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from acoustics.engine.spectra.decibels import figure
from acoustics.projects.calculation import Context, Evaluation
from acoustics.projects.calculation.evaluation import evaluate_project
from acoustics.projects.calculation.field_tests.wording import LINE_HEADS, in_a_line, remarks_on
from acoustics.projects.calculation.impact import Impact
from acoustics.projects.calculation.results_json import result_data, sheet_data, worksheet_data
from acoustics.projects.schema import ProjectSpec
from acoustics.projects.schema.project_file import MAX_FILE_BYTES, ProjectFileError, read_project
from catalog.library import Library


class Command(BaseCommand):
    help = "Calculate a project file. Nothing is saved."
    requires_system_checks: list[str] = []

    def __init__(self, catalog: Library | None = None, **options: Any) -> None:
        """Given the catalog, it needs Django's apps only for a PDF."""
        super().__init__(**options)
        self.catalog = catalog

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a project file (JSON)")
        parser.add_argument("--json", action="store_true", help="print the results as JSON, and nothing else")
        parser.add_argument("--steps", action="store_true", help="with --json: add every intermediate value")
        parser.add_argument("--pdf", metavar="OUT.pdf", help="also write the report, as a draft")
        parser.add_argument(
            "--improve", type=int, metavar="N", help="find the smallest changes that reach this ASTC or R'w"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        goal = options["improve"]
        if goal is not None:
            # The search and the reports are imported only when they are asked for, which keeps the start short.
            from acoustics.projects.improve.offers import HIGHEST_GOAL, LOWEST_GOAL
            from acoustics.projects.improve.output import improvement_data, improvement_lines

            if not LOWEST_GOAL <= goal <= HIGHEST_GOAL:
                raise CommandError(f"--improve takes a rating from {LOWEST_GOAL} to {HIGHEST_GOAL}.")
        catalog = self.catalog or _stored_catalog()
        try:
            project = read_project(_read(options["file"]))
            evaluations = list(evaluate_project(project, catalog))
        except ProjectFileError as error:
            raise CommandError(f"{options['file']} cannot be calculated.\n{error}") from None
        if options["pdf"]:
            _write_pdf(project, options["pdf"], options["file"])
        improvements = [] if goal is None else _improvements(Context.of(project, catalog), evaluations, goal)
        if not options["json"]:
            self.stdout.write(_table(evaluations))
            for evaluation, found in zip(evaluations, improvements, strict=False):
                if found.needed:
                    heading = f"Improving {evaluation.spec.name}, now {figure(found.value, 1)}"
                    self.stdout.write("\n".join(("", heading, *improvement_lines(found))))
            return
        pairs = [result_data(evaluation) for evaluation in evaluations]
        for data, found in zip(pairs, improvements, strict=False):
            data |= improvement_data(found)
        if options["steps"]:
            for data, evaluation in zip(pairs, evaluations, strict=True):
                data["worksheet"] = worksheet_data(evaluation)
                if evaluation.impact:
                    steps = evaluation.impact.sheet
                    data["impact"]["worksheet"] = steps and sheet_data(steps)
        self.stdout.write(json.dumps({"room_pairs": pairs}, indent=2, allow_nan=False))


def _stored_catalog() -> Library:
    from catalog.library.stored import catalog_library

    return catalog_library()


def _improvements(context: Context, evaluations: Sequence[Evaluation], goal: int) -> list[Any]:
    from acoustics.projects.improve.offers import Target, improve

    return [improve(evaluation, context, Target.of_rating(evaluation, goal)) for evaluation in evaluations]


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise CommandError(f"{path} cannot be read: {error.strerror}.") from None


def _write_pdf(project: ProjectSpec, name: str, source: Path) -> None:
    """A project of one pair and no plans gets its worksheet alone, without cover and summary."""
    from reports.documents import PdfUnavailableError, ReportError, write_report
    from reports.drafts import draft_report

    path = Path(name)
    # Path drops a final slash, and would make a file of a missing folder.
    if path.is_dir() or not path.parent.is_dir() or not os.path.basename(name):
        raise CommandError(f"{name} cannot be written: name a file in a folder that exists.")
    if path.exists() and path.samefile(source):
        raise CommandError(f"{path} is the project file. Give the PDF another name.")
    names, pdf = [pair.name for pair in project.room_pairs], io.BytesIO()
    try:
        write_report(draft_report(project, names, single=len(names) == 1 and not project.plans), pdf)
        path.write_bytes(pdf.getbuffer())
    except (PdfUnavailableError, ReportError) as error:
        raise CommandError(str(error)) from None
    except OSError as error:
        raise CommandError(f"{path} cannot be written: {error.strerror}.") from None


def _cells(evaluation: Evaluation) -> tuple[str, ...]:
    result, verdict = evaluation.result, evaluation.verdict
    deduction = verdict.requirement.deduction_db
    judged = "" if verdict.value is None else f"{verdict.quantity_name} {verdict.value}"
    return (
        evaluation.spec.name,
        evaluation.spec.method,
        f"{result.method.standard.rating_name} {result.rating}",
        "" if result.total_flanking is None else str(result.total_flanking),
        f"{result.weakest.key} {figure(result.path_ratings[result.weakest.key], 1)}",
        f"{judged}, less {figure(deduction)}" if judged and deduction else judged,
        figure(verdict.limit) if judged else f"{verdict.quantity_name} {figure(verdict.limit)}",
        _margin(verdict.margin_db),
        verdict.label,
    )


def _impact_cells(name: str, impact: Impact) -> tuple[str, ...]:
    result, verdict = impact.result, impact.verdict
    found = (
        name,
        "{} {}".format(*impact.headline) if impact.headline else "",
        f"{result.loudest.key} {figure(result.path_ratings[result.loudest.key], 1)}" if result else "",
    )
    if verdict is None:
        return (*found, "", "", "", "No limit")
    judged = "" if verdict.value is None else f"{verdict.quantity_name} {verdict.value}"
    allowance = f", {'less' if verdict.higher_is_better else 'plus'} {figure(verdict.allowance_db)}"
    return (
        *found,
        judged + allowance if judged and verdict.allowance_db else judged,
        verdict.limit_in_words if judged else f"{verdict.quantity_name} {verdict.limit_in_words}",
        _margin(verdict.margin_db),
        verdict.label,
    )


def _margin(margin_db: float | None) -> str:
    return "" if margin_db is None else f"{margin_db:+g}" if margin_db else "0"


def _notes(evaluation: Evaluation) -> list[str]:
    verdict, impact = evaluation.verdict, evaluation.impact
    notes = [*verdict.caveats, *verdict.unchecked, *(note.text for note in evaluation.result.warnings)]
    if impact:
        own = [*(impact.verdict.caveats if impact.verdict else ()), *(note.text for note in impact.warnings)]
        own += [impact.problem.message] if impact.problem else []
        notes += [f"Impact sound: {text}" for text in dict.fromkeys(own)]
    return notes + [
        f"Test {test.number}: {text}" for test in evaluation.field_tests for text in remarks_on(test)
    ]


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _table(evaluations: Sequence[Evaluation]) -> str:
    head = ("Room pair", "Method", "Rating", "Flanking", "Weakest", "Judged", "Limit", "Margin", "Verdict")
    lines = _aligned([head, *map(_cells, evaluations)])
    if impacts := [_impact_cells(each.spec.name, each.impact) for each in evaluations if each.impact]:
        lines += ["", *_aligned([("Impact sound", "Rating", "Loudest", *head[-4:]), *impacts])]
    if tests := [in_a_line(test) for each in evaluations for test in each.field_tests]:
        lines += ["", *_aligned([LINE_HEADS, *tests])]
    for evaluation in evaluations:
        if notes := _notes(evaluation):
            lines += ["", evaluation.spec.name, *(f"  - {note}" for note in notes)]
    return "\n".join(lines)
