"""The two lightweight examples of ISO 12354-1:2017 Annex L, from the same transcription as the heavy one.

Each works out single paths, not a whole room, so they serve validation and are not offered as a project.
"""

from typing import Any

from .iso import DETAILED, SOURCE, Data, spectrum


def _framed(code: str, description: str, kind: str, tl_db: dict[int, float], **more: Any) -> Data:
    keys = {"code": code, "description": description, "source": SOURCE, "structure": "framed", "kind": kind}
    return keys | {"tl_db": tl_db, **more}


_FRAMED = [
    _framed(
        "TIMBER-FLOOR",
        "Timber floor with floating floor and ceiling, as a whole.",
        "floor",
        spectrum(
            "24.6 23.8 33.2 36.5 42.2 48.2 53.8 55.3 58.8 63.2 67",
            "69.8 72.1 73.8 76.2 77.3 76.4 77.6 80.1 84.4 86.6",
        ),
    ),
    _framed(
        "TIMBER-DECK",
        "The bare deck of the timber floor.",
        "floor",
        spectrum("10 12.7 14 15 13 14 17 20 23 25 22", "26 28 29 30 28.5 27 29 36 38 41"),
        resonant_tl_db=spectrum("18 20.7 22 23 21 22 25 28 31 33 30", "34 36 37 38 36.5 27 29 36 38 41"),
    ),
    _framed(
        "WALL-LEAF",
        "The inner leaf of a double timber-frame wall.",
        "wall",
        spectrum(
            "15 18.7 20.1 21.3 20.5 22.1 24.1 24.9 25.3 27.6 28.9",
            "31.5 32.2 33.5 34.8 35.2 34.8 32.5 34.3 38.1 40.3",
        ),
        resonant_tl_db=spectrum(
            "23 26.7 28.1 29.3 28.5 30.1 32.1 32.9 33.3 35.6 36.9",
            "39.5 40.2 41.5 42.8 43.2 42.8 32.5 34.3 38.1 40.3",
        ),
    ),
    _framed(
        "TIMBER-WALL",
        "Timber-frame wall with coupled leaves, as a whole.",
        "wall",
        spectrum(
            "27.6 22.3 27.4 28.9 33.6 36.9 37.6 42 47.3 53.1 56.7",
            "59.3 61.7 63.3 64.4 62.7 54.7 50.8 55.3 59.1 61.8",
        ),
    ),
]
_DECK_LINING = {
    "code": "DECK-FLOATING",
    "description": "Floating floor on the timber deck.",
    "source": SOURCE,
    "position": "floor",
    "base_assembly": "TIMBER-DECK",
    "delta_tl_db": spectrum("0 0 2.5 5 6.5 10 11 11.5 11.5 10.5 11", "11.5 12 12 13.5 15 15 15 15 15 15"),
}


def _lightweight_floor() -> Data:
    """L.2.1 works out one junction, and two of its paths."""
    differences = {
        "Ff": spectrum(
            "18.7 19 19.4 19.7 20 20.4 20.7 21 21.3 21.7 22", "22.3 22.7 23 23.3 23.7 24 24.3 24.6 25 25.3"
        ),
        "Df": spectrum(
            "14.7 15 15.4 15.7 16 16.4 16.7 17 17.3 17.7 18", "18.3 18.7 19 19.3 19.7 20 20.3 20.6 21 21.3"
        ),
    }
    junction = {
        "type": "given-dvn",
        "edge": 1,
        "assembly": "WALL-LEAF",
        "inner_leaves": True,
        "reference": SOURCE,
    }
    return DETAILED | {
        "orientation": "vertical",
        "sides_m": [4, 5],
        "depths_m": [2.75, 2.75],
        "separating": {
            "assembly": "TIMBER-FLOOR",
            "source_leaf": "TIMBER-DECK",
            "source_leaf_lining": "DECK-FLOATING",
        },
        "junctions": [junction | {"dvn_db": differences}],
    }


def _lightweight_walls() -> Data:
    """L.2.2 works out path Ff of one junction in two ways, which stand here as J1 and J2."""
    measured = spectrum(
        "51.8 53.8 55.8 57.8 59.8 61.4 63 65.2 65.4 68.3 68.7",
        "72.3 76.7 76.9 78.8 78.2 71.9 72 77.1 81.3 84.8",
    )
    difference = spectrum(
        "18.3 18 17.6 17.3 17 16.6 16.3 16 15.7 15.3 15", "14.7 14.3 14 13.7 13.3 13 12.7 12.4 12 11.7"
    )
    return DETAILED | {
        "orientation": "horizontal",
        "sides_m": [4.33, 2.41],
        "depths_m": [4, 4],
        "separating_area_m2": 10.44,
        "separating": {"assembly": "TIMBER-WALL"},
        "junctions": [
            {"type": "given-dnf", "edge": 2, "dnf": {"Ff": {"spectrum_db": measured}}, "lab_length_m": 2.5},
            {"type": "given-dvn", "edge": 4, "assembly": "TIMBER-WALL", "dvn_db": {"Ff": difference}},
        ],
    }


def project() -> Data:
    pairs = [_lightweight_floor() | {"name": "L.2.1"}, _lightweight_walls() | {"name": "L.2.2"}]
    return {"assemblies": _FRAMED, "linings": [_DECK_LINING], "room_pairs": pairs}
