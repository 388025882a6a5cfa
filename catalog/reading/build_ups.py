"""A spreadsheet of wall and floor types: each row's estimate, and the ratings that are known of it."""

import re
from dataclasses import dataclass, field

from acoustics.engine.build_ups.estimate import AssemblyEstimate, estimate_assembly
from acoustics.engine.errors import InputError
from acoustics.engine.spectra.impact_ratings import rate_impact

from ..records.wording import USES, at_layer
from .cells import Cell
from .errors import ReadError, quoted
from .formats.tables import read_tables
from .headers import Column, Row, Table, find_table, heading_key
from .quantities import MISTAKABLE, quantities_in
from .spectra.labels import frequency_of, says_no_value

MAX_TYPES = 5000
COMPARED = {"stc": "STC", "rw": "Rw", "iic": "IIC"}
_HIGHEST_RATING = 120
_KINDS = {heading_key(name): kind for kind, label in USES.items() for name in (kind, f"{kind}s", label)}
_COLUMNS = (
    Column("code", ("name", "id"), required=True),
    Column("kind", ("used as",)),
    Column("short_code", ("build_up", "layers"), required=True),
    Column("steel_mm", ("steel", "steel thickness"), units=("mm",)),
    Column("family"),
    *(Column(key) for key in COMPARED),
)


@dataclass(frozen=True)
class EstimatedType:
    """`family` is the file's own word, and `known` are its own ratings."""

    code: str
    estimate: AssemblyEstimate
    family: str
    known: dict[str, float]

    @property
    def ratings(self) -> dict[str, float | None]:
        rated, ln_db = self.estimate.ratings, self.estimate.ln_db
        iic = rate_impact(ln_db).iic if ln_db else self.estimate.iic
        return {"stc": rated.stc, "rw": rated.rw, "c": rated.c, "ctr": rated.ctr, "iic": iic}

    @property
    def warnings(self) -> list[str]:
        return [*self.estimate.warnings_to_quote, *self.estimate.impact_warnings]


@dataclass
class EstimatedTypes:
    """`errors` are those of single rows, which are left out."""

    types: list[EstimatedType] = field(default_factory=list)
    errors: list[ReadError] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def _why_unused(heading: str) -> str:
    if frequency_of(heading):
        return "Bands are not compared."
    other = next((each for each in quantities_in(heading) if each.kind in MISTAKABLE), None)
    return f"{other.statement}, which is not compared." if other else ""


def _given(row: Row, key: str) -> Cell | None:
    cell = row.cells.get(key)
    return None if cell is None or says_no_value(cell) else cell


def _kind(row: Row) -> str:
    cell = _given(row, "kind")
    if cell is None:
        return "any"
    if kind := _KINDS.get(heading_key(cell.checked_text())):
        return kind
    raise cell.error(f"The kind {quoted(cell.text)} is neither wall nor floor.")


def _steel_mm(row: Row) -> float | None:
    cell = _given(row, "steel_mm")
    return cell and cell._replace(text=re.sub(r"(?i)\s*mm$", "", cell.text)).number(thousands=False)


def _known(row: Row, notes: list[str]) -> dict[str, float]:
    """A rating that cannot be read spoils the comparison only, and not the estimate."""
    known = {}
    for key in COMPARED:
        if cell := _given(row, key):
            try:
                alone = re.sub(r"(?<=\d) ?(\([^()]*\))? ?(dB)?$", "", cell.text)
                rating = cell._replace(text=alone).number(thousands=False)
                if not 0 < rating <= _HIGHEST_RATING:
                    raise cell.error(f"{quoted(cell.text)} cannot be a rating.")
                known[key] = rating
            except ReadError as error:
                notes.append(f"{error} It is not compared.")
    return known


def _estimated(table: Table, row: Row, notes: list[str]) -> EstimatedType:
    code, short_code = row.text("code"), row.text("short_code")
    for key, text in (("code", code), ("short_code", short_code)):
        if not text:
            raise ReadError(f"A {key.replace('_', ' ')} is needed.", table.position(row, key))
    try:
        estimate = estimate_assembly(short_code, _kind(row), _steel_mm(row))
    except InputError as error:
        cause = at_layer(short_code, error.place, error.message)
        raise row.cells["short_code"].error(f"{quoted(code)} is not estimated. {cause}") from None
    family = row.cells["family"].text if "family" in row.cells else ""
    return EstimatedType(code, estimate, " ".join(family.split()), _known(row, notes))


def estimate_types(data: bytes, filename: str = "") -> EstimatedTypes:
    """Raises ReadError for a fault of the whole file or of its headings."""
    table = find_table(read_tables(data, filename), _COLUMNS, why_unused=_why_unused)
    heading_row = table.headings["code"].position.row
    if of_headings := [error for error in table.errors if error.position.row == heading_row]:
        raise of_headings[0]
    if len(table.rows) > MAX_TYPES:
        raise ReadError(
            f"A file may have at most {MAX_TYPES:,} types; this has {len(table.rows):,}. Split it."
        )
    if not table.rows and not table.errors:
        raise ReadError("The file has headings, but no types under them.")
    found = EstimatedTypes([], table.errors, table.notes)
    for row in table.rows:
        try:
            found.types.append(_estimated(table, row, found.notes))
        except ReadError as error:
            found.errors.append(error)
    found.errors.sort(key=lambda error: error.position.row)
    return found
