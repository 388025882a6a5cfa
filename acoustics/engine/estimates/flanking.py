"""Dn,f of a framed junction from its elements; ISO 12354-1 G.3."""

from ..decibels import Array, Values
from ..junctions.framed import normalized_path
from ..standards import REFERENCE_ABSORPTION_M2


def flanking_level_difference(
    source_db: Values, receiving_db: Values, linings_db: Values, difference_db: Values, lab_length_m: float
) -> Array:
    """Dn,f,ij in dB from Ri, Rj, ΔRi + ΔRj and Dv,ij,n; (G.4)."""
    return (
        normalized_path(source_db, receiving_db, difference_db, REFERENCE_ABSORPTION_M2, lab_length_m)
        + linings_db
    )
