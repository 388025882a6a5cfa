"""What a file would do to the catalog, and doing it: all of it or nothing."""

import hashlib
import json
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import ValidationError

from acoustics.engine.spectra.decibels import figure

from ..library.changing import changing_records
from ..models import LaboratoryRecord, Source, Status
from ..models.base import code_key, naming_layers
from ..reading import Position, ReadError, Row, Table, find_table, read_tables
from ..reading.errors import quoted
from ..reading.headers import Heading, HeadingError
from ..reading.spectra.labels import with_kilohertz
from ..validation import Problem, problems_of
from .laboratory_tables import refuse_totals, sort_by_quantity, split_adaptation_terms
from .layout import NOT_A_BAND, OTHER_KIND, Layout
from .rows import RowReader
from .values import Values, record_data, values_of

MAX_RECORDS = 5000
MAX_REASON_LENGTH = 1000


@dataclass(frozen=True)
class Upload:
    data: bytes
    filename: str
    defaults: dict[str, str] = field(default_factory=dict)
    """By heading, for new records whose row leaves it out."""
    columns: dict[int, str] = field(default_factory=dict)
    """What the user has said that a column is, by its place."""


@dataclass(frozen=True)
class Entry:
    position: Position
    row: LaboratoryRecord
    """With the file's values, not saved."""
    before: Values
    after: Values
    notes: list[str]


@dataclass
class Plan:
    new: list[Entry] = field(default_factory=list)
    changed: list[Entry] = field(default_factory=list)
    unchanged: list[Entry] = field(default_factory=list)
    errors: list[ReadError] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    headings: list[Heading] = field(default_factory=list)

    @property
    def to_save(self) -> list[Entry]:
        return [*self.new, *self.changed]

    @property
    def fingerprint(self) -> str:
        """Differs if the same file would now do anything else. Other records' changes do not matter."""
        steps = [(entry.row.pk, entry.before, entry.after) for entry in self.to_save]
        return hashlib.sha256(json.dumps(steps, sort_keys=True).encode()).hexdigest()


