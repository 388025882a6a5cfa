"""What importing a model would do to a project: the pairs that come, go and move."""

import hashlib
import json
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace

from catalog.records import AssemblyRecord, LiningRecord
from catalog.validation import InvalidInputError

from ... import storage
from ...ifc.answers import Answers
from ...ifc.building import ModelError
from ...ifc.judged import Judged, judged_contacts
from ...ifc.pairing.elements import Elements
from ...ifc.pairing.pairs import Made, PairMaker
from ...ifc.storey_plans import plans_of
from ...models import RoomPair
from ...schema import MAX_OWN_RECORDS, MAX_PAIRS, PairSpec, validated
from ...schema.plans import PlanSpec
from ..plans import Forecaster, Plan, Step, stored_pairs
from .current import Current
from .naming import Pairs, named_apart, sharing_constructions
from .own_edits import with_own_edits
from .wording import edits_in_brief, leaving, what_changes


@dataclass
class ImportPlan(Plan):
    """`steps` are the pairs that come or change, and `staying` the model's others.

    `made` has each pair as the model makes it, `edited` the edits of the user's that each keeps, and
    `impossible` those that cannot be calculated, with the cause. `answers` leave out what the user has deleted.
    """

    stamp: str = ""
    answers: Answers = field(default_factory=Answers)
    staying: list[Step] = field(default_factory=list)
    gone: list[RoomPair] = field(default_factory=list)
    made: dict[str, Made] = field(default_factory=dict)
    edited: dict[str, list[str]] = field(default_factory=dict)
    impossible: list[Made] = field(default_factory=list)
    unchecked: list[Judged] = field(default_factory=list)
    records: list[AssemblyRecord | LiningRecord] = field(default_factory=list)
    plans: tuple[PlanSpec, ...] = ()
    errors: list[str] = field(default_factory=list)

    @property
    def came(self) -> list[Step]:
        return [step for step in self.steps if step.row is None]

    @property
    def changed(self) -> list[Step]:
        return [step for step in self.steps if step.row]

    @property
    def of_the_model(self) -> list[Step]:
        return [step for step in (*self.steps, *self.staying) if step.spec.in_model in self.made]

    @property
    def counts(self) -> dict[str, int]:
        return dict(Counter(step.after["verdict"] for step in self.of_the_model))

    @property
    def ready(self) -> bool:
        return bool(self.made) and not (self.errors or self.impossible or self.refused)

    @property
    def fingerprint(self) -> str:
        parts = [super().fingerprint, self.stamp, [(row.pk, row.stamp) for row in self.gone]]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def plan_import(current: Current, afresh: Collection[str] = ()) -> ImportPlan:
    """Every question must have its answer. The pairs with the keys in `afresh` lose the user's edits."""
    return _Planner(current, afresh).planned()


