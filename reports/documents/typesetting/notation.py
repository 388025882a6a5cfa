"""How symbols, arithmetic, sizes and places are written."""

import re
from functools import lru_cache

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from acoustics.bidi import isolated
from acoustics.engine.spectra.decibels import figure
from acoustics.projects.schema import PairSpec
from acoustics.projects.schema.units import Dimension, size_with_unit, symbol

DIMENSIONS: dict[str, Dimension] = {"m": "length", "m²": "area", "m³": "volume"}
# The worksheets of a report share most of their rows.
_remembered = lru_cache(maxsize=4096)


@_remembered
def symbol_html(text: str) -> SafeString:
    """What follows an underscore is a subscript, up to a division sign."""
    return mark_safe(re.sub(r"_([^/]+)", r"<sub>\1</sub>", escape(text)))


@_remembered
def arithmetic_html(text: str) -> SafeString:
    """^{…} is a superscript. A line may break only before a term."""
    kept_together = re.sub(r" (?![+−=] |&lt; )", "\N{NO-BREAK SPACE}", escape(text))
    return mark_safe(re.sub(r"\^\{([^}]*)\}", r"<sup>\1</sup>", kept_together))


def size_in_words(value: float, units: str, dimension: Dimension = "length") -> str:
    """In the project's units, with the SI value that the arithmetic uses beside it."""
    metric = f"{figure(value, 4)}\N{NO-BREAK SPACE}{symbol(dimension, 'metric')}"
    if units == "metric":
        return metric
    imperial = size_with_unit(value, units, dimension).replace(" ", "\N{NO-BREAK SPACE}")
    return f"{imperial} ({metric})"


def place_in_words(spec: PairSpec) -> str:
    named = {
        "Level": spec.level,
        "Source room": spec.source_room,
        "Receiving room": spec.receiving_room,
        "Construction": spec.construction,
    }
    return " · ".join(f"{label}: {isolated(value)}" for label, value in named.items() if value)


def signed(value: float) -> str:
    return ("+" if value > 0 else "") + figure(value)


@_remembered
def with_marks(text: str, marks: tuple[str, ...]) -> SafeString:
    """Text followed by "estimated" or "interpolated"."""
    tags = (format_html(' <span class="mark">{}</span>', mark) for mark in marks)
    # A line would otherwise break at the point in a formula's number, or at the slash in a unit.
    kept = re.sub(
        r"\([A-L]\.\d+\)|(?<=of )[A-L]\.\d+|[\d.]+ \w+/m[²³]",
        r'<span class="unbroken">\g<0></span>',
        escape(text),
    )
    return mark_safe(kept + "".join(tags))
