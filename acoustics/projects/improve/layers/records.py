"""The records that an offer brings with it."""

import re
from collections import Counter
from itertools import chain, count
from typing import Any, Generic, TypeVar

from acoustics.engine.build_ups.estimate import AssemblyEstimate
from acoustics.engine.spectra.bands import THIRDS_HZ, Spectrum
from acoustics.engine.spectra.impact_ratings import rate_impact
from acoustics.engine.spectra.ratings import rate_spectrum
from catalog.library import Shelf
from catalog.records import AssemblyRecord, LiningRecord
from catalog.validation import MAX_CODE_LENGTH, MAX_NAME_LENGTH

B = TypeVar("B", AssemblyRecord, LiningRecord)
# What still holds of a record whose layers change.
_KEPT = ("kind", "steel_mm", "loadbearing", "position", "warning")
_RATINGS = ("stc", "rw", "c", "ctr")
_LAYERS_NAMED = 3


def _bands(spectrum: Spectrum) -> dict[int, float]:
    return dict(zip(THIRDS_HZ, spectrum.values.tolist(), strict=True))


def _moved(by_band: dict[int, float], was: Spectrum, now: Spectrum, less_db: float = 0) -> dict[int, float]:
    before, after = _bands(was), _bands(now)
    return {hz: round(level + after[hz] - before[hz] - less_db, 1) for hz, level in by_band.items()}


def _airborne(old: AssemblyRecord, was: AssemblyEstimate, now: AssemblyEstimate) -> dict[str, Any]:
    gains = {name: getattr(now.ratings, name) - getattr(was.ratings, name) for name in _RATINGS}
    ratings = {
        name: value + gains[name] for name in _RATINGS if (value := getattr(old.ratings, name)) is not None
    }
    if not old.tl_db:
        return ratings
    # A test's dips lie elsewhere than the model's, so the sum could rate higher than the model allows for.
    before, after = (
        rate_spectrum(Spectrum.of(levels, octave=old.octave))
        for levels in (old.tl_db, _moved(old.tl_db, was.tl_db, now.tl_db))
    )
    excess = [
        getattr(after, name) - min(getattr(before, name) + gains[name], ratings.get(name, 999))
        for name in ("stc", "rw")
        if getattr(before, name) is not None
    ]
    spectra = {"tl_db": old.tl_db, "resonant_tl_db": old.resonant_tl_db}
    data: dict[str, Any] = {
        key: _moved(levels, was.tl_db, now.tl_db, max([0, *excess]))
        for key, levels in spectra.items()
        if levels
    }
    # Where the spectrum yields to stated ratings, or lacks bands for them, they go along.
    rated = ("stc",) * (old.worked_out.stc is not None) + _RATINGS[1:] * (old.worked_out.rw is not None)
    return data | {name: value for name, value in ratings.items() if name not in rated}


def _impact(old: AssemblyRecord, was: Spectrum, now: Spectrum) -> dict[str, Any]:
    if old.ln_db:
        return {"ln_db": _moved(old.ln_db, was, now), "ln_w": None, "iic": None}
    return {
        key: value + getattr(rate_impact(now), key) - getattr(rate_impact(was), key)
        for key in ("ln_w", "iic")
        if (value := getattr(old, key)) is not None
    }


def shifted(old: AssemblyRecord, was: AssemblyEstimate, now: AssemblyEstimate) -> dict[str, Any]:
    """A record that is no build-up, plus the model's difference. So the gap between the two gains nothing."""
    stale = (*_RATINGS, "description", "listed", "test_reference")
    data = {key: value for key, value in old.as_data().items() if key not in stale}
    source = f"{old.code} ({old.basis}), plus the estimated effect of the changed layers"
    data |= {"estimated": True, "source": source[:MAX_NAME_LENGTH], "short_code": now.short_code}
    data |= _airborne(old, was, now)
    for key in ("thickness_mm", "mass_kg_m2", "ln_eq_w", "iic"):
        values = [getattr(each, key) for each in (old, was, now)]
        if None not in values:
            data[key] = round(values[0] - values[1] + values[2], 1)
    if old.critical_hz and was.critical_hz and now.critical_hz:
        data["critical_hz"] = round(old.critical_hz * now.critical_hz / was.critical_hz, 1)
    if old.ts_s and was.ts_s and now.ts_s:
        before, after = _bands(was.ts_s), _bands(now.ts_s)
        data["ts_s"] = {hz: round(time * after[hz] / before[hz], 4) for hz, time in old.ts_s.items()}
    if was.ln_db and now.ln_db:
        data |= _impact(old, was.ln_db, now.ln_db)
    return data | ({"surface": now.surface} if now.surface != was.surface else {})


def rebuilt(old: AssemblyRecord | LiningRecord, short_code: str) -> dict[str, Any]:
    """A build-up with other layers."""
    kept = {key: value for key in _KEPT if (value := getattr(old, key, None)) not in (None, "")}
    return kept | {"build_up": short_code}


def _identity(record: AssemblyRecord | LiningRecord) -> tuple[Any, ...]:
    if not record.build_up:
        return (record.model_dump_json(exclude={"code", "description"}),)
    return (record.short_code, *(getattr(record, key, None) for key in _KEPT))


def _code(stem: str, was: str, now: str) -> str:
    """Such as W-SS92~2G16. Spacings, densities and stiffnesses are left to the description."""
    new = Counter(now.split("_")) - Counter(was.split("_"))
    layers = (
        [re.sub(r"[(\[].*", "", layer) for layer in new if not layer.startswith("AIR")] or [*new] or ["LESS"]
    )
    return f"{stem.partition('~')[0][:30]}~{'-'.join(layers[:_LAYERS_NAMED])}"[: MAX_CODE_LENGTH - 5]


class Workshop(Generic[B]):
    """Makes records of one kind, each once. One that the catalog or the project has already is used as it is."""

    def __init__(self, shelf: Shelf[B], kind: type[B]) -> None:
        self.shelf: Shelf[B] = shelf
        self.kind: type[B] = kind
        self.new: dict[str, B] = {}
        known = sorted(
            (one for one in shelf.offered() if one.estimated), key=lambda one: one.code, reverse=True
        )
        self._known: dict[tuple[Any, ...], B] = {_identity(one): one for one in known if not one.fire_safety}
        self._made: dict[str, B] = {}

    def record(self, stem: str, data: dict[str, Any], description: str) -> B:
        """Its code is the old record's, with the layers that are new and, if that is taken, a number."""
        text = repr(sorted(data.items()))
        if text not in self._made:
            old = self.shelf.get(stem)
            wanted = _code(stem, old.short_code if old else "", data.get("build_up") or data["short_code"])
            codes = chain([wanted], (f"{wanted}.{number}" for number in count(2)))
            code = next(code for code in codes if not (self.shelf.get(code) or code in self.new))
            record = self.kind.model_validate(data | {"code": code, "description": description})
            self._made[text] = self._known.setdefault(_identity(record), record)
            if self._made[text] is record:
                self.new[code] = record
        return self._made[text]
