"""Ordinary buildings as an architect draws them, made of the catalog's build-ups. No edge is left out."""

from .nrc import BLOCK, SIDE_BY_SIDE, SLAB, STACKED, Data

_NRC = {"standard": "astm", "method": "detailed"}
_ISO = {"standard": "iso", "method": "simplified"}
_CONCRETE_SLAB = "WF-CON200"


def _lined(lining: str | None) -> Data:
    return {"source_lining": lining, "receiving_lining": lining} if lining else {}


def _junction(kind: str, assembly: str, lining: str | None = None, **keys: str) -> Data:
    return {"type": kind, "assembly": assembly, **_lined(lining), **keys}


def _unknown(description: str) -> Data:
    return {"type": "specified", "description": description}


def _side_by_side(wall: str, lining: str | None, *junctions: Data) -> Data:
    """The junctions are the floor, the façade, the ceiling and the corridor wall."""
    return SIDE_BY_SIDE | {"separating": {"assembly": wall, **_lined(lining)}, "junctions": list(junctions)}


def _stacked(floor: str, above: str | None, below: str | None, *junctions: Data) -> Data:
    """The junctions are an interior wall, the façade, another interior wall and the corridor wall."""
    separating = {"assembly": floor, "source_lining": above, "receiving_lining": below}
    return STACKED | {"separating": separating, "junctions": list(junctions)}


def concrete_tower() -> tuple[Data, Data]:
    party, corridor, window_wall = "W-SS92-2+2", "W-SS92-1+2", _unknown("Window wall")
    slab, wall = _junction("framed-on-heavy", _CONCRETE_SLAB), _junction("framed-on-heavy", party)
    return (
        _NRC | _side_by_side(party, None, slab, window_wall, slab, _junction("specified", corridor)),
        _NRC
        | _stacked(
            _CONCRETE_SLAB, None, None, wall, window_wall, wall, _junction("framed-on-heavy", corridor)
        )
        | {"impact": True, "covering": "specified"},
    )


def wood_frame() -> tuple[Data, Data]:
    party, floor, outer = "W-WS-DOUBLE-1+1", "F-WI302-GCON38", "W-WS140-OUTER"

    def joined(assembly: str, detail: str) -> Data:
        return _junction("timber-frame", assembly, detail=detail)

    deck, wall = joined(floor, "floor-double-wall"), joined(party, "floor-double-wall")
    facade, corridor = (joined(one, "facade-double-wall") for one in (outer, party))
    partition = joined("W-WS89-1+1", "continuous-floor")
    return (
        _NRC | _side_by_side(party, None, deck, facade, deck, corridor),
        _NRC | _stacked(floor, None, None, wall, joined(outer, "floor-facade"), partition, wall),
    )


def cross_laminated() -> tuple[Data, Data]:
    floor, wall, topping, board = "WF-CLT175", "W-CLT105", "FF-CON50-MAT", "L-CHANNELS"
    ending = _junction("clt-t", wall, board)
    crossing = _junction("clt-cross", wall, board, continuous="separating")
    deck = _junction("clt-cross", floor, continuous="flanking")
    return (
        _NRC | _side_by_side(wall, board, deck | _lined(topping), ending, deck, ending),
        _NRC | _stacked(floor, topping, None, crossing, ending, crossing, crossing),
    )


def lined_block() -> tuple[Data, Data]:
    lining, planks = "L-SS41", _junction("rigid-cross", SLAB)
    ending, crossing = (_junction(kind, BLOCK, lining) for kind in ("rigid-t", "rigid-cross"))
    simplified = _NRC | {"method": "simplified"}
    return (
        simplified | _side_by_side(BLOCK, lining, planks, ending, planks, ending),
        simplified | _stacked(SLAB, None, None, crossing, ending, crossing, crossing),
    )


def calcium_silicate() -> tuple[Data, Data]:
    party, inner, screed = "W-CS240", "W-CS115", "FF-SCREED55-S20"
    slab, facade = _junction("rigid-cross", _CONCRETE_SLAB), _junction("rigid-t", "W-CS175")
    ending, partition = (_junction(kind, inner, role="interior") for kind in ("rigid-t", "rigid-cross"))
    settings = _ISO | {"impact": True}
    return (
        settings | _side_by_side(party, None, slab | _lined(screed), facade, slab, ending),
        settings
        | _stacked(
            _CONCRETE_SLAB, screed, None, _junction("rigid-cross", party), facade, partition, partition
        ),
    )


def cavity_masonry() -> tuple[Data, Data]:
    party, leaf, planks = "W-BLOCK100-CAVITY", "W-BLOCK100", "F-PLANK150"
    board, screed, ceiling = "L-DABS", "FF-SCREED65-MAT", "C-SUSPENDED150"
    below, above = (_junction("rigid-cross", planks, lining) for lining in (screed, ceiling))
    facade = _junction("rigid-t", leaf, board)
    partition = _junction("framed-on-heavy", "W-SS75-1+1", role="interior")
    wall = _junction("rigid-cross", party, board)
    return (
        _ISO | _side_by_side(party, board, below, facade, above, partition),
        _ISO | _stacked(planks, screed, ceiling, wall, facade, partition, partition) | {"impact": True},
    )


def concrete_lined_inside() -> tuple[Data, Data]:
    wall, slab = "WF-CON180", _junction("rigid-cross", _CONCRETE_SLAB)
    facade = _junction("rigid-t", wall, "L-FOAM100")
    partition = _junction("framed-on-heavy", "W-SS48-1+1", role="interior")
    return (
        _ISO | _side_by_side(wall, None, slab, facade, slab, partition),
        _ISO
        | _stacked(_CONCRETE_SLAB, None, None, _junction("rigid-cross", wall), facade, partition, partition),
    )


def office() -> Data:
    edges = map(_unknown, ("Raised floor", "Façade", "Continuous suspended ceiling", "Corridor wall"))
    door = {"type": "opening", "name": "Door", "area_m2": 1.9, "specified": True}
    return _ISO | _side_by_side("W-SS75-2+2", None, *edges) | {"airborne": [door]}
