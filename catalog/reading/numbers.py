"""Numbers as laboratories and spreadsheets of any country write them."""

import math
import re
import unicodedata
from collections.abc import Iterable

from .errors import quoted

_SIGNS = str.maketrans({**dict.fromkeys("−–‐‑‒", "-"), "’": "'"})
_PLAIN = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_GROUPED = re.compile(r"([-+]?[1-9][0-9]{0,2}([ '.,])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_FRACTION = re.compile(r"[-+]?[0-9]+([.,])[0-9]+")
_DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}|\d{1,2}[-. ]+[^\W\d]{3,4}\.?|[^\W\d]{3}[- ]\d\d")


def plain_signs(text: str) -> str:
    """Typographic minus signs, special spaces and full-width digits as their plain forms."""
    if text.isascii():
        return text
    # Not NFKC on the whole: it would turn 45², a value with a footnote, into 452.
    return "".join(
        unicodedata.normalize("NFKC", letter) if letter.isspace() or "！" <= letter <= "～" else letter
        for letter in text.translate(_SIGNS)
    )


def looks_like_number(text: str) -> bool:
    text = plain_signs(text)
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


def decimal_mark(texts: Iterable[str]) -> str:
    """The one decimal mark that these cells prove; empty if they show none, or both."""
    marks = {
        found[1] for text in texts if (found := _FRACTION.fullmatch(text)) and not _EITHER.fullmatch(text)
    }
    return marks.pop() if len(marks) == 1 else ""


def parse_number(text: str, decimal: str = "", *, thousands: bool = True) -> float:
    """A finite number, or a ValueError whose message is for the user.

    `decimal` is the file's decimal mark, if known, which settles 1,250. Pass `thousands=False` for a
    quantity that never reaches 1000.
    """
    plain = re.sub(r"^([-+]) ", r"\1", plain_signs(text).strip())
    if either := _EITHER.fullmatch(plain):
        grouped, fraction = plain.replace(either[1], ""), plain.replace(",", ".")
        if thousands and not decimal:
            clear = plain.rstrip("0").rstrip(".,") if plain.endswith("0") else f"{plain}0"
            raise ValueError(
                f"{quoted(text)} could be {grouped} or {float(fraction):g}. Write {grouped} or {clear}."
            )
        return float(grouped if thousands and decimal != either[1] else fraction)
    if _PLAIN.fullmatch(plain):
        number = float(plain.replace(",", "."))
    elif found := _GROUPED.fullmatch(plain):
        number = float(f"{found[1].replace(found[2], '')}.{found[3] or 0}")
    else:
        raise ValueError(f"{quoted(text)} is not a number.{_hint(plain)}")
    if not math.isfinite(number):
        raise ValueError(f"{quoted(text)} is too large.")
    return number


def _hint(text: str) -> str:
    if _DATE.fullmatch(text):
        return " A spreadsheet may have turned it into a date."
    if re.match(r"[=?³] ?[0-9]", text):
        return " If it began with ≥, the sign was lost in saving: save as “CSV UTF-8” or xlsx, or write >=."
    if text.startswith(("<", "≤")):
        return " An upper bound cannot be used; only ≥ may stand before a value that is not headed Ln."
    return ""
