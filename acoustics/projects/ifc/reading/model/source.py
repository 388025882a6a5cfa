"""An open model: the shapes, relations and properties of its products, and what could not be read of them."""

import hashlib
import logging
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, Literal

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np

from ...building import ModelProblem, title_of
from ..geometry.solids import Array, normals_and_areas
from .files import quiet_log
from .texts import line

logger = logging.getLogger(__name__)
# An instance in the file. Which attributes it has depends on its class and on the schema.
Entity = Any
_SOLID = ("Body", "Body-FallBack", "Facetation", "Reference", "")
_NOT_SOLID = ("Curve", "Curve2D", "Curve3D", "GeometricCurveSet", "Annotation2D", "BoundingBox", "Point")


def text_of(entity: Entity, attribute: str) -> str:
    return line(getattr(entity, attribute, None))


def number(value: object) -> float | None:
    value = getattr(value, "wrappedValue", value)
    return float(value) if isinstance(value, int | float) and math.isfinite(value) else None


def several(value: object) -> tuple[Entity, ...]:
    """The instances in an attribute that should hold one or a list."""
    values = value if isinstance(value, tuple | list) else (value,)
    return tuple(one for one in values if isinstance(one, ifcopenshell.entity_instance))


class Source:
    def __init__(self, file: ifcopenshell.file) -> None:
        self.file = file
        self.problems: list[ModelProblem] = []
        self.metres = float(ifcopenshell.util.unit.calculate_unit_scale(file))
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("disable-opening-subtractions", True)
        self._settings.set("no-normals", True)
        self._settings.set("mesher-linear-deflection", 0.005)
        self.children, self.parents = self._related("IfcRelAggregates", "RelatingObject", "RelatedObjects")
        self.openings, self.hosts = self._related(
            "IfcRelVoidsElement", "RelatingBuildingElement", "RelatedOpeningElement"
        )
        self.fillings, self.filled = self._related(
            "IfcRelFillsElement", "RelatingOpeningElement", "RelatedBuildingElement"
        )
        _, self.types = self._related("IfcRelDefinesByType", "RelatingType", "RelatedObjects")
        _, self.materials = self._related("IfcRelAssociatesMaterial", "RelatingMaterial", "RelatedObjects")
        _, self.groups = self._related("IfcRelAssignsToGroup", "RelatingGroup", "RelatedObjects")
        self._ids: Counter[str] = Counter()

    def _related(
        self, relation: str, one: str, many: str
    ) -> tuple[dict[Entity, list[Entity]], dict[Entity, list[Entity]]]:
        forth, back = defaultdict(list), defaultdict(list)
        for link in self.file.by_type(relation):
            for relating in several(getattr(link, one)):
                for related in several(getattr(link, many)):
                    forth[relating].append(related)
                    back[related].append(relating)
        return forth, back

    def all(self, *classes: str) -> list[Entity]:
        """In an order that a new export does not change."""
        found = (product for name in classes for product in self.file.by_type(name))
        return sorted(found, key=lambda one: (text_of(one, "GlobalId"), text_of(one, "Name"), one.id()))

    def report(self, kind: Literal["room", "element", "file"], message: str, *ids: str) -> None:
        self.problems.append(ModelProblem(kind=kind, message=line(message), ids=ids))

    def own_id(self, product: Entity) -> str:
        """Its GlobalId, or a substitute if that is missing or was given out already."""
        stated = text_of(product, "GlobalId").replace(" ", "_")[:64]
        base = (
            stated
            or hashlib.sha256(
                f"{text_of(product, 'Name')} {text_of(product, 'LongName')}".encode()
            ).hexdigest()[:22]
        )
        self._ids[base] += 1
        return base if self._ids[base] == 1 else f"{base}-{self._ids[base]}"

    @contextmanager
    def attempt(self, kind: Literal["room", "element"], failure: str, *ids: str) -> Iterator[None]:
        """Lists what cannot be read, and carries on."""
        try:
            yield
        except MemoryError:
            raise
        # IfcOpenShell and GEOS raise nearly anything for a malformed body.
        except Exception:
            logger.debug(failure, exc_info=True)
            self.report(kind, failure, *ids)

    def reading(self, product: Entity, noun: str) -> AbstractContextManager[None]:
        """An `attempt` at one product."""
        name = title_of(text_of(product, "Name"), text_of(product, "LongName"))
        failure = (
            f"The {noun} {f'“{name[:100]}”' if name else 'without a name'} gave no geometry, and is left out."
        )
        ids = filter(None, [text_of(product, "GlobalId")])
        return self.attempt("room" if product.is_a("IfcSpace") else "element", failure, *ids)

    def placement(self, product: Entity) -> Array:
        matrix = np.array(
            ifcopenshell.util.placement.get_local_placement(product.ObjectPlacement), dtype=float
        )
        matrix[:3, 3] *= self.metres
        return matrix

    def bodies(self, product: Entity) -> list[Entity]:
        """Its representations that may be solid, the likeliest first."""
        shapes = [one for shape in several(product.Representation) for one in several(shape.Representations)]
        named = [(text_of(one, "RepresentationIdentifier").casefold(), one) for one in shapes]
        return [
            one
            for wanted in _SOLID
            for name, one in named
            if name == wanted.casefold() and text_of(one, "RepresentationType") not in _NOT_SOLID
        ]

    def triangles(self, product: Entity, bodies: Sequence[Entity] = ()) -> Array:
        """In metres, in the model's frame. Raises ValueError if it has none."""
        # Renga writes * for a name, and the mesher gives up on that.
        for attribute in ("GlobalId", "Name"):
            if not isinstance(getattr(product, attribute), str):
                setattr(product, attribute, "")
        for body in bodies or self.bodies(product):
            try:
                shape: Any = ifcopenshell.geom.create_shape(self._settings, product, body, logger=quiet_log())
            except RuntimeError:
                continue
            # Placed here and not by the mesher, whose tolerances suffer far from the origin.
            matrix = np.array(shape.transformation.matrix).reshape(4, 4)
            corners = (
                np.frombuffer(shape.geometry.verts_buffer).reshape(-1, 3) @ matrix[:3, :3] + matrix[3, :3]
            )
            triangles = corners[np.frombuffer(shape.geometry.faces_buffer, np.int32).reshape(-1, 3)]
            if len(triangles) and abs(triangles).max() < 1e9:
                triangles = triangles[normals_and_areas(triangles)[1] > 1e-9]
                if len(triangles):
                    return triangles
        raise ValueError("no geometry")

    def definitions(self, product: Entity) -> Iterator[Entity]:
        """Its properties and quantities."""
        for link in several(product.IsDefinedBy):
            for group in several(getattr(link, "RelatingPropertyDefinition", None)):
                yield from several(
                    getattr(group, "HasProperties", None) or getattr(group, "Quantities", None)
                )

    def predefined(self, product: Entity) -> str:
        stated = (text_of(one, "PredefinedType") for one in (product, *self.types[product]))
        return next((one for one in stated if one not in ("", "NOTDEFINED", "USERDEFINED")), "")
