"""Made-up floors and coverings with round numbers, beside those of `made_up`."""

from tests.building_blocks import evaluated
from tests.engine.made_up import ASSEMBLIES, LININGS, NONE, element, flat

FLOORS = [
    element("SLAB", "heavy", 484, 58.7, rw=58.7, ln_db=flat(70), ln_eq_w=70),
    element("PANEL", "clt", 90, 38, ln_db=flat(85)),
    element("DECK", "framed", 20, 25, ln_db=flat(90)),
    element("JOISTS", "framed", 50, 55, ln_db=flat(60)),
    element("RATED", "framed", 50, 55, iic=52),
]
COVERINGS = [
    {"code": "C20", "position": "floor", "delta_l_db": flat(20), "base_surface": "concrete"},
    {"code": "C32", "position": "floor", "delta_lw": 32.2},
    {
        "code": "CARPET",
        "position": "floor",
        "delta_l_db": flat(25),
        "soft_covering": True,
        "base_surface": "concrete",
    },
    {"code": "SCREED", "position": "floor", "delta_l_db": flat(15), "delta_tl_db": flat(7), "delta_rw": 7},
    {"code": "MAT", "position": "floor", "delta_l_db": flat(9), "base_assembly": "DECK"},
    {"code": "R8", "delta_rw": 8, "delta_tl_db": flat(8)},
    {"code": "R6", "delta_rw": 6, "delta_tl_db": flat(6)},
]
RIGID = {"type": "rigid-cross", "assembly": "HALF"}


def stacked(junction=RIGID, *, separating="SLAB", **keys):
    """4 m by 5 m and 2.75 m high, under ISO's simplified method, with one kind of junction all round."""
    return {
        "standard": "iso",
        "method": "simplified",
        "orientation": "vertical",
        "impact": True,
        "sides_m": [4, 5],
        "depths_m": [2.75, 2.75],
        "separating": {"assembly": separating} if isinstance(separating, str) else separating,
        "junctions": [junction] * 4,
        **keys,
    }


def side_by_side(junction, *, separating="HALF", **keys):
    """Floors of 5 m by 4 m, 2.75 m high, with flanking at the floor only."""
    rooms = {"orientation": "horizontal", "sides_m": [5, 2.75], "depths_m": [4, 4]}
    return stacked(separating=separating, **rooms | {"junctions": [junction, NONE, NONE, NONE]} | keys)


def given_kij(assembly, **indices):
    return {
        "type": "given-kij",
        "assembly": assembly,
        "kij_db": dict.fromkeys(("Ff", "Fd", "Df"), 10) | indices,
    }


def evaluation(pair, assemblies=(), linings=(), **project):
    project.setdefault("requirement", {"limit": 40})
    own = {"assemblies": [*ASSEMBLIES, *FLOORS, *assemblies], "linings": [*LININGS, *COVERINGS, *linings]}
    return evaluated(pair, **own, **project)


def impact(pair, **project):
    return evaluation(pair, **project).impact


def limit(quantity, value, /, **keys):
    return {"limit": 40, "impact_quantity": quantity, "impact_limit": value, **keys}


def said(notes):
    return " ".join(note.text for note in notes)
