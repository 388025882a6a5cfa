"""A build-up on the worksheet: its section, its layers, and what was estimated from them."""

import math
from typing import NamedTuple

from django.utils.safestring import SafeString, mark_safe

from acoustics.engine.spectra.decibels import figure, first
from acoustics.projects.calculation import Evaluation
from catalog.records import AssemblyRecord, LiningRecord
from catalog.screens.sections import Frame, section_svg

# All are drawn in a box of one width, so that they share a scale unless one is too deep for it.
_LYING, _UPRIGHT = Frame(130, 100, 0.25), Frame(88, 130, 0.25)


class BuildUp(NamedTuple):
    """`layers` are in the order of the drawing, which `order` words."""

    drawing: SafeString
    order: str
    layers: list[str]
    facts: str


def _ratings(record: AssemblyRecord, evaluation: Evaluation) -> str:
    whole = record.estimate
    ratings = whole.ratings
    if evaluation.result.method.nrc:
        rated = f"STC {figure(ratings.stc)}"
    else:
        rated = f"Rw (C; Ctr) {figure(ratings.rw)} ({figure(ratings.c)}; {figure(ratings.ctr)}) dB"
    iic = (
        f", IIC {figure(whole.iic)}"
        if whole.iic and evaluation.impact and evaluation.result.method.nrc
        else ""
    )
    parts = " The calculation takes its bare element and its linings apart." if whole.core else ""
    return f"{rated}{iic}.{parts}"


def _improvements(record: LiningRecord, evaluation: Evaluation) -> str:
    """On the bases that it is on here. The record's own are for a reference base."""
    nrc = evaluation.result.method.nrc
    used = (data for each in evaluation.inputs if each.name == record.code for data in each.data)
    gains = sorted({gain for data in used if math.isfinite(gain := first(data.ratings[..., int(not nrc)]))})
    if not gains:
        return ""
    span = figure(gains[0], 1) + (f" to {figure(gains[-1], 1)}" if gains[1:] else "")
    return (
        f"{'ΔSTC' if nrc else 'ΔRw'} {span}{'' if nrc else ' dB'} on its base{'s' if gains[1:] else ''} here."
    )


def build_up(record: AssemblyRecord | LiningRecord, position: str, evaluation: Evaluation) -> BuildUp:
    """`position` is where it is first used: on or as a "wall", "floor" or "ceiling"."""
    estimate, upright = record.estimate, position == "wall"
    steel = f", {figure(record.steel_mm, 2)} mm thick" if record.steel_mm else ""
    layers = [layer.label + steel * (layer.material in ("SS", "SJ")) for layer in estimate.layers]
    if isinstance(record, LiningRecord):
        rated = _improvements(record, evaluation)
        layers = ["the base", *layers][:: -1 if position == "floor" else 1]
    else:
        rated = _ratings(record, evaluation)
    drawing = section_svg(record, labels=False, used_as=position, frame=_UPRIGHT if upright else _LYING)
    family = estimate.family[0].upper() + estimate.family[1:]
    sizes = f"{figure(estimate.thickness_mm, 1)} mm, {figure(estimate.mass_kg_m2, 1)} kg/m²"
    order = "From the left" if upright else "From the top"
    return BuildUp(mark_safe(drawing), order, layers, f"{family}: {sizes}. {rated}".strip())
