"""Carrying a record's uses along to its new code or layers."""

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from operator import getitem
from typing import Any

from django.db.models import F, Q

from catalog.validation import MAX_NAME_LENGTH

from ..models import Alternative, Construction, Junction, ModelImport, OwnRecord, Project, UndoStep
from . import catalog_uses

# The keys that hold the code of each kind of record, in a construction or in another record.
_KEYS: dict[str, frozenset[str]] = {
    OwnRecord.Kind.ASSEMBLY: frozenset(
        {*catalog_uses.ASSEMBLY_KEYS, "bounded_by", "base_assembly", "tested_separating", "tested_flanking"}
    ),
    OwnRecord.Kind.LINING: frozenset({*catalog_uses.LINING_KEYS, "covering"}),
    OwnRecord.Kind.JUNCTION: frozenset({"data"}),
}
_ROLES: dict[str, str] = {OwnRecord.Kind.ASSEMBLY: "assembly", OwnRecord.Kind.LINING: "lining"}
_MODEL_COLUMNS = ("answers", "imported_answers", "imported_pairs")
Path = list[Any]


def _renamed(value: Any, keys: frozenset[str], old: str, new: str, key: str = "") -> Any:
    if isinstance(value, dict):
        return {name: _renamed(part, keys, old, new, name) for name, part in value.items()}
    if isinstance(value, list):
        return [_renamed(part, keys, old, new) for part in value]
    return new if key in keys and isinstance(value, str) and value.casefold() == old.casefold() else value


def _differing(before: Any, after: Any, path: Path) -> Iterator[Path]:
    """Of two values of one shape."""
    if before != after and isinstance(before, dict | list):
        for key in before if isinstance(before, dict) else range(len(before)):
            yield from _differing(before[key], after[key], [*path, key])
    elif before != after:
        yield path


def follow_in_model(project: Project, kind: str, old: str, new: str) -> list[Path]:
    """Once every pair names another code, so do the answers about the model, and it is no edit of single pairs.

    Gives the places that it changed.
    """
    row = ModelImport.objects.filter(project=project).first()
    if row is None:
        return []
    before = {column: getattr(row, column) for column in _MODEL_COLUMNS}
    for column, value in before.items():
        setattr(row, column, _renamed(value, _KEYS[kind], old, new))
    for answers in (row.answers, row.imported_answers):
        for answer in answers.get("types", {}).values():
            is_the_record = (
                answer["role"] == _ROLES.get(kind) and answer.get("code", "").casefold() == old.casefold()
            )
            if is_the_record and "build_up" not in answer:
                answer["code"] = new
    row.version += 1
    row.save()
    return list(_differing(before, vars(row), []))


def take_back_in_model(project: Project, places: list[Path], old: str, new: str) -> None:
    """Undo `follow_in_model`, but for answers that have been changed since."""
    row = ModelImport.objects.filter(project=project).first()
    if row is None or not places:
        return
    for *above, key in places:
        with suppress(LookupError):
            owner = reduce(getitem, above, vars(row))
            if owner[key].casefold() == new.casefold():
                owner[key] = old
    row.version += 1
    row.save()


def rename_uses(project: Project, kind: str, old: str, new: str) -> None:
    """Call it while `changing`. Versions move on, so that a form still open cannot bring the old code back."""

    def rewrite(rows: Any, column: str = "values") -> list[Any]:
        changed = []
        for row in rows:
            if (values := _renamed(getattr(row, column), _KEYS[kind], old, new)) != getattr(row, column):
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
        rewrite(UndoStep.objects.filter(Q(pair__project=project) | Q(project=project)), column)
    follow_in_model(project, kind, old, new)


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
