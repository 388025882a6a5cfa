"""The four kinds of stored record. Spectra are kept as {"125": 38.0, …}."""

from typing import Any

from django.db import models

from acoustics.engine.spectra.bands import Spectrum
from acoustics.engine.spectra.ratings import rate_spectrum

from ..records import AssemblyRecord, JunctionRecord, LiningRecord, RequirementRecord, disagreements
from ..records.wording import (
    BINDINGS,
    BOARD_FIXINGS,
    EDGES,
    FRAME_MATERIALS,
    IMPACT_QUANTITIES,
    MATERIALS,
    PATHS,
    POSITIONS,
    QUANTITIES,
    RATING_NAMES,
    STRUCTURES,
    USES,
)
from ..validation import MAX_NAME_LENGTH
from .base import CatalogRecord, Disagreements, LaboratoryRecord


class Assembly(LaboratoryRecord):
    record_class = AssemblyRecord
    page_name = "assembly"

    structure = models.CharField(max_length=10, choices=STRUCTURES, blank=True)
    kind = models.CharField("used as", max_length=10, choices=USES, default="any")
    surface = models.CharField(max_length=20, choices=MATERIALS, blank=True)
    loadbearing = models.BooleanField(default=True)
    frame_material = models.CharField("frame", max_length=10, choices=FRAME_MATERIALS, default="unstated")
    build_up = models.CharField("build-up", max_length=MAX_NAME_LENGTH, blank=True)
    short_code = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    thickness_mm = models.FloatField("thickness (mm)", null=True, blank=True)
    steel_mm = models.FloatField("steel thickness (mm)", null=True, blank=True)
    mass_kg_m2 = models.FloatField("mass (kg/m²)", null=True, blank=True)
    stc = models.FloatField("STC", null=True, blank=True)
    rw = models.FloatField("Rw (dB)", null=True, blank=True)
    c = models.FloatField("C (dB)", null=True, blank=True)
    ctr = models.FloatField("Ctr (dB)", null=True, blank=True)
    critical_hz = models.FloatField("critical frequency (Hz)", null=True, blank=True)
    internal_loss = models.FloatField("internal loss factor", null=True, blank=True)
    density_kg_m3 = models.FloatField("density (kg/m³)", null=True, blank=True)
    longitudinal_speed_m_s = models.FloatField("longitudinal wave speed (m/s)", null=True, blank=True)
    tl_db = models.JSONField("transmission loss (dB)", null=True, blank=True)
    resonant_tl_db = models.JSONField("resonant-only transmission loss (dB)", null=True, blank=True)
    ts_s = models.JSONField("structural reverberation time in the laboratory (s)", null=True, blank=True)
    ln_db = models.JSONField("impact sound level Ln (dB)", null=True, blank=True)
    ln_w = models.FloatField("Ln,w (dB)", null=True, blank=True)
    ln_eq_w = models.FloatField("Ln,eq,0,w (dB)", null=True, blank=True)
    iic = models.FloatField("IIC", null=True, blank=True)
    interpolated_hz = models.JSONField("interpolated bands (Hz)", default=list, blank=True)
    lower_bound_hz = models.JSONField("bands that are lower bounds (Hz)", default=list, blank=True)

    class Meta(LaboratoryRecord.Meta):
        verbose_name_plural = "assemblies"

    def to_record(self) -> AssemblyRecord:
        return super().to_record()

    def _airborne_disagreements(self, record: AssemblyRecord) -> Disagreements:
        found = disagreements(record.stated, rate_spectrum(Spectrum.of(record.tl_db, octave=record.octave)))
        # Interpolated bands are rounded down, which may cost the spectrum one point.
        excused = 1 if record.interpolated_hz else 0
        return [
            ((key,), RATING_NAMES[key], stated, rated)
            for key, (stated, rated) in found.items()
            if stated - rated != excused
        ]


class Lining(LaboratoryRecord):
    record_class = LiningRecord
    page_name = "lining"

    position = models.CharField("goes on", max_length=10, choices=POSITIONS, default="any")
    base_surface = models.CharField("tested on", max_length=20, choices=MATERIALS, blank=True)
    base_assembly = models.CharField("made for assembly", max_length=MAX_NAME_LENGTH, blank=True)
    build_up = models.CharField("build-up", max_length=MAX_NAME_LENGTH, blank=True)
    steel_mm = models.FloatField("steel thickness (mm)", null=True, blank=True)
    short_code = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    thickness_mm = models.FloatField("thickness (mm)", null=True, blank=True)
    mass_kg_m2 = models.FloatField("mass (kg/m²)", null=True, blank=True)
    delta_stc = models.FloatField("ΔSTC", null=True, blank=True)
    delta_rw = models.FloatField("ΔRw (dB)", null=True, blank=True)
    delta_c = models.FloatField("Δ(Rw + C) − ΔRw (dB)", null=True, blank=True)
    delta_ctr = models.FloatField("Δ(Rw + Ctr) − ΔRw (dB)", null=True, blank=True)
    delta_tl_db = models.JSONField("change of transmission loss (dB)", null=True, blank=True)
    delta_l_db = models.JSONField("reduction of impact sound ΔL (dB)", null=True, blank=True)
    delta_lw = models.FloatField("ΔLw (dB)", null=True, blank=True)
    soft_covering = models.BooleanField(default=False)
    lower_bound_hz = models.JSONField("bands that are lower bounds (Hz)", default=list, blank=True)

    def to_record(self) -> LiningRecord:
        return super().to_record()

    def _airborne_disagreements(self, record: LiningRecord) -> Disagreements:
        found = disagreements(record.stated, record.worked_out)
        return [((f"delta_{key}",), f"Δ{RATING_NAMES[key]}", *pair) for key, pair in found.items()]


