"""Entering, changing and deleting a field test."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django_htmx.http import HttpResponseClientRedirect

from acoustics.accounts.middleware import from_htmx
from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.projects import access, storage
from acoustics.projects.access import Role
from acoustics.projects.models import RoomPair
from acoustics.projects.schema import PairSpec
from acoustics.projects.storage import field_tests
from acoustics.projects.storage.locking import ConflictError
from catalog.validation import InvalidInputError

from ..tabs import post_only
from . import grid
from .forms import SOUNDS, FieldTestForm, typed
from .grid import Row
from .reading import Outcome, bring_in
from .views import render_pair_tab, tests_url

_GONE = "Someone else has changed or deleted that test. This is how the pair’s tests stand now."


def _shown(row: Row, index: int) -> dict[str, Any]:
    said = [(text, bands, "error") for text, bands in row.errors.items()]
    said += [(text, bands, "doubt") for text, bands in row.doubts.items()]
    marks = {band: kind for _, bands, kind in reversed(said) for band in bands}
    return {
        "row": row,
        "prefix": f"r{index}",
        "number": index + 1,
        "cells": [(band, row.texts.get(band, ""), marks.get(band, "")) for band in THIRDS_HZ],
        "invalid": any(not bands for bands in row.errors.values()),
        "messages": [
            (f"{', '.join(map(str, bands))} Hz: {text}" if bands and kind == "error" else text, kind)
            for text, bands, kind in said
        ],
    }


def _page(
    request: HttpRequest, pair: RoomPair, form: FieldTestForm, status: int = 200, **more: Any
) -> HttpResponse:
    context = {
        "form": form,
        "replacing": form.data.get("replacing", ""),
        "rows": [_shown(row, index) for index, row in enumerate(form.rows)],
        "row_errors": sum(bool(row.errors) for row in form.rows),
        "bands": THIRDS_HZ,
        "readings": grid.READINGS,
        "finished": grid.FINISHED,
        "at_a_position": grid.AT_A_POSITION,
    }
    return render_pair_tab(request, pair, "form", context | more, status)


def _opened(request: HttpRequest, pair: RoomPair, spec: PairSpec) -> HttpResponse:
    units = pair.project.units
    if wanted := request.GET.get("test"):
        test = next((each for each in spec.field_tests if field_tests.digest(each) == wanted), None)
        if test is None:
            messages.warning(request, _GONE)
            return redirect(tests_url(pair.pk))
        data = typed(test, units) | {"replacing": wanted}
        return _page(request, pair, FieldTestForm(spec, units, grid.rows_of(test), data))
    sound = request.GET["sound"] if request.GET.get("sound") in SOUNDS else "airborne"
    data = {"sound": sound, "standard": spec.standard, "direction": "forward"}
    if spec.field_tests:
        # A pair's tests are mostly made on one visit.
        data |= {
            key: value
            for key, value in typed(spec.field_tests[-1], units).items()
            if key in ("date", "tester")
        }
    return _page(request, pair, FieldTestForm(spec, units, grid.empty_rows(sound), data))


def _rearranged(rows: list[Row], action: str) -> list[Row]:
    verb, _, which = action.partition("-")
    if verb == "remove":
        return [row for index, row in enumerate(rows) if str(index) != which]
    if action == "add" and len(rows) < grid.MAX_ROWS:
        return [*rows, Row()]
    if action == "swap":
        rooms = (grid.SOURCE, grid.RECEIVING, grid.SOURCE_CORNER, grid.RECEIVING_CORNER)
        other = {role: rooms[index ^ 1] for index, role in enumerate(rooms)}
        return [replace(row, role=other.get(row.role, row.role)) for row in rows]
    return rows


def _save(request: HttpRequest, pair: RoomPair, form: FieldTestForm) -> HttpResponse:
    test = form.test()
    if test is None:
        swapped = any(text.endswith("look swapped.") for row in form.rows for text in row.errors)
        return _page(request, pair, form, 422, refused=True, swapped=swapped)
    # Saving again confirms the doubts that were shown, and no others.
    if any(row.doubts for row in form.rows) and request.POST.get("confirmed") != field_tests.digest(test):
        return _page(request, pair, form, 422, doubted=field_tests.digest(test))
    try:
        number = field_tests.save_test(pair, test, request.user, request.POST.get("replacing", ""))
    except ConflictError:
        return _page(
            request, pair, form, 409, conflict=True, replacing="", confirmed=field_tests.digest(test)
        )
    except InvalidInputError as error:
        form.refuse(error.problems)
        return _page(request, pair, form, 422, refused=True)
    messages.success(request, f"Test {number} is saved.")
    url = tests_url(pair.pk, number)
    return HttpResponseClientRedirect(url) if from_htmx(request) else redirect(url)


def edit(request: HttpRequest, pair_id: int) -> HttpResponse:
    pair = access.get_pair(request.user, pair_id, Role.EDITOR)
    spec, units = storage.pair_spec(pair), pair.project.units
    if request.method != "POST":
        return _opened(request, pair, spec)
    data, action = request.POST.dict(), request.POST.get("action", "save")
    rows = _rearranged(grid.posted_rows(data), action)
    unread = bool(request.FILES or request.POST.get("pasted", "").strip())
    if action == "save" and not unread:
        return _save(request, pair, FieldTestForm(spec, units, rows, data))
    outcome = Outcome(rows)
    if action in ("read", "save"):
        outcome = bring_in(request, rows, request.POST.get("sound", ""), request.POST.get("standard", ""))
    form = FieldTestForm(spec, units, outcome.rows, data | outcome.settings)
    taken = action in ("read", "save") and not outcome.error
    pasted = "" if taken else data.get("pasted", "")
    return _page(
        request, pair, form, 422 if outcome.error else 200, outcome=outcome, taken=taken, pasted=pasted
    )


def delete(request: HttpRequest, pair_id: int) -> HttpResponse:
    pair = access.get_pair(request.user, pair_id, Role.EDITOR)
    if refusal := post_only(request):
        return refusal
    try:
        field_tests.delete_test(pair, request.POST.get("test", ""), request.user)
        messages.success(request, "The test is deleted.")
    except ConflictError:
        messages.warning(request, f"Nothing was deleted. {_GONE}")
    return redirect(tests_url(pair.pk))
