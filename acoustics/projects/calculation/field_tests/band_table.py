"""A field test band by band, from the levels to the rating, for the page and the test sheet alike."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from acoustics.engine.field.measurement import Measurement, Working
from acoustics.engine.field.quantities import QUANTITIES
from acoustics.engine.spectra.bands import by_band
from acoustics.engine.spectra.decibels import figure, fixed

from .results import FieldResult
from .wording import bound_sign, plus_or_minus

Kind = Literal["input", "working", "result", "contour", "predicted"]
_FORMULAE = {
    "d": "D = L1 − L2",
    "dnt": "DnT = D + 10 lg(T/0.5)",
    "r": "R′ = D + 10 lg(S/A)",
    "dn": "Dn = D + 10 lg(10/A)",
    "nr": "NR = L1 − L2",
    "nnr": "NNR = NR + 10 lg(T/0.5)",
    "atl": "ATL = NR + 10 lg(S/A)",
    "lnt": "L′nT = Li − 10 lg(T/0.5)",
    "ln": "L′n = Li + 10 lg(A/10)",
    "ispl": "ISPL = Li",
    "rtnispl": "RTNISPL = Li − 10 lg(T/0.5)",
    "anispl": "ANISPL = Li + 10 lg(A/10)",
}


class BandRow(NamedTuple):
    """For each band of the test, `cells` has a text and whether it is at the limit of measurement."""

    label: str
    symbol: str
    kind: Kind
    cells: list[tuple[str, bool]]
    unit: str = "dB"


def _cells(
    measurement: Measurement, texts: Mapping[int, str], limited_hz: Sequence[int] = (), sign: str = ""
) -> list[tuple[str, bool]]:
    return [
        (sign * (band in limited_hz) + texts[band], band in limited_hz) if band in texts else ("", False)
        for band in measurement.bands_hz
    ]


def _texts(values: Mapping[int, float], decimals: int = 1, zero: str = "") -> dict[int, str]:
    texts = {band: fixed(value, decimals) for band, value in values.items()}
    return {band: zero if zero and text == fixed(0, decimals) else text for band, text in texts.items()}


def _levels(measurement: Measurement, working: Working) -> Iterator[BandRow]:
    limited = [band for band, at_limit in by_band(working.limited).items() if at_limit]
    corrected, symbol = by_band(working.corrected), "Li" if measurement.setting.impact else "L2"
    background = by_band(measurement.background)
    if source := by_band(working.source):
        yield BandRow("Source room", "L1", "input", _cells(measurement, _texts(source)))
    received = _cells(measurement, _texts(by_band(working.received)))
    yield BandRow("Receiving room", "" if background else symbol, "input", received)
    if background:
        yield BandRow("Background", "", "input", _cells(measurement, _texts(background)))
        correction = _texts(by_band(-working.correction), zero="–")
        yield BandRow("Correction", "", "working", _cells(measurement, correction, limited))
        yield BandRow(
            "Corrected level", symbol, "working", _cells(measurement, _texts(corrected), limited, "≤")
        )
    if cornered := dict(by_band(working.receiving).items() - corrected.items()):
        yield BandRow(
            "With the corners", symbol, "working", _cells(measurement, _texts(cornered), limited, "≤")
        )


def _quantities(test: FieldResult) -> Iterator[BandRow]:
    measurement, main = test.measurement, test.main_rating.quantity
    order = sorted(
        measurement.spectra, key=lambda key: (key == main.key, QUANTITIES[key].reference != "room")
    )
    for quantity in map(QUANTITIES.__getitem__, order):
        # The plain impact level is the corrected level, which stands above.
        if (quantity.impact and quantity.reference == "room" and quantity != main) or not test.matters(
            quantity
        ):
            continue
        texts = _texts(by_band(measurement.spectra[quantity.key]))
        cells = _cells(measurement, texts, measurement.limited_hz, bound_sign(quantity.impact))
        label = quantity.words.capitalize()
        yield BandRow(label, quantity.symbol, "result" if quantity == main else "working", cells)


def band_rows(test: FieldResult) -> list[BandRow]:
    measurement, rating = test.measurement, test.main_rating
    rows: list[BandRow] = []
    decimals = 0 if measurement.setting.standard.nrc else 1
    if measurement.overall:
        rows += _levels(measurement, measurement.overall)
    if times := _texts(by_band(measurement.reverberation), 2):
        rows.append(BandRow("Reverberation time", "T", "input", _cells(measurement, times), "s"))
    rows += _quantities(test)
    of_the_rating = {
        f"Contour of {rating.quantity.rating_name} {figure(rating.value)}": _texts(rating.curve, 0),
        f"Deviations (sum {fixed(rating.deviation_sum, decimals)})": _texts(rating.deviations, decimals, "–"),
    }
    rows += [
        BandRow(label, "", "contour", _cells(measurement, texts)) for label, texts in of_the_rating.items()
    ]
    if predicted := _texts(test.predicted_spectrum):
        rows.append(BandRow("Predicted", rating.quantity.symbol, "predicted", _cells(measurement, predicted)))
    if better := {band: plus_or_minus(value, 1) for band, value in test.better_by_band.items()}:
        rows.append(
            BandRow(
                "Better than predicted", "", "predicted", _cells(measurement, better, measurement.limited_hz)
            )
        )
    return rows


def position_rows(test: FieldResult) -> list[list[BandRow]]:
    """The levels at each position of the source, where these are corrected one by one."""
    positions = test.measurement.positions
    return [list(_levels(test.measurement, working)) for working in positions] if len(positions) > 1 else []


def method_in_words(test: FieldResult) -> str:
    """How the rows follow from each other."""
    measurement = test.measurement
    if test.spec.quantity:
        return ""
    used = [
        formula
        for key, formula in _FORMULAE.items()
        if key in measurement.spectra and test.matters(QUANTITIES[key])
    ]
    if len(measurement.spectra) > 1:
        used.append("A = 55.26 V/(c T), in SI units" if measurement.setting.standard.nrc else "A = 0.16 V/T")
    words = f"{'; '.join(used)}. Levels are energy means."
    if len(measurement.positions) > 1:
        words += (
            " Each position of the source is worked out by itself and the results are averaged, so a result "
            "can differ from what the mean levels give."
        )
    return words
