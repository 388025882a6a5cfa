"""The paths from the struck floor into the receiving room, for each kind of junction; ISO 12354-2 4.2 and 4.3."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..formulae import impact_paths
from ..formulae.paths import velocity_level_difference
from ..junctions.framed import LEAF_RATING_LIMIT_DB, NormalizedJunction
from ..junctions.kij import IndexedJunction
from ..junctions.kij_paths import undivided_path
from ..junctions.measured import Measured
from ..junctions.mixed import NoContact
from ..junctions.specified import SpecifiedJunction
from ..rooms.inputs import Assembly
from ..rooms.layout import ENDS, End
from ..rooms.site import Edge, Site
from ..spectra.decibels import Array, Values, anywhere, figure, first, level, round_half_up
from ..spectra.impact_ratings import LN_W, LN_W_OCTAVES, RATED_THIRDS
from ..working.steps import Arithmetic, Block, Path, PathKind, Step, plus, size
from .floors import Floor, chosen_deck, flanking_floor, lacking, separating_floor
from .tapping import Tapping

SHARED = "As for airborne sound"
_WHY_NOT = {Measured: "the data has no Ln,f", SpecifiedJunction: "only airborne sound is specified"}


def carried(formula: Callable[..., Any], *terms: Values) -> list[float]:
    """The terms with the fewest decimals from which a formula still comes out as printed, to 0.1 dB and to 1 dB."""
    exact = [first(term) for term in terms]
    total = first(formula(*exact))
    for decimals in range(2, 6):
        printed = [float(round_half_up(term, decimals)) for term in exact]
        redone = first(formula(*printed))
        if all(round_half_up(redone, places) == round_half_up(total, places) for places in (0, 1)):
            break
    return printed


def _less(value: float) -> str:
    return plus(-value, 5) if value else ""


class Struck(NamedTuple):
    """A floor's level in situ, the ΔL of what lies on it, and its R; in dB."""

    level: Array
    covering: Values
    reduction: Array


