"""Puts a model's layers into one of the shapes that can be estimated: a core, a frame, a leaf or a lining."""

from dataclasses import replace
from itertools import groupby

from acoustics.engine.build_ups.layers import MATERIALS, Layer

from .materials import FRAMES, MODULI, NoProposalError, Notes, Read, solid_layer


def runs_of(layers: list[Read]) -> list[list[Read]]:
    """Leaves and cavities by turns."""
    return [list(run) for _, run in groupby(layers, lambda one: one.soft)]


def covered(layers: list[Read], notes: Notes) -> list[Read]:
    """Without the soft layers at its end, which nothing covers."""
    end = max((at + 1 for at, one in enumerate(layers) if not one.soft), default=0)
    notes.left_out += [f"{one.name}, which nothing covers" for one in layers[end:] if one.meaning != "air"]
    return layers[:end]


def leaf(layers: list[Read], notes: Notes) -> list[Layer]:
    """Like sheets are counted together."""
    made: list[Layer] = []
    for layer in (solid_layer(one, notes) for one in layers):
        alike = made and replace(made[-1], count=layer.count) == layer
        if alike and made[-1].count + layer.count <= MATERIALS[layer.material].most_count:
            layer = replace(layer, count=made.pop().count + layer.count)
        made.append(layer)
    return made


def _depth(layers: list[Read]) -> float:
    return round(sum(one.mm for one in layers), 1)


def _batts(cavity: list[Read], notes: Notes) -> list[Layer]:
    depth = _depth([one for one in cavity if one.filled])
    for one in cavity:
        if one.meaning in MODULI and not one.filled:
            notes.assumed.append(f"{one.name} may be closed foam, so it does not count as a batt.")
    if depth < MATERIALS["GFB"].thickness_mm.least:
        notes.assumed.append("The cavity is taken as empty: the model shows no batts.")
        return []
    notes.assumed.append("The batts are taken as light glass fibre.")
    return [Layer("GFB", depth)]


def _resilient(layers: list[Read], notes: Notes) -> list[Layer]:
    made = []
    for one in layers:
        stiffness = max(round(1000 * MODULI[one.meaning] / one.mm), 1)
        notes.assumed.append(
            f"{one.name}, {one.mm:g} mm, is given a dynamic stiffness of {stiffness} MN/m³, which is on the stiff "
            "side. Take it from the maker’s sheet."
        )
        made.append(Layer("RES", round(one.mm, 1), stiffness_mn_m3=stiffness))
    return made


def _under_a_lining(spring: list[Read], notes: Notes) -> list[Layer]:
    if all(one.meaning in MODULI for one in spring):
        return _resilient(spring, notes)
    depth, frames = _depth(spring), {one.meaning for one in spring} & {*FRAMES}
    code = "WFUR" if "wood_frame" in frames else "FC"
    if frames and depth <= MATERIALS[code].thickness_mm.most:
        fixing = f"on {MATERIALS[code].name} 406 mm apart"
    else:
        code, fixing = "AIR", "by dabs, brackets or plain hangers"
    notes.assumed.append(
        f"The lining is taken to be fixed to the base, {fixing}. "
        "Studs that stand free, or resilient channels, do better."
    )
    return [Layer(code, depth), *_batts(spring, notes)]


def lining(layers: list[Read], notes: Notes) -> list[Layer]:
    """From the base outward."""
    made = []
    for run in runs_of(covered(layers, notes)):
        made += _under_a_lining(run, notes) if run[0].soft else leaf(run, notes)
    return made


def with_core(layers: list[Read], notes: Notes) -> list[Layer]:
    """Concrete, masonry or solid timber, with what is on either face."""
    cores = [at for at, one in enumerate(layers) if one.structural]
    start, end = cores[0], cores[-1] + 1
    gap = next((at for at in range(start, end) if layers[at].soft), None)
    if gap is not None and all(layers[at].meaning == "solid_timber" for at in cores):
        notes.assumed.append(
            "Two panels of solid timber with a cavity cannot be estimated, so only the first counts. "
            "The whole does better: choose a test of it, if you have one."
        )
        notes.left_out += [one.name for one in layers[gap:] if one.meaning != "air"]
        return with_core(layers[:gap], notes)
    core = []
    for run in runs_of(layers[start:end]):
        if run[0].soft:
            notes.assumed.append(
                "The leaves are taken to have soft ties or none, and their cavity earns no credit. "
                "This is the favourable reading, so check it: stiff ties do worse."
            )
        core += [Layer("AIR", _depth(run))] if run[0].soft else leaf(run, notes)
    return [*lining(layers[:start][::-1], notes)[::-1], *core, *lining(layers[end:], notes)]


def _frame(cavity: list[Read], upright: bool, notes: Notes) -> list[Layer]:
    frames = [one for one in cavity if one.meaning in FRAMES]
    steel = {one.meaning for one in frames} - {"frame"} == {"steel_frame"}
    code = ("SS" if steel else "WS") if upright else ("SJ" if steel else "WJ")
    said = any(one.meaning != "frame" for one in frames)
    notes.assumed.append(
        f"The {MATERIALS[code].name} are taken to be {'loadbearing and ' if steel else ''}406 mm apart, "
        "with the boards fixed straight to them."
        if said
        else f"The model does not say what carries the boards, so {MATERIALS[code].name} 406 mm apart are taken."
        + (" Light steel studs do better." if upright else "")
    )
    if upright and len(frames) == 2:
        between = cavity[cavity.index(frames[0]) + 1 : len(cavity) - 1 - cavity[::-1].index(frames[1])]
        if any(one.meaning == "air" for one in between):
            notes.assumed.append("The two rows of studs are taken not to touch.")
            first, last = (Layer(code, round(one.mm, 1)) for one in frames)
            return [first, Layer("AIR", round(_depth(cavity) - _depth(frames), 1)), last]
    return [Layer(code, _depth(cavity))]


def framed(layers: list[Read], upright: bool, notes: Notes) -> list[Layer]:
    """Leaf, cavity, leaf. A floor may have a floating layer on top."""
    *above, cavity, last = runs_of(layers)
    floating = not upright and len(above) == 3 and all(one.meaning in MODULI for one in above[1])
    if len(above) > 1 and not floating:
        raise NoProposalError("It has more than one cavity, and three leaves cannot be estimated.")
    first = [layer for run in above for layer in (_resilient if run[0].soft else leaf)(run, notes)]
    return [*first, *_frame(cavity, upright, notes), *_batts(cavity, notes), *leaf(last, notes)]
