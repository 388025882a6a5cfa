"""The worked examples of impact sound in ISO 12354-2:2017 Annex G, on the buildings of ISO 12354-1 Annex L.

The figures are those that the phonometry project (jmrplens/phonometry) transcribed from the annex.
"""

from . import iso, iso_lightweight
from .iso import Data, spectrum

SOURCE = "ISO 12354-2 Annex G"
# Annex G takes (C.1) and (C.4) for the screed. Annex L takes the same curve for its ΔR.
_IMPACT = {"SCREED-BY-BAND": {"delta_l_db": iso.SCREED_BY_BAND}, "SCREED-RATED": {"delta_lw": 32.2}}


def project() -> Data:
    airborne = iso.project()
    return airborne | {
        "notes": "The heavy example of ISO 12354-2:2017 Annex G, as transcribed by the phonometry project.",
        "requirement": airborne["requirement"] | {"impact_quantity": "ln_w", "impact_limit": 50},
        "linings": [lining | _IMPACT[lining["code"]] for lining in airborne["linings"]],
        "room_pairs": [
            pair | {"name": pair["name"].replace("Annex L", "Annex G"), "impact": True}
            for pair in airborne["room_pairs"]
        ],
    }


def lightweight_project() -> Data:
    """G.2 works out one flanking path from the bare deck, so it serves validation and is not offered as a project."""
    airborne = iso_lightweight.project()
    records = {record["code"]: record for record in airborne["assemblies"]}
    bare = spectrum("78.2 73.5 80 82 87 89 93 93 91 92 97", "94 93 93 90 87 83 79 74 69 64")
    floating = spectrum("0 1 3 5 7 8 10 13 16 18 19", "19 20 20 20 20 20 20 20 20 20")
    ceiling = {
        "code": "DECK-CEILING",
        "source": SOURCE,
        "position": "ceiling",
        "base_assembly": "TIMBER-DECK",
        "delta_l_db": spectrum(
            "15.5 6.3 13.7 15.6 19.3 19.7 22.7 22.3 19.6 19.7 25.2",
            "23.5 22.3 23.9 21.7 21.5 20.8 17.3 15.1 18.1 21.1",
        ),
    }
    pair = airborne["room_pairs"][0]
    separating = {
        "assembly": "TIMBER-DECK",
        "source_lining": "DECK-FLOATING",
        "receiving_lining": "DECK-CEILING",
    }
    junction = pair["junctions"][0] | {"inner_leaves": False}
    return {
        "assemblies": [records["TIMBER-DECK"] | {"ln_db": bare}, records["WALL-LEAF"]],
        "linings": [airborne["linings"][0] | {"delta_l_db": floating}, ceiling],
        "room_pairs": [
            pair | {"name": "G.2", "impact": True, "separating": separating, "junctions": [junction]}
        ],
    }
