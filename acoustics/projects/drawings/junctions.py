"""A drawing of each type of junction. It shows what meets what, and is not to scale."""

from collections.abc import Callable
from typing import Any

from django.utils.safestring import SafeString

from catalog.library import Library

from ..schema import ConstructionSpec
from .sketch import ACCENT, FAINT, INK, Build, Sketch

T = 5  # half the thickness of an element
_LINING, _GAP = 3, 4
_SOURCE_ROOM, _RECEIVING_ROOM = "#fbe9e0", "#f1f6f9"
_USUAL_BUILDS: dict[str, Build] = {
    **dict.fromkeys(("rigid-cross", "rigid-t", "flexible", "staggered", "diagonal"), "heavy"),
    **dict.fromkeys(("corner", "thickness-change"), "heavy"),
    **dict.fromkeys(("clt-t", "clt-cross"), "clt"),
    **dict.fromkeys(("timber-frame", "given-dvn"), "framed"),
}


class _Drawing(Sketch):
    """The parts that most junctions share. `side` is −1 in the source room and 1 in the receiving room."""

    def __init__(self, spec: ConstructionSpec, index: int, library: Library | None) -> None:
        super().__init__(stacked=spec.orientation == "vertical", edge=spec.edge_of(index))
        self.junction: Any = spec.junctions[index]
        self._library = library
        separating, junction = spec.separating, self.junction
        self.linings = {
            "D": separating.source_lining,
            "d": separating.receiving_lining,
            "F": junction.source_lining,
            "f": junction.receiving_lining,
        }
        self.separating_build = self._build(separating.assembly)
        self.flanking_build = self._build(self._flanking_code())

    def _flanking_code(self) -> str | None:
        if code := getattr(self.junction, "assembly", None):
            return str(code)
        tested = self._library and self._library.junctions.get(getattr(self.junction, "data", ""))
        return tested.tested_flanking if tested else None

    def _build(self, code: str | None) -> Build:
        record = self._library.assemblies.get(code) if self._library and code else None
        return record.structure if record else _USUAL_BUILDS.get(self.junction.type, "unknown")

    def rooms(self) -> None:
        self.box((-self.half, 0), (0, self.reach), _SOURCE_ROOM, "none")
        self.box((0, self.half), (0, self.reach), _RECEIVING_ROOM, "none")

    def separating(self, start: float = T, half_thickness: float = T) -> None:
        self.element((-half_thickness, half_thickness), (start, self.reach), self.separating_build)

    def continuation(self, start: float = T) -> None:
        self.element((-T, T), (-self.beyond, -start), self.separating_build)

    def flanking(self, v: float = 0) -> None:
        self.element((-self.half, self.half), (v - T, v + T), self.flanking_build)

    def flanking_half(self, side: int, start: float = T, half_thickness: float = T) -> None:
        self.element((side * start, side * self.half), (-half_thickness, half_thickness), self.flanking_build)

    def surface(self, name: str, u: float, v: float, along: str, sense: int, end: float) -> None:
        """Name the face that runs from (u, v) to `end` along an axis, looking in `sense` across it."""
        if along == "u":
            strip, at = ((u, end), (v, v + sense * _LINING)), (u + (end - u) * 0.72, v + sense * 11)
        else:
            strip, at = ((u, u + sense * _LINING), (v, end)), (u + sense * 11, v + (end - v) * 0.78)
        if self.linings[name]:
            self.box(*strip, ACCENT, "none")
        self.text(*at, name)

    def surfaces(self, names: str = "DdFf", *, wall: float = T, floor: float = T) -> None:
        for name in names:
            side = -1 if name.isupper() else 1
            if name in "Dd":
                self.surface(name, side * wall, floor, "v", side, self.reach)
            else:
                self.surface(name, side * wall, floor, "u", 1, side * self.half)

    def note(self, words: str) -> None:
        """What the data of the junction is, outside the rooms."""
        self.text(self.half * 0.6, -20 if self.stacked else -15, words, 9, ACCENT)


def _rigid_t(d: _Drawing) -> None:
    d.rooms()
    d.flanking()
    d.separating()
    d.surfaces()


def _rigid_cross(d: _Drawing) -> None:
    _rigid_t(d)
    d.continuation()


def _from_data(d: _Drawing, words: str, *, runs_on: bool = False, dash: str = "") -> None:
    """The data says how the junction behaves, not how it is built: the ring stands for the detail."""
    if runs_on:
        d.continuation()
    else:
        d.ghost((-T, T), (-d.beyond, -T))
    _rigid_t(d)
    d.ring(13, dash)
    d.note(words)


