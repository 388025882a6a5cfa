"""The layers that a short code names, in the notation of RR-337 2.1, extended: 2G16_SS152(406)_GFB152_G16."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal, NamedTuple

from ..errors import InputError

# How a layer is drawn.
Role = Literal["sheet", "slab", "frame", "fill", "channel", "deck", "air", "resilient"]
# What it does in a build-up.
_Leaf = Literal["board", "panel", "plaster", "covering", "deck", "topping", "concrete", "masonry", "clt"]
Part = _Leaf | Literal["studs", "joists", "channel", "fibre", "gap", "resilient"]
MOST_LAYERS = 20
STEEL_RANGE_MM = (0.3, 3.0)
# Taken where the steel's thickness is not given: that of loadbearing studs, which insulate least.
UNSTATED_STEEL_MM = 1.1


class Range(NamedTuple):
    usual: float
    least: float
    most: float


class LayerMaterial(NamedTuple):
    """What a layer of it takes. None stands for a value that it does not take."""

    name: str
    role: Role
    part: Part
    thickness_mm: Range
    most_count: int = 1
    spacing_mm: Range | None = None
    density_kg_m3: Range | None = None
    stiffness_mn_m3: Range | None = None
    # Whether `steel_mm` is the thickness of its steel.
    takes_steel: bool = False


def _sheet(name: str, part: Part, thickness: Range, density: Range) -> LayerMaterial:
    return LayerMaterial(name, "sheet", part, thickness, most_count=4, density_kg_m3=density)


def _slab(name: str, part: Part, thickness: Range, density: Range) -> LayerMaterial:
    return LayerMaterial(name, "slab", part, thickness, density_kg_m3=density)


def _frame(name: str, part: Part, depth: Range, *, steel: bool = False) -> LayerMaterial:
    return LayerMaterial(name, "frame", part, depth, spacing_mm=Range(406, 200, 1250), takes_steel=steel)


def _channel(name: str, depth: Range) -> LayerMaterial:
    return LayerMaterial(name, "channel", "channel", depth, spacing_mm=Range(406, 200, 1250))


def _fibre(name: str, density: float) -> LayerMaterial:
    return LayerMaterial(name, "fill", "fibre", Range(89, 10, 600), density_kg_m3=Range(density, 5, 200))


def _underlay(name: str) -> LayerMaterial:
    return LayerMaterial(name, "sheet", "resilient", Range(3, 1, 20), stiffness_mn_m3=Range(60, 5, 1000))


# The usual densities are RR-337's, ISO 12354-1 Table B.3's and those of `layer_masses`.
MATERIALS: dict[str, LayerMaterial] = {
    "G": _sheet("gypsum board", "board", Range(16, 6, 30), Range(690, 400, 1500)),
    "GR": _sheet("regular gypsum board", "board", Range(13, 6, 30), Range(560, 400, 1500)),
    "OSB": _sheet("OSB", "panel", Range(18, 6, 40), Range(650, 400, 900)),
    "PLY": _sheet("plywood", "panel", Range(16, 4, 40), Range(460, 300, 900)),
    "CLT": LayerMaterial(
        "cross-laminated timber", "sheet", "clt", Range(175, 50, 400), density_kg_m3=Range(480, 350, 700)
    ),
    "CAR": LayerMaterial("carpet", "sheet", "covering", Range(8, 2, 30)),
    "UDLY": _underlay("underlay"),
    "FOAM": _underlay("foam"),
    "LAM": LayerMaterial(
        "laminate", "sheet", "covering", Range(8, 4, 25), density_kg_m3=Range(880, 400, 1200)
    ),
    "VIN": LayerMaterial("vinyl", "sheet", "covering", Range(5, 1, 12), density_kg_m3=Range(1700, 800, 2200)),
    "CON": _slab("concrete", "concrete", Range(200, 20, 600), Range(2260, 1600, 2800)),
    "GCON": _slab("gypsum concrete", "topping", Range(38, 10, 100), Range(1950, 1200, 2300)),
    "HCON": _slab("hollowcore concrete", "concrete", Range(203, 100, 500), Range(1500, 900, 2300)),
    "BLK": _slab("concrete block", "masonry", Range(190, 70, 400), Range(1250, 600, 2400)),
    "CS": _slab("calcium silicate", "masonry", Range(240, 50, 500), Range(1800, 1000, 2600)),
    "BRK": _slab("brick", "masonry", Range(102, 50, 700), Range(1800, 600, 2400)),
    "AAC": _slab("aerated concrete", "masonry", Range(150, 50, 500), Range(600, 300, 1000)),
    "LWC": _slab("lightweight concrete", "masonry", Range(100, 25, 500), Range(1400, 500, 2000)),
    "PLA": LayerMaterial(
        "plaster", "sheet", "plaster", Range(10, 2, 40), density_kg_m3=Range(1000, 500, 2200)
    ),
    "SCR": _slab("screed", "topping", Range(55, 15, 150), Range(2000, 1200, 2500)),
    "WS": _frame("wood studs", "studs", Range(89, 38, 300)),
    "SWS": _frame("staggered wood studs", "studs", Range(140, 100, 300)),
    "SS": _frame("steel studs", "studs", Range(92, 25, 305), steel=True),
    "WJ": _frame("wood joists", "joists", Range(235, 89, 400)),
    "WI": _frame("wood I-joists", "joists", Range(241, 140, 650)),
    "WT": _frame("wood trusses", "joists", Range(305, 180, 900)),
    "SJ": _frame("steel joists", "joists", Range(203, 90, 600), steel=True),
    "RC": _channel("resilient channels", Range(13, 10, 75)),
    "FC": _channel("steel furring channels", Range(22, 10, 75)),
    "ZB": _channel("Z-bars", Range(50, 20, 150)),
    "WFUR": _channel("wood strapping", Range(38, 10, 100)),
    "GFB": _fibre("glass fibre", 12),
    "MFB": _fibre("mineral fibre", 30),
    "CFL": _fibre("cellulose fibre", 42.5),
    "CFS": _fibre("cellulose fibre", 75),
    "CORSTE": LayerMaterial("steel deck", "deck", "deck", Range(14, 8, 80)),
    "AIR": LayerMaterial("air gap", "air", "gap", Range(25, 1, 1500)),
    "RES": LayerMaterial(
        "resilient layer", "resilient", "resilient", Range(30, 2, 300), stiffness_mn_m3=Range(20, 1, 2000)
    ),
}
_NUMBER = r"([0-9]{1,6}(?:\.[0-9]{1,6})?)"
_LAYER = re.compile(rf"([0-9]{{0,3}})([A-Z]+){_NUMBER}?(?:\({_NUMBER}\))?(?:\[{_NUMBER}\])?")
# What the short code of a tested record has always been read by, with the square brackets added.
_TESTED_LAYER = re.compile(
    rf"([1-9]?)([A-Z]+)([1-9][0-9]{{0,3}}(?:\.[0-9])?)(?:\(([1-9][0-9]{{2,3}})\))?(?:\[{_NUMBER}\])?"
)


@dataclass(frozen=True)
class Layer:
    """A value that the code leaves out is None, and the material's usual one is then taken."""

    material: str
    thickness_mm: float
    count: int = 1
    spacing_mm: int | None = None
    density_kg_m3: float | None = None
    stiffness_mn_m3: float | None = None

    @property
    def role(self) -> Role:
        return MATERIALS[self.material].role

    @property
    def part(self) -> Part:
        return MATERIALS[self.material].part

    @property
    def name(self) -> str:
        return MATERIALS[self.material].name

    @property
    def label(self) -> str:
        count = f"{self.count} × " if self.count > 1 else ""
        spacing = f" at {self.spacing_mm} mm" if self.spacing_mm else ""
        density = f", {self.density_kg_m3:g} kg/m³" if self.density_kg_m3 else ""
        stiffness = f", {self.stiffness_mn_m3:g} MN/m³" if self.stiffness_mn_m3 else ""
        return f"{count}{self.thickness_mm:g} mm {self.name}{spacing}{density}{stiffness}"

    @property
    def code(self) -> str:
        count = self.count if self.count != 1 else ""
        spacing = "" if self.spacing_mm is None else f"({round(self.spacing_mm)})"
        given = self.stiffness_mn_m3 if self.density_kg_m3 is None else self.density_kg_m3
        bracket = "" if given is None else f"[{round(given, 1):g}]"
        return f"{count}{self.material}{round(self.thickness_mm, 1):g}{spacing}{bracket}"


