"""A few typical ratings of NBC 2020 Tables 9.10.3.1-A and -B, as (short code, steel in mm, STC, IIC)."""

WALLS = [
    ("G16_WS89(406)_GFB89_G16", None, 36, None),  # W1a
    ("2G16_WS89(406)_2G16", None, 36, None),  # W2d
    ("2G16_RC13(406)_WS89(610)_GFB89_G16", None, 54, None),  # W4b
    ("G16_SWS140(406)_GFB89_G16", None, 47, None),  # W7a
    ("2G16_SWS140(406)_2G16", None, 48, None),  # W9d
    ("G16_WS89(406)_GFB89_AIR25_WS89(406)_GFB89_G16", None, 57, None),  # W13a
    ("2G13_WS89(406)_AIR25_WS89(406)_2G13", None, 55, None),  # W15h
    ("G16_SS64(406)_GFB65_G16", 0.46, 39, None),  # S1b
    ("2G16_SS92(406)_GFB89_2G16", 0.46, 55, None),  # S6b
    ("2GR13_SS92(610)_2GR13", 0.46, 41, None),  # S6k
    ("2G16_SS92(406)_2G16", 1.1, 36, None),  # S10d
]
FLOORS = [
    ("PLY16_WJ235(305)_G13", None, 27, 26),  # F3c
    ("PLY16_WJ235(305)_GFB150_FC22(610)_2G16", None, 44, 37),  # F6d
    ("PLY16_WJ235(305)_GFB150_RC13(610)_2G16", None, 54, 48),  # F9d
    ("GCON25_PLY16_WJ235(305)_GFB150_RC13(406)_G16", None, 60, 30),  # F14c
    ("CON38_PLY16_WJ235(305)_G16", None, 44, 22),  # F16a
    ("PLY16_WT235(305)_RC13(406)_G16", None, 41, 33),  # F27a
    ("CON38_PLY16_WT235(305)_GFB150_RC13(406)_2G16", None, 68, 45),  # F38c
    ("2PLY16_SJ203(305)_GFB150_RC13(406)_G16", 1.22, 51, 45),  # F47c
    ("CON50_CORSTE16_SJ203(305)_RC13(406)_G16", 1.22, 57, 35),  # F59a
]
LINED_BLOCK = [
    ("G13_BLK190_G13", None, 49, None),  # B2f
    ("G13_RC13(406)_GFB13_BLK190_G13", None, 53, None),  # B3d
    ("G13_RC13(406)_BLK190_RC13(406)_G13", None, 49, None),  # B4d
    ("G13_WFUR38(610)_GFB38_BLK190_WFUR38(610)_GFB38_G13", None, 59, None),  # B6d
    ("G16_SS65(610)_GFB65_BLK190_SS65(610)_GFB65_G16", 0.46, 71, None),  # B7a
    ("G13_ZB50(610)_GFB50_BLK190_ZB50(610)_GFB50_G13", None, 64, None),  # B9b
]
SLABS = [("CON90", None, 47, 23), ("CON130", None, 52, 27), ("HCON200", None, 50, 28)]  # F1a to F1c
