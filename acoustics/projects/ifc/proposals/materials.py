"""Reads a model's layers as materials that the estimates know, and notes what is assumed on the way."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from acoustics.engine.build_ups.layers import MATERIALS, Layer

from ..building import MaterialLayer
from .words import meanings_of


class NoProposalError(Exception):
    """The message says what stopped it."""


class Solid(NamedTuple):
    """`density` is taken where the model has none: the light end of what is sold. None leaves the usual one."""

    code: str
    density: float | None = None


SOLIDS = {
    "concrete": Solid("CON"),
    "hollowcore": Solid("HCON"),
    "block": Solid("BLK"),
    "masonry": Solid("BLK"),
    "calcium_silicate": Solid("CS", 1400),
    "solid_brick": Solid("BRK"),
    "brick": Solid("BRK", 1400),
    "hollow_brick": Solid("BRK", 700),
    "aerated": Solid("AAC", 400),
    "light_concrete": Solid("LWC", 800),
    "gypsum_block": Solid("LWC", 850),
    "solid_timber": Solid("CLT"),
    "screed": Solid("SCR"),
    "plaster": Solid("PLA"),
    "board": Solid("GR"),
    "fire_board": Solid("G"),
    "gypsum_fibre": Solid("G", 1000),
    "osb": Solid("OSB"),
    "plywood": Solid("PLY"),
    "timber": Solid("PLY"),
    "steel_deck": Solid("CORSTE"),
}
FRAMES = ("steel_frame", "wood_frame", "frame")
# The dynamic modulus in MN/m² that is taken: our choice, on the stiff side.
MODULI = {"impact_layer": 1, "wool": 2, "board_insulation": 4}
# Left out up to this thickness in mm. Their mass would only help.
_LEFT_OUT = {"membrane": 20, "finish": 40, "cladding": 60, "fill": 1000}
_TOO_THIN_TO_MATTER_MM = 1
_THINNEST_UNIT_MM, _WIDEST_BRICK_MM = 50, 130


@dataclass
class Notes:
    assumed: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)

    @property
    def remarks(self) -> tuple[str, ...]:
        left_out = [f"Left out: {'; '.join(self.left_out)}."] if self.left_out else []
        return tuple(dict.fromkeys(self.assumed + left_out))


class Read(NamedTuple):
    """A frame is `filled` if its material names a batt too."""

    given: MaterialLayer
    meaning: str
    filled: bool = False

    @property
    def mm(self) -> float:
        return self.given.thickness_mm

    @property
    def name(self) -> str:
        return f"“{self.given.material or 'unnamed'}”"

    @property
    def soft(self) -> bool:
        """Whether it is a cavity, or lies in one or under a floating layer."""
        return self.meaning not in SOLIDS

    @property
    def structural(self) -> bool:
        return not self.soft and MATERIALS[SOLIDS[self.meaning].code].part in ("concrete", "masonry", "clt")


def meanings(name: str) -> list[str]:
    return meanings_of(name, "material_words.toml")


def _meaning(layer: MaterialLayer, found: str, *others: str) -> str:
    """Some words mean one thing when it is thin, and another when it is thick."""
    thin = layer.thickness_mm < _THINNEST_UNIT_MM
    # Such as insulated concrete, of which the shares are not known.
    if not thin and found not in SOLIDS and any(Read(layer, other).structural for other in others):
        return ""
    if found == "brick" and layer.thickness_mm > _WIDEST_BRICK_MM and not layer.density_kg_m3:
        return "hollow_brick"
    if thin:
        return {"gypsum_block": "board", "solid_timber": "timber"}.get(found, found)
    return "" if found == "timber" else found


def read_layers(layers: tuple[MaterialLayer, ...], notes: Notes) -> list[Read]:
    kept = []
    for layer in layers:
        found = meanings(layer.material)
        one = Read(layer, _meaning(layer, *found) if found else "", "wool" in found)
        if one.mm <= _LEFT_OUT.get(one.meaning, _TOO_THIN_TO_MATTER_MM):
            notes.left_out += [one.name] if one.mm else []
        elif one.meaning == "masonry" and not layer.density_kg_m3:
            raise NoProposalError(
                f"The layer {one.name} does not say what units it is built of, or their density."
            )
        elif one.meaning in (*SOLIDS, *FRAMES, *MODULI, "air"):
            kept.append(one)
        else:
            raise NoProposalError(
                f"The layer {one.name}, {one.mm:g} mm, is not a material that can be estimated."
            )
    return kept


def solid_layer(one: Read, notes: Notes) -> Layer:
    code, density = SOLIDS[one.meaning]
    material, given = MATERIALS[code], one.given.density_kg_m3
    allowed = material.density_kg_m3
    if allowed and given and given < allowed.least:
        raise NoProposalError(
            f"The layer {one.name} is given {given:g} kg/m³, too light for {material.name}."
        )
    if allowed and given and given <= allowed.most:
        density = round(given)
    elif allowed and (code != "PLA" or given):
        why = f", not the model’s {given:g}" if given else ""
        notes.assumed.append(
            f"{one.name} is taken as {material.name} of {density or allowed.usual:g} kg/m³{why}."
        )
    count = math.ceil(one.mm / material.thickness_mm.most) if material.most_count > 1 else 1
    if count > 1:
        notes.assumed.append(f"{one.name} is taken as {count} sheets.")
    return Layer(code, round(one.mm / count, 1), count, density_kg_m3=density)
