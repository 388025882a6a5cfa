"""The admin's list and form layout for each kind of record."""

from dataclasses import replace
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html, format_html_join
from django.utils.text import Truncator

from acoustics.engine.spectra.impact_ratings import CoveringRatings
from acoustics.engine.spectra.ratings import Ratings

from ..exchange.admin import ExchangeAdminMixin
from ..models import Assembly, LaboratoryRecord, Lining, MeasuredJunction, Requirement
from ..records import Record
from ..records.impact import covering_ratings, covering_texts, floor_ratings, level_texts
from ..records.limits import Limit, airborne_limit, impact_limit
from ..records.wording import BASES, PATHS
from ..screens.spectrum_charts import rating_texts
from .base import RecordAdmin
from .forms import PATH_NUMBERS, AssemblyForm, JunctionForm, LiningForm, RequirementForm
from .worked_out import worked_out_html

_IDENTITY: Any = (None, {"fields": [("code", "status"), "description"]})
_SOURCE: Any = ("Source", {"fields": ["source", "test_reference", "report", "listed", "estimated"]})
_STATED = "Leave these empty to use the ratings of the spectrum."


def _fold(title: str, fields: list[Any], filled: object) -> Any:
    """Folded away unless the record has something there."""
    return title, {"fields": fields, "classes": [] if filled else ["collapse"]}


def _ratings(record: Record, *lines: dict[str, str]) -> str:
    """Each kind of sound on a line, and then the basis."""
    texts = ([", ".join(f"{name} {text}" for name, text in line.items())] for line in lines if line)
    return format_html(
        '{}<span class="quiet">{}</span>', format_html_join("", "{}<br>", texts), BASES[record.basis]
    )


def _limit(limit: Limit | None) -> str:
    return format_html('{}<br><span class="quiet">{}</span>', limit.text, limit.standing) if limit else ""


class BasisFilter(admin.SimpleListFilter):
    title = parameter_name = "basis"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return list(BASES.items())

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        basis = self.value()
        if basis not in BASES:
            return queryset
        return queryset.filter(estimated=basis == "estimated", listed=basis == "listed")


class LaboratoryAdmin(ExchangeAdminMixin, RecordAdmin):
    list_select_related = ["source"]
    readonly_fields = ["worked_out"]
    build_up_fields: list[Any] = []
    """“build_up”, and then those that it shares with a record of data."""

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).select_related("source")

    def data_fieldsets(self, row: Any) -> list[Any]:
        raise NotImplementedError

    def fieldsets_for(self, row: Any) -> list[Any]:
        warning = _fold("Warning", ["warning", "fire_safety"], row.warning)
        if row.is_build_up and row.pk:
            layers = "Construction", {"fields": [*self.build_up_fields, "worked_out"]}
            return [_IDENTITY, layers, _fold("Source", ["source", "test_reference"], row.source), warning]
        data = self.data_fieldsets(row)
        if not self.build_up_fields:
            return [_IDENTITY, _SOURCE, *data, warning]
        # While a build-up is typed, the style sheet hides what it makes needless.
        data = [(title, more | {"classes": [*more.get("classes", ()), "data"]}) for title, more in data]
        construction = "Construction", {"fields": self.build_up_fields[bool(row.pk) :]}
        return [_IDENTITY, construction, _SOURCE, *data, warning]

    @admin.display(description="Worked out, as saved")
    def worked_out(self, row: LaboratoryRecord) -> str:
        return worked_out_html(row)

    @admin.display(description="Description", ordering="description")
    def summary(self, row: LaboratoryRecord) -> str:
        return Truncator(row.description).words(16)


@admin.register(Assembly)
class AssemblyAdmin(LaboratoryAdmin):
    form = AssemblyForm
    list_display = ["code", "summary", "ratings", "source", "status"]
    list_filter = ["status", BasisFilter, "structure", "kind", "source"]
    build_up_fields = ["build_up", ("kind", "loadbearing", "steel_mm")]

    def data_fieldsets(self, row: Assembly) -> list[Any]:
        construction = [
            ("structure", "surface", "frame_material"),
            "short_code",
            ("thickness_mm", "mass_kg_m2"),
        ]
        impact = ["ln_db", ("iic", "ln_w", "ln_eq_w")]
        losses = [("critical_hz", "internal_loss"), "ts_s"]
        material = [("density_kg_m3", "longitudinal_speed_m_s"), "resonant_tl_db"]
        return [
            ("Specimen", {"fields": construction}),
            ("Spectrum", {"fields": ["band_width", "tl_db", "interpolate"]}),
            (
                "Stated ratings",
                {"fields": [("stc", "rw", "c", "ctr"), "disagreement_reason"], "description": _STATED},
            ),
            _fold("Impact sound", impact, row.ln_db or row.iic or row.ln_w or row.ln_eq_w),
            _fold("Losses of a heavy element", losses, row.critical_hz or row.internal_loss or row.ts_s),
            _fold("Material and resonant transmission", material, row.density_kg_m3 or row.resonant_tl_db),
        ]

    @admin.display(description="Ratings", ordering="stc")
    def ratings(self, row: Assembly) -> str:
        record = row.to_record()
        airborne, impact = record.ratings, replace(floor_ratings(record), ci=None)
        return _ratings(record, rating_texts(Ratings(airborne.stc, airborne.rw)), level_texts(impact))


