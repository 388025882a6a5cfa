"""A project's stored results as a table: filtered, sorted and marked. Nothing is calculated here."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from acoustics.engine.spectra.decibels import figure
from acoustics.projects.building.worst_cases import badness, worst_among, worst_of_each_sound
from acoustics.projects.models import Project
from acoustics.projects.storage.wording import VERDICTS, doubts, fine_print, impact_with_margin, signed

from ..searching import matches, natural

# Filters' values for "no level" and "not shared". A stored name never has spaces around it.
NONE = " "


@dataclass(frozen=True, slots=True)
class Line:
    pk: int
    name: str
    level: str
    source_room: str
    receiving_room: str
    construction_id: int
    construction_name: str
    assembly: str
    rating: int | None
    rating_name: str
    verdict: str
    quantity_name: str
    judged_value: float | None
    limit: float | None
    margin_db: float | None
    exact_margin_db: float | None
    weakest_path: str
    weakest_route: str
    warning_count: int
    caveats: str
    conditions: str
    qualifier: str
    unchecked: str
    impact: dict[str, Any] | None
    problem: str
    orientation: str

    @property
    def margin(self) -> str:
        return signed(self.margin_db)

    @property
    def verdict_label(self) -> str:
        return VERDICTS[self.airborne_verdict]

    @property
    def airborne_verdict(self) -> str:
        return str(self.impact["airborne_verdict"]) if self.impact else self.verdict

    @property
    def doubts(self) -> str:
        return doubts(self.caveats, self.conditions)

    @property
    def fine_print(self) -> str:
        return fine_print(self.qualifier, self.conditions, self.doubts, self.unchecked)

    @property
    def deduction(self) -> str:
        """What the requirement takes off the prediction; without it the margin would not add up."""
        if self.judged_value is None or self.limit is None or self.margin_db is None:
            return ""
        deduction = round(self.judged_value - self.limit - self.margin_db, 6)
        return figure(deduction) if deduction else ""

    @property
    def shown_value(self) -> float | None:
        return self.rating if self.judged_value is None else self.judged_value

    def has(self, query: str) -> bool:
        rooms = (self.source_room, self.receiving_room)
        return matches(query, self.name, self.level, *rooms, self.construction_name, self.assembly)


_LOOKUPS = {
    "construction_name": "construction__name",
    "assembly": "construction__values__separating__assembly",
    "orientation": "construction__values__orientation",
}
_SORTS: dict[str, Callable[[Line], Any]] = {
    "name": lambda line: natural(line.name),
    "level": lambda line: (not line.level, natural(line.level)),
    "construction": lambda line: (natural(line.construction_name or line.assembly), badness(line)),
    "rating": lambda line: (line.shown_value is not None, line.shown_value or 0),
    "margin": lambda line: (line.margin_db is not None, *badness(line)[1:]),
    "verdict": badness,
    "path": lambda line: natural(line.weakest_path),
}


def lines_of(project: Project) -> list[Line]:
    """In the project's own order, by one query."""
    names = [field.name for field in fields(Line)]
    lines = []
    for row in project.pairs.values_list(*(_LOOKUPS.get(name, name) for name in names)):
        values = dict(zip(names, row, strict=True))
        values["impact"] = values["impact"] and impact_with_margin(values["impact"], values["conditions"])
        lines.append(Line(**values))
    return lines


class Table:
    """`choices` are the page's query: q, verdict, level, construction, worst and sort."""

    def __init__(self, project: Project, choices: Mapping[str, Any]) -> None:
        self.lines = lines_of(project)
        self.query, self.level, self.construction, self.worst = (
            str(choices.get(key, "")) for key in ("q", "level", "construction", "worst")
        )
        self.verdict = choices["verdict"] if choices.get("verdict") in VERDICTS else ""
        self.sort = choices["sort"] if choices.get("sort", "").removeprefix("-") in _SORTS else ""

    @property
    def filtered(self) -> bool:
        return len(self.shown) < len(self.lines)

    @cached_property
    def shown(self) -> list[Line]:
        worst = worst_among(self.lines) if self.worst else None
        lines = [
            line
            for line in self.lines
            if self.verdict in ("", line.verdict)
            and self.level in ("", line.level or NONE)
            and self.construction in ("", str(line.construction_id) if line.construction_name else NONE)
            and (worst is None or line.pk in worst)
            and line.has(self.query)
        ]
        if self.sort:
            lines.sort(key=_SORTS[self.sort.removeprefix("-")], reverse=self.sort.startswith("-"))
        return lines

    @cached_property
    def marked(self) -> set[int]:
        """The worst case of each construction that several pairs share."""
        sizes = Counter(line.construction_id for line in self.lines)
        return worst_of_each_sound(line for line in self.lines if sizes[line.construction_id] > 1)

    @cached_property
    def floors(self) -> dict[str, int]:
        """How many pairs of stacked rooms are `with_impact`, `without_impact`, and have a limit that is `unchecked`."""
        floors = [line for line in self.lines if line.orientation == "vertical" and not line.problem]
        with_impact = sum(line.impact is not None for line in floors)
        unchecked = sum(bool(line.unchecked) for line in floors)
        return {
            "with_impact": with_impact,
            "without_impact": len(floors) - with_impact,
            "unchecked": unchecked,
        }

    @cached_property
    def verdicts(self) -> list[tuple[str, str, int]]:
        counts = Counter(line.verdict for line in self.lines)
        return [
            (key, label, counts[key]) for key, label in VERDICTS.items() if counts[key] or key == self.verdict
        ]

    @cached_property
    def levels(self) -> list[tuple[str, str]]:
        levels = {line.level for line in self.lines}
        named = [(level, level) for level in sorted(levels - {""}, key=natural)]
        return named + [(NONE, "No level")] * bool(named and "" in levels)

    @cached_property
    def constructions(self) -> list[tuple[str, str]]:
        names = {line.construction_name: str(line.construction_id) for line in self.lines}
        named = [(names[name], name) for name in sorted(names.keys() - {""}, key=natural)]
        return named + [(NONE, "Not shared")] * bool(named and "" in names)
