"""An assembly's sound reduction for resonant transmission only; ISO 12354-1 B.2."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from acoustics.engine.build_ups import resonant
from acoustics.engine.build_ups.heavy_elements import HZ
from acoustics.engine.build_ups.resonant import RESONANT_LIMIT_DB
from acoustics.engine.formulae import losses
from acoustics.engine.spectra.bands import Spectrum, name_bands
from acoustics.engine.spectra.decibels import Array, figure, transmission
from catalog.library import Library
from catalog.records import AssemblyRecord
from catalog.validation import Code, ImprovementSpectrum, LossFactor, Mass, refusal

from .base import MASS_IF_UNKNOWN, Estimate, Inputs, band_span, clipped, stored

# R* at THIRDS_HZ, the formulae, and their inputs in words.
_Corrected = tuple[Array, str, str]
_IF_NONE = "Only if its record has none."


class ResonantInputs(Inputs):
    heading = "Resonant-only correction"
    purpose = "A copy of a light assembly whose flanking paths leave out forced transmission (B.2)."
    makes = "assemblies"
    groups = {
        "Assembly": ("assembly", "build"),
        "Method": ("method", "critical_hz", "mass_kg_m2", "internal_loss", "airborne_db", "structural_db"),
    }
    only_for = {
        "critical_hz": ("method", ("single-leaf", "homogeneous")),
        "mass_kg_m2": ("method", ("subtraction", "homogeneous")),
        "internal_loss": ("method", ("homogeneous",)),
        "airborne_db": ("method", ("factors",)),
        "structural_db": ("method", ("factors",)),
    }
    choice_labels = {
        "build": {"leaf": "A single leaf, without a cavity", "cavity": "Leaves with a cavity between them"},
        "method": {
            "subtraction": "Subtract the forced part, by at most 8 dB (B.8)",
            "single-leaf": "Add 8 dB below the critical frequency (B.2)",
            "homogeneous": "Calculate the radiation factors of a homogeneous element (B.7)",
            "factors": "Give measured radiation factors (B.1)",
        },
    }

    assembly: Code = Field(title="Assembly", description="It needs a spectrum.")
    build: Literal["leaf", "cavity"] = Field(title="How it is built")
    method: Literal["subtraction", "single-leaf", "homogeneous", "factors"] = Field(
        "subtraction", title="Correction"
    )
    critical_hz: Annotated[float, Field(ge=10, le=20_000)] | None = Field(
        None, title="Critical frequency", description=_IF_NONE
    )
    mass_kg_m2: Mass | None = Field(None, title="Mass", description=MASS_IF_UNKNOWN)
    internal_loss: LossFactor | None = Field(None, title="Internal loss factor", description=_IF_NONE)
    airborne_db: ImprovementSpectrum | None = Field(None, title="10 lg σa, for airborne excitation")
    structural_db: ImprovementSpectrum | None = Field(
        None,
        title="10 lg σs, for structural excitation",
        description="Bands that have neither factor are left as measured.",
    )

    def estimate(self, library: Library) -> Estimate:
        made, base = Estimate(), self.record(library.assemblies, "assembly")
        if base.build_up:
            raise refusal(f"{base.code} is estimated from its layers. Choose a tested assembly.", "assembly")
        if not base.tl_db:
            raise refusal(f"{base.code} has no spectrum to correct.", "assembly")
        if self.build == "cavity" and self.method != "factors":
            raise refusal(
                "B.2 gives no correction for an element with a cavity, unless its radiation factors were "
                f"measured. Use {base.code} as it is.",
                "build",
            )
        made.values = base.as_data()
        made.inherit(base)
        correct = {
            "subtraction": self._subtracted,
            "single-leaf": self._single_leaf,
            "homogeneous": self._homogeneous,
            "factors": self._by_factors,
        }[self.method]
        corrected, formulae, inputs = correct(base, Spectrum.of(base.tl_db).values, made)
        resonant = stored(corrected, 2)
        self._sum_up({band: resonant[band] - base.tl_db[band] for band in resonant}, made)
        made.notes.append(
            "Only the flanking paths of the detailed method use it. The ratings stay as they were."
        )
        return made.finish(
            code=f"{base.code[:48]}-RESONANT",
            source=base.source,
            reference=", ".join(
                filter(None, [clipped(base.test_reference, 120), f"resonant only by ISO 12354-1 {formulae}"])
            ),
            description=f"{clipped(base.description, 700)} Data of {base.code}, corrected to resonant "
            f"transmission on flanking paths by {formulae} with {inputs}.",
            resonant_tl_db=resonant,
        )

    @staticmethod
    def _sum_up(gains: dict[int, float], made: Estimate) -> None:
        changed = {band: gain for band, gain in gains.items() if abs(gain) >= 0.05}
        if not changed:
            made.notes.append("The correction changes no band of this assembly.")
            return
        sizes = " to ".join(dict.fromkeys(figure(pick(changed.values()), 1) for pick in (min, max)))
        made.work("Result", f"R* − R = {sizes} dB at {band_span(changed)}")
        if large := [band for band, gain in gains.items() if gain > RESONANT_LIMIT_DB + 0.05]:
            made.findings.append(
                f"The resonant-only correction exceeds the 8 dB that B.2 expects, at {band_span(large)}."
            )

    def _taken(self, key: str, base: AssemblyRecord, noun: str, made: Estimate) -> float:
        made.values[key] = value = self.known_or_given(key, getattr(base, key), base, noun)
        return value

    def _mass(self, base: AssemblyRecord, made: Estimate) -> tuple[float, str]:
        """The copy keeps a typed mass. That of its layers is not stored, so that it stays flagged."""
        if self.mass_kg_m2:
            made.values["mass_kg_m2"] = self.mass_kg_m2
        return self.mass_of(base, "mass_kg_m2", made)

    def _subtracted(self, base: AssemblyRecord, measured: Array, made: Estimate) -> _Corrected:
        mass, weighs = self._mass(base, made)
        made.work(
            "(B.8)",
            f"R* = R − 10 lg(1 − 10^(R/10) × (ρc / (π f × {figure(mass)}))² × 2σf), at most R + 8 dB, "
            f"up to 88 000 / {figure(mass)} = {figure(88_000 / mass, 0)} Hz",
        )
        return resonant.resonant_by_subtraction(measured, mass), "(B.8)", f"m′ = {weighs}"

    def _single_leaf(self, base: AssemblyRecord, measured: Array, made: Estimate) -> _Corrected:
        critical = self._taken("critical_hz", base, "critical frequency", made)
        made.work("B.2", f"R* = R + 8 dB below fc = {figure(critical)} Hz")
        if base.structure != "framed":
            made.findings.append(f"The 8 dB of B.2 are for a leaf on a frame, which {base.code} is not.")
        return (
            resonant.resonant_single_leaf(measured, critical),
            "B.2 (8 dB)",
            f"fc = {figure(critical)} Hz",
        )

    def _homogeneous(self, base: AssemblyRecord, measured: Array, made: Estimate) -> _Corrected:
        critical = self._taken("critical_hz", base, "critical frequency", made)
        if base.ts_s and base.ts_s.keys() >= (base.tl_db or {}).keys():
            loss, losses_from = losses.reverberation_time(HZ, Spectrum.of(base.ts_s).values), "its Ts"
            made.work("(C.1)", f"η = 2.2 / (f Ts), with the Ts of {base.code}")
        else:
            mass, weighs = self._mass(base, made)
            internal = self._taken("internal_loss", base, "internal loss factor", made)
            loss = losses.laboratory_loss_factor(HZ, internal, mass)
            losses_from = f"(C.3) for {weighs} and ηint {figure(internal, 4)}"
            made.work("(C.3)", f"η = {figure(internal, 4)} + {figure(mass)} / (485 √f)")
            if mass >= losses.LABORATORY_MASS_LIMIT_KG_M2:
                made.findings.append(f"It weighs {figure(mass)} kg/m²; (C.3) holds below 800 kg/m².")
        made.work("(B.7)", f"σs = σ; σa = (σf + rσ) / (1 + r); r = π × {figure(critical)} × σ / (4 f η)")
        made.work("(B.1)", "R* = R + 10 lg(σa / σs) below fc")
        if base.structure == "framed":
            made.findings.append(f"(B.7) is for a homogeneous element; {base.code} is stiffened by a frame.")
        corrected = resonant.resonant_by_radiation(measured, *resonant.airborne_radiation(critical, loss))
        inputs = f"fc = {figure(critical)} Hz and losses from {losses_from}"
        return np.where(critical > HZ, corrected, measured), "(B.1), (B.7)", inputs

    def _by_factors(self, base: AssemblyRecord, measured: Array, made: Estimate) -> _Corrected:
        self.need("airborne_db", "structural_db")
        assert self.airborne_db and self.structural_db
        given = {"airborne_db": self.airborne_db, "structural_db": self.structural_db}
        bands = self.airborne_db.keys() | self.structural_db.keys()
        for key, levels in given.items():
            if missing := sorted(bands - levels.keys()):
                raise refusal(
                    f"This is needed at {name_bands(missing)}, as the other factor is given there.", key
                )
        airborne, structural = (
            transmission(-np.nan_to_num(Spectrum.of(each).values)) for each in given.values()
        )
        made.work("(B.1)", "R* = R + 10 lg σa − 10 lg σs")
        if self.build == "cavity":
            made.findings.append("(B.1) overestimates the correction near the resonance of the cavity.")
        ratios = "; ".join(f"{figure(self.airborne_db[b] - self.structural_db[b], 1)}" for b in sorted(bands))
        inputs = f"10 lg(σa/σs) = {ratios} dB at {band_span(bands)}"
        return resonant.resonant_by_radiation(measured, airborne, structural), "(B.1)", inputs
