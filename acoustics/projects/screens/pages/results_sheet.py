"""A project's results as a workbook."""

from collections.abc import Iterator
from typing import Any

from django.utils import timezone

from acoustics import __version__
from acoustics.engine.verdict import OUTCOME_NAMES
from acoustics.projects.models import Project
from acoustics.projects.storage.wording import VERDICTS, impact_limit_in_words, limit_in_words
from catalog.reading import write_xlsx

from .project_page import requirement_of
from .table import Line, Table

_HEADINGS = (
    *("Room pair", "Level", "Source room", "Receiving room", "Construction", "Separating assembly"),
    *("Rated as", "Rating", "Judged on", "Predicted (dB)", "Deduction (dB)", "Limit (dB)", "Margin (dB)"),
    *("Verdict", "Caveats", "Worst case", "Weakest path", "Route", "Number of warnings"),
)
_NAMES = VERDICTS | OUTCOME_NAMES
# Each heading with its key in the summary of impact sound. A project without any gets none of them.
_IMPACT_COLUMNS = {
    "Impact rated as": "rating_name",
    "Impact rating": "rating",
    "Impact judged on": "quantity_name",
    "Impact predicted (dB)": "judged_value",
    "Impact allowance (dB)": "allowance_db",
    "Impact limit (dB)": "limit",
    "Impact limit is": "binding",
    "Impact margin (dB)": "margin_db",
    "Impact verdict": "label",
    "Impact caveats": "caveats",
    "All impact ratings": "figures",
    "Loudest impact path": "weakest_path",
    "Number of impact warnings": "warning_count",
}


def _qualified(label: str, *qualifiers: str) -> str:
    words = (word for qualifier in qualifiers for word in qualifier.split(", ") if word)
    return ", ".join(dict.fromkeys((label, *words)))


def _impact_cells(line: Line) -> list[Any]:
    impact = line.impact or {}
    if impact and not impact["verdict"]:
        impact = impact | {"label": "No limit", "caveats": impact["problem"]}
    elif impact:
        impact = impact | {"label": _qualified(impact["label"], impact.get("qualifier", ""))}
    overall = _qualified(_NAMES[line.verdict], line.qualifier, impact.get("qualifier", ""))
    return [*map(impact.get, _IMPACT_COLUMNS.values()), "" if line.problem else overall]


def _row(line: Line, *, worst: bool) -> list[Any]:
    return [
        *(
            line.name,
            line.level,
            line.source_room,
            line.receiving_room,
            line.construction_name,
            line.assembly,
        ),
        *(line.rating_name, line.rating, line.quantity_name, line.judged_value),
        *(float(line.deduction) if line.deduction else None, line.limit, line.margin_db),
        "Cannot be calculated"
        if line.problem
        else _qualified(OUTCOME_NAMES[line.airborne_verdict], line.qualifier),
        *(line.problem or line.caveats, "Yes" if worst else "", line.weakest_path, line.weakest_route),
        line.warning_count,
    ]


def _about(project: Project, table: Table) -> Iterator[tuple[str, Any]]:
    yield from (("Project", project.name), ("Number", project.number), ("Client", project.client))
    if requirement := requirement_of(project):
        yield "Project’s requirement", f"{requirement.name}: {limit_in_words(requirement)}"
        if any(line.impact for line in table.lines) and (limit := impact_limit_in_words(requirement)):
            yield "Project’s impact limit", f"{limit} ({requirement.impact_binding})"
    yield "Project’s design margin (dB)", project.design_margin_db
    yield "Room pairs", f"{len(table.shown):,} of {len(table.lines):,}"
    yield "Exported", f"{timezone.localtime():%Y-%m-%d %H:%M} by Flankwise {__version__}"
    yield "Status", "DRAFT: not an issued report"


def results_workbook(project: Project, table: Table) -> bytes:
    rows = [_row(line, worst=line.pk in table.marked) for line in table.shown]
    headings = list(_HEADINGS)
    if any(line.impact for line in table.lines):
        headings += [*_IMPACT_COLUMNS, "Overall verdict"]
        rows = [row + _impact_cells(line) for row, line in zip(rows, table.shown, strict=True)]
    if any(line.unchecked for line in table.lines):
        headings.append("Not checked")
        rows = [[*row, line.unchecked] for row, line in zip(rows, table.shown, strict=True)]
    return write_xlsx({"Results": [headings, *rows], "Project": _about(project, table)})
