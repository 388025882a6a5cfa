"""What the page of each kind of record shows."""

from collections.abc import Collection, Mapping
from typing import Any

from django.utils.text import capfirst

from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.engine.spectra.decibels import figure
from acoustics.engine.spectra.ratings import Ratings

from ..library import Library
from ..records import AssemblyRecord, JunctionRecord, LiningRecord, Record, RequirementRecord
from ..records.impact import floor_ratings, impact_texts, spectrum_ratings
from ..records.limits import airborne_limit, impact_limit
from ..records.wording import (
    BASES,
    BOARD_FIXINGS,
    EDGES,
    FRAME_MATERIALS,
    MATERIALS,
    PATHS,
    POSITIONS,
    STRUCTURES,
    USES,
)
from .sections import section_svg
from .spectrum_charts import LEVEL_AXIS, aligned, rating_texts, spectrum_figure

Context = dict[str, Any]
_ROUTES = {
    "Ff": "Flanking element to flanking element",
    "Fd": "Flanking element to separating element",
    "Df": "Separating element to flanking element",
    "combined": "All three paths together",
}


def _amount(value: float | None, unit: str = "", decimals: int = 4) -> str:
    return "" if value is None else f"{figure(value, decimals)} {unit}".strip()


def _known(facts: Mapping[str, str | None]) -> dict[str, str]:
    return {label: text for label, text in facts.items() if text}


def _basis(record: Record) -> dict[str, str]:
    estimate = getattr(record, "estimate", None)
    return {
        "Basis": BASES[record.basis],
        "Estimated as": capfirst(estimate.family) if estimate else "",
        "Standard error": _amount(record.uncertainty_db, "dB"),
    }


def _band_table(
    spectra: Mapping[str, Mapping[int, float] | None],
    interpolated_hz: Collection[int] = (),
    lower_bound_hz: Collection[int] = (),
) -> Context | None:
    """Lower bounds belong to the first spectrum."""
    given = {name: values for name, values in spectra.items() if values}
    bands = [band for band in THIRDS_HZ if any(band in values for values in given.values())]
    rows = [
        (
            name,
            [
                (
                    ("≥" if band in lower_bound_hz and not number else "")
                    + (aligned(values[band], values.values()) if band in values else ""),
                    band in interpolated_hz,
                )
                for band in bands
            ],
        )
        for number, (name, values) in enumerate(given.items())
    ]
    return {"bands": bands, "rows": rows} if rows else None


def assembly_page(record: AssemblyRecord, library: Library) -> Context:
    spectra = {"TL or R": record.tl_db, "Resonant only": record.resonant_tl_db}
    chart = None
    if record.tl_db:
        # An interpolated spectrum has no rating of its own, so it is shown against the published one.
        fitted = (
            record.stated if record.worked_out == Ratings() and record.interpolated_hz else record.worked_out
        )
        chart = spectrum_figure(
            {name: values for name, values in spectra.items() if values},
            LEVEL_AXIS,
            fitted=fitted,
            octave=record.octave,
            interpolated_hz=record.interpolated_hz,
            lower_bound_hz=record.lower_bound_hz,
        )
    rows = {f"{name} (dB)": values for name, values in spectra.items()} | {"Ts (s)": record.ts_s}
    impact = floor_ratings(record)
    facts = _basis(record) | {
        "Structure": STRUCTURES[record.structure],
        "Used as": USES[record.kind],
        "Surface": MATERIALS.get(record.surface),
        "Loadbearing": "Yes" if record.loadbearing else "No",
        "Frame": FRAME_MATERIALS[str(record.frame_material)] if record.structure == "framed" else "",
        "Thickness": _amount(record.thickness_mm, "mm"),
        "Steel thickness": _amount(record.steel_mm, "mm"),
        "Mass": _amount(record.mass_kg_m2, "kg/m²")
        or _amount(record.mass_from_layers_kg_m2, "kg/m², worked out from the layers"),
        "Critical frequency": _amount(record.critical_hz, "Hz"),
        "Internal loss factor": _amount(record.internal_loss),
        "Density": _amount(record.density_kg_m3, "kg/m³"),
        "Longitudinal wave speed": _amount(record.longitudinal_speed_m_s, "m/s"),
        "CI,50-2500": _amount(impact.ci_50_2500, "dB"),
        "Ln,eq,0,w, if bare": _amount(impact.ln_eq_w, "dB") if record.ln_eq_w is None else "",
    }
    for bands, (c, ctr) in record.ratings.enlarged.items():
        facts[f"C; Ctr, {bands} Hz"] = f"{figure(c)}; {figure(ctr)} dB"
    code = record.code.casefold()
    return {
        "ratings": rating_texts(record.ratings) | impact_texts(record),
        "facts": _known(facts),
        "section": section_svg(record),
        "chart": chart,
        "impact_chart": record.ln_db
        and spectrum_figure(
            {"Ln": record.ln_db},
            "Ln (dB)",
            fitted=spectrum_ratings(record.ln_db, record),
            octave=record.octave,
        ),
        "table": _band_table(rows | {"Ln (dB)": record.ln_db}, record.interpolated_hz, record.lower_bound_hz),
        "related_title": "Junctions tested with it",
        "related": [
            junction
            for junction in library.junctions.offered()
            if code in (junction.tested_separating.casefold(), junction.tested_flanking.casefold())
        ],
    }


