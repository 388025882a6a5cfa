"""Reading and writing the project file (docs/project-file.md)."""

import json
from collections.abc import Iterable
from typing import Any

from catalog.reading import ReadError, decode_text
from catalog.validation import InvalidInputError, Problem

from . import MAX_OWN_RECORDS, MAX_PAIRS, PairSpec, ProjectSpec, validated
from .plans import MAX_PLANS
from .project import BROUGHT_BY_PAIRS, with_records_gathered

FORMAT = 1
MAX_FILE_BYTES = 100 * 1024 * 1024
MAX_PROBLEMS_SHOWN = 30
_LISTS = {
    "room_pairs": ("Room pair", "name", MAX_PAIRS),
    "assemblies": ("Assembly", "code", MAX_OWN_RECORDS),
    "linings": ("Lining", "code", MAX_OWN_RECORDS),
    "measured_junctions": ("Measured junction", "code", MAX_OWN_RECORDS),
    "plans": ("Plan", "name", MAX_PLANS),
}
_LEADING_KEYS = ("format", "name", "level", "source_room", "receiving_room", "construction")


class ProjectFileError(ValueError):
    """`messages` each name the room pair or record, the key and the cause."""

    def __init__(self, *messages: str) -> None:
        hidden = len(messages) - MAX_PROBLEMS_SHOWN
        self.messages = (*messages[:MAX_PROBLEMS_SHOWN], *([f"… and {hidden} more."] if hidden > 0 else []))
        super().__init__("\n".join(self.messages))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ProjectFileError(
                f"The key “{key[:60]}” stands twice in one object, so one value would be lost."
            )
        found[key] = value
    return found


def _parse(content: bytes) -> dict[str, Any]:
    if len(content) > MAX_FILE_BYTES:
        raise ProjectFileError(f"A project file may have at most {MAX_FILE_BYTES // 1024**2} MB.")
    try:
        text = decode_text(content)
        if not text.strip():
            raise ProjectFileError("The file is empty.")
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except ProjectFileError:
        raise
    except ReadError as error:
        raise ProjectFileError(f"This is not a project file. {error}") from None
    except json.JSONDecodeError as error:
        raise ProjectFileError(
            f"This is not valid JSON: line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except (RecursionError, ValueError):
        raise ProjectFileError(
            "This is not a project file: it is nested too deeply or holds a huge number."
        ) from None
    if not isinstance(data, dict):
        raise ProjectFileError(
            "A project file holds one JSON object, with the keys format, name and room_pairs."
        )
    return data


def _check_outline(data: dict[str, Any]) -> None:
    version = data.get("format")
    if type(version) is int and version > FORMAT:
        raise ProjectFileError(
            f"format: The file has format {version}; this Flankwise reads {FORMAT}. Update it."
        )
    if version is True:
        raise ProjectFileError("format: Must be 1.")
    for key, (_, _, limit) in _LISTS.items():
        if isinstance(items := data.get(key), list) and len(items) > limit:
            raise ProjectFileError(
                f"{key}: A project may have at most {limit:,}; this file has {len(items):,}."
            )


def _in_words(problem: Problem, owner: str = "") -> str:
    place = problem.place
    at = next((index for index, part in enumerate(place[:-1]) if part == "junctions"), None)
    junction = f" (J{int(place[at + 1]) + 1})" if at is not None and isinstance(place[at + 1], int) else ""
    where = ", ".join(part for part in (owner, problem.key[:200] + junction) if part)
    return f"{where}: {problem.message}" if where else problem.message


def _located(problem: Problem, data: dict[str, Any]) -> str:
    if len(problem.place) < 2 or problem.place[0] not in _LISTS or not isinstance(problem.place[1], int):
        return _in_words(problem)
    key, index = str(problem.place[0]), problem.place[1]
    noun, name_key, _ = _LISTS[key]
    item = data[key][index]
    name = item.get(name_key) if isinstance(item, dict) else None
    owner = (
        f"{noun} “{name[:200]}”"
        if isinstance(name, str) and name.strip() and name.isprintable()
        else f"{noun} {index + 1}"
    )
    return _in_words(Problem(problem.place[2:], problem.message), owner)


def read_project(content: bytes) -> ProjectSpec:
    """Check a file's keys and values. Its codes are checked when it is calculated. Raises ProjectFileError."""
    data = with_records_gathered(_parse(content))
    _check_outline(data)
    try:
        return validated(ProjectSpec, data)
    except InvalidInputError as error:
        raise ProjectFileError(*(_located(problem, data) for problem in error.problems)) from None


def pair_messages(pair: PairSpec, problems: Iterable[Problem]) -> list[str]:
    return [_in_words(problem, f"Room pair “{pair.name}”") for problem in problems]


def _names_first(data: dict[str, Any]) -> dict[str, Any]:
    return {key: data[key] for key in _LEADING_KEYS if key in data} | data


def pair_data(pair: PairSpec) -> dict[str, Any]:
    return _names_first(pair.as_data())


def write_project(project: ProjectSpec) -> bytes:
    data = _names_first(project.as_data())
    data["room_pairs"] = [_names_first(pair) for pair in data["room_pairs"]]
    # A line for each plan: indented, every point would take four.
    plans = ",\n    ".join(json.dumps(plan, ensure_ascii=False) for plan in data.pop("plans", ()))
    text = json.dumps(data, ensure_ascii=False, indent=2).removesuffix("\n}")
    return (text + (plans and f',\n  "plans": [\n    {plans}\n  ]') + "\n}\n").encode()


def json_schema() -> dict[str, Any]:
    schema = ProjectSpec.model_json_schema()
    schema["$defs"]["PairSpec"]["properties"] |= {key: schema["properties"][key] for key in BROUGHT_BY_PAIRS}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
