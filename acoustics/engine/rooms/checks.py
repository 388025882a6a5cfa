"""Flags on a whole room pair: input that looks mistyped, input without effect, and edges left open."""

from ..errors import Place
from ..spectra.decibels import Values, anywhere, figure
from .inputs import Losses, uses_waterhouse
from .site import Edge, Site

# A given area or volume that is this many times the box's, or as much less, may be in another unit.
_FAR_FROM_THE_BOX = 3


def check(site: Site) -> None:
    _check_sizes(site)
    _check_options(site)
    _check_idle_losses(site, site.pair.separating.losses, site.element.ts_s is not None, "D", ("separating",))
    for edge in site.edges:
        _check_edge(edge)
    _check_leaves(site)
    if not site.diagonal:
        _check_perimeter(site)


def _check_sizes(site: Site) -> None:
    pair = site.pair
    unusual = any(anywhere((size < 1) | (size > 25)) for size in (*pair.sides_m, *pair.depths_m))
    if pair.sizes_from_model:
        if unusual:
            site.log.out_of_range(
                "the model of a diffuse field",
                "A room, or what the two share, is under 1 m or over 25 m in one direction. The calculation is "
                "made for rooms of ordinary size (ISO 12354-1 4.2.4, 4.4.4).",
                ("sides_m",),
            )
        return
    if unusual:
        site.log.doubt(
            "A room is under 1 m or over 25 m in one direction. The model is made for rooms of ordinary size "
            "(ISO 12354-1 4.2.4, 4.4.4); check the sizes and their unit.",
            ("sides_m",),
        )
    end = pair.sides_m[0] * pair.sides_m[1]
    if pair.separating.area_m2 is not None:
        _check_against_box(
            site, "The shared area", pair.separating.area_m2, end, "m²", ("separating_area_m2",)
        )
    for index, volume in enumerate(pair.volumes_m3 or ()):
        _check_against_box(
            site, "A room's volume", volume, end * pair.depths_m[index], "m³", ("volumes_m3", index)
        )


def _check_against_box(site: Site, what: str, given: Values, box: Values, unit: str, place: Place) -> None:
    if anywhere((given > box * _FAR_FROM_THE_BOX) | (given < box / _FAR_FROM_THE_BOX)):
        site.log.doubt(
            f"{what} is given as {figure(given)} {unit}, but the sizes make it {figure(box)} {unit}. "
            "Check it and its unit.",
            place,
        )


def _check_options(site: Site) -> None:
    pair = site.pair
    if pair.waterhouse and not uses_waterhouse(pair):
        site.log.warn(
            "The Waterhouse correction is not applied: it needs ISO's detailed method.", ("waterhouse",)
        )
    if pair.octave and not site.method.octave:
        site.log.warn("Octave bands are not used: they need ISO's detailed method.", ("bands",))


def _check_idle_losses(site: Site, losses: Losses, used: bool, name: str, place: Place) -> None:
    if not used and any(value is not None for value in vars(losses).values()):
        site.log.warn(
            f"The losses given for {name} have no effect. They count for heavy elements in the detailed method.",
            (*place, "losses"),
        )


def _check_edge(edge: Edge) -> None:
    site, junction = edge.site, edge.junction
    _check_idle_losses(site, junction.losses, edge.reverberates, edge.name, edge.place)
    for (end, surface), room, depth in zip(
        edge.surfaces.items(), ("source", "receiving"), site.pair.depths_m, strict=True
    ):
        if surface.lining and not edge.has_read_lining(end) and anywhere(surface.lining.fitted > 0):
            text = f"the lining {surface.lining.code} lies on no path of this junction and has no effect."
            edge.warn(text, f"{room}_lining")
        typed = surface.area_m2 is not None and not site.pair.sizes_from_model
        if typed and anywhere(edge.depth_m[end] > depth * _FAR_FROM_THE_BOX):
            what, place = f"The area of {edge.label(end)}", (*edge.place, f"{room}_area_m2")
            _check_against_box(site, what, edge.area_m2[end], edge.length_m * depth, "m²", place)
        stated = surface.area_m2 is not None or junction.length_m is not None
        if stated and surface.assembly and anywhere((edge.depth_m[end] < 1) | (edge.length_m < 1)):
            edge.out_of_range(
                "the model of a diffuse field",
                f"{edge.label(end)} is under 1 m wide. The model needs a diffuse field, which a strip lacks.",
            )


def _check_leaves(site: Site) -> None:
    separating = site.pair.separating
    for end, room in (("D", "source"), ("d", "receiving")):
        used, lining = end in site.leaves_used, getattr(separating, f"{room}_lining")
        if getattr(separating, f"{room}_leaf") and not used:
            site.log.warn(
                f"The inner leaf in the {room} room, with any lining on it, lies on no path and has no effect.",
                ("separating", f"{room}_leaf"),
            )
        elif used and lining and anywhere(lining.fitted > 0):
            site.log.warn(
                f"{lining.code} does not count on the paths between inner leaves. Those take the leaf's own lining.",
                ("separating", f"{room}_lining"),
            )


def _check_perimeter(site: Site) -> None:
    for position, parts in site.structure_at.items():
        if not parts:
            text = f"No junction is given at edge {position}, so no flanking is counted there."
            if beside := [edge.name for edge in site.edges if edge.position == position]:
                text = f"{beside[0]}: only the plenum is counted. Add a junction for the slab if the wall meets it."
            site.log.omit(text, ("junctions",))
            continue
        whole, covered = site.pair.sides_m[(position - 1) % 2], sum(edge.length_m for edge in parts)
        if anywhere(covered < whole * 0.99):
            site.log.omit(
                f"The junctions at edge {position} cover {figure(covered)} m of its {figure(whole)} m. "
                "No flanking is counted along the rest.",
                (*parts[0].place, "length_m"),
            )
