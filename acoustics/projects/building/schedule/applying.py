"""What a schedule would do to a project, and doing it: all of it or nothing."""

import re
from dataclasses import dataclass, field
from typing import Any

from acoustics.bidi import from_to, isolated
from catalog.exchange.importing import Upload
from catalog.reading import ReadError, Row, Table
from catalog.reading.errors import quoted
from catalog.reading.headers import Heading, HeadingError, says_total

from ... import storage
from ...models import Construction, Project, RoomPair
from ...schema import MAX_PAIRS, ConstructionSpec, PairSpec
from ...schema.units import size_with_unit
from ...storage import saving
from ...storage.locking import changing
from ...storage.wording import first_names
from ..names import free_name
from ..plans import Forecaster, Plan, Step, finish, stored_pairs
from ..room_bound import room_bound_warning
from ..sharing import ORIENTATIONS, set_name
from .columns import TEXT_KEYS, read_schedule
from .rows import Names, RowReader, one_line
from .sizes import COLUMNS, SIZE_KEYS, heading_unit, sizes_of

# As Revit and spreadsheets write them: “Level 1: 4”, “Level 1 Total”.
_TOTAL = re.compile(r"\btotals?$|: ?\d+$", re.IGNORECASE)
_MOST_ROWS_NAMED = 20


@dataclass
class SchedulePlan(Plan):
    unchanged: int = 0
    errors: list[ReadError] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """On how the file was read; `notes` are about the project."""
    shared: dict[str, Construction] = field(default_factory=dict)
    """The constructions that rows take, by the names they will have."""
    headings: list[Heading] = field(default_factory=list)

    @property
    def new(self) -> list[Step]:
        return [step for step in self.steps if step.row is None]

    @property
    def changed(self) -> list[Step]:
        return [step for step in self.steps if step.row is not None]

    @property
    def ready(self) -> bool:
        return super().ready and not self.errors


def _shown(spec: PairSpec, units: str) -> dict[str, str]:
    texts = {column: getattr(spec, key) for column, key in TEXT_KEYS.items()}
    sizes = {key: size_with_unit(size, units) for key, size in sizes_of(spec).items()}
    return texts | {"construction": spec.construction or "its own"} | sizes


def _described(spec: PairSpec, units: str) -> list[str]:
    """Says what the sizes became, so that a swapped column shows."""
    sides, depths = ([size_with_unit(size, units) for size in two] for two in (spec.sides_m, spec.depths_m))
    element, extent = ("Floor", "high") if spec.orientation == "vertical" else ("Wall", "deep")
    rooms = from_to(spec.source_room, spec.receiving_room) * bool(spec.source_room or spec.receiving_room)
    return [
        " · ".join(filter(None, (spec.construction, spec.level and f"level {isolated(spec.level)}", rooms))),
        f"{element} {' × '.join(sides)}, rooms {' and '.join(dict.fromkeys(depths))} {extent}"
        + ", with impact sound" * spec.impact,
    ]


def _differences(old: PairSpec, new: PairSpec, units: str) -> list[str]:
    before, after = _shown(old, units), _shown(new, units)
    if len(set(old.depths_m)) == len(set(new.depths_m)) == 1:
        del after[COLUMNS[new.orientation][-1]]
    changed = [
        f"{key.capitalize()}: {from_to(before.get(key, ''), text)}"
        for key, text in after.items()
        if text != before.get(key)
    ]
    return changed or ["Sizes change by less than is shown"]


