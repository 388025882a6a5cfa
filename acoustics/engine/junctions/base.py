"""What every junction kind has."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

from ..decibels import Values
from ..inputs import Losses, Role, Surface

if TYPE_CHECKING:
    from ..site import Edge


@dataclass(frozen=True, eq=False)
class Joint:
    """Kij in dB by path. "Dd" is into the separating element's continuation, where it has one."""

    indices: dict[str, Values]
    # Whether (C.4) holds for these indices; it does not for an element that merely runs on.
    absorbs: bool = True
    symmetric: bool = True


@dataclass(frozen=True, eq=False, kw_only=True)
class Junction:
    """`edge` is 1 to 4; without it, the junction's place in the list."""

    source: Surface = field(default_factory=Surface)
    receiving: Surface = field(default_factory=Surface)
    edge: int | None = None
    role: Role | None = None
    length_m: Values | None = None
    losses: Losses = field(default_factory=Losses)

    # Whether it stands for the structure at its edge, rather than for a path beside it.
    structural: ClassVar[bool] = True
    # Whether the rooms share this edge and nothing else.
    diagonal: ClassVar[bool] = False

    @property
    def bonded(self) -> bool:
        """Whether its flanking elements may be taken as rigidly joined to their neighbours."""
        return True

    def joint(self, edge: Edge) -> Joint | None:
        return None

    def add_paths(self, edge: Edge) -> None:
        raise NotImplementedError


@dataclass(frozen=True, eq=False, kw_only=True)
class NoFlanking(Junction):
    def add_paths(self, edge: Edge) -> None:
        edge.omit(f"no flanking is counted at the {edge.noun}. The result is too high if any exists there.")