def short_code_of(layers: Iterable[Layer]) -> str:
    """Sizes are written to 0.1 mm, and spacings to 1 mm."""
    return "_".join(layer.code for layer in layers)


def _layer(match: re.Match[str]) -> Layer:
    count, material, thickness, spacing, bracket = match.groups()
    given = None if bracket is None else float(bracket)
    springy = MATERIALS[material].stiffness_mn_m3 is not None
    return Layer(
        material,
        float(thickness),
        int(count or 1),
        None if spacing is None else round(float(spacing)),
        None if springy else given,
        given if springy else None,
    )


def layers_of(short_code: str) -> list[Layer]:
    """From the first side, or the top, to the other. Empty unless every part is understood."""
    layers = []
    for part in short_code.upper().split("_"):
        match = _TESTED_LAYER.fullmatch(part.strip())
        if not match or match[2] not in MATERIALS:
            return []
        layers.append(_layer(match))
    return layers


def parts_of(short_code: str) -> list[str]:
    """The text of each layer, numbered as in the places of `parse`. One past MOST_LAYERS holds all the rest."""
    return short_code.split("_", MOST_LAYERS)


def parse(short_code: str) -> tuple[Layer, ...]:
    """As `layers_of`, but a layer that is unknown or absurd in size is an InputError at its index.

    Letter case, spaces and a decimal comma do not matter. The order of the layers is judged by `estimate`.
    """
    if not short_code.strip():
        raise InputError("Add at least one layer.")
    parts = parts_of(short_code)
    if len(parts) > MOST_LAYERS:
        raise InputError(
            f"A build-up has at most {MOST_LAYERS} layers. Count like boards together, as in 2G16.",
            (MOST_LAYERS,),
        )
    layers = []
    for index, part in enumerate(parts):
        try:
            layers.append(_checked(_read(part)))
        except InputError as error:
            raise InputError(error.message, (index,)) from None
    return tuple(layers)


