"""The smallest sets of changes that bring a room pair to its target."""

import math
from dataclasses import dataclass, replace
from itertools import chain

from acoustics.engine.spectra.decibels import Array, figure
from acoustics.engine.working.steps import Path

from ..calculation import Context, Evaluation
from ..calculation.resolving.engine_input import engine_requirement
from .layer_options import LayerOptions
from .parts import add_options, slots_of
from .search import BUDGETS, LAYER_BUDGETS, MOST_OFFERS, Search
from .skipped import Lack, Skipped
from .space import Space
from .targets import (
    HIGHEST_GOAL,
    LOWEST_GOAL,
    NOT_CLEAR,
    SPARE_DB,
    Aim,
    Pursuit,
    Target,
    aims_for,
    clear_aim,
    impact_verdict,
    judged_decimals,
    standing,
)
from .variants import Calculator
from .verifying import Offer, Verifier

__all__ = ["HIGHEST_GOAL", "LOWEST_GOAL", "Improvement", "Offer", "Target", "improve", "judged_decimals"]

# Offers on tested records that no estimate pushes out, and estimates beside the offers of a pair that has none.
_PLACES_FOR_TESTS, _MOST_BESIDE = 2, 3


@dataclass(frozen=True)
class Improvement:
    """With no `offers` for a pair below its target, `best` is the nearest, which may have no change at all.

    `whole_to` is None, or if the search was cut short the number of changes up to which it tried everything.
    `skipped` are the records that it could not try, in some place or combination, for lack of data.
    `aim` is what the offers meet, or else the least that would have done; None if nothing is needed.
    A pair that rests on no build-up has the offers of tested records here, and what estimates add in `from_layers`.
    """

    target: Target
    value: float
    offers: tuple[Offer, ...] = ()
    best: Offer | None = None
    whole_to: int | None = None
    variants: int = 0
    skipped: tuple[Lack, ...] = ()
    aim: Aim | None = None
    from_layers: "Improvement | None" = None

    @property
    def needed(self) -> bool:
        return self.aim is not None

    @property
    def goal(self) -> float:
        return self.aim.goal if self.aim else self.target.goal

    @property
    def concession(self) -> str:
        return self.aim.concession if self.aim and self.offers else ""

    @property
    def cut_short(self) -> bool:
        return self.whole_to is not None

    @property
    def limiting_path(self) -> Path | None:
        if self.best is None:
            return None
        result, impact = self.best.evaluation.result, self.best.evaluation.impact
        if self.best.value >= self.goal and impact:
            return impact.result.loudest if impact.result else result.paths[0]
        return result.paths[0] if self.target.requirement.quantity == "stc" else result.weakest

    @property
    def limit_in_words(self) -> str:
        """Why the target is out of reach; empty if it is not."""
        path = self.limiting_path
        if self.best is None or path is None:
            return ""
        name = self.target.quantity_name
        nothing = "Nothing that was tried" if self.cut_short or self.skipped else "No buildable change"
        how = "" if self.best.changes else ", as the pair stands"
        wanted, reached = f"{name} {figure(self.goal, 1)}", figure(self.best.value, 1)
        if impact_verdict(self.best.evaluation):
            wanted, reached = (
                self.aim_in_words(self.best.evaluation),
                f"{name} {reached} with {self.best.impact_in_words}",
            )
        limit = f"path {path.key} ({path.label})"
        if self.best.value < self.goal:
            limit += f" at {figure(self.best.evaluation.result.path_ratings[path.key], 1)} dB"
        else:
            limit = f"impact sound on {limit}"
        best = f"The best is {reached}{how}, limited by {limit}."
        return f"{nothing} reaches {wanted}. {best} {self.skipped_in_words}".rstrip()

    def aim_in_words(self, evaluation: Evaluation) -> str:
        """Such as "R′w 55 and, for impact sound, L′n,w 47 (3 dB better than the limit)", before any deduction."""
        goal, margin, *_ = self.aim or Aim(self.target.goal)
        words, verdict = f"{self.target.quantity_name} {figure(goal, 1)}", impact_verdict(evaluation)
        if verdict is None or margin is None or margin < 0:
            return words
        beyond = math.ceil(margin + verdict.allowance_db)
        level = verdict.limit + (beyond if verdict.higher_is_better else -beyond)
        # With a margin or an allowance the level is not the limit, and must not be taken for it.
        limit = f"the {'limit' if verdict.required else 'recommendation'}"
        why = f"{beyond} dB better than {limit}" if beyond else limit
        return f"{words} and, for impact sound, {verdict.quantity_name} {figure(level)} ({why})"

    @property
    def skipped_count(self) -> int:
        return len({code for lack in self.skipped for code in lack.codes})

    @property
    def skipped_in_words(self) -> str:
        if not self.skipped:
            return ""
        records = "1 record" if self.skipped_count == 1 else f"{self.skipped_count} records"
        return f"The search skipped {records} for lack of data{'' if self.offers else ', so there may still be a way'}."

    @property
    def first_has_fewest(self) -> bool:
        """Whether it is certain that no way has fewer changes than the first offer."""
        return bool(self.offers) and (
            self.whole_to is None or len(self.offers[0].changes) <= self.whole_to + 1
        )

    @property
    def cut_short_in_words(self) -> str:
        if self.whole_to is None:
            return ""
        changes = (
            "Every single change" if self.whole_to == 1 else f"Every set of up to {self.whole_to} changes"
        )
        tried = f"{changes} was tried, but of larger sets only" if self.whole_to else "It tried only"
        missed = "A way to the target"
        if self.offers:
            fewest = "No way has fewer changes than the first, but others"
            missed = fewest if self.first_has_fewest else "A smaller fix"
        return f"The search was cut short. {tried} the most promising. {missed} may have been missed."


