"""Adding, changing and deleting a project's own records. Every function is all or nothing."""

from django.db.models import Q
from django.shortcuts import get_object_or_404

from catalog.library import Library
from catalog.validation import MAX_CODE_LENGTH, refusal

from ..calculation.resolving.engine_input import DataRecord
from ..models import OwnRecord, Project
from ..schema import MAX_OWN_RECORDS
from . import catalog_uses, conversion
from .deferring import recalculate_or_defer
from .locking import ConflictError, changing
from .own_record_codes import keep_tested_layers, rename_uses
from .own_record_uses import FIELDS, key_of, uses_by_record, ways_of_using, with_alternatives_using
from .recalculating import Move
from .saving import refuse_if_broken
from .summaries import OUT_OF_DATE
from .wording import first_names

_PAIRS_NAMED = 3


def record_named(library: Library, kind: str, code: str) -> DataRecord | None:
    return catalog_uses.shelf_of(library, FIELDS[kind]).get(code)


def unused_code(library: Library, kind: str, wanted: str) -> str:
    """A code that neither the project nor the catalog has."""
    code, number = wanted[:MAX_CODE_LENGTH], 1
    while record_named(library, kind, code):
        number += 1
        code = f"{wanted[: MAX_CODE_LENGTH - 5]}-{number}"
    return code


def _check_code(project: Project, kind: str, code: str, own_pk: int | None = None) -> None:
    for taken in project.own_records.filter(kind=kind).exclude(pk=own_pk or 0).values_list("code", flat=True):
        if taken.casefold() == code.casefold():
            raise refusal(f"The project already has a record “{taken}” of this kind.", "code")


def _recalculate(project: Project, kind: str, *codes: str) -> list[Move]:
    """The pairs that name one of the codes, and those that were refused and may have waited for it."""
    context = conversion.context_of(project)
    keys = {key_of(kind, code) for code in codes}
    ways = ways_of_using(project, context.library, keys)
    using = Q(construction__in=list(ways)) | Q(pk__in=with_alternatives_using(project, context.library, keys))
    pairs = project.pairs.filter(using | ~Q(problem__in=("", OUT_OF_DATE["problem"])))
    moves = recalculate_or_defer(project, pairs, context, ways)
    refuse_if_broken(moves)
    return moves


def add_record(project: Project, kind: str, record: DataRecord) -> tuple[OwnRecord, list[Move]]:
    """Results can move here too, since the record may take the place of one in the catalog."""
    with changing(project.pk) as held:
        if held.own_records.filter(kind=kind).count() >= MAX_OWN_RECORDS:
            raise refusal(
                f"A project may have at most {MAX_OWN_RECORDS:,} records of each kind. Delete one that is not used."
            )
        _check_code(held, kind, record.code)
        row = held.own_records.create(kind=kind, code=record.code, values=record.as_data())
        return row, _recalculate(held, kind, record.code)


def change_record(
    stored: OwnRecord, record: DataRecord, version: int, *, carry_uses: bool = True
) -> tuple[OwnRecord, list[Move]]:
    """Raises ConflictError unless it still has that version. Without `carry_uses`, pairs keep the old code."""
    with changing(stored.project_id) as project:
        row = get_object_or_404(project.own_records, pk=stored.pk)
        if record == conversion.own_record(row):
            return row, []
        if row.version != version:
            raise ConflictError(row)
        _check_code(project, row.kind, record.code, row.pk)
        old_code, before = row.code, row.values
        row.code, row.values, row.version = record.code, record.as_data(), row.version + 1
        row.save()
        if record.code != old_code and carry_uses:
            rename_uses(project, row.kind, old_code, record.code)
        if row.kind == OwnRecord.Kind.ASSEMBLY:
            keep_tested_layers(project, row.code, before, row.values)
        return row, _recalculate(project, row.kind, old_code, record.code)


def delete_record(stored: OwnRecord) -> None:
    with changing(stored.project_id) as project:
        row = get_object_or_404(project.own_records, pk=stored.pk)
        if using := uses_by_record(project, conversion.context_of(project).library)[
            key_of(row.kind, row.code)
        ]:
            names = [
                f"“{use.pair.name}”" + (f" (alternative “{use.alternative}”)" if use.alternative else "")
                for use in using
            ]
            raise refusal(
                f"{row.code} cannot be deleted, because it is used by {first_names(names, _PAIRS_NAMED)}."
            )
        row.delete()
