"""A field test's figures in words, for the page and the test sheet alike."""

from typing import NamedTuple

from acoustics.engine.field.measurement import Measurement
from acoustics.engine.field.quantities import QUANTITIES, Quantity
from acoustics.engine.field.rating import TERM_NAMES, Rating
from acoustics.engine.spectra.bands import name_bands
from acoustics.engine.spectra.decibels import figure, fixed, round_half_up

from ...schema.units import size_with_unit
from .predictions import Beside
from .results import FieldResult

_BASIC_TERMS = ("c", "ctr", "ci")


class RatingText(NamedTuple):
    """Such as "DnT,w (C; Ctr)", "≥ 59", "(−1; −4)", and "dB"."""

    name: str
    value: str
    terms: str
    unit: str


def plus_or_minus(value: float, decimals: int = 0) -> str:
    return ("+" if round_half_up(value, decimals) > 0 else "") + fixed(value, decimals)


def bound_sign(lower_is_better: bool) -> str:
    return "≤" if lower_is_better else "≥"


def bounded(value: float, bound: bool, lower_is_better: bool) -> str:
    return f"{bound_sign(lower_is_better)}\N{NO-BREAK SPACE}" * bound + figure(value)


def unit_of(quantity: Quantity) -> str:
    return "dB" if quantity.standard == "iso" else ""


def _rating_text(rating: Rating, measurement: Measurement) -> RatingText:
    quantity = rating.quantity
    basic = {TERM_NAMES[term]: figure(value) for term, value in rating.terms.items() if term in _BASIC_TERMS}
    return RatingText(
        f"{quantity.rating_name} ({'; '.join(basic)})" if basic else quantity.rating_name,
        bounded(rating.value, measurement.is_bound(rating), quantity.lower_is_better),
        f"({'; '.join(basic.values())})" if basic else "",
        unit_of(quantity),
    )


def rating_texts(test: FieldResult) -> list[RatingText]:
    """That of the main quantity first."""
    ratings = sorted(test.measurement.ratings.values(), key=lambda rating: rating is not test.main_rating)
    return [_rating_text(rating, test.measurement) for rating in ratings if test.matters(rating.quantity)]


def headline(test: FieldResult) -> tuple[str, str]:
    """The name and value of what is judged, or else of the main rating."""
    verdict = test.verdict
    if verdict.value is None:
        return test.main_rating.quantity.rating_name, rating_texts(test)[0].value
    return verdict.quantity_name, bounded(verdict.value, verdict.bound, verdict.lower_is_better)


def enlarged_terms(test: FieldResult) -> list[str]:
    """Such as “R′w (C; Ctr): (−1; −5) for 50–3150 Hz”, for each rating that has any."""
    lines = []
    for rating in test.measurement.ratings.values():
        by_range: dict[str, list[str]] = {}
        for term, value in rating.terms.items():
            if term not in _BASIC_TERMS:
                by_range.setdefault(term.partition("_")[2].replace("_", "–"), []).append(figure(value))
        if by_range and test.matters(rating.quantity):
            ranges = ", ".join(f"({'; '.join(terms)}) for {bands} Hz" for bands, terms in by_range.items())
            names = "CI" if rating.quantity.impact else "C; Ctr"
            lines.append(f"{rating.quantity.rating_name} ({names}): {ranges}.")
    return lines


def title_of(test: FieldResult) -> str:
    return f"Test {test.number}: {test.spec.sound}, {' → '.join(test.rooms)}"


def judged_in_words(test: FieldResult) -> str:
    """Such as “ASTC 41 against at least 47: margin −6 dB”; empty if nothing was judged."""
    verdict = test.verdict
    if verdict.value is None or verdict.limit is None or verdict.margin_db is None:
        return ""
    unit = " dB" if test.measurement.setting.standard.key == "iso" else ""
    margin = "+" * (verdict.margin_db > 0) + figure(verdict.margin_db)
    return (
        f"{verdict.quantity_name} {bounded(verdict.value, verdict.bound, verdict.lower_is_better)}{unit}, against "
        f"{'at most' if verdict.lower_is_better else 'at least'} {figure(verdict.limit)}{unit}: "
        f"margin {margin} dB{' or more' * verdict.bound}"
    )


