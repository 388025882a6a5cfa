"""The Field tests tab of a project: measured against predicted for its tested pairs."""

from typing import Any

from django.http import HttpRequest, HttpResponse

from acoustics.engine.spectra.decibels import fixed
from acoustics.projects import access, storage
from acoustics.projects.calculation.field_tests.accuracy import Accuracy, accuracy_by_quantity
from acoustics.projects.calculation.field_tests.shown import in_brief
from acoustics.projects.calculation.field_tests.wording import (
    comparison_text,
    plus_or_minus,
)
from acoustics.projects.calculation.field_tests_of import tests_of
from acoustics.projects.storage.field_tests import tested_pairs

from ..tabs import render_tab
from .charts import accuracy_chart
from .views import tests_url

# With fewer, a mean and a spread say little.
_ENOUGH_TESTS = 5


def _figures(accuracy: Accuracy) -> dict[str, Any]:
    differences = accuracy.differences
    return {
        "key": accuracy.key,
        "name": accuracy.name,
        "count": len(differences),
        "bounds": len(accuracy.points) - len(differences),
        "specified": accuracy.specified,
        "few": len(differences) < _ENOUGH_TESTS,
        "mean": "" if accuracy.mean_db is None else plus_or_minus(accuracy.mean_db, 1),
        "spread": "" if accuracy.spread_db is None else fixed(accuracy.spread_db, 1),
        "range": " to ".join(
            dict.fromkeys(plus_or_minus(pick(differences)) for pick in (min, max) if differences)
        ),
    }


def _chosen(accuracies: list[Accuracy], key: str) -> Accuracy | None:
    """Unless one is asked for, the quantity that is judged most often."""

    def rank(accuracy: Accuracy) -> tuple[bool, bool, int, int]:
        judged = sum(point.test.verdict.quantity_name == accuracy.name for point in accuracy.points)
        return accuracy.key == key, not accuracy.specified, judged, len(accuracy.points)

    return max(accuracies, key=rank, default=None)


def page(request: HttpRequest, project_id: int) -> HttpResponse:
    project = access.get_project(request.user, project_id)
    context = storage.context_of(project)
    rows = {row.name: row for row in storage.each_with_inputs(tested_pairs(project))}
    tests = [test for row in rows.values() for test in tests_of(storage.pair_spec(row), context)]
    accuracies = accuracy_by_quantity(tests)
    chosen = _chosen(accuracies, request.GET.get("quantity", ""))
    listed = []
    for test in tests:
        line = in_brief(test) | {"url": tests_url(rows[test.pair.name].pk, test.number)}
        asked = [beside for beside in test.beside if chosen and beside.key == chosen.quantity_key]
        listed.append(line | ({"main": comparison_text(asked[0])} if asked else {}))
    shown = {
        "tab": "tests",
        "listed": listed,
        "pair_count": len(rows),
        "quantities": [_figures(accuracy) for accuracy in accuracies],
        "chosen": chosen and _figures(chosen),
        "chart": chosen and accuracy_chart(chosen),
    }
    return render_tab(request, project, "field_tests/project.html", shown)
