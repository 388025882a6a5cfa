"""The model that a project's questions are about, and the answers so far."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from ...ifc.answers import Answers, label_of
from ...ifc.building import Building
from ...models import ModelImport, ModelUpload, Project
from ...schema import PairSpec, validated
from ...storage.locking import ConflictError, changing


@lru_cache(maxsize=2)
def building_of(text: str) -> Building:
    return Building.model_validate_json(text)


@dataclass(frozen=True)
class Current:
    """`upload` is the latest that has been read. `row` is unsaved until the first answer."""

    upload: ModelUpload
    row: ModelImport

    @property
    def building(self) -> Building:
        return building_of(self.upload.building)

    @cached_property
    def answers(self) -> Answers:
        return validated(Answers, self.row.answers)

    @property
    def stamp(self) -> str:
        """A form carries the one that it was made from."""
        return f"{self.upload.pk}.{self.row.version}"

    @property
    def is_imported(self) -> bool:
        return self.row.imported_id == self.upload.pk and self.row.answers == self.row.imported_answers


def current_model(project: Project) -> Current | None:
    upload = project.model_uploads.exclude(building="").first()
    row = ModelImport.objects.filter(project=project).first() or ModelImport(project=project)
    return Current(upload, row) if upload else None


def waiting_model(project: Project) -> str:
    """The name of a model that, or whose answers, the pairs do not show yet. It loads no building."""
    upload = project.model_uploads.exclude(building="").values_list("pk", "file_name").first()
    if upload is None:
        return ""
    rows = ModelImport.objects.filter(project=project).values_list("imported", "answers", "imported_answers")
    imported, answers, imported_answers = rows.first() or (None, None, None)
    return upload[1] if (imported, imported_answers) != (upload[0], answers) else ""


def unlike_the_model(project_id: int, pairs: Iterable[PairSpec]) -> frozenset[str]:
    """The names of those whose junctions are of other types than were imported, in whatever order."""
    if not (placed := [pair for pair in pairs if pair.in_model]):
        return frozenset()
    rows = ModelImport.objects.filter(project=project_id)
    made = rows.values_list("imported_pairs", flat=True).first() or {}
    return frozenset(
        pair.name
        for pair in placed
        if made.get(pair.in_model, {}).get("data")
        and Counter(one.type for one in pair.junctions)
        != Counter(one["type"] for one in made[pair.in_model]["data"]["junctions"])
    )


def save_answers(project: Project, stamp: str, **changes: Any) -> Current:
    """Set these keys of the Answers. Raises ConflictError, or InvalidInputError."""
    with changing(project.pk) as held:
        current = current_model(held)
        if current is None or current.stamp != stamp:
            raise ConflictError(current)
        values = dict(current.answers) | changes
        seen = {one.id: one.layers for one in current.building.types if one.id in values["types"]}
        values["layers_seen"] = seen | values["layers_seen"]
        if "rooms" in changes:
            labels = {room.id: label_of(room) for room in current.building.rooms}
            values["labels_seen"] = values["labels_seen"] | labels
        row, answers = current.row, validated(Answers, values).as_data()
        if answers != row.answers or row.pk is None:
            row.answers, row.version = answers, row.version + 1
            row.save()
        return Current(current.upload, row)
