"""Records from layers in a calculation. Each is held against the same parts entered one by one."""

import math

import pytest
from pytest import approx

from acoustics.projects.calculation.results_json import result_data
from acoustics.projects.schema import validated
from catalog.records import AssemblyRecord
from catalog.validation import InvalidInputError
from tests.building_blocks import evaluated, project_spec
from tests.engine.made_up import ASSEMBLIES, pair

STUDS = "G16_WS89(406)_GFB89_AIR25_WS89(406)_GFB89_G16"
BUILT = {
    "SLAB": "CON200",
    "FLOOR": "SCR55_RES30[20]_CON200",
    "WALL": "PLA10_CS240[2000]_PLA10",
    "LINED": "G13_RES100[8]_CON200",
    "CAVITY": "CS100[2000]_AIR75_CS140[2000]",
    "THIN": "CS100[2000]",
    "CLT": "CLT140",
    "STUDS": STUDS,
    "JOISTS": "GCON38_OSB18_WI241(406)_GFB150_RC13(406)_2G16",
    "FACADE": "G16_WS140(406)_GFB140_OSB11_G13",
}
RECORDS = {
    "assemblies": [{"code": code, "build_up": layers} for code, layers in BUILT.items()],
    "linings": [
        {"code": "SCREED", "build_up": "RES30[20]_SCR55"},
        {"code": "FOAM", "build_up": "RES100[8]_G13"},
    ],
}
EACH_METHOD = pytest.mark.parametrize(
    "method", [{"standard": s, "method": m} for s in ("astm", "iso") for m in ("simplified", "detailed")]
)


def cross(assembly, lining=None):
    return {"type": "rigid-cross", "assembly": assembly, "source_lining": lining, "receiving_lining": lining}


def built(*junctions, separating="WALL", limit=40, **keys):
    data = pair(
        separating=separating, junctions=[*junctions, *[cross("WALL")] * (4 - len(junctions))], **keys
    )
    if data["orientation"] == "horizontal":
        data["junctions"] = [
            cross("SLAB") if edge in (0, 2) and edge >= len(junctions) else junction
            for edge, junction in enumerate(data["junctions"])
        ]
    return evaluated(data, **RECORDS, requirement={"limit": limit})


def assert_same_paths(one, other):
    for path, twin in zip(one.result.paths, other.result.paths, strict=True):
        assert path.values == approx(twin.values), path.key


def test_only_what_was_typed_is_stored():
    record = validated(AssemblyRecord, {"code": "W", "build_up": "con200"})
    assert (record.structure, record.mass_kg_m2, record.basis) == ("heavy", 0.2 * 2260, "estimated")
    assert record.as_data() == {"code": "W", "build_up": "con200", "loadbearing": True}
    project = project_spec(**RECORDS)
    assert validated(type(project), project.as_data()) == project


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"build_up": "G16_XYZ89_G16"}, r"build_up\[1\]: .*XYZ"),
        ({"build_up": "CON200", "stc": 70}, "stc: This is worked out from the build-up"),
        ({"build_up": "CON200", "structure": "framed"}, "structure: This is worked out"),
        ({"build_up": "CON200", "listed": True, "source": "A table"}, "listed: This is worked out"),
        ({"build_up": 200}, "build_up: Enter text"),
        ({"build_up": " "}, "structure: This is needed"),
    ],
)
def test_a_bad_build_up_is_refused_at_its_place(keys, message):
    with pytest.raises(InvalidInputError, match=message):
        validated(AssemblyRecord, {"code": "W", **keys})


@EACH_METHOD
def test_a_lined_floor_is_its_slab_with_a_lining_on_top_only(method):
    whole = built(cross("FLOOR"), cross("LINED"), cross("FLOOR"), **method)
    assert_same_paths(whole, built(cross("SLAB", "SCREED"), cross("SLAB", "FOAM"), cross("SLAB"), **method))
    stacked = method | {"orientation": "vertical"}
    parts = {"assembly": "SLAB", "source_lining": "SCREED"}
    assert_same_paths(built(separating="FLOOR", **stacked), built(separating=parts, **stacked))


