"""Where the mass of an assembly's layers serves, and that it is then flagged."""

import random

import pytest

from acoustics.projects.calculation.results_json import result_data
from acoustics.projects.estimates import ESTIMATES
from acoustics.projects.schema import validated
from catalog.records import AssemblyRecord
from catalog.shipped import shipped_library
from catalog.validation import InvalidInputError
from reports.documents.sheets.constructions import construction_entries
from tests.building_blocks import example
from tests.projects.improve import catalogs
from tests.projects.improve.catalogs import ROOMS, calculated, shipped_with

SLAB = {"type": "framed-on-heavy", "assembly": "CON200"}
ON_SLABS = ROOMS | {
    "standard": "astm",
    "method": "simplified",
    "separating": {"assembly": "CFS-NLB92-A"},
    "junctions": [SLAB, {"type": "none"}, SLAB, {"type": "none"}],
}
# Boards 4 × 11, studs 1.7, glass fibre 1.1 and channels 0.6.
FLAG = "The mass of CFS-NLB92-A, 47.4 kg/m², is worked out from its layers."


def worksheet_words(evaluation):
    return " ".join(entry.words for entry in construction_entries(evaluation, shipped_library(), "metric"))


def test_it_gives_what_the_same_mass_typed_gives_and_says_so():
    found = calculated(ON_SLABS, shipped_with())
    typed = calculated(
        ON_SLABS | {"separating": {"assembly": "CFS-NLB92-A", "mass_kg_m2": 47.4}}, shipped_with()
    )
    data = result_data(found)
    assert data["paths"] == result_data(typed)["paths"]
    assert FLAG in data["warnings"]
    assert "rests on estimated" in data["verdict"]["caveats"][0]
    assert "22 + 1.7 + 1.1 + 0.6 + 22 = 47.4 kg/m²" in worksheet_words(found)


def test_a_typed_mass_wins():
    found = calculated(
        ON_SLABS | {"separating": {"assembly": "CFS-NLB92-A", "mass_kg_m2": 92}}, shipped_with()
    )
    assert found.result.step("m′_D/m′_F1").value == pytest.approx(92 / 460)
    assert "layers of CFS" not in worksheet_words(found)
    assert "its layers" not in str(result_data(found))


def test_nothing_is_said_where_no_mass_is_needed():
    found = calculated(example("RR-337 4.2-H1"), shipped_with())
    assert "its layers" not in str(result_data(found))
    assert "Mass from" not in worksheet_words(found)


@pytest.mark.parametrize(
    ("keys", "mass"), [({}, 452), ({"mass_kg_m2": 300}, None), ({"density_kg_m3": 1400}, None)]
)
def test_what_a_record_states_is_never_contradicted(keys, mass):
    record = AssemblyRecord(code="W", structure="heavy", short_code="CON200", **keys)
    assert record.mass_from_layers_kg_m2 == mass


_rng = random.Random(5)
HEAVY = catalogs.heavy(_rng, "HEAVY", "any", 452) | {"short_code": "CON200"}
FRAMED = catalogs.framed(_rng, "FRAMED", "any", 45) | {"short_code": "G16_WS89(406)_G16", "mass_kg_m2": 26.2}
CLT = HEAVY | {"code": "CLT", "structure": "clt", "short_code": "5PLY40", "mass_kg_m2": 92}
ONE_PATH = {"source_area_m2": 6, "receiving_area_m2": 6}
JUNCTIONS = [
    *(("HEAVY", "HEAVY", {"type": kind}) for kind in ("rigid-cross", "rigid-t", "no-contact")),
    *(("HEAVY", "HEAVY", {"type": "corner", "path": path}) for path in ("Ff", "Df")),
    *(("HEAVY", "HEAVY", {"type": "thickness-change", "path": path, **ONE_PATH}) for path in ("Ff", "Fd")),
    ("HEAVY", "HEAVY", {"type": "staggered", **ONE_PATH}),
    ("HEAVY", "HEAVY", {"type": "flexible", "load_kn_m2": 50, "stiffness_mn_m3": 100}),
    ("CLT", "CLT", {"type": "clt-t"}),
    ("FRAMED", "HEAVY", {"type": "framed-on-heavy"}),
    ("HEAVY", "FRAMED", {"type": "framed-on-heavy"}),
    ("FRAMED", "HEAVY", {"type": "no-contact"}),
    ("HEAVY", "HEAVY", {"type": "given-kij", "kij_db": {"Ff": 12, "Fd": 9, "Df": 9}}),
    (
        "FRAMED",
        "FRAMED",
        {"type": "given-dnf", "dnf": {"combined": {"spectrum_db": HEAVY["tl_db"]}}, "lab_length_m": 4},
    ),
]
DETAILED_ONLY = [
    ("FRAMED", "FRAMED", {"type": "timber-frame", "detail": "coupled-walls"}),
    ("FRAMED", "FRAMED", {"type": "given-dvn", "dvn_db": {"Ff": 20}}),
]


@pytest.mark.parametrize(
    ("method", "separating", "flanking", "junction"),
    [("simplified", *case) for case in JUNCTIONS]
    + [("detailed", *case) for case in JUNCTIONS + DETAILED_ONLY],
)
def test_it_is_flagged_exactly_where_the_engine_cannot_do_without(method, separating, flanking, junction):
    by_code = {record["code"]: record for record in (HEAVY, FRAMED, CLT)}
    records = {"D": by_code[separating] | {"code": "D"}, "F": by_code[flanking] | {"code": "F"}}
    none = {"type": "none"}
    pair = ROOMS | {"standard": "iso", "method": method, "separating": {"assembly": "D"}}
    pair["junctions"] = [none, junction | {"assembly": "F"}, none, none]

    def result(code, **keys):
        changed = records | {code: records[code] | keys}
        return calculated(pair, catalogs.context_with(changed.values())).result

    for code in records:
        from_layers = result(code, mass_kg_m2=None)
        assert from_layers.exact() == result(code).exact()
        try:
            needed = result(code, mass_kg_m2=None, short_code="").notes != result(code).notes
        except InvalidInputError:
            needed = True
        assert any("from its layers" in note.text for note in from_layers.warnings) is needed


@pytest.mark.parametrize(("typed", "words"), [(None, "452 kg/m² from its layers,"), (400, "(400 kg/m², Rw")])
def test_an_estimate_of_a_lining_asks_for_no_mass_that_the_layers_give(typed, words):
    library = shipped_with([HEAVY | {"mass_kg_m2": None}]).library
    inputs = {"system": "cavity", "mass_kg_m2": 10, "cavity_mm": 50, "base_assembly": "HEAVY"}
    made = validated(ESTIMATES["lining"], inputs | {"base_mass_kg_m2": typed}).estimate(library)
    assert words in made.values["description"]


@pytest.mark.parametrize(("typed", "words"), [(None, "452 kg/m² from its layers"), (400, "400 kg/m².")])
def test_a_resonant_copy_stores_only_a_typed_mass(typed, words):
    library = shipped_with([HEAVY | {"mass_kg_m2": None}]).library
    inputs = {"assembly": "HEAVY", "build": "leaf", "mass_kg_m2": typed}
    made = validated(ESTIMATES["resonant"], inputs).estimate(library)
    assert words in made.values["description"]
    assert made.values.get("mass_kg_m2") == typed
