"""What importing a model would do to a project: the pairs that come, go and move."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from catalog.library import Library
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
from ...schema.units import size_with_unit
from ..edits import pair_edits
from ..plans import Forecaster, Plan, Step, stored_pairs
from ..undoing import free_name
from .current import Current
from .own_edits import with_own_edits

Pairs = list[tuple[RoomPair | None, PairSpec]]
_EDITS_NAMED = 6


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
    project, before = current.upload.project, current.row.imported_pairs
    rows = stored_pairs(project)
    specs = {row.pk: storage.pair_spec(row) for row in rows}
    by_key = {specs[row.pk].in_model: row for row in rows if specs[row.pk].in_model}
    deleted = (key for key in before if key not in by_key)
    left_out = tuple(dict.fromkeys((*current.answers.left_out, *deleted)))
    plan = ImportPlan(stamp=current.stamp, answers=current.answers.model_copy(update={"left_out": left_out}))
    context = storage.context_of(project)
    elements = Elements(current.building, plan.answers, context.library)
    context = replace(context, library=elements.library)
    plan.records = list(elements.new_records.values())
    judged = judged_contacts(current.building, plan.answers, project.units)
    plan.unchecked = [one for one in judged if one.unchecked]
    relayered = [record.code for record in plan.records]
    sources = _sources(current, {key: specs[row.pk] for key, row in by_key.items()})
    plan.made = {one.contact.key: one for one in PairMaker(elements, context, sources).pairs()}
    plan.gone = [row for key, row in by_key.items() if key not in plan.made]
    others = [(row, specs[row.pk]) for row in rows if not specs[row.pk].in_model]

    pairs: Pairs = []
    cautions: dict[str, list[str]] = {}
    for key, made in plan.made.items():
        row = by_key.get(key)
        try:
            if made.problem:
                plan.impossible.append(made)
            elif row is None:
                pairs.append((row, validated(PairSpec, made.data)))
            else:
                old = specs[row.pk]
                base = old.as_data() if key in afresh else before.get(key, {}).get("data")
                spec, edited, cautions[key] = with_own_edits(old, base, made.data, relayered)
                if edited:
                    plan.edited[key] = _edits(
                        validated(PairSpec, made.data), spec, context.library, project.units
                    )
                pairs.append((row, spec))
        except InvalidInputError as error:
            plan.edited[key] = []
            why = " ".join(problem.message for problem in error.problems)
            plan.impossible.append(made._replace(problem=f"Your edits no longer fit it. {why}"))
    taken = [spec.name for _, spec in others] + [row.name for row in plan.gone]
    named = project.constructions.values_list("name", flat=True)
    pairs = _shared(list(_named_apart(pairs, specs, taken)), others, set(named))

    forecaster = Forecaster(project, context)
    for row, spec in (*pairs, *(others if plan.records else ())):
        step = forecaster.step(row, spec)
        if step.refused and spec.in_model:
            plan.impossible.append(plan.made[spec.in_model]._replace(problem=step.after["problem"]))
        elif row and spec == specs[row.pk] and not (step.moved or step.verdict_changed):
            plan.staying += [step] * bool(spec.in_model)
        else:
            step.cautions = cautions.get(spec.in_model, [])
            step.details = _details(specs[row.pk] if row else None, spec, context.library, project.units)
            plan.steps.append(step)
    _check_limits(plan, current, len(rows))
    return plan


def _sources(current: Current, stored: dict[str, PairSpec]) -> dict[str, str]:
    """The source room of each pair. One that came in a project file tells it only by its name."""
    rooms, found = current.building.room_by_id, {}
    for contact in current.building.contacts:
        source = stored[contact.key].source_room if contact.key in stored else None
        if len(named := [room for room in contact.rooms if rooms[room].title == source]) == 1:
            found[contact.key] = named[0]
    return found | {key: pair["source"] for key, pair in current.row.imported_pairs.items()}


def _details(old: PairSpec | None, new: PairSpec, library: Library, units: str) -> list[str]:
    if old is None:
        area = size_with_unit(new.separating_area_m2 or new.sides_m[0] * new.sides_m[1], units, "area")
        return [
            " · ".join(
                filter(None, (new.level, new.separating.assembly, area.replace(" ", "\N{NO-BREAK SPACE}")))
            )
        ]
    if old == new:
        return ["The layers of a type that it has are changed."]
    before = {part.assumed for part in (old.separating, *old.junctions) if not part.reviewed}
    anew = any(
        part.assumed and not part.reviewed and part.assumed not in before
        for part in (new.separating, *new.junctions)
    )
    said = _edits(old, new, library, units) + ["It has something new to review."] * anew
    return said or ["What the model leaves open in it is changed."]


def _edits(old: PairSpec, new: PairSpec, library: Library, units: str) -> list[str]:
    """The first few. What is left open would drown them, and has a list of its own."""

    def bare(spec: PairSpec) -> PairSpec:
        separating, *junctions = (
            part.model_copy(update={"assumed": "", "reviewed": False})
            for part in (spec.separating, *spec.junctions)
        )
        theirs = {"alternatives": (), "field_tests": (), "construction": ""}
        return spec.model_copy(update={"separating": separating, "junctions": tuple(junctions)} | theirs)

    edits = pair_edits(bare(old), bare(new), library, units)
    more = len(edits) - _EDITS_NAMED
    return edits[:_EDITS_NAMED] + [f"And {more} more."] * (more > 0)


def _named_apart(
    pairs: Pairs, stored: dict[int, PairSpec], taken: list[str]
) -> Iterator[tuple[RoomPair | None, PairSpec]]:
    """Rooms may have the same names. A pair that keeps its name has the first claim to it."""
    keeps = {row.pk for row, spec in pairs if row and spec.name == stored[row.pk].name}
    names = {name.casefold() for name in taken} | {stored[pk].name.casefold() for pk in keeps}
    for row, spec in pairs:
        if not (row and row.pk in keeps):
            name = free_name(spec.name, names) if spec.name.casefold() in names else spec.name
            names.add(name.casefold())
            spec = spec.model_copy(update={"name": name})
        yield row, spec


def _shared(pairs: Pairs, others: Sequence[tuple[RoomPair, PairSpec]], taken: set[str]) -> Pairs:
    """Pairs that are built alike share a construction. One stays shared between those that go on agreeing."""

    def built(spec: PairSpec) -> str:
        return json.dumps(spec.only_construction().as_data(), sort_keys=True)

    members: dict[str, Counter[str]] = defaultdict(Counter)
    for _, spec in pairs:
        members[spec.construction][built(spec)] += 1
    # What the model does not make cannot follow it, and so keeps the name.
    keeps = {name: ways.most_common(1)[0][0] for name, ways in members.items() if name}
    keeps |= {spec.construction: built(spec) for _, spec in others if spec.construction}

    def is_settled(row: RoomPair | None, spec: PairSpec) -> bool:
        return bool(row) and (not spec.construction or keeps[spec.construction] == built(spec))

    names = {way: name for name, way in keeps.items()}
    loose = Counter(built(spec) for row, spec in pairs if not is_settled(row, spec))
    found: Pairs = []
    for row, spec in pairs:
        if not is_settled(row, spec):
            way = built(spec)
            if way not in names and loose[way] > 1:
                names[way] = free_name(spec.name, taken)
                taken.add(names[way])
            spec = spec.model_copy(update={"construction": names.get(way, "")})
        found.append((row, spec))
    return found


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
