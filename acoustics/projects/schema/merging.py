"""Merging two sets of changes to one pair: two people's, or a person's and a revised model's."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from acoustics.engine.errors import Place

Data = dict[str, Any]
# Items of a list that agree in these are taken to be the same item.
_IDENTITY = ("type", "edge", "name")


class Merged(NamedTuple):
    """At each of the `conflicts`, both changed the same thing, and `data` holds mine."""

    data: Data
    conflicts: list[str]


def merge(
    base: Data, mine: Data, theirs: Data, sent: Sequence[Data] = (), choices: Mapping[str, str] | None = None
) -> Merged:
    """`sent` is what I sent earlier without hearing back: where it is stored, that is no change of theirs.

    `choices` settles conflicts, by name, as "mine" or "theirs".
    """
    conflicts = []

    def merged(place: Place, base: Any, mine: Any, theirs: Any, sent: Sequence[Any]) -> Any:
        if theirs in (base, mine, *sent):
            return mine
        if all(value == base for value in (mine, *sent)):
            return theirs
        if keys := _common_keys(place, base, mine, theirs):
            parts = {
                key: merged(
                    (*place, key),
                    _at(base, key),
                    _at(mine, key),
                    _at(theirs, key),
                    [_at(one, key) for one in sent],
                )
                for key in keys
            }
            if isinstance(mine, list):
                return list(parts.values())
            return {key: value for key, value in parts.items() if value is not None}
        if mine == base:
            return theirs
        name = ".".join(map(str, place))
        choice = (choices or {}).get(name)
        if choice not in ("mine", "theirs"):
            conflicts.append(name)
        return theirs if choice == "theirs" else mine

    return Merged(merged((), base, mine, theirs, sent), conflicts)


def _at(value: Any, key: Any) -> Any:
    if isinstance(value, list) and isinstance(key, int):
        return value[key] if key < len(value) else None
    return value.get(key) if isinstance(value, dict) else None


def _common_keys(place: Place, *versions: Any) -> list[Any]:
    """The keys by which three versions can be merged; none if they must be taken whole, as a spectrum is."""
    if all(isinstance(version, list) for version in versions):
        return list(range(len(versions[0]))) if len(set(map(len, versions))) == 1 else []
    if not all(isinstance(version, dict) for version in versions):
        return []
    keys = list(dict.fromkeys(key for version in versions for key in version))
    is_item = bool(place) and isinstance(place[-1], int)
    if is_item and len({tuple(map(version.get, _IDENTITY)) for version in versions}) > 1:
        return []
    return [] if any(key.isdigit() for key in keys) else keys
