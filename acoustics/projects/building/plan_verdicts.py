"""What the plans show: each mark with the verdicts of its pair, and how much of the building that covers."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.safestring import SafeString

from acoustics.engine.spectra.decibels import figure
from acoustics.engine.verdict import OUTCOME_NAMES
from acoustics.engine.working.notes import UNREVIEWED

from ..drawings.plans import TONES, Drawn, legend_svg
from ..drawings.storey import USE_TINTS
from ..schema.plans import USES, PlanMark, PlanSpec
from ..storage.summaries import verdicts_of
from ..storage.wording import doubts, signed

TONE_NAMES = OUTCOME_NAMES | {"advice": "Short of advice", "unchecked": "Not checked"}
SOUNDS = {"both": "Both", "airborne": "Airborne", "impact": "Impact"}
_WITHOUT_VERDICT = ("unchecked", "unknown")
_NO_PAIR = "The project no longer has its room pair."
# Marks within this many metres count as one row when they are numbered.
_ROW_M = 3


class PlacedPair(NamedTuple):
    """`brief` is its summary. `qualifiers`, for airborne and impact sound, say more than a stored summary can."""

    in_model: str
    name: str
    brief: Mapping[str, Any]
    link: str = ""
    qualifiers: tuple[str, str] = ("", "")


class Standing(NamedTuple):
    """One verdict. `qualifier` stands beside it, and `caveats` spell that out. Without a limit it has no `tone`.

    `against` says how the value compares with the limit, and `margin` says that in brief.
    """

    tone: str
    label: str
    value: str = ""
    qualifier: str = ""
    caveats: str = ""
    against: str = ""
    margin: str = ""

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.label, self.qualifier)))


def _against(brief: Mapping[str, Any]) -> str:
    value, limit, margin = (brief.get(key) for key in ("judged_value", "limit", "margin_db"))
    if value is None or limit is None or margin is None:
        return ""
    sign = brief.get("sign", "≥")
    # What the code deducts or adds before it compares.
    shift = round((limit + margin if sign == "≥" else limit - margin) - value, 1)
    after = f" after {'adding' if shift > 0 else 'deducting'} {figure(abs(shift))} dB" * bool(shift)
    return f"Limit {sign} {figure(limit)}, margin {signed(margin)} dB{after}"


def _standing(brief: Mapping[str, Any], tone: str, label: str, qualifier: str) -> Standing:
    judged = brief.get("judged_value")
    name, value = (
        (brief["rating_name"], brief["rating"]) if judged is None else (brief["quantity_name"], judged)
    )
    others = doubts(brief["caveats"].replace(UNREVIEWED, ""), brief["conditions"])
    words = (
        "to be reviewed" * (UNREVIEWED in brief["caveats"]),
        "with a caveat" * bool(others and tone != "unknown" and "for design only" not in qualifier),
        qualifier or "provided that…" * ("provided that" in brief["conditions"]),
    )
    # ASTM's classes, which are all capitals, have no unit.
    shown = "" if value is None else f"{name} {figure(value)}" + "\N{NO-BREAK SPACE}dB" * (not name.isupper())
    said = ", ".join(filter(None, words))
    against = _against(brief)
    margin = against and f"margin {signed(brief['margin_db'])}\N{NO-BREAK SPACE}dB"
    return Standing(tone, label, shown, said, brief["caveats"] or brief["problem"], against, margin)


@dataclass(frozen=True)
class Marked:
    number: int
    mark: PlanMark
    pair: PlacedPair | None

    @property
    def name(self) -> str:
        return self.pair.name if self.pair else self.mark.name

    @property
    def is_floor(self) -> bool:
        return self.mark.orientation == "vertical"

    @cached_property
    def airborne(self) -> Standing:
        if not self.pair:
            return Standing("unchecked", TONE_NAMES["unchecked"], caveats=self.mark.unchecked or _NO_PAIR)
        brief = self.pair.brief
        tone = verdicts_of(brief)[1]
        label = "Cannot be calculated" if brief["problem"] else TONE_NAMES[tone]
        return _standing(brief, tone, label, self.pair.qualifiers[0])

    @cached_property
    def impact(self) -> Standing | None:
        if not self.pair:
            return None
        if impact := self.pair.brief["impact"]:
            return _standing(
                impact, impact["verdict"], impact.get("label", "No limit"), self.pair.qualifiers[1]
            )
        unchecked = self.pair.brief["unchecked"]
        return Standing("unchecked", TONE_NAMES["unchecked"], caveats=unchecked) if unchecked else None

    @property
    def reason(self) -> str:
        """Why it has no verdict on airborne sound; empty if it has one."""
        return self.airborne.caveats if self.airborne.tone in _WITHOUT_VERDICT else ""

    @property
    def lacks_impact(self) -> bool:
        return not self.reason and self.impact is not None and self.impact.tone in _WITHOUT_VERDICT

    def tones(self, sound: str = "both") -> tuple[str, ...]:
        """Empty if that sound is not judged here. What has no verdict at all lacks that on impact sound too."""
        impact = (self.impact.tone,) if self.impact and self.impact.tone else ()
        if sound == "impact":
            return (self.airborne.tone,) if self.reason and not impact else impact
        return (self.airborne.tone, *(impact if sound == "both" else ()))

    def drawn(self, sound: str = "both") -> Drawn:
        said = f"{self.airborne}. {self.reason}" if self.reason else f"Airborne: {self.airborne}."
        title = f"{self.number}. {self.name}. {said}" + (f" Impact: {self.impact}." if self.impact else "")
        link = self.pair.link if self.pair else ""
        return Drawn(self.mark, self.number, self.tones(sound), title.replace("….", "…"), link)


class Legend(NamedTuple):
    """Of one drawing: only what it has."""

    tones: list[tuple[SafeString, str]]
    uses: list[tuple[str, str, str]]
    two_sounds: bool


class View(NamedTuple):
    """The walls of a storey, or its floors."""

    title: str
    marks: list[Marked]

    @property
    def with_impact(self) -> bool:
        return any(len(marked.tones()) > 1 for marked in self.marks)


@dataclass(frozen=True)
class MarkedPlan:
    plan: PlanSpec
    marks: list[Marked]

    def views(self) -> list[View]:
        """A storey with nothing to mark still has its rooms."""
        views = (
            View(title, [marked for marked in self.marks if marked.is_floor == floor])
            for title, floor in (("Walls", False), ("Floors underfoot", True))
        )
        return [view for view in views if view.marks] or [View("Rooms", [])]

    def legend(self, marks: Sequence[Marked], sound: str = "both") -> Legend:
        tones = [marked.tones(sound) for marked in marks]
        used, uses = {tone for each in tones for tone in each}, {room.use for room in self.plan.rooms}
        return Legend(
            [
                (legend_svg(tone, floor=marks[0].is_floor), TONE_NAMES[tone])
                for tone in TONES[::-1]
                if tone in used
            ],
            [(use, tint, USES[use]) for use, tint in USE_TINTS.items() if use in uses],
            any(len(each) > 1 for each in tones),
        )

    @cached_property
    def counts(self) -> Counter[str]:
        """Of the marks that fail, are unchecked, or lack only a verdict on impact sound."""
        return Counter(
            "fail"
            if "fail" in marked.tones()
            else "unchecked"
            if marked.reason
            else "partly" * marked.lacks_impact
            for marked in self.marks
        )


def _in_reading_order(mark: PlanMark) -> tuple[bool, int, float, float]:
    return mark.orientation == "vertical", -round(mark.at[1] / _ROW_M), round(mark.at[0], 1), -mark.at[1]


class Coverage:
    """All of a project's plans and pairs. Marks are numbered on each storey, its walls first."""

    def __init__(self, plans: Sequence[PlanSpec], pairs: Iterable[PlacedPair]) -> None:
        pairs = list(pairs)
        by_key = {pair.in_model: pair for pair in pairs}
        self.storeys = [
            MarkedPlan(
                plan,
                [
                    Marked(number, mark, None if mark.unchecked else by_key.get(mark.key))
                    for number, mark in enumerate(sorted(plan.marks, key=_in_reading_order), 1)
                ],
            )
            for plan in plans
        ]
        self.marks = [marked for storey in self.storeys for marked in storey.marks]
        placed = {marked.pair.name for marked in self.marks if marked.pair}
        self.on_no_plan = [pair for pair in pairs if pair.name not in placed]
        self.notes = list(dict.fromkeys(note for plan in plans for note in plan.notes))
        self.sources = list(dict.fromkeys(plan.source for plan in plans if plan.source))
        self.floor_count = sum(marked.is_floor for marked in self.marks)
        self.wall_count = len(self.marks) - self.floor_count
        self.unchecked_count = sum(bool(marked.reason) for marked in self.marks)
        self.checked_count = len(self.marks) - self.unchecked_count
        self.impact_count = sum(
            len(marked.tones()) > 1 and not (marked.reason or marked.lacks_impact) for marked in self.marks
        )
        self.without_impact_count = sum(marked.lacks_impact for marked in self.marks)

    def unchecked(self) -> dict[str, dict[str, list[Marked]]]:
        """By reason, then by storey."""
        found: dict[str, dict[str, list[Marked]]] = defaultdict(dict)
        for storey in self.storeys:
            for marked in storey.marks:
                if marked.reason:
                    found[marked.reason].setdefault(storey.plan.name, []).append(marked)
        return dict(found)
