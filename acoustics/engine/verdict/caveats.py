"""The words that go with a verdict: what it rests on, what it is subject to, and why there is none."""

import math
from collections.abc import Iterable, Sequence

from ..calculate import separating_stc
from ..junctions.framed import TimberFrame
from ..result import Result
from ..spectra.decibels import figure, first
from ..spectra.rated import Rated
from ..working.notes import INCOMPLETE, Note
from .margins import SHARE_THAT_MATTERS, shaped
from .requirement import Requirement


def unchecked_limits(result: Result, requirement: Requirement) -> tuple[str, ...]:
    if not (requirement.impact_quantity and result.pair.vertical) or result.pair.impact:
        return ()
    limit = {"required": "required", "recommended": "recommended", "guidance": "guideline"}
    return (
        f"Impact sound is not checked, though this floor has a {limit[requirement.impact_binding]} limit for it.",
    )


def provisos(result: Result, *, passes: bool) -> tuple[str, str]:
    """What the verdict is subject to, and which paths cannot make up for the others."""
    unit = "" if result.method.nrc else " dB"
    conditions = [
        f"{each.path} ({each.name}) reaches {each.quantity} {figure(each.taken)}{unit}"
        + (" in place" if each.place[0] == "junctions" else "")
        for each in result.specifications
        if each.taken is not None and (passes or each.least is not None)
    ]
    hopeless = [each for each in result.specifications if each.least is None]
    goal = "design margin" if passes else "requirement"
    return (
        f"{'This holds provided' if passes else 'It is not enough'} that {_in_words(conditions)}."
        if conditions
        else "",
        f"No rating of {_in_words([each.path for each in hopeless])} would meet the {goal}: the other paths "
        "use it up."
        if hopeless
        else "",
    )


def _in_words(items: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))


def why_not(result: Result, requirement: Requirement, quantity: str, name: str) -> str:
    method = result.method
    if quantity == "stc":
        return (
            "The requirement is for the STC of the separating assembly, which this pair's data does not give."
        )
    if method.nrc or quantity in ("astc", "nnic"):
        return (
            f"The requirement is for {name}, but this pair is calculated as {method.standard.rating_name}. "
            "Change the standard or the requirement."
        )
    column, term = 1 + requirement.column, ("", "C", "Ctr")[requirement.column]
    if method.detailed:
        codes = dict.fromkeys(data.code for data, better in shaped(result, requirement.column) if better)
        return (
            f"{name} cannot be worked out by band: a single number does not give the {term} of {', '.join(codes)}. "
            "Give a spectrum, build it from layers, or use the simplified method."
        )
    lacking = dict.fromkeys(data.code for data in result.data if math.isnan(first(data.ratings[..., column])))
    return f"{name} cannot be worked out: there is no {term} for {', '.join(lacking)}."


def qualifying_notes(result: Result) -> list[Note]:
    """The notes whose caveat belongs with a verdict. Those that share a caveat are weighed together."""
    notes = [note for note in result.notes if note.caveat]

    def matters(caveat: str) -> bool:
        reach = [place for note in notes if note.caveat == caveat for place in note.reach]
        return result.share_at(reach) >= SHARE_THAT_MATTERS

    return [note for note in notes if not note.reach or matters(note.caveat)]


def rests_on(notes: Iterable[Note], used: Sequence[Rated]) -> tuple[str, ...]:
    kinds = {note.kind for note in notes} | {data.basis for data in used}
    soft = " and ".join(kind for kind in ("estimated", "interpolated") if kind in kinds)
    lists = "; ".join(dict.fromkeys(data.reference for data in used if data.basis == "listed"))
    bases = (soft and f"{soft} data", lists and f"values listed in {lists}")
    return tuple(f"This verdict rests on {basis}." for basis in bases if basis)


def other_caveats(result: Result, requirement: Requirement) -> list[str]:
    caveats = list(dict.fromkeys(note.caveat for note in qualifying_notes(result)))
    if requirement.quantity == "stc" and INCOMPLETE in caveats:
        caveats.remove(INCOMPLETE)
    return caveats


def routes_not_accepted(result: Result, requirement: Requirement) -> list[str]:
    caveats = []
    if requirement.mixed_simplified_warning and not result.method.detailed and _mixed(result):
        caveats.append(requirement.mixed_simplified_warning)
    timber = any(isinstance(junction, TimberFrame) for junction in result.pair.junctions)
    if timber and requirement.unmeasured_junctions_warning:
        caveats.append(requirement.unmeasured_junctions_warning)
    return caveats


def _mixed(result: Result) -> bool:
    pair = result.pair
    surfaces = [surface for junction in pair.junctions for surface in (junction.source, junction.receiving)]
    assemblies = [pair.separating.assembly, *(surface.assembly for surface in surfaces if surface.assembly)]
    return len({assembly.reverberant for assembly in assemblies}) > 1


def information_for(result: Result, requirement: Requirement, quantity: str) -> tuple[str, ...]:
    lines = []
    if quantity != requirement.quantity and requirement.small_area_m2 is not None:
        small = f"The shared area is under {figure(requirement.small_area_m2)} m²"
        lines.append(f"{'The rooms share no area' if result.pair.diagonal else small}, so Dn,w is judged.")
    if requirement.decimals_for(result):
        lines.append("The value is judged to 0.1 dB, not rounded to a whole number.")
    if requirement.other_route:
        stc = first(separating_stc(result.pair)) if requirement.other_route_stc is not None else math.nan
        found = "" if math.isnan(stc) else f" The separating assembly has STC {figure(stc, 0)}."
        lines.append(f"{requirement.other_route}{found}")
    if requirement.note:
        lines.append(requirement.note)
    return tuple(lines)
