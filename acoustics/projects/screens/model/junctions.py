"""The step that asks how each kind of meeting between types is built."""

import hashlib
import json
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect

from acoustics.projects import storage
from acoustics.projects.building.from_model.current import Current, save_answers
from acoustics.projects.building.from_model.questions import first_open
from acoustics.projects.calculation.junction_choice import Meeting
from acoustics.projects.ifc.pairing.details import Keys, MeetingKind, meeting_kinds, options_for
from acoustics.projects.ifc.pairing.elements import Elements
from acoustics.projects.schema import JUNCTION_KINDS, validated
from acoustics.projects.storage.locking import ConflictError
from catalog.library import Library
from catalog.screens.spectrum_field.cells import plain_number
from catalog.validation import InvalidInputError

from ..editor.form.wording import choice_label
from .steps import CHANGED_MEANWHILE, about_the_model, render_step

_EDGES = {"wall-floor": "Floor", "wall-ceiling": "Ceiling", "wall-wall": "Wall", "floor-wall": "Wall"}
_SHAPES = {
    "t": "T",
    "cross": "cross",
    "staggered": "staggered",
    "corner": "corner",
    "unresolved": "unresolved",
}
_WORDS = {
    "rigid-cross": "Rigid",
    "rigid-t": "Rigid",
    "clt-t": "CLT, the flanking panels are cut",
    "no-contact": "No structural contact",
    "given-kij": "Kij of your own…",
    "specified": "Specified: work out what it must reach",
}
# By the type that asks for them: each field's name, label and unit, and the keys that it fills.
_FIELDS: dict[str, tuple[tuple[str, str, str, tuple[str, ...]], ...]] = {
    "flexible": (
        ("load", "Load on the interlayer", "kN/m²", ("load_kn_m2",)),
        ("stiffness", "Dynamic stiffness", "MN/m³", ("stiffness_mn_m3",)),
    ),
    "given-kij": (
        ("straight", "Kij, straight on", "dB", ("kij_db.Ff",)),
        ("corner", "Kij, round the corner", "dB", ("kij_db.Fd", "kij_db.Df")),
        ("reference", "Source of the data", "", ("reference",)),
    ),
}


def _in_words(keys: Keys, meeting: Meeting, library: Library) -> str:
    kind = keys["type"]
    nouns = dict(zip(("separating", "flanking"), meeting.position.split("-"), strict=True))
    if meeting.position == "wall-wall":
        nouns = {key: f"{key} wall" for key in nouns}
    if kind == "measured":
        return f"Tested: {keys['data']}, {library.junctions[keys['data']].description}"[:110].rstrip(", ")
    if kind == "flexible":
        return f"Flexible interlayers that hold the {nouns[keys['isolated']]}…"
    if kind == "clt-cross":
        return f"CLT, the {nouns[keys['continuous']]} runs through"
    if kind == "timber-frame":
        return f"Timber frame: {choice_label('detail', keys['detail']).lower()}"
    return _WORDS.get(kind) or str(JUNCTION_KINDS[kind].model_config["title"])


def _value_at(detail: Keys, place: str) -> str:
    value: Any = detail
    for key in place.split("."):
        value = value.get(key) if value else None
    return value if isinstance(value, str) else "" if value is None else plain_number(value)