class _Searches:
    """Those of one pair: among tested records, and then with estimates from layers as well."""

    def __init__(self, evaluation: Evaluation, context: Context, target: Target, budget: int | None) -> None:
        spec, library = evaluation.spec, context.library
        self.present, self.target, self.budget = evaluation, target, budget
        self.standing, self.slots = standing(evaluation, target), slots_of(spec, library)
        skipped = add_options(self.slots, spec, library, frozenset(spec.locked))
        stated, impact = engine_requirement(evaluation.requirement), bool(impact_verdict(evaluation))
        self.calculator = Calculator(spec, library, self.slots, target.requirement, skipped, stated, impact)
        self.verifier = Verifier(self.slots, evaluation, context, library, target, skipped)

    def among_tests(self, aims: list[Aim]) -> Improvement:
        found = self._run(aims, self.budget or BUDGETS[self.calculator.method.detailed])
        return replace(found, skipped=self.verifier.skipped.lacks)

    def with_layers(self, aims: list[Aim]) -> Improvement | None:
        """None where no layers can change. What it cannot try is of its own making, so it names nothing as skipped."""
        spec, context = self.present.spec, self.verifier.context
        library = LayerOptions(self.slots, spec, context.library, frozenset(spec.locked)).library
        if not any(option.from_layers for slot in self.slots for option in slot.options):
            return None
        self.verifier = replace(self.verifier, context=replace(context, library=library), skipped=Skipped())
        self.calculator.take_in(library, self.verifier.skipped)
        return self._run(aims, self.budget or LAYER_BUDGETS[self.calculator.method.detailed])

    def _run(self, aims: list[Aim], budget: int) -> Improvement:
        """For the first aim, or else the highest that a variant was seen to meet."""
        pursuit = Pursuit(self.calculator, aims, self.standing)
        found = self._search(pursuit, budget)
        if found.offers and self.target.clear:
            return self._clear_ones(found, aims[0], budget)
        if not found.offers and (lesser := [aim for aim in aims[1:] if aim in pursuit.met]):
            settled = self._search(Pursuit(self.calculator, lesser, self.standing), budget)
            found = settled if settled.offers else found
        return found if found.offers else replace(found, aim=aims[-1])

    def _clear_ones(self, found: Improvement, aim: Aim, budget: int) -> Improvement:
        """An offer has an uncertainty of its own. If none from layers passes by that, the search aims higher."""

        def is_clear(offer: Offer) -> bool:
            return bool(
                clear_aim(offer.evaluation, self.target).met_by(*standing(offer.evaluation, self.target))
            )

        clear = tuple(filter(is_clear, found.offers))
        doubtful = [offer for offer in found.offers if not is_clear(offer)]
        if doubtful and not any(offer.from_layers for offer in clear):
            higher = clear_aim(doubtful[0].evaluation, self.target)._replace(spare_db=aim.spare_db)
            again = self._search(Pursuit(self.calculator, [higher], self.standing), budget)
            if offers := tuple(filter(is_clear, again.offers)):
                return replace(again, offers=offers, aim=aim)
        return (
            replace(found, offers=clear) if clear else replace(found, aim=aim._replace(concession=NOT_CLEAR))
        )

    def _search(self, pursuit: Pursuit, budget: int) -> Improvement:
        aim, verifier, value = pursuit.aims[0], self.verifier, self.standing[0]
        space = Space(self.slots, self.present.spec, verifier.context.library)
        found = Search(space, pursuit, aim.for_variants.goal, budget).run()
        offers = tuple(filter(None, (verifier.offer(variant, aim) for variant in found.reaching)))
        best = None
        if not offers:
            best = None if found.best is None else self._nearest(found.best, aim)
            best = best or Offer(self.present, value, (), (), 0)
        return Improvement(
            self.target, value, offers, best, found.whole_to, self.calculator.calculated, aim=aim
        )

    def _nearest(self, variant: Array, aim: Aim) -> Offer | None:
        """With as much specified as it takes to show what the rest of it can do."""
        verifier = replace(self.verifier, target=replace(self.target, clear=False))
        reach = min(aim.goal, float(self.calculator(variant[None]).judged[0]) - SPARE_DB)
        return (self.present.specifications and verifier.offer(variant, Aim(reach))) or verifier.offer(
            variant
        )