class Paths:
    """Adds each path to its block. Rooms that are stacked start them all from one floor, which is read once."""

    def __init__(self, site: Site, tapping: Tapping) -> None:
        self.site, self.tapping, self.method, self.log = site, tapping, tapping.method, tapping.log
        self.vertical = site.pair.vertical
        self.start: End = "D" if self.vertical else "F"
        self.blocks = {"D": self._block("D", "Struck floor")} if self.vertical else {}
        # The junctions with a path that is left out, by the reason.
        self.uncounted: dict[str, list[Edge]] = {}
        self._struck: dict[tuple[str, bool], Struck] = {}
        self._levels: dict[str, tuple[Array, Values]] = {}

    def _block(self, key: str, title: str) -> Block:
        return Block(key, title, self.method.airborne)

    def _add(
        self,
        block: Block,
        kind: PathKind,
        key: str,
        route: str,
        reference: str,
        values: Array,
        text: Arithmetic = str,
    ) -> None:
        block.paths.append(Path(key, route, kind, values, dict))
        label = f"{'Direct' if kind == 'direct' else 'Flanking'} impact level, path {key}"
        role: Any = "direct" if kind == "direct" else "path"
        block.add(Step(role, label, f"L_n,{key}{self.method.suffix}", reference, values, "dB", 1, text, True))

    def _level(self, block: Block, floor: Floor, edge: Edge | None = None) -> tuple[Array, Values]:
        """The level and ΔL of the separating floor or its deck, or with `edge` those of the floor there."""
        if floor.name not in self._levels:
            ts_s, sides_m = None, self.site.pair.sides_m
            if self.method.detailed and floor.assembly.reverberant and floor.name != "deck":
                ts_s = self.method.columns((edge.element("F") if edge else self.site.element).ts_s)
            if edge:
                sides_m = (edge.length_m, edge.depth_m["F"])
            values = self.tapping.level(block, floor, None if ts_s is None else sides_m, ts_s)
            self._levels[floor.name] = values, self.tapping.reduction(block, floor)
        return self._levels[floor.name]

    def add_direct(self) -> None:
        """Ln,Dd in dB; (11) and (15)."""
        block, pair = self.blocks["D"], self.site.pair
        bare, covering = self._level(block, separating_floor(pair))
        ceiling = self._lining(self.tapping.ceiling(block, pair), covering)

        def arithmetic() -> str:
            terms = carried(
                lambda bare, on_top, below: bare - on_top - below, bare, covering, ceiling.counted
            )
            return f"{figure(terms[0], 5)}{_less(terms[1])}{ceiling.arithmetic()}"

        values = impact_paths.direct_level(bare - covering, ceiling.counted)
        reference = self.method.cite("(11)", "(15)")
        self._add(block, "direct", "Dd", "through the separating floor", reference, values, arithmetic)

    def _lining(self, full: Values, covering: Values) -> "_Lining":
        if self.method.detailed:
            return _Lining(full, full)
        counted = impact_paths.lining_under_covering(full, covering)
        if anywhere(counted != full):
            text = "Under a covered floor, a ceiling or wall lining counts half (ISO 12354-2 4.3.3)."
            self.log.note("assumption", text)
        return _Lining(full, counted)

    def add_junction(self, edge: Edge) -> None:
        block = self.blocks[edge.name] = self._block(edge.name, edge.block.title)
        junction = edge.junction
        wanted = [path for path in ENDS if path[0] == self.start and (path != "Dd" or self.site.diagonal)]
        if isinstance(junction, IndexedJunction):
            assert edge.joint
            given = {path: edge.joint.indices[path] for path in wanted if path in edge.joint.indices}
        elif isinstance(junction, NormalizedJunction):
            given = {path: value for path, value in junction.differences(edge)[0].items() if path in wanted}
        elif isinstance(junction, Measured) and (junction.ln_f or not lacking(junction.ln_f_w)):
            return self._add_measured(block, edge, junction, wanted[0])
        else:
            reason = next(
                (text for kind, text in _WHY_NOT.items() if isinstance(junction, kind)),
                "no flanking is given",
            )
            return self.uncounted.setdefault(reason, []).append(edge)
        if (left := [path for path in wanted if path not in given]) and not isinstance(junction, NoContact):
            self.uncounted.setdefault(f"nothing is given for path {' or '.join(left)}", []).append(edge)
        if given:
            self._record_sizes(block, edge)
        for path, value in given.items():
            self._add_flanking(block, edge, path, self.method.columns(value))

    def _record_sizes(self, block: Block, edge: Edge) -> None:
        block.parameter("Junction length", f"l_{edge.number}", "", edge.length_m, "m", 2)
        block.parameter(
            "Area of the struck floor", f"S_{edge.label(self.start)}", "", self._floor_area(edge), "m²", 2
        )

    def _floor_area(self, edge: Edge) -> Values:
        """Si in m². Where the floor junction is in parts, the machine is moved over the floor of them all."""
        if self.vertical:
            return edge.area_m2["D"]
        return sum(part.area_m2["F"] for part in self.site.structure_at[1])

    def _leaf(self, edge: Edge, end: End) -> tuple[Assembly, Values | None] | None:
        """The inner leaf at an end and the ΔR on it, where the junction's data is for leaves and they are apart."""
        junction, separating = edge.junction, self.site.pair.separating
        if not (isinstance(junction, NormalizedJunction) and junction.between_leaves):
            return None
        chosen = {"D": separating.source_leaf, "d": separating.receiving_leaf}.get(end)
        if chosen and chosen.assembly:
            lining = chosen.lining
            return chosen.assembly, self.site.log.read(lining, ("separating",)) if lining else None
        leaves = edge.assembly(end).leaves
        layer = edge.layer(end)
        return (leaves[end == "d"], layer.values if layer else None) if leaves else None

    def _reduction(self, block: Block, edge: Edge, end: End) -> tuple[Array, Values]:
        """R and ΔR in dB at one end. Formula (14) takes a framed element's R as measured, not resonant only."""
        method, label, assembly = self.method, edge.label(end), edge.assembly(end)
        if leaf := self._leaf(edge, end):
            assembly, lining = leaf
            values, label = self.site.log.read(assembly, edge.place_of(end)), f"{label},leaf"
        else:
            element, layer = edge.element(end), edge.layer(end)
            measured = isinstance(edge.junction, NormalizedJunction) and not assembly.reverberant
            values, lining = element.direct if measured else element.flanking, layer.values if layer else None
        values, lining = method.columns(values), method.columns(0.0 if lining is None else lining)
        situ = method.detailed and assembly.reverberant
        term, name = method.airborne.term, label.replace(",leaf", ", inner leaf")
        step = Step(
            "input",
            f"{term}{' in situ' if situ else ''} of {name}",
            f"R_{label}{',situ' if situ else method.suffix}",
            SHARED if situ else assembly.citation,
            values,
        )
        block.add(step)
        return values, lining

    def _struck_at(self, block: Block, edge: Edge) -> Struck:
        pair, leaf = self.site.pair, self._leaf(edge, self.start)
        key = edge.label(self.start), leaf is not None
        if key in self._struck:
            return self._struck[key]
        block = self.blocks["D"] if self.vertical else block
        floor = separating_floor(pair) if self.vertical else flanking_floor(pair, edge.number - 1)
        if floor is None:
            raise edge.refuse("Choose the floor.", "assembly")
        if leaf:
            deck = chosen_deck(pair) if self.vertical else None
            floor = deck or floor._replace(name="deck" if self.vertical else floor.name, assembly=leaf[0])
        bare, covering = self._level(block, floor, None if self.vertical else edge)
        reduction = self._reduction(block, edge, self.start)[0]
        framed = self.method.detailed and not floor.assembly.reverberant
        if framed and anywhere(
            edge.method.single(edge.log.read(floor.assembly, floor.place)) > LEAF_RATING_LIMIT_DB
        ):
            self.log.out_of_range(
                "flanking impact levels from a whole framed floor",
                f"{floor.assembly.code} rates like a floor with its ceiling, but flanking impact sound starts from "
                "the bare deck (ISO 12354-2 (14)). These paths may be too low.",
                floor.place,
            )
        self._struck[key] = Struck(bare, covering, reduction)
        return self._struck[key]

    def _add_flanking(self, block: Block, edge: Edge, path: str, junction_db: Values) -> None:
        """Ln,ij in dB by (12) or (16) from Kij, or by (14) from Dv,ij,n."""
        method, j, key = self.method, ENDS[path][1], f"{path}{edge.number}"
        struck, area = self._struck_at(block, edge), self._floor_area(edge)
        reduction, full = self._reduction(block, edge, j)
        lining = self._lining(full, struck.covering)
        if anywhere(full != 0):
            label = f"Δ{method.airborne.term} of the lining on {edge.label(j)}"
            block.add(Step("input", label, f"ΔR_{edge.label(j)}{method.suffix}", SHARED, full))
        terms = struck.level - struck.covering, struck.reduction, reduction, lining.counted
        if isinstance(edge.junction, NormalizedJunction):
            block.working(f"Normalized level difference, {key}", f"D_v,{key},n", SHARED, junction_db)
            formula, values = (
                "(14)",
                impact_paths.normalized_flanking_level(*terms, junction_db, area, edge.length_m),
            )
        elif method.detailed:
            difference = self._velocity_difference(edge, path)
            block.parameter(f"Area of {edge.label(j)}", f"S_{edge.label(j)}", "", edge.area_m2[j], "m²", 2)
            block.working(f"Velocity level difference, {key}", f"D_v,{key},situ", SHARED, difference)
            own_area = edge.area_m2[self.start]
            formula, values = (
                "(12)",
                impact_paths.flanking_level(*terms, difference, own_area, edge.area_m2[j]),
            )
            if anywhere(own_area != area):
                share = level(own_area / area)
                block.parameter(
                    "This part of the struck floor", f"S_F{edge.number},part", "", own_area, "m²", 2
                )
                block.working("Its share of the floor", f"ΔS_{key}", "10 lg of the two areas’ ratio", share)
                values = values + share
        else:
            block.parameter(f"Kij of path {path}", f"K_{key}", SHARED, junction_db)
            formula, values = (
                "(16)",
                impact_paths.normalized_flanking_level(*terms, junction_db, area, edge.length_m),
            )

        def arithmetic() -> str:
            def redone(bare: float, covering: float, i: float, j: float, index: float) -> Any:
                return impact_paths.normalized_flanking_level(
                    bare - covering, i, j, lining.counted, index, area, edge.length_m
                )

            bare, covering, i, j, index = carried(redone, *struck, reduction, junction_db)
            return (
                f"{figure(bare, 5)}{_less(covering)} + ({figure(i, 5)} − {figure(j, 5)})/2{lining.arithmetic()}"
                f"{_less(index)} − 10 lg({size(area)}/{size(edge.length_m)})"
            )

        self._add(block, "flanking", key, edge.route(path), method.cite(formula), values, arithmetic)

    def _velocity_difference(self, edge: Edge, path: str) -> Values:
        """Dv,ij,situ in dB, as the airborne path has it."""
        i, j = ENDS[path]
        if isinstance(edge.junction, NoContact):
            return impact_paths.difference_without_contact(edge.area_m2[i], edge.area_m2[j])
        if path == undivided_path(edge):
            return 0.0
        assert edge.joint
        lengths = (edge.element(end).absorption_m for end in (i, j))
        return self.method.columns(
            velocity_level_difference(edge.joint.indices[path], edge.length_m, *lengths)
        )

    def _add_measured(self, block: Block, edge: Edge, junction: Measured, path: str) -> None:
        """Ln,ij in dB; (13) and (17)."""
        method, key, place = self.method, f"{path}{edge.number}", (*edge.place, junction.data_key)
        data, area = next(iter(junction.data.values())), self._floor_area(edge)
        if method.detailed and junction.ln_f:
            measured = method.levels(junction.ln_f, f"The Ln,f of {data.code}", place)
        elif method.detailed:
            way_out = "" if method.astm else ", or choose the simplified method"
            raise edge.refuse(
                f"{data.code} has only an Ln,f,w. Give its Ln,f by band{way_out}.", junction.data_key
            )
        else:
            measured = _weighted(junction)
            if lacking(measured):
                raise edge.refuse(
                    f"The Ln,f of {data.code} lacks bands that Ln,f,w needs. Add them.", junction.data_key
                )
        self.tapping.use(data)
        self.log.note(
            "assumption",
            f"{edge.name}: Ln,f stands for all impact paths at this junction, with the covering and linings of its "
            "test. Those of this pair are not subtracted.",
            edge.place,
        )
        lab_area, lab_length = junction.lab_floor_area_m2, junction.lab_length_m
        if lab_length is None:
            lab_area, lab_length = area, edge.length_m
        self._record_sizes(block, edge)
        block.parameter("Junction length of the data", f"l_lab,{edge.number}", "", lab_length, "m", 2)
        block.parameter("Floor area of the data", f"S_lab,{edge.number}", "", lab_area, "m²", 2)
        symbol = f"L_n,f,{key}{method.suffix}"
        block.add(
            Step("input", f"{junction.basis} Ln,f, path {key}", symbol, data.citation, measured, rated=True)
        )
        self._add(
            block,
            "flanking",
            key,
            edge.route(path),
            method.cite("(13)", "(17)"),
            impact_paths.measured_level(measured, area, edge.length_m, lab_area, lab_length),
            lambda: (
                f"{figure(measured)} − 10 lg({size(area)} × {size(lab_length)}/"
                f"({size(lab_area)} × {size(edge.length_m)}))"
            ),
        )


class _Lining(NamedTuple):
    """A ceiling or a lining in the receiving room: its improvement in dB, and what counts of it."""

    full: Values
    counted: Values

    def arithmetic(self) -> str:
        return _less(first(self.full)) + ("" if first(self.counted) == first(self.full) else "/2")


def _weighted(junction: Measured) -> Array:
    """Ln,f,w in dB, as stated or else of the spectrum."""
    stated, spectrum = np.atleast_1d(junction.ln_f_w), junction.ln_f
    if spectrum is None:
        return stated
    if spectrum.octave:
        rated = LN_W_OCTAVES.fit(spectrum.values[..., 4:17:3])
    else:
        rated = LN_W.fit(spectrum.values[..., RATED_THIRDS])
    return np.where(np.isnan(stated), rated[..., None], stated)
