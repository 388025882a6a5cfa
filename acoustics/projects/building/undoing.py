"""What the undoing of a deletion, a sharing and a replacement have in common. The caller holds the project."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import F
from django.utils import timezone

from .. import storage
from ..models import Construction, Project, RoomPair
from ..schema import ConstructionSpec, validated
from ..storage import saving
from ..storage.recalculating import Move, recalculate
from ..storage.wording import counted
from .names import free_name, listed

Kept = dict[str, Any]


@dataclass
class Undone:
    """The `count` of pairs that are back, and what is not as it was. A step with pairs `left` can be tried again."""

    count: int = 0
    left: bool = False
    remarks: list[str] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)

    def remark(self, words: str, names: Sequence[str]) -> None:
        if names:
            self.remarks.append(f"{words}: {listed(names)}.")

    def leave(self, why: str, names: Sequence[str]) -> None:
        self.left |= bool(names)
        self.remark(f"Left as it stands, because {why}", names)

    def leave_deleted(self, count: int) -> None:
        self.left = True
        self.remarks.append(f"Deleted since: {counted(count, 'room pair')}.")

    def renew(self, project: Project, pair_ids: Iterable[int], user: Any) -> None:
        pairs = project.pairs.filter(pk__in=list(pair_ids))
        self.count = pairs.update(version=F("version") + 1, updated_at=timezone.now(), updated_by=user)
        project.constructions.filter(pairs=None).delete()
        self.moves = recalculate(project, pairs)
        refused = list(pairs.exclude(problem="").values_list("name", flat=True))
        self.remark("Cannot be calculated with the records as they now are", refused)


def kept_constructions(rows: Iterable[RoomPair]) -> dict[str, Kept]:
    """By their ids. The pairs come `with_inputs`."""
    return {
        str(row.pk): {"name": row.name, "version": row.version, "built": storage.construction_data(row)}
        for row in {pair.construction for pair in rows}
    }


def bring_back(project: Project, pk: str, kept: Kept, names: Sequence[str], undone: Undone) -> Construction:
    """For the pairs with these `names`. One that others still share is joined as it stands."""
    spec = validated(ConstructionSpec, kept["built"])
    standing = project.constructions.filter(pk=pk).first()
    if standing and standing.name and standing.values["orientation"] == spec.orientation:
        if storage.construction_spec(standing) != spec:
            undone.remark(f"“{standing.name}” has been edited since, and that now holds for these too", names)
        return standing
    name = kept["name"] and free_name(kept["name"], project.constructions.values_list("name", flat=True))
    if standing or name != kept["name"]:
        undone.remark(f"Built as before, but now under the name “{name}”", names)
    row = Construction(
        pk=None if standing else int(pk), project=project, name=name, version=kept["version"] + 1
    )
    return saving.insert_construction(row, spec)
