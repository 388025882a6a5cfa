"""The paths across a junction that is described by Kij, and beside them the worksheet's words."""

from collections.abc import Mapping
from functools import partial

from ..formulae.paths import flanking_path, simplified_flanking_path, velocity_level_difference
from ..rooms.layout import ENDS
from ..rooms.site import Edge
from ..spectra.decibels import Values, anywhere, figure
from ..working.linings import Correction
from ..working.steps import Block, decimals_to_carry, plus, size


def add_detailed_paths(edge: Edge, indices: Mapping[str, Values]) -> None:
    """Each path by (10) and (15)."""
    differences: dict[str, Values] = {}
    undivided = undivided_path(edge)
    edge.block.later(partial(_record_differences, edge, differences, undivided))
    reference = edge.method.cite("(15)", "ISO 15712-1, Eq. 25a")
    for path, index in indices.items():
        i, j = ENDS[path]
        source, receiving = edge.element(i), edge.element(j)
        linings = edge.correction(path)
        if path == undivided:
            differences[path] = 0.0
        elif path == "Df" and undivided != "Fd" and _mirrors_fd(edge, indices, differences):
            differences[path] = differences["Fd"]
        else:
            differences[path] = velocity_level_difference(
                index, edge.length_m, source.absorption_m, receiving.absorption_m
            )
        reduction = flanking_path(
            source.flanking,
            receiving.flanking,
            linings.values,
            differences[path],
            edge.site.area_m2,
            edge.area_m2[i],
            edge.area_m2[j],
        )
        weights = partial(path_weights, edge, path, linings)
        edge.block.path(
            "flanking", f"{path}{edge.number}", edge.route(path), reference, reduction, str, weights
        )


def _mirrors_fd(edge: Edge, indices: Mapping[str, Values], differences: Mapping[str, Values]) -> bool:
    """Whether (10) has the same inputs for path Df as it had for Fd."""
    return (
        "Fd" in differences
        and edge.element("F") is edge.element("f")
        and not anywhere(indices["Fd"] != indices["Df"])
    )


def add_simplified_paths(edge: Edge, indices: Mapping[str, Values]) -> None:
    """Each path by (20)."""
    reference = edge.method.cite("(20)", "RR-333, Eq. 4.1.3")
    for path, index in indices.items():
        source, receiving = (edge.element(end).flanking for end in ENDS[path])
        linings = edge.correction(path)
        rating = simplified_flanking_path(
            source, receiving, linings.values, index, edge.site.area_m2, edge.length_m
        )
        arithmetic = partial(_arithmetic, edge, source, receiving, linings, index, rating)
        weights = partial(path_weights, edge, path, linings)
        edge.block.path(
            "flanking", f"{path}{edge.number}", edge.route(path), reference, rating, arithmetic, weights
        )


def undivided_path(edge: Edge) -> str:
    """The path along a whole slab or wall, which vibrates alike on both sides; J.2.6.

    NRC keeps (10), as in RR-333 Example 5.4.1.
    """
    path = edge.joint.runs_on if edge.joint else ""
    if not path or edge.method.nrc or not edge.on_whole_element(path):
        return ""
    edge.assume(
        f"path {path} runs along one whole element, so its velocity level difference is 0 dB and its Kij is "
        "not used (ISO 12354-1 J.2.6). For an element that is cut here, give Σ l·α instead of its size."
    )
    return path


def _record_differences(edge: Edge, differences: Mapping[str, Values], undivided: str, block: Block) -> None:
    for path, difference in differences.items():
        key = f"{path}{edge.number}"
        reference = (
            "ISO 12354-1, J.2.6" if path == undivided else edge.method.cite("(10)", "ISO 15712-1, Eq. 21")
        )
        block.working(f"Velocity level difference, {key}", f"D_v,{key},situ", reference, difference)


def _arithmetic(
    edge: Edge, source: Values, receiving: Values, linings: Correction, index: Values, rating: Values
) -> str:
    return (
        f"{figure(source)}/2 + {figure(receiving)}/2{linings.arithmetic()}"
        f"{plus(index, decimals_to_carry(index, rating))}"
        f" + 10 lg({size(edge.site.area_m2)}/{size(edge.length_m)})"
    )


def path_weights(edge: Edge, path: str, linings: Correction, junction: str = "") -> dict[str, float]:
    """How (15), (17) or (20) moves with each of its inputs, in dB per dB; Annex K."""
    found = {junction or f"Kij of path {path}{edge.number}": 1.0, **linings.weights()}
    for end in ENDS[path]:
        name = f"{edge.method.term} of {edge.label(end).replace('d', 'D')} ({edge.assembly(end).code})"
        found[name] = found.get(name, 0) + 0.5
    return found
