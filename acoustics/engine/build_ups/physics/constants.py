"""The constants of the estimates. `python -m calibration` fits them, and writes their values to fitted.toml."""

import tomllib
from pathlib import Path
from typing import NamedTuple

FITTED_FILE = Path(__file__).with_name("fitted.toml")


class FrameConstants(NamedTuple):
    """Of two leaves on a frame. Walls have one set and floors another; what a set has no use for is 0."""

    # The leaves.
    board_coincidence: float  # how many times a board transmits more than the mass law, near fc
    coincidence_share: float  # how much of the two leaves' coincidence dips shows in the whole
    # The resonance of the leaves on the air and the frame.
    air_spring: float  # MN/m³ × mm, of an empty cavity
    fibre_softening: float  # the fraction by which a full cavity is softer
    frame_spring: float  # MN/m³, of leaves of 11 kg/m² fixed directly at 406 mm
    spring_spacing_power: float  # how fast it falls with the spacing
    channel_yield: float  # how many times more than the leaves resilient channels at 406 mm yield
    furring_yield: float
    frame_dip_db: float  # the dip at resonance with a very stiff frame
    half_dip_spring: float  # MN/m³, of the frame that gives half of that
    empty_dip_db: float  # more, where the cavity is empty
    dip_octaves: float  # its width, as a standard deviation
    # The path through the cavity, as a gain over the mass law.
    cavity_db: float  # empty, at 500 Hz
    cavity_slope_db: float  # per decade of frequency
    cavity_fibre_db: float  # more, with unlimited fibre
    half_fibre_mm: float  # the fibre that gives half of that
    # The path through the frame, likewise.
    bridge_db: float  # fixed directly at 406 mm, at 500 Hz
    bridge_slope_db: float  # per decade of frequency
    bridge_spacing_db: float  # per decade of spacing
    bridge_fibre_db: float  # more, where fibre damps leaves that are free to move
    channel_db: float  # the isolation of resilient channels at 406 mm
    channel_spacing_db: float  # per decade of their spacing
    furring_db: float
    # Walls only.
    thin_board_excess: float = 0  # by how much fire-rated board of 13 mm acts heavier than its least mass
    spring_depth_power: float = 0  # deeper studs twist more easily
    steel_yield: float = 0  # of studs of 0.5 mm steel
    steel_yield_power: float = 0  # how fast it falls with the steel's thickness
    staggered_yield: float = 0
    steel_db: float = 0
    staggered_db: float = 0
    two_frames_db: float = 0
    # Floors only.
    topping_coincidence: float = 0
    topping_db: float = 0  # a poured topping is stiff, and drives the joists better
    cavity_mass_db: float = 0  # per decade of the leaves' reduced mass
    bridge_mass_db: float = 0


class Footfall(NamedTuple):
    """The terms of one limit on a bare framed floor's IIC."""

    plain_db: float  # a top of 10 kg/m², and a ceiling of 10 kg/m² fixed directly over an empty cavity
    top_mass_db: float  # per decade
    ceiling_mass_db: float  # per decade
    channel_db: float  # at 406 mm
    furring_db: float
    channel_spacing_db: float  # per decade
    fibre_db: float  # 150 mm of it
    channel_fibre_db: float  # more, over resilient channels
    truss_db: float


class LiningConstants(NamedTuple):
    """Of a leaf over a cavity, and of boards on a resilient layer."""

    trapped_air_mm: float  # the gap behind a board that is screwed or dabbed on
    pores_mm: float  # what unplastered block adds to a cavity
    empty_stiffening: float  # how many times stiffer an empty cavity is than (D.2)'s
    half_fibre_mm: float
    rise_db: float  # per decade above f0
    dip_db: float
    undamped_dip_db: float  # more, for a board that is free to move over an empty cavity
    dip_octaves: float
    # The ceiling on the improvement, by what holds the board.
    rigid_db: float  # on dabs, strapping or furring
    channel_db: float  # more, on resilient channels or Z-bars
    free_db: float  # or on free-standing studs
    fibre_db: float  # and with fibre
    # Boards on a resilient layer.
    layer_rise_db: float
    layer_dip_db: float  # with f0 at 200 Hz
    layer_dip_growth: float  # as a power of f0
    layer_dip_octaves: float
    layer_ceiling_db: float


_FITTED = tomllib.loads(FITTED_FILE.read_text(encoding="utf-8"))
WALLS, FLOORS = FrameConstants(**_FITTED["walls"]), FrameConstants(**_FITTED["floors"])
THUD, CLICK = Footfall(**_FITTED["thud"]), Footfall(**_FITTED["click"])
LININGS = LiningConstants(**_FITTED["linings"])
