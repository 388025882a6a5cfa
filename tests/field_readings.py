"""Field tests whose results are known, and pairs to put them on.

The meter readings are those of test 1.3.1, of 4 April 2024, in phiberoptik112/ASTM_test_calculator on GitHub:
a consultant's own program, whose reports print ASTC 41 and AIIC 68 for 40.01 m³ and 8.19 m².
"""

from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.projects.samples import SAMPLES
from tests.building_blocks import example

ISO_HZ, BOTH_HZ = THIRDS_HZ[3:19], THIRDS_HZ[3:20]


def spectrum(text, first_hz=100):
    return dict(zip(THIRDS_HZ[THIRDS_HZ.index(first_hz) :], map(float, text.split()), strict=False))


def flat(value, bands=BOTH_HZ):
    return dict.fromkeys(bands, value)


SOURCE = spectrum("96.1 96 92.9 88.8 87.8 88.4 88.4 84.2 82.1 84.2 82.2 82.8 80.1 78.6 81 82.5 83.3")
RECEIVED = spectrum("76.2 78.6 67.9 61.6 60.2 52.3 50.3 45.2 44.6 44.7 41.4 34.3 33.6 31.1 27.3 30.6 29.5")
BACKGROUND = spectrum("31.9 33.2 35.2 36.9 30.5 27.9 23 21.1 20.7 19.8 18.6 16.2 14.8 11 9 8.4 11.2")
TIMES = spectrum(
    ".63 .769 .574 .748 1.441 .97 1.075 1.162 1.057 1.004 1.078 1.213 1.265 1.225 1.101 .998 1.051"
)
TAPPED = [
    spectrum("50.5 53 45.3 49.1 45.9 48.2 40.5 36.1 31.1 28.2 25.4 24.1 22.5 21.3 16.7 14.5"),
    spectrum("51.7 52.9 44.4 41 44.3 44.9 40.2 36.9 31.8 28 24.1 22.7 20.7 17.9 13.6 11.9"),
    spectrum("50.7 52.8 44.8 46.8 47.6 50.3 39.9 35.6 31.4 29 25.6 24.2 21.1 17.9 14.2 12"),
    spectrum("47.6 54 49.8 43.6 50 49.1 43.2 36.3 30 27.5 23 23.5 21.7 19.4 14.1 13.1"),
]
_ROOM = {"background_db": BACKGROUND, "reverberation_s": TIMES}
AIRBORNE = _ROOM | {"sound": "airborne", "positions": [{"source_db": [SOURCE], "receiving_db": [RECEIVED]}]}
IMPACT = _ROOM | {"sound": "impact", "positions": [{"receiving_db": [levels]} for levels in TAPPED]}
AS_TESTED = {"volumes_m3": [50, 40.01], "separating_area_m2": 8.19}
# RR-337 publishes ASTC 46 for rooms of 5 × 4 × 2.5 m.
WALL = example("RR-337 4.2-H1")
# ISO 12354 publishes R′w 57 (Part 1, Annex L) and L′n,w 41 (Part 2, Annex G) for this floor of 20 m².
FLOOR = example("Annex G heavy, detailed", "impact") | {"impact": False}
ISO_RECORDS = {key: SAMPLES["impact"].spec().as_data()[key] for key in ("assemblies", "linings")}


def levels(source=90, received=40, background=10, time=0.5, bands=BOTH_HZ):
    """An airborne test with the same levels in every band."""
    position = {"source_db": [flat(source, bands)], "receiving_db": [flat(received, bands)]}
    room = {"background_db": flat(background, bands), "reverberation_s": flat(time, bands)}
    return {"sound": "airborne", "positions": [position]} | room


def finished(quantity, values_db, **keys):
    sound = "impact" if quantity in ("ln", "lnt", "anispl", "rtnispl", "ispl") else "airborne"
    return {"sound": sound, "quantity": quantity, "values_db": values_db} | keys


def table(columns, separator="\t", across=False):
    """As a spreadsheet would copy it. `columns` are spectra by their headings."""
    bands = sorted({band for values in columns.values() for band in values})
    rows = [
        ["Hz", *columns],
        *([band, *(values.get(band, "") for values in columns.values())] for band in bands),
    ]
    return "\n".join(separator.join(map(str, row)) for row in (zip(*rows, strict=True) if across else rows))


METER = {"Source": SOURCE, "Receiving": RECEIVED, "Background": BACKGROUND, "T30": TIMES}
