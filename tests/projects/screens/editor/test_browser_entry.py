"""Whatever a project file can say of a pair can be entered in the browser, to the same effect."""

from playwright.sync_api import expect

from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.projects.samples import iso, iso_lightweight
from acoustics.projects.schema import AIRBORNE_KINDS, JUNCTION_KINDS
from tests.accessibility import assert_accessible
from tests.building_blocks import evaluated, example, stored_project
from tests.projects.screens.editor.driving import enter, enter_all, expect_result, field, settle, stored

RISING = {band: 40 + step for step, band in enumerate(THIRDS_HZ)}
WALL = {"assembly": "CON200"}
RECORDS = {
    "assemblies": [
        {"code": "PANEL", "structure": "clt", "mass_kg_m2": 70, "stc": 38, "rw": 38},
        *iso_lightweight.project()["assemblies"],
        *iso.project()["assemblies"],
    ],
    "linings": iso_lightweight.project()["linings"],
}
ON_CONCRETE = [
    {"type": "rigid-cross", "simulation": True, "role": "interior", "length_m": 2, **WALL},
    {"type": "rigid-t", "receiving_assembly": "BLK190(NW)", "description": "Grouted", **WALL},
    {"type": "measured", "data": "CFS-WW-LB152-01"},
    {"type": "framed-on-heavy", "assembly": "CFS-S152-W33", "mass_kg_m2": 56.8},
    {"type": "given-kij", "kij_db": {"Ff": RISING, "Fd": 9.5, "Df": 9}, "reference": "Site test", **WALL},
    {"type": "flexible", "shape": "cross", "load_kn_m2": 100, "stiffness_mn_m3": 50, **WALL},
    {"type": "given-dnf", "dnf": {"Ff": {"stc": 60}, "Df": {"spectrum_db": RISING}}, "lab_length_m": 4.5},
    {"type": "staggered", "runs_on_in": "source", "source_area_m2": 6, **WALL},
    {"type": "corner", "path": "Fd", **WALL},
    {"type": "thickness-change", **WALL},
    {"type": "no-contact", **WALL},
    {"type": "none"},
]
CEILING = {"type": "suspended-ceiling", "dnf": {"stc": 50}, "plenum_height_m": 0.6, "absorber_mm": 50}
SPECIFIED = {"type": "specified", "description": "Bulkhead", "least": 60}
DIAGONAL = {"type": "diagonal", **WALL}
ON_CLT = [
    {"type": "clt-t", "assembly": "PANEL"},
    {"type": "clt-cross", "assembly": "PANEL", "continuous": "flanking"},
]
ON_TIMBER = [
    {"type": "timber-frame", "assembly": "WALL-LEAF", "detail": "floor-facade"},
    {"type": "given-dvn", "assembly": "WALL-LEAF", "dvn_db": {"Ff": RISING, "Df": 18}, "inner_leaves": True},
]
AIRBORNE = [
    {"type": "opening", "name": "Door", "area_m2": 1.8, "data": {"spectrum_db": RISING}, "estimated": True},
    {"type": "small-element", "name": "Vent", "count": 2, "data": {"stc": 62, "lower_bound": True}},
    {"type": "indirect", "name": "Duct", "data": {"stc": 65}},
    {
        "type": "corridor",
        "name": "Hall",
        "source_wall": {"stc": 35},
        "source_area_m2": 10,
        "receiving_wall": {"stc": 36},
        "receiving_area_m2": 11,
        "absorption_m2": 8,
        "door_position_db": -2,
    },
]


def open_pair(page, user, data):
    pair = stored_project(user, data, **RECORDS).pairs.get()
    page.goto(pair.get_absolute_url())
    return pair


def expect_as_from_a_file(page, pair, data):
    expected = evaluated(data, **RECORDS)
    verdict = expected.verdict
    expect_result(page, expected.result.rating if verdict.value is None else verdict.value)
    expect(page.locator("#result-verdict .verdict")).to_have_text(verdict.label)
    assert stored(pair) == expected.spec


def add(page, menu, item):
    page.locator(f"#add-{menu} summary").click()
    page.locator(f"#add-{menu} [value$=' {item}']").click()
    settle(page)


def remove(page, key):
    page.get_by_role("button", name=f"Remove {key}", exact=True).click()
    page.get_by_role("button", name="Remove", exact=True).click()
    expect(page.get_by_role("button", name=f"Remove {key}", exact=True)).to_have_count(0)
    settle(page)


def test_these_tests_cover_every_type():
    junctions = (*ON_CONCRETE, CEILING, SPECIFIED, DIAGONAL, *ON_CLT, *ON_TIMBER)
    assert {junction["type"] for junction in junctions} == set(JUNCTION_KINDS)
    assert {path["type"] for path in AIRBORNE} == set(AIRBORNE_KINDS)


