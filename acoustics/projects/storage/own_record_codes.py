"""Carrying a record's uses along to its new code or layers."""

from typing import Any

from django.db.models import F

from catalog.validation import MAX_NAME_LENGTH

from ..models import Alternative, Construction, Junction, OwnRecord, Project, UndoStep
from . import catalog_uses

# The keys that hold the code of each kind of record, in a construction or in another record.
_KEYS: dict[str, frozenset[str]] = {
    OwnRecord.Kind.ASSEMBLY: frozenset(
        {*catalog_uses.ASSEMBLY_KEYS, "bounded_by", "base_assembly", "tested_separating", "tested_flanking"}
    ),
    OwnRecord.Kind.LINING: frozenset({*catalog_uses.LINING_KEYS, "covering"}),
    OwnRecord.Kind.JUNCTION: frozenset({"data"}),
}


def rename_uses(project: Project, kind: str, old: str, new: str) -> None:
    """Call it while `changing`. Versions move on, so that a form still open cannot bring the old code back."""

    def renamed(value: Any, key: str = "") -> Any:
        if isinstance(value, dict):
            return {name: renamed(part, name) for name, part in value.items()}
        if isinstance(value, list):
            return [renamed(part) for part in value]
        is_use = key in _KEYS[kind] and isinstance(value, str) and value.casefold() == old.casefold()
        return new if is_use else value

    def rewrite(rows: Any, column: str = "values") -> list[Any]:
        changed = []
        for row in rows:
            if (values := renamed(getattr(row, column))) != getattr(row, column):
                rows.model.objects.filter(pk=row.pk).update(**{column: values})
                changed.append(row)
        return changed

    constructions = {row.pk for row in rewrite(project.constructions.all())}
    constructions |= {
        row.construction_id for row in rewrite(Junction.objects.filter(construction__project=project))
    }
    Construction.objects.filter(pk__in=constructions).update(version=F("version") + 1)
    records = [row.pk for row in rewrite(project.own_records.all())]
    OwnRecord.objects.filter(pk__in=records).update(version=F("version") + 1)
    rewrite(Alternative.objects.filter(pair__project=project))
    for column in ("before", "after"):
        rewrite(UndoStep.objects.filter(pair__project=project), column)


def _with_layers(code: str, values: dict[str, Any]) -> str:
    steel = f", {values['steel_mm']:g} mm steel" if values.get("steel_mm") else ""
    return f"{code} as {values.get('build_up')}{steel}"[:MAX_NAME_LENGTH]


def keep_tested_layers(project: Project, code: str, before: dict[str, Any], after: dict[str, Any]) -> None:
    """A junction's values stay those of the layers that they were given for, so a pair is flagged once these change."""
    old, new = _with_layers(code, before), _with_layers(code, after)
    if not before.get("build_up") or old == new:
        return
    for row in project.own_records.filter(kind=OwnRecord.Kind.JUNCTION):
        tested = row.values.get("tested_separating", "")
        if now := {code.casefold(): old, new.casefold(): code}.get(tested.casefold()):
            row.values, row.version = row.values | {"tested_separating": now}, row.version + 1
            row.save()
