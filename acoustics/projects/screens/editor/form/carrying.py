"""Carrying a form's values through a change of the record or place that they were entered for.

A value that no longer holds is set aside, and comes back with what it was entered for. One that may hold is
marked until the user confirms or changes it. Both are kept among the texts, beside the field's name.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from pydantic import BaseModel, ValidationError

from acoustics.projects.calculation.entered_for import Subjects, fate_of, part_and_key, rank_of, subjects_of
from acoustics.projects.schema.units import symbol
from catalog.reading.numbers import looks_like_number

from .fields import Node, Texts, full_title, tree, walk
from .typed import EXACT

CLEARED, DOUBTED = ":cleared", ":doubted"
_MOST_CHARACTERS = 400


class Entry(BaseModel):
    """A field's text, with what it was entered for. `former` says in words which of that has changed."""

    text: str
    entered_for: Subjects
    exact: str = ""
    former: str = ""


def entry_at(texts: Texts, name: str) -> Entry | None:
    try:
        return Entry.model_validate_json(texts[name]) if name in texts else None
    except ValidationError:
        return None


def _same(one: str, other: str) -> bool:
    """Browsers change line ends, and a code is the same in any letter case."""
    return one.casefold().split() == other.casefold().split()


def in_words(node: Node, text: str, units: str) -> str:
    if node.kind == "check":
        return "ticked"
    words = dict(node.choices).get(text) or " ".join(text.split())
    if len(words) > _MOST_CHARACTERS:
        return f"{words[:_MOST_CHARACTERS]}…"
    if node.kind in ("text", "notes"):
        return f"“{words}”"
    unit = symbol(node.dimension, units) if node.kind == "size" else node.unit
    return f"{words} {unit}".strip() if looks_like_number(words) else words


class Doubt(NamedTuple):
    name: str
    former: str


def doubts_in(texts: Texts) -> list[Doubt]:
    marks = ((name, entry_at(texts, name)) for name in texts if name.endswith(DOUBTED))
    return [Doubt(name.removesuffix(DOUBTED), entry.former) for name, entry in marks if entry]


def confirmed(texts: Texts, actions: Collection[str]) -> Texts:
    """After the actions "confirm NAME" and "confirm all"."""
    return {
        name: text
        for name, text in texts.items()
        if not (
            name.endswith(DOUBTED)
            and ("confirm all" in actions or f"confirm {name.removesuffix(DOUBTED)}" in actions)
        )
    }


def suggestion(texts: Texts, name: str) -> Entry | None:
    """For an empty assembly, one that was cleared elsewhere and had the same use: the floor of turned rooms."""
    part, key = part_and_key(name)
    if key != "assembly" or texts.get(name):
        return None
    plane = subjects_of(texts, part).get("plane")
    entries = (entry_at(texts, other) for other in sorted(texts) if other.endswith(f".assembly{CLEARED}"))
    return next((entry for entry in entries if entry and entry.entered_for.get("plane") == plane), None)


def with_suggestions(texts: Texts, actions: Collection[str]) -> Texts:
    """After the actions "use NAME"."""
    names = (action.removeprefix("use ") for action in actions if action.startswith("use "))
    return texts | {name: entry.text for name in names if (entry := suggestion(texts, name))}


@dataclass
class Carrying:
    """`earlier` are the versions of the form that `texts` came from, the one that was on the screen first.

    A value that none of them holds is the user's new one, and stays.
    """

    texts: Texts
    earlier: Sequence[Texts]
    units: str
    _cleared: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    _restored: list[str] = field(default_factory=list)

    @cached_property
    def _nodes(self) -> dict[str, Node]:
        return dict(walk(tree(self.texts)))

    @cached_property
    def _former_nodes(self) -> dict[str, Node]:
        return dict(walk(tree(self.earlier[0])))

    def carried(self) -> tuple[Texts, list[str]]:
        """The texts, and what to tell the user."""
        names = [name.removesuffix(CLEARED) for name, text in self.texts.items() if text.strip()]
        ranks = {name: rank for name in names if (rank := rank_of(name)) is not None}
        self.texts = {name: text for name, text in self.texts.items() if not name.endswith(DOUBTED)}
        for name in sorted(ranks, key=lambda name: (self._has_field(name), ranks[name])):
            self._carry(name)
        news = [
            f"Cleared, as entered for {former}: {'; '.join(told)}." for former, told in self._cleared.items()
        ]
        return self.texts, news + [f"Restored: {'; '.join(self._restored)}."] * bool(self._restored)

    def _has_field(self, name: str) -> bool:
        return name in self._nodes and self._nodes[name].is_field and self._nodes[name].stored

    def _carry(self, name: str) -> None:
        part, aside = part_and_key(name)[0], entry_at(self.texts, name + CLEARED)
        now, kind = subjects_of(self.texts, part), f"{part}.type"
        retyped = self.texts.get(kind) != self.earlier[0].get(kind)
        former = self._former_nodes.get(name) if retyped else None
        if former and former.kind == "choice" and self.texts.get(name) == former.default:
            # The former type's default, which nobody chose.
            del self.texts[name]
        if self.texts.get(name, "").strip():
            if self._has_field(name):
                self._judge(name, now)
            elif former and former.is_field:
                entered_for = [*self._origins(name), subjects_of(self.earlier[0], part)][0]
                self._clear(name, entered_for, subjects_of(self.earlier[0], part).get("type", ""))
        if aside and self._has_field(name):
            self._restore(name, aside, now)

    def _origins(self, name: str) -> list[Subjects]:
        """What the field's text was entered for, in each version that holds it."""
        return [
            mark.entered_for
            if (mark := entry_at(version, name + DOUBTED))
            else subjects_of(version, part_and_key(name)[0])
            for version in self.earlier
            if _same(version.get(name, ""), self.texts[name])
        ]

    def _judge(self, name: str, now: Subjects) -> None:
        origins = self._origins(name)
        fates = [found for origin in origins if (found := fate_of(name, origin, now))]
        if not fates or len(fates) < len(origins):
            return
        fate, former = fates[-1]
        if fate == "cleared":
            self._clear(name, origins[-1], former)
        else:
            self._mark(name, DOUBTED, origins[-1], former)

    def _mark(self, name: str, how: str, entered_for: Subjects, former: str) -> None:
        exact = self.texts.get(name + EXACT, "")
        entry = Entry(text=self.texts[name], exact=exact, entered_for=entered_for, former=former)
        self.texts[name + how] = entry.model_dump_json()

    def _clear(self, name: str, entered_for: Subjects, former: str) -> None:
        self._mark(name, CLEARED, entered_for, former)
        self._cleared[former].append(self._told(name))
        del self.texts[name]
        self.texts.pop(name + EXACT, None)

    def _restore(self, name: str, aside: Entry, now: Subjects) -> None:
        fate = fate_of(name, aside.entered_for, now)
        if fate and fate[0] == "cleared":
            return
        if entry_at(self.texts, name + CLEARED) == aside:
            del self.texts[name + CLEARED]
        if not self.texts.get(name, "").strip():
            self.texts |= {name: aside.text, name + EXACT: aside.exact}
            self._restored.append(self._told(name))
            if fate:
                self._mark(name, DOUBTED, aside.entered_for, fate[1])

    def _told(self, name: str) -> str:
        nodes = self._nodes if self._has_field(name) else self._former_nodes
        return f"{full_title(name, nodes)} ({in_words(nodes[name], self.texts[name], self.units)})"
