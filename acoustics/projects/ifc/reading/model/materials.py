"""The layers of an element, from whichever of IFC's ways its program chose."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np

from ...building import MaterialLayer
from ..geometry.solids import Array, broadest_face, crossings
from .source import Entity, Source, number, several, text_of


class Layers(NamedTuple):
    """They follow one another along `towards`, which is None if the file does not say. `name` is that of their set."""

    layers: tuple[MaterialLayer, ...] = ()
    towards: Array | None = None
    name: str = ""


def _unit_in_si(unit: Entity) -> float:
    """In kilograms and metres. IfcOpenShell's `get_unit_scale` gives grams."""
    if unit.is_a("IfcDerivedUnit"):
        return float(np.prod([_unit_in_si(part.Unit) ** part.Exponent for part in unit.Elements]))
    if unit.is_a("IfcConversionBasedUnit"):
        return unit.ConversionFactor.ValueComponent.wrappedValue * _unit_in_si(
            unit.ConversionFactor.UnitComponent
        )
    prefix = ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix)
    return prefix / 1000 if unit.Name == "GRAM" else prefix ** (3 if unit.Name == "CUBIC_METRE" else 1)


def _densities(source: Source) -> Iterator[tuple[Entity, float]]:
    units = (
        unit for assignment in source.file.by_type("IfcUnitAssignment") for unit in several(assignment.Units)
    )
    usual = next((unit for unit in units if text_of(unit, "UnitType") == "MASSDENSITYUNIT"), None)
    for group in source.file.by_type("IfcMaterialProperties"):
        properties = several(getattr(group, "Properties", None) or getattr(group, "ExtendedProperties", None))
        stated = [(getattr(group, "MassDensity", None), None)] + [
            (getattr(one, "NominalValue", None), getattr(one, "Unit", None))
            for one in properties
            if text_of(one, "Name") == "MassDensity"
        ]
        for value, unit in stated:
            try:
                density = (number(value) or 0) * (_unit_in_si(unit or usual) if unit or usual else 1)
            except (AttributeError, TypeError, ArithmeticError, RecursionError):
                continue
            # From air to lead. Anything else is a placeholder, or is in another unit than the file says.
            if 1 <= density <= 12_000:
                yield group.Material, round(density, 1)


def _width(quantity: Entity) -> float | None:
    lengths = (
        number(getattr(part, "LengthValue", None))
        for part in several(getattr(quantity, "HasQuantities", None))
    )
    return next(filter(None, lengths), None)


def _adds_up(layers: Sequence[MaterialLayer], total: float) -> bool:
    return abs(sum(layer.thickness_mm for layer in layers) - 1000 * total) < 2 + 20 * total


