"""The quantities that a heading may name. A new one is a row of QUANTITIES."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property, lru_cache

_PRIMES = str.maketrans({**dict.fromkeys("′’‘´`ʹʼ", "'"), "∆": "Δ", "_": " "})
_UNIT = re.compile(r"(?: ?[(\[][^()\[\]]*[)\]]|[ ,/]+(?:in )?db|[ :*]+)+$", re.IGNORECASE)
_LONGEST = 120
_MOST_TITLES = 200


class Kind(Enum):
    """Its value completes “Ln is …”."""

    LABORATORY = "a laboratory’s airborne sound insulation"
    IMPROVEMENT = "a lining’s improvement"
    FIELD = "a field value with flanking"
    IMPACT = "an impact level"
    FIELD_IMPACT = "an impact level in a building"
    IMPACT_RATING = "an impact rating"
    FIELD_IMPACT_RATING = "an impact rating in a building"
    IMPACT_IMPROVEMENT = "a reduction of impact sound"
    LEVEL = "a sound level"
    TIME = "a reverberation time"
    ABSORPTION = "a measure of absorption"
    VIBRATION = "a vibration level difference"
    COMPANION = "a report’s remark on another column"
    SUM = "a rating with its adaptation term added"
    PROPERTY = "a property of the specimen"


# These differ from a laboratory's rating by a prime, a letter or a term, and are no misspellings of it.
MISTAKABLE = (Kind.FIELD, Kind.FIELD_IMPACT_RATING, Kind.SUM)
IMPACT_SPECTRA = (Kind.IMPACT, Kind.FIELD_IMPACT, Kind.IMPACT_IMPROVEMENT)


@dataclass(frozen=True)
class Quantity:
    symbol: str
    kind: Kind
    spellings: str
    """A pattern, found as whole words anywhere in a heading, in any letter case."""
    also: str = ""
    """Spellings that could be a specimen's name. They count only as a whole heading, among other quantities."""
    single_number: bool = False
    rated_as: tuple[str, str] = ("STC", "Rw")
    """What its ratings by ASTM E413 and ISO 717-1, or E989 and 717-2, are called; empty if there is none."""

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return re.compile(rf"(?<![\w'-])(?:{self.spellings})(?![\w'-]|[ ,]+w\b)", re.IGNORECASE)

    @property
    def statement(self) -> str:
        return f"{self.symbol} is {self.kind.value}"


def _single(symbol: str, kind: Kind, spellings: str) -> Quantity:
    return Quantity(symbol, kind, spellings, single_number=True)