@dataclass
class Row:
    """One kind of meeting. `typed` has its fields' texts, and `detail` is None while they are wrong."""

    kind: MeetingKind
    name: str
    options: list[tuple[str, str, str]]
    chosen: str
    is_new: bool
    typed: dict[str, str]
    errors: dict[str, str] = field(default_factory=dict)
    detail: Keys | None = None

    @property
    def edge(self) -> str:
        return _EDGES[self.kind.meeting.kind]

    @property
    def shapes(self) -> str:
        return ", ".join(
            f"{self.kind.shapes[key]} {word}" for key, word in _SHAPES.items() if self.kind.shapes[key]
        )

    @property
    def extras(self) -> list[tuple[str, list[dict[str, str]]]]:
        offered = {kind for _, _, kind in self.options}
        return [
            (
                kind,
                [
                    {"name": name, "label": label, "unit": unit, "text": self.typed[name]}
                    | {"error": self.errors.get(name, "")}
                    for name, label, unit, _ in fields
                ],
            )
            for kind, fields in _FIELDS.items()
            if kind in offered
        ]

    def read(self, posted: QueryDict) -> None:
        if posted.get(self.name) not in {value for value, _, _ in self.options}:
            self.errors["detail"] = "This has changed since the page was made. Check it, and go on."
            return
        self.chosen = str(posted[self.name])
        self.typed = {name: str(posted.get(f"{self.name}.{name}", "")) for name in self.typed}
        keys = json.loads(self.chosen)
        fields = _FIELDS.get(keys.get("type"), ())
        for name, _, _, places in fields:
            for *above, key in (place.split(".") for place in places):
                (keys.setdefault(above[0], {}) if above else keys)[key] = self.typed[name]
        try:
            found = validated(JUNCTION_KINDS[keys["type"]], keys | {"assembly": "any"}) if fields else None
        except InvalidInputError as error:
            wrong = {".".join(map(str, problem.place[:2])): problem.message for problem in error.problems}
            self.errors = {name: wrong[places[0]] for name, _, _, places in fields if places[0] in wrong}
        else:
            self.detail = (
                found.model_dump(mode="json", include=set(keys), exclude_none=True) if found else keys
            )


def _row(kind: MeetingKind, elements: Elements) -> Row:
    library, answers = elements.library, elements.answers
    # Where a T and a cross differ, the cross says what runs through, and a T follows from it.
    usual = [keys for keys in kind.usual(library, answers.standard) if keys["type"] != "clt-t"] or [
        {"type": "clt-t"}
    ]
    as_usual = " or ".join(dict.fromkeys(_in_words(keys, kind.meeting, library) for keys in usual))
    options = [
        (json.dumps(keys), _in_words(keys, kind.meeting, library) if keys else as_usual, keys.get("type", ""))
        for keys, _ in options_for(kind.meeting, library)
    ]
    chosen = kind.chosen(answers.details, library)
    value = json.dumps(chosen.keys if chosen else {})
    # The usual detail is not offered a second time under its own name.
    options = [one for at, one in enumerate(options) if not at or one[1] != options[0][1] or one[0] == value]
    stored = answers.details[kind.key] if chosen else {}
    typed = {
        name: _value_at(stored, places[0]) for fields in _FIELDS.values() for name, _, _, places in fields
    }
    name = "detail-" + hashlib.blake2b(kind.key.encode(), digest_size=6).hexdigest()
    return Row(kind, name, options, value, bool(answers.details) and not chosen, typed)


@about_the_model
def ask_junctions(request: HttpRequest, current: Current) -> HttpResponse:
    project, status = current.upload.project, 200
    library = storage.context_of(project).library
    if (step := first_open(current.building, current.answers, library)) in ("dwellings", "types"):
        return redirect(f"projects:model-{step}", project.pk)
    elements = Elements(current.building, current.answers, library)
    order = {key: rank for rank, key in enumerate(elements.uses.asked_for)}
    kinds = sorted(
        meeting_kinds(elements),
        key=lambda one: (order[one.separating.type.id], one.meeting.kind, order[one.flanking.type.id]),
    )
    rows = [_row(kind, elements) for kind in kinds]
    if request.method == "POST":
        for row in rows:
            row.read(request.POST)
        details = current.answers.details | {
            row.kind.key: row.detail for row in rows if row.detail is not None
        }
        try:
            current = save_answers(project, request.POST.get("stamp", ""), details=details)
        except ConflictError:
            messages.warning(request, CHANGED_MEANWHILE)
            status = 409
        else:
            if not any(row.errors for row in rows):
                return redirect("projects:model-preview", project.pk)
            status = 422
    groups = [list(group) for _, group in groupby(rows, lambda row: row.kind.separating.type.id)]
    return render_step(request, current, "junctions", {"groups": groups, "failed": status == 422}, status)
