"""Which type of junction describes two assemblies where they meet."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from acoustics.engine.junctions.framed import LAYOUTS
from acoustics.engine.rooms.inputs import Role
from acoustics.engine.rooms.layout import role_at
from catalog.library import Library
from catalog.records import AssemblyRecord, JunctionRecord

from . import suitability

# The simplified method cannot use Dv,ij,n (ISO 12354-1 4.4.1).
DETAILED_ONLY = ("timber-frame", "given-dvn")
# The frames that the wall has in each timber-frame detail which says so.
_WALL_FRAMES = {"floor-double-wall": 2, "facade-double-wall": 2, "continuous-floor": 1, "coupled-walls": 1}


class Choice(NamedTuple):
    """`keys` are those of a junction in the project file, less its assembly. `reason` follows “as”."""

    keys: dict[str, str]
    reason: str


@dataclass(frozen=True)
class Meeting:
    """A separating and a flanking assembly at one edge of a room pair. `shape` is given if it is known."""

    separating: AssemblyRecord
    flanking: AssemblyRecord
    orientation: str
    edge: int
    role: Role | None = None
    shape: Literal["cross", "t"] | None = None

    @property
    def kind(self) -> str:
        return suitability.edge_kind(self.orientation, self.edge)

    @property
    def position(self) -> str:
        """As the timber-frame details name it, to which a ceiling is a floor."""
        return self.kind.replace("ceiling", "floor")

    @property
    def structures(self) -> set[str]:
        return {self.separating.structure, self.flanking.structure}

    @property
    def crosses(self) -> bool:
        """Whether the separating element runs on. It usually ends at a façade, and a wall at any other wall."""
        if self.shape:
            return self.shape == "cross"
        if self.orientation == "vertical":
            return role_at(self.edge, self.role) != "facade"
        return self.position == "wall-floor"

    @property
    def wall_frames(self) -> int | None:
        """Of the wall that a timber-frame detail is named for. Only a build-up tells."""
        wall = self.flanking if self.orientation == "vertical" else self.separating
        return wall.estimate.frames if wall.estimate else None


def usual_junction(meeting: Meeting, library: Library, standard: str) -> Choice:
    """A test of these very assemblies, else the formula for their structures, else “specified”."""
    if test := _weakest_test(meeting, library, standard):
        return Choice({"type": "measured", "data": test.code}, "it is the weakest test of these two")
    if meeting.structures == {"heavy"}:
        return Choice({"type": "rigid-cross" if meeting.crosses else "rigid-t"}, "both are heavy")
    if meeting.structures == {"heavy", "framed"}:
        return Choice({"type": "framed-on-heavy"}, "one is framed and one heavy")
    if meeting.structures == {"clt"}:
        # In platform construction the floor runs through.
        floor = "separating" if meeting.orientation == "vertical" else "flanking"
        keys = {"type": "clt-cross", "continuous": floor} if meeting.crosses else {"type": "clt-t"}
        return Choice(keys, "both are cross-laminated timber")
    both = (meeting.separating, meeting.flanking)
    # Annex F.4 joins inner leaves, which only a build-up gives by itself.
    if all(one.structure == "framed" and one.frame_material == "wood" and one.build_up for one in both):
        return Choice({"type": "timber-frame", "detail": _timber_detail(meeting)}, "both are framed in wood")
    return Choice({"type": "specified"}, "no formula or test describes this meeting")


def _timber_detail(meeting: Meeting) -> str:
    double = meeting.wall_frames == 2
    if meeting.position == "wall-wall":
        return "facade-double-wall" if double else "coupled-walls"
    if meeting.position == "floor-wall" and not meeting.crosses:
        return "floor-facade"
    return "floor-double-wall" if double else "continuous-floor"


def _weakest_test(meeting: Meeting, library: Library, standard: str) -> JunctionRecord | None:
    """Tests of the same assemblies differ in their details, which are not known yet."""

    def transmission(test: JunctionRecord) -> float | None:
        key = "rw" if standard == "iso" else "stc"
        ratings = [getattr(path.ratings(octave=test.octave), key) for path in test.paths.values()]
        return None if None in ratings else sum(10 ** (-rating / 10) for rating in ratings)

    wanted = (meeting.kind, meeting.separating.code.casefold(), meeting.flanking.code.casefold())
    tests = [
        test
        for test in library.junctions.offered()
        if (test.kind, test.tested_separating.casefold(), test.tested_flanking.casefold()) == wanted
        and transmission(test)
    ]
    return max(tests, key=lambda test: transmission(test) or 0, default=None)


def suits(keys: Mapping[str, str], meeting: Meeting, library: Library) -> bool:
    """Whether a junction with these keys still describes the meeting. The user's own data always may."""
    kind = keys["type"]
    if kind == "measured":
        test = library.junctions.get(keys.get("data", ""))
        return test is None or all(
            _built_alike(library.assemblies.get(code), used)
            for code, used in (
                (test.tested_separating, meeting.separating),
                (test.tested_flanking, meeting.flanking),
            )
        )
    if kind == "framed-on-heavy":
        return meeting.structures == {"heavy", "framed"}
    if kind == "no-contact":
        return meeting.flanking.structure != "framed"
    if kind == "timber-frame" and not _timber_suits(keys.get("detail", ""), meeting):
        return False
    structure = suitability.flanking_structure(kind, meeting.separating)
    return structure is None or meeting.structures == {structure}


def _built_alike(tested: AssemblyRecord | None, used: AssemblyRecord) -> bool:
    if tested is None:
        return True
    frames = {tested.frame_material, used.frame_material} - {"unstated"}
    return tested.structure == used.structure and len(frames) < 2


def _timber_suits(detail: str, meeting: Meeting) -> bool:
    if "steel" in (meeting.separating.frame_material, meeting.flanking.frame_material):
        return False
    frames = meeting.wall_frames
    if not detail:
        # Between records that are no build-ups, the user has yet to say.
        return frames is None
    placed = (detail, meeting.position) in LAYOUTS or (detail, meeting.position) == (
        "coupled-walls",
        "wall-wall",
    )
    return placed and (frames is None or frames == _WALL_FRAMES.get(detail, frames))
