"""A struck floor's own level, and what its covering, floating floor and ceiling take off."""

import math
from typing import Any

import numpy as np

from ..errors import InputError, Place
from ..formulae import bare_floors, homogeneous, impact_paths, losses
from ..rooms.inputs import RoomPair
from ..spectra.bands import THIRDS_HZ
from ..spectra.decibels import Array, Values, anywhere, figure, round_half_up
from ..spectra.impact_ratings import equivalent_level, weighted_improvement
from ..spectra.rated import Lining, Rated
from ..working.note_log import Log
from ..working.notes import SHAPED, Note
from ..working.steps import Block, Step, size
from .coverings import typical_covering
from .floors import COVERING, Floor, lacking
from .method import ImpactMethod

# The usual opening of a laboratory, for the radiation factor of a floor that is estimated there.
_LABORATORY_SIDES_M = (3.75, 2.65)


class Tapping:
    """Reads floors for impact sound, and records each value in the block that it is given.

    `estimated` says whether any of the impact data is an estimate.
    """

    def __init__(self, method: ImpactMethod, covering: Lining | None, soft_coverings: bool) -> None:
        self.method, self.covering, self.soft_coverings = method, covering, soft_coverings
        self.log = Log(method.airborne)
        self.estimated = False

    def use(self, data: Rated) -> None:
        self.log.data.append(data)
        self.estimated |= data.basis == "estimated"

    def _estimate(self, floor: Floor, symbol: str, formula: str) -> None:
        assembly = floor.assembly
        self.estimated = True
        self.log.note(
            "assumption" if assembly.basis == "estimated" else "estimated",
            f"The {symbol} of {assembly.code} is estimated as that of a homogeneous floor (ISO 12354-2 {formula}).",
            floor.place,
        )
        if not all(map(lacking, (assembly.ln_w, assembly.ln_eq_w, assembly.iic))):
            self.log.note(
                "assumption",
                f"The impact rating that {assembly.code} states is not used: one rating does not give {symbol}.",
                floor.place,
            )

    def _refuse(self, floor: Floor, wanted: str) -> InputError:
        assembly = floor.assembly
        if not lacking(assembly.iic) or not lacking(assembly.ln_w):
            has = f"{assembly.code} has only a single impact rating, from which no path can be worked out."
        else:
            has = f"{assembly.code} has no impact data, and only that of a heavy floor can be estimated."
        way_out = f"Give its {wanted} from a laboratory report, or choose a tested floor."
        if assembly.structure == "framed":
            way_out += " Without that, a framed floor can be judged only against a limit for the laboratory."
        return InputError(f"{has} {way_out}", floor.place)

    def level(
        self, block: Block, floor: Floor, sides_m: homogeneous.Sides | None = None, ts_s: Values | None = None
    ) -> Array:
        """Ln, or Ln,eq,0,w, in dB. With `sides_m` and `ts_s` it is in situ, and without them in the laboratory."""
        method, assembly = self.method, floor.assembly
        if not method.detailed:
            return self._equivalent_level(block, floor)
        label, symbol = f"Ln of {floor.name}", f"L_n,{floor.name}"
        if assembly.ln is None:
            values = self._homogeneous_level(block, floor, sides_m, ts_s)
            reference = method.cite("(B.2)")
        else:
            self.use(assembly)
            values = method.levels(assembly.ln, f"The Ln of {assembly.code}", floor.place)
            block.add(Step("input", f"Laboratory {label}", symbol, assembly.citation, values, rated=True))
            if ts_s is None:
                return values
            tested_s = self._laboratory_ts(floor)
            self._record_ts(block, floor, "laboratory", tested_s)
            self._record_ts(block, floor, "in situ", ts_s)
            values, reference = impact_paths.level_in_situ(values, ts_s, tested_s), method.cite("(5)")
        if ts_s is not None:
            label, symbol = f"Ln in situ of {floor.name}", f"{symbol},situ"
        block.add(Step("working", label, symbol, reference, values, rated=True))
        return values

    def _laboratory_ts(self, floor: Floor) -> Any:
        airborne, assembly = self.method.airborne, floor.assembly
        if assembly.ts_lab:
            ts_s = airborne.times(assembly.ts_lab, f"The reverberation time of {assembly.code}", floor.place)
        else:
            needed = (assembly.need(name, floor.place) for name in ("internal_loss", "mass_kg_m2"))
            ts_s = losses.reverberation_time(
                airborne.hz, losses.laboratory_loss_factor(airborne.loss_hz, *needed)
            )
        return self.method.columns(ts_s)

    @staticmethod
    def _record_ts(block: Block, floor: Floor, where: str, ts_s: Values) -> None:
        tested = where == "laboratory"
        source = "ISO 12354-1, (C.3)" if floor.assembly.ts_lab is None else floor.assembly.code
        label, symbol = (
            f"Reverberation time of {floor.name}, {where}",
            f"T_s,{floor.name},{'lab' if tested else 'situ'}",
        )
        block.add(Step("working", label, symbol, source if tested else "As for airborne sound", ts_s, "s", 3))

    def _homogeneous_level(
        self, block: Block, floor: Floor, sides_m: homogeneous.Sides | None, ts_s: Values | None
    ) -> Array:
        method, assembly = self.method, floor.assembly
        if assembly.structure != "heavy" or (method.astm and not lacking(assembly.iic)):
            raise self._refuse(floor, "Ln by band")
        names = {"mass_kg_m2": "mass", "critical_hz": "critical frequency"}
        if ts_s is None and assembly.ts_lab is None:
            names["internal_loss"] = "internal loss factor"
        if missing := [words for name, words in names.items() if anywhere(np.isnan(getattr(assembly, name)))]:
            raise InputError(
                f"{assembly.code} has no Ln, and no {' or '.join(missing)} to estimate it from. "
                "Give its Ln by band, or build the floor from its layers.",
                floor.place,
            )
        self._estimate(floor, "Ln", "(B.2)")
        decay_s = self._laboratory_ts(floor) if ts_s is None else ts_s
        hz = np.array(method.bands_hz, dtype=float)
        thirds_hz = np.array(THIRDS_HZ, dtype=float) if method.octave else hz
        radiation = homogeneous.free_radiation(
            method.airborne.standard, thirds_hz, assembly.critical_hz, sides_m or _LABORATORY_SIDES_M
        )
        if method.octave:
            # f·Ts is one value in an octave, so its three thirds differ by σ alone.
            radiation = radiation.reshape(*radiation.shape[:-1], len(hz), 3).sum(axis=-1)
        block.parameter(
            f"Mass of {floor.name}", f"m′_{floor.name}", assembly.code, assembly.mass_kg_m2, "kg/m²"
        )
        self._record_ts(block, floor, "laboratory" if ts_s is None else "in situ", decay_s)
        label = f"Radiation factor of {floor.name}" + (", summed over the octave" if method.octave else "")
        block.add(Step("working", label, f"σ_{floor.name}", "ISO 12354-1, (B.4) to (B.6)", radiation, "", 2))
        return bare_floors.homogeneous_level(hz, assembly.mass_kg_m2, decay_s, radiation)

    def _equivalent_level(self, block: Block, floor: Floor) -> Array:
        assembly, mass = floor.assembly, floor.assembly.mass_kg_m2
        if assembly.structure == "framed" and assembly.ln is None and assembly.basis == "estimated":
            raise self._refuse(floor, "Ln by band")
        if assembly.structure == "framed":
            raise InputError(
                f"{assembly.code} is framed, and the simplified method is for heavy floors (ISO 12354-2 4.3). "
                "Choose the detailed method, or a junction with a measured Ln,f,w.",
                floor.place,
            )
        label, symbol = f"Equivalent level of the bare floor {floor.name}", f"L_n,eq,0,w,{floor.name}"
        known = np.atleast_1d(assembly.ln_eq_w)
        if assembly.ln and not assembly.ln.octave:
            known = np.where(np.isnan(known), equivalent_level(assembly.ln.values)[..., None], known)
        if assembly.structure == "clt":
            if lacking(known):
                raise self._refuse(floor, "Ln by band")
            text = f"{assembly.code} is CLT, and the simplified method of ISO 12354-2 is for heavy floors."
            self.log.out_of_range("the simplified method of ISO 12354-2", text, floor.place)
        if assembly.structure == "clt" or not anywhere(np.isnan(known)):
            self.use(assembly)
            block.add(Step("input", label, symbol, assembly.citation, known))
            return known
        if assembly.ln:
            raise InputError(
                f"Ln,eq,0,w needs the Ln of {assembly.code} in every one-third octave from 100 to 3150 Hz. "
                "Give those, or its Ln,eq,0,w, or choose the detailed method.",
                floor.place,
            )
        if lacking(mass):
            raise InputError(
                f"{assembly.code} has no Ln,eq,0,w, and no mass to estimate it from. Give either.",
                floor.place,
            )
        self._estimate(floor, "Ln,eq,0,w", "(B.5)")
        low, high = bare_floors.HOMOGENEOUS_RANGE_KG_M2
        if anywhere((mass < low) | (mass > high)):
            text = (
                f"{assembly.code} weighs {figure(mass)} kg/m²; ISO 12354-2 (B.5) holds from {low} to {high}."
            )
            self.log.out_of_range("the impact level of (B.5)", text, floor.place)
        # To 0.1 dB, like every other input of the simplified method, and as Annex G takes it.
        estimate = round_half_up(bare_floors.homogeneous_equivalent_level(mass), 1)
        values = np.where(np.isnan(known), estimate, known)
        block.working(label, symbol, self.method.cite("(B.5)"), values, lambda: f"164 − 35 lg({size(mass)})")
        return values

    def counts(self, lining: Lining | None) -> bool:
        """Whether a lining is there in any variant, and is no soft covering that must be left out."""
        if lining is None:
            return False
        if not self.soft_coverings and anywhere(lining.soft > 0):
            text = f"{lining.code} is a soft covering, which this limit does not count."
            self.log.notes.setdefault(text, Note("assumption", text, caveat=text))
            return anywhere(lining.soft == 0)
        return anywhere(lining.fitted > 0) or lining.delta_l is not None or not lacking(lining.delta_lw)

    def _own_reduction(self, lining: Lining, place: Place) -> Array:
        """ΔL or ΔLw in dB as the record gives it; NaN where it has none."""
        method, name = self.method, f"The ΔL of {lining.code}"
        weighted = np.atleast_1d(lining.delta_lw)
        if not method.detailed:
            if lining.delta_l and not lining.delta_l.octave:
                rated = weighted_improvement(lining.delta_l.values)[..., None]
                weighted = np.where(np.isnan(weighted), rated, weighted)
            if lining.delta_l and lacking(weighted):
                raise InputError(
                    f"ΔLw needs the ΔL of {lining.code} in every one-third octave from 100 to 3150 Hz. "
                    "Give those, or its ΔLw, or choose the detailed method.",
                    place,
                )
            return weighted
        if lining.delta_l:
            return method.reductions(lining.delta_l, name, place)
        if lacking(weighted):
            return weighted
        if lining.basis != "specified":
            text = (
                f"{lining.code} has only a ΔLw, which takes the shape of a typical covering, 40 lg(f/f0). "
                "Its real spectrum may be worse in places."
            )
            self.log.qualify(text, (), SHAPED)
        known = method.reductions(typical_covering(np.nan_to_num(weighted)), name, place)
        return np.where(np.isnan(weighted), math.nan, known)

    def _on_top(self, block: Block, floor: Floor, lining: Lining, what: str, place: Place) -> Array:
        values = self._own_reduction(lining, place)
        values = np.where(np.isnan(values).all(axis=-1, keepdims=True) & (lining.fitted == 0), 0.0, values)
        if not self.soft_coverings:
            values = np.where(lining.soft, 0.0, values)
        if lacking(values):
            return values
        self.use(lining)
        if floor.assembly.structure == "clt" and lining.basis == "estimated":
            text = f"The ΔL of {lining.code} is estimated for a heavy floor. On CLT it may do much less."
            self.log.out_of_range("the ΔL of ISO 12354-2 Annex C", text, floor.place)
        term, suffix = ("ΔL", "") if self.method.detailed else ("ΔLw", ",w")
        label, symbol = f"{term} of the {what} on {floor.name}", f"ΔL_{what},{floor.name}{suffix}"
        block.add(Step("input", label, symbol, lining.citation, values))
        return values

    def reduction(self, block: Block, floor: Floor) -> Values:
        """ΔL or ΔLw in dB of all that lies on a floor."""
        found = []
        for what, lining, place in (
            ("covering", self.covering, COVERING),
            ("lining", floor.lining, floor.lining_place),
        ):
            if not (lining and self.counts(lining)):
                continue
            values = self._on_top(block, floor, lining, what, place)
            if not lacking(values):
                found.append(values)
            elif found:
                text = (
                    f"{lining.code} has no ΔL, so only the covering on it counts. That errs on the safe side."
                )
                self.log.warn(text, place)
            else:
                raise InputError(
                    f"{lining.code} has no ΔL or ΔLw, and its airborne improvement cannot stand in for them. "
                    "Add one to its record, build it from its layers, or let the floor covering be specified.",
                    place,
                )
        if len(found) < 2:
            return found[0] if found else 0.0
        both = impact_paths.two_coverings(*found)
        self.log.note(
            "assumption", "A covering and the floating floor under it do not add: the larger ΔL counts."
        )
        symbol = f"ΔL_{floor.name}{self.method.suffix}"
        block.working(f"Both together on {floor.name}", symbol, "The larger of the two", both)
        return both

    def ceiling(self, block: Block, pair: RoomPair) -> Values:
        """ΔLd or ΔLd,w in dB of the ceiling under a separating floor, in full."""
        lining, place = pair.separating.receiving_lining, ("separating", "receiving_lining")
        if not (lining and self.counts(lining)):
            return 0.0
        values, reference = self._ceiling_reduction(lining, place), lining.citation
        unknown = np.isnan(values).all(axis=-1, keepdims=True)
        if anywhere(unknown):
            values = np.where(unknown, self.method.columns(self.log.read(lining, place)), values)
            reference += ", its ΔR"
            text = f"{lining.code} has no ΔL as a ceiling, so its airborne improvement is taken for it."
            self.log.note("assumption", text, place)
        self.use(lining)
        term = "ΔLd" if self.method.detailed else "ΔLd,w"
        block.add(Step("input", f"{term} of the ceiling", f"ΔL_d{self.method.suffix}", reference, values))
        return values

    def _ceiling_reduction(self, lining: Lining, place: Place) -> Array:
        if (
            self.method.detailed
            and lining.delta_l is None
            and lining.spectrum is not None
            and anywhere(lining.fitted > 0)
        ):
            # Its own spectrum says more than the shape of a covering would.
            return np.full(1, math.nan)
        return self._own_reduction(lining, place)
