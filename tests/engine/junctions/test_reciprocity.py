"""Swapping the source and the receiving room changes no path, whatever the junction."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from acoustics.projects.schema import JUNCTION_KINDS
from tests.building_blocks import evaluated
from tests.engine.buildings import joined, rising, rooms
from tests.engine.test_properties import PATHS, numbers, spectra

OPPOSITES = [("source", "receiving"), ("Fd", "Df")]


def mirrored(data):
    """Every key and value that names a room or a direction names the other."""
    if isinstance(data, list):
        return [mirrored(item) for item in data]
    if isinstance(data, dict):
        turned = {mirrored(key): mirrored(item) for key, item in data.items() if key != "receiving_assembly"}
        if "receiving_assembly" in data:
            turned |= {"assembly": data["receiving_assembly"], "receiving_assembly": data["assembly"]}
        return turned
    for one, other in [*OPPOSITES, *map(reversed, OPPOSITES)]:
        if isinstance(data, str) and data.startswith(one):
            return other + data.removeprefix(one)
    return data


def of(structure):
    return st.sampled_from([f"{structure}-{number}" for number in (1, 2, 3)])


def two(structure, **keys):
    return {"assembly": of(structure), "receiving_assembly": of(structure), **keys}


def by_path(values):
    return st.fixed_dictionaries(dict.fromkeys(PATHS, values))


either, areas = st.booleans(), {"source_area_m2": numbers(5, 20), "receiving_area_m2": numbers(5, 20)}
level = st.fixed_dictionaries({"spectrum_db": spectra(35, 70)})
one_of = lambda *choices: st.sampled_from(choices)  # noqa: E731
# By type: the separating element's structure, and the junction's own keys.
KINDS = {
    "rigid-cross": ("heavy", two("heavy", simulation=either)),
    "rigid-t": ("heavy", two("heavy", simulation=either)),
    "diagonal": ("heavy", two("heavy", simulation=either)),
    "corner": ("heavy", two("heavy", simulation=either, path=one_of(*PATHS))),
    "thickness-change": ("heavy", two("heavy", path=one_of(*PATHS), **areas)),
    "staggered": ("heavy", {"assembly": of("heavy"), "runs_on_in": one_of("source", "receiving"), **areas}),
    "flexible": (
        "heavy",
        two(
            "heavy",
            shape=one_of("cross", "t"),
            isolated=one_of("flanking", "separating"),
            load_kn_m2=numbers(1, 900),
            stiffness_mn_m3=numbers(20, 300),
        ),
    ),
    "given-kij": ("heavy", two("heavy", kij_db=by_path(numbers(-5, 30)))),
    "framed-on-heavy": ("framed", two("heavy")),
    "framed-on-heavy, framed flanks": ("heavy", two("framed")),
    "no-contact": ("framed", {"assembly": of("heavy")}),
    "clt-t": ("clt", two("clt")),
    "clt-cross": ("clt", two("clt", continuous=one_of("flanking", "separating"))),
    "timber-frame": ("framed", two("framed", detail=one_of("coupled-walls", "facade-double-wall"))),
    "given-dvn": ("framed", two("framed", dvn_db=by_path(numbers(5, 30)), inner_leaves=either)),
    "given-dnf": (
        "heavy",
        {
            "assembly": of("heavy"),
            "dnf": by_path(level),
            "lab_length_m": numbers(2, 5),
            "lab_flanking_ts_s": st.just(dict.fromkeys(rising(0), 0.1)),
        },
    ),
    "measured": ("framed", {"data": st.just("source-tested")}),
    "suspended-ceiling": (
        "framed",
        {"dnf": level, "plenum_height_m": numbers(0.3, 2), "absorber_mm": st.just(50)},
    ),
    "specified": ("heavy", {}),
    "none": ("heavy", {}),
}


@st.composite
def records(draw):
    properties = {"mass_kg_m2": numbers(30, 600), "critical_hz": numbers(60, 400), "tl_db": spectra(20, 45)}
    each = draw(
        st.lists(
            st.fixed_dictionaries(properties), min_size=3, max_size=3, unique_by=lambda a: a["mass_kg_m2"]
        )
    )
    paths = draw(by_path(level))
    tested = {"kind": "wall-wall", "lab_area_m2": 12.5, "lab_length_m": 2.5}
    return {
        "assemblies": [
            {"code": f"{structure}-{number}", "structure": structure, "internal_loss": 0.01, **values}
            for structure in ("heavy", "clt", "framed")
            for number, values in enumerate(each, 1)
        ],
        "linings": [{"code": code, "delta_tl_db": draw(spectra(-8, 8))} for code in "LM"],
        "measured_junctions": [
            {"code": "source-tested", "paths": paths, **tested},
            {"code": "receiving-tested", "paths": mirrored(paths), **tested},
        ],
    }


@st.composite
def pairs(draw, name):
    structure, keys = KINDS[name]
    kind, lining = name.partition(",")[0], one_of(None, "L", "M")
    linings = {"source_lining": lining, "receiving_lining": lining}
    junction = draw(st.fixed_dictionaries(keys)) | {"type": kind, "edge": 3 if "ceiling" in kind else 2}
    if junction.get("assembly", "").startswith(("heavy", "clt")):
        junction |= draw(st.fixed_dictionaries(linings))
        if draw(either) and "heavy" in junction["assembly"]:
            junction["losses"] = {"whole_sides_m": [15, 30], "bounded_by": "heavy-1"}
    leaves = {"source_leaf": of("framed"), "receiving_leaf": of("framed")}
    separating = {"assembly": of(structure), **(leaves if structure == "framed" else linings)}
    # A neighbour, which takes part in the edge losses.
    floor = draw(st.fixed_dictionaries(two("heavy"))) | {"type": "given-kij", "edge": 1}
    floor["kij_db"] = draw(by_path(numbers(0, 20)))
    by_band_only = kind in ("timber-frame", "given-dvn")
    return {
        "standard": draw(one_of("iso", "astm")),
        "method": "detailed" if by_band_only else draw(one_of("detailed", "simplified")),
        "orientation": "horizontal",
        "sides_m": draw(st.tuples(numbers(2, 8), numbers(2, 4))),
        "depths_m": draw(st.tuples(numbers(2, 8), numbers(2, 8))),
        "separating": draw(st.fixed_dictionaries(separating)),
        "junctions": [junction] if kind == "diagonal" else [junction, floor],
    }


def test_every_type_of_junction_is_tried():
    assert set(JUNCTION_KINDS) <= set(KINDS)


@pytest.mark.parametrize("name", KINDS)
@settings(derandomize=True, max_examples=12, deadline=None, database=None)
@given(st.data())
def test_swapping_the_rooms_swaps_the_paths_and_changes_nothing_else(name, data):
    own, pair = data.draw(records()), data.draw(pairs(name))
    swapped = mirrored(pair) | {"depths_m": pair["depths_m"][::-1]}
    there, back = evaluated(pair, **own).result, evaluated(swapped, **own).result
    returning = {mirrored(path.key): path.values for path in back.paths}
    assert {path.key for path in there.paths} == set(returning)
    for path in there.paths:
        assert path.values == approx(returning[path.key], nan_ok=True), path.key
    assert there.quantities == back.quantities


@pytest.mark.parametrize("thin", ["cs115", "aac100"])
def test_unlike_walls_by_the_simulation_data(thin):
    def straight_on(source, receiving):
        wall = joined("rigid-t", source, receiving_assembly=receiving, simulation=True)
        return rooms("cs240", joined("rigid-cross", "con220"), wall, method="simplified").result.path_ratings[
            "Ff2"
        ]

    assert straight_on("cs240", thin) == approx(straight_on(thin, "cs240"))
