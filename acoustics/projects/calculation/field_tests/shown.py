"""What the page and the test sheet show of a field test, as the context of their templates."""

from typing import Any

from . import band_table, wording
from .results import FieldResult


def in_brief(test: FieldResult) -> dict[str, Any]:
    return {
        "test": test,
        "ratings": wording.rating_texts(test),
        "main": wording.main_comparison(test),
        "headline": wording.headline(test),
        "about_the_prediction": wording.about_the_prediction(test),
    }


def in_full(test: FieldResult, units: str) -> dict[str, Any]:
    return in_brief(test) | {
        "title": wording.title_of(test),
        "judged": wording.judged_in_words(test),
        "limited": wording.limit_in_words(test),
        "enlarged": wording.enlarged_terms(test),
        "compared": wording.comparison_texts(test),
        "particulars": wording.particulars(test, units),
        "rows": band_table.band_rows(test),
        "method": band_table.method_in_words(test),
    }