def _read(part: str) -> Layer:
    if not part.strip():
        raise InputError("This layer is empty. Name its material and thickness, as in G16, or remove it.")
    shown = part.strip()[:30]
    # A space between two digits stays, so that "G1 6" is not read as G16.
    text = re.sub(r"(?<![0-9]) | (?![0-9])", "", " ".join(part[:200].split()))
    match = _LAYER.fullmatch(text.upper().replace(",", ".")) if len(part) <= 200 else None
    if not match or re.search(r",[0-9]{3}", text):
        raise InputError(
            f"“{shown}” is not a layer. Write a material and its thickness in mm, as in 2G16, WS89(406) or "
            "CS240[2000], with _ between layers."
        )
    if match[2] not in MATERIALS:
        near = [f"{code} ({MATERIALS[code].name})" for code in get_close_matches(match[2], MATERIALS, 2)]
        advice = (
            f"Did you mean {' or '.join(near)}?" if near else f"Use one of {', '.join(sorted(MATERIALS))}."
        )
        raise InputError(f"“{match[2][:30]}” is not a known material. {advice}")
    if match[3] is None:
        material = MATERIALS[match[2]]
        raise InputError(
            f"Give the thickness of the {material.name} in mm, as in {match[2]}{material.thickness_mm.usual:g}."
        )
    return _layer(match)


def _checked(layer: Layer) -> Layer:
    material = MATERIALS[layer.material]
    if not 1 <= layer.count <= material.most_count:
        raise InputError(
            f"Give 1 to {material.most_count} sheets of {material.name}, not {layer.count}."
            if material.most_count > 1
            else f"Only boards and panels take a count. Remove the {layer.count} before {layer.material}."
        )
    for quantity, value, allowed, unit in (
        (
            "depth" if layer.role in ("frame", "channel") else "thickness",
            layer.thickness_mm,
            material.thickness_mm,
            "mm",
        ),
        ("spacing", layer.spacing_mm, material.spacing_mm, "mm"),
        ("density", layer.density_kg_m3, material.density_kg_m3, "kg/m³"),
        ("dynamic stiffness", layer.stiffness_mn_m3, material.stiffness_mn_m3, "MN/m³"),
    ):
        if value is None:
            continue
        if allowed is None:
            raise InputError(f"No {quantity} is taken for {material.name}. Remove the {value:g}.")
        if not allowed.least <= value <= allowed.most:
            raise InputError(
                f"The {quantity} of the {material.name} is {value:g} {unit}. "
                f"Give {allowed.least:g} to {allowed.most:g} {unit}."
            )
    return layer
