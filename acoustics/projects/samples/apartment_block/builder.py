"""Writes boxes as an IFC model. Every GlobalId follows from a name, so a revision keeps it."""

import math
import uuid
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal

import ifcopenshell.api
import ifcopenshell.guid
import numpy as np

from .parts import Box, Construction

# The class, and the predefined type.
_KINDS = {
    "wall": ("IfcWall", "STANDARD"),
    "floor": ("IfcSlab", "FLOOR"),
    "roof": ("IfcSlab", "ROOF"),
    "flooring": ("IfcCovering", "FLOORING"),
    "ceiling": ("IfcCovering", "CEILING"),
    "cladding": ("IfcCovering", "CLADDING"),
}


def global_id(name: str) -> str:
    return ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, name).hex)


class ModelBuilder:
    """Rooms and elements belong to the storey that was begun last. Heights are above the building's zero.

    Every name is used once. Each method gives the entity that it made, and `file` is the whole model.
    """

    def __init__(self, *, schema: str = "IFC4", millimetres: bool = True, turn_degrees: float = 0) -> None:
        self.file = ifcopenshell.api.run("project.create_file", version=schema)
        self._turn = math.radians(turn_degrees)
        self._per_metre = 1000 if millimetres else 1
        self._types: dict[Construction, Any] = {}
        self._materials: dict[str, Any] = {}
        self._storey: Any = None
        if schema == "IFC2X3":  # There, everything has an owner.
            person, firm = self._run("owner.add_person"), self._run("owner.add_organisation")
            self._run("owner.add_person_and_organisation", person=person, organisation=firm)
            self._run("owner.add_application")
        project = self._named("IfcProject", "Apartment block")
        units = [
            self._run("unit.add_si_unit", unit_type="LENGTHUNIT", prefix="MILLI" if millimetres else None),
            self._run("unit.add_si_unit", unit_type="AREAUNIT"),
            self._run("unit.add_si_unit", unit_type="VOLUMEUNIT"),
        ]
        self._run("unit.assign_unit", units=units)
        self._body = self._run(
            "context.add_context",
            context_type="Model",
            context_identifier="Body",
            target_view="MODEL_VIEW",
            parent=self._run("context.add_context", context_type="Model"),
        )
        site = self._part_of(project, "IfcSite", "Site")
        self._building = self._part_of(site, "IfcBuilding", "Building")

    def storey(self, name: str, elevation_m: float = 0) -> Any:
        self._storey = self._part_of(self._building, "IfcBuildingStorey", name)
        self._storey.Elevation = float(elevation_m * self._per_metre)
        self._place(self._storey, (0, 0, elevation_m))
        return self._storey

    def room(self, name: str, box: Box, long_name: str = "") -> Any:
        room = self._part_of(self._storey or self.storey("Ground floor"), "IfcSpace", name)
        room.LongName = long_name or None
        if self.file.schema == "IFC2X3":
            room.InteriorOrExteriorSpace = "INTERNAL"
        self._shape(room, box)
        return room

    def element(self, name: str, construction: Construction, box: Box, *, turned: bool = False) -> Any:
        """A wall's first layer faces west or south; east or north if it is `turned`."""
        ifc_class, predefined = _KINDS[construction.kind]
        element = self._contained(ifc_class, name)
        of_type = self._type(construction)
        self._run(
            "type.assign_type",
            related_objects=[element],
            relating_type=of_type,
            should_map_representations=False,
        )
        if self.file.schema == "IFC2X3" and construction.kind != "wall":
            element.PredefinedType = predefined
        upright = construction.kind in ("wall", "cladding")
        northward = upright and box.size[1] > box.size[0]
        self._shape(element, box, northward)
        # The layers cross a wall's own y, which points west if the wall runs north.
        backward = turned != northward if upright else True
        thickness = float((min(box.size[:2]) if upright else box.size[2]) * self._per_metre)
        usage = self.file.create_entity(
            "IfcMaterialLayerSetUsage",
            ForLayerSet=of_type.HasAssociations[0].RelatingMaterial,
            LayerSetDirection="AXIS2" if upright else "AXIS3",
            DirectionSense="NEGATIVE" if backward else "POSITIVE",
            OffsetFromReferenceLine=thickness if backward else 0.0,
        )
        self.file.create_entity(
            "IfcRelAssociatesMaterial",
            GlobalId=global_id(f"layers of {name}"),
            OwnerHistory=element.OwnerHistory,
            RelatedObjects=[element],
            RelatingMaterial=usage,
        )
        return element

    def opening(self, name: str, wall: Any, box: Box, kind: Literal["door", "window"] = "door") -> Any:
        """The box goes through the wall."""
        northward = box.size[1] > box.size[0]
        void = self._named("IfcOpeningElement", f"Opening for {name}")
        self._shape(void, box, northward)
        self._run("feature.add_feature", feature=void, element=wall)
        filling = self._contained(f"Ifc{kind.title()}", name)
        filling.OverallWidth = float(max(box.size[:2]) * self._per_metre)
        filling.OverallHeight = float(box.size[2] * self._per_metre)
        self._shape(filling, box, northward)
        self._run("feature.add_filling", opening=void, element=filling).OwnerHistory = void.OwnerHistory
        return filling

    def zone(self, name: str, rooms: Iterable[Any]) -> Any:
        zone = self._named("IfcZone", name)
        self._run("group.assign_group", products=list(rooms), group=zone)
        return zone

    def write(self, path: Path | str) -> Path:
        self.file.write(str(path))
        return Path(path)

    def _run(self, action: str, **arguments: Any) -> Any:
        return ifcopenshell.api.run(action, self.file, **arguments)

    def _named(self, ifc_class: str, name: str, predefined: str | None = None) -> Any:
        made = self._run("root.create_entity", ifc_class=ifc_class, name=name, predefined_type=predefined)
        made.GlobalId = global_id(name)
        return made

    def _part_of(self, whole: Any, ifc_class: str, name: str) -> Any:
        part = self._named(ifc_class, name)
        part.CompositionType = "ELEMENT"
        self._run("aggregate.assign_object", products=[part], relating_object=whole)
        return part

    def _contained(self, ifc_class: str, name: str) -> Any:
        element, storey = self._named(ifc_class, name), self._storey or self.storey("Ground floor")
        self._run("spatial.assign_container", products=[element], relating_structure=storey)
        return element

    def _type(self, construction: Construction) -> Any:
        if construction not in self._types:
            ifc_class, predefined = _KINDS[construction.kind]
            made = self._types[construction] = self._named(f"{ifc_class}Type", construction.name, predefined)
            layers = self._run(
                "material.add_material_set", name=construction.name, set_type="IfcMaterialLayerSet"
            )
            for name, thickness_mm, density in construction.layers:
                layer = self._run(
                    "material.add_layer", layer_set=layers, material=self._material(name, density)
                )
                layer.LayerThickness = thickness_mm / 1000 * self._per_metre
            self._run(
                "material.assign_material", products=[made], type="IfcMaterialLayerSet", material=layers
            )
        return self._types[construction]

    def _material(self, name: str, density: float | None) -> Any:
        if name not in self._materials:
            material = self._materials[name] = self._run("material.add_material", name=name)
            if density and self.file.schema == "IFC2X3":
                self.file.create_entity("IfcGeneralMaterialProperties", material, MassDensity=float(density))
            elif density:
                common = self._run("pset.add_pset", product=material, name="Pset_MaterialCommon")
                self._run("pset.edit_pset", pset=common, properties={"MassDensity": float(density)})
        return self._materials[name]

    def _shape(self, product: Any, box: Box, northward: bool = False) -> None:
        east, north, height = box.size
        length, width = (north, east) if northward else (east, north)
        solid = self._run(
            "geometry.add_wall_representation",
            context=self._body,
            length=length,
            height=height,
            thickness=width,
        )
        self._place(product, (box.x[northward], box.y[0], box.z[0]), northward * math.pi / 2)
        self._run("geometry.assign_representation", product=product, representation=solid)

    def _place(self, product: Any, at: tuple[float, float, float], angle: float = 0) -> None:
        matrix = _turning(angle)
        matrix[:3, 3] = at
        self._run("geometry.edit_object_placement", product=product, matrix=_turning(self._turn) @ matrix)


def _turning(angle: float) -> np.ndarray:
    matrix = np.eye(4)
    matrix[:2, :2] = [[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]]
    return matrix
