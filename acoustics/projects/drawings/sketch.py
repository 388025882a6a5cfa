"""A small drawing of a junction, made once and turned to suit its edge.

`u` runs along the flanking elements from the source room (negative) to the receiving room. `v` runs along
the separating element, from the junction into the rooms. Styles are presentation attributes, without
patterns or markers, so that browsers and WeasyPrint draw the same.
"""

from html import escape
from typing import Literal

from django.utils.safestring import SafeString, mark_safe

Build = Literal["heavy", "framed", "clt", "unknown"]
Point = tuple[float, float]
WIDTH, HEIGHT = 120, 84
INK, FAINT, ACCENT = "#33424f", "#8795a1", "#0b6285"
_FILLS = {"heavy": "#c3cbd2", "framed": "#fbf3d5", "clt": "#e2c79b", "unknown": "#eceff2"}
_STUD_SPACING = 13


class Sketch:
    """`half` is how far the flanking elements reach, `reach` the separating one, and `beyond` its continuation."""

    def __init__(self, *, stacked: bool, edge: int) -> None:
        self.stacked = stacked
        self.view = "Section" if stacked or edge in (1, 3) else "Plan"
        self.half, self.reach, self.beyond = (40, 72, 32) if stacked else (56, 56, 24)
        self._sense = 1 if edge in ((1, 2) if stacked else (2, 3)) else -1
        self._shapes: list[str] = []

    def _place(self, u: float, v: float) -> Point:
        across = (v - (self.reach - self.beyond) / 2) * self._sense
        return (WIDTH / 2 + across, HEIGHT / 2 + u) if self.stacked else (WIDTH / 2 + u, HEIGHT / 2 + across)

    def _steps(self, points: tuple[Point, ...]) -> str:
        return "M" + "L".join("{:.1f} {:.1f}".format(*self._place(*point)) for point in points)

    def lines(self, *runs: tuple[Point, ...], colour: str = INK, width: float = 0.8, dash: str = "") -> None:
        dashes = f' stroke-dasharray="{dash}"' if dash else ""
        steps = "".join(map(self._steps, runs))
        self._shapes.append(
            f'<path d="{steps}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>'
        )

    def area(self, *corners: Point, fill: str, outline: str = INK, dash: str = "") -> None:
        dashes = f' stroke-dasharray="{dash}"' if dash else ""
        self._shapes.append(
            f'<path d="{self._steps(corners)}z" fill="{fill}" stroke="{outline}" stroke-width="0.8"{dashes}/>'
        )

    def box(self, u: Point, v: Point, fill: str, outline: str = INK, dash: str = "") -> None:
        self.area(
            (u[0], v[0]), (u[1], v[0]), (u[1], v[1]), (u[0], v[1]), fill=fill, outline=outline, dash=dash
        )

    def ghost(self, u: Point, v: Point) -> None:
        """An element that the calculation does not count, or that may not be there."""
        self.box(u, v, "#fff", FAINT, "2.5 2")

    def element(self, u: Point, v: Point, build: Build) -> None:
        """A wall or floor: plain if heavy, with studs if framed, with layers if cross-laminated."""
        self.box(u, v, _FILLS[build])
        (u0, u1), (v0, v1) = sorted(u), sorted(v)
        along_u = u1 - u0 > v1 - v0
        (start, end), (near, far) = ((u0, u1), (v0, v1)) if along_u else ((v0, v1), (u0, u1))
        runs: list[tuple[Point, ...]] = []
        if build == "framed":
            count = max(2, round((end - start) / _STUD_SPACING))
            runs = [
                ((at, near), (at, far)) for n in range(1, count) for at in [start + (end - start) * n / count]
            ]
        elif build == "clt":
            runs = [((start, at), (end, at)) for n in (1, 2) for at in [near + (far - near) * n / 3]]
        if runs:
            turned = runs if along_u else [tuple((b, a) for a, b in run) for run in runs]
            self.lines(*turned, width=1.2 if build == "framed" else 0.4)

    def ring(self, radius: float, dash: str = "") -> None:
        x, y = self._place(0, 0)
        dashes = f' stroke-dasharray="{dash}"' if dash else ""
        self._shapes.append(
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" fill="none" stroke="{ACCENT}" '
            f'stroke-width="1.1"{dashes}/>'
        )

    def arrow(self, *points: Point) -> None:
        """A route of the sound, whose last leg runs along `u` or `v`."""
        (u0, v0), (u, v) = points[-2:]
        du, dv = (u > u0) - (u < u0), (v > v0) - (v < v0)
        back_u, back_v = u - 5 * du, v - 5 * dv
        self.lines((*points[:-1], (back_u, back_v)), colour=ACCENT, width=1.1)
        wings = (back_u + 2.2 * dv, back_v + 2.2 * du), (back_u - 2.2 * dv, back_v - 2.2 * du)
        self.area((u, v), *wings, fill=ACCENT, outline="none")

    def text(self, u: float, v: float, words: str, size: float = 11, colour: str = "#17232e") -> None:
        x, y = self._place(u, v)
        self._shapes.append(
            f'<text x="{x:.1f}" y="{y + size * 0.36:.1f}" font-family="Inter, sans-serif" font-size="{size}" '
            f'text-anchor="middle" fill="{colour}">{escape(words)}</text>'
        )

    def svg(self, name: str) -> SafeString:
        return mark_safe(
            f'<svg xmlns="http://www.w3.org/2000/svg" class="junction-drawing" role="img" '
            f'aria-label="{escape(name)}" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}">'
            f"{''.join(self._shapes)}</svg>"
        )
