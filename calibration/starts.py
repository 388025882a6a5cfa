"""Where each fit starts: round values from the theory of double leaves, and from earlier trials.

The fit moves the constants of STARTS. It holds those of HELD, which the data cannot decide.
"""

_FRAME = {
    "board_coincidence": 40,
    "coincidence_share": 0.7,
    "frame_spring": 2,
    "channel_yield": 3,
    "frame_dip_db": 12,
    "half_dip_spring": 1.5,
    "empty_dip_db": 5,
    "cavity_db": 16,
    "cavity_slope_db": 15,
    "cavity_fibre_db": 12,
    "bridge_fibre_db": 8,
    "channel_db": 10,
    "channel_spacing_db": 10,
}
_FOOTFALL = {
    "plain_db": 25,
    "top_mass_db": 10,
    "ceiling_mass_db": 10,
    "channel_db": 8,
    "furring_db": 2,
    "fibre_db": 3,
    "channel_fibre_db": 4,
}
STARTS: dict[str, dict[str, float]] = {
    "walls": {
        **_FRAME,
        "air_spring": 200,
        "fibre_softening": 0.3,
        "half_fibre_mm": 20,
        "thin_board_excess": 0.1,
        "spring_spacing_power": 2,
        "steel_yield": 0.5,
        "steel_yield_power": 8,
        "staggered_yield": 3,
        "steel_db": 6,
        "staggered_db": 8,
    },
    "floors": {
        **_FRAME,
        "half_fibre_mm": 60,
        "spring_spacing_power": 1,
        "furring_yield": 2,
        "furring_db": 0,
        "bridge_db": 4,
        "bridge_spacing_db": 3,
        "topping_coincidence": 8,
        "topping_db": -3,
        "cavity_mass_db": 6,
        "bridge_mass_db": 10,
    },
    "thud": _FOOTFALL | {"channel_spacing_db": 10},
    "click": _FOOTFALL | {"plain_db": -10, "top_mass_db": 35, "truss_db": 0},
    "linings": {
        "trapped_air_mm": 3,
        "pores_mm": 8,
        "empty_stiffening": 1.4,
        "rise_db": 30,
        "dip_db": 3,
        "undamped_dip_db": 3,
        "rigid_db": 6,
        "free_db": 8,
        "layer_rise_db": 25,
        "layer_dip_db": 8,
        "layer_dip_growth": 0.5,
        "layer_dip_octaves": 0.6,
    },
}
HELD: dict[str, dict[str, float]] = {
    "walls": {
        # Sharp's line connections: a few dB over the mass law, and 10 lg of the spacing.
        "bridge_db": 6,
        "bridge_spacing_db": 10,
        "bridge_slope_db": 5,
        "spring_depth_power": 1,
        "dip_octaves": 0.4,
        "two_frames_db": 18,
        "furring_yield": 1,
        "furring_db": 0,
    },
    "floors": {
        "air_spring": 200,
        "fibre_softening": 0.4,
        "dip_octaves": 0.5,
        "bridge_slope_db": 5,
    },
    "thud": {"truss_db": 0},
    "click": {"channel_spacing_db": 0},
    "linings": {
        "half_fibre_mm": 5,
        "dip_octaves": 0.4,
        "channel_db": 3,
        "fibre_db": 2,
        "layer_ceiling_db": 22,
    },
}
