"""Puts the shipped records into the database, each of them once."""

import hashlib
import json
from collections.abc import Iterable

from django.contrib.auth.models import Group, Permission
from simple_history.utils import bulk_create_with_history

from ..library.changing import Changes, changing_records
from ..models import RECORD_MODELS, CatalogRecord, Revision, ShippedEntry, Source, Status
from ..models.base import code_key
from ..records import Record
from ..validation import Strict
from .files import entries, shipped_library

Shipment = dict[str, tuple[type[CatalogRecord], Strict]]


def _digest(record: Strict) -> str:
    """Facts that the record implies anyway are left out, so that a digest stored without them still matches."""
    implied = record.implied_facts() if isinstance(record, Record) else {}
    data = {key: value for key, value in record.as_data().items() if implied.get(key) != value}
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


def _shipment() -> Shipment:
    library = shipped_library()
    shelves: tuple[Iterable[Strict], ...] = (
        library.assemblies,
        library.linings,
        library.junctions,
        library.requirements,
    )
    return {
        f"{model.page_name}:{code_key(record.code)}": (model, record)  # type: ignore[attr-defined]
        for model, shelf in zip(RECORD_MODELS, shelves, strict=True)
        for record in shelf
    }


def _given() -> dict[str, str]:
    return dict(ShippedEntry.objects.values_list("key", "digest"))


def load(group_name: str) -> None:
    shipment = _shipment()
    digests = {key: _digest(record) for key, (_, record) in shipment.items()} | {"group": ""}
    if digests.items() <= _given().items():
        return
    with changing_records(None, "Corrected by a new version of Flankwise") as changes:
        # Read again: another server may have been loading while this one waited for its turn.
        given = _given()
        if "group" not in given:
            _add_group(group_name)
        _add({key: item for key, item in shipment.items() if key not in given})
        for key in shipment.keys() & given.keys():
            if given[key] != digests[key]:
                _correct(*shipment[key], given[key], changes)
        ShippedEntry.objects.bulk_create(
            [ShippedEntry(key=key, digest=digest) for key, digest in digests.items()],
            update_conflicts=True,
            unique_fields=["key"],
            update_fields=["digest"],
        )


def _add_group(name: str) -> None:
    group, _ = Group.objects.get_or_create(name=name)
    names = [model._meta.model_name for model in RECORD_MODELS] + [Source._meta.model_name]
    permissions = Permission.objects.filter(content_type__app_label="catalog", content_type__model__in=names)
    group.permissions.add(*permissions)


def _add(shipment: Shipment) -> None:
    Revision.renew()
    needed = {getattr(record, "source", "") for _, record in shipment.values()}
    sources = {
        entry["code"]: Source.objects.by_code(entry["code"]) or Source.objects.create(**entry)
        for entry in entries("sources")
        if entry["code"] in needed
    }
    for model in RECORD_MODELS:
        taken = set(model.objects.values_list("code_key", flat=True))
        rows = []
        for record in (record for kind, record in shipment.values() if kind is model):
            source = {"source": sources[code]} if (code := getattr(record, "source", "")) else {}
            rows.append(model(status=Status.PUBLISHED, **source).apply_record(record))
        new = [row for row in rows if row.code_key not in taken]
        bulk_create_with_history(new, model, default_change_reason="Shipped with Flankwise")


def _correct(model: type[CatalogRecord], record: Strict, digest_as_given: str, changes: Changes) -> None:
    """A later version's correction reaches a record only if staff have left its values as they came."""
    row = model.objects.by_code(record.code)  # type: ignore[attr-defined]
    if row and _digest(row.to_record()) == digest_as_given:
        changes.save(row.apply_record(record))
