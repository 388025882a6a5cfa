"""Junctions whose paths were measured whole, as Flanking TL or as Dn,f.

Formula numbers of "Mahn" are those of Mahn and Müller-Trapet (2023), who correct ISO 12354-1 (16) and (21).
"""

import math
from dataclasses import dataclass
from functools import reduce
from typing import Literal

import numpy as np

from ..formulae.paths import measured_path
from ..rooms.layout import ENDS, End
from ..rooms.site import Edge, Junction
from ..spectra.bands import Spectrum
from ..spectra.decibels import Values, figure, first, level
from ..spectra.rated import Rated
from ..standards import REFERENCE_ABSORPTION_M2
from ..working.linings import Correction
from ..working.steps import Step, size

MAHN = "Mahn and Müller-Trapet"


@dataclass(frozen=True, eq=False, kw_only=True)
class Measured(Junction):
    """`data` has Ff, Fd and Df, or "combined". Without a laboratory length it was measured in the building.

    `lab_ts` holds Ts in the junction's own test, of the "flanking" and the "separating" element.
    """

    data: dict[str, Rated]
    quantity: Literal["flanking", "dnf"]
    lab_area_m2: Values = REFERENCE_ABSORPTION_M2
    lab_length_m: Values | None = None
    lab_ts: dict[str, Spectrum] | None = None
    data_key: str = "data"
    # Where the data comes from, as the worksheet words it.
    basis: Literal["Measured", "Listed", "Estimated", "Given"] = "Measured"
    ln_f: Spectrum | None = None
    ln_f_w: Values = math.nan
    lab_floor_area_m2: Values = math.nan

    def add_paths(self, edge: Edge) -> None:
        method, block = edge.method, edge.block
        edge.record_sizes()
        if self.lab_length_m is not None:
            block.parameter(
                "Junction length of the data", f"l_lab,{edge.number}", "", self.lab_length_m, "m", 2
            )
        if self.quantity == "flanking":
            block.parameter(
                "Separating area of the data", f"S_lab,{edge.number}", "", self.lab_area_m2, "m²", 2
            )
        values = {path: edge.log.read(data, (*edge.place, self.data_key)) for path, data in self.data.items()}
        for path, data in self.data.items():
            key = self._key(edge, path)
            if self.quantity == "flanking":
                label, symbol = f"{self.basis} Flanking {method.term}", f"R_{key},lab{method.suffix}"
            else:
                label, symbol = f"{self.basis} Dn,f", f"D_n,f,{key}{method.suffix}"
            which = "all three paths" if path == "combined" else f"path {key}"
            block.laboratory(f"{label}, {which}", symbol, data.citation, values[path])
        for which, tested in (self.lab_ts or {}).items() if method.detailed else ():
            label = f"Reverberation time of the {which} element in the test"
            ts = self._tested_ts(edge, which, tested)
            block.add(Step("input", label, f"T_s,{which},test{edge.number}", "Given", ts, "s", 3))
        lined = any(surface.lining for surface in edge.surfaces.values())
        corrections = {path: self._linings(edge, path, lined) for path in self.data}
        for path in self.data:
            self._add_path(edge, path, values[path], corrections[path])
        if self.lab_ts and (not method.detailed or self.lab_length_m is None):
            edge.warn("Ts in the test has no effect. It corrects laboratory data in the detailed method.")
        if "combined" not in self.data:
            edge.omit_paths_without(self.data)

    @staticmethod
    def _key(edge: Edge, path: str) -> str:
        return edge.name if path == "combined" else f"{path}{edge.number}"

    @staticmethod
    def _linings(edge: Edge, path: str, lined: bool) -> list[Correction]:
        """One correction, or for a combined value those of its three paths."""
        return [
            Correction(edge.method.detailed, *(edge.layer(end) for end in ENDS[name] if lined or end in "Dd"))
            for name in (("Ff", "Fd", "Df") if path == "combined" else (path,))
        ]

    def _add_path(self, edge: Edge, path: str, measured: Values, corrections: list[Correction]) -> None:
        """Rij in dB; RR-337 Eq. 4.1.3 to 4.1.5, or Mahn (57), (60), (61) and (64)."""
        area, key = edge.site.area_m2, self._key(edge, path)
        lengths = 1.0 if self.lab_length_m is None else self.lab_length_m / edge.length_m
        damping = self._damping(edge, path)
        linings = reduce(np.minimum, (correction.values for correction in corrections))
        exact = measured_path(measured, linings, area, self.lab_area_m2, lengths)
        if damping is not None:
            exact = exact + damping

        def least() -> Correction:
            return min(corrections, key=lambda correction: first(correction.values))

        def arithmetic() -> str:
            text = f"{figure(measured)}{least().arithmetic()} + 10 lg({size(area)}/{size(self.lab_area_m2)})"
            if self.lab_length_m is None:
                return text
            return f"{text} + 10 lg({size(self.lab_length_m)}/{size(edge.length_m)})"

        edge.block.path(
            "flanking",
            key,
            f"all paths at the {edge.noun}" if path == "combined" else edge.route(path),
            self._reference(
                edge, max(len(correction.layers) for correction in corrections), damping is not None
            ),
            exact,
            arithmetic,
            lambda: {f"{self.basis} path {key} ({self.data[path].code})": 1.0, **least().weights()},
        )

    def _reference(self, edge: Edge, linings: int, damped: bool) -> str:
        method = edge.method
        if self.quantity == "flanking":
            return "RR-337, Eq. 4.1.3" + ("", " and 4.1.4", " and 4.1.5")[linings]
        if self.lab_length_m is None:
            return f"{MAHN}, ({57 if method.detailed else 63})"
        if method.detailed:
            return f"{MAHN}, ({60 if damped else 65 if method.nrc else 61})"
        return f"{MAHN}, ({66 if method.nrc else 64})"

    def _damping(self, edge: Edge, path: str) -> Values | None:
        """The sum of 10 lg(Ts,lab / Ts,situ) over the path's heavy ends, in dB; Mahn (60)."""
        if not edge.method.detailed or self.lab_length_m is None:
            return None
        if path == "combined" and self.lab_ts:
            raise edge.refuse(
                "A combined value cannot be corrected for damping, which differs from path to path. Clear this.",
                f"lab_{next(iter(self.lab_ts))}_ts_s",
            )
        ends: tuple[End, ...] = ("F", "f", "D") if path == "combined" else ENDS[path]
        terms = [term for end in ends if (term := self._end_damping(edge, end)) is not None]
        if not terms:
            return None
        total = reduce(np.add, terms)
        key = self._key(edge, path)
        edge.block.working(f"Change of damping, {key}", f"ΔT_s,{key}", f"{MAHN}, (60)", total)
        return total

    def _end_damping(self, edge: Edge, end: End) -> Values | None:
        which = "separating" if end in "Dd" else "flanking"
        tested = (self.lab_ts or {}).get(which)
        if tested is None:
            assembly = edge.assembly("D") if end in "Dd" else edge.surfaces[end].assembly
            if assembly and assembly.reverberant:
                edge.warn(
                    f"{assembly.code} is taken to be damped as in the junction's test. "
                    f"Give its reverberation time there to correct for this ({MAHN}, (60))."
                )
            return None
        element = edge.element(end)
        situ = element.actual_ts_s
        if situ is None:
            raise edge.refuse(
                f"{edge.assembly(end).code} is framed, so its damping needs no correction.",
                f"lab_{which}_ts_s",
            )
        if situ is not element.ts_s:
            edge.assume(
                f"the change of damping takes the actual Ts of the whole {which} element, which is longer than the "
                "effective one of ISO 12354-1 (C.5). That errs on the safe side."
            )
        return level(self._tested_ts(edge, which, tested) / situ)

    @staticmethod
    def _tested_ts(edge: Edge, which: str, tested: Spectrum) -> Values:
        place = (*edge.place, f"lab_{which}_ts_s")
        return edge.method.times(tested, "The reverberation time in the junction's test", place)
