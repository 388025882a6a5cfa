import re
from xml.etree import ElementTree

import pytest

from acoustics.projects.drawings.junctions import junction_svg, junction_view
from acoustics.projects.drawings.sketch import ACCENT, HEIGHT, WIDTH
from acoustics.projects.schema import JUNCTION_KINDS
from catalog.shipped import shipped_library
from tests.projects.drawings.junction_kinds import construction

PLACES = [(edge, orientation) for orientation in ("horizontal", "vertical") for edge in (1, 2, 3, 4)]


def shapes(svg):
    return svg.partition(">")[2]


def names(spec):
    texts = ElementTree.fromstring(junction_svg(spec, 0)).iterfind("{*}text")
    return {text.text: (float(text.get("x")), float(text.get("y"))) for text in texts}


@pytest.mark.parametrize(("edge", "orientation"), PLACES)
def test_every_type_has_its_own_drawing_inside_the_frame(edge, orientation):
    specs = [construction(kind, edge, orientation) for kind in JUNCTION_KINDS]
    drawings = [shapes(junction_svg(spec, 0)) for spec in specs]
    assert len(set(drawings)) == len(JUNCTION_KINDS)
    for spec, drawing in zip(specs, drawings, strict=True):
        assert {"D", "d", "F", "f"} <= set(names(spec))
        assert "style" not in drawing
        if spec.junctions[0].type != "suspended-ceiling" or orientation == "horizontal":
            for x, y in re.findall(r"[ML](\S+) ([-\d.]+)", drawing):
                assert 0 <= float(x) <= WIDTH and 0 <= float(y) <= HEIGHT


def test_the_view_suits_the_edge():
    floor, ceiling = (names(construction("rigid-t", edge)) for edge in (1, 3))
    assert floor["F"][0] < floor["f"][0]
    assert floor["F"][1] > floor["D"][1]
    assert ceiling["F"][1] < ceiling["D"][1]
    stacked = names(construction("rigid-t", 1, "vertical"))
    assert stacked["D"][1] < stacked["d"][1]
    views = [junction_view(construction("rigid-t", *place), 0) for place in PLACES]
    assert views == ["Section", "Plan", "Section", "Plan", *["Section"] * 4]


@pytest.mark.parametrize("kind", JUNCTION_KINDS)
def test_each_lining_is_drawn_and_users_text_is_not(kind):
    bare = junction_svg(construction(kind), 0)
    lined = junction_svg(construction(kind, separating={"receiving_lining": "<x>"}, source_lining="<y>"), 0)
    assert lined.count(f'fill="{ACCENT}"') == bare.count(f'fill="{ACCENT}"') + 2
    assert "lining on d, F" in lined
    assert "x>" not in lined and "y>" not in lined


def test_the_library_decides_which_element_is_framed():
    framed = "CFS-S152-W33"
    heavy_wall = construction("framed-on-heavy", assembly=framed)
    framed_wall = construction("framed-on-heavy", separating={"assembly": framed})
    assert junction_svg(heavy_wall, 0, shipped_library()) != junction_svg(framed_wall, 0, shipped_library())
