"""The changes that a consultant makes to layers, each with its words. None asks whether it helps."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, groupby, islice, product
from typing import NamedTuple

from acoustics.engine.build_ups.estimate import AssemblyEstimate
from acoustics.engine.build_ups.families.arrangement import IN_A_CAVITY, depth_of
from acoustics.engine.build_ups.layers import Layer, parse, short_code_of

Layers = tuple[Layer, ...]
FIRST, LAST = 0, 1
_MOST_SHEETS = 3
_ORDINALS = {2: "second", 3: "third"}
# Less than this is a dab of adhesive, or a packer.
_LEAST_CAVITY_MM = 20
_FREE_STUDS = parse("AIR10_SS48(600)_GFB45")
# Sizes in which these are commonly made, in mm, and stiffnesses in MN/m³.
_SIZES_MM = {
    "WS": (89, 140, 184),
    "SS": (48, 70, 92, 152),
    "BLK": (100, 140, 190, 240, 290),
    "CS": (115, 150, 175, 200, 240, 300, 365),
    "HCON": (150, 203, 254, 305, 400),
    "CLT": (105, 140, 175, 210, 245, 315),
}
_THICKER_BY_MM = (20, 50, 100)
_STIFFNESSES = (100, 50, 30, 20, 15, 10, 7, 5)


class Stack(NamedTuple):
    """The frame or the bare element, and each face from it outward. A lining by itself is a last face."""

    faces: tuple[Layers, Layers]
    core: Layers = ()
    floor: bool = False
    loadbearing: bool = True

    @classmethod
    def of(cls, estimate: AssemblyEstimate, *, floor: bool, loadbearing: bool) -> "Stack":
        layers = estimate.layers
        frames = [index for index, layer in enumerate(layers) if layer.role == "frame"]
        if estimate.frames:
            start, end = frames[0], frames[-1] + 1
            while layers[start - 1].part in ("fibre", "gap"):
                start -= 1
            while layers[end].part in ("fibre", "gap"):
                end += 1
        else:
            before, after = (code.count("_") + 1 if code else 0 for code in estimate.linings)
            start, end = before, len(layers) - after
        return cls((layers[:start][::-1], layers[end:]), layers[start:end], floor, loadbearing)

    @property
    def short_code(self) -> str:
        return short_code_of((*self.faces[FIRST][::-1], *self.core, *self.faces[LAST]))

    @property
    def frames(self) -> Layers:
        return _of(self.core, "studs", "joists")


# What a rule gives, the mildest first: words with {} for the place, and the layers that result.
Ways = Iterator[tuple[str, Layers]]


def _of(layers: Layers, *parts: str) -> Layers:
    return tuple(layer for layer in layers if layer.part in parts)


def _swapped(layers: Layers, old: Layer, *new: Layer) -> Layers:
    at = max(index for index, layer in enumerate(layers) if layer == old)
    return (*layers[:at], *new, *layers[at + 1 :])


def _from_to(old: float, new: float) -> str:
    return f"from {old:g} to {new:g} mm"


def _next_sizes(layer: Layer) -> Sequence[float]:
    if layer.material not in _SIZES_MM:
        return [layer.thickness_mm + more for more in _THICKER_BY_MM]
    return [size for size in _SIZES_MM[layer.material] if size >= layer.thickness_mm + 15][:3]


def _boarded(face: Layers) -> bool:
    return bool(face) and face[-1].part == "board"


def _more_board(face: Layers, stack: Stack) -> Ways:
    if not _boarded(face):
        return
    outer, sheets = face[-1], sum(layer.count for layer in _of(face, "board"))
    for more in range(1, _MOST_SHEETS - sheets + 1):
        what = f"a {_ORDINALS[sheets + 1]} {outer.thickness_mm:g} mm board"
        what = what if more == 1 else f"two more {outer.thickness_mm:g} mm boards"
        yield f"Add {what} on {{}}", (*face[:-1], replace(outer, count=outer.count + more))


def _heavier_board(face: Layers, stack: Stack) -> Ways:
    light = [layer for layer in _of(face, "board") if layer.thickness_mm < 15 and not layer.density_kg_m3]
    if light and _boarded(face):
        size = 15 if light[0].thickness_mm == 12.5 else 16
        heavier = (replace(one, material="G", thickness_mm=size) if one in light else one for one in face)
        yield f"Use {size} mm fire-rated board for the {light[0].thickness_mm:g} mm on {{}}", tuple(heavier)


def _channels(face: Layers, stack: Stack) -> Ways:
    """Not under a panel, which may brace the wall, nor where the leaves are parted already."""
    if not (stack.frames or _of(face, *IN_A_CAVITY)):
        return
    carrier = stack.faces[FIRST] + stack.faces[LAST] if stack.frames else face
    parted = len(stack.frames) > 1 or any(layer.material == "RC" for layer in carrier)
    if parted or not _boarded(face) or _of(face, "panel", "studs", "resilient"):
        return
    channel = Layer("RC", 13, spacing_mm=406 if stack.floor else 610)
    words = "Put resilient channels behind the board on {}"
    if stiff := [layer for layer in face if layer.material == "FC"]:
        yield words, _swapped(face, stiff[0], replace(stiff[0], material="RC"))
    else:
        behind = _of(face, *IN_A_CAVITY)
        yield words, (*behind, channel, *face[len(behind) :])


def _free_studs(face: Layers, stack: Stack) -> Ways:
    behind = _of(face, *IN_A_CAVITY)
    if behind and _boarded(face) and not (stack.frames or stack.floor or _of(face, "studs", "resilient")):
        words = "Put free-standing 48 mm studs and glass fibre behind the board on {}"
        yield words, (*_FREE_STUDS, *face[len(behind) :])


def _widened(layers: Layers, steps_mm: Sequence[float], where: str) -> Ways:
    gap = next(iter(_of(layers, "gap")), None)
    for more in steps_mm:
        if gap:
            wider = replace(gap, thickness_mm=gap.thickness_mm + more)
            words = f"Widen the gap {where} {{}} {_from_to(gap.thickness_mm, wider.thickness_mm)}"
            yield words, _swapped(layers, gap, wider)
        else:
            yield f"Leave a gap of {more:g} mm behind the studs on {{}}", (Layer("AIR", more), *layers)


def _lining_gap(face: Layers, stack: Stack) -> Ways:
    spaced = _of(face, "studs") or depth_of(_of(face, "gap")) >= _LEAST_CAVITY_MM
    if spaced and not stack.frames:
        yield from _widened(face, (50, 100) if stack.floor else (25, 50), "behind the board on")


def _filled(layers: Layers, depth_mm: float, present: Layers, where: str) -> Ways:
    filled = sum(layer.thickness_mm for layer in present)
    if depth_mm < _LEAST_CAVITY_MM or filled >= 0.7 * depth_mm:
        return
    own = _of(layers, "fibre")
    if own:
        fibre = replace(own[-1], thickness_mm=own[-1].thickness_mm + depth_mm - filled)
        yield (
            f"Thicken the {fibre.name} {where} {{}} {_from_to(filled, depth_mm)}",
            _swapped(layers, own[-1], fibre),
        )
    else:
        beside = max(_of(layers, *IN_A_CAVITY), key=lambda layer: layer.thickness_mm)
        fibre = Layer("GFB", depth_mm - filled)
        yield f"Add {fibre.label} {where} {{}}", _swapped(layers, beside, beside, fibre)


def _lining_fibre(face: Layers, stack: Stack) -> Ways:
    if not stack.frames:
        yield from _filled(
            face, min(depth_of(_of(face, *IN_A_CAVITY)), 150), _of(face, "fibre"), "behind the board on"
        )


def _softer(face: Layers, stack: Stack) -> Ways:
    """Only of a stated stiffness: otherwise the gain would be that over a guess."""
    for layer in _of(face, "resilient")[:1]:
        now = layer.stiffness_mn_m3 or 0
        for softer in [value for value in _STIFFNESSES if value <= 0.75 * now][:3]:
            words = f"Use a softer {layer.name} on {{}}, {softer} MN/m³ in place of {now:g}"
            yield words, _swapped(face, layer, replace(layer, stiffness_mn_m3=softer))


def _topping(face: Layers, stack: Stack) -> Ways:
    if poured := _of(face, "topping", "concrete"):
        layer = poured[-1]
        for thicker in (layer.thickness_mm + 15, layer.thickness_mm + 30):
            words = f"Thicken the {layer.name} on {{}} {_from_to(layer.thickness_mm, thicker)}"
            yield words, _swapped(face, layer, replace(layer, thickness_mm=thicker))
    elif stack.floor and stack.frames and face is stack.faces[FIRST] and (decks := _of(face, "panel")):
        for topping in (Layer("GCON", 25), Layer("GCON", 38)):
            yield f"Pour {topping.label} on {{}}", _swapped(face, decks[-1], decks[-1], topping)


def _frame_depth(core: Layers, stack: Stack) -> Ways:
    if len(stack.frames) == 2:
        yield from _widened(core, (25, 50), "in")
    elif stack.frames and (studs := stack.frames[0]).material in ("WS", "SS"):
        for size in _next_sizes(studs)[:2]:
            words = f"Deepen the studs of {{}} {_from_to(studs.thickness_mm, size)}"
            yield words, _swapped(core, studs, replace(studs, thickness_mm=size))


def _stud_spacing(core: Layers, stack: Stack) -> Ways:
    studs = _of(core, "studs")
    if len(studs) == 1 and not stack.loadbearing and (now := studs[0].spacing_mm or 406) < 500:
        wider = 610 if now in (305, 406) else 600
        words = f"Space the studs of {{}} at {wider} mm in place of {now} mm"
        yield words, _swapped(core, studs[0], replace(studs[0], spacing_mm=wider))


def _frame_fibre(core: Layers, stack: Stack) -> Ways:
    if stack.frames:
        present = _of(core + stack.faces[FIRST] + stack.faces[LAST], "fibre")
        yield from _filled(core, min(depth_of(stack.frames), 300), present, "in the cavity of")


def _thicker(core: Layers, stack: Stack) -> Ways:
    """The two leaves of a cavity wall together, if they are alike."""
    if solid := _of(core, "concrete", "masonry", "clt"):
        main = max(solid, key=lambda layer: (layer.part == "clt", layer.thickness_mm))
        name = f"two leaves of {main.name}" if solid.count(main) == 2 else main.name
        for size in _next_sizes(main):
            thicker = (replace(layer, thickness_mm=size) if layer == main else layer for layer in core)
            yield f"Thicken the {name} of {{}} {_from_to(main.thickness_mm, size)}", tuple(thicker)


class Rule(NamedTuple):
    """Rules of one `kind` are alike to the user. `points` are for a disturbance that sizes do not show.

    One that `remounts` a lining's board gives it another family, within the one formula for a board over a cavity.
    """

    kind: str
    ways: Callable[[Layers, Stack], Ways]
    on_a_face: bool
    points: float = 0
    remounts: bool = False


# In the order in which they are made, so that fibre fills the cavity as it will be.
_RULES = (
    Rule("core", _thicker, False),
    Rule("gap", _frame_depth, False),
    Rule("frame", _stud_spacing, False, 2),
    Rule("frame", _free_studs, True, remounts=True),
    Rule("gap", _lining_gap, True),
    Rule("frame", _channels, True, 1, remounts=True),
    Rule("fibre", _frame_fibre, False),
    Rule("fibre", _lining_fibre, True),
    Rule("board", _heavier_board, True),
    Rule("board", _more_board, True),
    Rule("softer", _softer, True, 1),
    Rule("topping", _topping, True),
)


class Move(NamedTuple):
    """One way of a rule, on these faces or else in the core. `words` has {} for the place."""

    rule: Rule
    way: int
    faces: tuple[int, ...]
    words: str = ""

    @property
    def points(self) -> float:
        return self.rule.points * (self.way + 1) * max(1, len(self.faces))

    def made(self, stack: Stack) -> "tuple[Move, Stack] | None":
        """None where it does not apply. On both faces, the same words must tell it."""
        parts = [stack.faces[face] for face in self.faces] or [stack.core]
        found = [way for part in parts for way in islice(self.rule.ways(part, stack), self.way, self.way + 1)]
        if len(found) < len(parts) or len({words for words, _ in found}) > 1:
            return None
        worded = self._replace(words=found[0][0])
        if not self.faces:
            return worded, stack._replace(core=found[0][1])
        faces = dict(enumerate(stack.faces)) | {at: way[1] for at, way in zip(self.faces, found, strict=True)}
        return worded, stack._replace(faces=(faces[FIRST], faces[LAST]))


def single_moves(stack: Stack, faces: Sequence[int]) -> list[Move]:
    """In the core, and on each or both of these faces. Channels go on one face of a frame only."""
    found = []
    for rule in _RULES:
        places: list[tuple[int, ...]] = [(face,) for face in faces] if rule.on_a_face else [()]
        if len(places) == 2 and not stack.floor and not (stack.frames and rule.ways is _channels):
            places.append((FIRST, LAST))
        for place in places:
            found += [made[0] for way in range(3) if (made := Move(rule, way, place).made(stack))]
    return found


def together(stack: Stack, moves: Sequence[Move]) -> tuple[tuple[Move, ...], Stack] | None:
    """Each worded for the layers as it finds them. None if one leaves nothing for the next."""
    worded = []
    for move in moves:
        if (made := move.made(stack)) is None:
            return None
        worded.append(made[0])
        stack = made[1]
    return tuple(worded), stack


def sets_of(moves: Sequence[Move], size: int) -> list[tuple[Move, ...]]:
    """With no rule twice."""
    by_rule = [list(alike) for _, alike in groupby(moves, lambda move: move.rule)]
    return [some for rules in combinations(by_rule, size) for some in product(*rules)]
