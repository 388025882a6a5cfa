"""Giving a model's pairs names of their own, and those that are built alike one named construction."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ...models import RoomPair
from ...schema import PairSpec
from ..names import free_name

# Each as it is to be, after its row if it has one.
Pairs = list[tuple[RoomPair | None, PairSpec]]


def named_apart(
    pairs: Pairs, stored: dict[int, PairSpec], taken: list[str]
) -> Iterator[tuple[RoomPair | None, PairSpec]]:
    """Rooms may have the same names. A pair that keeps its name has the first claim to it."""
    keeps = {row.pk for row, spec in pairs if row and spec.name == stored[row.pk].name}
    names = {name.casefold() for name in taken} | {stored[pk].name.casefold() for pk in keeps}
    for row, spec in pairs:
        if not (row and row.pk in keeps):
            name = free_name(spec.name, names) if spec.name.casefold() in names else spec.name
            names.add(name.casefold())
            spec = spec.model_copy(update={"name": name})
        yield row, spec


def sharing_constructions(
    pairs: Pairs, others: Sequence[tuple[RoomPair, PairSpec]], taken: set[str]
) -> Pairs:
    """Pairs that are built alike share a construction. One stays shared between those that go on agreeing."""

    def built(spec: PairSpec) -> str:
        return json.dumps(spec.only_construction().as_data(), sort_keys=True)

    members: dict[str, Counter[str]] = defaultdict(Counter)
    for _, spec in pairs:
        members[spec.construction][built(spec)] += 1
    # What the model does not make cannot follow it, and so keeps the name.
    keeps = {name: ways.most_common(1)[0][0] for name, ways in members.items() if name}
    keeps |= {spec.construction: built(spec) for _, spec in others if spec.construction}

    def is_settled(row: RoomPair | None, spec: PairSpec) -> bool:
        return bool(row) and (not spec.construction or keeps[spec.construction] == built(spec))

    names = {way: name for name, way in keeps.items()}
    loose = Counter(built(spec) for row, spec in pairs if not is_settled(row, spec))
    found: Pairs = []
    for row, spec in pairs:
        if not is_settled(row, spec):
            way = built(spec)
            if way not in names and loose[way] > 1:
                names[way] = free_name(spec.name, taken)
                taken.add(names[way])
            spec = spec.model_copy(update={"construction": names.get(way, "")})
        found.append((row, spec))
    return found
