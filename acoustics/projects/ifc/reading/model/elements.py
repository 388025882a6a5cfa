"""The walls, slabs, coverings, doors and windows that a file states."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from ...building import Kind
from ..geometry.bodies import Body, Element, Filling, Member, Void
from ..geometry.solids import UPRIGHT, Array, axes_towards, box, broadest_face, extent, thickness
from .materials import Layers, Materials
from .source import Entity, Source, text_of

_NOUNS = {
    "IfcWall": "wall",
    "IfcCurtainWall": "curtain wall",
    "IfcSlab": "slab",
    "IfcRoof": "roof",
    "IfcCovering": "covering",
}
_COVERINGS: dict[str, Kind] = {"CEILING": "ceiling", "FLOORING": "flooring", "ROOFING": "roof"}
_TRIM = ("MOLDING", "SKIRTINGBOARD", "SLEEVING", "WRAPPING", "COPING")
_FILLINGS = ("IfcDoor", "IfcWindow")
_PARTS = ("IfcBuildingElementPart", "IfcPlate", "IfcBuildingElementProxy")
# Half the widest mullion. A curtain wall's panels are grown by it, since its mullions are not meshed.
_MULLION_M = 0.08


def _is_any(product: Entity, *classes: str) -> bool:
    return any(product.is_a(name) for name in classes)


def _boxed(triangles: Array, margin: float = 0) -> Array:
    axes = axes_towards(broadest_face(triangles)[1])
    low, high = extent(triangles @ axes.T)
    grown = np.array([margin, margin, 0])
    return box(low - grown, high + grown) @ axes


class Elements:
    """`undecided` are the flat coverings of which the file does not say whether they are floorings or ceilings."""

    def __init__(self, source: Source, progress: Callable[[float], None]) -> None:
        self._source = source
        self._materials = Materials(source)
        self._elements: dict[Entity, Element] = {}
        self.bodies: list[Body] = []
        self.undecided: list[Element] = []
        work = [
            (product, noun, self._add_element)
            for name, noun in _NOUNS.items()
            for product in source.all(name)
        ]
        for name, add in (
            ("Door", self._add_filling),
            ("Window", self._add_filling),
            ("Column", self._add_member),
            ("Beam", self._add_member),
        ):
            work += [(product, name.lower(), add) for product in source.all(f"Ifc{name}")]
        for index, (product, noun, add) in enumerate(work):
            progress(index / len(work))
            with source.reading(product, noun):
                add(product)

    def _parts(self, product: Entity) -> Iterator[tuple[Entity, Array]]:
        curtain = product.is_a("IfcCurtainWall")
        for child in self._source.children[product]:
            if _is_any(child, *_PARTS, *(_FILLINGS if curtain else ())):
                with self._source.reading(child, "panel" if curtain else "layer"):
                    yield child, self._source.triangles(child)

    def _kind(self, product: Entity, triangles: Array) -> Kind | None:
        predefined = self._source.predefined(product)
        if product.is_a("IfcWall"):
            return "wall"
        if product.is_a("IfcCovering") and predefined in _COVERINGS:
            return _COVERINGS[predefined]
        if product.is_a("IfcCovering"):
            return "cladding" if abs(broadest_face(triangles)[1][2]) < UPRIGHT else None
        if product.is_a("IfcCurtainWall"):
            return "curtain-wall" if abs(broadest_face(triangles)[1][2]) < UPRIGHT else "roof"
        roof = predefined == "ROOF" or any(
            one.is_a("IfcRoof") for one in (product, *self._source.parents[product])
        )
        return "roof" if roof else "floor"

    def _type_name(self, product: Entity, layers: Layers) -> str:
        owners = (product, *(one for one in self._source.parents[product] if one.is_a("IfcRoof")))
        names = (
            *(text_of(one, "Name") for owner in owners for one in self._source.types[owner]),
            *(text_of(owner, "ObjectType") for owner in owners),
            layers.name,
            # A name is often that of the one element, such as "Wall-017", so a material says more.
            layers.layers[0].material if len(layers.layers) == 1 else "",
            text_of(product, "Name"),
        )
        # Revit appends a number that a new export may change.
        return next(filter(None, (re.sub(r":\d{4,}$", "", name) for name in names)), "Unnamed")

    def _voids(self, product: Entity, parts: Sequence[Entity]) -> Iterator[Array]:
        """Its openings that no door or window fills. One that a proxy fills would else be read as solid wall."""
        source = self._source
        for owner in (product, *source.parents[product], *parts):
            for opening in source.openings[owner]:
                if not any(_is_any(one, *_FILLINGS) for one in source.fillings[opening]):
                    with source.reading(opening, "opening"):
                        yield source.triangles(opening)

    def _add_element(self, product: Entity) -> None:
        source = self._source
        if source.predefined(product) in _TRIM:
            return
        parts = list(self._parts(product))
        if (
            not parts
            and not source.bodies(product)
            and any(_is_any(child, *_NOUNS) for child in source.children[product])
        ):
            # Such as a roof that is made up of slabs, which are read by themselves.
            return
        solids = [solid for _, solid in parts]
        panelled = bool(parts) and product.is_a("IfcCurtainWall")
        if not parts or (source.bodies(product) and not panelled):
            solids = [source.triangles(product)]
        whole = np.concatenate(solids)
        kind = self._kind(product, whole)
        element = Element(source.own_id(product), text_of(product, "Name"), solids, kind=kind or "ceiling")
        if panelled:
            element.thickness = float(np.median([thickness(solid, element.upright) for solid in solids]))
            element.solids = [_boxed(solid, _MULLION_M) if element.upright else solid for solid in solids]
            layers = Layers()
        else:
            element.thickness = thickness(whole, element.upright)
            layers = self._materials.layers(product, parts, element.thickness, element.upright)
        element.type_name = self._type_name(product, layers)
        element.layers = layers.layers
        element.drawn_thickness = element.thickness
        # A pier that is shorter than it is thick was measured along its length.
        element.thickness = max(element.thickness, sum(layer.thickness_mm for layer in layers.layers) / 1000)
        if element.upright:
            element.layers_towards = (
                source.placement(product)[:3, 1] if layers.towards is None else layers.towards
            )
            # One direction does not hold all round a bend.
            across = float(np.ptp(whole @ element.layers_towards))
            straight = across < element.longest_crossing
            element.layer_order_known = straight and layers.towards is not None
            if straight:
                element.drawn_thickness = max(element.drawn_thickness, across)
        elif layers.towards is not None and layers.towards[2] > 0:
            element.layers = layers.layers[::-1]
        pieces = [part for part, _ in parts]
        voids = (Void(element.id, "", [void], element) for void in self._voids(product, pieces))
        self.bodies += [element, *voids]
        self.undecided += [] if kind else [element]
        self._elements.update(dict.fromkeys([product, *pieces], element))

    def _add_filling(self, product: Entity) -> None:
        source = self._source
        openings = source.filled[product]
        hosts = [*(host for opening in openings for host in source.hosts[opening]), *source.parents[product]]
        solid = None
        # The opening has the size that matters, and far fewer faces.
        if openings and len(source.fillings[openings[0]]) == 1:
            with suppress(ValueError):
                solid = source.triangles(openings[0])
        self.bodies.append(
            Filling(
                source.own_id(product),
                text_of(product, "Name"),
                [_boxed(source.triangles(product)) if solid is None else solid],
                kind="door" if product.is_a("IfcDoor") else "window",
                host=next((self._elements[host] for host in hosts if host in self._elements), None),
            )
        )

    def _add_member(self, product: Entity) -> None:
        parts = [] if self._source.bodies(product) else [solid for _, solid in self._parts(product)]
        solids = parts or [self._source.triangles(product)]
        self.bodies.append(
            Member(self._source.own_id(product), text_of(product, "Name"), solids, product.is_a("IfcColumn"))
        )
