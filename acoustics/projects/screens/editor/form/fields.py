"""The editor's fields, derived from the schema. A field's name is its place, such as junctions.0.assembly."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import Any, Literal

from acoustics.engine.errors import Place
from acoustics.projects.calculation.entered_for import orientation_of, unit_of
from acoustics.projects.schema import AIRBORNE_KINDS, JUNCTION_KINDS, PairSpec
from acoustics.projects.schema.pair import MAX_AIRBORNE_PATHS, MAX_JUNCTIONS
from acoustics.projects.schema.units import Dimension
from catalog.validation import MAX_CODE_LENGTH, MAX_NAME_LENGTH

from . import wording

Texts = dict[str, str]
Schema = dict[str, Any]
# A curve is a number or a spectrum. A row becomes a list. A requirement is a code, or its children.
Kind = Literal[
    "text", "notes", "number", "size", "check", "choice", "code", "spectrum", "curve", "group", "row", "requirement"
]  # fmt: skip

OWN_TARGET = "(own target)"
# Other screens change these, and saving a pair keeps them.
KEPT_KEYS = ("construction", "in_model", "model_sizes", "locked", "alternatives", "field_tests")
LISTS: dict[str, Mapping[str, Any]] = {"junctions": JUNCTION_KINDS, "airborne": AIRBORNE_KINDS}
MOST_ITEMS = {"junctions": MAX_JUNCTIONS, "airborne": MAX_AIRBORNE_PATHS}
_DIMENSIONS: dict[str, Dimension] = {"m": "length", "m2": "area", "m3": "volume"}


@dataclass(frozen=True)
class Node:
    key: str
    kind: Kind
    title: str = ""
    help: str = ""
    required: bool = False
    default: Any = None
    unit: str = ""
    dimension: Dimension = "length"
    limits: tuple[float, float] = (0, 0)
    choices: tuple[tuple[str, str], ...] = ()
    children: tuple["Node", ...] = ()
    # False for a field that is no key of its type, and only leads to another type.
    stored: bool = True

    @property
    def is_field(self) -> bool:
        return self.kind not in ("group", "row")

    def child(self, key: str) -> "Node":
        return next(child for child in self.children if child.key == key)

    @cached_property
    def below(self) -> tuple[tuple[str, "Node"], ...]:
        found: list[tuple[str, Node]] = []
        for child in self.children:
            found += [(child.key, child), *((f"{child.key}.{name}", node) for name, node in child.below)]
        return tuple(found)


def name_of(place: Place) -> str:
    return ".".join(map(str, place))


def walk(node: Node) -> Iterator[tuple[str, Node]]:
    """Every node below this one, by name."""
    return iter(node.below)


@cache
def _pair_schema() -> Schema:
    return PairSpec.model_json_schema()


def _definition(schema: Schema) -> Schema:
    """The schema without its null branch, and with its reference followed."""
    if "anyOf" in schema:
        (schema,) = (branch for branch in schema["anyOf"] if branch.get("type") != "null")
    return _pair_schema()["$defs"][schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema


def _properties(schema: Schema, skip: tuple[str, ...] = (), unit: str = "") -> tuple[Node, ...]:
    return tuple(
        _node(key, value, key in schema.get("required", ()), unit)
        for key, value in schema["properties"].items()
        if key not in skip
    )


def _node(key: str, declared: Schema, required: bool, unit_above: str = "") -> Node:
    schema = _definition(declared)
    title = wording.TITLES.get(key) or declared.get("title", "")
    unit = unit_of(key) or unit_above
    node = Node(key, "text", title, declared.get("description", ""), required, declared.get("default"), unit)
    if "oneOf" in schema:
        second = _definition(schema["oneOf"][1])
        if "properties" in second:
            return replace(node, kind="requirement", children=_properties(second))
        return replace(node, kind="curve")
    if "enum" in schema:
        choices = tuple((value, wording.choice_label(key, value)) for value in schema["enum"] if value)
        return replace(node, kind="choice", choices=choices)
    if schema["type"] in ("object", "array"):
        return _compound(node, schema)
    if schema["type"] == "boolean" and node.default:
        # A box that is not ticked sends nothing, which would stand for the default.
        return replace(node, kind="choice", choices=(("yes", "Yes"), ("no", "No")), default="yes")
    if schema["type"] == "boolean":
        return replace(node, kind="check", unit="")
    if schema["type"] == "string":
        length = schema["maxLength"]
        if length == MAX_CODE_LENGTH and key != "code":
            return replace(node, kind="code")
        return replace(node, kind="notes" if length > MAX_NAME_LENGTH else "text")
    if not unit and (dimension := _DIMENSIONS.get(key.rpartition("_")[2])):
        return replace(node, kind="size", dimension=dimension, limits=(schema["minimum"], schema["maximum"]))
    return replace(node, kind="number")


def _compound(node: Node, schema: Schema) -> Node:
    if "prefixItems" in schema:
        halves = [_node(node.key, item, node.required) for item in schema["prefixItems"]]
        return _titled(replace(node, kind="row", children=tuple(halves)), wording.HALVES)
    if "properties" in schema:
        help_text = node.help or (schema.get("description", "") if not node.required else "")
        return replace(node, kind="group", help=help_text, children=_properties(schema, unit=node.unit))
    if "propertyNames" in schema:
        each = schema["additionalProperties"]
        children = (replace(_node(key, each, False), help="") for key in schema["propertyNames"]["enum"])
        return replace(node, kind="group", children=tuple(children))
    return replace(node, kind="spectrum")


def _titled(row: Node, titles: Mapping[str, tuple[str, str]]) -> Node:
    named = titles.get(row.key) or [f"{row.title} {number + 1}" for number in range(len(row.children))]
    halves = (replace(half, key=str(at), title=named[at]) for at, half in enumerate(row.children))
    return replace(row, children=tuple(halves))


@cache
def _pair_fields(orientation: str) -> tuple[Node, ...]:
    sizes = wording.SIZES[orientation]
    nodes = (
        replace(node, title=wording.SEPARATING[orientation]) if node.key == "separating" else node
        for node in _properties(_pair_schema(), (*KEPT_KEYS, *LISTS))
    )
    return tuple(_titled(node, sizes) if node.key in sizes else node for node in nodes)


@cache
def item_fields(list_key: str, type_key: str) -> Node:
    """A junction or airborne path of one type; with an empty type, only the choice of type."""
    kinds = LISTS[list_key]
    choices = tuple((key, kind.model_config["title"]) for key, kind in kinds.items())
    type_field = Node("type", "choice", "Type", required=True, choices=choices)
    schema = _pair_schema()["$defs"][kinds[type_key].__name__] if type_key else {"properties": {}}
    children = (type_field, *_properties(schema, ("type",)))
    if list_key == "junctions" and "assembly" not in schema["properties"]:
        children += (Node("assembly", "code", "Flanking assembly", stored=False),)
    return Node("", "group", help=schema.get("description", ""), required=True, children=children)


def item_types(texts: Texts, list_key: str) -> list[str]:
    """Up to one more than the limit, so that the schema refuses too many."""
    types: list[str] = []
    while len(types) <= MOST_ITEMS[list_key] and (name := f"{list_key}.{len(types)}.type") in texts:
        types.append(texts[name] if texts[name] in LISTS[list_key] else "")
    return types


def tree(texts: Texts) -> Node:
    """All the fields of a form with these types of junctions and airborne paths."""
    return _tree(orientation_of(texts), *(tuple(item_types(texts, list_key)) for list_key in LISTS))


@lru_cache(maxsize=256)
def _tree(orientation: str, *types: tuple[str, ...]) -> Node:
    """One edit asks for the same tree several times."""
    lists = []
    for list_key, kinds in zip(LISTS, types, strict=True):
        items = (
            replace(item_fields(list_key, kind), key=str(index), title=f"{list_key[0].upper()}{index + 1}")
            for index, kind in enumerate(kinds)
        )
        lists.append(Node(list_key, "row", wording.TITLES[list_key], required=True, children=tuple(items)))
    return Node("", "group", required=True, children=(*_pair_fields(orientation), *lists))


def nearest(name: str, nodes: Mapping[str, Node]) -> str:
    """The field or group of that name, or else the closest one above it; empty if there is none."""
    while name and name not in nodes:
        name = name.rpartition(".")[0]
    return name


def full_title(name: str, nodes: Mapping[str, Node]) -> str:
    """Such as “J1, Lining in the source room”."""
    parts = name.split(".")
    chain = [nodes.get(".".join(parts[: depth + 1])) for depth in range(len(parts))]
    return ", ".join(node.title for node in chain if node and (node.kind != "row" or node is chain[-1]))
