"""What the words over a row or column of a meter's or a consultant's table say that it is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .grid import BACKGROUND, RECEIVING, RECEIVING_CORNER, SOURCE, SOURCE_CORNER, TIME

_PRIMES = str.maketrans({**dict.fromkeys("′’‘´`ʹʼ", "'"), "_": " ", "₁": "1", "₂": "2"})
_LONGEST = 120


def _words(pattern: str) -> re.Pattern[str]:
    """A number may follow at once, as in “Source1”."""
    return re.compile(rf"(?<![^\W\d])(?:{pattern})(?![^\W\d]|')")


_ = "[ ,.]{0,2}"
_POSITION = r"(?:pos(?:ition|\.)?|location|loc\.?|p)"
_NUMBERED = r"[ .#:-]{0,3}(?:no\.? ?)?(\d{1,2}|(?<= )[a-j])(?![\w.,]\d|\w\w)"
_SOURCE_WORDS = "source|src|send(?:ing|er|e)?|senderaum|sendepegel|[ée]mission|emitting|tx"
# In the order in which they prevail: the background is measured in the receiving room too.
_ROLES = (
    (
        TIME,
        _words(r"r?t ?(?:15|[1236]0)|rt|tr|t2?|reverb\w*|r[ée]verb\w*|nachhall\w*|decay|[(\[]s(?:ec)?[)\]]"),
    ),
    (
        BACKGROUND,
        _words(
            r"background|ambient|bkgd?|bkgnd|bg[nd]?|bnl|l ?2?b2?|b ?2|(?:de )?fond"
            r"|(?:fremd|grund|stör|hintergrund)(?:ger[äa]e?usch|pegel|schall)\w*"
        ),
    ),
    (
        RECEIVING,
        _words(r"rec(?:eiv\w+|iev\w+|v|'v)?|rcvr?|rx|r[ée]ception|empfang\w*|impact(?! test)|li|ispl"),
    ),
    (SOURCE, _words(_SOURCE_WORDS)),
)
_BY_NUMBER = ((SOURCE, _words(r"l ?1(?!\d)|ls(?! ?\d)")), (RECEIVING, _words(r"l ?2(?!\d)|lr")))
_RESULTS = {
    "dnt": f"d{_}n{_}t|standardi[sz]ed level difference|standard-?schallpegeldifferenz",
    "dn": f"d{_}n|normali[sz]ed level difference",
    "r": r"r ?'|apparent sound reduction(?: index)?|bau-?schalldämm-?ma(?:ß|ss)",
    "lnt": f"l ?'?{_}n'?{_}t|standardi[sz]ed impact|standard-?trittschallpegel",
    "ln": f"l ?'?{_}n'?|normali[sz]ed impact|norm-?trittschallpegel",
    "atl": "atl|ftl|(?:apparent|field) (?:sound )?(?:transmission loss|tl)",
    "nnr": "nnr|normali[sz]ed noise reduction",
    "nr": "nr(?![ .]{0,2}\\d)|noise reduction",
    "anispl": "a?nispl",
    "rtnispl": "rtnispl",
}
_RESULT_PATTERNS = {key: _words(pattern) for key, pattern in _RESULTS.items()}
_NO_READING = _words(
    r"corr(?:ected|ection|\.)?|korr\w*|adj(?:usted|\.)?|l ?[2i] ?'|diff(?:erence|\.)?|d|delta|margin|snr|limits?|ref\w*"
    r"|lz[fs]|overload|under ?range|contour|curve"
    r"|absorption|edt|l?[acz]?[fsi]?(?:max|min|peak)(?:imum)?|l[acz]?[fs]?(?:5|10|50|9[059])"
    r"|l ?1 ?[-−–] ?l ?2|l ?2 ?[-−–] ?(?:l ?b|b ?2)|10 ?lo?g|std|sd|deviations?|quality|uncertaint\w+"
)
_WEIGHTED = _words(r"l[ac][fs]?eq|db ?\(?[ac]\)?|[ac]-weighted")
_MEAN = _words(r"av(?:g|e|erage|eraged)?|mean|mittel\w*|moy(?:enne)?")
_DECAY = re.compile("t ?([23]0)")
_CORNER = _words(r"corners?|ecken?|coins?")
_TAPPING = _words(r"tapp\w+|hammerwerk|impact|li|ispl|trittschall\w*")
_MACHINE = r"(?:loud)?speaker|spkr?|lsp?|sp|s|lautsprecher|tapping(?: machine)?|tapper|tm|hammerwerk"
_MACHINE_AT = re.compile(rf"(?<![^\W\d])(?:{_MACHINE})(?: ?{_POSITION})?{_NUMBERED}")
_SOURCE_AT = re.compile(rf"(?<![^\W\d])(?:{_SOURCE_WORDS}) ?{_POSITION}{_NUMBERED}")
_AT = re.compile(rf"(?<![^\W\d]){_POSITION}{_NUMBERED}")
_MICROPHONE = re.compile(rf"(?<![^\W\d])(?:mi[ck](?:ro(?:phone|fon))?|mp?)(?: ?{_POSITION})?{_NUMBERED}")
# Words that say nothing of what was measured, so that a heading further off may.
_NEUTRAL = _words(
    rf"{_POSITION}|{_MACHINE}|mi[ck](?:ro(?:phone|fon))?|mp?|no|nr|run|meas\w*|messung|reading|test|file|data|sweep"
    r"|l?[zp]?[fs]?eq|lp?|lzf?|spl|sound|pressure|levels?|pegel|values?|db|hz|in|log|energy|room|[a-j]"
    r"|overall|total|spectr(?:um|a)|o[ck]taves?|third|bands?"
)


@dataclass(frozen=True)
class Label:
    """`role` is a key of READINGS or FINISHED; empty if the words do not tell, or name what is no reading.

    `machine` is the place of the loudspeaker or tapping machine. `place` is a position that could be that, or
    the microphone's.
    """

    role: str = ""
    no_reading: bool = False
    mean: bool = False
    tapping: bool = False
    weighted: bool = False
    decay: str = ""
    machine: str = ""
    place: str = ""


def _plain(text: str) -> str:
    return " ".join(text[:_LONGEST].translate(_PRIMES).lower().split())


def _role(text: str, numbered: bool) -> str:
    """“Source position 1” may stand over the receiving room too, so it tells nothing here."""
    text = _SOURCE_AT.sub(" ", text)
    found = [role for role, pattern in (*_ROLES, *(() if numbered else _BY_NUMBER)) if pattern.search(text)]
    both_rooms = {SOURCE, RECEIVING} == set(found)
    return "" if both_rooms or not found else found[0]


def _is_neutral(text: str) -> bool:
    for pattern in (_SOURCE_AT, _WEIGHTED, _MEAN, _CORNER, _NEUTRAL):
        text = pattern.sub(" ", text)
    return not any(map(str.isalpha, text))


def _first(pattern: re.Pattern[str], texts: Sequence[str]) -> str:
    return next((found[1] for text in texts if (found := pattern.search(text))), "")


def _what(own: str, around: Sequence[str], numbered: bool) -> str:
    """Only a line with no telling words of its own takes those around it."""
    for text in (own, *around) if _is_neutral(own) else (own,):
        result = next((key for key, pattern in _RESULT_PATTERNS.items() if pattern.search(text)), "")
        if role := result or _role(text, numbered):
            return role
    return ""


def _label(own: str, around: Sequence[str], numbered: bool, rooms_named: bool) -> Label:
    if _NO_READING.search(re.sub(f"{_RESULTS['dnt']}|{_RESULTS['dn']}", "", own)):
        return Label(no_reading=True)
    texts, role = [own, *around], _what(own, around, numbered)
    tapping = any(map(_TAPPING.search, texts))
    machine = _first(_MACHINE_AT, texts)
    if _SOURCE_AT.search(own) and _is_neutral(own) and (rooms_named or role not in (SOURCE, RECEIVING)):
        role = SOURCE
    else:
        machine = machine or _first(_SOURCE_AT, texts)
        role = role or (RECEIVING if tapping and _is_neutral(own) else "")
    place = _first(_AT, [_MICROPHONE.sub(" ", text) for text in texts])
    if any(map(_MICROPHONE.search, texts)):
        machine, place = machine or place, ""
    if role in (SOURCE, RECEIVING) and _CORNER.search(own):
        role = SOURCE_CORNER if role == SOURCE else RECEIVING_CORNER
    mean, weighted = bool(_MEAN.search(own)), bool(_WEIGHTED.search(own))
    return Label(role, False, mean, tapping, weighted, _first(_DECAY, [own]), machine, place)


def labels_of(lines: Sequence[tuple[str, Sequence[str]]]) -> list[Label]:
    """Of each line's own words, and the headings further off: of its group, table, sheet and file, in that order."""
    owns = [_plain(own) for own, _ in lines]
    # With an L3 among them, L1 and L2 are not the two rooms.
    numbered = any(re.match(r"l ?3\b", own) for own in owns)
    # Beside a “Receiving position 1”, a “Source position 1” is in the source room whatever stands over it.
    rooms_named = any(_role(own, numbered) == RECEIVING for own in owns)
    return [
        _label(own, [_plain(text) for text in around], numbered, rooms_named)
        for own, (_, around) in zip(owns, lines, strict=True)
    ]
