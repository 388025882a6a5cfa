"""A junction whose Kij the user supplies."""

from dataclasses import dataclass

from ..decibels import anywhere
from ..inputs import Curve
from ..site import Edge
from .base import Joint
from .indexed import IndexedJunction, make_joint


@dataclass(frozen=True, eq=False, kw_only=True)
class GivenIndices(IndexedJunction):
    """Kij in dB for Ff, Fd and Df, and for Dd where the separating element runs on beyond the junction."""

    indices: dict[str, Curve]
    reference: str = ""

    def joint(self, edge: Edge) -> Joint:
        edge.record_sizes("F", "f")
        if not (edge.assembly("D").reverberant or edge.assembly("F").reverberant):
            edge.warn("Kij does not describe a junction of framed elements only (ISO 12354-1 F.1).", "type")
        if edge.frame.detailed and "Dd" not in self.indices:
            edge.assume("for the edge losses, the separating element is taken to end at this junction.")
        indices = {
            path: edge.frame.curve(index, f"K{path}", (*edge.place, "kij_db", path))
            for path, index in self.indices.items()
        }
        alike = not anywhere(indices["Fd"] != indices["Df"])
        return make_joint(edge, indices, self.reference or "Given", symmetric=alike)
