import json
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from acoustics.engine.decibels import figure
from acoustics.projects.calculation import Evaluation
from acoustics.projects.project_file import MAX_FILE_BYTES, ProjectFileError, evaluate_project, read_project
from acoustics.projects.results_json import result_data, worksheet_data
from catalog.lookup import catalog_library


class Command(BaseCommand):
    help = "Calculate a project file. Nothing is saved."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a project file (JSON)")
        parser.add_argument("--json", action="store_true", help="print the results as JSON, and nothing else")
        parser.add_argument("--steps", action="store_true", help="with --json: add every intermediate value")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            project = read_project(_read(options["file"]))
            evaluations = list(evaluate_project(project, catalog_library()))
        except ProjectFileError as error:
            raise CommandError(f"{options['file']} cannot be calculated.\n{error}") from None
        if not options["json"]:
            self.stdout.write(_table(evaluations))
            return
        pairs = [result_data(evaluation) for evaluation in evaluations]
        if options["steps"]:
            for data, evaluation in zip(pairs, evaluations, strict=True):
                data["worksheet"] = worksheet_data(evaluation)
        self.stdout.write(json.dumps({"room_pairs": pairs}, indent=2, allow_nan=False))


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise CommandError(f"{path} cannot be read: {error.strerror}.") from None


def _cells(evaluation: Evaluation) -> tuple[str, ...]:
    result, verdict = evaluation.result, evaluation.verdict
    judged = verdict.margin_db is not None
    return (
        evaluation.spec.name,
        evaluation.spec.method,
        f"{result.frame.standard.rating_name} {result.rating}",
        "" if result.total_flanking is None else str(result.total_flanking),
        f"{result.weakest.key} {figure(result.path_ratings[result.weakest.key], 1)}",
        f"{verdict.quantity_name} {figure(verdict.limit)}",
        f"{verdict.margin_db:+g}" if judged else "",
        verdict.label,
    )


def _table(evaluations: Sequence[Evaluation]) -> str:
    head = ("Room pair", "Method", "Rating", "Flanking", "Weakest", "Required", "Margin", "Verdict")
    rows = [head, *map(_cells, evaluations)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    for evaluation in evaluations:
        if notes := [*evaluation.verdict.caveats, *(note.text for note in evaluation.result.warnings)]:
            lines += ["", evaluation.spec.name, *(f"  - {note}" for note in notes)]
    return "\n".join(lines)