class MeasuredJunction(LaboratoryRecord):
    record_class = JunctionRecord
    page_name = "junction"

    kind = models.CharField("edge", max_length=15, choices=EDGES)
    quantity = models.CharField(
        max_length=10, choices={"flanking": "Flanking TL or STC", "dnf": "Dn,f"}, default="flanking"
    )
    detail = models.CharField(max_length=MAX_NAME_LENGTH, blank=True)
    tested_separating = models.CharField("separating assembly tested", max_length=MAX_NAME_LENGTH, blank=True)
    tested_flanking = models.CharField("flanking assembly tested", max_length=MAX_NAME_LENGTH, blank=True)
    loadbearing = models.BooleanField("loadbearing wall", default=True)
    board_fixing = models.CharField("wall board", max_length=10, choices=BOARD_FIXINGS, default="unstated")
    lab_area_m2 = models.FloatField("separating area of the data (m²)", null=True, blank=True)
    lab_length_m = models.FloatField("junction length of the data (m)", null=True, blank=True)
    field_measured = models.BooleanField("Dn,f measured in the building itself", default=False)
    paths = models.JSONField(default=dict, blank=True)
    ln_f_db = models.JSONField("flanking impact level Ln,f (dB)", null=True, blank=True)
    ln_f_w = models.FloatField("Ln,f,w (dB)", null=True, blank=True)
    lab_floor_area_m2 = models.FloatField("area of the struck floor in the test (m²)", null=True, blank=True)

    def record_data(self) -> dict[str, Any]:
        # PostgreSQL does not keep the order of keys.
        in_order = {name: self.paths[name] for name in PATHS if name in self.paths}
        return super().record_data() | {"paths": in_order | self.paths}

    def to_record(self) -> JunctionRecord:
        return super().to_record()

    def _airborne_disagreements(self, record: JunctionRecord) -> Disagreements:
        return [
            (("paths", name, key), f"{RATING_NAMES[key]} of path {name}", *pair)
            for name, path in record.paths.items()
            for key, pair in disagreements(path.stated, path.worked_out(octave=record.octave)).items()
        ]


class Requirement(CatalogRecord):
    record_class = RequirementRecord
    page_name = "requirement"

    name = models.CharField(max_length=MAX_NAME_LENGTH)
    quantity = models.CharField(max_length=10, choices=QUANTITIES, default="astc")
    limit = models.FloatField()
    floor_limit = models.FloatField("limit for stacked rooms", null=True, blank=True)
    deduction_db = models.FloatField("deduction from the prediction (dB)", default=0)
    judged_to_tenths = models.BooleanField(
        "judge to 0.1 dB", default=False, help_text="Instead of the whole number. Under ISO only."
    )
    clause = models.CharField(max_length=MAX_NAME_LENGTH)
    small_area_m2 = models.FloatField("judge Dn,w where the shared area is under (m²)", null=True, blank=True)
    other_route_stc = models.FloatField("STC of another route to compliance", null=True, blank=True)
    other_route = models.TextField("that route in words", blank=True)
    mixed_simplified_warning = models.TextField(
        "warning for the simplified method in mixed construction", blank=True
    )
    note = models.TextField(blank=True)
    unmeasured_junctions_warning = models.TextField(
        "warning for framed construction without measured junctions", blank=True
    )
    binding = models.CharField("the airborne limit is", max_length=15, choices=BINDINGS, default="required")
    sourcing = models.TextField("how well it is sourced", blank=True)
    impact_quantity = models.CharField(max_length=15, choices=IMPACT_QUANTITIES, blank=True)
    impact_limit = models.FloatField(null=True, blank=True)
    impact_allowance_db = models.FloatField("allowance added to the predicted impact level (dB)", default=0)
    impact_binding = models.CharField(
        "the impact limit is", max_length=15, choices=BINDINGS, default="required"
    )
    soft_coverings_count = models.BooleanField(default=True)
    impact_note = models.TextField("note on impact sound", blank=True)

    def to_record(self) -> RequirementRecord:
        return super().to_record()


RECORD_MODELS: tuple[type[CatalogRecord], ...] = (Assembly, Lining, MeasuredJunction, Requirement)
