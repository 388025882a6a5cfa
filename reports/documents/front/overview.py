"""The page that an official reads first. Its lists are cut short, so that it stays about a page."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from acoustics.bidi import isolated
from acoustics.engine.spectra.decibels import figure
from acoustics.engine.working.notes import INCOMPLETE, MISTYPED
from acoustics.projects.storage.wording import counted
from reports.documents.front.grounds import Source
from reports.documents.front.summary import PairSummary

_FAILING_CHARACTERS, _LIST_CHARACTERS = 520, 170
_MOST_DOUBTS = 2
_GRAVEST = (MISTYPED, INCOMPLETE)


class Line(NamedTuple):
    """`lead` is printed in bold, before the `text`."""

    lead: str
    text: str = ""


def _listed(items: Iterable[str], characters: int = _LIST_CHARACTERS) -> str:
    distinct = list(dict.fromkeys(items))
    shown: list[str] = []
    for item in distinct:
        characters -= len(item) + 2
        if shown and characters < 0:
            break
        shown.append(isolated(item))
    more = len(distinct) - len(shown)
    return "; ".join(shown) + f"; and {more:,} more" * bool(more)


def _pairs(count: int) -> str:
    return counted(count, "room pair")


def _span(values_db: Iterable[float]) -> str:
    ordered = sorted(values_db)
    return (
        " to ".join(dict.fromkeys(figure(each, 1) for each in (ordered[0], ordered[-1])))
        + "\N{NO-BREAK SPACE}dB"
    )


def _kind(pair: PairSummary) -> str:
    if any(junction.type == "diagonal" for junction in pair.spec.junctions):
        return "diagonal pair"
    return "floor" if pair.spec.orientation == "vertical" else "wall"


def _checked(pairs: Sequence[PairSummary]) -> Iterator[Line]:
    kinds = Counter(map(_kind, pairs))
    between = ", ".join(
        counted(kinds[kind], kind) for kind in ("wall", "floor", "diagonal pair") if kinds[kind]
    )
    airborne = sum(pair.outcome != "unknown" for pair in pairs)
    impact = sum(bool(pair.impact and pair.impact.margin) for pair in pairs)
    text = f"Airborne sound is judged for {airborne or 'none'}, and impact sound for {impact or 'none'}."
    if tests := Counter(test.spec.sound for pair in pairs for test in pair.tests):
        text += f" Field tests: {', '.join(f'{count} {sound}' for sound, count in sorted(tests.items()))}."
    yield Line(f"{_pairs(len(pairs))}: {between}.", text)
    if unchecked := [pair.spec.name for pair in pairs if pair.unchecked]:
        floors = counted(len(unchecked), "floor")
        yield Line(f"Impact sound is not checked for {floors} with a limit for it:", f"{_listed(unchecked)}.")


def _shortfall(pair: PairSummary) -> str:
    margins = {"airborne": pair.outcome == "fail" and pair.margin}
    if pair.impact and pair.impact.tone == "fail":
        margins["impact"] = pair.impact.margin
    words = ", ".join(
        f"{sound} {margin} dB".replace(" ", "\N{NO-BREAK SPACE}")
        for sound, margin in margins.items()
        if margin
    )
    return f"{isolated(pair.spec.name)} ({words})"


def _outcome(pairs: Sequence[PairSummary]) -> Iterator[Line]:
    if failing := sorted(
        (pair for pair in pairs if pair.overall == "fail"), key=lambda pair: pair.least_margin_db
    ):
        lead = "Failing, the worst first:" if failing[1:] else "Failing:"
        yield Line(lead, f"{_listed(map(_shortfall, failing), _FAILING_CHARACTERS)}.")
    for overall, lead in (("unknown", "No verdict:"), ("advice", "Short of advice on impact sound:")):
        if names := [pair.spec.name for pair in pairs if pair.overall == overall]:
            yield Line(lead, f"{_listed(names)}.")
    passing = [pair.grounds for pair in pairs if pair.overall not in ("fail", "unknown")]
    for count, words in (
        (
            sum(each.provisional for each in passing),
            "only provided that the products reach what is specified",
        ),
        (sum(bool(each.for_design) for each in passing), "by a route that is for design only"),
    ):
        if count:
            yield Line(f"{_pairs(count)} {'passes' if count == 1 else 'pass'} {words}.")
    tests = [test for pair in pairs for test in pair.tests]
    if tests:
        labels = Counter(test.verdict.label.lower() for test in tests)
        measured = ", ".join(f"{count} {label}" for label, count in labels.items())
        yield Line(
            "",
            f"The verdicts above are predicted. Field tests: {measured}.",
        )
    if short := [f"{test.pair.name}, test {test.number}" for test in tests if test.verdict.outcome == "fail"]:
        yield Line(f"{counted(len(short), 'field test')} fell short of the limit:", f"{_listed(short)}.")


def _with_counts(names: Iterable[str], noun: str = "pair") -> str:
    return "; ".join(
        f"{name}, for {counted(count, noun)}" for name, count in Counter(filter(None, names)).most_common()
    )


def _route(pairs: Sequence[PairSummary]) -> Iterator[Line]:
    grounds = [pair.grounds for pair in pairs]
    if methods := _with_counts(each.method for each in grounds):
        yield Line("Airborne sound:", f"{methods}.")
    if methods := _with_counts(each.impact_method for each in grounds):
        own = " Rating its levels to ASTM E989 is Flankwise’s own route, not one of ASTM or NRC."
        known = " Flankwise has these methods second-hand; the worksheets say how."
        yield Line(
            "Impact sound:", f"{methods}.{known}{own * any(each.own_impact_route for each in grounds)}"
        )
    if methods := _with_counts((test.method_name for pair in pairs for test in pair.tests), "test"):
        yield Line("Field tests:", f"{methods}. Their sheets are not accredited certificates.")
    for text, count in Counter(text for each in grounds for text in each.for_design).items():
        yield Line(f"In {_pairs(count)}:", text)


def _estimates(sources: Sequence[Source]) -> str:
    """The least certain first, so that cutting the list short flatters nothing."""
    ordered = sorted(sources, key=lambda each: -(each.error_db or float("inf")))
    return _listed(
        f"{each.name} ±{figure(each.error_db, 1)}\N{NO-BREAK SPACE}dB" if each.error_db else each.name
        for each in ordered
    )


def _data(pairs: Sequence[PairSummary]) -> Iterator[Line]:
    grounds = [pair.grounds for pair in pairs]
    counts = Counter(basis for each in grounds for basis in each.bases)
    sources = list(dict.fromkeys(source for each in grounds for source in each.sources))
    measured, listed, estimated = (
        [each for each in sources if each.basis == basis] for basis in ("measured", "listed", "estimated")
    )
    if measured:
        yield Line(
            f"Measured data, in {_pairs(counts['measured'])}:", f"{_listed(each.name for each in measured)}."
        )
    if listed:
        lists = _listed(each.reference.removesuffix(".") or each.name for each in listed)
        yield Line(f"Listed values, in {_pairs(counts['listed'])}:", f"{lists}.")
    if counts["estimated"]:
        errors = [each.error_db for each in estimated if each.error_db]
        impact_errors = [each.impact_error_db for each in grounds if each.impact_error_db]
        sentences = (
            f"{_estimates(estimated) or 'the worksheets mark them'}.",
            errors
            and f"Standard errors: {_span(errors)}{', where one is known' * (len(errors) < len(estimated))}.",
            impact_errors and f"Estimated impact levels err by about {_span(impact_errors)}.",
        )
        yield Line(
            f"Estimates, not tested, in {_pairs(counts['estimated'])}:",
            " ".join(each for each in sentences if each),
        )
    if counts["interpolated"]:
        yield Line(f"Interpolated bands, in {_pairs(counts['interpolated'])}.")


def _model(pairs: Sequence[PairSummary], unlike: Container[str]) -> Iterator[Line]:
    if names := [pair.spec.name for pair in pairs if pair.spec.name in unlike]:
        yield Line(f"Junctions that differ from the model’s, in {_pairs(len(names))}:", f"{_listed(names)}.")


def _doubts(pairs: Sequence[PairSummary]) -> Iterator[Line]:
    grounds = [pair.grounds for pair in pairs]
    if assumed := [all(each.reviewed) for each in grounds if each.reviewed]:
        for reviewed, words in ((False, "not reviewed"), (True, "reviewed by the author")):
            if count := assumed.count(reviewed):
                yield Line(
                    f"Readings of the model, {words}, in {_pairs(count)}:", "what it left open was assumed."
                )
    doubts = Counter(text for each in grounds for text in each.doubts)
    ordered = sorted(doubts.most_common(), key=lambda each: each[0] not in _GRAVEST)
    for text, count in ordered[:_MOST_DOUBTS]:
        yield Line(f"Caveat on {_pairs(count)}:", text)
    if more := len(ordered[_MOST_DOUBTS:]):
        yield Line(f"The summary has {counted(more, 'other caveat')}.")


def _prediction(pairs: Sequence[PairSummary]) -> Line:
    text = "These are predictions, for the construction described, built without defects."
    if count := sum(pair.grounds.junctions_by_formula for pair in pairs):
        text += f" In {_pairs(count)}, junctions are calculated by formula."
    if known := [pair.grounds.uncertainty_db for pair in pairs if pair.grounds.uncertainty_db]:
        some = f", in the {_pairs(len(known))} for which it is worked out" * (len(known) < len(pairs))
        text += f" The standard uncertainty for airborne sound is {_span(known)}{some}."
    return Line("", text)


def overview_of(pairs: Sequence[PairSummary], unlike_the_model: Container[str]) -> dict[str, Any]:
    return {
        "checked": list(_checked(pairs)),
        "outcome": list(_outcome(pairs)),
        "route": list(_route(pairs)),
        "rests_on": [*_data(pairs), *_model(pairs, unlike_the_model), *_doubts(pairs), _prediction(pairs)],
    }
