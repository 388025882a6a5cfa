"""The examples of ISO 717-2 Annex C, as the phonometry project transcribed them."""

from acoustics.engine.spectra.bands import THIRDS_HZ


def _from_100_hz(text):
    return dict(zip(THIRDS_HZ[3:19], map(float, text.split()), strict=True))


# Ln,w (CI) 79 (−11) and 64 (−3); ΔLw 15; and in octaves 54 (0).
BARE = _from_100_hz("62.1 63.2 63.5 66.2 68.5 70 71.7 73.1 73.8 73.5 73.8 73.3 73.1 73 72.4 71.2")
COVERED = _from_100_hz("59.1 59.5 61.6 63.2 65.3 66.5 67.7 67 67.1 66.5 66.1 62.5 57.9 52.7 47 48")
COVERING = _from_100_hz("3 3.7 1.9 3 3.2 3.5 4 6.1 6.7 7 7.7 10.8 15.2 20.3 25.4 23.2")
FIELD_OCTAVES = {125: 65.3, 250: 64.5, 500: 58.0, 1000: 55.8, 2000: 43.0}
