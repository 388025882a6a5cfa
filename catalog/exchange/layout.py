"""The columns of each kind of record, and where in the record each one's value belongs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from acoustics.engine.errors import Place
from acoustics.engine.spectra.bands import THIRDS_HZ

from ..models import Assembly, LaboratoryRecord, Lining, MeasuredJunction, Status
from ..reading import Column
from ..reading.headers import UNUSABLE, heading_key
from ..reading.quantities import MISTAKABLE, Kind, quantities_in, quantity_named
from ..reading.spectra.labels import band_of, frequency_of, is_frequency_heading, is_outside, split_label
from ..records.wording import (
    BOARD_FIXINGS,
    EDGES,
    FRAME_MATERIALS,
    MATERIALS,
    PATHS,
    POSITIONS,
    STRUCTURES,
    USES,
)

NOT_A_BAND = f"{UNUSABLE}not a band: "
OTHER_KIND = "of another kind: "
QUANTITY = "quantity of the row"
_LONGEST_HEADING = 40


@dataclass(frozen=True)
class Field:
    heading: str
    form: Literal["text", "number", "flag", "answer", "choice", "bands", "paths"]
    meaning: str
    aliases: tuple[str, ...] = ()
    units: tuple[str, ...] | None = None
    choices: Mapping[str, str] = field(default_factory=dict)
    path: str = ""

    @property
    def place(self) -> Place:
        if self.path:
            return ("paths", self.path, self.heading.removeprefix(f"{self.path}_"))
        return (self.heading,)


@dataclass(frozen=True)
class SpectrumColumns:
    """One column for each band, headed by the prefix and the band. The main spectrum has no prefix."""

    prefix: str
    place: Place
    meaning: str
    symbol: str = ""
    """Of a spectrum of impact sound, whose headings are known by their quantity."""

    def heading(self, band: float) -> str:
        return f"{self.prefix}_{band:g}" if self.prefix else f"{band:g}"

    @cached_property
    def headings(self) -> dict[int, str]:
        return {band: self.heading(band) for band in THIRDS_HZ}


@dataclass(frozen=True)
class Layout:
    model: type[LaboratoryRecord]
    sheet: str
    fields: tuple[Field, ...]
    spectra: tuple[SpectrumColumns, ...]
    foreign: tuple[str, ...]
    """Headings that show a file to hold another kind of record."""
    impact_ratings: tuple[str, ...]
    """The symbols of those that it has a column for."""

    @property
    def impact(self) -> SpectrumColumns:
        return next(spectrum for spectrum in self.spectra if spectrum.symbol)

    @cached_property
    def by_heading(self) -> dict[str, Field]:
        return {each.heading: each for each in self.fields}

    @cached_property
    def places(self) -> dict[str, Place]:
        bands = {
            heading: (*spectrum.place, str(band))
            for spectrum in self.spectra
            for band, heading in spectrum.headings.items()
        }
        return {each.heading: each.place for each in self.fields} | bands

    @property
    def columns(self) -> list[Column]:
        return [
            Column(each.heading, each.aliases, each.heading == "code", each.units) for each in self.fields
        ]

    @property
    def choices(self) -> dict[str, str]:
        """What the user may say that a column is."""
        bands = {heading: f"{heading.replace('_', ' ')} Hz" for heading in self.spectra[0].headings.values()}
        quantity = {} if "quantity" in self.by_heading else {QUANTITY: QUANTITY}
        return {heading: heading for heading in self.by_heading} | quantity | bands

    def why_unused(self, text: str) -> str:
        """A field or impact rating differs from a laboratory's by a letter or a prime, and is no misspelling."""
        if (frequency := frequency_of(text)) and is_outside(frequency):
            return "Only bands from 50 to 5000 Hz are used."
        labelled = split_label(text)[0]
        if labelled and labelled.kind is Kind.LABORATORY and labelled.symbol != "R":
            return f"{labelled.symbol} is not a transmission loss."
        named = labelled or quantity_named(text)
        if not named and len(text) < _LONGEST_HEADING and not self.recognize(text):
            named = next((each for each in quantities_in(text) if each.kind in MISTAKABLE), None)
        if named is None or named.kind in (Kind.LABORATORY, Kind.IMPROVEMENT, Kind.PROPERTY):
            return ""
        if named.symbol in (self.impact.symbol, *self.impact_ratings):
            return ""
        if (self.recognize(text) or "").startswith("ts_") or heading_key(text) == "source":
            return ""
        if named.kind is Kind.FIELD:
            return f"{named.statement}, not the laboratory’s STC, Rw or transmission loss."
        if named.kind in (Kind.FIELD_IMPACT, Kind.FIELD_IMPACT_RATING):
            return f"{named.statement}, not the laboratory’s IIC, Ln,w or Ln."
        return f"{named.statement}, which is not used."

    def recognize(self, text: str) -> str | None:
        """The heading of a band's column, however its band is written."""
        # In a laboratory's table the codes stand beside the heading of the bands.
        if is_frequency_heading(text):
            return "code"
        if heading_key(text) == "quantity":
            return QUANTITY
        named = split_label(text)[0]
        if named and named.kind is Kind.IMPROVEMENT and self.model is not Lining:
            return OTHER_KIND + text
        if heading_key(text) in map(heading_key, self.foreign):
            return OTHER_KIND + text
        if named and named.symbol == self.impact.symbol:
            band = band_of(text)
            return self.impact.heading(band) if band in THIRDS_HZ else None if band else NOT_A_BAND + text
        for spectrum in self.spectra:
            found = re.match(rf"{spectrum.prefix}[\s_:]*" if spectrum.prefix else "", text, re.IGNORECASE)
            label = re.sub(r"\s*[(\[]s[)\]]$", "", text[found.end() :]) if found else ""
            if spectrum.prefix != "ts" and found and label != text[found.end() :]:
                continue
            if band := band_of(label):
                return spectrum.heading(band) if band in THIRDS_HZ else None
            if frequency_of(label):
                return NOT_A_BAND + text
        return None

    def heading_at(self, place: Place) -> str:
        """The first column at or below a place in the record."""
        wanted = tuple(map(str, place))
        return next(
            (name for name, own in self.places.items() if wanted and own[: len(wanted)] == wanted), ""
        )


