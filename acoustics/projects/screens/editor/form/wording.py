"""The words for what the schema only gives keys to. A key that is missing here is shown as it is."""

from acoustics.projects.calculation.differences import ROLES
from acoustics.projects.calculation.entered_for import STANDARDS
from catalog.records.wording import IMPACT_QUANTITIES, PATHS, QUANTITIES

CHOICES: dict[str, dict[str, str]] = {
    "standard": STANDARDS,
    "orientation": {"horizontal": "Side by side", "vertical": "Stacked"},
    "bands": {"third": "One-third octaves", "octave": "Octaves"},
    "role": ROLES,
    "isolated": {"flanking": "Flanking elements", "separating": "Separating element"},
    "continuous": {"flanking": "Flanking panel", "separating": "Separating panel"},
    "runs_on_in": {"source": "Source room", "receiving": "Receiving room"},
    "path": {"Ff": "Ff: both flanking", "Fd": "Fd: flanking, separating", "Df": "Df: separating, flanking"},
    "detail": {
        "floor-facade": "Floor and façade",
        "floor-double-wall": "Floor and double wall",
        "facade-double-wall": "Façade and double wall",
        "coupled-walls": "Coupled double-leaf walls",
    },
    "quantity": QUANTITIES,
    "impact_quantity": IMPACT_QUANTITIES,
}
# What an empty field stands for.
BLANKS = {
    "role": "As usual at this edge",
    "edge": "By its place in the list",
    "receiving_assembly": "The same",
    "assembly": "As tested",
    "mass_kg_m2": "From the record",
    "least": "Worked out",
    "impact_quantity": "No limit",
    **dict.fromkeys(
        ("length_m", "source_area_m2", "receiving_area_m2", "separating_area_m2", "volumes_m3"),
        "From the sizes",
    ),
}
TITLES = {
    "impact": "Impact sound as well",
    "losses": "Losses in place",
    "junctions": "Junctions",
    "airborne": "Airborne paths",
    "stc": "STC (by ASTM E413)",
    "rw": "Weighted (by ISO 717-1)",
    **PATHS,
}
SEPARATING = {"horizontal": "Separating wall", "vertical": "Separating floor"}
# The two halves of a key that holds two sizes; some depend on how the rooms lie.
HALVES = {
    "volumes_m3": ("Volume of the source room", "Volume of the receiving room"),
    "whole_sides_m": ("Whole slab or wall, along the junction", "Whole slab or wall, across it"),
}
SIZES = {
    "horizontal": {
        "sides_m": ("Width of the wall", "Height of the wall"),
        "depths_m": ("Depth of the source room", "Depth of the receiving room"),
    },
    "vertical": {
        "sides_m": ("Floor along J1 and J3", "Floor along J2 and J4"),
        "depths_m": ("Height of the upper room", "Height of the lower room"),
    },
}


def choice_label(key: str, value: str) -> str:
    return CHOICES.get(key, {}).get(value) or value.replace("-", " ").capitalize()
