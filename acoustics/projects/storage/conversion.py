"""Between stored rows and validated specs."""

import json
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from acoustics.compiled_queries import compiled
from catalog.library.stored import catalog_library
from catalog.records import AssemblyRecord, JunctionRecord, LiningRecord

from ..calculation import Context
from ..models import Alternative, Construction, Junction, OwnRecord, Project, RoomPair, StoreyPlan
from ..schema import CONSTRUCTION_KEYS, ConstructionSpec, PairSpec, ProjectDetails, ProjectSpec, validated
from ..schema.plans import PlanSpec
from ..schema.project_file import FORMAT

RECORD_TYPES: dict[str, type[AssemblyRecord | LiningRecord | JunctionRecord]] = {
    OwnRecord.Kind.ASSEMBLY: AssemblyRecord,
    OwnRecord.Kind.LINING: LiningRecord,
    OwnRecord.Kind.JUNCTION: JunctionRecord,
}
_PAIR_COLUMNS = ("name", "level", "source_room", "receiving_room")
_STORED_ELSEWHERE = {*CONSTRUCTION_KEYS, *_PAIR_COLUMNS, "construction", "locked", "alternatives"}
_ROWS_AT_ONCE = 500
_RECORDS_REMEMBERED = 2000


def with_inputs(pairs: QuerySet[RoomPair]) -> QuerySet[RoomPair]:
    """The pairs with all that `pair_spec` reads, in a fixed number of queries."""
    return pairs.select_related("construction").prefetch_related("construction__junctions", "alternatives")


def each_with_inputs(pairs: QuerySet[RoomPair]) -> Iterator[RoomPair]:
    return with_inputs(pairs).iterator(chunk_size=_ROWS_AT_ONCE)


@compiled
def _junctions(construction: int) -> QuerySet[Junction, Any]:
    return Junction.objects.filter(construction=construction).values_list("values", flat=True)


@compiled
def _alternatives(pair: int) -> QuerySet[Alternative, Any]:
    return Alternative.objects.filter(pair=pair).values_list("values", flat=True)


def construction_data(row: Construction) -> dict[str, Any]:
    return row.values | {"junctions": [junction.values for junction in row.junctions.all()]}


def construction_spec(row: Construction) -> ConstructionSpec:
    return validated(ConstructionSpec, construction_data(row))


def pair_spec(row: RoomPair) -> PairSpec:
    """For many pairs, get them `with_inputs`."""
    if hasattr(row, "_prefetched_objects_cache"):
        junctions = [junction.values for junction in row.construction.junctions.all()]
        alternatives = [alternative.values for alternative in row.alternatives.all()]
    else:
        junctions, alternatives = _junctions(row.construction_id), _alternatives(row.pk)
    data = (
        {key: getattr(row, key) for key in (*_PAIR_COLUMNS, "locked")} | row.values | row.construction.values
    )
    parts = {"construction": row.construction.name, "junctions": junctions, "alternatives": alternatives}
    return validated(PairSpec, data | parts)


def project_details(project: Project) -> ProjectDetails:
    return validated(ProjectDetails, {key: getattr(project, key) for key in ProjectDetails.model_fields})


def own_record(row: OwnRecord) -> Any:
    return validated(RECORD_TYPES[row.kind], row.values)


@compiled
def _own_records(project: int) -> QuerySet[OwnRecord, tuple[str, str]]:
    return OwnRecord.objects.filter(project=project).values_list("kind", Cast("values", TextField()))


def own_records(project: Project) -> dict[str, tuple[Any, ...]]:
    """By the keys of the project file."""
    rows = _own_records(project.pk)
    return {str(kind): tuple(_record(*row) for row in rows if row[0] == kind) for kind in RECORD_TYPES}


@lru_cache(maxsize=_RECORDS_REMEMBERED)
def _record(kind: str, values: str) -> Any:
    """Every edit needs all of a project's records, and validating a build-up makes its estimate."""
    return validated(RECORD_TYPES[kind], json.loads(values))


def stored_plans(project: Project) -> tuple[PlanSpec, ...]:
    return tuple(validated(PlanSpec, row.values) for row in project.plans.all())


def set_plans(project: Project, plans: Iterable[PlanSpec]) -> None:
    """In place of those that it has. The caller holds the project."""
    project.plans.all().delete()
    StoreyPlan.objects.bulk_create(StoreyPlan(project=project, values=plan.as_data()) for plan in plans)


def project_spec(
    project: Project, pairs: Iterable[RoomPair] | None = None, *, with_plans: bool = False
) -> ProjectSpec:
    """The project as its file holds it. With given `pairs` it has only those, and plans only if asked."""
    specs = tuple(map(pair_spec, each_with_inputs(project.pairs.all()) if pairs is None else pairs))
    plans = stored_plans(project) if with_plans or pairs is None else ()
    values: dict[str, Any] = dict(project_details(project)) | own_records(project)
    return ProjectSpec.model_construct(format=FORMAT, **values, room_pairs=specs, plans=plans)


def context_of(project: Project) -> Context:
    return Context.of(project_spec(project, ()), catalog_library())


def set_details(project: Project, details: ProjectDetails) -> None:
    for key, value in details.model_dump(mode="json", include=set(ProjectDetails.model_fields)).items():
        setattr(project, key, value)


def set_pair(row: RoomPair, spec: PairSpec) -> bool:
    """Set what is the pair's own, unsaved. Says whether anything changed."""
    values = {key: value for key, value in spec.as_data().items() if key not in _STORED_ELSEWHERE}
    new = {key: getattr(spec, key) for key in _PAIR_COLUMNS} | {"values": values}
    changed = any(getattr(row, key) != value for key, value in new.items())
    for key, value in new.items():
        setattr(row, key, value)
    return changed


def set_construction(row: Construction, spec: ConstructionSpec) -> list[Junction]:
    """Set a construction's values, and return the junction rows that go with them; all unsaved."""
    row.values = spec.only_construction().as_data()
    junctions = row.values.pop("junctions")
    return [
        Junction(construction=row, position=index, values=values) for index, values in enumerate(junctions)
    ]


def alternative_rows(row: RoomPair, spec: PairSpec) -> list[Alternative]:
    return [Alternative(pair=row, values=alternative.as_data()) for alternative in spec.alternatives]
