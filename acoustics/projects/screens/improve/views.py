"""The Improve page of a room pair."""

import json
from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect, render

from acoustics.engine.spectra.decibels import figure
from acoustics.engine.verdict import doubt_db
from acoustics.projects import access, storage
from acoustics.projects.access import Role
from acoustics.projects.calculation import Evaluation, evaluate
from acoustics.projects.calculation.differences import changes_in_words
from acoustics.projects.improve.offers import (
    HIGHEST_GOAL,
    LOWEST_GOAL,
    Improvement,
    Offer,
    Target,
    improve,
    judged_decimals,
)
from acoustics.projects.improve.output import records_data
from acoustics.projects.improve.verifying import impact_in_words, provisos_of, warnings_of
from acoustics.projects.schema import PairSpec
from acoustics.projects.schema.units import worded_in
from acoustics.projects.storage import adopting, alternatives
from acoustics.projects.storage.wording import without_unit
from catalog.validation import MAX_NAME_LENGTH, InvalidInputError

from ..compare.change_views import (
    Proposal,
    only_post,
    outcome_in_words,
    page_url,
    pair_context,
    problems_in_words,
    propose,
)
from . import locks
from .posted import posted_option


class _LevelField(forms.FloatField):
    decimals = 0

    def to_python(self, value: Any) -> Any:
        level = super().to_python(value and without_unit(value, "dB").replace(",", "."))
        if level is not None and round(level, self.decimals) != level:
            raise forms.ValidationError(self.error_messages["invalid"], "invalid")
        return level


