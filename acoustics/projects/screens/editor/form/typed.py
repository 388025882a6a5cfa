"""Between a pair's data and the texts in the editor's fields. The schema judges the values, not this."""

import json
from dataclasses import dataclass, field
from typing import Any

from acoustics.engine.errors import Place
from acoustics.projects.schema import PairSpec, validated
from acoustics.projects.schema import units as sizes
from catalog.reading import ReadError, read_pasted
from catalog.reading.numbers import looks_like_number
from catalog.screens.spectrum_field.cells import KINDS, plain_number
from catalog.validation import InvalidInputError, Problem

from .fields import KEPT_KEYS, LISTS, OWN_TARGET, Node, Texts, name_of, tree, walk

Data = dict[str, Any]
# Beside a size or a spectrum, its stored value. While the field still shows that value, it is kept exactly.
EXACT = ":exact"
_MAX_EXACT_LENGTH = 2000


def edited_data(spec: PairSpec) -> Data:
    return spec.model_dump(mode="json", exclude_defaults=True, exclude=set(KEPT_KEYS))


def _text(node: Node, value: Any, units: str) -> str:
    if node.kind == "size":
        return sizes.size_text(value, units, node.dimension)
    if node.kind == "check":
        return "on" if value else ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        if node.kind == "requirement":
            return OWN_TARGET
        return "; ".join(f"{band}: {plain_number(level)}" for band, level in value.items())
    return value if isinstance(value, str) else plain_number(value)


def texts_of(data: Data, units: str) -> Texts:
    """The fields' texts for data that the schema has accepted."""
    texts = {"orientation": data["orientation"]} | {
        f"{key}.{index}.type": item["type"] for key in LISTS for index, item in enumerate(data.get(key, ()))
    }

    def write(node: Node, value: Any, place: Place) -> None:
        if node.is_field:
            texts[name_of(place)] = _text(node, value, units)
        if node.kind == "size" or (node.kind in ("spectrum", "curve") and isinstance(value, dict)):
            texts[name_of(place) + EXACT] = json.dumps(value)
        if node.children and not isinstance(value, str):
            below = {str(at): item for at, item in enumerate(value)} if node.kind == "row" else value
            for child in node.children:
                if below.get(child.key) is not None:
                    write(child, below[child.key], (*place, child.key))

    write(tree(texts), data, ())
    return texts


@dataclass
class Reading:
    """What a form holds. There is a `spec` only if there is no problem. `remarks` are by field name."""

    texts: Texts
    units: str
    spec: PairSpec | None = None
    problems: list[Problem] = field(default_factory=list)
    remarks: dict[str, str] = field(default_factory=dict)


def read(texts: Texts, units: str) -> Reading:
    reading, root = Reading(texts, units), tree(texts)
    data = _value(reading, root, ())
    try:
        spec = validated(PairSpec, data)
    except InvalidInputError as error:
        nodes, unread = dict(walk(root)), {problem.place for problem in reading.problems}
        for problem in error.problems:
            place = tuple(map(str, problem.place))
            if place not in unread:
                reading.problems.append(Problem(place, _in_field_terms(problem, nodes, units)))
    else:
        reading.spec = None if reading.problems else spec
    return reading


def _in_field_terms(problem: Problem, nodes: dict[str, Node], units: str) -> str:
    """A size's limits in the units that it is typed in, and the band of a spectrum's bad value."""
    node, above = nodes.get(name_of(problem.place)), nodes.get(name_of(problem.place[:-1]))
    if above and above.kind in ("spectrum", "curve"):
        return f"{problem.place[-1]} Hz: {problem.message}"
    if node and node.kind == "size" and problem.message.startswith("Must be at"):
        low, high = (sizes.size_text(limit, units, node.dimension) for limit in node.limits)
        if units == "imperial" and node.dimension == "length":
            return f"Must be from {low} to {high}. A bare number is read as feet."
        return f"Must be from {low} to {high} {sizes.symbol(node.dimension, units)}."
    return problem.message


def _value(reading: Reading, node: Node, place: Place) -> Any:
    """None where nothing is entered."""
    text = reading.texts.get(name_of(place), "").strip()
    if node.kind == "row":
        items = [_value(reading, child, (*place, child.key)) for child in node.children]
        entered = node.required or any(item is not None for item in items)
        return ["" if item is None else item for item in items] if entered else None
    if node.kind == "group" or (node.kind == "requirement" and text == OWN_TARGET):
        values = {child.key: _value(reading, child, (*place, child.key)) for child in node.children}
        given = {key: value for key, value in values.items() if value is not None}
        return given if given or node.required or text else None
    if not text or not node.stored:
        return None
    if node.kind == "check":
        return True
    if node.kind not in ("size", "spectrum", "curve"):
        return text
    try:
        return _untouched(reading, node, place) or _parsed(reading, node, place, text)
    except (sizes.SizeError, ReadError) as error:
        reading.problems.append(Problem(place, str(error)))
        return text


def _untouched(reading: Reading, node: Node, place: Place) -> Any:
    name = name_of(place)
    try:
        exact = json.loads(reading.texts.get(name + EXACT, "")[:_MAX_EXACT_LENGTH])
        return exact if _text(node, exact, reading.units) == reading.texts[name].strip() else None
    except (ValueError, TypeError, LookupError, ArithmeticError, RecursionError):
        return None


def _parsed(reading: Reading, node: Node, place: Place, text: str) -> Any:
    if node.kind == "size":
        return sizes.parse_size(text, reading.units, node.dimension)
    if node.kind == "curve" and (looks_like_number(text) or text.isalpha()):
        return text
    kind = "seconds" if node.key.endswith("_s") else "level" if node.key == "spectrum_db" else "unrated"
    pasted = read_pasted(reading.texts[name_of(place)]).of_kinds(KINDS[kind].takes)
    spectrum = pasted.only()
    if not spectrum.values:
        raise ReadError("There is no value between 50 and 5000 Hz here.")
    if spectrum.lower_bound_hz and not reading.texts.get(name_of((*place[:-1], "lower_bound"))):
        raise ReadError(
            "Some values are marked “≥”. Tick “A lower bound” to use them."
            if node.key == "spectrum_db"
            else "This spectrum cannot keep a lower bound. Remove “≥”."
        )
    bands = list(spectrum.values)
    found = f"Read {len(bands)} bands from {bands[0]} to {bands[-1]} Hz."
    reading.remarks[name_of(place)] = " ".join([found, *pasted.all_notes])
    return dict(spectrum.values)
