"""A homogeneous wall or floor from its material and thickness; ISO 12354-1 Annexes B and C."""

import math
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field

from acoustics.engine.build_ups import heavy_elements
from acoustics.engine.build_ups.heavy_elements import HZ
from acoustics.engine.build_ups.mass_laws import MASS_LAWS, MassLaw
from acoustics.engine.build_ups.materials import MATERIALS, TypicalMaterial
from acoustics.engine.formulae import losses
from acoustics.engine.formulae.homogeneous import Material
from acoustics.engine.spectra.bands import THIRDS_HZ, Spectrum
from acoustics.engine.spectra.decibels import Array, figure
from acoustics.engine.spectra.ratings import Ratings, rate_spectrum
from catalog.library import Library
from catalog.records import AssemblyRecord
from catalog.records.wording import MATERIALS as SURFACES
from catalog.records.wording import USES
from catalog.validation import Line, LossFactor, refusal

from .base import Estimate, Inputs, rounded, stored, term

_AT_500_HZ = THIRDS_HZ.index(500)
_BOARDS = ("plasterboard", "plasterboard-flue-gas", "chipboard")
_FORMULAE = {"table": "(B.2), (B.9), (B.10)", "annex-l": "(B.2), (B.10)", "frame": "(B.2), (B.10)"}
_READINGS = {
    "table": "as in Table B.2, with losses by (C.3)",
    "annex-l": "as in Annex L, with losses by (C.3)",
    "frame": "as in Annex L, with losses by (C.1) and (C.2)",
}


def _densities(typical: TypicalMaterial) -> str:
    return " to ".join(dict.fromkeys(map(figure, typical.densities_kg_m3))) + " kg/m³"


class _Slab(NamedTuple):
    """In m, kg/m³ and m/s."""

    thickness_m: float
    density: float
    speed: float
    internal_loss: float

    @property
    def mass(self) -> float:
        return self.density * self.thickness_m

    @property
    def critical_hz(self) -> float:
        return heavy_elements.critical_frequency(self.thickness_m, self.speed)


class _Laboratory(NamedTuple):
    """The element as a 10 m² specimen, by one reading of Annex B."""

    reading: str
    loss_factor: Array
    tl_db: dict[int, float]
    ratings: Ratings

    @classmethod
    def of(cls, slab: _Slab, reading: str) -> "_Laboratory":
        material = Material(slab.density, slab.speed)
        if reading == "frame":
            loss = heavy_elements.framed_laboratory_loss_factor(
                slab.mass, slab.critical_hz, slab.internal_loss
            )
        else:
            loss = losses.laboratory_loss_factor(HZ, slab.internal_loss, slab.mass)
        if reading == "table":
            tl_db = stored(heavy_elements.tabulated_reduction(material, slab.thickness_m, slab.internal_loss))
        else:
            tl_db = stored(heavy_elements.laboratory_reduction(material, slab.mass, slab.critical_hz, loss))
        return cls(reading, loss, tl_db, rate_spectrum(Spectrum.of(tl_db)))


