"""The Compare page of a room pair."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from acoustics.projects import access, storage
from acoustics.projects.access import Role
from acoustics.projects.calculation.comparison import MAX_COLUMNS, compare
from acoustics.projects.models import Alternative, RoomPair
from acoustics.projects.storage import adopting, alternatives
from catalog.validation import InvalidInputError

from . import charts
from .change_views import Proposal, only_post, outcome_in_words, page_url, pair_context, propose
from .forms import NameForm

_ROOM = MAX_COLUMNS - 1


def _get_alternative(request: HttpRequest, pk: int) -> Alternative:
    return access.get_part(Alternative.objects.all(), request.user, pk, Role.EDITOR, via="pair__project")


def _shown(request: HttpRequest, rows: list[Alternative]) -> list[int]:
    """The latest, unless the address names others."""
    if "show" not in request.GET:
        return [row.pk for row in rows[-_ROOM:]]
    wanted = request.GET["show"].split(",")
    return [row.pk for row in rows if str(row.pk) in wanted][:_ROOM]


def _page(
    request: HttpRequest, pair: RoomPair, refused: NameForm | None = None, of: int | None = None
) -> HttpResponse:
    """`refused` is the form that renames the alternative `of`, or without one keeps the design."""
    rows = list(pair.alternatives.all())
    spec, context, units = storage.pair_spec(pair), storage.context_of(pair.project), pair.project.units
    kept, shown = {row.pk: alternatives.alternative_spec(row) for row in rows}, _shown(request, rows)
    everything = compare(spec, list(kept.values()), context, units)
    comparison = compare(spec, [kept[pk] for pk in shown], context, units)
    listed: list[dict[str, Any]] = []
    for (pk, alternative), column in zip(kept.items(), everything.columns[1:], strict=True):
        toggled = ",".join(map(str, sorted(set(shown) ^ {pk})))
        form = NameForm(initial={"name": alternative.name}, auto_id=f"%s-{pk}")
        listed.append(
            {
                "pk": pk,
                "column": column,
                "in_report": alternative.in_report,
                "shown": pk in shown,
                "no_room": pk not in shown and len(shown) == _ROOM,
                "toggle_url": reverse("projects:compare", args=[pair.pk], query={"show": toggled}),
                "form": refused if refused and of == pk else form,
            }
        )
    page = pair_context(request, pair) | {
        "tab": "compare",
        "listed": listed,
        "comparison": comparison,
        "keep_form": refused if refused and of is None else NameForm(),
        "paths_figure": charts.paths_figure(comparison),
        "spectra_figure": charts.spectra_figure(comparison),
        "impact_paths_figure": charts.paths_figure(comparison, impact=True),
        "impact_spectra_figure": charts.spectra_figure(comparison, impact=True),
    }
    return render(request, "projects/compare/page.html", page, status=422 if refused else 200)


def compare_page(request: HttpRequest, pair_id: int) -> HttpResponse:
    return _page(request, access.get_pair(request.user, pair_id))


def keep(request: HttpRequest, pair_id: int) -> HttpResponse:
    pair = access.get_pair(request.user, pair_id, Role.EDITOR)
    if request.method != "POST":
        return only_post()
    form = NameForm(request.POST)
    try:
        if form.is_valid():
            kept = alternatives.keep(pair, form.cleaned_data["name"])
            messages.success(
                request, f"Kept as “{kept}”. Change the pair’s inputs, and the two stand side by side here."
            )
            return redirect("projects:compare", pair.pk)
    except InvalidInputError as error:
        form.refuse(error)
    return _page(request, pair, form)


def rename(request: HttpRequest, alternative_id: int) -> HttpResponse:
    alternative = _get_alternative(request, alternative_id)
    if request.method != "POST":
        return only_post()
    form = NameForm(request.POST, auto_id=f"%s-{alternative.pk}")
    try:
        if form.is_valid():
            alternatives.update(alternative, name=form.cleaned_data["name"])
            return redirect(page_url("compare", alternative.pair, request))
    except InvalidInputError as error:
        form.refuse(error)
    return _page(request, alternative.pair, form, alternative.pk)


def mark(request: HttpRequest, alternative_id: int) -> HttpResponse:
    alternative = _get_alternative(request, alternative_id)
    if request.method != "POST":
        return only_post()
    alternatives.update(alternative, in_report="in_report" in request.POST)
    return HttpResponse(status=204)


def delete(request: HttpRequest, alternative_id: int) -> HttpResponse:
    alternative = _get_alternative(request, alternative_id)
    if request.method != "POST":
        return only_post()
    alternatives.delete(alternative)
    messages.success(request, f"The alternative “{alternative}” is deleted.")
    return redirect("projects:compare", alternative.pair_id)


def adopt(request: HttpRequest, alternative_id: int) -> HttpResponse:
    alternative = _get_alternative(request, alternative_id)
    if request.method != "POST":
        return only_post()
    pair, construction = alternative.pair, alternatives.alternative_spec(alternative)

    def carry_out(stamp: str) -> str:
        description = f"Adopted the alternative “{alternative}”."
        return f"{description} {outcome_in_words(adopting.adopt(pair, construction, description, request.user, stamp))}"

    return propose(
        request, pair, Proposal("Adopt", construction, carry_out), page_url("compare", pair, request)
    )
