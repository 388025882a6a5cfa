"""The search against every combination, each calculated by the ordinary path."""

import random
from dataclasses import replace
from itertools import product

import pytest

from acoustics.engine.build_ups.estimate import estimate_assembly
from tests.building_blocks import example
from tests.projects.improve import catalogs
from tests.projects.improve.catalogs import MODES, ROOMS, build_up, calculated, improved, locked_but


def assert_same_minimum(pair, context, everything):
    """`everything` is the number of changes and the rating of each buildable variant."""
    start, top = calculated(pair, context).result.rating, max(rating for _, rating in everything)
    assert top > start + 1
    for goal in range(start + 1, top + 1):
        found = improved(pair, goal, context)
        assert not found.cut_short
        assert len(found.offers[0].changes) == min(count for count, rating in everything if rating >= goal)
        for offer in found.offers:
            brought = replace(context, library=context.library.with_own(offer.records))
            assert calculated(offer.evaluation.spec.as_data(), brought).result.rating == offer.value >= goal
    beyond = improved(pair, top + 1, context)
    assert (beyond.offers, beyond.best.value, beyond.cut_short) == ((), top, False)
    assert len(beyond.best.changes) == min(count for count, rating in everything if rating == top)


@pytest.mark.parametrize(("standard", "method"), MODES)
def test_heavy_construction(standard, method):
    rng = random.Random(f"{standard} {method}")
    masses = {"W0": 180, "W1": rng.randint(260, 450), "S0": 220, "S1": rng.randint(300, 500)}
    context = catalogs.context_with(
        [
            catalogs.heavy(rng, code, "wall" if "W" in code else "floor", mass)
            for code, mass in masses.items()
        ],
        [catalogs.lining(rng, "BOARD", "wall"), catalogs.lining(rng, "SCREED", "floor")],
    )
    pair = catalogs.heavy_pair(standard, method) | {"locked": ["J4.source_lining", "J4.receiving_lining"]}
    walls, board = ("W0", "W1"), (None, "BOARD")
    everything = []
    for wall, slab, facade, corridor, screed, *boards in product(
        walls, ("S0", "S1"), walls, walls, (None, "SCREED"), board, board, board, board
    ):
        floor = {"type": "rigid-cross", "assembly": slab}
        variant = {
            "separating": {"assembly": wall, "source_lining": boards[0], "receiving_lining": boards[1]},
            "junctions": [
                floor | {"source_lining": screed, "receiving_lining": screed},
                {
                    "type": "rigid-t",
                    "assembly": facade,
                    "source_lining": boards[2],
                    "receiving_lining": boards[3],
                },
                floor,
                {"type": "rigid-t", "assembly": corridor},
            ],
        }
        changes = [code.endswith("1") for code in (wall, slab, facade, corridor)]
        changes += [bool(screed), any(boards[:2]), any(boards[2:])]
        everything.append((sum(changes), calculated(pair | variant, context).result.rating))
    assert_same_minimum(pair, context, everything)


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize(("standard", "method"), MODES)
def test_framed_construction_with_measured_junctions(standard, method, seed):
    rng = random.Random(f"{standard} {method} {seed}")
    walls = {"A": 48, "B": 54, "C": 60, "UNTESTED": 70}
    details = {"D0": "A", "D1": "A", "D2": "B", "D3": "C", "D4": "C"}
    sides = {"S0": "A", "S1": "A", "S2": "B", "S3": "C"}
    records = []
    for codes, kinds in ((details, ("wall-floor", "wall-ceiling")), (sides, ("wall-wall",))):
        for (code, wall), kind in product(codes.items(), kinds):
            level = 50 if code.endswith("0") else rng.uniform(52, 66)
            records.append(catalogs.junction(rng, f"{code} {kind}", kind, code, wall, level))
    assemblies = [catalogs.framed(rng, code, "wall", level) for code, level in walls.items()]
    context = catalogs.context_with(assemblies, junctions=records)

    def built(wall, detail, facade, corridor):
        codes = (
            f"{detail} wall-floor",
            f"{facade} wall-wall",
            f"{detail} wall-ceiling",
            f"{corridor} wall-wall",
        )
        keys = {
            "separating": {"assembly": wall},
            "junctions": [{"type": "measured", "data": c} for c in codes],
        }
        return ROOMS | {"standard": standard, "method": method} | keys

    everything = []
    for wall, detail, facade, corridor in product(walls, details, sides, sides):
        if wall == details[detail] == sides[facade] == sides[corridor]:
            result = calculated(built(wall, detail, facade, corridor), context).result
            everything.append((len({wall, detail, facade, corridor} - {"A", "D0", "S0"}), result.rating))
    assert_same_minimum(built("A", "D0", "S0", "S0"), context, everything)


