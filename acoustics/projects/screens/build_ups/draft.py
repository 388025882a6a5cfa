"""A build-up as it is being typed, and the record that it makes."""

from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from itertools import zip_longest
from typing import Any

from django.http import QueryDict

from acoustics.engine.build_ups.layers import MATERIALS, MOST_LAYERS, STEEL_RANGE_MM, layers_of
from acoustics.engine.errors import InputError
from acoustics.projects import storage
from acoustics.projects.estimates.base import clipped
from acoustics.projects.models import OwnRecord
from acoustics.projects.schema import validated
from acoustics.projects.schema.units import SizeError
from catalog.records import LiningRecord
from catalog.validation import InvalidInputError

from .rows import Fault, Row, rows_of
from .same_layers import written_code
from .setting import START_STEEL_MM, Setting
from .sizes import SYMBOLS, read_steel, steel_text

_DESCRIPTION_LENGTH = 1000
_MOST_ROWS = 2 * MOST_LAYERS


def described(short_code: str) -> str:
    words = "; ".join(layer.label for layer in layers_of(short_code))
    return words and clipped(f"{words}.", _DESCRIPTION_LENGTH)


@dataclass(frozen=True)
class Draft:
    """`rewritten` says that the rows are not those on the page: they follow a short code, or other units."""

    rows: list[Row]
    units: str
    steel: str = ""
    code: str = ""
    description: str = ""
    rewritten: bool = False

    @classmethod
    def first(cls, setting: Setting, stored: OwnRecord | None, pasted: str = "") -> "Draft":
        """From a pasted code, or else the layers of the record held, or else a common build-up."""
        held, units = setting.held, setting.project.units
        if pasted:
            short_code, steel_mm = pasted, None
        elif held and (short_code := written_code(held)):
            steel_mm = held.steel_mm
        else:
            short_code, steel_mm = setting.use.start, START_STEEL_MM
        draft = cls(setting.in_order(rows_of(short_code, units)), units)
        draft = replace(draft, steel=steel_text(steel_mm, units) if draft.has_steel else "")
        if stored is None:
            return draft
        # A proposed description stays proposed, so that it follows the layers.
        own_words = stored.values.get("description", "")
        return replace(
            draft, code=held.code, description="" if own_words == described(held.build_up) else own_words
        )

    @classmethod
    def posted(cls, post: QueryDict, setting: Setting) -> "Draft":
        """`typed_in` are the units of the sizes sent. With `lead`, the short code was typed last."""
        units = "imperial" if post.get("units") == "imperial" else "metric"
        typed_in = post["typed_in"] if post.get("typed_in") in SYMBOLS else units
        columns = (post.getlist(cell.name)[:_MOST_ROWS] for cell in fields(Row))
        rows, steel = [Row(*texts) for texts in zip_longest(*columns, fillvalue="")], post.get("steel", "")
        if typed_in != units:
            rows = [row.converted(str(typed_in), units) for row in rows]
            with suppress(SizeError):
                steel = steel_text(read_steel(steel, str(typed_in)), units)
        if post.get("lead"):
            rows = setting.in_order(rows_of(post.get("short_code", ""), units))
        code, description = (post.get(key, "").strip() for key in ("code", "description"))
        return cls(
            rows, units, steel, code, description, rewritten=bool(post.get("lead")) or typed_in != units
        )

    @property
    def has_steel(self) -> bool:
        return any(row.known and MATERIALS[row.material].takes_steel for row in self.rows)


@dataclass
class Outcome:
    """`faults` are by row, and `problems` by field or, for the whole, by "". `shown` is `record` on its base."""

    short_code: str = ""
    record: Any = None
    shown: Any = None
    faults: dict[int, Fault] = field(default_factory=dict)
    problems: dict[str, str] = field(default_factory=dict)

    @property
    def sound(self) -> bool:
        return not self.faults and not self.problems

    @property
    def waiting_for(self) -> str:
        """The first thing to mend, in words that stand away from its field."""
        for number, fault in self.faults.items():
            return f"Layer {number + 1}: {fault.message}"
        return next(iter(self.problems.values()), "")


def steel_of(draft: Draft) -> float | None:
    """In mm. Raises SizeError."""
    if not draft.has_steel or not draft.steel.strip():
        return None
    steel_mm, (least, most) = read_steel(draft.steel, draft.units), STEEL_RANGE_MM
    if not least <= steel_mm <= most:
        limits = " to ".join(steel_text(limit, draft.units) for limit in STEEL_RANGE_MM)
        raise SizeError(f"Give the steel’s thickness, from {limits} {SYMBOLS[draft.units]}, not its gauge.")
    return steel_mm


def _record(setting: Setting, stored: OwnRecord | None, layers: dict[str, Any]) -> Any:
    """A stored build-up keeps what it is used as, since other places may rely on that."""
    model = storage.RECORD_TYPES[setting.use.makes]
    if stored:
        return validated(model, stored.values | layers)
    copied = setting.held.as_data() if setting.held and setting.held.build_up else {}
    cautions = {key: copied[key] for key in ("warning", "fire_safety") if key in copied}
    return validated(
        model, cautions | layers | {"position" if model is LiningRecord else "kind": setting.use.fits}
    )


def _named(draft: Draft, setting: Setting, stored: OwnRecord | None, outcome: Outcome) -> None:
    """Gives the record its code and description, whose mistakes must not hide the estimate."""
    code = draft.code or (stored.code if stored else setting.proposed_code())
    names = {"code": code, "description": draft.description or described(outcome.short_code)}
    try:
        outcome.record = validated(type(outcome.record), outcome.record.as_data() | names)
    except InvalidInputError as error:
        outcome.problems |= {str(problem.place[0]): problem.message for problem in error.problems}
        return
    taken = setting.record_named(outcome.record.code)
    if taken and not (stored and taken.code == stored.code):
        outcome.problems["code"] = f"There is a record {taken.code} already. Choose another code."


def work_out(draft: Draft, setting: Setting, stored: OwnRecord | None) -> Outcome:
    """`stored` is the build-up that the draft is to replace."""
    parts = {number: row.read(draft.units) for number, row in enumerate(draft.rows) if row.material}
    outcome = Outcome(faults={number: part for number, part in parts.items() if isinstance(part, Fault)})
    if len(parts) > MOST_LAYERS:
        outcome.faults.pop(max(parts), None)
        outcome.problems[""] = f"A build-up has at most {MOST_LAYERS} layers. Count like boards together."
    if not parts:
        outcome.problems[""] = "Add a layer, or paste a short code."
    if outcome.sound:
        outcome.short_code = "_".join(map(str, setting.in_order(list(parts.values()))))
    try:
        layers = {"code": "new", "build_up": outcome.short_code, "steel_mm": steel_of(draft)}
    except SizeError as error:
        outcome.problems["steel"] = str(error)
    if not outcome.sound:
        return outcome
    try:
        record = _record(setting, stored, layers)
        outcome.shown = setting.place.worked_out(record) if setting.place else record
    except InvalidInputError as error:
        place, message = error.problems[0].place[1:], error.problems[0].message
    except InputError as error:
        place, message = error.place, error.message
    else:
        outcome.record = record
        _named(draft, setting, stored, outcome)
        return outcome
    if place and isinstance(place[-1], int):
        outcome.faults[setting.in_order(list(parts))[place[-1]]] = Fault("material", message)
    else:
        outcome.problems[""] = message
    return outcome
