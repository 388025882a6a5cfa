"""Sorts elements into types, and says which way round each one is met."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Sequence

from ..building import Contact, ElementType, Part, Stack
from .geometry.bodies import Element
from .geometry.solids import Array
from .geometry.stacks import Met


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def _is_symmetric(one: ElementType | Element) -> bool:
    return one.layers == one.layers[::-1]


class Types:
    def __init__(self, elements: Sequence[Element]) -> None:
        self.of: dict[Element, ElementType] = {}
        namesakes = defaultdict(list)
        # One floor finish may be a slab here and a covering there.
        coverings = {
            (one.upright, one.type_name, one.layers): one.kind
            for one in elements
            if one.covering and one.layers
        }
        for element in elements:
            stated = sum(layer.thickness_mm for layer in element.layers)
            thickness = round(stated or round(element.thickness * 1000, 0), 1)
            own = (
                element.kind
                if element.covering
                else coverings.get((element.upright, element.type_name, element.layers), element.kind)
            )
            namesakes[own, element.type_name, float(thickness)].append(element)
        for key, alike in namesakes.items():
            kind, name, thickness = key
            counts = Counter(element.layers for element in alike)
            made: dict[tuple[object, ...], ElementType] = {}
            for layers in sorted(counts, key=lambda layers: (-counts[layers], repr(layers))):
                mirrored = made.get(layers[::-1]) if alike[0].upright else None
                # Namesakes of other layers are types of their own.
                type_id = (
                    _digest(*key, [(one.material, one.thickness_mm, one.density_kg_m3) for one in layers])
                    if made
                    else _digest(*key)
                )
                made[layers] = mirrored or ElementType(
                    id=type_id, name=name, kind=kind, thickness_mm=thickness, layers=layers
                )
            self.of.update((element, made[element.layers]) for element in alike)

    def stack(self, met: Sequence[Met], direction: Array) -> Stack:
        return tuple(self._part(one.element, direction) for one in met)

    def _part(self, element: Element, direction: Array) -> Part:
        own = self.of[element]
        backward = bool(element.layers_towards @ direction < 0) != (element.layers != own.layers)
        return Part(
            element=element.id, type=own.id, turned=own.upright and not _is_symmetric(own) and backward
        )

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
            key for key, one in types.items() if backward[key] > 0 and one.upright and not _is_symmetric(one)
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