class HomogeneousInputs(Inputs):
    heading = "Homogeneous wall or floor"
    purpose = "Solid concrete, masonry or board, from its material and thickness (Annexes B and C)."
    makes = "assemblies"
    groups = {
        "Element": ("material", "thickness_mm", "kind", "material_name", "surface"),
        "Material": ("density_kg_m3", "longitudinal_speed_m_s", "internal_loss"),
        "Method": ("keeps", "single_numbers", "structure", "reading"),
    }
    only_for = {
        "material_name": ("material", ("own",)),
        "surface": ("material", ("own",)),
        "single_numbers": ("keeps", ("material",)),
        "structure": ("keeps", ("spectrum",)),
    }
    choice_labels = {
        "material": {key: f"{each.name}, {_densities(each)}" for key, each in MATERIALS.items()}
        | {"own": "Another material"},
        "kind": USES,
        "surface": SURFACES,
        "keeps": {
            "material": "Calculate it in place, for each room, as Annex L does",
            "spectrum": "Store a laboratory spectrum, as if it had been tested",
        },
        "single_numbers": {
            "lower": "The lower of (B.11) and the laboratory spectrum",
            "iso": "The mass law (B.11) with (B.12)",
            "austria": "The mass formula used in Austria (B.13)",
            "france": "The mass formula used in France (B.13)",
            "britain": "The mass formula used in Britain (B.13)",
            "italy": "The mass formula used in Italy (B.13)",
            "germany": "The mass formula used in Germany (B.4)",
            "spectrum": "The laboratory spectrum",
        },
        "structure": {"heavy": "A solid element, joined at its edges", "framed": "A single leaf on a frame"},
        "reading": {"lower": "The lower of Table B.2’s and Annex L’s readings"}
        | {key: text[0].upper() + text[1:] for key, text in _READINGS.items()},
    }

    material: Literal[*MATERIALS, "own"] = Field("concrete", title="Material")  # type: ignore[valid-type]
    thickness_mm: Annotated[float, Field(ge=5, le=1000)] = Field(title="Thickness")
    kind: Literal["any", "wall", "floor"] = Field("any", title="Used as")
    material_name: Line = Field("", title="Name of the material")
    surface: Literal["concrete", "masonry", "gypsum-concrete", "timber", "board"] = Field(
        "masonry", title="Surface"
    )
    density_kg_m3: Annotated[float, Field(ge=100, le=10_000)] | None = Field(
        None, title="Density", description="Table B.3’s if empty. Include mortar and plaster."
    )
    longitudinal_speed_m_s: Annotated[float, Field(ge=300, le=7000)] | None = Field(
        None, title="Longitudinal wave speed", description="Table B.3’s if empty."
    )
    internal_loss: LossFactor | None = Field(
        None, title="Internal loss factor", description="Table B.3’s if empty."
    )
    keeps: Literal["material", "spectrum"] = Field("material", title="For the detailed method")
    single_numbers: Literal["lower", *MASS_LAWS, "spectrum"] = Field(  # type: ignore[valid-type]
        "lower", title="Rw (C; Ctr) from", description="For the simplified method."
    )
    structure: Literal["heavy", "framed"] = Field("heavy", title="Built as")
    reading: Literal["lower", "table", "annex-l", "frame"] = Field(
        "lower",
        title="Laboratory spectrum",
        description="The standard applies Annex B in two ways, whose Rw differ by up to 2 dB either way. "
        "The STC always comes from this spectrum.",
    )

    def estimate(self, library: Library) -> Estimate:
        made = Estimate()
        slab = self._slab(made)
        laboratory = self._laboratory(slab, made)
        spectrum = f"{_FORMULAE[laboratory.reading]} {_READINGS[laboratory.reading]}"
        if self.keeps == "spectrum":
            made.values |= {"structure": self.structure, "tl_db": laboratory.tl_db}
            if self.structure == "heavy":
                made.values["ts_s"] = stored(losses.reverberation_time(HZ, laboratory.loss_factor), 4)
            formulae, method = _FORMULAE[laboratory.reading], f"Laboratory spectrum by {spectrum}."
        else:
            made.values |= {"structure": "heavy", "stc": laboratory.ratings.stc}
            made.shown_db = laboratory.tl_db
            law = self._single_numbers(slab, laboratory.ratings, made)
            formulae = "(B.2), (B.10)" + (f", {law.name}" if law else "")
            rated = f"Rw by {law.name}; STC" if law else "Rw and STC"
            method = (
                f"{rated} of the laboratory spectrum by {spectrum}. "
                "The detailed method calculates it in place by (B.2) and (B.10)."
            )
            made.notes.append(
                "The chart is for a 10 m² specimen and is not stored. The detailed method calculates the "
                "element for its size and losses in each room. (C.6) is in the room pair’s editor, under losses."
            )
        if made.values["structure"] == "heavy" and self._surface == "board":
            made.findings.append(
                "A board is treated here as a solid element whose edges decide its losses (Annex C), "
                "which does not hold on a frame."
            )
        name = self.material_name if self.material == "own" else MATERIALS[self.material].name
        thickness, density = f"{figure(self.thickness_mm)} mm", f"{figure(slab.density)} kg/m³"
        return made.finish(
            code=f"{self.material_name[:40] or self.material} {figure(self.thickness_mm)}".upper().replace(
                " ", "-"
            ),
            source="ISO 12354-1 Annex B",
            reference=f"{formulae} for {thickness} at {density}",
            description=f"{name}, {thickness} thick; {figure(slab.mass)} kg/m². Estimated from {density}, "
            f"cL {figure(slab.speed)} m/s and ηint {figure(slab.internal_loss, 4)}. {method}",
            kind=self.kind,
            surface=self._surface,
            thickness_mm=self.thickness_mm,
            mass_kg_m2=rounded(slab.mass, 2),
            critical_hz=rounded(slab.critical_hz),
            internal_loss=slab.internal_loss,
            density_kg_m3=slab.density,
            longitudinal_speed_m_s=slab.speed,
        )

    @property
    def _surface(self) -> str:
        if self.material == "own":
            return self.surface
        return (
            "board" if self.material in _BOARDS else "concrete" if self.material == "concrete" else "masonry"
        )

    def _slab(self, made: Estimate) -> _Slab:
        given: Any = (self.density_kg_m3, self.longitudinal_speed_m_s, self.internal_loss)
        if typical := MATERIALS.get(self.material):
            low, high = typical.densities_kg_m3
            if self.density_kg_m3 is None and low != high:
                raise refusal(f"Table B.3 gives {_densities(typical)}. Enter the density.", "density_kg_m3")
            table = (low, typical.longitudinal_speed_m_s, typical.internal_loss)
            given = [own or usual for own, usual in zip(given, table, strict=True)]
            if not low <= given[0] <= high and self.longitudinal_speed_m_s is None:
                made.findings.append(
                    f"The wave speed is Table B.3’s for {_densities(typical)}, "
                    f"but the density is {figure(given[0])} kg/m³."
                )
        else:
            self.need("material_name", "density_kg_m3", "longitudinal_speed_m_s", "internal_loss")
        slab = _Slab(self.thickness_mm / 1000, *given)
        thickness = figure(slab.thickness_m, 4)
        made.work("Mass", f"m′ = {figure(slab.density)} × {thickness} = {figure(slab.mass)} kg/m²")
        made.work(
            "(B.2)",
            f"fc = 340² / (1.8 × {figure(slab.speed)} × {thickness}) = {figure(slab.critical_hz, 1)} Hz",
        )
        return slab

    def _laboratory(self, slab: _Slab, made: Estimate) -> _Laboratory:
        readings = ("table", "annex-l") if self.reading == "lower" else (self.reading,)
        tried = [_Laboratory.of(slab, reading) for reading in readings]
        chosen = min(tried, key=lambda each: (each.ratings.rw, each.ratings.stc))
        loss = figure(chosen.loss_factor[_AT_500_HZ], 4)
        if chosen.reading == "frame":
            edges = figure(losses.laboratory_absorption(slab.mass, slab.critical_hz), 3)
            made.work("(C.2)", f"α = {edges} at the edges of the laboratory’s frame")
            made.work("(C.1)", f"ηtot,lab = {loss} at 500 Hz")
        else:
            made.work(
                "(C.3)",
                f"ηtot,lab = {figure(slab.internal_loss, 4)} + {figure(slab.mass)} / (485 √500) = {loss} at 500 Hz",
            )
            if slab.mass >= losses.LABORATORY_MASS_LIMIT_KG_M2:
                made.findings.append(f"It weighs {figure(slab.mass)} kg/m²; (C.3) holds below 800 kg/m².")
        for each in tried:
            made.work(
                "(B.2), (B.9)" if each.reading == "table" else "(B.2)",
                f"Spectrum {_READINGS[each.reading].partition(',')[0]}: Rw {each.ratings.rw:g} dB, "
                f"STC {each.ratings.stc:g}{' (used)' if each is chosen and len(tried) > 1 else ''}",
            )
        return chosen

    def _single_numbers(self, slab: _Slab, rated: Ratings, made: Estimate) -> MassLaw | None:
        """Sets Rw, C and Ctr, and gives the law that they come from, if any."""
        made.values |= {"rw": rated.rw, "c": rated.c, "ctr": rated.ctr}
        if self.single_numbers == "spectrum":
            return None
        lower, mass = self.single_numbers == "lower", slab.mass
        law = MASS_LAWS["iso" if lower else self.single_numbers]
        top = law.greatest_mass_kg_m2
        scope = f"from {law.least_mass_kg_m2:g}{'' if top == math.inf else f' to {top:g}'} kg/m²"
        holds = law.least_mass_kg_m2 <= mass <= top
        if lower and not holds:
            made.notes.append(f"(B.11) holds {scope}, so Rw is that of the spectrum.")
            return None
        rw, (c, ctr) = rounded(law.rating(mass)), map(rounded, law.terms(mass))
        offset = f" {term(law.offset)}" if law.offset else ""
        label = law.name if law.name.startswith("(") else "B.4"
        made.work(label, f"Rw = {figure(law.slope)} lg {figure(mass)}{offset} = {figure(rw)} dB")
        if lower and rated.rw is not None and rated.rw < rw:
            made.notes.append("The spectrum rates lower than (B.11), so Rw is that of the spectrum.")
            return None
        if law.ctr is None:
            made.work(
                "(B.12)",
                f"Ctr = 16 − 9 lg {figure(mass)}, within −7 and −1: {figure(ctr)} dB; C = {figure(c)} dB",
            )
        else:
            made.work(label, f"C = {figure(c)} dB; Ctr = {figure(ctr)} dB")
            made.notes.append(
                "The mass formula used in Germany includes the losses of a typical solid building."
            )
        if not holds:
            made.findings.append(f"It weighs {figure(mass)} kg/m²; {law.name} holds {scope}.")
        if self._surface in ("board", "timber"):
            made.findings.append("The mass laws of B.4 are for concrete and masonry.")
        made.values |= {"rw": rw, "c": c, "ctr": ctr}
        return law


def specimen_spectrum(record: AssemblyRecord) -> dict[int, float] | None:
    """R in dB of a calculated assembly as a 10 m² specimen, read as the detailed method reads Annex B."""
    mass, critical_hz, internal = record.mass_kg_m2, record.critical_hz, record.internal_loss
    density, speed = record.density_kg_m3, record.longitudinal_speed_m_s
    if (
        record.tl_db
        or record.structure != "heavy"
        or not (mass and critical_hz and internal and density and speed)
    ):
        return None
    loss = losses.laboratory_loss_factor(HZ, internal, mass)
    return stored(heavy_elements.laboratory_reduction(Material(density, speed), mass, critical_hz, loss))
