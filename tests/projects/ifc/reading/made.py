"""Small models for the reader, in metres, and ways to look things up in what it reads."""

import ifcopenshell.api
import numpy as np

from acoustics.projects.ifc.reading import read_building
from acoustics.projects.samples.apartment_block.builder import ModelBuilder, global_id
from acoustics.projects.samples.apartment_block.parts import Box, Construction, Layer

WALL = Construction("Wall", "wall", (Layer("Concrete", 200, 2400),))
SLAB = Construction("Slab", "floor", (Layer("Concrete", 200, 2400),))
HEIGHT = (0, 2.5)
UPSTAIRS = (2.7, 5.2)


def prism(ring, bottom, top):
    """The triangles of an upright prism whose ring can all be seen from its first corner. `top` may be a function."""
    low = [(x, y, bottom) for x, y in ring]
    high = [(x, y, top(x, y) if callable(top) else top) for x, y in ring]
    triangles = []
    for i in range(len(ring)):
        triangles += [(low[i - 1], low[i], high[i]), (low[i - 1], high[i], high[i - 1])]
    for i in range(2, len(ring)):
        triangles += [(low[0], low[i], low[i - 1]), (high[0], high[i - 1], high[i])]
    return np.array(triangles, dtype=float)


def cuboid(x, y, z):
    return prism([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], *z)


class Model(ModelBuilder):
    def __init__(self, folder, **options):
        super().__init__(millimetres=False, **options)
        self.path = folder / "model.ifc"

    def space(self, name, x, y=(0, 3), z=HEIGHT):
        return self.room(name, Box(x, y, z))

    def wall(self, name, x, y, z=HEIGHT, of=WALL, **options):
        return self.element(name, of, Box(x, y, z), **options)

    def slab(self, name, x, y, z, of=SLAB):
        return self.element(name, of, Box(x, y, z))

    def neighbours(self):
        """A and B are 4 × 3 × 2.5 m, with room for a wall from x = 4 to 4.2."""
        return self.space("A", (0, 4)), self.space("B", (4.2, 8.2))

    def shell(self, x=(0, 8.2), y=(0, 3), z=HEIGHT):
        """A floor, a ceiling, and walls to the south and north."""
        wide = (y[0] - 0.2, y[1] + 0.2)
        return (
            self.slab("Floor", x, wide, (z[0] - 0.2, z[0])),
            self.wall("South", x, (wide[0], y[0]), z),
            self.slab("Ceiling", x, wide, (z[1], z[1] + 0.2)),
            self.wall("North", x, (y[1], wide[1]), z),
        )

    def product(self, ifc_class, name, *bodies):
        made = self._contained(ifc_class, name)
        return self.reshape(made, *bodies) if bodies else made

    def faceted(self, *bodies):
        items = []
        for body in bodies:
            points, corners = np.unique(body.reshape(-1, 3).round(9), axis=0, return_inverse=True)
            listed = self.file.createIfcCartesianPointList3D(points.tolist())
            indices = (corners.reshape(-1, 3) + 1).tolist()
            items.append(self.file.createIfcTriangulatedFaceSet(listed, CoordIndex=indices))
        return self.file.createIfcShapeRepresentation(self._body, "Body", "Tessellation", items)

    def reshape(self, product, *bodies):
        self._place(product, (0, 0, 0))
        product.Representation = self.file.createIfcProductDefinitionShape(
            Representations=[self.faceted(*bodies)]
        )
        return product

    def void(self, host, x, y, z):
        opening = self.reshape(self._named("IfcOpeningElement", f"Void {x} {y}"), cuboid(x, y, z))
        self.api("feature.add_feature", feature=opening, element=host)

    def api(self, action, **arguments):
        return ifcopenshell.api.run(action, self.file, **arguments)

    def read(self):
        return read_building(self.write(self.path))


def room(building, name):
    return building.room_by_id[global_id(name)]


def pairs(building):
    return {
        tuple(sorted(building.room_by_id[one].name for one in contact.rooms)) for contact in building.contacts
    }


def contact(building, first="A", second="B"):
    (found,) = (one for one in building.contacts if set(one.rooms) == {global_id(first), global_id(second)})
    return found


def from_room(found, name, values):
    """What is listed from the first room to the second, as it is from the named one."""
    return tuple(values if found.rooms[0] == global_id(name) else reversed(values))


def listed(building):
    """The problems with rooms and elements. Most of these models are too bare to have none as a file."""
    return [one for one in building.problems if one.kind != "file"]


def names(building, stack):
    return [building.type_by_id[part.type].name for part in stack]


def materials(building, stack):
    """In the order in which they are met."""
    return [
        layer.material
        for part in stack
        for layer in building.type_by_id[part.type].layers[:: -1 if part.turned else 1]
    ]


def edge_at(found, *point):
    (edge,) = (one for one in found.edges if np.allclose(one.midpoint_m, point, atol=0.16))
    return edge
