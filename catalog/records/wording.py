"""The words in which records' choices and ratings are shown."""

from acoustics.engine.errors import Place
from acoustics.engine.result import QUANTITY_NAMES

STRUCTURES = {"heavy": "Concrete or masonry", "clt": "Cross-laminated timber", "framed": "Framed"}
USES = {"wall": "Wall", "floor": "Floor", "any": "Wall or floor"}
MATERIALS = {
    "concrete": "Concrete",
    "hollowcore": "Hollowcore concrete",
    "masonry": "Masonry",
    "gypsum-concrete": "Gypsum concrete",
    "timber": "Timber",
    "board": "Board",
}
FRAME_MATERIALS = {"unstated": "Not stated", "steel": "Steel", "wood": "Wood", "mixed": "Steel and wood"}
BOARD_FIXINGS = {"unstated": "Not stated", "direct": "Fixed directly", "resilient": "On resilient channels"}
POSITIONS = {"any": "Any surface", "floor": "Floor", "ceiling": "Ceiling", "wall": "Wall"}
EDGES = {
    "wall-floor": "Wall with floor",
    "wall-ceiling": "Wall with ceiling",
    "wall-wall": "Wall with wall",
    "floor-wall": "Floor with wall",
}
PATHS = {"Ff": "Ff", "Fd": "Fd", "Df": "Df", "combined": "Ff + Fd + Df"}
QUANTITIES = {"rating": "ASTC or R′w", **QUANTITY_NAMES, "stc": "STC"}
IMPACT_QUANTITIES = {
    "iic": "IIC",
    "aiic": "AIIC",
    "nisr": "NISR",
    "ln_w_lab": "Ln,w",
    "ln_w": "L′n,w",
    "ln_w_ci50": "L′n,w + CI,50-2500",
    "lnt_w": "L′nT,w",
    "lnt_w_ci50": "L′nT,w + CI,50-2500",
}
BINDINGS = {"required": "Required", "recommended": "Recommended", "guidance": "Guidance"}
RATING_NAMES = {"stc": "STC", "rw": "Rw", "c": "C", "ctr": "Ctr"}
BASES = {"measured": "Measured", "listed": "Listed", "estimated": "Estimated"}


def at_layer(short_code: str, place: Place, message: str) -> str:
    """The message after the number and the code of its layer, if `place` is the index of one."""
    layers = short_code.split("_")
    if not place or not isinstance(place[0], int) or place[0] >= len(layers):
        return message
    code = layers[place[0]].strip()[:30]
    return f"Layer {place[0] + 1}{f' ({code})' if code else ''}: {message}"
