"""The layers of an element, from whichever of IFC's ways its program chose."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np

from ...building import MaterialLayer
from ..geometry.solids import Array, broadest_face, crossings, thickness
from .source import Entity, Source, number, several, text_of


class Layers(NamedTuple):
    """They follow one another along `towards`, which is None if the file does not say. `name` is that of their set."""

    layers: tuple[MaterialLayer, ...] = ()
    towards: Array | None = None
    name: str = ""


def _unit_in_si(unit: Entity) -> float:
    """In kilograms and metres."""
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


class Materials:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._density = dict(_densities(source))

    def _of(self, product: Entity) -> Entity:
        holders = (product, *self._source.types[product])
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
        widths = defaultdict(list)
        for one in self._source.definitions(product):
            if one.is_a("IfcPhysicalComplexQuantity"):
                lengths = (number(getattr(part, "LengthValue", None)) for part in several(one.HasQuantities))
                widths[text_of(one, "Name")] += [
                    length * self._source.metres for length in lengths if length
                ][:1]
        layers = []
        for one in constituents:
            stated = widths[text_of(one, "Name")]
            share = number(one.Fraction) or float(len(constituents) == 1)
            width = (stated.pop(0) if len(stated) > 1 else stated[0]) if stated else share * total
            layers.append(self._layer(one.Material, width, text_of(one, "Name")))
        adds_up = abs(sum(layer.thickness_mm for layer in layers) - 1000 * total) < 2 + 20 * total
        return Layers(tuple(layers) if adds_up else (), name=text_of(group, "Name"))

    def _of_parts(self, parts: Sequence[tuple[Entity, Array]], upright: bool) -> Layers:
        point, normal = broadest_face(np.concatenate([solid for _, solid in parts]), upright)
        met = ((crossings(solid, point, normal), part, solid) for part, solid in parts)
        ordered = sorted((one for one in met if len(one[0])), key=lambda one: one[0].mean())
        layers: list[MaterialLayer] = []
        for _, part, solid in ordered:
            depth = round(thickness(solid, upright), 4)
            layers += self._stated(part, depth).layers or [self._layer(None, depth, text_of(part, "Name"))]
        return Layers(tuple(layers), normal)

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
        try:
            stated = self._stated(product, total)
            if len(parts) > 1 and (len(stated.layers) < 2 or stated.towards is None):
                return self._of_parts(parts, upright)._replace(name=stated.name)
        except (AttributeError, TypeError, ValueError, RuntimeError):
            return Layers()
        return stated
