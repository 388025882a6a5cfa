"""What has changed in a project, or in the data that it uses, since a report was issued."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from acoustics import __version__
from acoustics.projects import storage
from acoustics.projects.building.edits import details_edits, pair_edits, plan_edits, record_edits
from acoustics.projects.calculation import Context
from acoustics.projects.models import Project, RoomPair
from acoustics.projects.schema import PairSpec
from acoustics.projects.storage import catalog_uses
from acoustics.projects.storage.summaries import summary_of, verdicts_of
from acoustics.projects.storage.wording import SEVERITY, counted, with_margin
from catalog.library import Library
from catalog.library.stored import catalog_library
from reports.issuing.snapshot import Snapshot, named_in
from reports.models import IssuedReport

_FIGURES = ("rating", "rating_name", "quantity_name", "judged_value", "margin_db", "verdict", "problem")
_IMPACT_FIGURES = (*_FIGURES, "figures")


class ResultMove(NamedTuple):
    """`before` is None for a pair that was added; `after` and `pair_id` are None for one that was removed."""

    pair_id: int | None
    name: str
    before: dict[str, Any] | None
    after: dict[str, Any] | None

    @property
    def verdict_changed(self) -> bool:
        return bool(self.before and self.after and verdicts_of(self.before) != verdicts_of(self.after))


class RecordChange(NamedTuple):
    code: str
    kind: str
    own: bool
    edits: list[str]


@dataclass
class Changes:
    """`edits` has the names of the pairs to which each list of sentences applies."""

    issued: IssuedReport
    moved: list[ResultMove] = field(default_factory=list)
    other_caveats: list[ResultMove] = field(default_factory=list)
    added: list[ResultMove] = field(default_factory=list)
    removed: list[ResultMove] = field(default_factory=list)
    edits: dict[tuple[str, ...], list[str]] = field(default_factory=dict)
    records: list[RecordChange] = field(default_factory=list)
    details: list[str] = field(default_factory=list)
    plans: list[str] = field(default_factory=list)

    @property
    def verdict_count(self) -> int:
        return sum(move.verdict_changed for move in self.moved)

    @property
    def results(self) -> list[ResultMove]:
        return self.moved + self.added + self.removed + self.other_caveats

    @property
    def new_version(self) -> str:
        return __version__ if self.issued.version != __version__ else ""

    @property
    def in_brief(self) -> str:
        """Empty if nothing has changed."""
        own = sum(record.own for record in self.records)
        counts = (
            (self.verdict_count, "verdict", "changed"),
            (len(self.moved), "result", "moved"),
            (len(self.other_caveats), "caveat", "changed"),
            (len(self.added), "room pair", "added"),
            (len(self.removed), "room pair", "removed"),
            (len({name for names in self.edits.values() for name in names}), "room pair", "edited"),
            (len(self.records) - own, "catalog record", "changed"),
            (own, "own record", "changed"),
            (len(self.details), "setting", "changed"),
            (len(self.plans), "plan", "changed"),
        )
        return ", ".join(f"{counted(count, noun)} {verb}" for count, noun, verb in counts if count)


def changes_since(issued: IssuedReport, project: Project) -> Changes:
    then, changes = Snapshot.from_text(issued.snapshot), Changes(issued)
    rows = list(storage.each_with_inputs(project.pairs.all()))
    now = storage.project_spec(project, rows, with_plans=True)
    library = Context.of(now, catalog_library()).library
    old_pairs = list(zip(then.project.room_pairs, issued.summaries, strict=True))
    earlier = _match(then, rows)
    for row, pair in zip(rows, now.room_pairs, strict=True):
        after = with_margin(summary_of(row))
        if row.pk not in earlier:
            changes.added.append(ResultMove(row.pk, row.name, None, after))
            continue
        old, before = old_pairs[earlier[row.pk]]
        move = ResultMove(row.pk, row.name, with_margin(before), after)
        if _differ(before, after, _FIGURES, _IMPACT_FIGURES) or move.verdict_changed:
            changes.moved.append(move)
        elif _differ(before, after, ("caveats",), ("caveats",)):
            changes.other_caveats.append(move)
        _note_edits(changes, old, pair, library, now.units)
    kept = set(earlier.values())
    changes.removed = [
        ResultMove(None, old.name, with_margin(before), None)
        for index, (old, before) in enumerate(old_pairs)
        if index not in kept
    ]
    changes.moved.sort(
        key=lambda move: (not move.verdict_changed, move.after and SEVERITY[move.after["verdict"]])
    )
    changes.records = _record_changes(then, library)
    changes.details = details_edits(then.project, now)
    changes.plans = plan_edits(then.project.plans, now.plans)
    return changes


def _differ(
    before: dict[str, Any], after: dict[str, Any], keys: Iterable[str], impact_keys: Iterable[str]
) -> bool:
    """A summary of an earlier release knows nothing of impact sound."""
    old, new = (brief.get("impact") or {} for brief in (before, after))
    return any(before[key] != after[key] for key in keys) or any(
        old.get(key) != new.get(key) for key in impact_keys
    )


def _match(then: Snapshot, rows: list[RoomPair]) -> dict[int, int]:
    """By primary key, a pair's place in the report. One that was deleted and made again goes by its name."""
    places = {pk: index for index, pk in enumerate(then.pair_ids)}
    found = {row.pk: places.pop(row.pk) for row in rows if row.pk in places}
    gone = {then.project.room_pairs[index].name: index for index in places.values()}
    return {row.pk: gone[row.name] for row in rows if row.pk not in found and row.name in gone} | found


def _note_edits(changes: Changes, old: PairSpec, new: PairSpec, library: Library, units: str) -> None:
    if old != new and (edits := pair_edits(old, new, library, units)):
        changes.edits.setdefault(tuple(edits), []).append(new.name)


def _record_changes(then: Snapshot, library: Library) -> list[RecordChange]:
    """Of all that the report rests on, even if the project has since stopped using it."""
    found = []
    for kind, code in sorted(named_in(then.project, then.context.library)):
        old_shelf, new_shelf = (catalog_uses.shelf_of(each, kind) for each in (then.context.library, library))
        old, new = old_shelf.get(code), new_shelf.get(code)
        if old and new:
            edits = record_edits(old, new)
            if old_shelf.is_retired(code) != new_shelf.is_retired(code):
                edits.append(
                    "It has been retired." if new_shelf.is_retired(code) else "It is no longer retired."
                )
        else:
            edits = ["It is no longer on record."] if old else ["It is now on record."] if new else []
        if edits and (record := new or old):
            own = old_shelf.is_own(code) or new_shelf.is_own(code)
            found.append(RecordChange(record.code, old_shelf.noun, own, edits))
    return found
