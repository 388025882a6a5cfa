"""Reads the shipped data files. Their keys are those of `catalog.records`."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from acoustics.engine.spectra.bands import fill_decays, fill_levels

from ..library import Library, Shelf
from ..records import AssemblyRecord, JunctionRecord, LiningRecord, RequirementRecord


def _tables(name: str) -> dict[str, list[dict[str, Any]]]:
    return tomllib.loads(files("catalog.shipped").joinpath(f"{name}.toml").read_text("utf-8"))


def entries(name: str) -> list[dict[str, Any]]:
    return _tables(name)[name]


def _assembly(entry: dict[str, Any]) -> AssemblyRecord:
    """A file holds published bands only; `interpolate` asks for the bands between them."""
    interpolate = entry.pop("interpolate", False)
    record = AssemblyRecord.model_validate(entry)
    if not (interpolate and record.tl_db):
        return record
    tl_db = fill_levels(record.tl_db)
    filled = {
        "tl_db": tl_db,
        "ts_s": record.ts_s and fill_decays(record.ts_s),
        "interpolated_hz": [band for band in tl_db if band not in record.tl_db],
    }
    return AssemblyRecord.model_validate(entry | filled)


@cache
def shipped_library() -> Library:
    """The shipped records as they are in this version. Needs no database."""
    build_ups = _tables("build_ups")
    return Library(
        Shelf("assembly", map(_assembly, entries("assemblies") + build_ups["assemblies"])),
        Shelf("lining", map(LiningRecord.model_validate, entries("linings") + build_ups["linings"])),
        Shelf("measured junction", map(JunctionRecord.model_validate, entries("junctions"))),
        Shelf("requirement", map(RequirementRecord.model_validate, entries("requirements"))),
    )
