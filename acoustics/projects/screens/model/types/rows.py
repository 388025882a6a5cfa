"""Reads one type's fields into its answer, and works out what is shown beside them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from acoustics.engine.build_ups.layers import layers_of, parse, short_code_of
from acoustics.engine.errors import InputError
from acoustics.projects.ifc.answers import TypeAnswer
from acoustics.projects.ifc.pairing.elements import Elements
from acoustics.projects.ifc.proposals.types import code_for
from acoustics.projects.ifc.type_records import built_record
from acoustics.projects.schema import validated
from acoustics.projects.schema.units import SizeError
from acoustics.projects.screens.build_ups.draft import Draft, described, steel_of
from acoustics.projects.screens.build_ups.rows import rows_of
from acoustics.projects.screens.build_ups.sizes import mass_text, thickness_text
from catalog.library.shelves import UnknownCodeError
from catalog.screens.sections import Frame, section_svg
from catalog.screens.spectrum_charts import rating_texts
from catalog.validation import InvalidInputError

from .questions import WITH_A_RECORD, Question, Questions, Typed

_SECTION = Frame(76, 76, 0.2)
# A thickness is questioned if it is off by more than this share and this many mm.
_OFF_BY, _OFF_BY_MM = 0.15, 20


@dataclass
class Row:
    """`answer` is None if there are `errors`, which are by field."""

    question: Question
    typed: Typed
    answer: TypeAnswer | None = None
    record: Any = None
    errors: dict[str, str] = field(default_factory=dict)
    uncounted: list[str] = field(default_factory=list)

    @property
    def has_steel(self) -> bool:
        return self.draft.has_steel

    @property
    def draft(self) -> Draft:
        units = self.question.among.units
        return Draft(rows_of(self.typed.layers, units), units, self.typed.steel)

    @property
    def as_proposed(self) -> bool:
        proposed, typed = self.question.proposal.answer, self.typed
        if proposed is None or proposed.role != typed.role:
            return False
        return not proposed.build_up or (typed.source, typed.layers) == ("layers", proposed.build_up)

    @property
    def state(self) -> str:
        if self.answer is None:
            return "open"
        if self.question.is_outdated:
            return "proposed" if self.as_proposed else "changed"
        if self.answer == self.question.stored:
            return "confirmed"
        return "proposed" if self.as_proposed and not self.question.stored else "changed"

    @property
    def in_words(self) -> str:
        return described(self.record.build_up) if self.typed.source == "layers" else self.record.description

    @property
    def ratings(self) -> dict[str, str]:
        """The one of the project's standard."""
        texts = rating_texts(self.record.ratings, change=self.typed.role == "lining")
        astm = self.question.among.answers.standard == "astm"
        return {name: text for name, text in texts.items() if name.endswith("STC") == astm}

    @property
    def facts(self) -> list[str]:
        units, mass = self.question.among.units, self.record.mass_kg_m2
        facts = [mass_text(mass, units)] if mass else []
        return facts + ([thickness_text(self.record.thickness_mm, units)] if self.record.thickness_mm else [])

    @property
    def section(self) -> str:
        kind = self.question.of_type.kind
        lies_as = (
            "floor"
            if kind == "flooring" or getattr(self.record, "position", "floor") == "floor"
            else "ceiling"
        )
        used_as = "wall" if self.question.of_type.upright else lies_as
        return section_svg(self.record, labels=False, used_as=used_as, frame=_SECTION)

    @property
    def warnings(self) -> list[str]:
        estimate, misfit = self.record.estimate, self.question.place(self.typed.role).misfit(self.record)
        warnings = [*([misfit.text] if misfit else []), *(estimate.warnings if estimate else ())]
        chosen, drawn = self.record.thickness_mm, self.question.of_type.thickness_mm
        # A proposal's remarks say what it leaves out.
        if chosen and not self.as_proposed and abs(chosen - drawn) > max(_OFF_BY * drawn, _OFF_BY_MM):
            thickness = thickness_text(chosen, self.question.among.units)
            warnings.append(f"This is {thickness} thick, but the model has {self.question.thickness}.")
        return warnings + list(dict.fromkeys(self.uncounted))


class _RefusedError(Exception):
    """With the field's name and the message."""


