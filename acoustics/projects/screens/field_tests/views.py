"""The Field tests tab of a room pair."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from acoustics.projects import access, storage
from acoustics.projects.calculation.field_tests import FieldResult
from acoustics.projects.calculation.field_tests.band_table import position_rows
from acoustics.projects.calculation.field_tests.shown import in_brief, in_full
from acoustics.projects.calculation.field_tests_of import tests_of
from acoustics.projects.models import RoomPair
from acoustics.projects.schema.field_tests import MAX_FIELD_TESTS
from acoustics.projects.storage.field_tests import digest

from ..tabs import render_tab
from .charts import spectrum_chart


def tests_url(pair_id: int, number: int | None = None) -> str:
    return reverse("projects:field-tests", args=[pair_id], query={"test": number} if number else None)


def render_pair_tab(
    request: HttpRequest, pair: RoomPair, template: str, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    context = {"pair": pair, "tab": "tests"} | context
    return render_tab(request, pair.project, f"field_tests/{template}.html", context, status)


def _in_full(test: FieldResult, units: str) -> dict[str, Any]:
    more = {"digest": digest(test.spec), "positions": position_rows(test), "chart": spectrum_chart(test)}
    return in_full(test, units) | more


def tests_page(request: HttpRequest, pair_id: int) -> HttpResponse:
    pair = access.get_pair(request.user, pair_id)
    tests = tests_of(storage.pair_spec(pair), storage.context_of(pair.project))
    chosen = next(
        (test for test in tests if str(test.number) == request.GET.get("test")), tests[0] if tests else None
    )
    context = {
        "listed": [in_brief(test) for test in tests],
        "shown": chosen and _in_full(chosen, pair.project.units),
        "has_room": len(tests) < MAX_FIELD_TESTS,
    }
    return render_pair_tab(request, pair, "page", context)
