"""Each impact path, through a project file. No printed example has most of these routes, so they are worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from acoustics.engine import batch
from acoustics.engine.impact.calculate import calculate_impact
from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.engine.working.notes import INCOMPLETE
from acoustics.projects.samples import iso_impact
from tests.building_blocks import evaluated
from tests.engine.impact.floors import (
    RIGID,
    evaluation,
    given_kij,
    impact,
    limit,
    said,
    side_by_side,
    stacked,
)
from tests.engine.made_up import NONE, element, flat
from tests.reports.documents.test_arithmetic import check_line

WALLS = [element("W54", "heavy", 360, 53.9, rw=53.9), element("W46", "heavy", 219, 45.8, rw=45.8)]
DETAILED = {"method": "detailed"}


def lg(value):
    return math.log10(value)


def levels(result):
    return {path.key: path.values for path in result.paths}


def test_side_by_side_has_no_direct_path_and_takes_the_source_rooms_floor():
    pair = side_by_side(given_kij("SLAB", Ff=6.6, Fd=8.8), separating="W54", covering="C32")
    result = impact(pair, assemblies=WALLS).result
    # 70 − 32.2 − 6.6 − 10 lg(20/5), and 70 − 32.2 + (58.7 − 53.9)/2 − 8.8 − 10 lg(20/5).
    assert result.path_ratings == pytest.approx({"Ff1": 25.18, "Fd1": 25.38}, abs=0.005)
    assert (result.exact(), result.quantities) == (pytest.approx(28.29, abs=0.005), {"ln_w": 28, "lnt_w": 26})


@pytest.mark.parametrize(
    ("covering", "below", "wall", "expected"),
    [(None, "R8", "R6", (62, 57.06)), ("C20", "R8", "R6", (46, 40.06)), ("C20", "L-2", "L-6", (52, 49.06))],
    ids=["bare: in full", "covered: half", "harmful: in full"],
)
def test_linings_in_the_simplified_method(covering, below, wall, expected):
    junction = given_kij("W46", Df=6.4) | {"receiving_lining": wall, "source_lining": "L10"}
    pair = stacked(junction, separating={"assembly": "SLAB", "receiving_lining": below}, covering=covering)
    found = impact(pair, assemblies=WALLS).result.path_ratings
    assert (found["Dd"], found["Df1"]) == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(("covering", "counted"), [(None, 15), ("C20", 20), ("CARPET", 25)])
@pytest.mark.parametrize("method", ["simplified", "detailed"])
def test_a_covering_and_a_floating_floor_do_not_add(method, covering, counted):
    bare = levels(impact(stacked(method=method)).result)
    pair = stacked(
        method=method, separating={"assembly": "SLAB", "source_lining": "SCREED"}, covering=covering
    )
    for key, values in levels(impact(pair).result).items():
        assert bare[key] - values == pytest.approx(counted)


def measured(**keys):
    paths = {path: {"spectrum_db": flat(60)} for path in ("Ff", "Fd", "Df")}
    record = {"code": "TESTED", "kind": "wall-floor", "quantity": "dnf", "lab_length_m": 4.5, "paths": paths}
    return {"measured_junctions": [record | keys]}


@pytest.mark.parametrize(
    ("method", "data"), [("simplified", {"ln_f_w": 60}), ("detailed", {"ln_f_db": flat(60)})]
)
def test_a_measured_level_is_scaled_by_area_and_length_and_holds_its_own_covering(method, data):
    rooms = {"sides_m": [4, 2.75], "depths_m": [5, 5], "method": method, "covering": "C20"}
    pair = side_by_side({"type": "measured", "data": "TESTED"}, **rooms)
    found = impact(pair, **measured(lab_floor_area_m2=10, **data))
    assert levels(found.result)["Ff1"] == pytest.approx(60 - 10 * lg(20 * 4.5 / (10 * 4)))
    assert "are not subtracted" in said(found.assumptions)


def test_a_longer_decay_in_the_building_raises_the_level():
    floor = element("TIMED", "heavy", 400, 56, ln_db=flat(70), ts_s=flat(0.1))
    pair = stacked(separating={"assembly": "TIMED", "losses": {"ts_s": flat(0.2)}}, **DETAILED)
    assert levels(impact(pair, assemblies=[floor]).result)["Dd"] == pytest.approx(70 + 10 * lg(2))


def test_a_framed_floors_flanking_starts_from_its_deck():
    junction = {"type": "given-dvn", "assembly": "LEAF", "dvn_db": {"Df": 18}, "inner_leaves": True}
    floor = {"assembly": "JOISTS", "source_leaf": "DECK", "source_leaf_lining": "MAT"}
    found = levels(impact(stacked(junction, separating=floor, **DETAILED)).result)
    assert found["Dd"] == pytest.approx(60)
    assert found["Df1"] == pytest.approx(90 - 9 + (25 - 30) / 2 - 18 - 10 * lg(20 / 4))
    whole = impact(stacked(junction | {"inner_leaves": False}, separating="JOISTS", **DETAILED))
    assert "may be too low" in said(whole.warnings)


@pytest.mark.parametrize("method", ["simplified", "detailed"])
def test_dividing_the_floor_junction_in_two_changes_nothing(method):
    junction = given_kij("SLAB") | {"edge": 1, "losses": {"ts_s": flat(0.1)}}
    wall = {"assembly": "HALF", "losses": {"ts_s": flat(0.1)}}
    whole, parts = (
        impact(side_by_side(NONE, separating=wall, method=method, junctions=junctions)).result
        for junctions in ([junction], [junction | {"length_m": 2}, junction | {"length_m": 3}])
    )
    into_the_wall = sum(10 ** (levels(parts)[key] / 10) for key in ("Fd1", "Fd2"))
    assert 10 * np.log10(into_the_wall) == pytest.approx(levels(whole)["Fd1"])


def annex_g(**keys):
    project = iso_impact.project()
    return evaluated(project.pop("room_pairs")[0] | keys, **project).impact.result


def test_annex_g_in_octaves_and_under_astm():
    thirds, octaves = annex_g(), annex_g(bands="octave")
    summed = 10 * np.log10((10 ** (thirds.normalized / 10)).reshape(7, 3).sum(axis=1))
    assert (octaves.rating, octaves.normalized) == (41, pytest.approx(summed, abs=0.5))
    # E989 on the printed L′n of Table G.1, and on that less 10 lg(0.032 × 55).
    assert annex_g(standard="astm").quantities == {"aiic": 66, "nisr": 68}


@pytest.mark.parametrize(
    "junction",
    [
        NONE,
        {"type": "specified"},
        {"type": "measured", "data": "TESTED"},
        {"type": "given-dnf", "dnf": {"combined": {"rw": 60}}, "lab_length_m": 4},
        {"type": "corner", "assembly": "HALF", "path": "Fd"},
    ],
    ids=lambda junction: junction["type"],
)
def test_a_junction_without_an_impact_path_is_never_left_out_in_silence(junction):
    judged = {"requirement": limit("ln_w", 80)}
    found = impact(stacked(junctions=[RIGID, junction] * 2), **judged, **measured(kind="floor-wall"))
    assert list(found.result.path_ratings) == ["Dd", "Df1", "Df3"]
    assert said(found.warnings).startswith("J2, J4: ") and INCOMPLETE in found.verdict.caveats
    if junction["type"] != "corner":
        beside = impact(side_by_side(junction), **judged, **measured())
        assert (beside.result, beside.verdict.outcome) == (None, "unknown")
        assert beside.problem.place == ("junctions", 0, "type")


def test_an_open_edge_is_flagged_only_where_impact_sound_would_pass():
    assert "edge 2" in said(impact(stacked(junctions=[RIGID | {"edge": 1}])).warnings)
    beside = impact(side_by_side(RIGID), requirement=limit("ln_w", 80))
    assert INCOMPLETE not in beside.verdict.caveats


def test_diagonal_rooms_need_the_source_rooms_floor_at_their_edge():
    junction = {"type": "diagonal", "assembly": "SLAB", "edge": 1}
    assert list(impact(stacked(junctions=[junction])).result.path_ratings) == ["Df1", "Dd1"]
    assert list(impact(side_by_side(NONE, junctions=[junction])).result.path_ratings) == ["Ff1", "Fd1"]
    assert "upper room" in impact(side_by_side(NONE, junctions=[junction | {"edge": 3}])).problem.message


# The structure of the floor, that of the walls, and the junction's keys.
KINDS = [
    ("heavy", "heavy", {"type": "rigid-cross"}),
    ("heavy", "heavy", {"type": "rigid-t", "simulation": True}),
    ("heavy", "heavy", {"type": "flexible", "load_kn_m2": 100, "stiffness_mn_m3": 100}),
    ("heavy", "heavy", {"type": "given-kij", "kij_db": {"Ff": 9, "Fd": 12, "Df": 7}}),
    ("heavy", "heavy", {"type": "diagonal", "edge": 1}),
    ("heavy", "heavy", {"type": "no-contact"}),
    ("heavy", "heavy", {"type": "corner"}),
    ("heavy", "heavy", {"type": "thickness-change", "receiving_area_m2": 9}),
    ("heavy", "heavy", {"type": "staggered", "receiving_area_m2": 9}),
    ("heavy", "framed", {"type": "framed-on-heavy"}),
    (
        "heavy",
        "framed",
        {"type": "framed-on-heavy", "losses": {"whole_sides_m": [20, 30], "bounded_by": "HEAVY"}},
    ),
    ("clt", "clt", {"type": "clt-t"}),
    ("clt", "clt", {"type": "clt-cross", "continuous": "flanking"}),
    ("framed", "framed", {"type": "given-dvn", "dvn_db": {"Ff": 20, "Fd": 15, "Df": 17}}),
    ("framed", "framed", {"type": "timber-frame", "detail": "floor-double-wall"}),
]


def random_pair(random, floor, wall, junction, vertical, method):
    def spectrum(low, high):
        return dict(zip(THIRDS_HZ, random.uniform(low, high, 21).round(1).tolist(), strict=True))

    def record(code, structure):
        mass = float(random.uniform(150, 500) if structure == "heavy" else random.uniform(50, 90))
        data = {
            "tl_db": spectrum(30, 44),
            "ln_db": spectrum(60, 90),
            "critical_hz": float(random.uniform(80, 300)),
        }
        return element(code, structure, mass, 0) | data

    sides, depths = random.uniform(2.5, 6, (2, 2)).round(2).tolist()
    separating = {"assembly": "FLOOR" if vertical else "WALL"}
    junction = junction | {"assembly": "WALL" if vertical else "FLOOR"}
    if junction["type"] == "timber-frame":
        separating |= dict.fromkeys(("source_leaf", "receiving_leaf"), separating["assembly"])
    elif (
        junction["type"] not in ("staggered", "thickness-change")
        and (wall if vertical else floor) != "framed"
    ):
        junction["receiving_lining"] = "INSIDE"
    pair = stacked(junction, separating=separating, sides_m=sides, depths_m=depths, method=method)
    pair |= {"orientation": "vertical" if vertical else "horizontal", "junctions": [junction | {"edge": 1}]}
    lining = {"code": "INSIDE", "delta_tl_db": spectrum(-5, 15)}
    return evaluation(pair, [record("FLOOR", floor), record("WALL", wall)], [lining])


def step(blocks, start):
    return np.atleast_1d(
        next(step.value for block in blocks for step in block.steps if step.symbol.startswith(start))
    )


@pytest.mark.parametrize("vertical", [True, False], ids=["stacked", "side by side"])
@pytest.mark.parametrize("number", range(len(KINDS)), ids=[kind[2]["type"] for kind in KINDS])
def test_each_impact_path_agrees_with_its_airborne_path(number, vertical):
    """Ln,ij = Ln,situ + Ri,situ + 10 lg(Ss/Si) − Rij: a path does not know what set its floor vibrating."""
    random, (floor, wall, junction) = np.random.default_rng([12354, number]), KINDS[number]
    kind = junction["type"]
    if kind in ("corner", "thickness-change"):
        junction = junction | {"path": "Df" if vertical else "Ff"}
    for method in ["detailed"] * 3 + ["simplified"] * 3 * (floor == "heavy"):
        found = random_pair(random, floor, wall, junction, vertical, method)
        airborne, result, spec = found.result, found.impact.result, found.spec
        i, area = ("D", math.prod(spec.sides_m)) if vertical else ("F1", spec.sides_m[0] * spec.depths_m[0])
        record = next(record for record in found.records if record.code == "FLOOR")
        reduction, bare = (np.array(list(data.values())) for data in (record.tl_db, record.ln_db))
        # By (5) the level rises in situ by as much as R falls, so their sum is that of the laboratory.
        together = (
            bare + reduction if method == "detailed" else step(result.blocks, "L_n,eq") + record.ratings.rw
        )
        flanking = {path.key: path.values for path in airborne.paths if path.kind == "flanking"}
        ours = {key: values for key, values in levels(result).items() if key != "Dd"}
        assert set(ours) == {key for key in flanking if key[0] == i[0]}
        for key, values in ours.items():
            expected = together + 10 * lg(airborne.area_m2 / area) - flanking[key]
            assert values == pytest.approx(expected[: len(values)]), key


@pytest.mark.parametrize("seed", range(8))
def test_every_line_of_the_simplified_sheet_comes_out_on_a_calculator(seed):
    random = np.random.default_rng(seed)
    sides, depths = random.uniform(2.5, 6, (2, 2)).round(3).tolist()
    floor = {"assembly": "HEAVY", "source_lining": "SCREED", "receiving_lining": "R8"}
    pair = stacked(RIGID | {"receiving_lining": "L-2"}, separating=floor, sides_m=sides, depths_m=depths)
    rows = [row for section in impact(pair).sheet.sections for row in section.rows if row.arithmetic]
    assert len(rows) == 9
    for row in rows:
        keyed = row.arithmetic.replace("^{", "**(").replace("}", ")")
        check_line(keyed, *row.cells, "" if row.rating is None else str(row.rating))


@pytest.mark.parametrize(
    "keys", [{}, DETAILED, DETAILED | {"standard": "astm"}, DETAILED | {"bands": "octave"}]
)
def test_a_batch_gives_what_each_variant_gives(keys):
    pairs = [
        evaluation(
            stacked(RIGID | {"assembly": wall}, separating=floor, covering=covering, **keys)
        ).result.pair
        for wall, floor, covering in [
            ("HALF", "HEAVY", "C20"),
            ("HEAVY", "HALF", "CARPET"),
            ("HALF", "HALF", "C20"),
        ]
    ]
    together = calculate_impact(
        batch.stack([replace(pair, notes=()) for pair in pairs]), soft_coverings=False
    )
    alone = [calculate_impact(pair, soft_coverings=False) for pair in pairs]
    assert together.normalized == pytest.approx(np.array([each.normalized for each in alone]))
    assert together.exact() == pytest.approx([float(each.exact()) for each in alone])
