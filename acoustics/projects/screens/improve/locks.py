"""The parts of a room pair that are decided, and that the search leaves alone."""

from typing import NamedTuple

from acoustics.projects.improve.parts import LININGS, SEPARATING, element_name, element_spec, slot_key
from acoustics.projects.models import RoomPair
from acoustics.projects.schema import PairSpec
from acoustics.projects.storage.locking import changing
from acoustics.projects.storage.saving import fresh_pair

_LABELS = ("assembly", "lining in the source room", "lining in the receiving room")


class Lock(NamedTuple):
    key: str
    label: str
    locked: bool


class LockRow(NamedTuple):
    name: str
    code: str
    locks: list[Lock]


def lock_rows(spec: PairSpec) -> list[LockRow]:
    rows = []
    for element in range(SEPARATING, len(spec.junctions)):
        part, name = element_spec(spec, element), element_name(spec, element)
        keys = [slot_key(element, lining) for lining in ("", *LININGS)]
        locks = [Lock(key, label, key in spec.locked) for key, label in zip(keys, _LABELS, strict=True)]
        rows.append(
            LockRow(name, getattr(part, "data", None) or getattr(part, "assembly", None) or "", locks)
        )
    return rows


def set_lock(pair: RoomPair, key: str, *, locked: bool) -> None:
    """One at a time, so that two people's locks cannot overwrite each other."""
    with changing(pair.project_id) as project:
        row = fresh_pair(project, pair.pk)
        row.locked = sorted({*row.locked, key} if locked else set(row.locked) - {key})
        row.save(update_fields=["locked"])