class TargetForm(forms.Form):
    target = _LevelField(
        required=False,
        min_value=LOWEST_GOAL,
        max_value=HIGHEST_GOAL,
        error_messages={"invalid": "Enter a whole number, such as 50."},
        widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "off", "data-unit": "dB"}),
    )

    def __init__(self, *args: Any, decimals: int = 0, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields["target"]
        if decimals and isinstance(field, _LevelField):
            field.decimals = decimals
            field.error_messages["invalid"] = "Enter a number with at most one decimal, such as 53.5."
            field.widget.attrs["inputmode"] = "decimal"


def _caveats(evaluation: Evaluation) -> list[str]:
    """Of both verdicts, without the provisos, which stand by themselves."""
    impact = evaluation.impact.verdict if evaluation.impact else None
    verdicts = [evaluation.verdict, impact] if impact else [evaluation.verdict]
    caveats = (text for verdict in verdicts for text in verdict.caveats if text != verdict.provided_that)
    return list(dict.fromkeys(caveats))


def _card(offer: Offer, spec: PairSpec, present: float, known: Sequence[str], units: str) -> dict[str, Any]:
    construction = offer.evaluation.spec.only_construction()
    same = (kept.name for kept in spec.alternatives if kept.only_construction() == construction)
    caveats = _caveats(offer.evaluation)
    return {
        "offer": offer,
        "changes": [change.in_units(units) for change in offer.changes],
        "name": worded_in(offer.name, units)[:MAX_NAME_LENGTH],
        "value": figure(offer.value, 1),
        "gain": _gain(offer.value - present),
        "construction": json.dumps(construction.as_data()),
        "records": json.dumps(records_data(offer.records)),
        "caveats": [text for text in caveats if text not in known],
        "standing": [
            *(text for text in caveats if text in known),
            *(text for text in warnings_of(offer.evaluation) if text not in offer.flags),
        ],
        "kept_as": next(same, ""),
    }


def _gain(change_db: float) -> str:
    size = figure(abs(change_db), 1)
    return "as now" if size == "0" else f"{'up' if change_db > 0 else 'down'} {size} dB"


def _found(found: Improvement, evaluation: Evaluation, units: str) -> dict[str, Any]:
    """Estimates from layers follow the tested options, or stand in for them where there are none."""
    beside = found.from_layers.offers if found.from_layers and found.offers else ()
    shown = found.from_layers if found.from_layers and not found.offers else found
    offers = shown.offers or [offer for offer in [shown.best] if offer and offer.changes]
    known = _caveats(evaluation)
    return {
        "found": shown,
        "aim": shown.aim_in_words(evaluation),
        "cards": [_card(offer, evaluation.spec, found.value, known, units) for offer in (*offers, *beside)],
    }


def improve_page(request: HttpRequest, pair_id: int) -> HttpResponse:
    pair = access.get_pair(request.user, pair_id)
    page = pair_context(request, pair) | {"tab": "improve"}
    spec, context = storage.pair_spec(pair), storage.context_of(pair.project)
    try:
        evaluation = evaluate(spec, context)
    except InvalidInputError as error:
        return render(request, "projects/improve/page.html", page | {"problem": problems_in_words(error)})
    decimals = judged_decimals(evaluation)
    form = TargetForm(request.GET, decimals=decimals)
    typed = form.cleaned_data["target"] if form.is_valid() else None
    usual = Target.of_requirement(evaluation)
    # The form comes filled in, and sending it as it is asks for nothing else.
    target = usual if typed in (None, usual.goal) else Target.of_requirement(evaluation, typed)
    if not form.errors:
        form = TargetForm(initial={"target": figure(target.goal, 1)}, decimals=decimals)
        page |= _found(improve(evaluation, context, target), evaluation, pair.project.units)
    value = target.value(evaluation)
    page |= {
        "evaluation": evaluation,
        "value": value,
        "next_goal": int(value) + 1,
        "target": target,
        "usual_goal": usual.goal,
        "doubt": doubt_db(evaluation.result, evaluation.verdict.requirement),
        "impact_now": impact_in_words(evaluation),
        "provisos": provisos_of(evaluation),
        "notes": [*_caveats(evaluation), *warnings_of(evaluation)],
        "bare_goal": Target.of_requirement(evaluation, with_margin=False).goal,
        "form": form,
        "lock_rows": locks.lock_rows(spec),
        "any_locked": bool(spec.locked),
    }
    return render(request, "projects/improve/page.html", page)


def lock(request: HttpRequest, pair_id: int) -> HttpResponse:
    pair = access.get_pair(request.user, pair_id, Role.EDITOR)
    if request.method != "POST":
        return only_post()
    key = request.POST.get("key", "")
    if all(each.key != key for row in locks.lock_rows(storage.pair_spec(pair)) for each in row.locks):
        return HttpResponseBadRequest(
            "The pair has no such part. Reload the page.", content_type="text/plain"
        )
    locks.set_lock(pair, key, locked="locked" in request.POST)
    return redirect(page_url("improve", pair, request))


def apply(request: HttpRequest, pair_id: int) -> HttpResponse:
    pair = access.get_pair(request.user, pair_id, Role.EDITOR)
    if request.method != "POST":
        return only_post()
    back = page_url("improve", pair, request)
    try:
        construction, brought = posted_option(request)
    except InvalidInputError as error:
        messages.error(request, f"Nothing was changed. {problems_in_words(error)}")
        return redirect(back)

    context = brought.added_to(storage.context_of(pair.project))

    def carry_out(stamp: str) -> str:
        present = storage.construction_spec(pair.construction)
        description = "\n".join(changes_in_words(present, construction, context.library))
        with brought.stored_in(pair.project):
            evaluation = adopting.adopt(pair, construction, description, request.user, stamp)
        return f"Applied. {outcome_in_words(evaluation)}{brought.in_words}"

    return propose(request, pair, Proposal("Apply", construction, carry_out, context=context), back)


def keep(request: HttpRequest, pair_id: int) -> HttpResponse:
    pair = access.get_pair(request.user, pair_id, Role.EDITOR)
    if request.method != "POST":
        return only_post()
    try:
        construction, brought = posted_option(request)
        with brought.stored_in(pair.project):
            kept = alternatives.keep(pair, request.POST.get("name", ""), construction, any_name=True)
    except InvalidInputError as error:
        messages.error(request, f"It was not kept. {problems_in_words(error)}")
    else:
        messages.success(
            request, f"Kept as the alternative “{kept}”. See it under Compare.{brought.in_words}"
        )
    return redirect(page_url("improve", pair, request))
