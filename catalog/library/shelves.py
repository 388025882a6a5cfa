"""Records by kind, found by code in any letter case."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from ..records import AssemblyRecord, JunctionRecord, LiningRecord, RequirementRecord
from ..validation import suggestion

R = TypeVar("R", AssemblyRecord, LiningRecord, JunctionRecord, RequirementRecord)


class UnknownCodeError(LookupError):
    pass


class Shelf(Generic[R]):
    """The records of one kind."""

    def __init__(self, noun: str, records: Iterable[R] = (), retired: Iterable[str] = ()) -> None:
        self.noun = noun
        self._records: dict[str, R] = {record.code.casefold(): record for record in records}
        self._retired = frozenset(code.casefold() for code in retired)
        self._own: frozenset[str] = frozenset()

    def __iter__(self) -> Iterator[R]:
        return iter(self._records.values())

    def __len__(self) -> int:
        return len(self._records)

    def __getitem__(self, code: str) -> R:
        if record := self.get(code):
            return record
        hint = suggestion(code.upper(), (record.code for record in self))
        raise UnknownCodeError(f"There is no {self.noun} “{code}” in the catalog or the project.{hint}")

    def get(self, code: str) -> R | None:
        return self._records.get(code.casefold())

    def is_retired(self, code: str) -> bool:
        return code.casefold() in self._retired

    @property
    def has_own(self) -> bool:
        return bool(self._own)

    def is_own(self, code: str) -> bool:
        return code.casefold() in self._own

    def offered(self) -> list[R]:
        """The records that may be chosen for new work."""
        return [record for key, record in self._records.items() if key not in self._retired]

    def with_own(self, records: Iterable[R]) -> "Shelf[R]":
        """A project's own records take precedence over those of the same code."""
        own = {record.code.casefold(): record for record in records}
        if not own:
            return self
        shelf: Shelf[R] = Shelf(self.noun, retired=self._retired - own.keys())
        shelf._records = self._records | own
        shelf._own = self._own | frozenset(own)
        return shelf


@dataclass(frozen=True)
class Library:
    assemblies: Shelf[AssemblyRecord] = field(default_factory=lambda: Shelf("assembly"))
    linings: Shelf[LiningRecord] = field(default_factory=lambda: Shelf("lining"))
    junctions: Shelf[JunctionRecord] = field(default_factory=lambda: Shelf("measured junction"))
    requirements: Shelf[RequirementRecord] = field(default_factory=lambda: Shelf("requirement"))

    def with_own(
        self,
        assemblies: Iterable[AssemblyRecord] = (),
        linings: Iterable[LiningRecord] = (),
        junctions: Iterable[JunctionRecord] = (),
    ) -> "Library":
        return Library(
            self.assemblies.with_own(assemblies),
            self.linings.with_own(linings),
            self.junctions.with_own(junctions),
            self.requirements,
        )
