"""The sections in which a form's fields stand."""

from collections.abc import Iterable
from typing import NamedTuple

from django import forms

from acoustics.projects.models import OwnRecord
from catalog.admin.forms import PATH_NUMBERS
from catalog.records.wording import PATHS


class Section(NamedTuple):
    """A `rare` one is folded away until it holds a value or an error."""

    heading: str
    keys: tuple[str, ...]
    advice: str = ""
    rare: bool = False
    columns: int = 4


_RECORD = Section("Record", ("code", "source", "test_reference", "description", "listed"), columns=3)
_CAUTIONS = Section("Warning and basis", ("warning", "fire_safety", "estimated"), rare=True, columns=3)
_STATED = (
    "Leave these empty to use the ratings of the spectrum. Single numbers alone serve the simplified method."
)

LAYOUTS: dict[str, tuple[Section, ...]] = {
    OwnRecord.Kind.ASSEMBLY: (
        _RECORD,
        Section(
            "Construction",
            ("structure", "kind", "loadbearing", "frame_material", "surface", "mass_kg_m2", "thickness_mm"),
        ),
        Section("Spectrum", ("band_width", "tl_db", "interpolate")),
        Section("Stated ratings", ("stc", "rw", "c", "ctr"), _STATED),
        Section(
            "Impact sound",
            ("iic", "ln_w", "ln_eq_w", "ln_db"),
            "Of a floor. Leave the single numbers empty to use the ratings of the spectrum.",
            rare=True,
        ),
        Section(
            "Losses of a heavy element",
            ("critical_hz", "internal_loss", "ts_s"),
            "The detailed method needs the mass, the critical frequency and the internal loss factor.",
            rare=True,
        ),
        Section(
            "Material",
            ("density_kg_m3", "longitudinal_speed_m_s"),
            "With both of these and no spectrum, the detailed method calculates a heavy element in place.",
            rare=True,
        ),
        Section("Resonant transmission", ("resonant_tl_db",), rare=True),
        Section("Layers", ("short_code", "steel_mm"), rare=True, columns=2),
        _CAUTIONS,
    ),
    OwnRecord.Kind.LINING: (
        _RECORD,
        Section(
            "Construction",
            ("position", "base_surface", "base_assembly", "mass_kg_m2", "thickness_mm"),
            columns=5,
        ),
        Section("Spectrum", ("band_width", "delta_tl_db")),
        Section("Stated ratings", ("delta_stc", "delta_rw", "delta_c", "delta_ctr"), _STATED),
        Section(
            "Impact sound",
            ("delta_lw", "soft_covering", "delta_l_db"),
            "Of a floor covering or a floating floor. Leave ΔLw empty to use the rating of the spectrum.",
            rare=True,
        ),
        Section("Layers", ("short_code", "steel_mm"), rare=True, columns=2),
        _CAUTIONS,
    ),
    OwnRecord.Kind.JUNCTION: (
        _RECORD,
        Section(
            "Junction",
            (
                *("kind", "quantity", "lab_area_m2", "lab_length_m"),
                *("tested_separating", "tested_flanking", "detail", "band_width"),
                *("loadbearing", "board_fixing", "field_measured"),
            ),
        ),
        Section(
            "Paths",
            tuple(f"{path}_{key}" for path in PATHS for key in (*PATH_NUMBERS, "lower_bound")),
            "Give Ff, Fd and Df, or only their combined value: as single numbers, as spectra, or both.",
            columns=5,
        ),
        *(
            Section(f"Spectrum of {name}", (f"{path}_spectrum_db",), rare=True)
            for path, name in PATHS.items()
        ),
        Section("Impact sound", ("ln_f_w", "lab_floor_area_m2", "ln_f_db"), rare=True),
        _CAUTIONS,
    ),
}


def bound_sections(
    form: forms.BaseForm, sections: Iterable[Section]
) -> list[tuple[Section, list[forms.BoundField], bool]]:
    """Each section with its fields, and whether it is open."""
    values = form.cleaned_data if form.is_bound else form.initial
    return [
        (
            section,
            [form[key] for key in section.keys],
            any(values.get(key) or key in form.errors for key in section.keys),
        )
        for section in sections
    ]