class PlanChangedError(Exception):
    """Nothing was imported: the file has errors, or no longer does what the preview showed."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan


def _read_table(layout: Layout, upload: Upload) -> Table:
    book = read_tables(upload.data, upload.filename)
    return find_table(
        replace(book, sheets=tuple(map(with_kilohertz, book.sheets))),
        layout.columns,
        recognize=layout.recognize,
        sheet_name=layout.sheet,
        either_way=True,
        why_unused=layout.why_unused,
        chosen=upload.columns,
    )


def _prepare(layout: Layout, table: Table) -> None:
    for key, cell in table.headings.items():
        if key.startswith(OTHER_KIND):
            raise cell.error(
                f"{layout.sheet} have no {quoted(cell.text)}. Does the file hold another kind of record?"
            )
        if key.startswith(NOT_A_BAND):
            table.errors.append(cell.error(f"{quoted(cell.text)} is not a one-third-octave or octave band."))
    if len(table.rows) > MAX_RECORDS:
        raise ReadError(f"One import takes at most {MAX_RECORDS:,} records; this has {len(table.rows):,}.")
    sort_by_quantity(layout, table)
    refuse_totals(table)
    split_adaptation_terms(layout, table)
    if not table.rows and not table.errors:
        raise ReadError("The file has headings, but no records under them.")


class _Planner:
    def __init__(self, layout: Layout, table: Table, defaults: dict[str, str]) -> None:
        self.layout, self.table = layout, table
        self.defaults = {"status": str(Status.DRAFT)} | {
            key: value for key, value in defaults.items() if value
        }
        self.plan = Plan(errors=list(table.errors), notes=list(table.notes), headings=table.found)
        self.stored = {row.code_key: row for row in layout.model.objects.select_related("source")}
        self.sources = {source.code_key: source for source in Source.objects.all()}
        self.seen: dict[str, Position] = {}

    def add(self, line: Row) -> None:
        key = code_key(self._code(line))
        row = self.stored.get(key) or self.layout.model()
        before = values_of(self.layout, row) if row.pk else {}
        reader = RowReader(self.layout, self.table, line, before)
        values = reader.read()
        values = values | {"code": row.code} if row.pk else self._defaults_for(values) | values
        if errors := reader.errors:
            self.plan.errors += errors
        elif values != before and (problems := self._take(row, values)):
            self.plan.errors += [self._error(line, problem) for problem in problems]
        elif (after := values_of(self.layout, row)) == before:
            self.plan.unchanged.append(Entry(line.position, row, before, after, []))
        elif problems := row.problems():
            self.plan.errors += [self._error(line, problem) for problem in problems]
        else:
            entry = Entry(line.position, row, before, after, reader.notes + _accepted_disagreements(row))
            (self.plan.changed if row.pk else self.plan.new).append(entry)

    def _defaults_for(self, values: Values) -> dict[str, str]:
        """The layers decide a build-up's structure."""
        return {
            key: text for key, text in self.defaults.items() if key != "structure" or "build_up" not in values
        }

    def _code(self, line: Row) -> str:
        code, place = line.text("code"), self.table.position(line, "code")
        if not code:
            raise ReadError("A code is needed.", place)
        if first := self.seen.get(code_key(code)):
            raise ReadError(f"{quoted(code)} is also the code of {first}. Keep one of them.", place)
        self.seen[code_key(code)] = line.position
        if len(line.cells) == 1 and code_key(code) not in self.stored:
            raise ReadError(
                f"{quoted(code)} has no values that can be used. If it is a remark, remove it.", place
            )
        return code

    def _take(self, row: LaboratoryRecord, values: Values) -> list[Problem]:
        try:
            record: Any = row.record_class.model_validate(record_data(self.layout, values))
        except ValidationError as error:
            return naming_layers(problems_of(error), values.get("build_up", ""))
        reason = values.get("disagreement_reason", "")
        if len(reason) > MAX_REASON_LENGTH:
            return [Problem(("disagreement_reason",), f"Use at most {MAX_REASON_LENGTH} characters.")]
        if record.source:
            key = code_key(record.source)
            if key not in self.sources:
                self.sources[key] = Source(code=record.source)
                self.plan.notes.append(f"The source {quoted(record.source)} is new and will be added.")
            row.source = self.sources[key]
        row.apply_record(record)
        row.status, row.disagreement_reason = values["status"], reason
        return []

    def _error(self, line: Row, problem: Problem) -> ReadError:
        heading = self.layout.heading_at(problem.place)
        message = problem.message.replace("give a reason for the difference", "fill in disagreement_reason")
        if heading and heading not in self.table.headings and message == "This is needed.":
            message = "This is needed, and the file has no column for it."
        named = f"{heading} Hz" if heading.isdigit() else heading
        return ReadError(f"{named}: {message}" if named else message, self.table.position(line, heading))


def _accepted_disagreements(row: LaboratoryRecord) -> list[str]:
    return [
        f"{name} is stated as {figure(stated, 1)}, but the spectrum gives {figure(worked_out, 1)}. "
        f"The reason given: {quoted(row.disagreement_reason, 200)}"
        for _, name, stated, worked_out in row.rating_disagreements(row.to_record())
    ]


def plan_import(layout: Layout, upload: Upload) -> Plan:
    """Changes nothing. Every fault of the file is in the plan's errors."""
    try:
        table = _read_table(layout, upload)
    except ReadError as error:
        return Plan(errors=[error], headings=error.found if isinstance(error, HeadingError) else [])
    try:
        _prepare(layout, table)
    except ReadError as error:
        return Plan(errors=[error], notes=table.notes, headings=table.found)
    planner = _Planner(layout, table, upload.defaults)
    # With a faulty heading, the errors of its rows would only mislead.
    heading_lines = {cell.position.row for cell in table.headings.values()}
    if len(heading_lines) > 1 or not any(error.position.row in heading_lines for error in table.errors):
        for line in table.rows:
            try:
                planner.add(line)
            except ReadError as error:
                planner.plan.errors.append(error)
    planner.plan.errors.sort(key=lambda error: (error.position.row, error.position.column))
    return planner.plan


def apply_import(layout: Layout, upload: Upload, fingerprint: str, user: Any) -> Plan:
    """Plans again while no one else can change the catalog, and saves only what was previewed."""
    with changing_records(user, f"import of {upload.filename}") as changes:
        plan = plan_import(layout, upload)
        if plan.errors or plan.fingerprint != fingerprint:
            raise PlanChangedError(plan)
        for entry in plan.to_save:
            changes.save(entry.row)
    return plan
