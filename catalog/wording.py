"""The words in which records' choices and ratings are shown."""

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
POSITIONS = {"any": "Any surface", "floor": "Floor", "ceiling": "Ceiling", "wall": "Wall"}
EDGES = {
    "wall-floor": "Wall with floor",
    "wall-ceiling": "Wall with ceiling",
    "wall-wall": "Wall with wall",
    "floor-wall": "Floor with wall",
}
PATHS = {"Ff": "Ff", "Fd": "Fd", "Df": "Df", "combined": "Ff + Fd + Df"}
QUANTITIES = {
    "rating": "ASTC or R′w",
    "astc": "ASTC",
    "stc": "STC",
    "r_w": "R′w",
    "r_w_c": "R′w + C",
    "r_w_ctr": "R′w + Ctr",
    "dnt_w": "DnT,w",
    "dnt_w_c": "DnT,w + C",
    "dnt_w_ctr": "DnT,w + Ctr",
    "dn_w": "Dn,w",
}
RATING_NAMES = {"stc": "STC", "rw": "Rw", "c": "C", "ctr": "Ctr"}
