from xml.etree import ElementTree

import pytest

from acoustics.engine.build_ups.layers import MATERIALS, Layer, parse
from catalog.records import AssemblyRecord
from catalog.screens.sections import Frame, layers_svg, lining_svg, section_svg
from catalog.shipped import shipped_library

SVG = "{http://www.w3.org/2000/svg}"


def labels(record):
    return [text.text for text in ElementTree.fromstring(section_svg(record)).iter(f"{SVG}text")]


def test_every_shipped_layer_is_drawn_and_labelled_without_styles():
    for record in (*shipped_library().assemblies, *shipped_library().linings):
        assert len(labels(record)) == len(record.short_code.split("_"))
        assert "style" not in section_svg(record)


def test_the_example_of_rr337_section_2_1():
    record = AssemblyRecord(code="F", structure="framed", short_code="OSB15_SJ203(406)_GFB150_RC13(610)_2G16")
    assert labels(record) == [
        "15 mm OSB",
        "203 mm steel joists at 406 mm",
        "150 mm glass fibre",
        "13 mm resilient channels at 610 mm",
        "2 × 16 mm gypsum board",
    ]
    drawing = ElementTree.fromstring(section_svg(record))
    heights = [float(rect.get("height")) for rect in drawing.iter(f"{SVG}rect")]
    assert [height / heights[0] * 150 for height in heights] == pytest.approx([150, 13, 15, 16, 16])


@pytest.mark.parametrize("short_code", ["", "G16_XYZ92_G16", "<script>", "G0", "G16__G16", "SS92(1)"])
def test_layers_that_are_not_understood_are_not_drawn(short_code):
    assert section_svg(AssemblyRecord(code="W", structure="framed", short_code=short_code)) == ""


def test_a_solid_slab_needs_no_short_code():
    slab = AssemblyRecord(code="S", structure="heavy", surface="concrete", thickness_mm=220)
    assert labels(slab) == ["220 mm concrete"]


def rectangles(svg):
    """Each as (top, bottom, left, fill), before an upright drawing is turned."""
    found = ElementTree.fromstring(svg).iter(f"{SVG}rect")
    return [
        (top := float(each.get("y")), top + float(each.get("height")), float(each.get("x")), each.get("fill"))
        for each in found
    ]


def to_scale(short_code):
    """A pixel to the millimetre."""
    return rectangles(layers_svg(parse(short_code), frame=Frame(900, 2000, 1)))


@pytest.mark.parametrize("material", MATERIALS)
@pytest.mark.parametrize("upright", [False, True])
def test_every_material_is_drawn_at_every_size(material, upright):
    for thickness_mm in MATERIALS[material].thickness_mm:
        layers = [Layer("G", 13), Layer(material, thickness_mm), Layer("G", 13)]
        for frame in (None, Frame(130, 110, 0.25)):
            svg = layers_svg(layers, upright=upright, frame=frame)
            assert len(list(ElementTree.fromstring(svg).iter(f"{SVG}text"))) == 3
            assert "nan" not in svg and 'width="-' not in svg and 'height="-' not in svg


@pytest.mark.parametrize(
    ("short_code", "fibre", "depth"),
    [
        ("G16_WS89(406)_GFB89_AIR25_WS89(406)_GFB89_G16", [(16, 105), (130, 219)], 235),
        ("G16_RC13(406)_GFB89_WS89(406)_G16", [(29, 118)], 134),
        ("G13_GFB50_ZB50(610)_BLK190", [(13, 63)], 253),
        ("CON200_AIR150_GFB100_G13", [(250, 350)], 363),
        ("G13_SS41(406)_GFB50_G13", [(13, 54)], 67),
    ],
)
def test_fibre_lies_in_its_cavity_and_adds_no_depth(short_code, fibre, depth):
    drawn = to_scale(short_code)
    assert [(top, bottom) for top, bottom, _, fill in drawn if fill == "#fbf3d5"] == fibre
    assert max(bottom for _, bottom, *_ in drawn) == depth


def test_staggered_studs_touch_one_face_each():
    studs = to_scale("G16_SWS140(406)_G16")[1:-1]
    assert [stud[:2] for stud in studs[:3]] == [(16, 105), (67, 156), (16, 105)]
    assert studs[2][2] - studs[0][2] == 406


def test_a_wall_stands_and_a_floor_lies():
    wall, floor = (
        section_svg(AssemblyRecord(code="C", structure="heavy", short_code="CON200", kind=kind))
        for kind in ("wall", "floor")
    )
    assert "transform" in wall and "transform" not in floor


@pytest.mark.parametrize(("position", "order"), [("floor", [1, 0]), ("ceiling", [0, 1]), ("wall", [0, 1])])
def test_a_lining_is_drawn_outward_from_its_base(position, order):
    layers = parse("RES30[20]_G13")
    svg = lining_svg(layers, position)
    assert [text.text for text in ElementTree.fromstring(svg).iter(f"{SVG}text")] == [
        layers[index].label for index in order
    ]
    base, *drawn = rectangles(svg)
    spring = next(each for each in drawn if each[3] == "#cfe3ec")
    assert base[0] == spring[1] if position == "floor" else base[1] == spring[0]
