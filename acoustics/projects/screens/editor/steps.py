"""Keeping each saved edit as a step that can be undone, under the name of what was changed."""

from typing import Any

from acoustics.projects.calculation.entered_for import rank_of, values_by_name
from acoustics.projects.models import RoomPair, UndoStep
from acoustics.projects.schema import PairSpec
from acoustics.projects.storage.history import History, record_pair_step

from .dependants import lifted_locks
from .form.fields import Texts, full_title, nearest, tree, walk
from .form.typed import Data, edited_data

_ITEMS = {"junctions": "a junction", "airborne": "an airborne path"}
# These change much else with them.
_CAUSES = ("orientation", "standard", "method")


def to_go_back_to(old: PairSpec, new: PairSpec) -> Data:
    """With the locks that the change lifted, and no others: those may be set or cleared meanwhile."""
    lifted = lifted_locks(old, new)
    return edited_data(old) | ({"locked": lifted} if lifted else {})


def record_edit(
    row: RoomPair, user: Any, old: PairSpec, new: PairSpec, texts: Texts, typing: str
) -> History | None:
    before, after = edited_data(old), edited_data(new)
    if before == after:
        return None
    values = {"description": _title(before, after, texts), "before": to_go_back_to(old, new), "after": after}
    return record_pair_step(row, user, kind=UndoStep.Kind.EDIT, typing=typing, **values)


def _title(before: Data, after: Data, texts: Texts) -> str:
    for key, item in _ITEMS.items():
        if added := len(after.get(key, ())) - len(before.get(key, ())):
            return f"{'Adding' if added > 0 else 'Removing'} {item}"
    old, new = dict(values_by_name(before)), dict(values_by_name(after))
    changed = [name for name in new | old if old.get(name) != new.get(name)]
    # A key is cleared only by those that rank before it.
    changed.sort(key=lambda name: (name not in _CAUSES, rank_of(name) or 0))
    nodes = dict(walk(tree(texts)))
    first, *others = dict.fromkeys(nearest(name, nodes) for name in changed or [""])
    title = "How the rooms lie" if first == "orientation" else full_title(first, nodes) or "An edit"
    return title + f" and {len(others)} more" * bool(others)
