"""An edit leaves most parts of a pair as they were, and making their many controls is a sixth of its time."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

from .controls import Controls
from .form.carrying import CLEARED

T = TypeVar("T")

_SIZES = ("sides_m.", "depths_m.")
# All that one junction shows of another.
_SEEN_BY_OTHERS = (".type", ".edge", CLEARED)


@lru_cache(maxsize=512)
def _latest(pair: int, part: str) -> dict[str, Any]:
    return {}


class Remembered:
    """What was last made for each part of a saved pair, for as long as all that it is made from is the same."""

    def __init__(self, controls: Controls) -> None:
        self.state = state = controls.state
        self.texts = {name: text for name, text in controls.texts.items() if not name.startswith(_SIZES)}
        library = state.context.library
        shelves = library.assemblies, library.linings, library.junctions
        self.shared = (
            state.form.units,
            state.reading.remarks,
            # A record that is changed is a new object.
            [id(record) for shelf in shelves for record in shelf],
            any(shelf.has_own for shelf in shelves) and controls.own_records,
            [(each.place, each.quantity, each.taken) for each in controls.specifications],
        )

    def part(self, name: str, make: Callable[[], T]) -> T:
        state = self.state
        if not state.saved or state.problems or not state.reading.spec:
            return make()
        texts = {
            key: text
            for key, text in self.texts.items()
            if not key.startswith("junctions.") or key.startswith(f"{name}.") or key.endswith(_SEEN_BY_OTHERS)
        }
        latest = _latest(state.row.pk, name)
        made_from, made, _ = latest.get("entry", (None, None, None))
        if made_from != (texts, self.shared):
            made = make()
            # The library is kept so that no new record can take the id of one of its own.
            latest["entry"] = (texts, self.shared), made, state.context.library
        return made
