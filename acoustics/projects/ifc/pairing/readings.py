"""The ways in which an edge of the model can be read as a junction that the engine has."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...calculation import suitability
from ...calculation.junction_choice import Meeting
from ..building import Edge
from .details import SHAPES, SPECIFIED, Keys, Shape, meeting_key, meeting_of, options_for, with_shape
from .elements import Element, Elements

ROOMS = ("source", "receiving")
_LEAST_FAVOURABLE = "It was imported with the least favourable reading that fits."
_NO_SHAPE = "The model does not show the shape of this junction."
_SHAPES_IN_WORDS = {"staggered": "The rooms are staggered", "corner": "One room reaches round this corner"}


class Readings(NamedTuple):
    """The keys of each junction that fits. `assumed` says what the model left open, if anything."""

    junctions: list[Keys]
    assumed: str


def _lined(source: str | None, receiving: str | None) -> Keys:
    return {f"{room}_lining": code for room, code in zip(ROOMS, (source, receiving), strict=True) if code}


def _unique(junctions: Sequence[Keys]) -> list[Keys]:
    return list({str(keys): keys for keys in junctions}.values())


@dataclass(frozen=True)
class EdgeReader:
    """`edge` is seen from the source room, and `number` is 1 to 4."""

    elements: Elements
    separating: Element
    orientation: str
    number: int
    edge: Edge

    @property
    def position(self) -> suitability.Position:
        return suitability.flanking_position(self.orientation, self.number)

    def read(self) -> Readings:
        flanks = [self.elements.flanking(stack, self.position) for stack in self.edge.flanks]
        found = [one for one in flanks if one]
        if unknown := [one for one in found if one.record is None]:
            # What is specified must be reached whatever its shape is.
            assumed = _NO_SHAPE * (self.edge.shape == "unresolved")
            return Readings([SPECIFIED | {"description": unknown[0].type.name[:60]}], assumed)
        junctions, gap = self._fitting(flanks, found)
        doubts = dict.fromkeys(str(doubt) for one in found for doubt in one.doubts)
        return Readings(_unique(junctions), " ".join([*[f"{gap} {_LEAST_FAVOURABLE}"] * bool(gap), *doubts]))

    def _fitting(self, flanks: list[Element | None], found: list[Element]) -> tuple[list[Keys], str]:
        edge = self.edge
        if not found:
            noun = "wall" if self.position == "wall" else "floor"
            anything = self._alike(self.elements.any_at(self.position)) or [dict(SPECIFIED)]
            return anything, f"The model shows no flanking {noun} at this edge."
        doubt = edge.doubt and f"The model leaves the shape in doubt: {edge.doubt.rstrip('.')}."
        if edge.shape in _SHAPES_IN_WORDS and edge.runs_on_in is not None and flanks[1 - edge.runs_on_in]:
            return self._stepped(flanks[1 - edge.runs_on_in] or found[0], edge.runs_on_in, doubt)
        if len(found) == 1:
            return self._alike(found), "The model shows a flanking element in one room only."
        if edge.shape not in SHAPES:
            doubt = _NO_SHAPE
        shapes = SHAPES if doubt else [shape for shape in SHAPES if shape == edge.shape]
        junctions = [keys for shape in shapes for keys in self._between(found[0], found[1], shape)]
        if not junctions:
            return self._alike(found, shapes), "No formula joins flanking elements that differ as these do."
        lacks_shape = len(junctions) > len(shapes) or self._is_timber_t(junctions[0])
        return (
            junctions,
            doubt or "The junction is a T, which the data for this detail does not cover." * lacks_shape,
        )

    def _is_timber_t(self, keys: Keys) -> bool:
        """F.4 has floors that carry a wall on both faces, and none that ends a wall."""
        return keys["type"] == "timber-frame" and self.position != "wall" and self.edge.shape == "t"

    def _meeting(self, flanking: Element, shape: Shape) -> Meeting:
        return replace(meeting_of(self.separating, flanking, self.orientation, self.number), shape=shape)

    def _detail(self, flanking: Element, shape: Shape) -> list[Keys]:
        """As it was answered. A meeting that only a reading brings about is built as usual."""
        answers, library, meeting = (
            self.elements.answers,
            self.elements.library,
            self._meeting(flanking, shape),
        )
        detail = answers.details.get(
            meeting_key(self.separating, flanking, self.orientation, self.number), {}
        )
        if detail and not any(option.is_in(detail) for option in options_for(meeting, library)):
            detail = {}
        return with_shape(detail, meeting, library, answers.standard)

    def _between(self, source: Element, receiving: Element, shape: Shape) -> list[Keys]:
        """Empty if no one junction has both."""
        assert source.record and receiving.record
        details, other = self._detail(source, shape), source.record.code != receiving.record.code
        if details != self._detail(receiving, shape):
            return []
        if details == [SPECIFIED]:
            both = f"{source.record.code} and {receiving.record.code}"
            return [SPECIFIED | ({"description": both} if other else {"assembly": source.record.code})]
        one_element = details[0]["type"] in ("measured", "no-contact")
        if other and (one_element or source.record.structure != receiving.record.structure):
            return []
        named = {"assembly": source.record.code} | (
            {"receiving_assembly": receiving.record.code} if other else {}
        )
        return [keys | named | _lined(source.linings[0], receiving.linings[0]) for keys in details]

    def _alike(self, flanks: Sequence[Element], shapes: Sequence[Shape] = SHAPES) -> list[Keys]:
        """With each of these elements in both rooms."""
        return [keys for one in flanks for shape in shapes for keys in self._between(one, one, shape)]

    def _stepped(self, flank: Element, longer: int, doubt: str) -> tuple[list[Keys], str]:
        """Room `longer` reaches past the edge, and only the other has a flanking element."""
        own = list(self._as_it_is(flank, longer))
        if own and not doubt:
            return own, ""
        junctions = own + self._alike([flank])
        if self.edge.shape == "staggered" and not own:
            junctions += self._running_on(longer)
        return (
            junctions,
            doubt if own else f"{_SHAPES_IN_WORDS[self.edge.shape]}, which no formula covers here.",
        )

    def _runs_on(self, longer: int) -> Keys:
        area = {f"{ROOMS[longer]}_area_m2": max(round(self.edge.runs_on_area_m2 or 0, 2), 0.01)}
        return area | _lined(
            *(code if room == longer else None for room, code in enumerate(self.separating.linings))
        )

    def _as_it_is(self, flank: Element, longer: int) -> Iterator[Keys]:
        """The standard has these shapes for heavy elements that are rigidly joined."""
        assert flank.record
        if self._detail(flank, "t") == [{"type": "rigid-t"}]:
            named = {"assembly": flank.record.code}
            named |= _lined(*(None if room == longer else flank.linings[0] for room in (0, 1)))
            if self.edge.shape == "corner":
                yield {"type": "corner", "path": "Df" if longer == 0 else "Fd"} | named
            elif self.edge.runs_on_area_m2:
                yield {"type": "staggered", "runs_on_in": ROOMS[longer]} | named | self._runs_on(longer)

    def _running_on(self, longer: int) -> list[Keys]:
        """The separating element as a flanking one, which is often the strongest path (ISO 12354-1 J.2.5).

        Only a heavy one has a formula for that. Any other may do worse than each reading, and so may be specified.
        """
        record = self.separating.record
        assert record
        if record.structure == "heavy" and self.edge.runs_on_area_m2:
            keys = {
                "type": "thickness-change",
                "path": "Fd" if longer == 0 else "Df",
                "assembly": record.code,
            }
            return [keys | self._runs_on(longer)]
        upright = self.orientation == "horizontal" and self.position == "wall"
        return [*self._alike([replace(self.separating, linings=(None, None))] * upright), SPECIFIED]
