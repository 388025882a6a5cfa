"""The two standards that share the one physical model."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Standard:
    """Constants and rounding of a standard. NRC's procedure rounds Kij and every path; ISO rounds neither."""

    key: str
    title: str
    rating_name: str
    sound_speed_m_s: float
    air_density_kg_m3: float

    @property
    def nrc(self) -> bool:
        return self.key == "astm"

    @property
    def air_impedance(self) -> float:
        return self.sound_speed_m_s * self.air_density_kg_m3


ASTM = Standard("astm", "NRC procedure (ISO 15712-1, ASTM E413)", "ASTC", 343.0, 1.21)
ISO = Standard("iso", "ISO 12354-1:2017", "R′w", 340.0, 1.29)
STANDARDS = {standard.key: standard for standard in (ASTM, ISO)}

REFERENCE_ABSORPTION_M2 = 10.0
REFERENCE_HZ = 1000.0
# RR-337 4.2: paths of higher order, which the model leaves out, make a higher value unrealistic.
FLANKING_LIMIT_DB = 90.0
