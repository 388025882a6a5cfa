"""What the form shows beside the layers."""

from typing import Any

from acoustics.engine.spectra.decibels import figure
from acoustics.projects.screens.own_records.listing import ratings_in_brief
from catalog.records import LiningRecord
from catalog.screens.sections import Frame, layers_svg, lining_svg
from catalog.screens.spectrum_charts import LEVEL_AXIS, spectrum_figure

from .draft import Outcome
from .same_layers import tests_of, written_code
from .setting import Setting
from .sizes import SYMBOLS, mass_text, steel_text, thickness_text

_CHART_HEIGHT = 220
_MOST_TESTS = 3


def _chart(record: Any, tests: list[Any]) -> dict[str, Any]:
    if not isinstance(record, LiningRecord):
        measured = {f"{test.code}, measured": test.tl_db for test in tests[:1] if test.tl_db}
        return spectrum_figure({"Estimated": record.tl_db} | measured, LEVEL_AXIS, height=_CHART_HEIGHT)
    spectra = {"Airborne, ΔTL or ΔR": record.delta_tl_db, "Impact, ΔL": record.delta_l_db}
    known = {name: values for name, values in spectra.items() if values}
    return spectrum_figure(known, "Improvement (dB)", height=_CHART_HEIGHT)


def _section(record: Any) -> str:
    """It lies as the rows do, with the first layer on top; only a floating floor is not turned upside down."""
    layers = record.estimate.layers
    frame = Frame(210, 130, 1.5 if record.thickness_mm < 60 else 0.5)
    if not isinstance(record, LiningRecord):
        return layers_svg(layers, frame=frame)
    return lining_svg(layers, "floor" if record.position == "floor" else "ceiling", frame=frame)


def _tests(outcome: Outcome, setting: Setting) -> list[Any]:
    return [test for test in tests_of(outcome.record, setting.shelf.offered()) if setting.takes(test)][
        :_MOST_TESTS
    ]


def preview(outcome: Outcome, setting: Setting, units: str) -> dict[str, Any]:
    if (shown := outcome.shown) is None:
        return {}
    estimate, misfit = shown.estimate, setting.misfit(outcome.record)
    facts = [mass_text(estimate.mass_kg_m2, units), f"{thickness_text(estimate.thickness_mm, units)} thick"]
    if resonance_hz := getattr(estimate, "resonance_hz", None):
        facts.append(f"resonance at {figure(resonance_hz, 0)} Hz")
    warnings = [
        *estimate.warnings_to_quote,
        *(estimate.impact_warnings if setting.use.fits == "floor" else ()),
    ]
    tests = _tests(outcome, setting)
    return {
        "estimate": estimate,
        "ratings": ratings_in_brief(shown),
        "facts": facts,
        "error_db": figure(estimate.uncertainty_db, 1),
        "warnings": [misfit.text, *warnings] if misfit else warnings,
        "tests": [(test, ratings_in_brief(test)) for test in tests],
        "section": _section(shown),
        "chart": _chart(shown, tests),
    }


def starts(setting: Setting) -> dict[str, list[dict[str, Any]]]:
    """The build-ups that may be taken as a start here."""
    groups: dict[str, list[dict[str, Any]]] = {"This project": [], "Catalog": []}
    for record in setting.shelf.offered():
        fits = record.position if isinstance(record, LiningRecord) else record.kind
        if not record.build_up or (fits != setting.use.fits and "any" not in (fits, setting.use.fits)):
            continue
        if setting.takes(record):
            steel = {units: steel_text(record.steel_mm, units) for units in SYMBOLS}
            start = {"record": record, "short_code": written_code(record), "steel": steel}
            groups["This project" if setting.shelf.is_own(record.code) else "Catalog"].append(start)
    return {name: found for name, found in groups.items() if found}
