"""Records as the engine takes them, and the flags that go wherever a record is used."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from acoustics.engine.formulae.homogeneous import Material
from acoustics.engine.rooms.inputs import Assembly, Specified
from acoustics.engine.spectra.bands import Spectrum, name_bands
from acoustics.engine.spectra.decibels import figure
from acoustics.engine.spectra.rated import NO_LINING, Lining, Rated, rating_columns
from acoustics.engine.verdict import Requirement
from acoustics.engine.working.notes import DOUBTFUL_ESTIMATE, MISTYPED, Note
from catalog.records import (
    AssemblyRecord,
    JunctionRecord,
    LiningRecord,
    Measurement,
    RequirementRecord,
    disagreements,
)
from catalog.records.wording import PATHS, RATING_NAMES

DataRecord = AssemblyRecord | LiningRecord | JunctionRecord


def _number(value: float | None) -> float:
    return math.nan if value is None else float(value)


def _spectrum(by_band: dict[int, float] | None, octave: bool) -> Spectrum | None:
    return Spectrum.of(by_band, octave=octave) if by_band else None


def _labels(record: DataRecord) -> dict[str, Any]:
    return {
        "code": record.code,
        "reference": record.reference,
        "basis": record.basis,
        "uncertainty_db": _number(record.uncertainty_db),
    }


def engine_assembly(record: AssemblyRecord, mass_kg_m2: float | None = None) -> Assembly:
    material = Material(_number(record.density_kg_m3), _number(record.longitudinal_speed_m_s))
    return Assembly(
        **_labels(record),
        ratings=rating_columns(record.ratings),
        spectrum=_spectrum(record.tl_db, record.octave),
        structure=record.structure,
        mass_kg_m2=_number(record.mass_kg_m2 or mass_kg_m2),
        critical_hz=_number(record.critical_hz),
        internal_loss=_number(record.internal_loss),
        ts_lab=_spectrum(record.ts_s, record.octave),
        resonant=_spectrum(record.resonant_tl_db, record.octave),
        material=material if record.calculated and record.structure == "heavy" else None,
        ln=_spectrum(record.ln_db, record.octave),
        ln_w=_number(record.ln_w),
        ln_eq_w=_number(record.ln_eq_w),
        iic=_number(record.iic),
    )


def engine_lining(record: LiningRecord) -> Lining:
    values: dict[str, Any] = _labels(record) | {
        "delta_l": _spectrum(record.delta_l_db, record.octave),
        "delta_lw": _number(record.delta_lw),
        "soft": float(record.soft_covering),
    }
    if record.impact_only:
        return replace(NO_LINING, **values)
    spectrum = _spectrum(record.delta_tl_db, record.octave)
    return Lining(**values, ratings=rating_columns(record.ratings), spectrum=spectrum)


def engine_measurement(measurement: Measurement, code: str, reference: str, octave: bool) -> Rated:
    return Rated(
        code=code,
        reference=reference,
        ratings=rating_columns(measurement.ratings(octave=octave)),
        spectrum=_spectrum(measurement.spectrum_db, octave),
    )


def engine_paths(record: JunctionRecord) -> dict[str, Rated]:
    return {
        path: replace(engine_measurement(record.paths[path], "", "", record.octave), **_labels(record))
        for path in PATHS
        if path in record.paths
    }


def engine_flanking_impact(record: JunctionRecord) -> dict[str, Any]:
    return {
        "ln_f": _spectrum(record.ln_f_db, record.octave),
        "ln_f_w": _number(record.ln_f_w),
        "lab_floor_area_m2": _number(record.lab_floor_area_m2),
    }


def engine_specified(least: int | None) -> Specified:
    return Specified(None if least is None else float(least))


def engine_requirement(record: RequirementRecord) -> Requirement:
    return Requirement(**record.as_printed().model_dump(exclude={"code"}))


def record_flags(record: DataRecord, *, detailed: bool) -> Iterator[Note]:
    code = record.code
    if estimate := getattr(record, "estimate", None):
        # That it is estimated is routine, and the verdict says so once.
        yield from (Note("assumption", f"{code}: {text}") for text in estimate.assumptions)
        yield from (
            Note("warning", f"{code}: {text}", caveat=DOUBTFUL_ESTIMATE) for text in estimate.warnings
        )
        if record.warning:
            yield Note("warning", f"{code}: {record.warning}")
        return
    if record.estimated:
        yield Note("estimated", f"{code} is estimated, not measured.")
    if record.warning:
        # An estimate keeps there the formulae that it used outside their range. None is made of Flanking TL.
        worked_out = record.estimated and getattr(record, "quantity", "") != "flanking"
        yield Note("warning", f"{code}: {record.warning}", caveat=DOUBTFUL_ESTIMATE if worked_out else "")
    if isinstance(record, JunctionRecord):
        if bounded := [PATHS[name] for name, path in record.paths.items() if path.lower_bound]:
            yield Note("warning", f"{code}: {', '.join(bounded)} is a lower bound (≥), used as printed.")
        for name, path in record.paths.items():
            yield from rating_flags(f"{code}, {PATHS[name]}", path, record.octave)
        return
    if record.lower_bound_hz:
        yield Note(
            "warning", f"{code} has lower bounds (≥) at {name_bands(record.lower_bound_hz)}, used as printed."
        )
    yield from rating_flags(code, record, record.octave)
    if isinstance(record, LiningRecord):
        if record.impact_only:
            yield Note("assumption", f"{code} has data for impact sound only, and changes no airborne path.")
        return
    yield from (Note("warning", f"{code} {text}", caveat=MISTYPED) for text in _doubts(record))
    if record.interpolated_hz and (detailed or record.stc is None):
        measured = [band for band in record.tl_db or () if band not in record.interpolated_hz]
        yield Note(
            "interpolated",
            f"{code} is measured at {name_bands(measured)}; the bands between are interpolated.",
        )
    if record.calculated and detailed and (record.rw or record.stc):
        yield Note(
            "assumption", f"{code} is calculated in place from its material. Its stated rating is not used."
        )
    if record.calculated and not record.estimated and detailed:
        yield Note("estimated", f"{code} is estimated from its material (ISO 12354-1 Annex B), not measured.")


def mass_from_layers_flag(record: AssemblyRecord) -> Note:
    """For a calculation that this mass enters."""
    mass = figure(_number(record.mass_from_layers_kg_m2), 1)
    return Note("estimated", f"The mass of {record.code}, {mass} kg/m², is worked out from its layers.")


def _doubts(record: AssemblyRecord) -> Iterator[str]:
    """Values that are allowed, but look like a slip of unit."""
    rating, mass = record.ratings.rw or record.ratings.stc, record.mass_kg_m2
    # Single leaves from plasterboard to thick concrete lie well within this of 20 lg m′.
    if record.structure == "heavy" and rating and mass and abs(rating - 20 * math.log10(mass)) > 15:
        yield f"rates {figure(rating)} at {figure(mass)} kg/m², far from the mass law. Check both and their units."
    if record.internal_loss and record.internal_loss > 0.05 and record.structure != "framed":
        yield f"has an internal loss factor of {record.internal_loss:g}; about 0.01 is usual."
    measured = record.tl_db or {}
    if any(level - measured.get(band, level) > 8.05 for band, level in (record.resonant_tl_db or {}).items()):
        yield "gains over 8 dB by the resonant-only correction, the limit of ISO 12354-1 B.2."


def rating_flags(
    name: str, data: AssemblyRecord | LiningRecord | Measurement, octave: bool
) -> Iterator[Note]:
    worked_out = data.worked_out(octave=octave) if isinstance(data, Measurement) else data.worked_out
    for rating, (stated, found) in disagreements(data.stated, worked_out).items():
        title = ("Δ" if isinstance(data, LiningRecord) else "") + RATING_NAMES[rating]
        yield Note(
            "warning", f"{name} states {title} {figure(stated)}, but its spectrum rates {figure(found)}."
        )
    if not isinstance(data, LiningRecord) and max(data.c or 0, data.ctr or 0) > 1:
        yield Note(
            "warning", f"{name} has a C or Ctr above +1, which is rare. Check its sign.", caveat=MISTYPED
        )
