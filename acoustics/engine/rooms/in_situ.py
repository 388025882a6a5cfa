"""An element's laboratory data, transferred to its place in the building; ISO 12354-1 4.2.2."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..errors import Place
from ..formulae import homogeneous, losses
from ..spectra.bands import THIRDS_HZ, Spectrum
from ..spectra.decibels import Array, Values, anywhere, figure, greater, level
from ..working.method import Method
from ..working.note_log import Log
from ..working.notes import NO_CAVITY_CREDIT
from ..working.steps import Block, Step, size
from .inputs import Assembly, Losses

_HIGHEST_LIKELY_GAIN_DB = 8
_HIGHEST_LIKELY_LOSS_FACTOR = 0.25
_THIRDS = np.array(THIRDS_HZ, dtype=float)


@dataclass(slots=True)
class Placement:
    """An assembly where it stands. `perimeter` gives Σ l·α in m, and is called only if that is needed."""

    name: str
    title: str
    assembly: Assembly
    sides_m: tuple[Values, Values]
    area_m2: Values
    losses: Losses
    place: Place
    perimeter: Callable[[], tuple[Values, str]]
    # Shared by the elements of one calculation.
    forced_by_sides: dict[tuple[float, float], Array] | None = None


class Element(NamedTuple):
    """Reductions in dB for the direct path and for flanking paths, absorption length in m, Ts in s.

    Of a part of a larger element, `ts_s` is the effective time of (C.5) and `actual_ts_s` one that could be measured.
    """

    direct: Array
    flanking: Array
    absorption_m: Values
    ts_s: Values | None = None
    actual_ts_s: Values | None = None


class _LossesInSitu(NamedTuple):
    ts_s: Values
    factor: Values
    actual_ts_s: Values


def in_situ(at: Placement, block: Block, log: Log) -> Element:
    method, assembly = block.method, at.assembly
    if method.detailed and assembly.material:
        return _calculated(at, block, log)
    laboratory = log.read(assembly, at.place)
    symbol = f"R_{at.name}{',lab' if method.detailed else ',w'}"
    block.laboratory(f"Laboratory {method.term} of {at.title}", symbol, assembly.citation, laboratory)
    if not method.detailed:
        return Element(laboratory, laboratory, at.area_m2)
    resonant = laboratory
    if assembly.resonant:
        resonant = method.levels(assembly.resonant, f"The resonant-only data of {assembly.code}", at.place)
        block.laboratory("The same, resonant only", f"R*_{at.name},lab", method.cite("B.2"), resonant)
    if not assembly.reverberant:
        # 4.2.2.3 and (13): its own damping outweighs that of its edges.
        return Element(laboratory, resonant, at.area_m2)
    if assembly.rating_only:
        text = (
            f"The losses of {assembly.code} cannot be worked out, so it keeps its laboratory value, the first "
            "approximation of ISO 12354-1 4.2.2.2, and its absorption length is its area."
        )
        log.note("assumption", text, at.place)
        return Element(laboratory, resonant, at.area_m2)
    ts_lab = _laboratory_ts(at, block, log)
    situ = _situ_losses(at, block, log, _radiation(at, method))
    gain = level(ts_lab / situ.ts_s)
    actual_gain = gain if situ.actual_ts_s is situ.ts_s else level(ts_lab / situ.actual_ts_s)
    if anywhere(method.rated_bands(actual_gain) > _HIGHEST_LIKELY_GAIN_DB):
        log.doubt(
            f"{assembly.code} gains over {_HIGHEST_LIKELY_GAIN_DB} dB from the laboratory to the building, "
            "which is rare. Check its reverberation times and losses.",
            at.place,
        )
    direct = laboratory + gain
    flanking = resonant + gain if assembly.resonant else direct
    return _reverberant(at, block, method.cite("(9)", "ISO 15712-1, Eq. 19"), direct, flanking, situ)


def with_both_leaves(leaf: Element, at: Placement, block: Block, log: Log) -> Element:
    """Cavity masonry: its flanking paths keep one leaf, and its direct path takes the laboratory value of both."""
    whole = at.assembly.whole
    assert whole
    direct = log.read(whole, at.place)
    text = f"{whole.code} has both leaves on the direct path, and its lighter leaf at each junction."
    log.qualify(text, at.place, NO_CAVITY_CREDIT, "assumption")
    symbol = f"R_D,both{block.method.suffix}"
    block.laboratory(
        f"{block.method.term} of both leaves, for the direct path", symbol, whole.citation, direct
    )
    return leaf._replace(direct=direct)


def _calculated(at: Placement, block: Block, log: Log) -> Element:
    method, assembly, standard = block.method, at.assembly, block.method.standard
    assert assembly.material
    critical_hz = assembly.need("critical_hz", at.place)
    hz = _THIRDS if method.octave else method.hz
    radiation = homogeneous.free_radiation(standard, hz, critical_hz, at.sides_m)
    situ = _situ_losses(
        at, block, log, 1.0 if method.nrc else radiation[..., 1::3] if method.octave else radiation
    )
    values = homogeneous.reduction_in_place(
        standard,
        hz,
        mass_kg_m2=assembly.need("mass_kg_m2", at.place),
        critical_hz=critical_hz,
        material=assembly.material,
        loss_factor=np.repeat(situ.factor, 3, axis=-1) if method.octave else situ.factor,
        radiation=radiation,
        forced=_forced(method, hz, at),
    )
    if method.octave:
        values = Spectrum(values).octave_levels()
    reference = f"{assembly.code}, calculated by ISO 12354-1, (B.2) and (B.10)"
    return _reverberant(at, block, reference, values, values, situ)


def _forced(method: Method, hz: Array, at: Placement) -> Array:
    """σf turns on the sides alone, which opposite walls have in common."""
    one, other = at.sides_m
    if at.forced_by_sides is None or type(one) is not float or type(other) is not float:
        return homogeneous.forced_radiation(method.standard, hz, at.sides_m)
    if (one, other) not in at.forced_by_sides:
        at.forced_by_sides[one, other] = homogeneous.forced_radiation(method.standard, hz, at.sides_m)
    return at.forced_by_sides[one, other]


def _reverberant(
    at: Placement, block: Block, reference: str, direct: Array, flanking: Array, situ: _LossesInSitu
) -> Element:
    method = block.method
    length = losses.absorption_length(method.standard, method.hz, at.area_m2, situ.ts_s)

    def record(block: Block) -> None:
        label = f"{method.term} in situ of {at.title}"
        block.add(Step("working", label, f"R_{at.name},situ", reference, direct, rated=True))
        source = method.cite("(11)", "ISO 15712-1, Eq. 22")
        block.parameter(f"Absorption length of {at.title}", f"a_{at.name},situ", source, length, "m")

    block.later(record)
    return Element(direct, flanking, length, situ.ts_s, situ.actual_ts_s)


def _radiation(at: Placement, method: Method) -> Values:
    if method.nrc or at.losses.total_factor is not None or at.losses.ts or at.losses.constant is not None:
        return 1.0
    return homogeneous.free_radiation(
        method.standard, method.hz, at.assembly.need("critical_hz", at.place), at.sides_m
    )


def _laboratory_ts(at: Placement, block: Block, log: Log) -> Values:
    method, assembly = block.method, at.assembly
    if assembly.ts_lab:
        reference = assembly.code
        ts = method.times(assembly.ts_lab, f"The reverberation time of {assembly.code}", at.place)
    else:
        reference = method.cite("(C.3)")
        mass = assembly.need("mass_kg_m2", at.place)
        loss_factor = losses.laboratory_loss_factor(
            method.loss_hz, assembly.need("internal_loss", at.place), mass
        )
        ts = losses.reverberation_time(method.hz, loss_factor)
        log.note(
            "assumption",
            f"{assembly.code} has no measured structural reverberation time. "
            "That of its laboratory test is estimated by ISO 12354-1 (C.3).",
        )
        if anywhere(mass >= losses.LABORATORY_MASS_LIMIT_KG_M2):
            log.out_of_range(
                "the laboratory’s losses by (C.3)",
                f"{assembly.code} weighs {figure(mass)} kg/m²; (C.3) holds below 800 kg/m².",
                at.place,
            )
    label = f"Reverberation time of {at.title}, laboratory"
    block.add(Step("input", label, f"T_s,{at.name},lab", reference, ts, "s", 3))
    return ts


def _situ_losses(at: Placement, block: Block, log: Log, radiation: Values) -> _LossesInSitu:
    method, stated = block.method, at.losses
    place = (*at.place[:-1], "losses")
    actual = None
    if stated.ts:
        reference = "Given"
        ts = method.times(stated.ts, "The reverberation time in situ", (*place, "ts_s"))
        loss_factor = losses.reverberation_time(method.hz, ts)
    else:
        loss_factor, reference, actual = _loss_factor(at, block, radiation, place)
        ts = losses.reverberation_time(method.hz, loss_factor)
    if stated.ts or stated.total_factor is not None or stated.perimeter_m is not None:
        log.note(
            "assumption", f"The losses in situ of {at.title} are given by the author, not derived.", place
        )
        if anywhere(method.rated_bands(loss_factor) > _HIGHEST_LIKELY_LOSS_FACTOR):
            log.doubt(f"The loss factor of {at.title} comes to over 0.25; 0.01 to 0.1 is usual.", place)
        if stated.perimeter_m is not None and anywhere(
            stated.perimeter_m > 2 * sum(at.sides_m) * losses.EDGE_ABSORPTION_RANGE[1]
        ):
            log.out_of_range(
                "the edge losses of C.3",
                f"The edges of {at.title} absorb over 0.5 on average, the most that C.3 expects.",
                place,
            )

    def record(block: Block) -> None:
        block.parameter(f"Total loss factor of {at.title}", f"η_tot,{at.name}", reference, loss_factor, "", 3)
        label = f"Reverberation time of {at.title}, in situ"
        block.add(Step("working", label, f"T_s,{at.name},situ", reference, ts, "s", 3))

    block.later(record)
    return _LossesInSitu(
        ts, loss_factor, ts if actual is None else losses.reverberation_time(method.hz, actual)
    )


def _loss_factor(
    at: Placement, block: Block, radiation: Values, place: Place
) -> tuple[Values, str, Values | None]:
    """η_tot and its reference; and where it is the effective one of (C.5), the actual η_tot of the whole."""
    method, assembly, stated = block.method, at.assembly, at.losses
    if isinstance(stated.total_factor, Spectrum):
        return (
            method.loss_factors(stated.total_factor, "The loss factor", (*place, "total_factor")),
            "Given",
            None,
        )
    if stated.total_factor is not None:
        return stated.total_factor * np.ones_like(method.hz), "Given", None
    internal = assembly.need("internal_loss", at.place)
    block.later(
        lambda block: block.parameter(
            f"Internal loss factor of {at.title}", f"η_int,{at.name}", assembly.code, internal, "", 4
        )
    )
    if stated.constant is not None:
        reference = method.cite(f"(C.6) with c = {size(stated.constant)}")
        return losses.typical_loss_factor(method.loss_hz, internal, stated.constant), reference, None
    critical_hz = assembly.need("critical_hz", at.place)
    mass = assembly.need("mass_kg_m2", at.place)
    perimeter, source = (stated.perimeter_m, "Given") if stated.perimeter_m is not None else at.perimeter()

    def record(block: Block) -> None:
        block.parameter(
            f"Critical frequency of {at.title}", f"f_c,{at.name}", assembly.code, critical_hz, "Hz"
        )
        block.parameter(f"Edge losses of {at.title}", f"Σl·α_{at.name}", source, perimeter, "m", 3)

    block.later(record)

    def over(area_m2: Values) -> Values:
        return losses.total_loss_factor(
            method.standard,
            method.loss_hz,
            internal=internal,
            mass_kg_m2=mass,
            critical_hz=critical_hz,
            area_m2=area_m2,
            radiation=radiation,
            perimeter_m=perimeter,
        )

    whole = stated.whole_sides_m
    actual = over(greater(whole[0] * whole[1], at.area_m2)) if whole else None
    return over(at.area_m2), method.cite("(C.1)", "ISO 15712-1, Eq. C.1"), actual
