"""Types and their layers, in each of the ways in which programs state them."""

import pytest

from acoustics.projects.samples.apartment_block.parts import Construction, Layer
from tests.projects.ifc.reading.made import (
    HEIGHT,
    SLAB,
    UPSTAIRS,
    WALL,
    contact,
    cuboid,
    from_room,
    listed,
    materials,
)

LINED = Construction("Lined", "wall", (Layer("Board", 20), Layer("Wool", 30), Layer("Brick", 150)))
# From room A to room B.
BODIES = {"Board": (4, 4.02), "Wool": (4.02, 4.05), "Brick": (4.05, 4.2)}


def body(x=(4, 4.2)):
    return cuboid(x, (0, 3), HEIGHT)


def met_from_a(building):
    found = contact(building)
    return from_room(found, "A", materials(building, found.separating))


def layers(building):
    (only,) = building.types
    return {layer.material: layer.thickness_mm for layer in only.layers}


@pytest.fixture
def bare(model):
    """A wall between A and B that has no type and no material."""
    model.neighbours()
    return model.product("IfcWall", "Wall-017", body())


def with_constituents(model, wall):
    group = model.api("material.add_material_set", name="Lined", set_type="IfcMaterialConstituentSet")
    for name in BODIES:
        model.api(
            "material.add_constituent",
            constituent_set=group,
            material=model.file.createIfcMaterial(name),
            name=name,
        )
    model.api("material.assign_material", products=[wall], type="IfcMaterialConstituentSet", material=group)


def widths(model):
    return [
        model.file.createIfcPhysicalComplexQuantity(
            name, None, [model.file.createIfcQuantityLength("Width", LengthValue=end - start)], "Layer"
        )
        for name, (start, end) in BODIES.items()
    ]


@pytest.mark.parametrize("turned", [False, True])
def test_a_usage_gives_the_direction(model, turned):
    model.neighbours()
    model.wall("Between", (4, 4.2), (0, 3), of=LINED, turned=turned)
    assert met_from_a(model.read()) == tuple(BODIES)[:: -1 if turned else 1]


def test_a_floor_that_is_listed_from_below_is_read_from_the_top(model):
    model.space("A", (0, 4), z=UPSTAIRS)
    model.space("B", (0, 4))
    model.slab("Between", (0, 4), (0, 3), (2.5, 2.7), LINED._replace(kind="floor"))
    model.file.by_type("IfcMaterialLayerSetUsage")[0].DirectionSense = "POSITIVE"
    assert met_from_a(model.read()) == ("Brick", "Wool", "Board")


def test_a_single_material_names_the_type_and_takes_the_thickness(model, bare):
    model.api("material.assign_material", products=[bare], material=model.file.createIfcMaterial("Concrete"))
    building = model.read()
    assert (building.types[0].name, layers(building)) == ("Concrete", {"Concrete": 200})


def test_revit_s_number_is_no_part_of_a_type(model, bare):
    found = []
    for number in (128360, 990001):
        bare.ObjectType = f"Basic Wall:Stud:{number}"
        found += model.read().types
    assert found[0] == found[1]
    assert (found[0].name, found[0].thickness_mm, found[0].layers) == ("Basic Wall:Stud", 200, ())


def test_namesakes_of_other_layers_are_other_types(model):
    model.neighbours()
    model.wall("One", (4, 4.2), (0, 2))
    model.wall("Other", (4, 4.2), (2, 3), of=LINED._replace(name="Wall "))
    types = model.read().types
    assert [(one.name, one.thickness_mm) for one in types] == [(WALL.name, 200)] * 2
    assert types[0].id != types[1].id


def test_a_wall_that_is_drawn_thinner_than_its_layers_is_listed(model):
    model.neighbours()
    wall = model.reshape(model.wall("Between", (4, 4.2), (0, 3)), body((4, 4.1)))
    model.file.by_type("IfcMaterialLayerSetUsage")[0].LayerSetDirection = "AXIS1"
    (problem,) = listed(model.read())
    assert "layers of “Wall” add up to 200 mm, but it is drawn as thin as 100 mm" in problem.message
    assert problem.ids == (wall.GlobalId,)