def _is_plain(evaluation: Evaluation, context: Context) -> bool:
    """Whether the project has no build-up of its own, and the pair neither that nor impact sound or specified paths."""
    shelves = (context.library.assemblies, context.library.linings)
    own = (record for shelf in shelves for record in shelf if shelf.is_own(record.code))
    built_up = any(getattr(record, "build_up", "") for record in chain(evaluation.records, own))
    return not (built_up or evaluation.spec.impact or evaluation.specifications)


def _beside(tested: Improvement, layered: Improvement) -> Improvement | None:
    """What layers add to a search among tested records, if anything."""
    if tested.offers:
        most = len(tested.offers[-1].changes)
        offers = [offer for offer in layered.offers if offer.from_layers and len(offer.changes) <= most]
        return replace(layered, offers=tuple(offers[:_MOST_BESIDE])) if offers else None
    nearer = layered.best and tested.best and layered.best.value > tested.best.value
    return replace(layered, skipped=tested.skipped) if layered.offers or nearer else None


def _merged(tested: Improvement, layered: Improvement) -> Improvement:
    if tested.offers and layered.concession and not tested.concession:
        return tested
    if layered.offers and tested.concession and not layered.concession:
        tested = replace(tested, offers=())
    kept = tested.offers[:_PLACES_FOR_TESTS]
    others = {
        offer.evaluation.spec.model_dump_json(): offer for offer in (*layered.offers, *tested.offers)
    }.values()

    def rank(offer: Offer) -> tuple[int, float]:
        return len(offer.changes), offer.points

    rest = sorted((offer for offer in others if not any(offer is one for one in kept)), key=rank)
    offers = tuple(sorted((*kept, *rest[: MOST_OFFERS - len(kept)]), key=rank))
    return replace(layered, offers=offers, best=None if offers else layered.best, skipped=tested.skipped)


def improve(
    evaluation: Evaluation, context: Context, target: Target, budget: int | None = None
) -> Improvement:
    """Leaves alone what the pair has locked."""
    aims = aims_for(evaluation, target)
    if not aims:
        return Improvement(target, target.value(evaluation))
    searches = _Searches(evaluation, context, target, budget)
    tested = searches.among_tests(aims[:1])
    layered = searches.with_layers(aims[:1] if tested.offers else aims)
    if layered is None:
        return tested if tested.offers or len(aims) == 1 else searches.among_tests(aims)
    if _is_plain(evaluation, context):
        return replace(tested, from_layers=_beside(tested, layered))
    return _merged(tested, layered)
