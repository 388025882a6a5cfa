"""Dn,f of a framed junction from its elements and Dv,ij,n; ISO 12354-1 (G.4)."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import Field

from acoustics.engine.errors import InputError
from acoustics.engine.formulae.flanking_levels import flanking_level_difference
from acoustics.engine.junctions.framed import LEAF_RATING_LIMIT_DB
from acoustics.engine.spectra.bands import THIRDS_HZ, Spectrum, name_bands, only_octave_centres
from acoustics.engine.spectra.decibels import Array, figure
from acoustics.engine.spectra.ratings import rate_spectrum
from catalog.library import Library
from catalog.records import AssemblyRecord, BandWidth, EdgeKind, LiningRecord
from catalog.records.wording import EDGES
from catalog.validation import Code, ImprovementSpectrum, Length, refusal

from .base import Estimate, Inputs, band_span, stored, term

_Difference = Annotated[float, Field(ge=-10, le=80)]
_PATHS = ("Ff", "Fd", "Df")
_SHOWN_BAND = THIRDS_HZ.index(500)


class _End(NamedTuple):
    """An element at one end of a path: R and the ΔR of its lining, in dB at THIRDS_HZ."""

    records: tuple[AssemblyRecord | LiningRecord, ...]
    reduction: Array
    lining: Array

    @property
    def name(self) -> str:
        return " with ".join(record.code for record in self.records)


class FlankingInputs(Inputs):
    heading = "Dn,f of a framed junction"
    purpose = (
        "A junction record from its elements and their Dv,ij,n (G.4). It serves the simplified method too."
    )
    makes = "measured_junctions"
    groups = {
        "Junction": ("kind", "lab_length_m", "band_width", "inner_leaves"),
        "Elements": (
            "source_assembly",
            "source_lining",
            "receiving_assembly",
            "receiving_lining",
            "separating_assembly",
        ),
        "Dv,ij,n as one value for all bands": tuple(f"{path.lower()}_db" for path in _PATHS),
        "Or Dv,ij,n by band": tuple(f"{path.lower()}_by_band" for path in _PATHS),
    }
    choice_labels = {"kind": EDGES}

    kind: EdgeKind = Field(title="Edge", description="The separating element, then the flanking element.")
    lab_length_m: Length = Field(
        title="Junction length", description="The length that Dn,f will refer to; a room pair scales it."
    )
    band_width: BandWidth = Field("third", title="Bands")
    inner_leaves: bool = Field(
        False,
        title="Dv,ij,n was measured between the inner leaves",
        description="Then choose the leaves as the elements, not the whole walls or floors (F.2).",
    )
    source_assembly: Code = Field(title="Flanking element in the source room")
    source_lining: Code | None = Field(None, title="Lining in the source room")
    receiving_assembly: Code | None = Field(None, title="Flanking element in the receiving room")
    receiving_lining: Code | None = Field(None, title="Lining in the receiving room")
    separating_assembly: Code | None = Field(None, title="Separating element", description="For Fd and Df.")
    ff_db: _Difference | None = Field(None, title="Path Ff")
    fd_db: _Difference | None = Field(None, title="Path Fd")
    df_db: _Difference | None = Field(None, title="Path Df")
    ff_by_band: ImprovementSpectrum | None = Field(None, title="Path Ff by band")
    fd_by_band: ImprovementSpectrum | None = Field(None, title="Path Fd by band")
    df_by_band: ImprovementSpectrum | None = Field(None, title="Path Df by band")

    def estimate(self, library: Library) -> Estimate:
        made = Estimate()
        given = {path: found for path in _PATHS if (found := self._difference(path))}
        if not given:
            raise refusal("Give Dv,ij,n for at least one path.", "ff_db")
        receiving = "receiving_assembly" if self.receiving_assembly else "source_assembly"
        keys = {"F": ("source_assembly", "source_lining"), "f": (receiving, "receiving_lining")}
        ends = {
            end: self._end(library, *keys.get(end, ("separating_assembly", None)))
            for end in "FfDd"
            if end in "".join(given)
        }
        records = {record.code: record for end in ends.values() for record in end.records}
        for record in records.values():
            self._check(record, made)
        paths = {
            path: self._path(path, ends[path[0]], ends[path[1]], difference, made)
            for path, (difference, _) in given.items()
        }
        if omitted := [path for path in _PATHS if path not in given]:
            made.notes.append(f"A room pair will leave {' and '.join(omitted)} out of its sum, and say so.")
        if lined := [code for code, record in records.items() if isinstance(record, LiningRecord)]:
            made.findings.append(
                f"Its values include {' and '.join(lined)}; a lining must not be added twice."
            )
        if not self.inner_leaves:
            flanking = next(ends[end] for end in "Ff" if end in ends)
            made.values["tested_flanking"] = flanking.records[0].code
            if separating := ends.get("D") or ends.get("d"):
                made.values["tested_separating"] = separating.records[0].code
        routes = "; ".join(
            f"{path} from {ends[path[0]].name} to {ends[path[1]].name}, Dv,ij,n {words}"
            for path, (_, words) in given.items()
        )
        return made.finish(
            code=f"DNF-{next(iter(records))[:50]}",
            source="ISO 12354-1 G.3",
            reference=f"(G.4) from {', '.join(records)}",
            description=f"{EDGES[self.kind]}. Dn,f estimated by (G.4) for a junction of "
            f"{figure(self.lab_length_m)} m{', between inner leaves' if self.inner_leaves else ''}: {routes}.",
            kind=self.kind,
            quantity="dnf",
            band_width=self.band_width,
            lab_length_m=self.lab_length_m,
            paths=paths,
        )

    def _difference(self, path: str) -> tuple[Array, str] | None:
        """Dv,ij,n in dB at THIRDS_HZ, and in words."""
        key = f"{path.lower()}_by_band"
        single, by_band = getattr(self, f"{path.lower()}_db"), getattr(self, key)
        if not by_band:
            return None if single is None else (np.full(len(THIRDS_HZ), single), f"{figure(single)} dB")
        if single is not None:
            raise refusal(f"Give path {path} as one value or by band, not both.", key)
        if self.band_width == "octave" and not only_octave_centres(by_band):
            raise refusal("The bands are set to octaves, but this has one-third-octave bands.", key)
        words = f"{', '.join(figure(value, 1) for value in by_band.values())} dB at {band_span(by_band)}"
        return Spectrum.of(by_band).values, words

    def _end(self, library: Library, key: str, lining_key: str | None) -> _End:
        assembly = self.record(library.assemblies, key)
        reduction = self._levels(assembly, assembly.resonant_tl_db or assembly.tl_db, key)
        if not (lining_key and getattr(self, lining_key)):
            return _End((assembly,), reduction, np.zeros(len(THIRDS_HZ)))
        try:
            lining = self.record(library.linings, lining_key).on(assembly)
        except InputError as error:
            raise refusal(error.message, lining_key) from None
        return _End((assembly, lining), reduction, self._levels(lining, lining.delta_tl_db, lining_key))

    def _levels(
        self, record: AssemblyRecord | LiningRecord, by_band: dict[int, float] | None, key: str
    ) -> Array:
        if not by_band:
            raise refusal(f"{record.code} has no spectrum, which (G.4) needs.", key)
        spectrum = Spectrum.of(by_band, octave=record.octave)
        if self.band_width == "third":
            if record.octave:
                raise refusal(f"{record.code} is octave data. Set the bands to octaves.", key)
            return spectrum.values
        levels = np.full(len(THIRDS_HZ), np.nan)
        levels[1::3] = spectrum.octave_levels()
        return levels

    def _check(self, record: AssemblyRecord | LiningRecord, made: Estimate) -> None:
        made.inherit(record)
        if isinstance(record, LiningRecord):
            return
        if record.structure != "framed":
            made.findings.append(f"Dv,ij,n is meant for framed elements, which {record.code} is not (4.2.2).")
        if record.interpolated_hz:
            made.findings.append(f"{record.code} is interpolated at {name_bands(record.interpolated_hz)}.")
        if self.inner_leaves and max(record.ratings.rw or 0, record.ratings.stc or 0) > LEAF_RATING_LIMIT_DB:
            made.findings.append(
                f"{record.code} rates like a whole wall or floor, but Dv,ij,n is for inner leaves. "
                "If it is the whole element, Dn,f is far too high."
            )
        made.notes.append(
            f"The resonant-only data of {record.code} is used."
            if record.resonant_tl_db
            else f"{record.code} is not corrected to resonant transmission (B.2), which errs on the safe side."
        )

    def _path(
        self, path: str, source: _End, receiving: _End, difference: Array, made: Estimate
    ) -> dict[str, Any]:
        linings = source.lining + receiving.lining
        values = flanking_level_difference(
            source.reduction, receiving.reduction, linings, difference, self.lab_length_m
        )
        ratings = rate_spectrum(Spectrum(values, self.band_width == "octave"))
        if ratings.rw is None and ratings.stc is None:
            raise refusal(
                f"The elements and Dv,ij,n of {path} have too few bands in common for a rating. "
                "It needs 100 to 3150 Hz or 125 to 4000 Hz, or the octaves from 125 to 2000 Hz.",
                f"{path.lower()}_by_band" if getattr(self, f"{path.lower()}_by_band") else "band_width",
            )
        one, other, lined, between, result = (
            each[_SHOWN_BAND] for each in (source.reduction, receiving.reduction, linings, difference, values)
        )
        made.work(
            "(G.4)",
            f"{path} at 500 Hz: ({figure(one, 1)} + {figure(other, 1)})/2 {term(lined, 1) + ' ' if lined else ''}"
            f"{term(between, 1)} + 10 lg(10/{figure(self.lab_length_m)}) = {figure(result, 1)} dB",
        )
        bounded = any(record.lower_bound_hz for record in (*source.records, *receiving.records))
        return {"spectrum_db": stored(values), "lower_bound": bounded}
