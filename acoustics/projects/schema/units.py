"""Sizes as people type and read them. Storage and calculation stay in SI units."""

import re
from fractions import Fraction
from typing import Literal

from acoustics.engine.spectra.decibels import figure, round_half_up

Dimension = Literal["length", "area", "volume"]
FOOT_M, INCH_M = 0.3048, 0.0254
MAX_TEXT_LENGTH = 40
_POWERS: dict[str, int] = {"length": 1, "area": 2, "volume": 3}
_SYMBOLS = {"metric": ("m", "m²", "m³"), "imperial": ("ft", "ft²", "ft³")}
METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": FOOT_M, "in": INCH_M}
_SPELLINGS = (
    (r"''|′′|’’|[\"″”“]|inch(?:es)?\b|in\b\.?", " in "),
    (r"['′’‘]|f(?:ee|oo)?t\b\.?|ft(?=\d)", " ft "),
    (r"met(?:re|er)s?\b", "m"),
)
_FRACTIONS = {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
_NUMBER = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_INCHES = rf"(?:(?P<inches>{_NUMBER})(?![\d/]))?[ -]*(?P<fraction>\d+/[1-9]\d*)?"
_FEET_AND_INCHES = re.compile(rf"(?:(?P<feet>{_NUMBER}) ?ft[ -]*)?{_INCHES} ?(?P<mark>in)?")
_WITH_UNIT = re.compile(
    rf"(?P<number>-?{_NUMBER}) ?(?P<prefix>sq|cu)?\.? ?(?P<unit>mm|cm|m|ft|in)? ?\^?(?P<power>[23])?"
)
# Such as 16 mm, 38 × 89 mm, or from 92 to 152 mm.
_IN_MILLIMETRES = re.compile(r"(?<![\w.,])(?:\d+(?:\.\d+)? (?:×|to) )?\d+(?:\.\d+)? mm\b")
# From here on, the trade names an inch size by its nearest millimetre: 5/8 in is 16 mm.
WHOLE_FROM_MM = 6
_EXAMPLES = {
    "metric": ("3.8, 3800 mm or 12'-6\"", "12.5, 12.5 m² or 135 ft²", "50, 50 m³ or 1770 ft³"),
    "imperial": ("12'-6\", 12 ft 6 in or 3.8 m", "135, 135 ft² or 12.5 m²", "1770, 1770 ft³ or 50 m³"),
}


class SizeError(ValueError):
    pass


def symbol(dimension: Dimension, units: str) -> str:
    """The unit that a bare number has."""
    return _SYMBOLS[units][_POWERS[dimension] - 1]


def _number(text: str) -> float:
    if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
        raise SizeError(
            f"“{text}” could be {text.replace(',', '')} or {text.replace(',', '.')}. Enter one of those."
        )
    return float(text.replace(",", "."))


def _tidy(text: str) -> str:
    text = text.lower().translate(str.maketrans({"−": "-", "–": "-", "²": " 2", "³": " 3", **_FRACTIONS}))
    for pattern, spelling in _SPELLINGS:
        text = re.sub(pattern, spelling, text)
    return " ".join(text.split())


def parse_size(text: str, units: str, dimension: Dimension = "length") -> float:
    """In m, m² or m³. A bare number is in the project's `units`; a unit in the text wins. Raises SizeError."""
    unreadable = SizeError(
        f"Enter the {dimension} as a number, such as {_EXAMPLES[units][_POWERS[dimension] - 1]}."
    )
    if len(text) > MAX_TEXT_LENGTH:
        raise unreadable
    tidy, power = _tidy(text), _POWERS[dimension]
    if found := _WITH_UNIT.fullmatch(tidy):
        stated = {"sq": 2, "cu": 3}.get(found["prefix"]) or int(found["power"] or 1)
        if not any(found.group("prefix", "unit", "power")):
            return round(_number(found["number"]) * METRES[symbol("length", units)] ** power, 9)
        if found["unit"] and stated == power:
            return round(_number(found["number"]) * METRES[found["unit"]] ** power, 9)
    found = _FEET_AND_INCHES.fullmatch(tidy)
    if (
        power > 1
        or not found
        or not (found["feet"] or (found["mark"] and any(found.group("inches", "fraction"))))
    ):
        raise unreadable
    inches = _number(found["inches"] or "0") + float(Fraction(found["fraction"] or 0))
    if found["feet"] and inches >= 12:
        raise SizeError("After the feet, the inches must be under 12.")
    return round(_number(found["feet"] or "0") * FOOT_M + inches * INCH_M, 9)


def size_text(value: float, units: str, dimension: Dimension = "length") -> str:
    """As a field shows it: a bare number, or feet and inches to the nearest eighth."""
    if units == "metric":
        return figure(value, 4)
    if dimension != "length":
        return figure(value / FOOT_M ** _POWERS[dimension], 2)
    feet, eighths = divmod(int(round_half_up(value / INCH_M * 8)), 96)
    inches, fraction = divmod(eighths, 8)
    return f"{feet}'-{inches}{f' {Fraction(fraction, 8)}' if fraction else ''}\""


def size_with_unit(value: float, units: str, dimension: Dimension = "length") -> str:
    if units == "metric":
        return f"{figure(value, 2)} {symbol(dimension, units)}"
    if dimension == "length":
        return size_text(value, units)
    return f"{figure(value / FOOT_M ** _POWERS[dimension], 0)} {symbol(dimension, units)}"


def trade_inches(size_mm: float) -> str:
    """Such as 3 5/8 for 92 mm. Empty if no size in sixteenths of an inch stands for it."""
    for steps in (8, 16):
        inches = Fraction(round(size_mm / INCH_M / 1000 * steps), steps)
        exact_mm = round(float(inches) * INCH_M * 1000, 6)
        if inches and round_half_up(exact_mm, 0 if exact_mm >= WHOLE_FROM_MM else 1) == size_mm:
            return " ".join(str(part) for part in divmod(inches, 1) if part)
    return ""


def worded_in(text: str, units: str) -> str:
    """For Flankwise's own words only, which give the sizes of layers in millimetres."""

    def inches(size: re.Match[str]) -> str:
        size_mm = float(size[0])
        return trade_inches(size_mm) or figure(size_mm / INCH_M / 1000, 2 if size_mm >= WHOLE_FROM_MM else 3)

    def sizes(found: re.Match[str]) -> str:
        # Lumber is 38 × 89 mm, but in 2 × 16 mm the first figure counts sheets.
        count = re.match(r"\d × ", found[0])
        kept = count[0] if count else ""
        return kept + re.sub(r"[\d.]+", inches, found[0][len(kept) : -len("mm")]) + "in"

    return _IN_MILLIMETRES.sub(sizes, text) if units == "imperial" else text
