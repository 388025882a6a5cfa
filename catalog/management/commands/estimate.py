"""`flankwise estimate`: the ratings of every wall and floor of a file, from its layers. It needs no database."""

import json
import math
from argparse import ArgumentParser
from pathlib import Path
from statistics import fmean
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.template.defaultfilters import pluralize

from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.engine.spectra.decibels import round_half_up
from catalog.reading import MAX_FILE_BYTES
from catalog.reading.build_ups import COMPARED, MAX_TYPES, EstimatedType, estimate_types
from catalog.reading.limits import MEGABYTE

from ..files_and_tables import printable, read_file, table


def _as_data(found: EstimatedType) -> dict[str, Any]:
    estimate = found.estimate
    bands = zip(THIRDS_HZ, round_half_up(estimate.tl_db.values, 1).tolist(), strict=True)
    return {
        "code": found.code,
        **found.ratings,
        "tl_db": {str(band): value for band, value in bands if math.isfinite(value)},
        "uncertainty_db": estimate.uncertainty_db,
        "warnings": found.warnings,
        "assumptions": list(estimate.assumptions),
        "family": estimate.family,
        "mass_kg_m2": round(estimate.mass_kg_m2, 1),
    }


def _estimates(types: list[EstimatedType]) -> str:
    given = [key for key in COMPARED if any(key in each.known for each in types)]
    headings = ["Code", "Estimated as", "kg/m2", "STC", "Rw", "C", "Ctr", "IIC", "Error"]
    rows = (
        [
            each.code,
            each.estimate.family,
            f"{each.estimate.mass_kg_m2:.1f}",
            *each.ratings.values(),
            f"{each.estimate.uncertainty_db:.1f}",
            *(f"{each.known[key]:g}" if key in each.known else None for key in given),
        ]
        for each in types
    )
    return table([[*headings, *(f"Known {COMPARED[key]}" for key in given)], *rows], text_columns=2)


def _comparison(types: list[EstimatedType]) -> list[list[object]]:
    """Bias and rms of estimated less known, for each family and then for all rows."""
    families: dict[str, list[EstimatedType]] = {}
    for each in types if any(each.family for each in types) else ():
        families.setdefault(each.family.casefold(), []).append(each)
    groups = [(group[0].family or "(none)", group) for group in families.values()]
    rows: list[list[object]] = []
    for family, group in (*groups, ("All", types)):
        for key, name in COMPARED.items():
            pairs = ((each.ratings[key], each.known[key]) for each in group if key in each.known)
            if errors := [estimated - known for estimated, known in pairs if estimated is not None]:
                rms = math.sqrt(fmean(error**2 for error in errors))
                rows.append(
                    [family, name, len(errors), f"{round(fmean(errors), 1) + 0.0:+.1f}", f"{rms:.1f}"]
                )
    return rows


class Command(BaseCommand):
    help = (
        "Estimate each wall and floor of a CSV or xlsx file from its layers. The columns are code, kind, short_code "
        "and steel_mm. With stc, rw or iic too, the table ends with the bias and rms error, by family if given."
    )
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        limits = f"up to {MAX_FILE_BYTES // MEGABYTE} MB and {MAX_TYPES:,} rows"
        parser.add_argument("file", type=Path, help=f"one type in each row; {limits}")
        parser.add_argument("--json", action="store_true", help="print JSON; notes go to standard error")

    def handle(self, *args: str, file: Path, **options: Any) -> None:
        found = read_file(file, estimate_types)
        warnings = [f"{each.code}: {text}" for each in found.types for text in each.warnings]
        for note in (*found.notes, *(() if options["json"] else warnings)):
            self.stderr.write(printable(note), style_func=str)
        if options["json"]:
            self.stdout.write(json.dumps([_as_data(each) for each in found.types], indent=2))
        elif found.types:
            self.stdout.write(_estimates(found.types))
            if compared := _comparison(found.types):
                self.stdout.write("\nEstimated less known, in dB:")
                self.stdout.write(
                    table([["Family", "Rating", "Rows", "Bias", "rms"], *compared], text_columns=2)
                )
        if count := len(found.errors):
            causes = "\n".join(printable(str(error)) for error in found.errors)
            raise CommandError(
                f"{printable(str(file))}: {count} row{pluralize(count, ' was,s were')} left out.\n{causes}"
            )
