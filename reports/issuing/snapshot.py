"""All that a report is made from, as it stood at one instant."""

import datetime
import hashlib
import json
from base64 import b64decode, b64encode
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

from acoustics import __version__
from acoustics.projects import storage
from acoustics.projects.calculation import Context
from acoustics.projects.models import Project
from acoustics.projects.schema import ProjectSpec, validated
from acoustics.projects.storage import catalog_uses
from acoustics.projects.storage.deferring import calculate_deferred
from acoustics.projects.storage.locking import holding
from catalog.library import Library, Shelf
from catalog.records import AssemblyRecord, JunctionRecord, LiningRecord, RequirementRecord
from reports.documents import Citation, FirmDetails, Report
from reports.drafts import draft_report
from reports.issuing.choice import Choice

# In the order of a Library's shelves.
RECORD_TYPES: dict[str, Any] = {
    "assembly": AssemblyRecord,
    "lining": LiningRecord,
    "junction": JunctionRecord,
    "requirement": RequirementRecord,
}


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    """`catalog` holds only the records that the project uses. `pair_ids` tell a renamed pair from a new one."""

    project: ProjectSpec
    pair_ids: tuple[int, ...]
    catalog: Library
    worksheets: tuple[str, ...] = ()
    firm: FirmDetails = field(default_factory=FirmDetails)
    sources: dict[str, Citation] = field(default_factory=dict)
    version: str = __version__

    @cached_property
    def context(self) -> Context:
        return Context.of(self.project, self.catalog)

    @cached_property
    def text(self) -> str:
        shelves = {kind: catalog_uses.shelf_of(self.catalog, kind) for kind in RECORD_TYPES}
        data = {
            "version": self.version,
            "project": self.project.as_data(),
            "pair_ids": self.pair_ids,
            "worksheets": self.worksheets,
            "catalog": {kind: [record.as_data() for record in shelf] for kind, shelf in shelves.items()},
            "retired": {kind: _retired(shelf) for kind, shelf in shelves.items()},
            "firm": asdict(self.firm) | {"logo_png": b64encode(self.firm.logo_png).decode()},
            "sources": self.sources,
        }
        return json.dumps(data, separators=(",", ":"))

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()

    @classmethod
    def from_text(cls, text: str) -> "Snapshot":
        data = json.loads(text)
        shelves = (
            Shelf(
                catalog_uses.shelf_of(Library(), kind).noun,
                [validated(record_type, values) for values in data["catalog"][kind]],
                data["retired"][kind],
            )
            for kind, record_type in RECORD_TYPES.items()
        )
        return cls(
            project=validated(ProjectSpec, data["project"]),
            pair_ids=tuple(data["pair_ids"]),
            catalog=Library(*shelves),
            worksheets=tuple(data["worksheets"]),
            firm=FirmDetails(**data["firm"] | {"logo_png": b64decode(data["firm"]["logo_png"])}),
            sources={name: Citation(*parts) for name, parts in data["sources"].items()},
            version=data["version"],
        )

    def draft(self, author: str, date: datetime.date, scope: str = "selection") -> Report:
        return Report(
            project=self.project,
            catalog=self.catalog,
            worksheets=self.worksheets,
            date=date,
            firm=self.firm,
            author=author,
            sources=self.sources,
            scope=scope,
        )


def _retired(shelf: Shelf[Any]) -> list[str]:
    return [record.code for record in shelf if shelf.is_retired(record.code)]


def named_in(project: ProjectSpec, library: Library) -> set[catalog_uses.Key]:
    """Every record and requirement that the project, its pairs or their alternatives name."""
    keys = catalog_uses.requirement_keys(project.requirement)
    for pair in project.room_pairs:
        keys |= catalog_uses.requirement_keys(pair.requirement)
        for construction in (pair, *pair.alternatives):
            keys.update(catalog_uses.named_records(construction, library))
    return keys


def records_of(library: Library, kind: str, keys: Iterable[catalog_uses.Key]) -> list[Any]:
    """Those of one kind that the library has, by code."""
    shelf = catalog_uses.shelf_of(library, kind)
    return [record for of_kind, code in sorted(keys) if of_kind == kind and (record := shelf.get(code))]


def used_catalog(project: ProjectSpec, catalog: Library) -> Library:
    library = Context.of(project, catalog).library
    keys = {
        key for key in named_in(project, library) if not catalog_uses.shelf_of(library, key[0]).is_own(key[1])
    }
    shelves = []
    for kind in RECORD_TYPES:
        whole = catalog_uses.shelf_of(catalog, kind)
        shelves.append(Shelf(whole.noun, records_of(catalog, kind, keys), _retired(whole)))
    return Library(*shelves)


def take_snapshot(project: Project, choice: Choice) -> Snapshot:
    """Raises ReportError if the choice leaves nothing to print."""
    with holding(project.pk) as row:
        calculate_deferred(row)
        pairs = list(storage.each_with_inputs(row.pairs.all()))
        report = draft_report(storage.project_spec(row, pairs, with_plans=True), choice.names_among(pairs))
    catalog = used_catalog(report.project, report.catalog)
    library = Context.of(report.project, catalog).library
    shelves: tuple[Shelf[Any], ...] = (library.assemblies, library.linings, library.junctions)
    cited = {record.source.casefold() for shelf in shelves for record in shelf}
    return Snapshot(
        project=report.project,
        pair_ids=tuple(pair.pk for pair in pairs),
        catalog=catalog,
        worksheets=report.worksheets,
        firm=report.firm,
        sources={name: report.sources[name] for name in sorted(report.sources) if name.casefold() in cited},
    )
