"""After an assembly is chosen: the types of junction, the method and the linings that suit it."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import get_args

from acoustics.engine.rooms.inputs import Role
from acoustics.projects.calculation.entered_for import edge_of, orientation_of
from acoustics.projects.calculation.junction_choice import (
    DETAILED_ONLY,
    Choice,
    Meeting,
    suits,
    usual_junction,
)
from acoustics.projects.schema import JUNCTION_KINDS
from catalog.library import Library
from catalog.records import AssemblyRecord

from . import wording
from .carrying import DOUBTED, Carrying
from .choices import Place
from .fields import Texts, full_title, item_types, tree, walk

_SEPARATING = "separating.assembly"
# They stand in for an assembly, so choosing one ends them.
WITHOUT_ASSEMBLY = ("specified", "none", "suspended-ceiling")
# What `usual_junction` may set beside the type.
_DETAILS = ("detail", "continuous")


@dataclass
class Suiting:
    """`shown` is the form as the page had it. A type that was changed there too is the user's, and stays."""

    texts: Texts
    shown: Texts
    library: Library
    units: str
    _news: list[str] = field(default_factory=list)

    def suited(self) -> tuple[Texts, list[str]]:
        """The texts, and what to tell the user."""
        before, self.texts = self.texts, dict(self.texts)
        parts = [f"junctions.{index}" for index in range(len(item_types(before, "junctions")))]
        choices = {part: choice for part in parts if (choice := self._choice(part))}
        for part, choice in choices.items():
            self._retype(part, choice)
        self._tell(choices)
        self._choose_method(parts)
        if choices:
            # What the choice has set itself was not entered for the former type.
            quiet = {name: text for name, text in before.items() if not _is_set_by(choices, name)}
            self.texts, cleared = Carrying(self.texts, [quiet], self.units).carried()
            self._news += cleared
        for part in ("separating", *parts):
            self._drop_what_cannot_stay(part)
            self._trust_leaves(part)
        return self.texts, self._news

    def _changed(self, name: str) -> bool:
        return self.texts.get(name, "").casefold() != self.shown.get(name, "").casefold()

    def _record(self, name: str) -> AssemblyRecord | None:
        return self.library.assemblies.get(self.texts.get(name, "").strip())

    def _meeting(self, texts: Texts, part: str) -> Meeting | None:
        code = texts.get(f"{part}.assembly", "").strip()
        if not code and (test := self.library.junctions.get(texts.get(f"{part}.data", ""))):
            code = test.tested_flanking
        separating, flanking = map(self.library.assemblies.get, (texts.get(_SEPARATING, "").strip(), code))
        if separating is None or flanking is None:
            return None
        role = next((one for one in get_args(Role) if one == texts.get(f"{part}.role")), None)
        edge = edge_of(texts, int(part.partition(".")[2]))
        return Meeting(separating, flanking, orientation_of(texts), edge, role)

    def _usual(self, meeting: Meeting) -> Choice:
        return usual_junction(meeting, self.library, self.texts.get("standard", ""))

    def _choice(self, part: str) -> Choice | None:
        chosen = self._changed(f"{part}.assembly") and bool(self.texts.get(f"{part}.assembly"))
        if self._changed(f"{part}.type") or not (chosen or self._changed(_SEPARATING)):
            return None
        meeting, keys = self._meeting(self.texts, part), _keys_of(self.texts, part)
        if meeting is None or keys["type"] not in JUNCTION_KINDS:
            return None
        if keys["type"] not in WITHOUT_ASSEMBLY:
            if suits(keys, meeting, self.library):
                return None
        elif not chosen and not self._specified_for_want_of_a_type(part):
            return None
        choice = self._usual(meeting)
        return None if choice.keys.items() <= keys.items() else choice

    def _specified_for_want_of_a_type(self, part: str) -> bool:
        former = self._meeting(self.shown, part)
        open_ended = self.texts[f"{part}.type"] == "specified" and not self.texts.get(f"{part}.least")
        return open_ended and (former is None or self._usual(former).keys["type"] == "specified")

    def _retype(self, part: str, choice: Choice) -> None:
        meeting = self._meeting(self.texts, part)
        assert meeting is not None
        for key in _DETAILS:
            self.texts.pop(f"{part}.{key}", None)
        # A test names its own flanking assembly.
        keys = choice.keys | {"assembly": "" if "data" in choice.keys else meeting.flanking.code}
        self.texts |= {f"{part}.{key}": text for key, text in keys.items()}

    def _tell(self, choices: dict[str, Choice]) -> None:
        alike = defaultdict(list)
        for part, choice in choices.items():
            alike[_in_words(choice)].append(f"J{int(part.partition('.')[2]) + 1}")
        for words, names in alike.items():
            *others, last = names
            subject = f"{', '.join(others)} and {last} are" if others else f"{last} is"
            self._news.append(f"{subject} now {words}.")

    def _choose_method(self, parts: list[str]) -> None:
        kinds = (self.texts[name] for part in parts if self._changed(name := f"{part}.type"))
        kind = next((one for one in kinds if one in DETAILED_ONLY), None)
        if kind and self.texts.get("method") != "detailed" and not self._changed("method"):
            self.texts["method"] = "detailed"
            self._news.append(
                f"The method is now the detailed one, as only that can calculate {_title(kind)}."
            )

    def _drop_what_cannot_stay(self, part: str) -> None:
        """What the picker would no longer offer beside a new assembly."""
        base = self._record(f"{part}.assembly")
        if base is None or not self._changed(f"{part}.assembly"):
            return
        for name in (f"{part}.{key}" for key in ("receiving_assembly", "source_lining", "receiving_lining")):
            place = Place(name, self.texts, self.library)
            misfit = place.held and not self._changed(name) and place.misfit(place.held)
            if misfit and misfit.refused:
                title = full_title(name, dict(walk(tree(self.texts))))
                self._news.append(
                    f"Cleared, as it cannot go with {base.code}: {title} ({self.texts.pop(name)})."
                )

    def _trust_leaves(self, part: str) -> None:
        """Timber frame asks whether a record is a leaf or a whole element. A build-up is both."""
        name = f"{part}.assembly"
        record = self._record(name)
        if record and record.build_up and self._changed(f"{part}.type") and not self._changed(f"{part}.edge"):
            self.texts.pop(name + DOUBTED, None)


def _keys_of(texts: Texts, part: str) -> Texts:
    return {
        name.removeprefix(f"{part}."): text for name, text in texts.items() if name.startswith(f"{part}.")
    }


def _is_set_by(choices: dict[str, Choice], name: str) -> bool:
    part, _, key = name.rpartition(".")
    return part in choices and key in (*_DETAILS, "assembly")


def _in_words(choice: Choice) -> str:
    keys = choice.keys
    detail = keys.get("data") or wording.choice_label("detail", keys.get("detail", "")).lower()
    return f"{_title(keys['type'])}{f' ({detail})' if detail else ''}, as {choice.reason}"


def _title(kind: str) -> str:
    return f"“{JUNCTION_KINDS[kind].model_config['title']}”"
