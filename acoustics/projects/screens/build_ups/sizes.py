"""The sizes of layers as people type and read them, in millimetres or inches."""

import re

from acoustics.engine.spectra.decibels import figure, round_half_up
from acoustics.projects.schema.units import (
    INCH_M,
    MAX_TEXT_LENGTH,
    WHOLE_FROM_MM,
    SizeError,
    parse_size,
    trade_inches,
)

SYMBOLS = {"metric": "mm", "imperial": "in"}
_INCH_MM = INCH_M * 1000
_KG_M2_PER_LB_FT2 = 4.882428
_ON_CENTRE = re.compile(r"\s*(o\.?\s?c\.?|c/c|cc|ctrs?|cent(?:re|er)s)$")
_FRACTION = re.compile("[/½¼¾⅛⅜⅝⅞]")
_EXAMPLES = {"metric": "16, 12.5 or 5/8 in", "imperial": "5/8, 3 5/8 or 16 mm"}
_LUMBER = re.compile(r"(2|38)\s*[x×]\s*(\d{1,3})")
# The dressed depth in mm of North American lumber, by its nominal one in inches.
_DRESSED_MM = {3: 64, 4: 89, 6: 140, 8: 184, 10: 235, 12: 286}


def _typed_mm(text: str, units: str) -> tuple[float, bool]:
    """The size, and whether it was given in inches. A fraction is always of an inch."""
    text = _ON_CENTRE.sub("", text[: MAX_TEXT_LENGTH + 1].strip().lower())
    if not re.search("[a-z\"'″′”“’]", text):
        text += " in" if units == "imperial" or _FRACTION.search(text) else " mm"
    size_mm = round(parse_size(text, "metric") * 1000, 6)
    return size_mm, not re.search(r"(m|met(re|er)s?)$", text)


def read_size(text: str, units: str) -> float:
    """In mm. A bare number is in `units`, and a unit in the text wins. Raises SizeError."""
    try:
        size_mm, in_inches = _typed_mm(text, units)
    except SizeError:
        raise SizeError(f"Enter one size, such as {_EXAMPLES[units]}.") from None
    return float(round_half_up(size_mm, 0 if in_inches and size_mm >= WHOLE_FROM_MM else 1))


def lumber_depth(text: str) -> float | None:
    """In mm, of a size such as 2x10 or 38 × 235."""
    if not (size := _LUMBER.fullmatch(text.strip().lower())):
        return None
    return _DRESSED_MM.get(int(size[2])) if size[1] == "2" else float(size[2])


def size_text(size_mm: float, units: str) -> str:
    """A text that reads back as the same size. One that no inch size stands for keeps its millimetres."""
    if units == "metric":
        return figure(size_mm, 1)
    return trade_inches(size_mm) or f"{figure(size_mm, 1)} mm"


def inches_text(size_mm: float) -> str:
    return f"{figure(size_mm / _INCH_MM, 2)} in"


def thickness_text(size_mm: float, units: str) -> str:
    return inches_text(size_mm) if units == "imperial" else f"{figure(size_mm, 1)} mm"


def mass_text(mass_kg_m2: float, units: str) -> str:
    text = f"{figure(mass_kg_m2, 1 if mass_kg_m2 < 100 else 0)} kg/m²"
    return f"{text} ({figure(mass_kg_m2 / _KG_M2_PER_LB_FT2, 1)} lb/ft²)" if units == "imperial" else text


def read_steel(text: str, units: str) -> float:
    """In mm, to 0.01. Raises SizeError."""
    text = text.strip().lower()
    if re.search(r"ga(uge|ge)?\.?$", text):
        raise SizeError("A gauge differs between makers. Enter the thickness, such as 0.46 mm or 18 mil.")
    number, in_mils = re.subn(r"\s*mils?$", "", text)
    try:
        size_mm = _typed_mm(number, "imperial")[0] / 1000 if in_mils else _typed_mm(text, units)[0]
    except SizeError:
        raise SizeError("Enter the thickness, such as 0.46 mm, 0.018 in or 18 mil.") from None
    return float(round_half_up(size_mm, 2))


def steel_text(steel_mm: float | None, units: str) -> str:
    if steel_mm is None:
        return ""
    return figure(steel_mm, 3) if units == "metric" else figure(steel_mm / _INCH_MM, 4)
