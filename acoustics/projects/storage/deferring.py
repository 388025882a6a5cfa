"""An edit that reaches many pairs answers before all of them are calculated again.

The others lose their summaries in the edit's own transaction, so no old verdict is left to be read.
`bring_up_to_date` fills them in, and `screens/up_to_date.py` calls it before any view reads them.
"""

from collections.abc import Hashable, Mapping
from typing import Any

from django.db.models import QuerySet

from ..calculation import Context
from ..models import Project, RoomPair
from .locking import holding
from .recalculating import WATCHED, Move, recalculate
from .summaries import OUT_OF_DATE

# So many pairs are simply calculated at once.
FEW = 8


def recalculate_or_defer(
    project: Project, pairs: QuerySet[RoomPair], context: Context, ways: Mapping[int, Hashable] | None = None
) -> list[Move]:
    """As `recalculate`, but of many pairs only those that tell whether the change must be refused.

    `ways` gives, by construction, how it uses what was changed. Deferred pairs are moves that are `waiting`.
    """
    rows = list(pairs.only("project", "construction", "name", "values", *WATCHED))
    if len(rows) <= FEW:
        return recalculate(project, pairs, context)
    at_once = _likeliest_refused(rows, ways or {})
    moves = recalculate(project, project.pairs.filter(pk__in=at_once), context)
    deferred = [row for row in rows if row.pk not in at_once]
    project.pairs.filter(pk__in=[row.pk for row in deferred]).update(**OUT_OF_DATE)
    after = {key: OUT_OF_DATE[key] for key in WATCHED}
    return moves + [Move(row, {key: getattr(row, key) for key in WATCHED}, after) for row in deferred]


def _likeliest_refused(rows: list[RoomPair], ways: Mapping[int, Hashable]) -> set[int]:
    """Those that are refused already, and the smallest of each kind.

    Of a pair's own keys, a refusal can turn only on its requirement, on whether it has impact sound,
    and on its area, which must hold its doors.
    """
    refused = {row.pk for row in rows if row.problem not in ("", OUT_OF_DATE["problem"])}
    smallest: dict[Hashable, int] = {}
    for row in sorted((row for row in rows if row.pk not in refused), key=_area):
        kind = ways.get(row.construction_id), repr(row.values.get("requirement")), row.values.get("impact")
        smallest.setdefault(kind, row.pk)
    return refused | set(smallest.values())


def _area(row: RoomPair) -> float:
    one, other = row.values["sides_m"]
    return row.values.get("separating_area_m2") or one * other


def bring_up_to_date(projects: QuerySet[Project] | None = None) -> None:
    """Calculate the deferred pairs of these projects, or of all. It costs one small query if there are none."""
    waiting = RoomPair.objects.filter(calculated_by="").order_by()
    if projects is not None:
        waiting = waiting.filter(project__in=projects)
    for project_id in sorted(waiting.values_list("project", flat=True).distinct()):
        with holding(project_id) as project:
            calculate_deferred(project)


def calculate_deferred(project: Project) -> None:
    """Call it while `holding`, before deciding anything by the summaries."""
    if (waiting := project.pairs.filter(calculated_by="")).exists():
        recalculate(project, waiting)


def before_records_change(**_: Any) -> None:
    """Receives the catalog's `records_changing`, so that what the change moves is told from a known result."""
    bring_up_to_date()
