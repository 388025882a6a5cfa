"""The type of junction that two assemblies get, and those that they may keep."""

from itertools import product

import pytest

from acoustics.projects.calculation.junction_choice import DETAILED_ONLY, Meeting, suits, usual_junction
from acoustics.projects.samples.nrc import SIDE_BY_SIDE, STACKED
from catalog.shipped import shipped_library
from tests.building_blocks import evaluated

LIBRARY = shipped_library()
CONCRETE, STEEL, CLT, JOISTS = "WF-CON200", "W-SS92-2+2", "WF-CLT175", "F-WJ235"
SINGLE, DOUBLE = "W-WS89-1+1", "W-WS-DOUBLE-1+1"
WALLS = (CONCRETE, "W-BLOCK100-CAVITY", CLT, STEEL, "CFS-S152-W33", SINGLE, DOUBLE)
FLOORS = (CONCRETE, CLT, JOISTS, "CFS-J254-F01")


def meeting(separating, flanking, orientation, edge):
    return Meeting(LIBRARY.assemblies[separating], LIBRARY.assemblies[flanking], orientation, edge)


@pytest.mark.parametrize(
    ("place", "expected"),
    [
        ((CONCRETE, CONCRETE, "horizontal", 1), ["rigid-cross"]),
        ((CONCRETE, CONCRETE, "horizontal", 4), ["rigid-t"]),
        ((CONCRETE, CONCRETE, "vertical", 2), ["rigid-t"]),
        ((CONCRETE, CONCRETE, "vertical", 4), ["rigid-cross"]),
        ((STEEL, CONCRETE, "horizontal", 3), ["framed-on-heavy"]),
        ((CONCRETE, SINGLE, "vertical", 1), ["framed-on-heavy"]),
        ((CLT, CLT, "horizontal", 1), ["clt-cross", "flanking"]),
        ((CLT, CLT, "vertical", 1), ["clt-cross", "separating"]),
        ((CLT, CLT, "vertical", 2), ["clt-t"]),
        ((DOUBLE, JOISTS, "horizontal", 3), ["timber-frame", "floor-double-wall"]),
        ((SINGLE, JOISTS, "horizontal", 1), ["timber-frame", "continuous-floor"]),
        ((DOUBLE, SINGLE, "horizontal", 2), ["timber-frame", "facade-double-wall"]),
        ((SINGLE, SINGLE, "horizontal", 2), ["timber-frame", "coupled-walls"]),
        ((JOISTS, SINGLE, "vertical", 2), ["timber-frame", "floor-facade"]),
        ((JOISTS, SINGLE, "vertical", 1), ["timber-frame", "continuous-floor"]),
        ((JOISTS, DOUBLE, "vertical", 1), ["timber-frame", "floor-double-wall"]),
        ((STEEL, STEEL, "horizontal", 4), ["specified"]),
        ((STEEL, JOISTS, "horizontal", 1), ["specified"]),
        ((CLT, SINGLE, "vertical", 1), ["specified"]),
        # RR-337 Table 3.3.3.1 gives this floor Flanking STC 40, the least of its tests with this wall.
        (("CFS-NLB92-A", "CFS-J254-F01", "horizontal", 1), ["measured", "CFS-WF-NLBc-31"]),
    ],
)
def test_the_usual_junction(place, expected):
    assert list(usual_junction(meeting(*place), LIBRARY, "astm").keys.values()) == expected


def test_a_test_that_the_standard_cannot_use_is_not_chosen():
    tested = meeting("CFS-NLB92-A", "CFS-J254-F01", "horizontal", 1)
    assert usual_junction(tested, LIBRARY, "iso").keys == {"type": "specified"}


def meetings():
    for edge in (1, 2):
        yield from product(WALLS, FLOORS if edge == 1 else WALLS, ["horizontal"], [edge])
        yield from product(FLOORS, WALLS, ["vertical"], [edge])


def test_whatever_meets_its_usual_junction_suits_it_and_can_be_calculated():
    for separating, flanking, orientation, edge in meetings():
        found = meeting(separating, flanking, orientation, edge)
        choice = usual_junction(found, LIBRARY, "astm")
        assert suits(choice.keys, found, LIBRARY)
        pair = (STACKED if orientation == "vertical" else SIDE_BY_SIDE) | {
            "standard": "astm",
            "method": "detailed" if choice.keys["type"] in DETAILED_ONLY else "simplified",
            "separating": {"assembly": separating},
            "junctions": [choice.keys | {"assembly": flanking, "edge": edge}],
        }
        assert evaluated(pair).verdict.outcome != "unknown"


@pytest.mark.parametrize(
    ("keys", "place", "holds"),
    [
        ({"type": "flexible"}, (CONCRETE, CONCRETE, "horizontal", 2), True),
        ({"type": "flexible"}, (STEEL, CONCRETE, "horizontal", 2), False),
        ({"type": "given-kij"}, (STEEL, CLT, "horizontal", 2), True),
        ({"type": "no-contact"}, (STEEL, CONCRETE, "horizontal", 1), True),
        ({"type": "timber-frame", "detail": "floor-facade"}, (JOISTS, DOUBLE, "vertical", 1), True),
        ({"type": "timber-frame", "detail": "floor-double-wall"}, (SINGLE, JOISTS, "horizontal", 1), False),
        ({"type": "timber-frame", "detail": "coupled-walls"}, (STEEL, SINGLE, "horizontal", 2), False),
        ({"type": "measured", "data": "CFS-WF-LBc-13"}, (STEEL, "CFS-J254-F01", "horizontal", 1), True),
        ({"type": "measured", "data": "CFS-WF-LBc-13"}, (DOUBLE, "CFS-J254-F01", "horizontal", 1), False),
        ({"type": "measured", "data": "CFS-WF-LBc-13"}, (STEEL, CONCRETE, "horizontal", 1), False),
    ],
)
def test_whether_a_junction_still_suits(keys, place, holds):
    assert suits(keys, meeting(*place), LIBRARY) is holds
