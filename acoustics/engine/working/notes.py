"""What a result says beside its numbers."""

from typing import Literal, NamedTuple

from ..errors import Place

NoteKind = Literal["warning", "estimated", "interpolated", "assumption"]
MISTYPED = "This verdict rests on input that looks mistyped; see the warnings."
INCOMPLETE = "Some flanking paths are not counted; see the warnings."
UNREVIEWED = "This verdict rests on a reading of the model that has not been reviewed; see the warnings."

OTHER_CONSTRUCTION = "This verdict rests on data that was tested with another construction; see the warnings."
DOUBTFUL_ESTIMATE = "An estimate that it rests on may be outside its range; see the warnings."
SHAPED = "This verdict rests on single numbers that were given a spectrum's shape; see the warnings."
NO_CAVITY_CREDIT = (
    "No credit is taken for the cavity, in the wall or at its junctions. With soft ties and a cavity that is kept "
    "clear, the result may be higher; with stiff ties, lower."
)
LEAST_LOSSES = (
    "Some edge losses are not known, and the least usual ones are taken (α = 0.05, ISO 12354-1 C.3). "
    "With the size of the whole slab or wall, the result may be several dB higher."
)


class Note(NamedTuple):
    """An assumption is part of the method. Every other kind is a flag that the reader must weigh."""

    kind: NoteKind
    text: str
    place: Place = ()
    # What it adds to any verdict that rests on it.
    caveat: str = ""
    # The places of the elements and paths that it bears on. With none, it bears on the whole result.
    reach: tuple[Place, ...] = ()


class WithNotes:
    notes: tuple[Note, ...]

    @property
    def warnings(self) -> list[Note]:
        """Every note that the reader must weigh."""
        return [note for note in self.notes if note.kind != "assumption"]

    @property
    def assumptions(self) -> list[Note]:
        return [note for note in self.notes if note.kind == "assumption"]


def outside_range(what: str) -> str:
    """The caveat for a formula or data, named with its clause, that is used outside its range."""
    return f"This verdict rests on {what}, used outside its range; see the warnings."
