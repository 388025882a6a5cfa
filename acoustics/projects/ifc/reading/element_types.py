"""Sorts elements into types, and says which way round each one is met."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Sequence

from ..building import Contact, ElementType, Kind, MaterialLayer, Part, Stack
from .geometry.bodies import Element
from .geometry.solids import Array
from .geometry.stacks import Met


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def _either_way(element: Element) -> tuple[MaterialLayer, ...]:
    """The same for a wall and its mirror image."""
    return min(element.layers, element.layers[::-1], key=repr) if element.upright else element.layers


class Types:
    def __init__(self, elements: Sequence[Element]) -> None:
        # One floor finish may be a slab here and a covering there.
        coverings = {
            (one.upright, one.type_name, one.layers): one.kind
            for one in elements
            if one.covering and one.layers
        }
        namesakes: dict[tuple[Kind, str, float], dict[object, list[Element]]] = defaultdict(dict)
        for one in elements:
            kind = (
                one.kind
                if one.covering
                else coverings.get((one.upright, one.type_name, one.layers), one.kind)
            )
            thickness = sum(layer.thickness_mm for layer in one.layers) or round(one.thickness * 1000)
            build = tuple(
                (layer.material, layer.thickness_mm, layer.density_kg_m3) for layer in _either_way(one)
            )
            namesakes[kind, one.type_name, round(float(thickness), 1)].setdefault(build, []).append(one)
        self.of: dict[Element, ElementType] = {}
        for key, builds in namesakes.items():
            for layers, alike in builds.items():
                # Namesakes are told apart by their layers, so that no answer can pass from one to another.
                type_id = _digest(*key, layers) if len(builds) > 1 else _digest(*key)
                own = ElementType(
                    id=type_id, kind=key[0], name=key[1], thickness_mm=key[2], layers=alike[0].layers
                )
                self.of |= dict.fromkeys(alike, own)

    def stack(self, met: Sequence[Met], direction: Array) -> Stack:
        return tuple(self._part(one.element, direction) for one in met)

    def _part(self, element: Element, direction: Array) -> Part:
        own = self.of[element]
        backward = bool(element.layers_towards @ direction < 0) != (element.layers != own.layers)
        return Part(element=element.id, type=own.id, turned=own.upright and not own.symmetric and backward)

    def as_rooms_see_them(self, contacts: Sequence[Contact]) -> tuple[list[ElementType], list[Contact]]:
        """The types that are met, with each wall's layers from the face that most rooms see."""
        used: set[str] = set()
        backward: Counter[str] = Counter()
        for contact in contacts:
            flanks = [stack for edge in contact.edges for stack in edge.flanks]
            used.update(
                part.type for stack in (contact.separating, *contact.elsewhere, *flanks) for part in stack
            )
            for stack in filter(None, (contact.separating, *flanks)):
                backward[stack[0].type] += 1 if stack[0].turned else -1
            for part in contact.separating[-1:]:
                backward[part.type] += -1 if part.turned else 1
        types = {one.id: one for one in self.of.values() if one.id in used}
        flipped = {
            key for key, one in types.items() if backward[key] > 0 and one.upright and not one.symmetric
        }

        def flip(stack: Stack) -> Stack:
            return tuple(
                part.model_copy(update={"turned": not part.turned}) if part.type in flipped else part
                for part in stack
            )

        for key in flipped:
            types[key] = types[key].model_copy(update={"layers": types[key].layers[::-1]})
        return sorted(types.values(), key=lambda one: (one.kind, one.name, one.thickness_mm, one.id)), [
            contact.model_copy(
                update={
                    "separating": flip(contact.separating),
                    "elsewhere": tuple(map(flip, contact.elsewhere)),
                    "edges": tuple(
                        edge.model_copy(update={"flanks": tuple(map(flip, edge.flanks))})
                        for edge in contact.edges
                    ),
                }
            )
            for contact in contacts
        ]
