"""What a field test gives, under the names of each standard."""

from typing import Literal, NamedTuple

# What the levels are referred to: nothing, T0 = 0.5 s, A0 = 10 m², or the area of the partition.
Reference = Literal["room", "time", "absorption", "area"]


class Quantity(NamedTuple):
    key: str
    standard: str
    sound: str
    reference: Reference
    symbol: str
    words: str
    rating_key: str = ""
    rating_name: str = ""

    @property
    def impact(self) -> bool:
        return self.sound == "impact"

    @property
    def lower_is_better(self) -> bool:
        """Of its rating. ASTM's impact ratings rise as the level falls."""
        return self.impact and self.standard == "iso"


# Within a standard and sound, the usual one comes first.
QUANTITIES = {
    row.key: row
    for row in (
        Quantity("dnt", "iso", "airborne", "time", "DnT", "standardized level difference", "dnt_w", "DnT,w"),
        Quantity("r", "iso", "airborne", "area", "R′", "apparent sound reduction index", "r_w", "R′w"),
        Quantity("dn", "iso", "airborne", "absorption", "Dn", "normalized level difference", "dn_w", "Dn,w"),
        Quantity("d", "iso", "airborne", "room", "D", "level difference"),
        Quantity("lnt", "iso", "impact", "time", "L′nT", "standardized impact level", "lnt_w", "L′nT,w"),
        Quantity("ln", "iso", "impact", "absorption", "L′n", "normalized impact level", "ln_w", "L′n,w"),
        Quantity("li", "iso", "impact", "room", "Li", "impact level"),
        Quantity("atl", "astm", "airborne", "area", "ATL", "apparent transmission loss", "astc", "ASTC"),
        Quantity("nnr", "astm", "airborne", "time", "NNR", "normalized noise reduction", "nnic", "NNIC"),
        Quantity("nr", "astm", "airborne", "room", "NR", "noise reduction", "nic", "NIC"),
        Quantity(
            "anispl", "astm", "impact", "absorption", "ANISPL", "impact level for 10 m²", "aiic", "AIIC"
        ),
        Quantity("rtnispl", "astm", "impact", "time", "RTNISPL", "impact level for 0.5 s", "nisr", "NISR"),
        Quantity("ispl", "astm", "impact", "room", "ISPL", "impact level", "isr", "ISR"),
    )
}
METHOD_NAMES = {
    ("iso", "airborne"): "ISO 16283-1",
    ("iso", "impact"): "ISO 16283-2",
    ("astm", "airborne"): "ASTM E336",
    ("astm", "impact"): "ASTM E1007",
}
RATING_METHOD_NAMES = {
    ("iso", "airborne"): "ISO 717-1",
    ("iso", "impact"): "ISO 717-2",
    ("astm", "airborne"): "ASTM E413",
    ("astm", "impact"): "ASTM E989",
}


def quantities_of(standard: str, sound: str) -> list[Quantity]:
    return [row for row in QUANTITIES.values() if (row.standard, row.sound) == (standard, sound)]
