"""Rw of a homogeneous element from its mass alone; ISO 12354-1 B.4."""

import math
from typing import NamedTuple


class MassLaw(NamedTuple):
    """Rw = slope · lg m′ + offset in dB, between two masses in kg/m². Some laws fix C or Ctr in dB."""

    name: str
    slope: float
    offset: float
    least_mass_kg_m2: float
    greatest_mass_kg_m2: float = math.inf
    c: float | None = None
    ctr: float | None = None

    def rating(self, mass_kg_m2: float) -> float:
        return self.slope * math.log10(mass_kg_m2) + self.offset

    def terms(self, mass_kg_m2: float) -> tuple[float, float]:
        """(C, Ctr) in dB: the law's own, or else those of (B.12)."""
        c, ctr = mass_law_terms(mass_kg_m2)
        return c if self.c is None else self.c, ctr if self.ctr is None else self.ctr


MASS_LAWS = {
    "iso": MassLaw("(B.11)", 37.5, -42, 150),
    "austria": MassLaw("(B.13) A", 32.4, -26, 100),
    "france": MassLaw("(B.13) F", 40, -45, 150, c=-1),
    "britain": MassLaw("(B.13) GB", 21.65, -2.3, 50),
    "italy": MassLaw("(B.13) I", 20, 0, 80),
    "germany": MassLaw("the mass formula used in Germany (B.4)", 30.9, -22.2, 65, 720, c=-1.6, ctr=-4.6),
}


def mass_law_terms(mass_kg_m2: float) -> tuple[float, float]:
    """(C, Ctr) in dB; (B.12). Of the −1 to −2 that it gives for C, the lower is taken."""
    return -2.0, min(max(16 - 9 * math.log10(mass_kg_m2), -7), -1)
