"""The entry point for impact sound."""

from dataclasses import replace

from ..errors import InputError
from ..rooms.inputs import RoomPair
from ..rooms.site import Site
from ..spectra.decibels import anywhere
from ..spectra.rated import Lining
from ..working.notes import INCOMPLETE
from .method import From100Hz, ImpactMethod
from .paths import Paths
from .result import ImpactResult, total_level
from .tapping import Tapping


def tapping_on(pair: RoomPair, method: ImpactMethod, soft_coverings: bool) -> Tapping:
    """A covering that is still to be specified is not there yet."""
    return Tapping(method, pair.covering if isinstance(pair.covering, Lining) else None, soft_coverings)


def calculate_impact(pair: RoomPair, *, soft_coverings: bool = True) -> ImpactResult:
    """Every impact path of a room pair, or of a batch of variants, and their sum; ISO 12354-2 (1) and (2).

    The pair must be one whose airborne sound can be calculated.
    """
    if pair.standard.nrc and not pair.detailed:
        raise _needs_bands(pair, soft_coverings)
    method = ImpactMethod(pair.standard, pair.detailed, pair.octave)
    site, tapping = Site(pair, method.airborne), tapping_on(pair, method, soft_coverings)
    paths = Paths(site, tapping)
    if pair.vertical and not site.diagonal:
        paths.add_direct()
    for edge in site.edges:
        if edge.junction.structural and (pair.vertical or edge.position == 1):
            paths.add_junction(edge)
    blocks = tuple(paths.blocks.values())
    if not any(block.paths for block in blocks):
        raise _without_paths(site)
    for reason, edges in paths.uncounted.items():
        names = ", ".join(edge.name for edge in edges)
        tapping.log.omit(f"{names}: {reason}, so impact sound by that route is not counted.", edges[0].place)
    _note_scope(site, tapping)
    site.release()
    return ImpactResult(
        pair,
        method,
        blocks,
        total_level(path for block in blocks for path in block.paths),
        tuple(tapping.log.notes.values()),
        tuple(note for note in site.log.notes.values() if note.caveat != INCOMPLETE),
        (*tapping.log.data, *site.log.data),
        tapping.estimated,
    )


def _needs_bands(pair: RoomPair, soft_coverings: bool) -> InputError:
    """Says at once what the detailed method would lack, so that it is no second dead end."""
    text = "AIIC and NISR are rated from a spectrum, which the simplified method does not give."
    try:
        calculate_impact(replace(pair, detailed=True), soft_coverings=soft_coverings)
    except InputError as error:
        lacks = error.message.partition(" Use the simplified")[0]
        return InputError(f"{text} The detailed method does, but needs more data. {lacks}", ("method",))
    return InputError(f"{text} Choose the detailed method.", ("method",))


def _without_paths(site: Site) -> InputError:
    if site.diagonal:
        return InputError(
            "The source room's floor does not reach the edge that these rooms share, so ISO 12354-2 has no path. "
            "Make the upper room the source, with the junction at its floor.",
            ("junctions", 0, "edge"),
        )
    at_floor = site.structure_at[1]
    return InputError(
        "Impact sound reaches the next room through the junction at the floor, which has no data for it. "
        "Describe that junction by its elements, or choose one with a measured Ln,f.",
        (*at_floor[0].place, "type") if at_floor else ("junctions",),
    )


def _note_scope(site: Site, tapping: Tapping) -> None:
    pair, log, airborne = site.pair, tapping.log, tapping.method.airborne
    for position, parts in site.structure_at.items() if not site.diagonal else ():
        covered = sum(edge.length_m for edge in parts)
        if (pair.vertical or position == 1) and anywhere(covered < 0.99 * pair.sides_m[(position - 1) % 2]):
            where = "along the rest of" if parts else "at"
            log.omit(
                f"No impact sound is counted {where} edge {position}, which has no junction.", ("junctions",)
            )
    if not pair.vertical or site.diagonal:
        log.note("assumption", "Impact sound is for one direction only: from the floor of the source room.")
    if isinstance(airborne, From100Hz):
        log.note(
            "assumption",
            "We know of no procedure by ASTM or NRC that predicts impact sound with flanking. "
            "AIIC and NISR are the levels of ISO 12354-2, rated to ASTM E989.",
        )
        if airborne.extended:
            log.note(
                "interpolated",
                f"The airborne data of {', '.join(airborne.extended)} starts at 125 Hz. "
                "For impact sound, that band stands in for 100 Hz.",
            )
