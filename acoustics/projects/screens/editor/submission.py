"""A form as it is sent, and its texts once what was done on the page has taken effect."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from acoustics.projects.models import RoomPair
from acoustics.projects.schema import PairSpec, validated
from catalog.library import Library

from .form.carrying import Carrying, confirmed, with_suggestions
from .form.fields import Texts
from .form.rearranging import rearranged, turned_sizes, with_settings
from .form.suiting import Suiting
from .form.typed import EXACT, Data, edited_data, texts_of


class BrokenFormError(ValueError):
    """The hidden fields are not those that the editor wrote."""


@dataclass(frozen=True)
class Form:
    """The fields, with what they started from: the pair's `stamp` and its data as JSON, shown in `units`."""

    texts: Texts
    units: str
    stamp: str
    base: str

    @classmethod
    def of(cls, row: RoomPair, spec: PairSpec, units: str, texts: Texts | None = None) -> "Form":
        data = edited_data(spec)
        return cls(texts_of(data, units) if texts is None else texts, units, row.stamp, json.dumps(data))

    def with_texts(self, texts: Texts) -> "Form":
        return Form(texts, self.units, self.stamp, self.base)

    @property
    def shown(self) -> str:
        """The page sends this back, which tells what was changed on it."""
        return json.dumps({name: text for name, text in self.texts.items() if text and EXACT not in name})

    def base_data(self) -> Data:
        """Raises BrokenFormError."""
        try:
            return edited_data(validated(PairSpec, json.loads(self.base)))
        except (ValueError, RecursionError):
            raise BrokenFormError from None


class Arranged(NamedTuple):
    texts: Texts
    news: list[str]


@dataclass(frozen=True)
class Submission:
    """`shown` has the texts that the page was given; `unconfirmed` is what it sent since, without an answer.

    `choices` settle the conflicts that were shown for the stamp `choices_for`. `typing` names the stay in a
    text field during which it was sent. One `from_history` is an undo or redo, and so no new step.
    """

    form: Form
    actions: Sequence[str] = ()
    shown: Texts = field(default_factory=dict)
    unconfirmed: Sequence["Submission"] = ()
    choices: dict[str, str] = field(default_factory=dict)
    choices_for: str = ""
    typing: str = ""
    from_history: bool = False

    def arranged(self, otherwise_shown: Texts, library: Library) -> list[Arranged]:
        """Each unconfirmed request, and last this one. In turn, as they tell what was typed before what."""
        found: list[Arranged] = []
        versions: list[Texts] = []
        page = None
        for one in (*self.unconfirmed, self):
            if one.shown != page:
                page, versions = one.shown, []
            shown = confirmed(one.shown or otherwise_shown, one.actions)
            sizes = turned_sizes(one.form.texts, shown)
            earlier = [
                {name: text for name, text in version.items() if name not in sizes}
                for version in (shown, *versions)
            ]
            texts = with_suggestions(with_settings(one.form.texts | sizes, one.actions), one.actions)
            texts, news = Carrying(texts, earlier, self.form.units).carried()
            texts, chosen = Suiting(texts, shown, library, self.form.units).suited()
            versions.append(texts)
            kept = ["The rooms keep their height and plan."] * bool(sizes)
            found.append(Arranged(rearranged(texts, one.actions), kept + chosen + news))
        return found
