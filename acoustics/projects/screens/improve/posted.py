"""An option as its form posts it: a construction, and the records that come with it."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from django.http import HttpRequest
from pydantic import Field

from acoustics.projects import storage
from acoustics.projects.calculation import Context
from acoustics.projects.models import Project
from acoustics.projects.schema import ConstructionSpec, validated
from acoustics.projects.schema.pair import MAX_JUNCTIONS
from acoustics.projects.storage.locking import changing
from acoustics.projects.storage.own_record_saving import add_record, record_named
from catalog.records import AssemblyRecord, LiningRecord
from catalog.validation import Strict, refusal

# Two for each element, one in either room.
_MOST_RECORDS = 2 * (MAX_JUNCTIONS + 1)


class Brought(Strict):
    assemblies: tuple[AssemblyRecord, ...] = Field((), max_length=_MOST_RECORDS)
    linings: tuple[LiningRecord, ...] = Field((), max_length=_MOST_RECORDS)

    def added_to(self, context: Context) -> Context:
        return replace(context, library=context.library.with_own(self.assemblies, self.linings))

    @property
    def in_words(self) -> str:
        codes = [record.code for _, records in self for record in records]
        return f" The project’s own records now hold {', '.join(codes)}." if codes else ""

    @contextmanager
    def stored_in(self, project: Project) -> Iterator[None]:
        """All or nothing with what is done meanwhile. None may take another's place, which would move other pairs."""
        with changing(project.pk) as held:
            library = storage.context_of(held).library
            for kind, records in self:
                for record in records:
                    known = record_named(library, kind, record.code)
                    if known is None:
                        add_record(held, kind, record)
                    elif known.as_data() != record.as_data():
                        raise refusal(
                            f"Another record is named {record.code} by now. Choose the option again."
                        )
            yield


def _data(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise refusal("The option did not arrive whole. Try again.") from None


def posted_option(request: HttpRequest) -> tuple[ConstructionSpec, Brought]:
    """Raises InvalidInputError."""
    construction = validated(ConstructionSpec, _data(request.POST.get("construction", "")))
    return construction, validated(Brought, _data(request.POST.get("records") or "{}"))