def _text(heading: str, meaning: str, *aliases: str) -> Field:
    return Field(heading, "text", meaning, aliases)


def _number(heading: str, meaning: str, unit: str, *aliases: str, **more: Any) -> Field:
    return Field(heading, "number", meaning, aliases, (unit,) if unit else (), **more)


def _choice(heading: str, meaning: str, choices: Mapping[str, str], *aliases: str) -> Field:
    return Field(heading, "choice", meaning, aliases, choices=choices)


_FIRST = (
    _text(
        "code",
        "Needed. A row with the code of an existing record, in any letter case, updates that record.",
        *("name", "id", "specimen"),
    ),
    _text("description", "The construction in plain words.", "construction"),
)
_LAST = (
    _text(
        "source",
        "Needed, except for a build-up. The short name of the report or publication. "
        "A new one is added to the sources.",
    ),
    _text("test_reference", "The laboratory’s number of the test.", "test", "test number", "reference"),
    _choice(
        "status",
        "If empty, an existing record keeps its own.",
        dict(zip(Status.values, map(str, Status.labels), strict=True)),
    ),
    Field("estimated", "flag", "Not measured; marked so wherever it is used."),
    Field("listed", "flag", "Typed from a code’s table or a maker’s sheet, which the source names."),
    _text("warning", "Shown wherever the record is used."),
    Field("fire_safety", "flag", "The warning concerns fire safety."),
    _text(
        "disagreement_reason",
        "Needed where a stated rating is not the one that its spectrum gives.",
        "reason",
    ),
    _choice("band_width", "If empty, the bands decide.", {"third": "One-third octaves", "octave": "Octaves"}),
)
_IF_EMPTY = (
    "If empty, a record keeps its own, and a new one takes it from its code and words: check the preview."
)
_SHORT_CODE = _text("short_code", "The layers in NRC’s notation, from which the section is drawn.")
_BUILD_UP = "Flankwise estimates all its data from them, so leave those columns empty."
_STEEL = _number("steel_mm", "Thickness of the steel of studs or joists.", "mm", "steel thickness")
_IF_NO_RATING = "If empty, it is worked out from the spectrum."
_THICKNESS = _number("thickness_mm", "Thickness.", "mm", "thickness")
_MASS = _number("mass_kg_m2", "Mass per unit area.", "kg/m²", "mass", "surface mass")
_LOWER_BOUNDS = Field(
    "lower_bound_hz", "bands", "Bands that are lower bounds. Or write ≥ before their values."
)