class Materials:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._density = dict(_densities(source))
        # Of any element's layers. Revit numbers a material that comes twice.
        self._widths = {
            (re.sub(r" \(\d+\)$", "", text_of(one, "Name")), round(1000 * width * source.metres))
            for one in source.file.by_type("IfcPhysicalComplexQuantity")
            if (width := _width(one))
        }

    def _of(self, product: Entity) -> Entity:
        roofs = [one for one in self._source.parents[product] if one.is_a("IfcRoof")]
        holders = (holder for one in (product, *roofs) for holder in (one, *self._source.types[one]))
        return next((material for one in holders for material in self._source.materials[one]), None)

    def _layer(self, material: Entity, metres: float, name: str = "") -> MaterialLayer:
        return MaterialLayer(
            material=text_of(material, "Name") or name or "Unnamed",
            thickness_mm=round(metres * 1000, 1),
            density_kg_m3=self._density.get(material),
        )

    def _of_set(self, layer_set: Entity) -> Layers:
        layers = (
            self._layer(
                one.Material,
                max(number(one.LayerThickness) or 0, 0) * self._source.metres,
                text_of(one, "Name") or ("Air" if one.IsVentilated is True else ""),
            )
            for one in several(layer_set.MaterialLayers)
        )
        return Layers(tuple(layers), name=text_of(layer_set, "LayerSetName"))

    def _direction(self, product: Entity, usage: Entity) -> Array:
        matrix = self._source.placement(product)
        axis = {"AXIS1": 0, "AXIS2": 1}.get(usage.LayerSetDirection, 2)
        # A slab's layers are stacked on the plane that its body is extruded from.
        item = next((item for body in self._source.bodies(product) for item in several(body.Items)), None)
        while item and item.is_a("IfcBooleanResult"):
            item = item.FirstOperand
        if axis == 2 and item and item.is_a("IfcExtrudedAreaSolid") and item.Position:
            matrix = matrix @ ifcopenshell.util.placement.get_axis2placement(item.Position)
        return matrix[:3, axis] * (-1 if usage.DirectionSense == "NEGATIVE" else 1)

    def _of_constituents(self, product: Entity, group: Entity, total: float) -> Layers:
        """Their widths are quantities of the element that bear their names, or else shares of the whole."""
        constituents = several(group.MaterialConstituents)
        widths: dict[str, list[float]] = defaultdict(list)
        for one in self._source.definitions(product):
            if width := _width(one):
                widths[text_of(one, "Name")].append(width * self._source.metres)
        layers = []
        for one in constituents:
            stated = widths[text_of(one, "Name")]
            share = number(one.Fraction) or float(len(constituents) == 1)
            width = (stated.pop(0) if len(stated) > 1 else stated[0]) if stated else share * total
            layers.append(self._layer(one.Material, width, text_of(one, "Name")))
        return Layers(tuple(layers) if _adds_up(layers, total) else (), name=text_of(group, "Name"))

    def _of_bodies(
        self, bodies: Sequence[tuple[MaterialLayer, Array]], upright: bool, total: float
    ) -> Layers:
        """For layers that have bodies of their own, in the order in which a line through all of them meets them."""
        for _, solid in bodies:
            point, normal = broadest_face(solid, upright)
            met = []
            for layer, body in bodies:
                through = crossings(body, point, normal)
                through = through[abs(through) < total + 0.01]
                for start, end in zip(through[::2], through[1::2], strict=False):
                    met.append(
                        (
                            start,
                            layer.model_copy(update={"thickness_mm": round(1000 * float(end - start), 1)}),
                        )
                    )
            met.sort(key=lambda one: one[0])
            layers = [layer for _, layer in met[:1]]
            for (start, layer), (next_start, next_layer) in pairwise(met):
                cavity = next_start - start - layer.thickness_mm / 1000
                layers += [self._layer(None, cavity, "Air")] * bool(cavity > 0.004) + [next_layer]
            if _adds_up(layers, total):
                return Layers(tuple(layers), normal)
        return Layers()

    def _of_aspects(self, product: Entity, upright: bool, total: float) -> Layers:
        """Revit's Reference View gives each constituent a body, but some versions mix up the bodies' names.

        So the names are taken in the constituents' order, and only where something else in the file agrees.
        """
        constituents = several(getattr(self._of(product), "MaterialConstituents", None))
        listed = [self._layer(one.Material, 0, text_of(one, "Name")) for one in constituents]
        by_name = dict(zip((text_of(one, "Name") for one in constituents), listed, strict=True))
        bodies = [
            (by_name[name], self._source.triangles(product, several(aspect.ShapeRepresentations)))
            for aspect in several(getattr(product.Representation, "HasShapeAspects", None))
            if (name := text_of(aspect, "Name")) in by_name
        ]
        measured = self._of_bodies(bodies, upright, total)
        count = len(measured.layers)
        # A wall may be joined so that it loses its outer layers.
        runs = (
            order[at : at + count]
            for order in (listed, listed[::-1])
            for at in range(len(listed) - count + 1)
        )
        for run in runs:
            layers = tuple(
                named.model_copy(update={"thickness_mm": body.thickness_mm})
                for named, body in zip(run, measured.layers, strict=True)
            )
            widths = {(layer.material, round(layer.thickness_mm)) for layer in layers}
            if widths <= self._widths if self._widths else layers == measured.layers:
                return measured._replace(layers=layers)
        return Layers()

    def _part(self, part: Entity) -> MaterialLayer:
        layers = self._stated(part, 0.1).layers
        return layers[0] if len(layers) == 1 else self._layer(None, 0, text_of(part, "Name"))

    def _stated(self, product: Entity, total: float) -> Layers:
        material = self._of(product)
        if material is None:
            return Layers()
        if material.is_a("IfcMaterialLayerSetUsage"):
            return self._of_set(material.ForLayerSet)._replace(towards=self._direction(product, material))
        if material.is_a("IfcMaterialLayerSet"):
            return self._of_set(material)
        if material.is_a("IfcMaterialConstituentSet"):
            return self._of_constituents(product, material, total)
        listed = set(several(getattr(material, "Materials", None) or getattr(material, "Material", material)))
        if len(listed) == 1 and (only := listed.pop()).is_a("IfcMaterial"):
            return Layers((self._layer(only, round(total, 3)),))
        return Layers()

    def layers(
        self, product: Entity, parts: Sequence[tuple[Entity, Array]], total: float, upright: bool
    ) -> Layers:
        """`total` is the thickness that its body has, and `parts` are its layers if those have bodies of their own."""
        stated = Layers()
        # Materials that cannot be read leave the element without layers, which the user is then asked for.
        with suppress(AttributeError, TypeError, ValueError, RuntimeError):
            stated = self._stated(product, total)
            if len(stated.layers) < 2 or stated.towards is None:
                bodies = [(self._part(part), solid) for part, solid in parts]
                measured = (
                    self._of_bodies(bodies, upright, total)
                    if parts
                    else self._of_aspects(product, upright, total)
                )
                if len(measured.layers) >= max(len(stated.layers), 1):
                    return measured._replace(name=stated.name)
        return stated