def _code(question: Question, role: str, taken: Collection[str]) -> str:
    """That of its earlier layers, unless a record that was made otherwise has it now."""
    stored, own = question.stored, question.own_build_up
    waiting = stored and stored.build_up and not question.place(role).shelf.get(stored.code)
    if stored and stored.role == role and (own or waiting):
        return stored.code
    return code_for(question.of_type, question.among.library, taken)


def _of_layers(row: Row, taken: Collection[str]) -> tuple[TypeAnswer, Any]:
    question, typed = row.question, row.typed
    if not typed.layers:
        raise _RefusedError("layers", "Build its layers with “Edit layers”, or choose a record.")
    stored, own = question.stored, question.own_build_up
    try:
        layers = short_code_of(parse(typed.layers))
        given = {"build_up": layers, "steel_mm": steel_of(row.draft)}
        untouched = stored and (stored if stored.build_up else own)
        # A size that is only shown rounded must not change by being sent back.
        if untouched and typed[:4] == question.answered[:4]:
            given = {"build_up": untouched.build_up, "steel_mm": untouched.steel_mm}
        answer = validated(
            TypeAnswer, {"role": typed.role, "code": _code(question, typed.role, taken), **given}
        )
        record = built_record(question.of_type, answer)
    except SizeError as error:
        raise _RefusedError("steel", str(error)) from None
    except InputError as error:
        raise _RefusedError("layers", _at_layer(error.place, error.message)) from None
    except InvalidInputError as error:
        raise _RefusedError("layers", _at_layer(error.problems[0].place, error.problems[0].message)) from None
    if own and own.code == answer.code and _same_layers(own, answer):
        return TypeAnswer(role=answer.role, code=answer.code), own
    return answer, record


def _same_layers(record: Any, answer: TypeAnswer) -> bool:
    return layers_of(record.build_up) == layers_of(answer.build_up) and record.steel_mm == answer.steel_mm


def _at_layer(place: tuple[Any, ...], message: str) -> str:
    return f"Layer {place[-1] + 1}: {message}" if place and isinstance(place[-1], int) else message


def _of_record(row: Row) -> tuple[TypeAnswer, Any]:
    if not row.typed.record:
        raise _RefusedError("record", "Choose a record, or give its layers.")
    try:
        record = row.question.place(row.typed.role).shelf[row.typed.record[:200]]
    except UnknownCodeError as error:
        raise _RefusedError("record", str(error)) from None
    return validated(TypeAnswer, {"role": row.typed.role, "code": record.code}), record


def _answer(row: Row, taken: Collection[str]) -> tuple[TypeAnswer, Any]:
    question, role = row.question, row.typed.role
    if role not in question.roles:
        raise _RefusedError("role", "Choose what it counts as.")
    if role != "assembly" and (alone := question.counts["alone"]):
        pairs = "1 pair" if alone == 1 else f"{alone} pairs"
        what = question.roles["assembly"].lower()
        raise _RefusedError("role", f"It is all that parts the rooms of {pairs}, so it must count as {what}.")
    if role not in WITH_A_RECORD:
        return validated(TypeAnswer, {"role": role}), None
    source = "record" if row.typed.source == "record" else "layers"
    answer, record = _of_record(row) if source == "record" else _of_layers(row, taken)
    misfit = question.place(role).misfit(record)
    if misfit and misfit.refused:
        raise _RefusedError(source, misfit.text)
    return answer, record


def read_row(question: Question, typed: Typed, taken: Collection[str]) -> Row:
    """New layers get a code that is not `taken`."""
    row = Row(question, typed)
    try:
        row.answer, row.record = _answer(row, taken)
    except _RefusedError as error:
        row.errors = dict([error.args])
    return row


def tell_uncounted(questions: Questions, rows: Sequence[Row]) -> None:
    """Say at each lining where it will not count. `rows` has every type that is asked for."""
    types = {row.question.of_type.id: row.answer or TypeAnswer(role="ignored") for row in rows}
    answers = questions.answers.model_copy(update={"types": types})
    for one, base in Elements(questions.current.building, answers, questions.library).uncounted().items():
        why = (
            "that face has another lining. Make one lining of the two."
            if one.crowded
            else "no method covers it there. Add its layers to that type’s, and count this one as nothing."
        )
        for row in rows:
            if row.answer and (row.answer.role, row.answer.code) == ("lining", one.lining):
                row.uncounted.append(f"It will not count on “{base.name}”, as {why}")