ASSEMBLIES = Layout(
    Assembly,
    "Assemblies",
    (
        *_FIRST,
        _choice("structure", "Needed, except for a build-up.", STRUCTURES),
        _choice("kind", "Where it is used. If empty, any.", USES, "used as"),
        _choice("surface", "Of a floor, its top. Decides which linings fit.", MATERIALS),
        Field("loadbearing", "answer", f"Whether it carries load. {_IF_EMPTY}"),
        _choice("frame_material", f"Of a framed assembly. {_IF_EMPTY}", FRAME_MATERIALS, "frame"),
        _SHORT_CODE,
        _THICKNESS,
        _STEEL,
        _MASS,
        _number("stc", f"Stated STC. {_IF_NO_RATING}", "dB"),
        _number(
            "rw",
            f"Stated Rw, alone or as 51 (-1; -5). {_IF_NO_RATING}",
            "dB",
            "Rw (C; Ctr)",
        ),
        _number("c", "Stated C.", "dB"),
        _number("ctr", "Stated Ctr.", "dB"),
        _number("critical_hz", "Critical frequency.", "Hz", "critical frequency", "fc"),
        _number("internal_loss", "Internal loss factor.", "", "internal loss factor"),
        _number("density_kg_m3", "Density, for a calculated spectrum.", "kg/m³", "density"),
        _number(
            "longitudinal_speed_m_s",
            "Wave speed, for a calculated spectrum.",
            "m/s",
            "longitudinal wave speed",
        ),
        *_LAST,
        Field("interpolated_hz", "bands", "Bands that were interpolated and not measured."),
        _LOWER_BOUNDS,
        _text("build_up", f"The layers as a short code, from one face or the top. {_BUILD_UP}"),
        _number("iic", f"Stated IIC. {_IF_NO_RATING}", "dB"),
        _number("ln_w", f"Stated Ln,w. {_IF_NO_RATING}", "dB", "Ln,w (CI)"),
        _number(
            "ln_eq_w",
            f"Stated Ln,eq,0,w of a bare heavy floor. {_IF_NO_RATING}",
            "dB",
            "Ln,eq,0,w",
            "Ln,w,eq",
        ),
    ),
    (
        SpectrumColumns("", ("tl_db",), "Transmission loss, in dB."),
        SpectrumColumns("ts", ("ts_s",), "Structural reverberation time in the laboratory, in s."),
        SpectrumColumns("resonant", ("resonant_tl_db",), "Resonant-only transmission loss, in dB."),
        SpectrumColumns("ln", ("ln_db",), "Impact sound level Ln, in dB.", "Ln"),
    ),
    ("delta_stc", "delta_rw", "base_assembly", "lab_length_m", "tested_separating"),
    ("IIC", "Ln,w", "Ln,eq,0,w"),
)