def test_a_pier_is_not_taken_for_a_thin_wall(model):
    model.neighbours()
    model.wall("Between", (4, 4.2), (0, 2.9))
    model.reshape(model.wall("Pier", (0, 1), (0, 0.2)), cuboid((4, 4.2), (2.9, 3), HEIGHT))
    model.file.by_type("IfcMaterialLayerSetUsage")[-1].LayerSetDirection = "AXIS1"
    assert listed(model.read()) == []


def test_constituents_with_widths_have_no_direction(model, bare):
    with_constituents(model, bare)
    model.api("pset.add_qto", product=bare, name="Qto_WallBaseQuantities").Quantities = widths(model)
    building = model.read()
    assert layers(building) == {"Board": 20, "Wool": 30, "Brick": 150}
    (problem,) = listed(building)
    assert "does not say which way round “Lined” is built" in problem.message


@pytest.mark.parametrize(
    ("labels", "stated", "expected"),
    [
        (("Board", "Wool", "Brick"), False, tuple(BODIES)),
        (("Wool", "Board", "Brick"), True, tuple(BODIES)),
        (("Wool", "Board", "Brick"), False, ()),
    ],
)
def test_constituents_with_bodies_count_only_where_the_file_agrees(model, bare, labels, stated, expected):
    with_constituents(model, bare)
    for label, x in zip(labels, BODIES.values(), strict=True):
        model.file.createIfcShapeAspect([model.faceted(body(x))], label, None, True, bare.Representation)
    if stated:
        widths(model)
    assert met_from_a(model.read()) == expected


def test_layers_that_are_parts(model, bare):
    bare.Representation = None
    parts = [model.product("IfcBuildingElementPart", f"Part {x}", body(x)) for x in BODIES.values()]
    for part, name in zip(parts, BODIES, strict=True):
        model.api("material.assign_material", products=[part], material=model.file.createIfcMaterial(name))
    model.api("aggregate.assign_object", products=parts, relating_object=bare)
    building = model.read()
    assert [part.element for part in contact(building).separating] == [bare.GlobalId]
    assert (met_from_a(building), layers(building)) == (
        tuple(BODIES),
        {"Board": 20, "Wool": 30, "Brick": 150},
    )


def test_a_density_in_grams_a_cubic_centimetre(model):
    model.neighbours()
    model.wall("Between", (4, 4.2), (0, 3), of=WALL._replace(layers=(Layer("Concrete", 200, 2.4),)))
    file = model.file
    gram, centimetre = (
        file.createIfcSIUnit(None, "MASSUNIT", None, "GRAM"),
        file.createIfcSIUnit(None, "LENGTHUNIT", "CENTI", "METRE"),
    )
    parts = [file.createIfcDerivedUnitElement(gram, 1), file.createIfcDerivedUnitElement(centimetre, -3)]
    file.by_type("IfcUnitAssignment")[0].Units += (file.createIfcDerivedUnit(parts, "MASSDENSITYUNIT"),)
    assert model.read().types[0].layers[0].density_kg_m3 == 2400


def test_coverings_that_do_not_say_what_they_are(model):
    model.space("A", (0, 4), z=(2.78, 5.2))
    model.space("B", (0, 4), z=(0, 2.3))
    model.product("IfcCovering", "Above", cuboid((0, 4), (0, 3), (2.7, 2.78)))
    model.slab("Between", (0, 4), (0, 3), (2.5, 2.7), SLAB)
    model.product("IfcCovering", "Below", cuboid((0, 4), (0, 3), (2.3, 2.32)))
    building = model.read()
    kinds = [building.type_by_id[part.type].kind for part in contact(building).separating]
    assert kinds == ["flooring", "floor", "ceiling"]
