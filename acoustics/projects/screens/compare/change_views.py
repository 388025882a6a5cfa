"""Applying a construction and undoing it, for the Improve and Compare pages alike."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.shortcuts import redirect, render
from django.urls import reverse

from acoustics.projects import access, storage
from acoustics.projects.access import Role
from acoustics.projects.calculation import Context, Evaluation
from acoustics.projects.calculation.differences import changes_in_words
from acoustics.projects.models import RoomPair
from acoustics.projects.schema import ConstructionSpec
from acoustics.projects.storage import adopting
from acoustics.projects.storage.locking import ConflictError
from acoustics.projects.storage.summaries import summary_of, warnings_of
from acoustics.projects.storage.wording import counted, with_margin
from catalog.validation import InvalidInputError

_MOST_PAIRS_LISTED = 50
_CONFLICT = (
    "Nothing was changed, because the pair was edited after that page was made. This is how it stands now."
)


@dataclass(frozen=True)
class Proposal:
    """A change of construction. It is asked about first if it reaches other pairs, or `later_edits`."""

    verb: str
    construction: ConstructionSpec
    carry_out: Callable[[str], str]
    later_edits: Sequence[str] = ()
    # With records that are not stored yet, where the construction needs any.
    context: Context | None = None

    @property
    def preposition(self) -> str:
        return "to" if self.verb == "Apply" else "for"


def only_post() -> HttpResponse:
    return HttpResponseNotAllowed(["POST"])


def page_url(page: str, pair: RoomPair, request: HttpRequest) -> str:
    """With the target or the selection that the request came with."""
    query = request.GET.copy()
    query.pop("page", None)
    return reverse(f"projects:{page}", args=[pair.pk], query=query)


def pair_context(request: HttpRequest, pair: RoomPair) -> dict[str, Any]:
    """What both pages show beside their own content."""
    return {
        "pair": pair,
        "may_edit": (access.role_in(pair.project, request.user) or 0) >= Role.EDITOR,
        "sharing": pair.construction.pairs.count(),
        "undo_step": adopting.last_applied(pair),
    }


def problems_in_words(error: InvalidInputError) -> str:
    return " ".join(dict.fromkeys(problem.message for problem in error.problems))


def outcome_in_words(evaluation: Evaluation) -> str:
    result, verdict = evaluation.result, evaluation.verdict
    name = result.method.standard.rating_name
    # Where the rating itself is judged, it is given as the verdict has it, which may be to 0.1 dB.
    figures = {name: result.rating} | (
        {} if verdict.value is None else {verdict.quantity_name: verdict.value}
    )
    said = ", ".join(f"{quantity} {value}" for quantity, value in figures.items())
    outcome = f"The pair now has {said}: {verdict.label.lower()}."
    warnings = warnings_of(evaluation)
    warned = [f"It carries {counted(len(warnings), 'warning')}."] if warnings else []
    sentences = (outcome, *verdict.caveats, *verdict.unchecked, *_impact_in_words(evaluation), *warned)
    return " ".join(dict.fromkeys(sentences))


def _impact_in_words(evaluation: Evaluation) -> list[str]:
    impact = evaluation.impact
    if impact is None:
        return []
    if verdict := impact.verdict:
        value = "" if verdict.value is None else f", {verdict.quantity_name} {verdict.value}"
        return [f"Impact sound{value}: {verdict.label.lower()}.", *verdict.caveats]
    return ["Impact sound: {} {}.".format(*impact.headline)] if impact.headline else []


def propose(request: HttpRequest, pair: RoomPair, proposal: Proposal, back: str) -> HttpResponse:
    stamp, sharing = request.POST.get("stamp", ""), pair.construction.pairs.count()
    try:
        if stamp != pair.stamp:
            raise ConflictError(pair)
        if (sharing > 1 or proposal.later_edits) and "confirmed" not in request.POST:
            return _ask(request, pair, proposal, back)
        done = proposal.carry_out(stamp)
    except ConflictError:
        messages.warning(request, _CONFLICT)
    except InvalidInputError as error:
        messages.error(request, f"Nothing was changed. {problems_in_words(error)}")
    else:
        shared = f" All {sharing:,} pairs of “{pair.construction.name}” have changed." if sharing > 1 else ""
        failing = RoomPair.objects.filter(pk=pair.pk, verdict="fail").exists()
        messages.add_message(request, messages.WARNING if failing else messages.SUCCESS, done + shared)
    return redirect(back)


def _listed(effect: adopting.Effect) -> tuple[str, dict[str, Any], dict[str, Any]]:
    return effect.pair.name, with_margin(summary_of(effect.pair)), with_margin(effect.after)


def _ask(request: HttpRequest, pair: RoomPair, proposal: Proposal, back: str) -> HttpResponse:
    given = proposal.context or storage.context_of(pair.project)
    effects = adopting.effects(pair, proposal.construction, given)
    # What goes wrong, or stays wrong, comes before what is put right.
    ordered = sorted(
        effects, key=lambda effect: (effect.after["verdict"] == "pass", not effect.verdict_changes)
    )
    context = {
        "pair": pair,
        "proposal": proposal,
        "changes": changes_in_words(
            storage.construction_spec(pair.construction), proposal.construction, given.library
        ),
        "sharing": len(effects),
        "counts_before": dict(Counter(effect.pair.verdict for effect in effects)),
        "counts_after": dict(Counter(effect.after["verdict"] for effect in effects)),
        "warnings": [text for effect in effects if effect.pair.pk == pair.pk for text in effect.warnings],
        "moved": sum(effect.verdict_changes for effect in effects),
        "effects": [_listed(effect) for effect in ordered[:_MOST_PAIRS_LISTED]],
        "unlisted": len(ordered[_MOST_PAIRS_LISTED:]),
        "refused": any(effect.after["problem"] and not effect.pair.problem for effect in effects),
        "fields": [(key, value) for key, value in request.POST.items() if key != "csrfmiddlewaretoken"],
        "kept_name": adopting.KEPT_BY_UNDO,
        "back": back,
    }
    return render(request, "projects/compare/confirm.html", context)


def undo(request: HttpRequest, pair_id: int) -> HttpResponse:
    pair = access.get_pair(request.user, pair_id, Role.EDITOR)
    if request.method != "POST":
        return only_post()
    back = page_url("improve" if request.GET.get("page") == "improve" else "compare", pair, request)
    step = adopting.last_applied(pair)
    if step is None or str(step.pk) != request.POST.get("step"):
        messages.warning(request, _CONFLICT)
        return redirect(back)

    def carry_out(stamp: str) -> str:
        evaluation, kept = adopting.undo(pair, step, request.user, stamp)
        note = f" The edited design is kept as the alternative “{kept}”." if kept else ""
        return f"Undone. {outcome_in_words(evaluation)}{note}"

    present, before = storage.construction_spec(pair.construction), adopting.construction_before(step)
    library = storage.context_of(pair.project).library
    edits = [] if present == before else changes_in_words(adopting.construction_after(step), present, library)
    return propose(request, pair, Proposal("Undo", before, carry_out, edits), back)
