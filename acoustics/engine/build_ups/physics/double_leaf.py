"""Two leaves on a frame. They resonate on the air and the frame; above that, a path through each adds."""

from typing import Any, NamedTuple

import numpy as np

from ...spectra.decibels import Values, lg, transmission
from ..heavy_elements import HZ
from .constants import Footfall, FrameConstants
from .leaves import MOST_DB, Leaf, coincidence_dip, mass_law
from .resonance import absorbing, resonance, sprung_gain

# What the constants are stated for.
SPACING_MM, _STUD_MM, STEEL_MM, _LEAF_KG_M2 = 406, 92, 0.5, 11
_DECADES = np.log10(HZ / 500)
# Two frames do not stiffen the cavity at all.
_UNCONNECTED = 1000


class DoubleLeaf(NamedTuple):
    """Sizes are in mm. What is absent is 0."""

    first: Leaf
    last: Leaf
    depth_mm: Values
    fibre_mm: Values
    frame_mm: Values
    # Spacings, over SPACING_MM: of the frame, of resilient channels on each face, and of furring channels.
    spacing: Values
    first_channels: Values
    last_channels: Values
    furring: Values
    # STEEL_MM over the thickness of steel studs that join the leaves.
    light_steel: Values
    # 1 or 0.
    staggered: Values
    two_frames: Values
    trusses: Values


def _frame_spring(k: FrameConstants, frame: DoubleLeaf, heaviness: Values) -> Any:
    """s′ in MN/m³ of the leaves bending between their fixings, in series with whatever else yields."""
    leaves = (
        frame.spacing**k.spring_spacing_power
        * (frame.frame_mm / _STUD_MM) ** k.spring_depth_power
        / heaviness
    )
    connections = (
        k.channel_yield * (frame.first_channels**2 + frame.last_channels**2)
        + k.furring_yield * frame.furring**2
        + k.steel_yield * frame.light_steel**k.steel_yield_power
        + k.staggered_yield * frame.staggered
        + _UNCONNECTED * frame.two_frames
    )
    return k.frame_spring / (leaves + connections)


def _isolation(k: FrameConstants, frame: DoubleLeaf) -> Any:
    """How many times less power the connections pass than rigid ones, less 1."""
    power = k.channel_spacing_db / 10

    def spaced(spacing: Values) -> Any:
        return (spacing > 0) * (spacing + (spacing == 0)) ** power

    return (
        (spaced(frame.first_channels) + spaced(frame.last_channels)) / transmission(k.channel_db)
        + spaced(frame.furring) / transmission(k.furring_db)
        + frame.light_steel / transmission(k.steel_db)
        + frame.staggered / transmission(k.staggered_db)
        + frame.two_frames / transmission(k.two_frames_db)
    )


def double_leaf(k: FrameConstants, frame: DoubleLeaf) -> Any:
    """R in dB at THIRDS_HZ."""
    first, last = frame.first.mass(k.thin_board_excess), frame.last.mass(k.thin_board_excess)
    heaviness = 2 * first * last / (first + last) / _LEAF_KG_M2
    fibre = absorbing(frame.fibre_mm, k.half_fibre_mm)

    air = k.air_spring * (1 - k.fibre_softening * frame.fibre_mm / frame.depth_mm) / frame.depth_mm
    stiffening = _frame_spring(k, frame, heaviness)
    f0 = resonance(air + stiffening, first, last)
    stiff = stiffening / (stiffening + k.half_dip_spring * heaviness**0.5)
    dip = k.frame_dip_db * stiff + k.empty_dip_db * (1 - fibre)

    cavity = k.cavity_db + k.cavity_fibre_db * fibre + k.cavity_mass_db * lg(heaviness)
    isolation = _isolation(k, frame)
    bridge = (
        k.bridge_db
        + k.bridge_spacing_db * lg(frame.spacing)
        + 10 * lg(1 + isolation)
        + k.bridge_fibre_db * fibre * isolation / (isolation + 3)
        + k.bridge_mass_db * lg(heaviness)
        + k.topping_db * frame.first.mean(frame.first.poured)
    )
    paths = transmission(cavity + k.cavity_slope_db * _DECADES) + transmission(
        bridge + k.bridge_slope_db * _DECADES
    )
    coincidence = k.coincidence_share * (coincidence_dip(k, frame.first) + coincidence_dip(k, frame.last))
    return np.clip(
        mass_law(first + last) + sprung_gain(f0, 40, dip, k.dip_octaves, paths) - coincidence, 0, MOST_DB
    )


def _footfall_limit(k: Footfall, floor: DoubleLeaf) -> Any:
    channels, furring = floor.last_channels > 0, floor.furring > 0
    spacing = np.where(channels, floor.last_channels, np.where(furring, floor.furring, 1))
    fibre = absorbing(floor.fibre_mm, 50) / absorbing(150, 50)
    return (
        k.plain_db
        + k.top_mass_db * np.log10(floor.first.mass() / 10)
        + k.ceiling_mass_db * np.log10(floor.last.mass() / 10)
        + np.where(channels, k.channel_db, k.furring_db * furring)
        + k.channel_spacing_db * np.log10(spacing)
        + (k.fibre_db + k.channel_fibre_db * channels) * fibre
        + k.truss_db * floor.trusses
    )


def bare_iic(thud: Footfall, click: Footfall, floor: DoubleLeaf) -> Any:
    """Low bands limit the IIC of a wood deck. A poured topping is hard, so high bands limit it sooner."""
    low, high = _footfall_limit(thud, floor), _footfall_limit(click, floor)
    return np.where(floor.first.poured.max(axis=-2) > 0, np.minimum(low, high), low)