_ = "[ ,.]{0,2}"
_DELTA = "(?:Δ|delta) ?"
_LEVEL = "(?:sound )?(?:pressure )?(?:levels?|spl)"
_LOSS = r"(?:(?:sound )?transmission loss|sound reduction(?: index)?|s?tl|t\.l\.?)"
QUANTITIES = (
    Quantity("R", Kind.LABORATORY, rf"(?:specimen |measured )?{_LOSS}|r|schalldämm-?ma(?:ß|ss)"),
    Quantity("Dn,f", Kind.LABORATORY, f"d{_}n{_}f", rated_as=("STC", "Dn,f,w")),
    Quantity("Dn,e", Kind.LABORATORY, f"d{_}n{_}e", rated_as=("STC", "Dn,e,w")),
    Quantity("Dn,s", Kind.LABORATORY, f"d{_}n{_}s", rated_as=("STC", "Dn,s,w")),
    _single("STC", Kind.LABORATORY, "stc"),
    _single("Rw", Kind.LABORATORY, f"r{_}w"),
    _single("OITC", Kind.LABORATORY, "oitc"),
    _single("C", Kind.LABORATORY, "c"),
    _single("Ctr", Kind.LABORATORY, f"c{_}tr"),
    _single("Rw + C", Kind.SUM, rf"r{_}w ?\+ ?c(?:{_}tr)?"),
    _single("Ln,w + CI", Kind.SUM, rf"l{_}n{_}w ?\+ ?c{_}i(?:{_}50\D2500)?"),
    Quantity("ΔR", Kind.IMPROVEMENT, f"{_DELTA}(?:r|s?tl)"),
    _single("ΔRw", Kind.IMPROVEMENT, f"{_DELTA}r{_}w"),
    _single("ΔSTC", Kind.IMPROVEMENT, f"{_DELTA}stc"),
    Quantity(
        "R′",
        Kind.FIELD,
        f"r ?'|atl|ftl|(?:apparent|field) {_LOSS}|bau-?schalldämm-?ma(?:ß|ss)",
        rated_as=("ASTC", "R′w"),
    ),
    Quantity(
        "DnT",
        Kind.FIELD,
        f"d(?:{_}2m)?{_}n{_}t|nnr|standardi[sz]ed level difference",
        rated_as=("NNIC", "DnT,w"),
    ),
    Quantity("Dn", Kind.FIELD, "normali[sz]ed level difference", f"d{_}n", rated_as=("Class", "Dn,w")),
    Quantity("D", Kind.FIELD, "level difference|noise reduction", "d|nr", rated_as=("NIC", "Dw")),
    _single("R′w", Kind.FIELD, f"r ?'{_}w|r{_}w ?'|(?:apparent|field) r{_}w"),
    _single("DnT,w", Kind.FIELD, f"d(?:{_}2m)?{_}n{_}t{_}[wa]"),
    _single("Dn,w", Kind.FIELD, f"d{_}(?:n{_})?w"),
    _single("ASTC", Kind.FIELD, "[af]-?stc|(?:apparent|field) stc"),
    Quantity("ΔR′", Kind.FIELD, f"{_DELTA}(?:r ?'|atl|d{_}n{_}t)"),
    _single("ΔR′w", Kind.FIELD, f"(?:{_DELTA}|d)(?:r ?'{_}w|r{_}w ?'|d{_}n{_}t{_}w|[af]stc)"),
    _single("NIC", Kind.FIELD, "n?nic"),
    Quantity(
        "Ln",
        Kind.IMPACT,
        f"l{_}n(?:{_}0)?|nispl|(?:normali[sz]ed )?impact {_LEVEL}"
        r"|^impact(?: sound| noise)?$|(?:norm-?)?trittschall(?:pegel)?",
        rated_as=("IIC", "Ln,w"),
    ),
    Quantity(
        "Ln,f", Kind.IMPACT, f"l{_}n{_}f|(?:normali[sz]ed )?flanking impact {_LEVEL}", rated_as=("", "Ln,f,w")
    ),
    Quantity(
        "L′n",
        Kind.FIELD_IMPACT,
        f"l ?'{_}n|l{_}n'|anispl|(?:apparent|field|absorption)[ -](?:normali[sz]ed )?impact {_LEVEL}",
        rated_as=("AIIC", "L′n,w"),
    ),
    Quantity(
        "L′nT",
        Kind.FIELD_IMPACT,
        f"l ?'?{_}n'?{_}t'?|rtnispl|(?:standardi[sz]ed|reverberation[ -]time[ -]normali[sz]ed) impact {_LEVEL}"
        "|standard-?trittschall(?:pegel)?",
        rated_as=("NISR", "L′nT,w"),
    ),
    Quantity("Li", Kind.FIELD_IMPACT, "ispl", "li", rated_as=("ISR", "")),
    Quantity(
        "ΔL",
        Kind.IMPACT_IMPROVEMENT,
        # A legacy code page turns Δ into ? or Ä.
        f"{_DELTA}ln?|^[?ä]l|impact (?:sound |noise )?(?:(?:pressure )?level )?(?:reduction|improvement)"
        f"|(?:reduction|improvement) (?:of|in) (?:transmitted )?impact (?:{_LEVEL}|sound|noise)"
        "|trittschall(?:minderung|verbesserung)",
        "dl",
        rated_as=("ΔIIC", "ΔLw"),
    ),
    _single("Ln,w", Kind.IMPACT_RATING, f"l{_}n{_}w"),
    _single("Ln,eq,0,w", Kind.IMPACT_RATING, f"l{_}n{_}(?:eq{_}(?:0{_})?w|w{_}eq)"),
    _single("Ln,f,w", Kind.IMPACT_RATING, f"l{_}n{_}f{_}w"),
    _single("L′n,w", Kind.FIELD_IMPACT_RATING, f"l ?'{_}n{_}w|l{_}n'{_}w|l{_}n{_}w ?'"),
    _single("L′nT,w", Kind.FIELD_IMPACT_RATING, f"l ?'?{_}n'?{_}t{_}w"),
    _single("AIIC", Kind.FIELD_IMPACT_RATING, "[af]-?iic|(?:apparent|field) iic"),
    _single("NISR", Kind.FIELD_IMPACT_RATING, "nisr"),
    _single("ΔLw", Kind.IMPACT_RATING, f"(?:{_DELTA}|d)l{_}(?:n{_})?w"),
    _single("IIC", Kind.IMPACT_RATING, "iic"),
    _single("ΔIIC", Kind.IMPACT_RATING, f"(?:{_DELTA}|d)iic"),
    _single("CI", Kind.IMPACT_RATING, f"c{_}i"),
    Quantity(
        "Lp",
        Kind.LEVEL,
        rf"l{_}[azc]?[fs]?{_}(?:eq|max|min|peak)|lp|spl|sound (?:pressure )?levels?|^(?:source|background)$"
        rf"|(?:source|receiv\w+|background|ambient)(?: room| noise)? {_LEVEL}|background noise",
        r"l ?[12bsr]|b ?2|levels?|source(?: room)?|receiv\w+(?: room)?|bkgd|bg",
    ),
    Quantity(
        "T",
        Kind.TIME,
        r"r?t ?[1236]0|edt|reverb\w*(?: time)?|nachhall\w*|(?:t\w? ?)?[(\[](?:s|sec)[)\]]",
        "r?t|t ?[2s]",
    ),
    Quantity(
        "α",
        Kind.ABSORPTION,
        r"α[sp]?|^(?:\w+ )?absorption(?: area| coefficient)?|a\d? ?[(\[](?:m2|m²|sabins?)[)\]]",
    ),
    Quantity("Kij", Kind.VIBRATION, f"k{_}ij|d{_}v{_}ij(?:{_}n)?"),
    Quantity(
        "A deficiency",
        Kind.COMPANION,
        r"(?:no\.? of |number of )?deficienc\w*|def\.|(?:unfavou?rable |adverse |standard |std\.? )?deviations?"
        r"|std\.? ?dev\.?|\w*abweichung\w*",
        r"defs?|dev\.?|sd",
    ),
    Quantity(
        "An uncertainty",
        Kind.COMPANION,
        r"(?:95 ?% ?)?(?:uncertaint\w+|confidence|conf\.|c\.[li]\.?)(?: limits?| intervals?| levels?)?"
        r"|95 ?% ?(?:c[li]|conf|limits?)?|^±|\w*unsicherheit",
        "cl|ci|u",
    ),
    Quantity(
        "A reference curve",
        Kind.COMPANION,
        r"(?:(?:stc|rw)(?: \d\d)? |reference )?contour|(?:shifted )?ref(?:erence|\.)? (?:curve|values?)"
        r"|shifted (?:curve|ref\w*)|bezugskurve",
        r"ref\.?",
    ),
    Quantity(
        "A laboratory’s limit",
        Kind.COMPANION,
        f"r ?'?{_}max|(?:flanking|measurement|facility) limits?",
        "limits?",
    ),
    _single("Mass", Kind.PROPERTY, "mass|weight"),
    _single("Thickness", Kind.PROPERTY, "thickness"),
)
# Most texts are names, and one search clears them.
_ANY = re.compile(
    rf"(?<![\w'-])(?:{'|'.join(each.spellings for each in QUANTITIES)})(?![\w'-])", re.IGNORECASE
)