LININGS = Layout(
    Lining,
    "Linings",
    (
        *_FIRST,
        _choice("position", "What it goes on. If empty, any.", POSITIONS, "goes on"),
        _choice("base_surface", "The surface that it was tested on.", MATERIALS, "tested on"),
        _text("base_assembly", "The code of the one assembly that it belongs to.", "made for assembly"),
        _SHORT_CODE,
        _THICKNESS,
        _MASS,
        _number("delta_stc", f"Stated ΔSTC. {_IF_NO_RATING}", "dB", "dstc"),
        _number(
            "delta_rw",
            f"Stated ΔRw. {_IF_NO_RATING}",
            "dB",
            "drw",
            "ΔRw (C; Ctr)",
            "ΔRw (ΔC; ΔCtr)",
        ),
        _number("delta_c", "Δ(Rw + C) − ΔRw.", "dB"),
        _number("delta_ctr", "Δ(Rw + Ctr) − ΔRw.", "dB"),
        *_LAST,
        _LOWER_BOUNDS,
        _text("build_up", f"The layers as a short code, from the base outward. {_BUILD_UP}"),
        _STEEL,
        _number("delta_lw", f"Stated ΔLw. {_IF_NO_RATING}", "dB", "dlw", "ΔLn,w", "ΔLw (CI,Δ)"),
        Field("soft_covering", "flag", "Carpet, vinyl or the like, which some codes do not count."),
    ),
    (
        SpectrumColumns("", ("delta_tl_db",), "Change of transmission loss, in dB."),
        SpectrumColumns("delta_l", ("delta_l_db",), "Reduction of impact sound ΔL, in dB.", "ΔL"),
    ),
    ("stc", "rw", "structure", "lab_length_m", "tested_separating"),
    ("ΔLw",),
)


def _path_fields(path: str) -> tuple[Field, ...]:
    of = f"of {'the paths together' if path == 'combined' else f'path {path}'}"
    return (
        _number(f"{path}_stc", f"Rating by ASTM E413 {of}.", "dB", path, path=path),
        _number(f"{path}_rw", f"Rating by ISO 717-1 {of}.", "dB", f"{path} Rw (C; Ctr)", path=path),
        _number(f"{path}_c", f"C {of}.", "dB", path=path),
        _number(f"{path}_ctr", f"Ctr {of}.", "dB", path=path),
    )


JUNCTIONS = Layout(
    MeasuredJunction,
    "Measured junctions",
    (
        *_FIRST,
        _choice("kind", "Needed. The separating element, then the flanking element.", EDGES, "edge"),
        _choice("quantity", "If empty, flanking.", {"flanking": "Flanking TL or STC", "dnf": "Dn,f"}),
        _text("detail", "Shared by the floor and ceiling sides of one junction."),
        _text("tested_separating", "The code of the separating assembly in the test."),
        _text("tested_flanking", "The code of the flanking assembly in the test."),
        Field("loadbearing", "answer", f"Whether the wall carries load. {_IF_EMPTY}", ("loadbearing wall",)),
        _choice("board_fixing", f"How the wall’s board is fixed. {_IF_EMPTY}", BOARD_FIXINGS, "wall board"),
        _number("lab_area_m2", "Separating area that the data is normalized to.", "m²", "lab area"),
        _number("lab_length_m", "Junction length that the data refers to.", "m", "lab length"),
        Field("field_measured", "flag", "Dn,f was measured in the building itself."),
        *(each for path in PATHS for each in _path_fields(path)),
        Field("lower_bounds", "paths", "Paths that are lower bounds. Or write ≥ before their values."),
        *_LAST,
        _number("ln_f_w", f"Stated Ln,f,w. {_IF_NO_RATING}", "dB", "Ln,f,w (CI)"),
        _number("lab_floor_area_m2", "Area of the struck floor in the test of Ln,f.", "m²", "lab floor area"),
    ),
    (
        *(
            SpectrumColumns(path, ("paths", path, "spectrum_db"), f"Spectrum of {name}, in dB.")
            for path, name in PATHS.items()
        ),
        SpectrumColumns("ln_f", ("ln_f_db",), "Flanking impact level Ln,f, in dB.", "Ln,f"),
    ),
    ("structure", "delta_stc", "delta_rw", "short_code"),
    ("Ln,f,w",),
)

LAYOUTS = {layout.model: layout for layout in (ASSEMBLIES, LININGS, JUNCTIONS)}
