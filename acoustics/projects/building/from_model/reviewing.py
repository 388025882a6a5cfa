"""What a model left open in a project's pairs, and marking it as reviewed."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple

from ... import storage
from ...calculation.differences import junction_name, separating_name
from ...models import Construction, Junction, Project, RoomPair
from ...schema import ConstructionSpec, validated
from ...storage import saving
from ...storage.locking import changing
from ..plans import Step, finish


class OpenPart(NamedTuple):
    """Of a construction, with the pairs that have it. `number` is 0 for the separating element, and 1 for J1."""

    construction: Construction
    pairs: list[RoomPair]
    number: int
    title: str
    assumed: str
    taken_as: str

    @property
    def key(self) -> str:
        """It changes with every edit, so that nobody marks what they have not seen."""
        return f"{self.construction.pk}.{self.construction.version}.{self.number}"


def _taken_as(part: Any) -> str:
    codes = (getattr(part, key, None) for key in ("data", "assembly", "receiving_assembly"))
    return ", ".join(filter(None, (part.model_config.get("title"), *codes)))


def count_open(project: Project) -> int:
    separating = project.constructions.filter(values__separating__has_key="assumed")
    junctions = Junction.objects.filter(construction__project=project, values__has_key="assumed")
    return (
        separating.exclude(values__separating__has_key="reviewed").count()
        + junctions.exclude(values__has_key="reviewed").count()
    )


def open_parts(project: Project) -> list[OpenPart]:
    """In the order of the pairs."""
    pairs = defaultdict(list)
    for row in storage.with_inputs(project.pairs.all()):
        pairs[row.construction].append(row)
    found = []
    for construction, rows in pairs.items():
        spec = storage.construction_spec(construction)
        for index, part in enumerate((spec.separating, *spec.junctions)):
            if part.assumed and not part.reviewed:
                title = junction_name(spec, index - 1) if index else separating_name(spec)
                found.append(OpenPart(construction, rows, index, title, part.assumed, _taken_as(part)))
    return found


def mark_reviewed(project: Project, keys: Collection[str], user: Any) -> int:
    """Gives the number of parts that are now marked. One that has changed meanwhile is not."""
    with changing(project.pk) as held:
        chosen = [part for part in open_parts(held) if part.key in keys]
        data = {part.construction: storage.construction_spec(part.construction).as_data() for part in chosen}
        for part in chosen:
            keys_of = data[part.construction]
            (keys_of["separating"], *keys_of["junctions"])[part.number]["reviewed"] = True
        for construction, values in data.items():
            saving.store_construction(construction, validated(ConstructionSpec, values))
        rows = storage.with_inputs(held.pairs.filter(construction__in=list(data)))
        finish(held, [Step(row, storage.pair_spec(row), {}) for row in rows], user)
    return len(chosen)
