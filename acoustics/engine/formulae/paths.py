"""The sound reduction of each path; ISO 12354-1 clause 4, H.1 and J.2.7.

Element i is in the source room and j in the receiving room. `area_m2` is the separating area Ss, `length_m`
the length of the junction, and `linings_db` what the linings at both ends of the path add together.
"""

from typing import Any

import numpy as np

from ..spectra.decibels import FIVE, HALF, ZERO, Array, Values, level, lg
from ..standards import REFERENCE_ABSORPTION_M2


def part_of_area(reduction_db: Values, area_m2: Values, part_m2: Values) -> Any:
    """R in dB of a part of the separating element, referred to the whole; (1), with τ weighted by area."""
    return reduction_db + level(area_m2 / part_m2)


def from_level_difference(difference_db: Values, area_m2: Values, count: int = 1) -> Any:
    """R in dB of `count` equal paths, each with the normalized level difference Dn,e, Dn,s or Dn,f in dB; (5)."""
    return difference_db + level(area_m2 / (count * REFERENCE_ABSORPTION_M2))


def velocity_level_difference(
    index_db: Values, length_m: Values, absorption_i_m: Values, absorption_j_m: Values
) -> Any:
    """Dv,ij,situ = Kij − 10 lg(lij / √(ai·aj)) in dB, and never below 0; (10)."""
    return np.maximum(index_db - level(length_m) + FIVE * lg(absorption_i_m * absorption_j_m), ZERO)


def direct_path(reduction_db: Values, linings_db: Values) -> Any:
    """RDd = Rs + ΔR in dB; (14) by band, and (19) in single numbers."""
    return reduction_db + linings_db


def flanking_path(
    reduction_i_db: Values,
    reduction_j_db: Values,
    linings_db: Values,
    difference_db: Values,
    area_m2: Values,
    area_i_m2: Values,
    area_j_m2: Values,
) -> Any:
    """Rij = (Ri + Rj)/2 + ΔR + Dv,ij,situ + 10 lg(Ss / √(Si·Sj)) in dB, from values in situ; (15)."""
    sizes_db = level(area_m2 / (area_i_m2 * area_j_m2) ** 0.5)
    return HALF * (reduction_i_db + reduction_j_db) + difference_db + (linings_db + sizes_db)


def normalized_path(
    source_db: Values, receiving_db: Values, difference_db: Values, area_m2: Values, length_m: Values
) -> Array:
    """Rij = (Ri + Rj)/2 + Dv,ij,n + 10 lg(Ss / lij) in dB, without linings; (17)."""
    return (source_db + receiving_db) / 2 + difference_db + level(area_m2 / length_m)


def simplified_flanking_path(
    rating_i_db: Values,
    rating_j_db: Values,
    linings_db: Values,
    index_db: Values,
    area_m2: Values,
    length_m: Values,
) -> Any:
    """Rij,w = (Ri,w + Rj,w)/2 + ΔRij,w + Kij + 10 lg(Ss / lf) in dB; (20), RR-333 Eq. 4.1.3."""
    return (rating_i_db + rating_j_db) / 2 + linings_db + (index_db + level(area_m2 / length_m))


def measured_path(
    measured_db: Values, linings_db: Values, area_m2: Values, lab_area_m2: Values, length_ratio: Values
) -> Any:
    """Rij in dB from a junction's test; RR-337 Eq. 4.1.3, or with Dn,f and A0 Mahn (61) and (64).

    `length_ratio` is the junction's length in the test over that in the building.
    """
    return measured_db + linings_db + level(area_m2 / lab_area_m2 * length_ratio)


def two_linings(one_db: Values, other_db: Values) -> Any:
    """ΔRw in dB: the larger plus half the smaller; of two harmful ones, the lower plus half the higher. (22), (23)."""
    high, low = np.maximum(one_db, other_db), np.minimum(one_db, other_db)
    return np.where(high < 0, low + high / 2, high + low / 2)


def corridor_level_difference(
    source_wall_db: Values,
    receiving_wall_db: Values,
    source_wall_m2: Values,
    receiving_wall_m2: Values,
    absorption_m2: Values,
    door_position_db: Values,
) -> Any:
    """Dn,s = Rhs + Rhr + 10 lg(Ah·A0 / (Shs·Shr)) + Cdoorposition in dB; (H.1)."""
    sizes_db = level(absorption_m2 * REFERENCE_ABSORPTION_M2 / (source_wall_m2 * receiving_wall_m2))
    return source_wall_db + receiving_wall_db + sizes_db + door_position_db


def path_without_contact(
    reduction_i_db: Values,
    reduction_j_db: Values,
    linings_db: Values,
    area_m2: Values,
    area_i_m2: Values,
    area_j_m2: Values,
) -> Any:
    """RFf = RF + ΔR + 10 lg(Ss·(1/SF + 1/Sf)) in dB, with the mean R of its two parts; (J.2)."""
    return (
        (reduction_i_db + reduction_j_db) / 2 + linings_db + level(area_m2 * (1 / area_i_m2 + 1 / area_j_m2))
    )
