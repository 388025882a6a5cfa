"""A lining from its resonance frequency; ISO 12354-1 Annex D."""

from contextlib import suppress
from typing import Annotated, Any, Literal

from pydantic import Field

from acoustics.engine.errors import InputError
from acoustics.engine.formula_steps import LEAST_JUMP_DB, NEAR_A_STEP
from acoustics.engine.formulae import floating_floors, linings
from acoustics.engine.formulae.linings import Improvement
from acoustics.engine.spectra.decibels import figure
from catalog.library import Library
from catalog.records import AssemblyRecord
from catalog.validation import Code, Mass, Rating, refusal

from .base import MASS_IF_UNKNOWN, Estimate, Inputs, rounded

_SYSTEMS = {
    "layer": "Interior lining or floating floor on a resilient layer",
    "cavity": "Interior lining or ceiling, free-standing over a filled cavity",
    "mineral-wool": "Exterior lining glued on mineral wool",
    "foam": "Exterior lining glued on foam",
    "studs": "Exterior lining on free-standing studs",
}
_INTERIOR, _GLUED, _OVER_CAVITY = ("layer", "cavity"), ("mineral-wool", "foam"), ("cavity", "studs")
_EXTERIOR_FORMULAE = {"mineral-wool": "(D.3)", "foam": "(D.4)", "studs": "(D.7)"}
_REFERENCE_GLUED_PERCENT = 40
_ANCHORS_PER_M2 = (4, 10)
_LOWEST_RESONANCE_HZ = 30
_FLOATING_FLOORS = {
    "ISO 12354-2 (C.4)": (
        floating_floors.SCREED_RANGE_KG_M2,
        floating_floors.SCREED_RANGE_MN_M3,
        floating_floors.screed_weighted_improvement,
    ),
    "ISO 12354-2 (C.5)": (
        floating_floors.DRY_RANGE_KG_M2,
        floating_floors.DRY_RANGE_MN_M3,
        floating_floors.dry_floor_weighted_improvement,
    ),
}


def _three(improvement: Improvement) -> str:
    names = ("ΔRw", "ΔRA", "ΔRAtr")
    return (
        ", ".join(f"{name} {figure(value, 1)}" for name, value in zip(names, improvement, strict=True))
        + " dB"
    )


