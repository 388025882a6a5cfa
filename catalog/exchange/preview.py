"""A plan in the words and figures that the preview shows."""

from typing import Any

from ..models import Lining
from ..reading.headers import LEFT_OUT, Heading
from ..records.impact import impact_texts
from ..screens.spectrum_charts import rating_texts
from .importing import Entry, Plan
from .layout import Layout
from .values import Values, as_cell, record_data

MAX_ERRORS_SHOWN = 200
MAX_COLUMNS_SHOWN = 100


def _shown(value: Any) -> str:
    cell = as_cell(value)
    return f"{cell:.15g}" if isinstance(cell, float) else "" if cell is None else str(cell)


def _label(layout: Layout, heading: str) -> str:
    return heading if heading in layout.by_heading else f"{heading.replace('_', ' ')} Hz"


def _ratings(layout: Layout, values: Values) -> str:
    """Those that calculations use: as stated, or else as the spectrum gives them."""
    record: Any = layout.model.record_class.model_validate(record_data(layout, values))
    if hasattr(record, "paths"):
        parts = {f"{name}: ": path.ratings(octave=record.octave) for name, path in record.paths.items()}
    else:
        parts = {"": record.ratings}
    airborne = {
        prefix + name: text
        for prefix, ratings in parts.items()
        for name, text in rating_texts(ratings, change=layout.model is Lining).items()
    }
    return " · ".join(f"{name} {text}" for name, text in (airborne | impact_texts(record)).items())


def _new(layout: Layout, entry: Entry) -> dict[str, Any]:
    values = entry.after
    spectra = {
        spectrum.meaning.rstrip("."): "; ".join(
            f"{band}: {_shown(values[heading])}"
            for band, heading in spectrum.headings.items()
            if heading in values
        )
        for spectrum in layout.spectra
    }
    facts = {name: _shown(values.get(name)) for name in layout.by_heading if name != "code"} | spectra
    return {
        "entry": entry,
        "ratings": _ratings(layout, values),
        "facts": [(name, text) for name, text in facts.items() if text],
    }


def _changed(layout: Layout, entry: Entry) -> dict[str, Any]:
    before, after = entry.before, entry.after
    differences = [
        (_label(layout, heading), _shown(before.get(heading)), _shown(after.get(heading)))
        for heading in layout.places
        if before.get(heading) != after.get(heading)
    ]
    ratings = (_ratings(layout, before), _ratings(layout, after))
    if ratings[0] != ratings[1]:
        differences.insert(0, ("Ratings in calculations", *ratings))
    return {"entry": entry, "differences": differences}


def columns_context(
    headings: list[Heading], choices: dict[str, str], chosen: dict[int, str], *, has_errors: bool
) -> dict[str, Any]:
    """For catalog/reading_columns.html. Bands that were recognized share one line."""

    def is_band(heading: Heading) -> bool:
        return (
            heading.key.rpartition("_")[2].isdigit()
            and heading.place not in chosen
            and ": " not in heading.key
        )

    others = [heading for heading in headings if not is_band(heading)]
    left_out = sum(not heading.key for heading in headings)
    return {
        "rows": [
            {
                "heading": each,
                "taken": choices.get(each.key, "Left out"),
                "chosen": chosen.get(each.place, ""),
            }
            for each in others[:MAX_COLUMNS_SHOWN]
        ],
        "bands": [heading for heading in headings if is_band(heading)],
        "choices": {LEFT_OUT: "Leave out", **choices},
        "read": len(headings) - left_out,
        "left_out": left_out,
        "open": bool(has_errors or left_out or chosen),
    }


def preview_context(layout: Layout, plan: Plan) -> dict[str, Any]:
    return {
        "plan": plan,
        "errors": plan.errors[:MAX_ERRORS_SHOWN],
        "more_errors": max(0, len(plan.errors) - MAX_ERRORS_SHOWN),
        "new": [_new(layout, entry) for entry in plan.new],
        "changed": [_changed(layout, entry) for entry in plan.changed],
    }