class _Planner:
    def __init__(self, current: Current, afresh: Collection[str]) -> None:
        self.current, self.afresh, self.project = current, afresh, current.upload.project
        rows = stored_pairs(self.project)
        self.stored = {row.pk: storage.pair_spec(row) for row in rows}
        self.row_by_key = {key: row for row in rows if (key := self.stored[row.pk].in_model)}
        self.others = [(row, self.stored[row.pk]) for row in rows if not self.stored[row.pk].in_model]
        self.plan = ImportPlan(stamp=current.stamp, answers=self._answers_without_deleted())
        context = storage.context_of(self.project)
        self.elements = Elements(current.building, self.plan.answers, context.library)
        self.context = replace(context, library=self.elements.library)
        self.cautions: dict[str, list[str]] = {}

    def planned(self) -> ImportPlan:
        plan = self.plan
        self._make_from_model()
        taken = [spec.name for _, spec in self.others] + [row.name for row in plan.gone]
        pairs = list(named_apart(self._with_own_edits(), self.stored, taken))
        constructions = set(self.project.constructions.values_list("name", flat=True))
        self._add_steps(sharing_constructions(pairs, self.others, constructions))
        # Pairs that are not the model's may have a record that gets other layers.
        if plan.records:
            self._add_steps(self.others)
        _check_limits(plan, self.current, len(self.stored))
        return plan

    def _answers_without_deleted(self) -> Answers:
        answers = self.current.answers
        deleted = (key for key in self.current.row.imported_pairs if key not in self.row_by_key)
        return answers.model_copy(update={"left_out": tuple(dict.fromkeys((*answers.left_out, *deleted)))})

    def _make_from_model(self) -> None:
        plan = self.plan
        plan.records = list(self.elements.new_records.values())
        judged = judged_contacts(self.current.building, plan.answers, self.project.units)
        plan.unchecked = [one for one in judged if one.unchecked]
        sources = _sources(self.current, {key: self.stored[row.pk] for key, row in self.row_by_key.items()})
        plan.made = {one.contact.key: one for one in PairMaker(self.elements, self.context, sources).pairs()}
        plan.gone = [row for key, row in self.row_by_key.items() if key not in plan.made]

    def _with_own_edits(self) -> Pairs:
        """Those that cannot be made are put among the plan's `impossible` instead."""
        pairs: Pairs = []
        for key, made in self.plan.made.items():
            if made.problem:
                self.plan.impossible.append(made)
                continue
            row = self.row_by_key.get(key)
            try:
                pairs.append((row, self._merged(row, made) if row else validated(PairSpec, made.data)))
            except InvalidInputError as error:
                self.plan.edited[key] = []
                why = " ".join(problem.message for problem in error.problems)
                self.plan.impossible.append(made._replace(problem=f"Your edits no longer fit it. {why}"))
        return pairs

    def _merged(self, row: RoomPair, made: Made) -> PairSpec:
        key, old = made.contact.key, self.stored[row.pk]
        before = self.current.row.imported_pairs.get(key, {}).get("data")
        base = old.as_data() if key in self.afresh else before
        relayered = [record.code for record in self.plan.records]
        spec, edited, self.cautions[key] = with_own_edits(old, base, made.data, relayered)
        if edited:
            unedited = validated(PairSpec, made.data)
            self.plan.edited[key] = edits_in_brief(unedited, spec, self.context.library, self.project.units)
        return spec

    def _add_steps(self, pairs: Iterable[tuple[RoomPair | None, PairSpec]]) -> None:
        plan, forecaster = self.plan, Forecaster(self.project, self.context)
        for row, spec in pairs:
            step, old = forecaster.step(row, spec), self.stored[row.pk] if row else None
            if step.refused and spec.in_model:
                plan.impossible.append(plan.made[spec.in_model]._replace(problem=step.after["problem"]))
            elif spec != old or step.moved or step.verdict_changed:
                step.cautions = self.cautions.get(spec.in_model, []) + leaving(old, spec)
                step.details = what_changes(old, spec, self.context.library, self.project.units)
                plan.steps.append(step)
            elif spec.in_model:
                plan.staying.append(step)


def _sources(current: Current, stored: dict[str, PairSpec]) -> dict[str, str]:
    """The source room of each pair. One that came in a project file tells it only by its name."""
    rooms, found = current.building.room_by_id, {}
    for contact in current.building.contacts:
        source = stored[contact.key].source_room if contact.key in stored else None
        if len(named := [room for room in contact.rooms if rooms[room].title == source]) == 1:
            found[contact.key] = named[0]
    return found | {key: pair["source"] for key, pair in current.row.imported_pairs.items()}


def _check_limits(plan: ImportPlan, current: Current, pair_count: int) -> None:
    upload = current.upload
    if (total := pair_count + len(plan.came)) > MAX_PAIRS:
        plan.errors.append(
            f"A project may have {MAX_PAIRS:,} room pairs; this would make {total:,}. Judge fewer kinds of pair, "
            "or ask the architect for one building or wing at a time."
        )
    if plan.records and upload.project.own_records.count() + len(plan.records) > MAX_OWN_RECORDS:
        plan.errors.append(f"The project would have over {MAX_OWN_RECORDS:,} own records. Delete some.")
    try:
        plan.plans = plans_of(current.building, plan.answers, upload.file_name, upload.project.units)
    except ModelError as error:
        plan.errors.append(str(error))
