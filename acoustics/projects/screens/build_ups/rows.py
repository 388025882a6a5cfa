"""Between the parts of a short code and the rows in which a form shows them."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

from django.utils.text import capfirst

from acoustics.engine.build_ups.layer_masses import typical_mass
from acoustics.engine.build_ups.layers import MATERIALS, Layer, LayerMaterial, layers_of, parse, parts_of
from acoustics.engine.errors import InputError
from acoustics.engine.spectra.decibels import figure
from catalog.reading.numbers import parse_number

from .sizes import inches_text, lumber_depth, read_size, size_text

_GROUPS = {
    "Boards and panels": ("board", "panel"),
    "Framing": ("studs", "joists", "deck"),
    "Channels and furring": ("channel",),
    "In a cavity": ("fibre", "gap"),
    "Concrete, masonry and CLT": ("concrete", "masonry", "clt"),
    "Plaster and toppings": ("plaster", "topping"),
    "Resilient layers and coverings": ("resilient", "covering"),
}
# Those whose plain names would not tell them apart in a list.
_TOLD_APART = {
    "G": "Gypsum board, fire-rated",
    "GR": "Gypsum board, regular",
    "BLK": "Concrete block, hollow or by density",
    "CFL": "Cellulose fibre, blown",
    "CFS": "Cellulose fibre, denser",
}
_LUMBER = ("WS", "SWS", "WJ")
_LARGEST = 100_000


class Fault(NamedTuple):
    """What is wrong with a row, and in which of its cells."""

    cell: str
    message: str


def cells_of(material: LayerMaterial) -> dict[str, str]:
    """The cells that a row of this material has, with the attribute of the layer that each sets."""
    quality = "stiffness_mn_m3" if material.stiffness_mn_m3 else "density_kg_m3"
    taken = {
        ("count", "count"): material.most_count > 1,
        ("thickness", "thickness_mm"): True,
        ("spacing", "spacing_mm"): material.spacing_mm,
        ("quality", quality): getattr(material, quality),
    }
    return dict(pair for pair, is_taken in taken.items() if is_taken)


def _range_in_inches(material: LayerMaterial, attribute: str, units: str) -> str:
    if units == "metric" or not attribute.endswith("_mm"):
        return ""
    allowed = getattr(material, attribute)
    return f" That is {inches_text(allowed.least)} to {inches_text(allowed.most)}."


@dataclass(frozen=True)
class Row:
    """Texts as typed. `quality` is a density or a stiffness.

    A part of a pasted code that is no layer is kept whole, as `material`. A row with no material is left out.
    """

    material: str = ""
    count: str = ""
    thickness: str = ""
    spacing: str = ""
    quality: str = ""

    @classmethod
    def of(cls, part: str, units: str) -> "Row":
        try:
            (layer,) = parse(part)
        except (InputError, ValueError):
            # An absurd size is shown in its cell, where it can be mended.
            if len(layers := layers_of(part)) != 1:
                return cls(part.strip().upper() if part.strip().upper() in MATERIALS else part.strip())
            (layer,) = layers
        quality = layer.stiffness_mn_m3 if layer.density_kg_m3 is None else layer.density_kg_m3
        texts = {
            "count": str(layer.count) if layer.count > 1 else "",
            "thickness": size_text(layer.thickness_mm, units),
            "spacing": size_text(layer.spacing_mm, units) if layer.spacing_mm else "",
            "quality": f"{quality:g}" if quality is not None else "",
        }
        cells = cells_of(MATERIALS[layer.material])
        if any(text and cell not in cells for cell, text in texts.items()):
            return cls(part.strip())
        return cls(layer.material, **texts)

    @property
    def known(self) -> bool:
        return self.material in MATERIALS

    def converted(self, typed_in: str, units: str) -> "Row":
        """A size that cannot be read stays as it was typed."""
        sizes = {}
        for cell in ("thickness", "spacing"):
            with suppress(ValueError):
                sizes[cell] = size_text(read_size(getattr(self, cell), typed_in), units)
        return replace(self, **sizes)

    def usual_density(self, units: str) -> str:
        """In kg/m³, where none is typed. That of a hollow block or a board depends on its thickness."""
        with suppress(ValueError):
            if self.known and MATERIALS[self.material].density_kg_m3:
                layer = Layer(self.material, self._value("thickness", units))
                return figure(typical_mass(layer, 0) / layer.thickness_mm * 1000, 0)
        return ""

    def read(self, units: str) -> str | Fault:
        """Its part of the short code."""
        if not self.known:
            try:
                parse(self.material)
            except InputError as error:
                return Fault("material", error.message)
            return self.material
        material = MATERIALS[self.material]
        layer = Layer(self.material, material.thickness_mm.usual)
        for cell, attribute in cells_of(material).items():
            try:
                if (value := self._value(cell, units)) is not None:
                    layer = replace(layer, **{attribute: value})
                    parse(layer.code)
            except InputError as error:
                return Fault(cell, error.message + _range_in_inches(material, attribute, units))
            except ValueError as error:
                return Fault(cell, str(error))
        return layer.code

    def _value(self, cell: str, units: str) -> Any:
        text = getattr(self, cell).strip()
        if not text and cell != "thickness":
            return None
        if cell == "count":
            if not (text.isdecimal() and len(text) < 3):
                raise ValueError("Enter the number of sheets, such as 2.")
            return int(text)
        if cell == "thickness" and self.material in _LUMBER and (depth_mm := lumber_depth(text)):
            return depth_mm
        value = parse_number(text) if cell == "quality" else read_size(text, units)
        if not 0 < value < _LARGEST:
            raise ValueError("This is far too large." if value > 0 else "Enter a value above 0.")
        return value


def rows_of(short_code: str, units: str) -> list[Row]:
    return [Row.of(part, units) for part in parts_of(short_code)]


def _offer(code: str, material: LayerMaterial, units: str) -> dict[str, Any]:
    quality = material.stiffness_mn_m3 or material.density_kg_m3
    return {
        "code": code,
        "name": _TOLD_APART.get(code) or capfirst(material.name),
        "part": material.part,
        "cells": " ".join(cells_of(material)),
        "thickness": size_text(material.thickness_mm.usual, units),
        "spacing": size_text(material.spacing_mm.usual, units) if material.spacing_mm else "",
        "quality": figure(quality.usual, 1) if quality else "",
        "unit": "MN/m³" if material.stiffness_mn_m3 else "kg/m³",
        "steel": material.takes_steel,
    }


@cache
def offered_materials(units: str) -> dict[str, list[dict[str, Any]]]:
    """By group, each material with the cells that it has and their usual values."""
    return {
        group: [
            _offer(code, material, units) for code, material in MATERIALS.items() if material.part in parts
        ]
        for group, parts in _GROUPS.items()
    }