def limit_in_words(test: FieldResult) -> str:
    measurement = test.measurement
    if not measurement.limited_hz:
        return ""
    rated = measurement.is_bound(test.main_rating)
    effect = "The insulation is at least what is shown." if rated else "That is outside the rated bands."
    return f"At the limit of measurement: {name_bands(measurement.limited_hz)}. {effect}"


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _readings_in_words(test: FieldResult) -> str:
    spec = test.spec
    if spec.quantity:
        return f"none; a finished spectrum of {QUANTITIES[spec.quantity].symbol}"
    source = "tapping machine position" if spec.sound == "impact" else "loudspeaker position"
    counts = {room: len(spec.spectra(f"{room}_db")) for room in ("source", "receiving")}
    rooms = " and ".join(f"{count} in the {room} room" for room, count in counts.items() if count)
    return f"{rooms}, at {_counted(len(spec.positions), source)}"


def particulars(test: FieldResult, units: str) -> dict[str, str]:
    """Who, when and under what conditions; without what is not known."""
    spec, setting = test.spec, test.measurement.setting

    def room(name: str, volume_m3: float) -> str:
        return f"{name}, {size_with_unit(volume_m3, units, 'volume')}"

    area_m2 = None if setting.impact else setting.area_m2
    facts = {
        "Tested on": spec.date.isoformat() if spec.date else "",
        "Tested by": spec.tester,
        "Reference": spec.reference,
        "Source room": room(test.rooms[0], setting.source.volume_m3),
        "Receiving room": room(test.rooms[1], setting.receiving.volume_m3),
        "Shared area": size_with_unit(area_m2, units, "area") if area_m2 else "",
        "Temperature": f"{figure(spec.temperature_c, 1)} °C" if setting.standard.nrc else "",
        "Readings": _readings_in_words(test),
    }
    return {label: value for label, value in facts.items() if value}


class ComparisonText(NamedTuple):
    name: str
    measured: str
    predicted: str
    better_by: str


def comparison_text(beside: Beside) -> ComparisonText:
    return ComparisonText(
        beside.name,
        bounded(beside.measured, beside.bound, beside.quantity.lower_is_better),
        figure(beside.predicted),
        "≥\N{NO-BREAK SPACE}" * (not beside.firm) + plus_or_minus(beside.better_by),
    )


def comparison_texts(test: FieldResult) -> list[ComparisonText]:
    """Each rating, and its sum with a term where that is what is judged."""
    shown = (each for each in test.beside if test.matters(each.quantity, each.term))
    return [
        comparison_text(each)
        for each in sorted(shown, key=lambda each: each.quantity != test.main_rating.quantity)
    ]


def main_comparison(test: FieldResult) -> ComparisonText | None:
    texts = comparison_texts(test)
    return next(
        (each for each in texts if each.name == test.verdict.quantity_name), texts[0] if texts else None
    )


def about_the_prediction(test: FieldResult) -> str:
    """Why there is none, or what qualifies it."""
    if test.prediction.reason:
        return test.prediction.reason
    if not test.beside:
        return f"{test.main_rating.quantity.rating_name} depends on the furnishing, so it is not predicted."
    prediction = test.prediction
    specified = (
        f"The prediction takes {prediction.specified} as specified, not as built."
        if prediction.specified
        else ""
    )
    by_band = "" if prediction.spectra else "The simplified method predicts single numbers only."
    if prediction.spectra and prediction.octave != test.measurement.octave:
        by_band = "One is in octaves and the other in thirds, so only the single numbers are compared."
    return " ".join(filter(None, (*prediction.remarks, specified, by_band)))


LINE_HEADS = ("Field tests", "Test", "Measured", "Predicted", "Better by", "Limit", "Verdict")


def in_a_line(test: FieldResult) -> tuple[str, ...]:
    """The cells under LINE_HEADS."""
    name, value = headline(test)
    compared = next((each for each in comparison_texts(test) if each.name == name), None)
    limit = test.verdict.limit if test.verdict.value is not None else None
    cells = (
        *(test.pair.name, f"{test.number}, {test.spec.sound}", f"{name} {value}"),
        *((compared.predicted, compared.better_by) if compared else ("", "")),
        *("" if limit is None else figure(limit), test.verdict.label),
    )
    return tuple(cell.replace("\N{NO-BREAK SPACE}", " ") for cell in cells)


def remarks_on(test: FieldResult) -> list[str]:
    return list(
        filter(None, (*test.verdict.caveats, limit_in_words(test), *(note.text for note in test.warnings)))
    )