def test_stacked_rooms_with_wall_board_details():
    context = catalogs.shipped_with(retired=["CFS-J254-F02", "CFS-FW-LBd-22r", "CFS-FW-LBd-22d"])
    pair = example("RR-337 4.2-V1") | {"locked": ["J2", "J4"]}
    everything = []
    for finish, one, other in product(
        (None, "CFS-F01", "CFS-F02", "CFS-F03"),
        ("LBc-11r", "LBd-21r", "LBd-21d"),
        ("LBc-11d", "LBd-21r", "LBd-21d"),
    ):
        junctions = [dict(junction) for junction in pair["junctions"]]
        junctions[0]["data"], junctions[2]["data"] = f"CFS-FW-{one}", f"CFS-FW-{other}"
        variant = {
            "separating": {"assembly": "CFS-J254-F01", "source_lining": finish},
            "junctions": junctions,
        }
        count = sum((bool(finish), "LBd" in one + other, one.endswith("d"), other.endswith("r")))
        everything.append((count, calculated(pair | variant, context).result.rating))
    assert_same_minimum(pair, context, everything)


@pytest.mark.parametrize(("standard", "method"), MODES)
def test_layers_of_a_stud_wall(standard, method):
    """More boards, channels on one face, and fibre, as far as the model was checked. No studs are deeper."""
    context = catalogs.context_with([build_up("A", "G16_WS184(406)_G16"), build_up("SLAB", "CON200")])
    slab = {"type": "framed-on-heavy", "assembly": "SLAB"}
    pair = ROOMS | {"standard": standard, "method": method} | locked_but("separating")
    pair |= {"separating": {"assembly": "A"}, "junctions": [slab, {"type": "none"}] * 2}
    boards = [(1, 1), (2, 1), (1, 2), (2, 2), (3, 1), (1, 3), (3, 3)]
    channels = [("", ""), ("RC13(610)_", ""), ("", "RC13(610)_")]
    everything = []
    for (first, last), (before, after), fibre in product(boards, channels, ("", "GFB184_")):
        layers = f"{first}G16_{before}WS184(406)_{fibre}{after}{last}G16"
        if estimate_assembly(layers).warnings:
            continue
        built = catalogs.context_with([build_up("A", layers), build_up("SLAB", "CON200")])
        count = sum((first + last > 2, bool(before + after), bool(fibre)))
        everything.append((count, calculated(pair, built).result.rating))
    assert_same_minimum(pair, context, everything)


@pytest.mark.parametrize("method", ["simplified", "detailed"])
def test_a_slab_and_its_floating_floor_against_both_limits(method):
    """The floating floor is worked out anew for each slab."""

    def built(slab=200, stiffness=20, screed=55):
        assemblies = [build_up("SLAB", f"CON{slab}"), build_up("WALL", "CS175[1800]")]
        return catalogs.context_with(assemblies, [build_up("FLOAT", f"RES30[{stiffness}]_SCR{screed}")])

    pair = catalogs.heavy_pair("iso", method, "WALL", "WALL") | locked_but(
        "separating", "separating.source_lining"
    )
    pair |= {
        "orientation": "vertical",
        "impact": True,
        "separating": {"assembly": "SLAB", "source_lining": "FLOAT"},
    }
    # Beside its own layers, the floating floor may give way to the search's two usual ones.
    floors = [
        (*sizes, (sizes[0] != 20) + (sizes[1] != 55)) for sizes in product((20, 15, 10, 7), (55, 70, 85))
    ]
    everything = []
    for slab, (stiffness, screed, count) in product(
        (200, 220, 250, 300), [*floors, (10, 60, 1), (30, 45, 1)]
    ):
        found = calculated(pair, built(slab, stiffness, screed))
        everything.append((count + (slab != 200), found.result.rating, found.impact.result.rating))
    _, rating, level = everything[0]
    for more, less in ((0, 3), (0, 8), (2, 8), (2, 12), (4, 3), (0, 25)):
        limits = {
            "quantity": "r_w",
            "limit": rating + more,
            "impact_quantity": "ln_w",
            "impact_limit": level - less,
        }
        offers = improved(pair | {"requirement": limits}, rating + more, built()).offers
        counts = [count for count, r_w, ln_w in everything if r_w >= rating + more and ln_w <= level - less]
        assert [len(offer.changes) for offer in offers[:1]] == sorted(counts)[:1]
