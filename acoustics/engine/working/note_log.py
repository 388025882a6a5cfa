"""The notes that one calculation gathers, and the data that it reads."""

from collections.abc import Iterable

from ..errors import Place
from ..spectra.decibels import Array
from ..spectra.rated import Lining, Rated
from .linings import Layer
from .method import Method
from .notes import INCOMPLETE, MISTYPED, SHAPED, Note, NoteKind, outside_range
from .steps import Block


class Log:
    def __init__(self, frame: Method, notes: Iterable[Note] = ()) -> None:
        self.method = self.frame = frame
        self.notes: dict[str, Note] = {}
        for note in notes:
            same = self.notes.get(note.text)
            self.notes[note.text] = note._replace(reach=(*same.reach, *note.reach)) if same else note
        self.data: list[Rated] = []

    def note(self, kind: NoteKind, text: str, place: Place = ()) -> None:
        self.notes.setdefault(text, Note(kind, text, place))

    def warn(self, text: str, place: Place = ()) -> None:
        self.note("warning", text, place)

    def doubt(self, text: str, place: Place = ()) -> None:
        self.notes.setdefault(text, Note("warning", text, place, MISTYPED))

    def omit(self, text: str, place: Place = ()) -> None:
        self.notes.setdefault(text, Note("warning", text, place, INCOMPLETE))

    def qualify(self, text: str, place: Place, caveat: str, kind: NoteKind = "warning") -> None:
        """A note whose caveat reaches the verdict if the paths at this place, or at others like it, matter."""
        first = self.notes.get(text) or Note(kind, text, place, caveat)
        self.notes[text] = first._replace(reach=(*first.reach, place))

    def out_of_range(self, what: str, text: str, place: Place) -> None:
        self.qualify(text, place, outside_range(what))

    def read(self, data: Rated, place: Place) -> Array:
        self.data.append(data)
        values = self.method.read(data, place)
        if data.spectrum is None and self.method.detailed and data.basis != "specified":
            shape = (
                "is the same in every band"
                if isinstance(data, Lining)
                else "takes the rating contour's shape"
            )
            text = f"{data.code} has only a single number, which {shape}. Its real spectrum may be worse in places."
            self.qualify(text, place, SHAPED)
        return values

    def layer(self, block: Block, name: str, lining: Lining | None, place: Place) -> Layer | None:
        """Read the lining on the surface `name`, and give it its row."""
        method = self.method
        values = 0.0 if lining is None else self.read(lining, place)

        def record(block: Block) -> None:
            label, symbol = f"Δ{method.term} of the lining on {name}", f"ΔR_{name}{method.suffix}"
            block.laboratory(label, symbol, lining.citation if lining else "No lining", values, rated=False)

        block.later(record)
        if lining is None:
            return None
        return Layer(f"Lining on {name} ({lining.code})", values, lining.fitted, lining.spectrum is None)
