"""A measured figure, and how they are printed."""

from collections.abc import Iterable
from typing import NamedTuple


class Figure(NamedTuple):
    what: str
    measured: str
    target: str = ""
    met: bool = True


def table(figures: Iterable[Figure]) -> str:
    rows = (
        f"| {what} | {measured} | {target}{'' if met else ' **not met**'} |"
        for what, measured, target, met in figures
    )
    return "\n".join(["| What | Measured | Target |", "|---|---|---|", *rows])