@admin.register(Lining)
class LiningAdmin(LaboratoryAdmin):
    form = LiningForm
    list_display = ["code", "summary", "ratings", "source", "status"]
    list_filter = ["status", BasisFilter, "position", "base_surface", "source"]
    build_up_fields = ["build_up", ("position", "steel_mm")]

    def data_fieldsets(self, row: Lining) -> list[Any]:
        construction = [
            "base_surface",
            "base_assembly",
            "short_code",
            ("thickness_mm", "mass_kg_m2"),
        ]
        stated = [("delta_stc", "delta_rw", "delta_c", "delta_ctr"), "disagreement_reason"]
        return [
            ("Specimen", {"fields": construction}),
            ("Spectrum", {"fields": ["band_width", "delta_tl_db"]}),
            ("Stated ratings", {"fields": stated, "description": _STATED}),
            _fold(
                "Impact sound",
                ["delta_l_db", ("delta_lw", "soft_covering")],
                row.delta_l_db or row.delta_lw is not None or row.soft_covering,
            ),
        ]

    @admin.display(description="Ratings", ordering="delta_stc")
    def ratings(self, row: Lining) -> str:
        record = row.to_record()
        impact = CoveringRatings(covering_ratings(record).delta_lw)
        return _ratings(record, rating_texts(record.ratings, change=True), covering_texts(impact))


@admin.register(MeasuredJunction)
class JunctionAdmin(LaboratoryAdmin):
    form = JunctionForm
    list_display = ["code", "summary", "kind", "source", "status"]
    list_filter = ["status", BasisFilter, "kind", "quantity", "source", "fire_safety"]

    def data_fieldsets(self, row: MeasuredJunction) -> list[Any]:
        junction = [
            ("kind", "quantity"),
            "detail",
            ("tested_separating", "tested_flanking"),
            ("loadbearing", "board_fixing"),
            ("lab_area_m2", "lab_length_m"),
            "field_measured",
        ]
        numbers = [tuple(f"{name}_{key}" for key in (*PATH_NUMBERS, "lower_bound")) for name in PATHS]
        advice = "Give Ff, Fd and Df, or only their combined value: as single numbers, as spectra, or both."
        return [
            ("Junction", {"fields": junction}),
            (
                "Paths",
                {
                    "fields": [*numbers, "band_width", "disagreement_reason"],
                    "description": advice,
                    "classes": ["paths"],
                },
            ),
            *(
                _fold(
                    f"Spectrum of {label}",
                    [f"{name}_spectrum_db"],
                    row.paths.get(name, {}).get("spectrum_db"),
                )
                for name, label in PATHS.items()
            ),
            _fold("Impact sound", ["ln_f_db", ("ln_f_w", "lab_floor_area_m2")], row.ln_f_db or row.ln_f_w),
        ]


@admin.register(Requirement)
class RequirementAdmin(RecordAdmin):
    form = RequirementForm
    list_display = ["code", "name", "airborne", "impact", "status"]
    list_filter = ["status", "quantity", "impact_quantity", "binding"]

    def fieldsets_for(self, row: Requirement) -> list[Any]:
        airborne = [
            ("quantity", "binding"),
            ("limit", "floor_limit"),
            "deduction_db",
            "judged_to_tenths",
            "small_area_m2",
        ]
        impact = [
            ("impact_quantity", "impact_binding"),
            "impact_limit",
            "impact_allowance_db",
            "soft_coverings_count",
            "impact_note",
        ]
        remarks = [
            "note",
            "other_route_stc",
            "other_route",
            "mixed_simplified_warning",
            "unmeasured_junctions_warning",
        ]
        judged = "{} the separating element in the laboratory. The other quantities judge the building."
        return [
            (None, {"fields": [("code", "status"), "name", "clause", "sourcing"]}),
            ("Airborne limit", {"fields": airborne, "description": judged.format("STC judges")}),
            ("Impact limit", {"fields": impact, "description": judged.format("IIC and Ln,w judge")}),
            ("Remarks", {"fields": remarks}),
        ]

    @admin.display(description="Airborne limit", ordering="limit")
    def airborne(self, row: Requirement) -> str:
        return _limit(airborne_limit(row.to_record()))

    @admin.display(description="Impact limit", ordering="impact_limit")
    def impact(self, row: Requirement) -> str:
        return _limit(impact_limit(row.to_record()))