def _plain(text: str) -> str:
    return " ".join(text.translate(_PRIMES).split()) if len(text) <= _LONGEST else ""


def _without_unit(text: str) -> str:
    found = _UNIT.search(text[-30:])
    return text[: len(text) - len(found[0])] if found else text


@lru_cache(maxsize=4096)
def quantity_named(text: str, *, among_others: bool = False) -> Quantity | None:
    """The quantity that the whole of a heading is, apart from its unit."""
    plain = _plain(text)
    bare = _without_unit(plain)
    if among_others:
        for quantity in QUANTITIES:
            if quantity.also and re.fullmatch(quantity.also, bare, re.IGNORECASE):
                return quantity
    if not _ANY.search(plain):
        return None
    whole = (each for words in (bare, plain) for each in QUANTITIES if each.pattern.fullmatch(words))
    return next(whole, None)


@lru_cache(maxsize=4096)
def quantities_in(text: str) -> tuple[Quantity, ...]:
    """Those that a heading mentions, from left to right. Of two that overlap, the longer counts."""
    plain = _plain(text)
    if not _ANY.search(plain):
        return ()
    matches = [(found.span(), each) for each in QUANTITIES for found in each.pattern.finditer(plain)]
    mentioned, reached = [], 0
    for (start, end), quantity in sorted(matches, key=lambda match: (match[0][0], -match[0][1])):
        if start >= reached:
            mentioned.append(quantity)
            reached = end
    return tuple(mentioned)


