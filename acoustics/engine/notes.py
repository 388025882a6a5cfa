"""What a result says beside its numbers."""

from typing import Literal, NamedTuple

from .errors import Place

NoteKind = Literal["warning", "estimated", "interpolated", "assumption"]


class Note(NamedTuple):
    """An assumption is part of the method. Every other kind is a flag that the reader must weigh."""

    kind: NoteKind
    text: str
    place: Place = ()
    # The input is allowed, but is more likely a slip than a fact.
    doubtful: bool = False
