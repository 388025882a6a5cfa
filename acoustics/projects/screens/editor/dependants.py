"""What is kept outside the form, but was made for the pair as it was: other pairs, alternatives and locks."""

from typing import Any

from acoustics.projects.calculation.entered_for import ORIENTATIONS
from acoustics.projects.models import RoomPair
from acoustics.projects.schema import PairSpec
from catalog.validation import Problem


def turning_problems(row: RoomPair, saved: PairSpec, orientation: str) -> list[Problem]:
    """Elsewhere the sizes would change their meaning unseen: a wall's height would become a floor's depth."""
    if orientation == saved.orientation:
        return []
    rooms, messages = f"rooms that are {ORIENTATIONS[saved.orientation]}", []
    if row.construction.pairs.exclude(pk=row.pk).exists():
        messages.append(
            f"The other pairs that share “{saved.construction}” have sizes for {rooms}. "
            "First give this pair its own copy, on the Construction tab."
        )
    if names := [f"“{one.name}”" for one in saved.alternatives if one.orientation != orientation]:
        messages.append(
            f"This pair keeps alternatives for {rooms}: {', '.join(names)}. "
            "First delete them on the Compare tab, or start a new room pair."
        )
    return [Problem(("orientation",), message) for message in messages]


def _junctions(spec: PairSpec) -> list[tuple[int, Any]]:
    return [(spec.edge_of(at), one.model_dump(exclude={"edge"})) for at, one in enumerate(spec.junctions)]


def _new_names(old: PairSpec, new: PairSpec) -> dict[str, str]:
    """Of the parts that are still in their place: an unchanged junction, or else another at its edge."""
    if old.orientation != new.orientation:
        return {}
    before, after = dict(enumerate(_junctions(old), 1)), dict(enumerate(_junctions(new), 1))
    names = {"separating": "separating"}
    for compared in (slice(2), slice(1)):
        for number, junction in list(before.items()):
            found = next((at for at, one in after.items() if one[compared] == junction[compared]), None)
            if found:
                names[f"J{number}"] = f"J{found}"
                del before[number], after[found]
    return names


def _places(spec: PairSpec) -> tuple[str, list[int]]:
    return spec.orientation, [*map(spec.edge_of, range(len(spec.junctions)))]


def lifted_locks(old: PairSpec, new: PairSpec) -> list[str]:
    """Those of `old` whose part `new` no longer has."""
    if not old.locked or _places(old) == _places(new):
        return []
    names = _new_names(old, new)
    return [key for key in old.locked if key.partition(".")[0] not in names]


def restore_locks(row: RoomPair, kept: PairSpec, new: PairSpec) -> None:
    """Locks again those parts of `kept` that are back."""
    names = _new_names(kept, new) if kept.locked else {}
    keys = (key.partition(".") for key in kept.locked)
    if back := {names[part] + dot + lining for part, dot, lining in keys if part in names}:
        row.refresh_from_db(fields=["locked"])
        RoomPair.objects.filter(pk=row.pk).update(locked=sorted({*row.locked, *back}))


def move_locks(row: RoomPair, old: PairSpec, new: PairSpec) -> list[str]:
    """A lock names its junction by number, so it must follow it. Says which of this pair's were lifted."""
    if _places(old) == _places(new):
        return []
    names = _new_names(old, new)
    for pk, locked in row.construction.pairs.values_list("pk", "locked"):
        keys = (key.partition(".") for key in locked)
        moved = sorted(names[part] + dot + lining for part, dot, lining in keys if part in names)
        if moved != locked:
            RoomPair.objects.filter(pk=pk).update(locked=moved)
    lifted = sorted({key.partition(".")[0] for key in lifted_locks(old, new)})
    words = ", ".join(lifted).replace("separating", "the separating element")
    return [f"No longer marked as decided under Improve: what was {words}."] if lifted else []
