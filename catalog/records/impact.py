"""A record's ratings of impact sound: those that it states, or else those of its spectrum."""

from dataclasses import replace
from functools import lru_cache

from acoustics.engine.spectra.bands import Spectrum
from acoustics.engine.spectra.decibels import figure
from acoustics.engine.spectra.impact_ratings import CoveringRatings, ImpactRatings, rate_covering, rate_impact

from .assemblies import AssemblyRecord
from .base import Record
from .junctions import JunctionRecord
from .linings import LiningRecord

IMPACT_RATING_NAMES = {
    "iic": "IIC",
    "ln_w": "Ln,w",
    "ln_eq_w": "Ln,eq,0,w",
    "delta_lw": "ΔLw",
    "ln_f_w": "Ln,f,w",
}


@lru_cache(maxsize=1024)
def _rated(levels_db: tuple[tuple[int, float], ...], octave: bool) -> ImpactRatings:
    """Every search asks for the ratings of each floor."""
    return rate_impact(Spectrum.of(dict(levels_db), octave=octave))


def spectrum_ratings(levels_db: dict[int, float] | None, record: Record) -> ImpactRatings:
    return _rated(tuple(levels_db.items()), record.octave) if levels_db else ImpactRatings()


def _of_covering(record: LiningRecord) -> CoveringRatings:
    values = record.delta_l_db
    return rate_covering(Spectrum.of(values, octave=record.octave)) if values else CoveringRatings()


def _with_stated_level(worked_out: ImpactRatings, ln_w: float | None) -> ImpactRatings:
    """The spectrum's CI belongs to its own Ln,w only."""
    if ln_w in (None, worked_out.ln_w):
        return worked_out
    return replace(worked_out, ln_w=ln_w, ci=None, ci_50_2500=None)  # type: ignore[arg-type]


def floor_ratings(record: AssemblyRecord) -> ImpactRatings:
    """Only a heavy floor has an Ln,eq,0,w of its spectrum."""
    worked_out = _with_stated_level(spectrum_ratings(record.ln_db, record), record.ln_w)
    if record.structure != "heavy":
        worked_out = replace(worked_out, ln_eq_w=None)
    stated = {key: getattr(record, key) for key in ("iic", "ln_eq_w")}
    return replace(worked_out, **{key: value for key, value in stated.items() if value is not None})


def covering_ratings(record: LiningRecord) -> CoveringRatings:
    worked_out = _of_covering(record)
    if record.delta_lw in (None, worked_out.delta_lw):
        return worked_out
    return replace(worked_out, delta_lw=record.delta_lw, ci_delta=None)  # type: ignore[arg-type]


def flanking_ratings(record: JunctionRecord) -> ImpactRatings:
    """`ln_w` is Ln,f,w."""
    worked_out = _with_stated_level(spectrum_ratings(record.ln_f_db, record), record.ln_f_w)
    return replace(worked_out, iic=None, ln_eq_w=None)


def impact_disagreements(record: Record) -> dict[str, tuple[float, float]]:
    """{key: (stated, worked out)} where the two differ by a whole step. A build-up states nothing."""
    if getattr(record, "build_up", ""):
        return {}
    worked_out: dict[str, int | None] = {}
    if isinstance(record, AssemblyRecord):
        rated = spectrum_ratings(record.ln_db, record)
        worked_out = {"ln_w": rated.ln_w, "ln_eq_w": rated.ln_eq_w, "iic": rated.iic}
    elif isinstance(record, LiningRecord):
        worked_out = {"delta_lw": _of_covering(record).delta_lw}
    elif isinstance(record, JunctionRecord):
        worked_out = {"ln_f_w": spectrum_ratings(record.ln_f_db, record).ln_w}
    return {
        key: (stated, rating)
        for key, rating in worked_out.items()
        if (stated := getattr(record, key)) is not None and rating is not None and abs(stated - rating) >= 1
    }


def _with_term(name: str, rating: float | None, term_name: str, term: float | None) -> dict[str, str]:
    if rating is None:
        return {}
    if term is None:
        return {name: f"{figure(rating, 1)} dB"}
    return {f"{name} ({term_name})": f"{figure(rating, 1)} ({figure(term)}) dB"}


def level_texts(ratings: ImpactRatings, by_iso: str = "Ln,w") -> dict[str, str]:
    by_astm = {} if ratings.iic is None else {"IIC": figure(ratings.iic, 1)}
    return by_astm | _with_term(by_iso, ratings.ln_w, "CI", ratings.ci)


def covering_texts(ratings: CoveringRatings) -> dict[str, str]:
    by_astm = {} if ratings.delta_iic is None else {"ΔIIC": figure(ratings.delta_iic)}
    return by_astm | _with_term("ΔLw", ratings.delta_lw, "CI,Δ", ratings.ci_delta)


def impact_texts(record: Record) -> dict[str, str]:
    """{"IIC": "50", "Ln,w (CI)": "60 (−1) dB"} of any kind of record, without those that are unknown."""
    if isinstance(record, AssemblyRecord):
        # That of a spectrum holds only if the floor was bare, which a record does not say.
        return level_texts(floor_ratings(record)) | _with_term("Ln,eq,0,w", record.ln_eq_w, "", None)
    if isinstance(record, LiningRecord):
        return covering_texts(covering_ratings(record))
    if isinstance(record, JunctionRecord):
        return level_texts(flanking_ratings(record), "Ln,f,w")
    return {}