def test_twelve_junctions_on_a_concrete_wall(signed_in_page, user, catalog):
    page = signed_in_page
    data = example("RR-333 4.1-H1") | {"junctions": [{"type": "none", "edge": 2}]}
    pair = open_pair(page, user, data)
    for _ in ON_CONCRETE[1:]:
        add(page, "junction", 2)
    expect(page.locator("#add-junction")).to_have_count(0)
    enter_all(page, {"junctions": ON_CONCRETE})
    expect_as_from_a_file(
        page, pair, data | {"junctions": [junction | {"edge": 2} for junction in ON_CONCRETE]}
    )


def test_a_suspended_ceiling_and_every_airborne_path(signed_in_page, user, catalog):
    page, data = signed_in_page, example("RR-333 4.1-H1")
    pair = open_pair(page, user, data)
    add(page, "junction", 3)
    for path in AIRBORNE:
        add(page, "airborne", path["type"])
    enter_all(page, SPECIFIED, "junctions.1.")
    data["junctions"][1] |= SPECIFIED
    enter_all(page, CEILING, "junctions.4.")
    enter_all(page, {"airborne": AIRBORNE})
    junctions = [
        one | {"edge": edge} for one, edge in zip([*data["junctions"], CEILING], (1, 2, 3, 4, 3), strict=True)
    ]
    expect_as_from_a_file(page, pair, data | {"junctions": junctions, "airborne": AIRBORNE})
    assert_accessible(page)


def test_diagonal_rooms_and_clt(signed_in_page, user, catalog):
    page, data = signed_in_page, example("RR-333 4.1-H1")
    pair = open_pair(page, user, data)
    enter_all(page, {"junctions": [DIAGONAL]})
    expect(field(page, "junctions.0.type")).to_have_accessible_description(
        "Diagonal rooms share one edge only. Remove the other junctions."
    )
    for key in ("J4", "J3", "J2"):
        remove(page, key)
    expect_as_from_a_file(page, pair, data | {"junctions": [DIAGONAL | {"edge": 1}]})
    add(page, "junction", 2)
    changes = {
        "separating": {"assembly": "PANEL"},
        "junctions": [ON_CLT[0] | {"edge": 1}, ON_CLT[1] | {"edge": 2}],
    }
    enter_all(page, changes)
    expect_as_from_a_file(page, pair, data | changes)


def test_timber_frame_between_inner_leaves(signed_in_page, user, catalog):
    page = signed_in_page
    edges = [{"type": "none", "edge": 1}, {"type": "none", "edge": 2}]
    data = example("RR-333 4.1-V1") | {"junctions": edges}
    pair = open_pair(page, user, data)
    leaves = {
        "source_leaf": "TIMBER-DECK",
        "source_leaf_lining": "DECK-FLOATING",
        "receiving_leaf": "TIMBER-DECK",
    }
    changes = {
        "standard": "iso",
        "method": "detailed",
        "separating": {"assembly": "TIMBER-FLOOR", **leaves},
        "junctions": [edge | junction for edge, junction in zip(edges, ON_TIMBER, strict=True)],
    }
    enter_all(page, changes)
    expect_as_from_a_file(page, pair, data | changes)


def test_iso_options_losses_and_a_target_of_its_own(signed_in_page, user, catalog):
    page, data = signed_in_page, iso.heavy_stacked() | {"name": "Annex L", "method": "simplified"}
    pair = open_pair(page, user, data)
    enter(page, "requirement", "(own target)")
    losses = [{"whole_sides_m": [10, 8], "bounded_by": "CON200"}, {"total_factor": 0.03}]
    changes = {
        "method": "detailed",
        "bands": "octave",
        "waterhouse": True,
        "separating_area_m2": 11,
        "volumes_m3": [48, 52],
        "requirement": {"name": "Client", "quantity": "dnt_w_ctr", "limit": 45, "deduction_db": 1},
        "design_margin_db": 15,
        "notes": "First line\nSecond line",
    }
    enter_all(page, changes | {"junctions": [{"losses": one} for one in losses]})
    for index, one in enumerate(losses):
        data["junctions"][index] = data["junctions"][index] | {"losses": one}
    expect_as_from_a_file(page, pair, data | changes)
    expect(page.locator("#result-name")).to_have_text("DnT,w + Ctr")
    expect(page.locator("#result-spectra .legendtext")).to_contain_text(["R′", "Contour"])
    page.reload()
    expect(field(page, "junctions.1.losses.total_factor")).to_be_visible()
    expect(field(page, "junctions.2.losses.constant")).to_be_hidden()
    assert_accessible(page)