def _framed_on_heavy(d: _Drawing) -> None:
    d.rooms()
    if d.separating_build == "heavy":
        d.separating(-T)
        d.flanking_half(-1)
        d.flanking_half(1)
    else:
        if d.separating_build == d.flanking_build == "unknown":
            d.separating_build, d.flanking_build = "framed", "heavy"
        d.flanking()
        d.separating()
    d.surfaces()


def _flexible(d: _Drawing) -> None:
    d.rooms()
    cross, far = d.junction.shape == "cross", T + _GAP
    if d.junction.isolated == "flanking":
        d.separating(-d.beyond if cross else -T)
        for side in (-1, 1):
            d.flanking_half(side, far)
            d.box((side * T, side * far), (-T, T), INK)
    else:
        d.flanking()
        d.separating(far)
        d.box((-T, T), (T, far), INK)
        if cross:
            d.continuation(far)
            d.box((-T, T), (-T, -far), INK)
    d.surfaces()


def _screws(d: _Drawing, *runs: tuple[tuple[float, float], ...]) -> None:
    d.lines(*runs, width=1.3)


def _clt_t(d: _Drawing, start: float = -T) -> None:
    d.rooms()
    d.separating(start)
    for side in (-1, 1):
        d.flanking_half(side)
        _screws(d, ((side * 12, -3), (0, 3)))
    d.surfaces()


def _clt_cross(d: _Drawing) -> None:
    if d.junction.continuous == "separating":
        _clt_t(d, -d.beyond)
        return
    _rigid_cross(d)
    _screws(d, ((-3, 12), (3, 0)), ((-3, -12), (3, 0)))


def _timber_frame(d: _Drawing) -> None:
    detail = d.junction.detail
    d.rooms()
    if detail in ("floor-double-wall", "facade-double-wall") and not d.stacked:
        start = -d.beyond if detail == "floor-double-wall" else T
        for side in (-1, 1):
            d.element((side * 1.5, side * 8), (start, d.reach), d.separating_build)
            d.flanking_half(side, 1.5)
        d.surfaces(wall=8)
        return
    if detail == "floor-double-wall":
        for near, far in ((-T, T), (-T - 13, -T - 3)):
            d.element((-d.half, d.half), (near, far), d.flanking_build)
        d.separating(-T)
        d.continuation(T + 3)
    elif d.stacked:
        d.separating(-d.beyond if detail == "continuous-floor" else -T)
        d.flanking_half(-1)
        d.flanking_half(1)
    else:
        d.flanking()
        d.separating()
        if detail == "continuous-floor":
            d.continuation()
    d.surfaces()


def _suspended_ceiling(d: _Drawing) -> None:
    ceiling = 18
    d.box((-d.half, 0), (ceiling, d.reach), _SOURCE_ROOM, "none")
    d.box((0, d.half), (ceiling, d.reach), _RECEIVING_ROOM, "none")
    d.ghost((-d.half, d.half), (-20, -10))
    if d.junction.absorber_mm:
        d.box((-d.half, d.half), (ceiling - 8, ceiling - 3), "#fbf3d5", FAINT)
    d.lines(*(((u, -10), (u, ceiling - 3)) for u in (-48, -32, 32, 48)), colour=FAINT)
    d.box((-d.half, d.half), (ceiling - 3, ceiling), "#eceff2")
    d.separating(ceiling)
    d.arrow((-22, ceiling + 10), (-22, 1), (22, 1), (22, ceiling + 12))
    d.surfaces(floor=ceiling)


def _diagonal(d: _Drawing) -> None:
    d.reach = d.beyond = (d.reach + d.beyond) // 2
    d.box((-d.half, 0), (0, d.reach), _SOURCE_ROOM, "none")
    d.box((0, d.half), (-d.beyond, 0), _RECEIVING_ROOM, "none")
    d.flanking()
    d.separating()
    d.continuation()
    d.surfaces("DF")
    d.surface("d", T, -T, "v", 1, -d.beyond)
    d.surface("f", T, -T, "u", -1, d.half)