def test_a_face_takes_one_lining():
    with pytest.raises(InvalidInputError, match="source_lining: FLOOR has a lining on this face already"):
        built(cross("FLOOR", "SCREED"))


def test_a_lining_is_worked_out_for_each_base():
    found = built(cross("SLAB"), cross("THIN", "FOAM"), cross("SLAB"), cross("WALL", "FOAM"))
    on_thin, on_thick = (float(found.result.step(f"ΔR_F{edge},w").value[0]) for edge in (2, 4))
    # Table D.1: the better the base, the less a lining adds.
    assert on_thin > on_thick


def test_a_cavity_wall_flanks_as_its_lighter_leaf():
    cavity, leaf = (built(separating=code).result.path_ratings for code in ("CAVITY", "THIN"))
    both = validated(AssemblyRecord, {"code": "W", "build_up": BUILT["CAVITY"]}).ratings.rw
    assert cavity == leaf | {"Dd": both}
    assert "No credit is taken for the cavity" in " ".join(built(separating="CAVITY").verdict.caveats)


def test_timber_frame_needs_no_leaves_and_says_that_it_is_for_design():
    floor = {"type": "timber-frame", "assembly": "JOISTS", "detail": "floor-double-wall"}
    facade = {"type": "timber-frame", "assembly": "FACADE", "detail": "facade-double-wall"}
    data = pair(separating="STUDS", junctions=[floor, facade] * 2, standard="astm", method="detailed")
    found = evaluated(data, **RECORDS)
    leaves = validated(AssemblyRecord, {"code": "F", "build_up": BUILT["JOISTS"]}).estimate.leaves
    for key, leaf in zip(("Ff1", "Ff3"), leaves, strict=True):
        # (17) with the 36 dB of (F.2), at 500 Hz.
        expected = leaf.resonant_db.values[10] + 36 + 10 * math.log10(12.5 / 5)
        assert result_data(found)["path_bands"][key]["500"] == approx(min(expected, 90), abs=0.5)
    assert len(found.result.warnings) <= 1
    assert any("not one that the code accepts" in caveat for caveat in found.verdict.caveats)


@EACH_METHOD
def test_the_verdict_says_once_that_it_is_estimated(method):
    data = result_data(built(cross("FLOOR"), **method))
    assert data["warnings"] == []
    assert sum("estimated" in caveat for caveat in data["verdict"]["caveats"]) == 1
    assert {each["basis"] for each in data["inputs"]} == {"estimated"}


def test_the_error_of_an_estimate_enters_annex_k_once():
    found = evaluated(pair(cross("SLAB"), separating="SLAB"), **RECORDS)
    (record,) = found.records
    twin = {"code": "SLAB", "structure": "heavy", "mass_kg_m2": record.mass_kg_m2, "rw": record.ratings.rw}
    tested = evaluated(pair(cross("SLAB"), separating="SLAB"), assemblies=[twin])
    # Every path moves dB for dB with the one element.
    assert found.uncertainty.standard_db == approx(
        math.hypot(tested.uncertainty.standard_db, record.uncertainty_db)
    )


@EACH_METHOD
def test_a_pass_by_less_than_the_uncertainty_is_within_the_margin(method):
    found = built(**method)
    clear = found.result.rating - math.ceil(round(found.uncertainty.standard_db, 1))
    outcomes = [
        built(limit=limit, **method).verdict.outcome for limit in (clear, clear + 1, found.result.rating + 1)
    ]
    assert outcomes == ["pass", "marginal", "fail"]


def test_a_verdict_names_the_list():
    listed = {"code": "W", "structure": "framed", "stc": 57, "listed": True, "source": "Maker's sheet 12"}
    junction = {
        "code": "J",
        "kind": "wall-wall",
        "listed": True,
        "source": "RR-336",
        "lab_area_m2": 12.5,
        "lab_length_m": 2.5,
        "paths": {"Ff": {"stc": 60}, "Fd": {"stc": 65}, "Df": {"stc": 66}},
    }
    data = pair({"type": "measured", "data": "J"}, edge=2, separating="W", standard="astm")
    found = evaluated(data, assemblies=[listed], measured_junctions=[junction])
    assert found.verdict.rests_on == ("This verdict rests on values listed in Maker's sheet 12; RR-336.",)
    assert [(each.name, each.basis) for each in found.inputs] == [("W", "listed"), ("J", "listed")]
    with pytest.raises(InvalidInputError, match="source: Name the table"):
        validated(AssemblyRecord, listed | {"source": ""})


