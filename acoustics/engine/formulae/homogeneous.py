"""Sound reduction of homogeneous elements from their material; ISO 12354-1 Annex B."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..spectra.bands import band_centre
from ..spectra.decibels import ONE, QUARTER, TWO, ZERO, Array, Values, anywhere, greater, ln, reduction
from ..standards import Standard

Sides = tuple[Values, Values]
# Keeps the branch that `np.where` discards from dividing by zero at f = fc.
_TINY = np.array(1e-12)
_NEARLY_ONE, _HALF_PI, _EIGHTH_BY_PI = map(np.array, (1 - _TINY, math.pi / 2, 1 / (8 * math.pi)))


@dataclass(frozen=True, eq=False)
class Material:
    density_kg_m3: Values
    longitudinal_speed_m_s: Values


def forced_radiation(standard: Standard, hz: Array, sides_m: Sides) -> Any:
    """σf; (B.3)."""
    area = sides_m[0] * sides_m[1]
    aspect = area / greater(*sides_m) ** 2
    shape = -0.964 - (0.5 + aspect / math.pi) * ln(aspect) + 5 * aspect / (2 * math.pi)
    # k0² l1 l2, the only way in which the formula depends on frequency.
    extent = hz * hz * (area * (2 * math.pi / standard.sound_speed_m_s) ** 2)
    return np.minimum(QUARTER * np.log(extent) + _EIGHTH_BY_PI / extent - shape / 2, TWO)


def free_radiation(standard: Standard, hz: Array, critical_hz: Values, sides_m: Sides) -> Any:
    """σ of free bending waves; (B.4) to (B.6)."""
    speed = standard.sound_speed_m_s
    area, half_perimeter = sides_m[0] * sides_m[1], sides_m[0] + sides_m[1]
    ratio = hz / critical_hz
    below = ratio < ONE
    gap = np.maximum(np.abs(ONE - ratio), _TINY)
    above_critical = np.sqrt(ratio / gap)
    first_mode_hz = speed**2 / (4 * critical_hz) * (1 / sides_m[0] ** 2 + 1 / sides_m[1] ** 2)
    has_modes, lacks_modes = first_mode_hz <= critical_hz / 2, first_mode_hz > critical_hz / 2
    # It counts only under the first mode, which often lies below every band.
    under_first_mode = hz < first_mode_hz
    low = anywhere(under_first_mode) or anywhere(lacks_modes)
    piston = hz * hz * (4 * area / speed**2) if low else ZERO
    radiation: Any = None
    if anywhere(has_modes):
        radiation = _edge_and_corner_modes(ratio, gap, speed / critical_hz, area, half_perimeter)
        if low:
            radiation = np.where(under_first_mode, np.minimum(radiation, piston), radiation)
        radiation = np.where(below, radiation, above_critical)
    if anywhere(lacks_modes):
        at_critical = np.sqrt(hz * (math.pi * half_perimeter / (8 * speed)))
        stiff = np.minimum(np.where(below, piston, above_critical), at_critical)
        radiation = stiff if radiation is None else np.where(has_modes, radiation, stiff)
    return np.minimum(radiation, TWO)


def modal_limit(standard: Standard, sides_m: Sides) -> Any:
    """The fc in Hz at which f11 = fc/2, and σ steps from (B.6) below it to (B.5) above."""
    return standard.sound_speed_m_s * ((1 / sides_m[0] ** 2 + 1 / sides_m[1] ** 2) / 2) ** 0.5


def _edge_and_corner_modes(
    ratio: Array, gap: Array, wavelength_m: Values, area_m2: Values, half_perimeter_m: Values
) -> Any:
    """σ below fc; (B.5). `ratio` is λ², `gap` is 1 − λ², and the wavelength is that at fc."""
    root = np.sqrt(ratio)
    edge = np.arctanh(np.minimum(root, _NEARLY_ONE)) + root / gap
    corner = np.maximum(gap - ratio, ZERO) / root
    edge_weight = half_perimeter_m * wavelength_m / (math.pi**2 * area_m2)
    corner_weight = 8 * wavelength_m**2 / (math.pi**4 * area_m2)
    return (edge * edge_weight + corner * corner_weight) / np.sqrt(gap)


def mass_law(standard: Standard, hz: Array, mass_kg_m2: Values) -> Any:
    """The factor (2 ρ0 c0 / 2π f m′)² of (B.2) and (B.8)."""
    return (standard.air_impedance / (math.pi * mass_kg_m2)) ** 2 / (hz * hz)


def plateau(standard: Standard, material: Material, loss_factor: Values) -> Any:
    """The least transmission factor of a thick element; (B.10)."""
    impedance = material.density_kg_m3 * material.longitudinal_speed_m_s
    return (4 * standard.air_impedance / (1.1 * impedance)) ** 2 * 0.02 / loss_factor


def transmission_factor(
    standard: Standard,
    hz: Array,
    *,
    mass_kg_m2: Values,
    critical_ratio: Values,
    at_critical: Any,
    loss_factor: Values,
    radiation: Values,
    forced: Values,
) -> Any:
    """τ; (B.2), its third line read as [1 − f²/fc²]⁻². `critical_ratio` is fc / f."""
    ratio = np.where(at_critical, ONE, critical_ratio)
    resonant = ratio * radiation * radiation / loss_factor
    square = ratio * ratio
    # 1 / (1 − f²/fc²) below fc, and 0 from there on.
    detuned = (ratio > ONE) * square / np.maximum(square - ONE, _TINY)
    return mass_law(standard, hz, mass_kg_m2) * (_HALF_PI * resonant + TWO * forced * detuned * detuned)


def reduction_in_place(
    standard: Standard,
    hz: Array,
    *,
    mass_kg_m2: Values,
    critical_hz: Values,
    material: Material,
    loss_factor: Values,
    radiation: Values,
    forced: Values,
) -> Any:
    """R in dB at one-third-octave centres, as Annex L applies (B.2) and (B.10).

    The middle line of (B.2) serves only the band that holds fc, and (B.9) is not used.
    """
    factor = transmission_factor(
        standard,
        hz,
        mass_kg_m2=mass_kg_m2,
        critical_ratio=critical_hz / hz,
        at_critical=hz == band_centre(critical_hz),
        loss_factor=loss_factor,
        radiation=radiation,
        forced=forced,
    )
    return reduction(np.maximum(factor, plateau(standard, material, loss_factor)))
