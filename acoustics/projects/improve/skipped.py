"""The records that the search could not try for lack of data."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from acoustics.engine.errors import InputError
from catalog.validation import InvalidInputError

from ..calculation.resolving.engine_input import DataRecord

NO_JUNCTION_TEST = "no junction data for this pair’s edges"
NO_TESTED_ASSEMBLY = "no record of the assembly it was tested with"
NO_OTHER_SIDE = "no data for the other side of the junction"
NO_TEST_ON_BASE = "no data for the surface it would lie on"
NO_IMPACT_DATA = "no data for impact sound"
NO_SPECTRUM = "no spectrum"
NO_SIZE = "no short code, mass or thickness to tell the estimate from the test"
# What the engine's refusals say after a record's code, and what the record then lacks.
_REFUSALS = {
    r"has no mass per area": "no mass",
    r"has no (critical frequency|internal loss factor|STC|Rw)\b": r"no \1",
    r"has no values by band": NO_SPECTRUM,
    r"has no value at": "bands missing from the spectrum",
    r"is octave data": "no one-third-octave spectrum",
}
_MOST_NAMED = 4


class Lack(NamedTuple):
    """What some records lack, in a few words, and their codes."""

    lacks: str
    codes: tuple[str, ...]

    def __str__(self) -> str:
        more = len(self.codes) - _MOST_NAMED
        named = self.codes[:_MOST_NAMED] if more > 1 else self.codes
        return f"{self.heading}: {', '.join(named)}{f' and {more} more' if more > 1 else ''}"

    @property
    def heading(self) -> str:
        return f"{self.lacks[0].upper()}{self.lacks[1:]} ({len(self.codes)})"


class Skipped:
    """Every step of the search that drops a record for lack of data tells this."""

    def __init__(self) -> None:
        self._codes: dict[str, set[str]] = {}

    def add(self, record: DataRecord, lacks: str) -> None:
        self._codes.setdefault(lacks, set()).add(record.code)

    def refused(self, records: Iterable[DataRecord | None], error: InputError | InvalidInputError) -> None:
        """A variant with these new records was refused. Unless the message tells what one lacks, all are named."""
        message = error.message if isinstance(error, InputError) else error.problems[0].message
        new = [record for record in records if record]
        for record in new:
            for pattern, lacks in _REFUSALS.items():
                if match := re.match(f"{re.escape(record.code)} {pattern}", message):
                    return self.add(record, match.expand(lacks))
        for record in new:
            self.add(record, f"refused by the calculation, “{message}”")

    @property
    def lacks(self) -> tuple[Lack, ...]:
        """The commonest first."""
        found = (Lack(lacks, tuple(sorted(codes))) for lacks, codes in self._codes.items())
        return tuple(sorted(found, key=lambda lack: (-len(lack.codes), lack.lacks)))
