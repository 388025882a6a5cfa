"""All that a document is made from."""

import datetime
import re
from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from acoustics.projects.calculation import Context
from acoustics.projects.schema import ProjectSpec
from catalog.library import Library
from catalog.shipped.files import entries

Paper = Literal["letter", "a4"]
_MAX_STEM_LENGTH = 80


class ReportError(ValueError):
    """A pair that was to get a worksheet is missing or cannot be calculated. The message names it."""


@dataclass(frozen=True)
class FirmDetails:
    """`logo_png` has been checked, and has no transparency."""

    name: str = ""
    address: str = ""
    logo_png: bytes = b""
    paper: Paper = "letter"

    @property
    def logo_url(self) -> str:
        return f"data:image/png;base64,{b64encode(self.logo_png).decode()}" if self.logo_png else ""

    @property
    def address_line(self) -> str:
        return " · ".join(filter(None, map(str.strip, self.address.splitlines())))


class Citation(NamedTuple):
    """A source of data in full. `credit` says who measured it."""

    text: str
    url: str = ""
    credit: str = ""


class Confirmation(NamedTuple):
    """That a requirement, which goes by its citation, is of the edition in force."""

    citation: str
    by: str
    date: datetime.date


class Attachment(NamedTuple):
    """The project file that a report was calculated from."""

    name: str
    content: bytes


def shipped_citations() -> dict[str, Citation]:
    keys = ("authors", "title", "publisher", "year")
    return {
        source["code"]: Citation(", ".join(str(source[key]) for key in keys), source["url"], source["credit"])
        for source in entries("sources")
    }


@dataclass(frozen=True, kw_only=True)
class Report:
    """`worksheets` names the pairs that get one; they are printed in the project's order.

    Unless it is `single`, a report opens with an overview, a summary of all the project's pairs and its plans.
    `scope` says how the worksheets were chosen: "all" that can be calculated, the "worst", or a "selection".
    Without a `revision`, every page is marked DRAFT. `author` stands in where the project names no
    preparer, and is who issued a revision; `issue_note` says what that is for.
    `sources` holds the full citations, by the short name that records give.
    `unlike_the_model` names the pairs from a model whose junctions have been given other types.
    """

    project: ProjectSpec
    catalog: Library
    worksheets: tuple[str, ...]
    date: datetime.date
    single: bool = False
    firm: FirmDetails = FirmDetails()
    author: str = ""
    revision: int | None = None
    issue_note: str = ""
    attachment: Attachment | None = None
    sources: Mapping[str, Citation] = field(default_factory=shipped_citations)
    scope: str = "selection"
    confirmations: tuple[Confirmation, ...] = ()
    unlike_the_model: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        if self.single and len(self.worksheets) != 1:
            raise ValueError("A single worksheet is for exactly one room pair.")

    @cached_property
    def context(self) -> Context:
        return Context.of(self.project, self.catalog)

    @property
    def prepared_by(self) -> str:
        return self.project.prepared_by or self.author

    @property
    def status(self) -> str:
        return "DRAFT" if self.revision is None else f"Revision {self.revision}"

    @cached_property
    def subject(self) -> str:
        impact = any(pair.impact for pair in self.project.room_pairs)
        return f"airborne{' and impact' * impact} sound insulation"

    @property
    def extent(self) -> str:
        """What the title adds if the worksheets were chosen from among the pairs."""
        if self.scope == "worst":
            return "worst cases"
        some = self.scope == "selection" and len(self.worksheets) < len(self.project.room_pairs)
        return "a selection" * some

    @property
    def title(self) -> str:
        about = self.worksheets[0] if self.single else ", ".join(filter(None, (self.subject, self.extent)))
        return f"{self.project.name}: {about}"

    @property
    def file_name(self) -> str:
        """Safe on every file system and in a header."""
        names = (self.project.name, *self.worksheets) if self.single else (self.project.name,)
        stems = (" ".join(re.findall(r"[\w.()-]+", name)).strip(". ") for name in names)
        # File systems count bytes, not letters.
        short = (stem.encode()[:_MAX_STEM_LENGTH].decode(errors="ignore").strip() for stem in stems)
        return " - ".join([*filter(None, short), self.status]) + ".pdf"