def _runs_on(d: _Drawing, name: str, half_thickness: float = T) -> None:
    """A flanking element in the plane of the separating one, which makes its room the longer."""
    side = -1 if name == "F" else 1
    d.box((0, side * d.half), (-d.beyond, 0), _SOURCE_ROOM if side < 0 else _RECEIVING_ROOM, "none")
    d.element((side * T, side * (T - 2 * half_thickness)), (-d.beyond, 0), d.flanking_build)
    d.surface(name, side * T, 0, "v", side, -d.beyond)


def _staggered(d: _Drawing) -> None:
    long, short, side = ("F", "f", -1) if d.junction.runs_on_in == "source" else ("f", "F", 1)
    d.rooms()
    _runs_on(d, long)
    d.separating(-d.beyond)
    d.flanking_half(-side)
    d.lines(((side * T, 0), (side * d.half, 0)), colour=FAINT, dash="2.5 2")
    d.surfaces(f"Dd{short}")


def _corner(d: _Drawing) -> None:
    """Only the two elements of one path are joined; the others are drawn as not counted."""
    d.rooms()
    if d.junction.path == "Ff":
        _runs_on(d, "f")
        d.ghost((-T, T), (T + _GAP, d.reach))
        d.flanking_half(-1, -T)
        d.surfaces("DdF")
        return
    side = -1 if d.junction.path == "Fd" else 1
    d.ghost((-side * (T + _GAP), -side * d.half), (-T, T))
    d.separating(-T)
    d.flanking_half(side)
    d.surfaces()


def _thickness_change(d: _Drawing) -> None:
    thicker = 8
    d.rooms()
    if d.junction.path == "Ff":
        d.ghost((-T, T), (T + _GAP, d.reach))
        d.flanking_half(-1, 0)
        d.element((0, d.half), (T - 2 * thicker, T), d.flanking_build)
        d.surfaces()
        return
    joined, other, side = ("F", "f", -1) if d.junction.path == "Fd" else ("f", "F", 1)
    d.ghost((-side * (2 * thicker - T + _GAP), -side * d.half), (-T, T))
    _runs_on(d, joined, thicker)
    d.separating(0)
    d.surfaces(f"Dd{other}")


def _no_contact(d: _Drawing) -> None:
    d.rooms()
    d.flanking()
    d.separating(T + _LINING + _GAP)
    d.arrow((-24, 0), (24, 0))
    d.surfaces("Ff")
    d.surfaces("Dd", floor=T + _LINING + _GAP)


def _no_flanking(d: _Drawing) -> None:
    d.rooms()
    d.ghost((-d.half, d.half), (-T, T))
    d.separating()
    d.lines(((-4, -4), (4, 4)), ((-4, 4), (4, -4)), width=1.2)
    d.surfaces()


_PAINTERS: dict[str, Callable[[_Drawing], None]] = {
    "rigid-cross": _rigid_cross,
    "rigid-t": _rigid_t,
    "measured": lambda d: _from_data(d, "test"),
    "framed-on-heavy": _framed_on_heavy,
    "given-kij": lambda d: _from_data(d, "Kij", runs_on=d.junction.kij_db.Dd is not None, dash="3 2"),
    "flexible": _flexible,
    "clt-t": _clt_t,
    "clt-cross": _clt_cross,
    "timber-frame": _timber_frame,
    "given-dvn": lambda d: _from_data(d, "Dv,n", dash="3 2"),
    "given-dnf": lambda d: _from_data(d, "Dn,f"),
    "suspended-ceiling": _suspended_ceiling,
    "staggered": _staggered,
    "diagonal": _diagonal,
    "corner": _corner,
    "thickness-change": _thickness_change,
    "no-contact": _no_contact,
    "specified": lambda d: _from_data(d, "≥ ?", dash="1 2.5"),
    "none": _no_flanking,
}


def junction_view(spec: ConstructionSpec, index: int) -> str:
    """Whether the drawing is a “Section” or a “Plan”."""
    return Sketch(stacked=spec.orientation == "vertical", edge=spec.edge_of(index)).view


def junction_svg(spec: ConstructionSpec, index: int, library: Library | None = None) -> SafeString:
    """The source room is tinted, on the left or above, and a lining is a dark strip.

    With `library`, each element is drawn as its record is built. The markup holds none of the user's text.
    """
    drawing = _Drawing(spec, index, library)
    _PAINTERS[drawing.junction.type](drawing)
    lined = ", ".join(name for name, lining in drawing.linings.items() if lining)
    title = drawing.junction.model_config["title"]
    return drawing.svg(
        f"J{index + 1}, {drawing.view.lower()}: {title}" + (f"; lining on {lined}" if lined else "")
    )