class LiningInputs(Inputs):
    heading = "Lining"
    purpose = "A wall lining, floating floor or ceiling, from its resonance frequency (Annex D)."
    makes = "linings"
    groups = {
        "Lining": (
            *("system", "mass_kg_m2", "stiffness_mn_m3", "cavity_mm", "position"),
            *("glued_percent", "anchors_per_m2"),
        ),
        "Under it": ("base_assembly", "base_mass_kg_m2", "base_rw"),
        "Method": ("safe_side",),
    }
    only_for = {
        "stiffness_mn_m3": ("system", ("layer", *_GLUED)),
        "cavity_mm": ("system", _OVER_CAVITY),
        "position": ("system", _INTERIOR),
        "glued_percent": ("system", _GLUED),
        "anchors_per_m2": ("system", _GLUED),
    }
    choice_labels = {
        "system": _SYSTEMS,
        "position": {"wall": "Wall", "floor": "Floor", "ceiling": "Ceiling", "any": "Any surface"},
    }

    system: Literal["layer", "cavity", "mineral-wool", "foam", "studs"] = Field("layer", title="Kind")
    mass_kg_m2: Mass = Field(title="Mass of the lining", description="The board, screed or render.")
    stiffness_mn_m3: Annotated[float, Field(ge=0.1, le=10_000)] | None = Field(
        None, title="Dynamic stiffness", description="s′ of the layer, to EN 29052-1."
    )
    cavity_mm: Annotated[float, Field(ge=5, le=2000)] | None = Field(
        None, title="Depth of the cavity", description="With porous filling of 5 kPa·s/m² or more."
    )
    position: Literal["wall", "floor", "ceiling", "any"] = Field("any", title="Goes on")
    glued_percent: Annotated[float, Field(ge=0, le=100)] = Field(_REFERENCE_GLUED_PERCENT, title="Glued area")
    anchors_per_m2: Annotated[float, Field(ge=0, le=100)] = Field(0, title="Anchors or battens")
    base_assembly: Code = Field(title="Wall or floor", description="The estimate holds for this one only.")
    base_mass_kg_m2: Mass | None = Field(None, title="Its mass", description=MASS_IF_UNKNOWN)
    base_rw: Rating | None = Field(
        None, title="Its Rw", description="Only if its record has none. An STC is not an Rw."
    )
    safe_side: bool = Field(
        False,
        title="Take 2 dB off, to be on the safe side",
        description="Annex D gives an average, with a standard deviation of about 2 dB (D.2.5).",
    )

    def estimate(self, library: Library) -> Estimate:
        made, interior = Estimate(), self.system in _INTERIOR
        base = self._base(library, made)
        base_mass, base_weighs = self.mass_of(base, "base_mass_kg_m2", made)
        base_rw = self.known_or_given("base_rw", base.ratings.rw, base, "Rw")
        resonance, spring = self._resonance(base_mass, made)
        gains = (self._interior if interior else self._exterior)(resonance, base_rw, made)
        if self.safe_side:
            gains = tuple(gain - linings.STANDARD_DEVIATION_DB for gain in gains)
            made.work("D.2.5", f"Less 2 dB: ΔRw = {figure(gains[0], 1)} dB")
        rw, *with_terms = map(rounded, gains)
        terms = {
            key: rounded(gain - rw) for key, gain in zip(("delta_c", "delta_ctr"), with_terms, strict=False)
        }
        if self.system == "layer" and self.position in ("floor", "any") and base.kind != "wall":
            terms |= self._impact(base, made)
        made.notes.append(
            "Annex D gives no spectrum and no ΔSTC, so this lining serves ISO only, with one value for all bands. "
            + (
                "Table D.1 gives no C or Ctr either, so a requirement that has one cannot be judged with it."
                if interior
                else "Put it only where a path passes through it: the outside of a façade is on no flanking path."
            )
        )
        formulae = ", ".join(dict.fromkeys(working.formula for working in made.workings))
        fixing = ""
        if self.system in _GLUED:
            fixing = f", {figure(self.glued_percent)} % glued, {figure(self.anchors_per_m2)} anchors per m²"
        return made.finish(
            code=f"LINING-{resonance:.0f}HZ",
            source="ISO 12354-1 Annex D",
            reference=f"{formulae} for f0 = {figure(resonance, 1)} Hz on {base.code}",
            description=f"{_SYSTEMS[self.system]}: {figure(self.mass_kg_m2)} kg/m², {spring}{fixing}. On "
            f"{base.code} ({base_weighs}, Rw {figure(base_rw)} dB) it resonates at "
            f"{figure(resonance, 1)} Hz. Estimated by {formulae}{' (2 dB taken off)' if self.safe_side else ''}.",
            position=self.position if interior else "wall",
            base_assembly=base.code,
            mass_kg_m2=self.mass_kg_m2,
            delta_rw=rw,
            **terms,
        )

    def _base(self, library: Library, made: Estimate) -> AssemblyRecord:
        base = self.record(library.assemblies, "base_assembly")
        if base.structure == "framed":
            raise refusal(
                f"{base.code} is framed. Annex D holds on a homogeneous wall or floor (D.2.1).",
                "base_assembly",
            )
        if base.structure == "clt" or base.surface == "hollowcore":
            made.findings.append(f"Annex D holds on a homogeneous element (D.2.1), which {base.code} is not.")
        return base

    def _impact(self, base: AssemblyRecord, made: Estimate) -> dict[str, float]:
        """ΔLw of a floating floor on a heavy one, within the range of its formula; ISO 12354-2 Annex C."""
        mass, stiffness = self.mass_kg_m2, self.stiffness_mn_m3 or 0
        for formula, (masses, stiffnesses, improvement) in _FLOATING_FLOORS.items():
            in_range = masses[0] <= mass <= masses[1] and stiffnesses[0] <= stiffness <= stiffnesses[1]
            if in_range and base.structure == "heavy":
                delta_lw = rounded(improvement(stiffness, mass))
                made.work(formula, f"As a floating floor, ΔLw = {figure(delta_lw, 1)} dB")
                return {"delta_lw": delta_lw}
        made.notes.append(
            "It gets no ΔLw: on a heavy floor, ISO 12354-2 Annex C covers 15 to 160 kg/m² on up to 50 MN/m³, "
            "from 4 MN/m³ under a screed and from 10 under a dry floor."
        )
        return {}

    def _resonance(self, base_mass: float, made: Estimate) -> tuple[float, str]:
        """f0 in Hz, and the spring in words."""
        over_cavity = self.system in _OVER_CAVITY
        self.need(key := "cavity_mm" if over_cavity else "stiffness_mn_m3")
        given = getattr(self, key)
        if over_cavity:
            resonance = linings.resonance_over_cavity(given / 1000, base_mass, self.mass_kg_m2)
            formula, stiffness = "(D.2)", f"0.111/{figure(given / 1000, 4)}"
            spring = f"cavity of {figure(given)} mm"
        else:
            resonance = linings.resonance_on_layer(given, base_mass, self.mass_kg_m2)
            formula, stiffness, spring = "(D.1)", figure(given), f"s′ = {figure(given)} MN/m³"
        masses = f"(1/{figure(base_mass)} + 1/{figure(self.mass_kg_m2)})"
        made.work(formula, f"f0 = √({stiffness} × 10⁶ × {masses}) / 2π = {figure(resonance, 1)} Hz")
        return resonance, spring

    def _interior(self, resonance: float, base_rw: float, made: Estimate) -> tuple[float, ...]:
        try:
            gain = linings.interior_improvement(resonance, base_rw)
        except InputError as error:
            raise refusal(str(error), "cavity_mm" if self.system == "cavity" else "stiffness_mn_m3") from None
        if gain < 0:
            made.work("Table D.1", f"ΔRw = {figure(gain)} dB in the band of f0")
        else:
            arithmetic = f"74.4 − 20 lg {figure(resonance, 1)} − {figure(base_rw)}/2"
            made.work("Table D.1", f"ΔRw = {arithmetic}, at least 0: {figure(gain, 1)} dB")
        with suppress(InputError):
            below, above = (
                linings.interior_improvement(resonance * (1 + side * NEAR_A_STEP), base_rw)
                for side in (-1, 1)
            )
            if abs(above - below) >= LEAST_JUMP_DB:
                made.findings.append(
                    f"Its f0 of {figure(resonance, 1)} Hz is at a step in Table D.1: ΔRw is {figure(below, 1)} dB "
                    f"just below it and {figure(above, 1)} dB just above."
                )
        low, high = linings.BASE_RATING_RANGE_DB
        if not low <= base_rw <= high:
            made.findings.append(
                f"The element under it has Rw {figure(base_rw)} dB; Table D.1 holds from {low} to {high} dB."
            )
        return (gain,)

    def _exterior(self, resonance: float, base_rw: float, made: Estimate) -> tuple[float, ...]:
        system: Any = self.system
        gains = linings.exterior_improvement(system, resonance)
        made.work(_EXTERIOR_FORMULAE[system], f"On the reference wall: {_three(gains)}")
        if resonance < _LOWEST_RESONANCE_HZ:
            made.findings.append(
                f"It resonates at {figure(resonance, 1)} Hz, below the 30 Hz from which Table D.1 starts; "
                f"{_EXTERIOR_FORMULAE[system]} is unlikely to hold there."
            )
        if system in _GLUED and self.anchors_per_m2:
            gains = linings.with_anchors(gains)
            made.work("(D.5)", f"With anchors: {_three(gains)}")
            low, high = _ANCHORS_PER_M2
            if not low <= self.anchors_per_m2 <= high:
                made.findings.append(
                    f"It has {figure(self.anchors_per_m2)} anchors per m²; (D.5) holds for about {low} to {high}."
                )
        if system in _GLUED and self.glued_percent != _REFERENCE_GLUED_PERCENT:
            gains = linings.with_glued_area(gains, self.glued_percent)
            made.work("(D.6)", f"Adding 2 − 0.05 × {figure(self.glued_percent)}: {_three(gains)}")
        in_place = linings.on_other_base(gains, resonance, base_rw)
        shift = figure(in_place[0] - gains[0], 1)
        made.work("(D.8)", f"On a wall of Rw {figure(base_rw)} dB, adding {shift} dB: {_three(in_place)}")
        return in_place