def spectrum_quantity(name: str, *, among_others: bool = False) -> Quantity | None:
    """What the values under a name are. A rating in a longer name, as in “Floor, IIC 55”, says nothing."""
    if whole := quantity_named(name, among_others=among_others):
        telling = (
            whole.kind in (Kind.FIELD, Kind.IMPACT_RATING, Kind.FIELD_IMPACT_RATING) and whole.symbol != "CI"
        )
        return whole if telling or not whole.single_number else None
    mentioned = [each for each in quantities_in(name) if not each.single_number]
    # “TL uncertainty” is no transmission loss.
    mentioned.sort(key=lambda each: each.kind is not Kind.COMPANION)
    if mentioned and mentioned[0].symbol == "Ln":
        return _impact_quantity(mentioned)
    return mentioned[0] if mentioned else None


def _impact_quantity(mentioned: Iterable[Quantity]) -> Quantity | None:
    """“Impact sound pressure level” also begins the names of L′nT and ΔL, so it yields to them."""
    found = [each for each in mentioned if each.kind in IMPACT_SPECTRA]
    return min(found, key=lambda each: each.symbol == "Ln", default=None)


def titled_quantity(texts: Sequence[str]) -> Quantity | None:
    """Field values or impact sound under a title that says so, and that names no laboratory's airborne quantity."""
    mentioned = [quantity for text in texts[:_MOST_TITLES] for quantity in quantities_in(text)]
    if any(each.kind is Kind.LABORATORY and each.symbol not in ("C", "Ctr") for each in mentioned):
        return None
    if in_the_field := [each for each in mentioned if each.kind is Kind.FIELD]:
        return next((each for each in in_the_field if not each.single_number), in_the_field[0])
    if any("airborne" in text.lower() for text in texts) or any(each.symbol == "Ctr" for each in mentioned):
        return None
    return _impact_quantity(mentioned)


def are_quantities(names: Iterable[str]) -> bool:
    """Whether a table's headings name quantities, so that “L1” among them is a level and not a specimen."""
    texts = [name for name in names if name]
    if not any((found := quantity_named(text)) and not found.single_number for text in texts):
        return False
    return 2 * sum(bool(quantity_named(text, among_others=True)) for text in texts) >= len(texts)