def lining_page(record: LiningRecord, library: Library) -> Context:
    facts = _basis(record) | {
        "Goes on": POSITIONS[record.position],
        "Tested on": MATERIALS.get(record.base_surface),
        "Made for assembly": record.base_assembly,
        "Thickness": _amount(record.thickness_mm, "mm"),
        "Mass": _amount(record.mass_kg_m2, "kg/m²"),
        "Δ(Rw + C) − ΔRw": _amount(record.ratings.c, "dB"),
        "Δ(Rw + Ctr) − ΔRw": _amount(record.ratings.ctr, "dB"),
        "Soft covering": "Yes" if record.soft_covering else "",
    }
    values, bounds = record.delta_tl_db, record.lower_bound_hz
    return {
        "ratings": rating_texts(record.ratings, change=True) | impact_texts(record),
        "facts": _known(facts),
        "section": section_svg(record),
        "chart": values and spectrum_figure({"ΔTL or ΔR": values}, "ΔTL or ΔR (dB)", lower_bound_hz=bounds),
        "impact_chart": record.delta_l_db and spectrum_figure({"ΔL": record.delta_l_db}, "ΔL (dB)"),
        "table": _band_table({"ΔTL or ΔR (dB)": values, "ΔL (dB)": record.delta_l_db}, lower_bound_hz=bounds),
    }


def junction_page(record: JunctionRecord, library: Library) -> Context:
    flanking = record.quantity == "flanking"
    spectra = {PATHS[name]: path.spectrum_db for name, path in record.paths.items() if path.spectrum_db}
    paths = []
    for name, path in record.paths.items():
        ratings, bound = path.ratings(octave=record.octave), "≥ " if path.lower_bound else ""
        by_iso = rating_texts(Ratings(None, ratings.rw, ratings.c, ratings.ctr)).values()
        texts = [bound + text if text else "" for text in (_amount(ratings.stc), "".join(by_iso))]
        paths.append((PATHS[name], _ROUTES[name], *texts))
    facts = _basis(record) | {
        "Edge": EDGES[record.kind],
        "Rooms": "Stacked" if record.kind == "floor-wall" else "Side by side",
        "Detail": record.detail,
        "Loadbearing wall": "Yes" if record.loadbearing else "No",
        "Wall board": "" if record.board_fixing == "unstated" else BOARD_FIXINGS[str(record.board_fixing)],
        "Separating area of the data": _amount(record.lab_area_m2, "m²"),
        "Junction length of the data": _amount(record.lab_length_m, "m"),
        "Struck floor in the test": _amount(record.lab_floor_area_m2, "m²"),
        "Measured in": "The building itself" if record.field_measured else "",
    }
    tested = {"Separating": record.tested_separating, "Flanking": record.tested_flanking}
    return {
        "facts": _known(facts),
        "ratings": impact_texts(record),
        "paths": paths,
        "path_headings": ("Flanking STC", "Rij,w (C; Ctr)")
        if flanking
        else ("By ASTM E413", "Dn,f,w (C; Ctr)"),
        "tested": [
            (role, code, assembly := library.assemblies.get(code), section_svg(assembly))
            for role, code in tested.items()
            if code
        ],
        "chart": spectra and spectrum_figure(spectra, "Flanking TL (dB)" if flanking else "Dn,f (dB)"),
        "impact_chart": record.ln_f_db and spectrum_figure({"Ln,f": record.ln_f_db}, "Ln,f (dB)"),
        "table": _band_table(
            {f"{name} (dB)": values for name, values in (spectra | {"Ln,f": record.ln_f_db}).items()}
        ),
        "related_title": "Other sides of this junction",
        "related": [
            other
            for other in library.junctions.offered()
            if record.detail and other.detail == record.detail and other.code != record.code
        ],
    }


def requirement_page(record: RequirementRecord, library: Library) -> Context:
    airborne, impact = airborne_limit(record), impact_limit(record)
    small_area = _amount(record.small_area_m2, "m²")
    limits = {airborne.quantity: airborne.bound}
    if airborne.stacked_bound:
        limits = {
            f"{airborne.quantity}, side by side": airborne.bound,
            f"{airborne.quantity}, stacked": airborne.stacked_bound,
        }
    facts = {
        "Clause": record.clause,
        "Airborne limit": airborne.standing,
        "Deducted from the prediction": _amount(record.deduction_db or None, "dB"),
        "Judged to": "0.1 dB" if record.judged_to_tenths else "",
        "Dn,w is judged instead": small_area and f"Where the shared area is under {small_area}",
    }
    if impact:
        softer = "" if record.impact_binding == record.binding else f", {record.impact_binding}"
        limits[impact.quantity + softer] = impact.bound
        facts |= {
            "Impact limit": impact.standing,
            "Added to the predicted level": _amount(record.impact_allowance_db or None, "dB"),
            "Soft coverings": "Count" if record.soft_coverings_count else "Do not count",
        }
    notes = {
        "Note": record.as_printed().note,
        "Edition": record.reminder,
        "Note on impact sound": record.impact_note,
        "How well it is sourced": record.sourcing,
        "Another route, for information only": record.other_route,
        "Simplified method in mixed construction": record.mixed_simplified_warning,
        "Framed construction without measured junctions": record.unmeasured_junctions_warning,
    }
    return {"ratings": limits, "facts": _known(facts), "notes": _known(notes)}


PAGES: dict[str, Any] = {
    "assembly": assembly_page,
    "lining": lining_page,
    "junction": junction_page,
    "requirement": requirement_page,
}
