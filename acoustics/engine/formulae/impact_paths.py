"""The impact sound level of each path; ISO 12354-2 clause 4.

Element i is the floor that is struck, and j radiates into the receiving room. `covered_db` is the floor's level less
the ΔL of what lies on it, and `lining_db` the ΔR of a lining on j.
"""

from typing import Any

import numpy as np

from ..spectra.decibels import Values, level


def standardized_level(normalized_db: Values, volume_m3: Values) -> Any:
    """L′nT = L′n − 10 lg(0.032 V) in dB; (3)."""
    return normalized_db - level(0.032 * volume_m3)


def level_in_situ(laboratory_db: Values, situ_s: Values, laboratory_s: Values) -> Any:
    """Ln,situ = Ln + 10 lg(Ts,situ / Ts,lab) in dB; (5)."""
    return laboratory_db + level(situ_s / laboratory_s)


def direct_level(covered_db: Values, ceiling_db: Values) -> Any:
    """Ln,d = Ln,situ − ΔL − ΔLd in dB; (11) by band, and (15) in single numbers."""
    return covered_db - ceiling_db


def flanking_level(
    covered_db: Values,
    reduction_i_db: Values,
    reduction_j_db: Values,
    lining_db: Values,
    difference_db: Values,
    area_i_m2: Values,
    area_j_m2: Values,
) -> Any:
    """Ln,ij = Ln,situ − ΔL + (Ri − Rj)/2 − ΔRj − Dv,ij,situ − 5 lg(Si / Sj) in dB; (12)."""
    across_db = (reduction_i_db - reduction_j_db) / 2 - lining_db - difference_db
    return covered_db + across_db - level(area_i_m2 / area_j_m2) / 2


def normalized_flanking_level(
    covered_db: Values,
    reduction_i_db: Values,
    reduction_j_db: Values,
    lining_db: Values,
    junction_db: Values,
    area_i_m2: Values,
    length_m: Values,
) -> Any:
    """Ln,ij = Ln − ΔL + (Ri − Rj)/2 − ΔRj − X − 10 lg(Si / lij) in dB; (14) with Dv,ij,n as X, and (16) with Kij."""
    across_db = (reduction_i_db - reduction_j_db) / 2 - lining_db - junction_db
    return covered_db + across_db - level(area_i_m2 / length_m)


def measured_level(
    measured_db: Values, area_m2: Values, length_m: Values, lab_area_m2: Values, lab_length_m: Values
) -> Any:
    """Ln,ij = Ln,f − 10 lg(Si · llab / (Si,lab · lij)) in dB; (13), and (17) in single numbers (recalled)."""
    return measured_db - level(area_m2 * lab_length_m / (lab_area_m2 * length_m))


def difference_without_contact(area_i_m2: Values, area_j_m2: Values) -> Any:
    """The Dv,ij,situ in dB with which ISO 12354-1 (15) becomes (J.2); our own derivation."""
    return level((area_i_m2 + area_j_m2) / (area_i_m2 * area_j_m2) ** 0.5)


def two_coverings(one_db: Values, other_db: Values) -> Any:
    """ΔL or ΔLw in dB of a covering on a floating floor: the larger. Ours: a harmful one counts as well."""
    return np.maximum(one_db, other_db) + np.minimum(np.minimum(one_db, other_db), 0)


def lining_under_covering(lining_db: Values, covering_db: Values) -> Any:
    """ΔLd,w or ΔRj,w in dB: half where the floor is covered; 4.3.3 c) and e). Ours: a harmful one counts in full."""
    return np.where((covering_db > 0) & (lining_db > 0), lining_db / 2, lining_db)
