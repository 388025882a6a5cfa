"""The least keys of a junction of every type."""

from acoustics.projects.schema import ConstructionSpec, validated

WALL = {"assembly": "CON200"}
KEYS = {
    "rigid-cross": WALL,
    "rigid-t": WALL,
    "measured": {"data": "CFS-WF-LBc-13"},
    "framed-on-heavy": WALL,
    "given-kij": WALL | {"kij_db": {"Ff": 12, "Fd": 9, "Df": 9}},
    "flexible": WALL | {"load_kn_m2": 100, "stiffness_mn_m3": 50},
    "clt-t": WALL,
    "clt-cross": WALL | {"continuous": "flanking"},
    "timber-frame": WALL | {"detail": "floor-double-wall"},
    "given-dvn": WALL | {"dvn_db": {"Ff": 20}},
    "given-dnf": {"dnf": {"Ff": {"stc": 60, "rw": 60}}, "lab_length_m": 4.5},
    "suspended-ceiling": {"dnf": {"stc": 50, "rw": 50}, "plenum_height_m": 0.6, "absorber_mm": 50},
    "staggered": WALL | {"receiving_area_m2": 6},
    "diagonal": WALL,
    "corner": WALL,
    "thickness-change": WALL,
    "no-contact": WALL,
    "specified": {},
    "none": {},
}


def construction(kind, edge=1, orientation="horizontal", separating=None, **keys):
    return validated(
        ConstructionSpec,
        {
            "standard": "astm",
            "method": "simplified",
            "orientation": orientation,
            "separating": WALL | (separating or {}),
            "junctions": [{"type": kind, "edge": edge, **KEYS[kind], **keys}],
        },
    )