def test_nnic_is_normalized_in_the_smaller_room():
    data = pair(standard="astm", depths_m=[6, 4])
    found = evaluated(data, assemblies=ASSEMBLIES, requirement="IBC-2021-FIELD")
    assert found.verdict.value == round(56 + 10 * math.log10(0.322 * 50 / 12.5))


def test_a_floor_says_that_its_impact_limit_is_not_checked():
    def unchecked(**keys):
        return evaluated(pair(**keys), assemblies=ASSEMBLIES, requirement="DIN-4109-1").verdict.unchecked

    assert "Impact sound is not checked" in unchecked(orientation="vertical")[0]
    assert unchecked() == unchecked(orientation="vertical", impact=True) == ()


@pytest.mark.parametrize("method", ["simplified", "detailed"])
def test_a_layer_too_stiff_for_the_impact_formulae_is_flagged_in_either_method(method):
    def warnings(layers):
        floor = {"code": "MAT", "build_up": layers}
        data = pair(separating="MAT", junctions=[cross("WALL")] * 4, orientation="vertical", standard="iso")
        assemblies = [*RECORDS["assemblies"], floor]
        found = evaluated(data | {"method": method, "impact": True}, assemblies=assemblies)
        return " ".join(note.text for note in found.impact.warnings)

    assert "dynamic stiffness" in warnings("SCR40_RES6[60]_CON200")
    assert "dynamic stiffness" not in warnings("SCR60_RES30[20]_CON200")


def test_a_floor_that_rates_higher_by_band_gives_the_figure_of_the_simplified_method_too():
    walls = [cross("WALL")] * 4
    found = built(*walls, separating="FLOOR", orientation="vertical", standard="iso", method="simplified")
    direct = next(path for path in found.result.paths if path.key == "Dd")
    record = validated(AssemblyRecord, {"code": "F", "build_up": BUILT["FLOOR"]})
    assert f"add up to {direct.values[0]:g} dB" in " ".join(record.estimate.assumptions)


def stacked(floor="CON200", linings=(), **keys):
    data = pair(separating="F", junctions=[cross("WALL")] * 4, orientation="vertical", standard="iso")
    assemblies = [*RECORDS["assemblies"], {"code": "F", "build_up": floor}]
    requirement = {"limit": 40, "impact_quantity": "ln_w", "impact_limit": keys.pop("impact_limit", 60)}
    return evaluated(data | keys, assemblies=assemblies, linings=list(linings), requirement=requirement)


def test_a_thin_covering_brings_its_warnings_and_its_error_to_the_verdict():
    vinyl = [{"code": "VINYL", "build_up": "UDLY2_VIN5"}]
    found = stacked(linings=vinyl, impact=True, covering="VINYL")
    warnings = " ".join(note.text for note in (*found.result.warnings, *found.impact.warnings))
    assert all(words in warnings for words in ("is not given", "so light a covering", "impact sound only"))
    # Its error is the family's 3 dB, and half as much again for a warning.
    for spare, outcome in ((4, "marginal"), (5, "pass")):
        limit = found.impact.verdict.value + spare
        judged = stacked(linings=vinyl, impact=True, covering="VINYL", impact_limit=limit)
        assert judged.impact.verdict.outcome == outcome


def test_a_wall_lining_does_not_go_on_top_of_a_floor():
    studs = [{"code": "STUDS", "build_up": "SS41(610)_GFB38_G13"}]
    with pytest.raises(InvalidInputError, match="not a floor’s top"):
        stacked(linings=studs, separating={"assembly": "F", "source_lining": "STUDS"})
    assert stacked(linings=studs, separating={"assembly": "F", "receiving_lining": "STUDS"}).result.rating
