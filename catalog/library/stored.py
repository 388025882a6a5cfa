"""The stored catalog as a Library, kept in memory until its revision changes."""

from typing import Any

from ..models import (
    Assembly,
    CatalogRecord,
    LaboratoryRecord,
    Lining,
    MeasuredJunction,
    Requirement,
    Revision,
    Status,
)
from .shelves import Library, Shelf

_cached: tuple[str, Library] = ("", Library())


def catalog_revision() -> str:
    """Changes whenever any record does, in any process. Empty while nothing was ever stored."""
    return Revision.current()


def catalog_library() -> Library:
    """Published and retired records, without drafts. Costs one small query unless something changed."""
    global _cached
    revision, cached = catalog_revision(), _cached
    while revision != cached[0]:
        cached = (revision, Library(*map(_shelf, (Assembly, Lining, MeasuredJunction, Requirement))))
        # A change committed between those queries would leave a mixture of two revisions.
        revision = catalog_revision()
    _cached = cached
    return cached[1]


def _shelf(model: type[CatalogRecord]) -> Shelf[Any]:
    related = ["source"] if issubclass(model, LaboratoryRecord) else []
    rows = sorted(
        model.objects.exclude(status=Status.DRAFT).select_related(*related), key=lambda row: row.code_key
    )
    retired = [row.code for row in rows if row.status == Status.RETIRED]
    return Shelf(str(model._meta.verbose_name), [row.to_record() for row in rows], retired)
