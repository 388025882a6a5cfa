"""The catalog's lists: one tab for each kind of record, with its filters and columns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from django.utils.text import Truncator

from acoustics.engine.spectra.decibels import figure

from ..library import Library, Shelf
from ..library.search import search, tests_first
from ..records import AssemblyRecord, JunctionRecord, RequirementRecord
from ..records.impact import covering_ratings, flanking_ratings, floor_ratings
from ..records.limits import Limit, airborne_limit, impact_limit
from ..records.wording import BASES, EDGES, MATERIALS, POSITIONS, STRUCTURES, USES
from .spectrum_charts import signed


@dataclass(frozen=True)
class Filter:
    key: str
    label: str
    choices: Mapping[str, str]
    keeps: Callable[[Any, str], bool]


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    value: Callable[[Any], Any]
    text: Callable[[Any], str] | None = None
    numeric: bool = True
    remark: Callable[[Any], str] | None = None
    """For a second line."""
    optional: bool = False
    """Shown only where a record of the list has a value."""

    def shown(self, record: Any) -> str:
        value = self.value(record)
        if value is None:
            return ""
        return self.text(record) if self.text else figure(value, 1) if self.numeric else value


@dataclass(frozen=True)
class Tab:
    key: str
    label: str
    page_name: str
    columns: tuple[Column, ...]
    filters: tuple[Filter, ...] = ()

    def shelf(self, library: Library) -> Shelf[Any]:
        return getattr(library, self.key)

    def found(self, library: Library, query: Mapping[str, Any]) -> list[Any]:
        shelf = self.shelf(library)
        return search(tests_first(shelf if query.get("retired") else shelf.offered()), query.get("q", ""))

    def narrowed(self, records: list[Any], query: Mapping[str, Any]) -> list[Any]:
        """Filtered and sorted as the query asks. Records without the sorted value come last."""
        for choice in self.filters:
            if query.get(choice.key) in choice.choices:
                records = [record for record in records if choice.keeps(record, query[choice.key])]
        sort = query.get("sort", "")
        values = {"code": lambda record: record.code.casefold()} | {c.key: c.value for c in self.columns}
        if value := values.get(sort.removeprefix("-")):
            known = sorted((r for r in records if value(r) is not None), key=value, reverse=sort[0] == "-")
            return known + [record for record in records if value(record) is None]
        return records


def _path_column(name: Any, label: str) -> Column:
    def rating(record: JunctionRecord) -> float | None:
        if name not in record.paths:
            return None
        ratings = record.paths[name].ratings(octave=record.octave)
        return ratings.rw if ratings.stc is None else ratings.stc

    def text(record: JunctionRecord) -> str:
        path = record.paths[name]
        by_iso = path.ratings(octave=record.octave).stc is None
        return (
            f"{'≥ ' if path.lower_bound else ''}{figure(rating(record) or 0, 1)}{' (ISO)' if by_iso else ''}"
        )

    return Column(name, label, rating, text)


def _rates_at_least(record: AssemblyRecord, choice: str) -> bool:
    rating, _, least = choice.partition("-")
    return (getattr(record.ratings, rating) or 0) >= int(least)


def _sourced(record: RequirementRecord) -> str | None:
    return Truncator(record.sourcing.partition(":")[0]).words(3) or None


def _limit_column(key: str, label: str, limit_of: Callable[[Any], Limit | None]) -> Column:
    def part(name: str) -> Callable[[Any], Any]:
        return lambda record: getattr(limit_of(record), name, None)

    return Column(key, label, attrgetter(key), part("text"), numeric=False, remark=part("standing"))


_BASIS = Filter("basis", "Any basis", BASES, lambda r, value: r.basis == value)
_THICKNESS = Column("thickness", "Thickness (mm)", lambda r: r.thickness_mm)
_MASS = Column("mass", "Mass (kg/m²)", lambda r: r.mass_kg_m2)

TABS = (
    Tab(
        "assemblies",
        "Assemblies",
        "assembly",
        (
            _THICKNESS,
            _MASS,
            Column("stc", "STC", lambda r: r.ratings.stc),
            Column("rw", "Rw (dB)", lambda r: r.ratings.rw),
            Column("iic", "IIC", lambda r: floor_ratings(r).iic, optional=True),
            Column("ln_w", "Ln,w (dB)", lambda r: floor_ratings(r).ln_w, optional=True),
        ),
        (
            _BASIS,
            Filter("structure", "Any structure", STRUCTURES, lambda r, value: r.structure == value),
            Filter(
                "use",
                "Walls and floors",
                {key: USES[key] + "s" for key in ("wall", "floor")},
                lambda r, value: r.kind in (value, "any"),
            ),
            Filter(
                "least",
                "Any rating",
                {
                    f"{name.lower()}-{least}": f"{name} {least} or more"
                    for name in ("STC", "Rw")
                    for least in range(45, 70, 5)
                },
                _rates_at_least,
            ),
            Filter(
                "data",
                "Any data",
                {"spectrum": "With a spectrum", "single": "Single numbers only"},
                lambda r, value: bool(r.tl_db) == (value == "spectrum"),
            ),
        ),
    ),
    Tab(
        "linings",
        "Linings",
        "lining",
        (
            _THICKNESS,
            _MASS,
            Column("stc", "ΔSTC", lambda r: r.ratings.stc, lambda r: signed(r.ratings.stc)),
            Column("rw", "ΔRw (dB)", lambda r: r.ratings.rw, lambda r: signed(r.ratings.rw)),
            Column("delta_lw", "ΔLw (dB)", lambda r: covering_ratings(r).delta_lw, optional=True),
        ),
        (
            _BASIS,
            Filter(
                "position",
                "Any position",
                {key: label for key, label in POSITIONS.items() if key != "any"},
                lambda r, value: r.position in (value, "any"),
            ),
            Filter("base", "Tested on any base", MATERIALS, lambda r, value: r.base_surface == value),
        ),
    ),
    Tab(
        "junctions",
        "Measured junctions",
        "junction",
        (
            *(_path_column(name, name) for name in ("Ff", "Fd", "Df")),
            _path_column("combined", "Combined"),
            Column("ln_f_w", "Ln,f,w (dB)", lambda r: flanking_ratings(r).ln_w, optional=True),
        ),
        (
            _BASIS,
            Filter("edge", "Any edge", EDGES, lambda r, value: r.kind == value),
        ),
    ),
    Tab(
        "requirements",
        "Requirements",
        "requirement",
        (
            _limit_column("limit", "Airborne limit", airborne_limit),
            _limit_column("impact_limit", "Impact limit", impact_limit),
            Column("deduction", "Deduction (dB)", lambda r: r.deduction_db or None),
            Column("sourcing", "Sourced", _sourced, numeric=False),
        ),
    ),
)
