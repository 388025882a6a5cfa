"""One row of a schedule as a room pair."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, Generic, TypeVar

from catalog.reading import ReadError, Row, Table
from catalog.reading.errors import quoted
from catalog.validation import InvalidInputError, Problem, suggestion

from ...schema import ConstructionSpec, PairSpec, validated
from ...schema.units import size_with_unit, symbol
from ..sharing import ORIENTATIONS
from .columns import TEXT_KEYS
from .sizes import COLUMNS, SIZE_KEYS, heading_unit, pair_sizes, read_length, sizes_of

T = TypeVar("T")
# Comparing every misspelt name with thousands of others would take minutes.
_MOST_SUGGESTIONS = 20


def one_line(text: str) -> str:
    return " ".join(text.split())


class Names(Generic[T]):
    """Finds things by name, in any letter case unless that would be ambiguous."""

    def __init__(self, named: Iterable[tuple[str, T]]) -> None:
        self._found: dict[str, list[tuple[str, T]]] = defaultdict(list)
        self._hints: dict[str, str] = {}
        for name, thing in named:
            self._found[name.casefold()].append((name, thing))

    def find(self, name: str) -> list[T]:
        found = self._found.get(name.casefold(), [])
        return [thing for spelt, thing in found if spelt == name] or [thing for _, thing in found]

    def hint(self, name: str) -> str:
        if name not in self._hints and len(self._hints) < _MOST_SUGGESTIONS:
            self._hints[name] = suggestion(name, (found[0][0] for found in self._found.values()))
        return self._hints.get(name, "")


class RowReader:
    """Collects all the `errors` of a row. `old` is the pair that it updates, if any."""

    def __init__(self, table: Table, row: Row, units: str) -> None:
        self.table, self.row, self.units = table, row, units
        self.errors: list[ReadError] = []
        self.old: PairSpec | None = None

    def refuse(self, key: str, cause: str) -> None:
        self.errors.append(ReadError(cause, self.table.position(self.row, key)))

    def need(self, key: str) -> None:
        if key in self.table.headings:
            self.refuse(key, f"The {key} is needed.")
        else:
            self.errors.append(ReadError(f"A column “{key.capitalize()}” is needed, and the file has none."))

    def text(self, key: str) -> str | None:
        """None if the cell cannot be trusted."""
        try:
            return one_line(self.row.text(key))
        except ReadError as error:
            self.errors.append(error)
            return None

    def _unit(self, key: str) -> str:
        named = heading_unit(self.table.headings[key], self.table.units.get(key, ""))
        return named or symbol("length", self.units)

    def _given_sizes(self) -> dict[str, float]:
        stored, sizes = sizes_of(self.old) if self.old else {}, {}
        for key in SIZE_KEYS:
            if cell := self.row.cells.get(key):
                try:
                    sizes[key] = read_length(cell, self._unit(key), stored.get(key))
                except ReadError as error:
                    self.errors.append(error)
        return sizes

    def sizes(self, orientation: str) -> dict[str, float]:
        *needed, receiving = COLUMNS[orientation]
        stored = sizes_of(self.old) if self.old and self.old.orientation == orientation else {}
        if stored and stored[receiving] == stored[needed[-1]]:
            del stored[receiving]
        sizes = {key: size for key, size in stored.items() if key not in self.table.headings}
        sizes |= self._given_sizes()
        for key in needed:
            if key not in sizes and key not in self.row.cells:
                self.need(key)
        # The other orientation's column: here both rooms have the separating element's side.
        shared = needed[1]
        if shared in sizes and sizes.get(f"receiving {shared}", sizes[shared]) != sizes[shared]:
            self.refuse(
                f"receiving {shared}",
                f"This construction is for rooms that are {ORIENTATIONS[orientation]}, which have one {shared}: "
                "that of the separating element. Clear this cell.",
            )
        return {receiving: sizes.get(needed[-1], 0)} | sizes

    def pair(self, construction: ConstructionSpec) -> PairSpec | None:
        texts = {key: self.text(column) for column, key in TEXT_KEYS.items() if column in self.table.headings}
        sizes = self.sizes(construction.orientation)
        if self.errors:
            return None
        own: dict[str, Any] = dict(self.old) if self.old else {}
        kept = {"name": self.old.name} if self.old else {}
        try:
            data = own | dict(construction) | texts | kept | pair_sizes(sizes, construction.orientation)
            return validated(PairSpec, data)
        except InvalidInputError as error:
            for problem in error.problems:
                self._refuse_value(problem, sizes, construction.orientation)
            return None

    def _refuse_value(self, problem: Problem, sizes: dict[str, float], orientation: str) -> None:
        key = str(problem.place[0])
        if key not in ("sides_m", "depths_m"):
            self.refuse(key.replace("_", " "), problem.message)
            return
        column = COLUMNS[orientation][int(problem.place[1]) + 2 * (key == "depths_m")]
        if cell := self.row.cells.get(column):
            size = size_with_unit(sizes[column], "metric")
            if self.units == "imperial":
                size = f"{size_with_unit(sizes[column], self.units)} ({size})"
            read = f"{quoted(cell.text)} was read as {size}."
            hint = f" If it is in another unit, name that in the heading: “{column.capitalize()} (mm)”."
            self.refuse(column, f"{read} {problem.message.removesuffix('.')} m.{hint * (sizes[column] > 1)}")
