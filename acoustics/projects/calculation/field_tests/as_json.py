"""A field test as its JSON object in `flankwise calculate --json`."""

from typing import Any

from acoustics.engine.field.quantities import quantities_of
from acoustics.engine.spectra.bands import by_band
from acoustics.engine.spectra.decibels import Array, round_half_up

from .results import FieldResult
from .wording import about_the_prediction


def _bands(values: Array, decimals: int = 1) -> dict[str, float]:
    return {str(band): value + 0.0 for band, value in by_band(round_half_up(values, decimals)).items()}


def _levels(test: FieldResult) -> dict[str, dict[str, float]] | None:
    measurement = test.measurement
    if (overall := measurement.overall) is None:
        return None
    return {
        "source_db": _bands(overall.source),
        "receiving_db": _bands(overall.received),
        "background_db": _bands(measurement.background),
        "corrected_db": _bands(overall.receiving),
        "reverberation_s": _bands(measurement.reverberation, 3),
    }


def field_test_data(test: FieldResult) -> dict[str, Any]:
    spec, measurement, verdict = test.spec, test.measurement, test.verdict
    standard = measurement.setting.standard.key
    ratings = {rating.quantity.rating_key: rating for rating in measurement.ratings.values()}
    return {
        "sound": spec.sound,
        "standard": standard,
        "basis": "measured",
        "direction": spec.direction,
        "reference": spec.reference,
        **{
            key: ratings[key].value if key in ratings else None
            for quantity in quantities_of(standard, spec.sound)
            if (key := quantity.rating_key)
        },
        "terms": {key: rating.terms for key, rating in ratings.items() if rating.terms},
        "deviations_db": {key: rating.deviation_sum for key, rating in ratings.items()},
        "limited_hz": list(measurement.limited_hz),
        "bound": any(map(measurement.is_bound, ratings.values())),
        "levels": _levels(test),
        "bands": {key: _bands(values) for key, values in measurement.spectra.items()},
        "predicted": {each.key: each.predicted for each in test.beside},
        "better_than_predicted_db": {each.key: each.better_by for each in test.beside},
        "prediction_note": about_the_prediction(test),
        "verdict": {
            "outcome": verdict.outcome,
            "requirement": verdict.requirement.name,
            "binding": verdict.binding,
            "quantity": verdict.quantity_name or None,
            "value": verdict.value,
            "limit": verdict.limit,
            "margin_db": verdict.margin_db,
            "caveats": list(verdict.caveats),
        },
        "warnings": [note.text for note in test.warnings],
        "assumptions": [note.text for note in test.assumptions],
    }