class _Planner:
    def __init__(self, project: Project, table: Table) -> None:
        self.project, self.table, self.forecaster = project, table, Forecaster(project)
        self.plan = SchedulePlan(errors=list(table.errors), remarks=list(table.notes), headings=table.found)
        self.stored = stored_pairs(project)
        self.pairs = Names((row.name, row) for row in self.stored)
        self.sources = Names(
            (name, row) for row in self.stored for name in (row.name, row.construction.name) if name
        )
        self.names = {
            row.construction_id: row.construction.name for row in self.stored if row.construction.name
        }
        self.specs: dict[int, ConstructionSpec] = {}
        self.with_impact = {row.construction_id for row in self.stored if row.values.get("impact")}
        self.seen: dict[object, int] = {}

    def _is_subheading_or_total(self, line: Row) -> bool:
        """Never a row that could be a pair: it has no construction, and no name that the project knows."""
        name = line.cells.get("name")
        if name and (name.fault or self.pairs.find(one_line(name.text))):
            return False
        texts = [cell.text for key, cell in line.cells.items() if key not in SIZE_KEYS]
        if "construction" in line.cells and (name or len(texts) > 1):
            return False
        alone = len(line.cells) == 1 and len(self.table.headings) > 2
        return alone or any(map(says_total, texts)) or (len(texts) == 1 and bool(_TOTAL.search(texts[0])))

    def rows_of_pairs(self) -> list[Row]:
        kept, named = [], []
        for line in self.table.rows:
            if self._is_subheading_or_total(line):
                named.append(f"{line.position.row} ({quoted(next(iter(line.cells.values())).text, 30)})")
            else:
                kept.append(line)
        if named:
            self.plan.notes.append(
                f"Left out as subheadings or totals, having no construction: row{'s' * (len(named) > 1)} "
                f"{first_names(named, _MOST_ROWS_NAMED)}."
            )
        return kept

    def add(self, line: Row) -> None:
        reader = RowReader(self.table, line, self.project.units)
        row = self._pair(reader)
        reader.old = storage.pair_spec(row) if row else None
        source = self._source(reader, row)
        if source and (spec := reader.pair(self._spec(source.construction))):
            if row is None or source.construction_id != row.construction_id:
                spec = spec.model_copy(update={"construction": self._share(source)})
            if row is None and source.construction_id in self.with_impact:
                spec = spec.model_copy(update={"impact": True})
            self._step(reader, row, spec)
        self.plan.errors += reader.errors

    def _pair(self, reader: RowReader) -> RoomPair | None:
        name = reader.text("name")
        if not name:
            if name is not None:
                reader.need("name")
            return None
        found = self.pairs.find(name)
        if len(found) > 1:
            reader.refuse(
                "name", f"{quoted(name)} could be {' or '.join(quoted(row.name) for row in found)}."
            )
        number = reader.row.position.row
        if (first := self.seen.setdefault(found[0].pk if found else name.casefold(), number)) != number:
            reader.refuse("name", f"{quoted(name)} is also the name in row {first}. Each must be unique.")
        return found[0] if found else None

    def _source(self, reader: RowReader, row: RoomPair | None) -> RoomPair | None:
        """A stored pair that has the construction which the row names. Without one, a pair keeps its own."""
        name = reader.text("construction")
        if not name:
            if row is None and name is not None:
                reader.need("construction")
            return row
        found = {source.construction_id: source for source in self.sources.find(name)}
        if row and row.construction_id in found:
            return row
        if len(found) == 1:
            return found.popitem()[1]
        if found:
            cause = f"{quoted(name)} names more than one construction or room pair. Rename one of them."
        else:
            cause = f"The project has no construction or room pair {quoted(name)}.{self.sources.hint(name)}"
        reader.refuse("construction", cause)
        return None

    def _spec(self, construction: Construction) -> ConstructionSpec:
        if construction.pk not in self.specs:
            self.specs[construction.pk] = storage.construction_spec(construction)
        return self.specs[construction.pk]

    def _share(self, source: RoomPair) -> str:
        construction = source.construction
        if construction.pk not in self.names:
            self.names[construction.pk] = free_name(source.name, self.names.values())
        name = self.names[construction.pk]
        if name not in self.plan.shared:
            self.plan.shared[name] = construction
            self.plan.notes += filter(None, [room_bound_warning(name, self._spec(construction))])
            if not construction.name:
                self.plan.remarks.append(
                    f"The construction of “{source.name}” becomes shared, under the name “{name}”."
                )
            if source.values.keys() & {"requirement", "design_margin_db"}:
                self.plan.notes.append(
                    f"“{source.name}” has a requirement or design margin of its own, which is not part of its "
                    "construction. New pairs are judged by the project’s."
                )
        return name

    def _step(self, reader: RowReader, row: RoomPair | None, spec: PairSpec) -> None:
        old, units = reader.old, self.project.units
        if spec == old:
            self.plan.unchanged += 1
            return
        turned = old and old.orientation != spec.orientation
        if old and turned and (old.separating_area_m2 or old.alternatives):
            reader.refuse(
                "construction",
                f"{quoted(spec.name)} has a shared area or alternatives for rooms that are "
                f"{ORIENTATIONS[old.orientation]}. Remove those first, or give this row another name.",
            )
            return
        step = self.forecaster.step(row, spec)
        if step.refused:
            reader.refuse("", f"{quoted(spec.name)} cannot be calculated. {step.after['problem']}")
            return
        step.details = _differences(old, spec, units) if old else _described(spec, units)
        if old and sizes_of(old) != sizes_of(spec) and (old.separating_area_m2 or old.volumes_m3):
            step.cautions.append(
                "The shared area or volumes that were entered for this pair stay. Check them."
            )
        if old and not old.construction and old.only_construction() != spec.only_construction():
            step.cautions.append(f"Its own construction, on {old.separating.assembly}, is replaced.")
        if turned:
            step.cautions.append(f"The rooms become {ORIENTATIONS[spec.orientation]}.")
        self.plan.steps.append(step)

    def finished(self) -> SchedulePlan:
        plan, table = self.plan, self.table
        total = len(self.stored) + len(plan.new)
        if total > MAX_PAIRS:
            plan.errors.append(
                ReadError(f"A project may have {MAX_PAIRS:,} room pairs; this would make {total:,}.")
            )
        headed = [key for key in SIZE_KEYS if key in table.headings]
        if bare := [key for key in headed if not heading_unit(table.headings[key], table.units.get(key, ""))]:
            unit = "metres" if self.project.units == "metric" else "feet"
            plan.remarks.append(
                f"A number without a unit is read as {unit}, the project’s unit: {', '.join(bare)}."
            )
        unique = {str(error): error for error in plan.errors}.values()
        plan.errors = sorted(unique, key=lambda error: (error.position.row, error.position.column))
        return plan


