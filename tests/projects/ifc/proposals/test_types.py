import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from acoustics.projects.ifc.building import ElementType
from acoustics.projects.ifc.proposals.types import code_for, propose_type
from acoustics.projects.ifc.type_records import built_record
from catalog.library import Library
from catalog.records import AssemblyRecord

KINDS = ("wall", "curtain-wall", "floor", "roof", "flooring", "ceiling", "cladding")


def element(kind, *layers, name="Type", thickness_mm=None):
    keys = ("material", "thickness_mm", "density_kg_m3")
    return ElementType(
        id=name,
        name=name,
        kind=kind,
        thickness_mm=thickness_mm or sum(layer[1] for layer in layers),
        layers=[dict(zip(keys, layer, strict=False)) for layer in layers],
    )


BOARD, STUDS = ("Plasterboard", 12.5), ("Metal stud", 75)


# Each code is written by hand from the rules in docs/guide/model-proposals.md.
@pytest.mark.parametrize(
    ("kind", "layers", "role", "build_up", "remark"),
    [
        ("wall", [("Железобетон", 200, 2400)], "assembly", "CON200[2400]", ""),
        ("wall", [("Béton armé", 200, 7850)], "assembly", "CON200", "not the model’s 7850"),
        ("wall", [("Concrete hollow block", 190)], "assembly", "BLK190", "concrete block"),
        ("wall", [("Mauerwerk - Ziegel", 365)], "assembly", "BRK365[700]", "700 kg/m³"),
        (
            "wall",
            [("Gipsputz", 15), ("Kalksandstein", 175), ("EPS", 160), ("Außenputz", 10), ("Paint", 1)],
            "assembly",
            "PLA15_CS175[1400]_RES160[25]_PLA10",
            "Left out: “Paint”",
        ),
        (
            "wall",
            [("Concrete block", 100), ("Mineral wool", 60), ("Air", 40), ("Baksteen", 100)],
            "assembly",
            "BLK100_AIR100_BRK100[1400]",
            "soft ties",
        ),
        ("wall", [BOARD, BOARD, STUDS, BOARD], "assembly", "2GR12.5_SS75_GR12.5", "no batts"),
        ("wall", [BOARD, ("Mineralull", 70), BOARD], "assembly", "GR12.5_WS70_GFB70_GR12.5", "what carries"),
        (
            "wall",
            [BOARD, STUDS, ("Air gap", 20), ("Metal stud with batts", 75), BOARD],
            "assembly",
            "GR12.5_SS75_AIR20_SS75_GFB75_GR12.5",
            "not to touch",
        ),
        ("wall", [("CLT", 100), ("Luft", 20), ("CLT", 100)], "assembly", "CLT100", "only the first"),
        ("wall", [BOARD, STUDS], "lining", "FC75_GR12.5", "fixed to the base"),
        ("floor", [("OSB", 22), ("Wood joists", 220), BOARD], "assembly", "OSB22_WJ220_GR12.5", "406 mm"),
        ("roof", [("Bitumen", 5), ("XPS", 200), ("Concrete", 200)], "assembly", "CON200", "nothing covers"),
        (
            "flooring",
            [("Parkett", 15), ("Zementestrich", 55), ("PE-Folie", 0.2), ("Trittschalldämmung", 25)],
            "lining",
            "RES25[40]_SCR55",
            "40 MN/m³",
        ),
        ("ceiling", [("Void", 200), BOARD], "lining", "AIR200_GR12.5", "hangers"),
        ("flooring", [("Ceramic tile", 10)], "ignored", "", "Ceramic tile"),
        ("wall", [("Glass", 6), ("Air", 16), ("Glass", 6)], "specified", "", "Glazing"),
    ],
)
def test_layers_become_a_short_code(kind, layers, role, build_up, remark):
    answer, remarks = propose_type(element(kind, *layers))
    assert (answer.role, answer.build_up) == (role, build_up)
    assert remark in " ".join(remarks) if remark else not remarks


@pytest.mark.parametrize(
    "layer",
    [
        ("Default", 200),
        ("", 20),
        ("Masonry", 200),
        ("Wood", 100),
        ("Dämmbeton", 300),
        ("Insulated concrete form", 300),
        ("Concrete waffle slab", 300),
        ("Precast concrete hollow plank", 200),
        ("Hemp concrete", 300),
        ("Air entrained concrete", 200),
        ("Concrete", 200, 900),
    ],
)
def test_a_layer_that_is_not_understood_stops_the_proposal(layer):
    answer, remarks = propose_type(element("wall", ("Concrete", 150), layer))
    assert answer is None
    assert f"“{layer[0] or 'unnamed'}”" in remarks[0]


@pytest.mark.parametrize(
    ("name", "build_up"),
    [
        ("Basiswand:STB 20.0", "CON200"),
        ("Concrete 200", "CON200"),
        ("Concrete 150", None),
        ("Concrete 200 with insulation", None),
        ("Brick facade", None),
        ("Generic 200", None),
    ],
)
def test_a_name_stands_in_for_layers_only_if_it_leaves_no_doubt(name, build_up):
    answer, remarks = propose_type(element("wall", name=name, thickness_mm=200))
    assert (answer and answer.build_up) == build_up
    assert "gives no layers" in remarks[0]


def test_furring_that_stands_alone_is_a_leaf():
    answer, _ = propose_type(element("wall", BOARD, STUDS), alone=True)
    assert (answer.role, answer.build_up) == ("assembly", "GR12.5")


def test_a_code_is_one_that_no_record_and_no_other_answer_has():
    library = Library().with_own([AssemblyRecord(code="stb-20.0", structure="heavy", stc=50)])
    assert code_for(element("wall", name="Basiswand:STB 20.0"), library, ["STB-20.0-2"]) == "STB-20.0-3"
    assert code_for(element("wall", name="?"), library, []) == "WALL"


MATERIALS = ["Concrete", "Brick", "CLT", "Screed", "Plaster", "Plasterboard", "OSB", "Metal stud", "Joists"]
LAYERS = st.tuples(
    st.sampled_from([*MATERIALS, "Air", "Wool", "EPS", "Tile", "Metal deck"]),
    st.sampled_from([0, 0.01, 13, 40, 100, 200, 1e7]),
    st.sampled_from([None, None, 0, 1800]),
)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.sampled_from(KINDS), st.lists(LAYERS, max_size=6), st.booleans())
def test_whatever_is_proposed_can_be_estimated_and_whatever_is_not_is_explained(kind, layers, alone):
    of_type = element(kind, *layers)
    answer, remarks = propose_type(of_type, alone=alone)
    if answer and answer.role in ("assembly", "lining"):
        assert built_record(of_type, answer).estimate
    else:
        assert remarks
