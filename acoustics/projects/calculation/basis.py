"""What a result rests on: every input with its basis, in the one word that screens, paper and JSON share."""

from collections.abc import Iterator
from typing import NamedTuple

from acoustics.engine.result import Result
from acoustics.engine.spectra.decibels import first
from acoustics.engine.spectra.rated import Rated

from ..schema import PairSpec
from ..schema.junctions import GivenDvn, GivenKij
from .resolving.engine_input import DataRecord


class Input(NamedTuple):
    """`data` is what the calculation took from it: a build-up's parts, or a lining on each of its bases."""

    name: str
    basis: str
    reference: str
    uncertainty_db: float | None = None
    record: DataRecord | None = None
    data: tuple[Rated, ...] = ()


def inputs_of(spec: PairSpec, result: Result, records: tuple[DataRecord, ...]) -> Iterator[Input]:
    read: dict[str, list[Rated]] = {}
    for data in dict.fromkeys(result.data):
        if data.basis != "specified":
            read.setdefault(data.code, []).append(data)
    for record in records:
        taken = tuple(read.pop(record.code, ()))
        in_place = getattr(record, "calculated", False) and spec.method == "detailed"
        if taken or in_place or record.code.casefold() == (spec.covering or "").casefold():
            basis = "estimated" if in_place else record.basis
            yield Input(record.code, basis, record.reference, record.uncertainty_db, record, taken)
    for code, (data, *others) in read.items():
        error = first(data.uncertainty_db)
        yield Input(
            code, data.basis, data.reference, error if error == error else None, None, (data, *others)
        )
    for index, junction in enumerate(spec.junctions):
        if isinstance(junction, GivenKij | GivenDvn):
            name = f"{'Kij' if isinstance(junction, GivenKij) else 'Dv,ij,n'} of J{index + 1}"
            yield Input(name, "listed", junction.reference or "given by the author")
    for each in result.specifications:
        yield Input(f"{each.path} ({each.name})", "specified", each.ask)