def plan_schedule(project: Project, upload: Upload) -> SchedulePlan:
    try:
        table = read_schedule(upload.data, upload.filename, upload.columns)
    except ReadError as error:
        return SchedulePlan(errors=[error], headings=error.found if isinstance(error, HeadingError) else [])
    planner = _Planner(project, table)
    rows = planner.rows_of_pairs()
    if len(rows) > MAX_PAIRS:
        cause = f"A project may have at most {MAX_PAIRS:,} room pairs; this has {len(rows):,} rows."
        return SchedulePlan(errors=[ReadError(cause)])
    if not rows and not table.errors:
        cause = "The file has headings, but no room pairs under them."
        planner.plan.errors.append(ReadError(" ".join((cause, *planner.plan.notes))))
    for line in rows:
        planner.add(line)
    return planner.finished()


def apply_schedule(project: Project, upload: Upload, fingerprint: str, user: Any) -> SchedulePlan:
    """Raises PlanChangedError."""
    with changing(project.pk) as held:
        plan = plan_schedule(held, upload)
        plan.confirm(fingerprint)
        for name, construction in plan.shared.items():
            set_name(construction, name)
        saving.insert_pairs(
            held, ((step.spec, step.after) for step in plan.new), storage.context_of(held), user
        )
        for step in plan.steps:
            if row := step.row:
                storage.set_pair(row, step.spec)
                row.construction = plan.shared.get(step.spec.construction, row.construction)
                row.save(update_fields=[*TEXT_KEYS.values(), "values", "construction"])
        finish(held, plan.changed, user)
    return plan
