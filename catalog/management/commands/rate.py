"""`flankwise rate`: the ratings of every spectrum in a file. It needs no database."""

import json
from argparse import ArgumentParser
from collections import defaultdict
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from catalog.reading import LIMITS_IN_WORDS, read_spectra
from catalog.reading.quantities import quantity_named
from catalog.reading.spectra.impact_rating import RatedImpact, read_as
from catalog.reading.spectra.rating import Rated

from ..files_and_tables import printable, read_file, table


def _airborne_table(rated: list[Rated], lining: bool) -> str:
    headings = [("Δ" if lining else "") + name for name in ("STC", "Rw", "C", "Ctr")]
    ranges = [] if lining else sorted({name for each in rated for name in each.ratings.enlarged})
    rows: list[list[object]] = [["Name", *headings, *(f"C;Ctr {name}" for name in ranges)]]
    for each in rated:
        terms = [each.ratings.enlarged.get(name) for name in ranges]
        values = [value for key, value in each.as_data().items() if key != "note"]
        rows.append([*values, *(pair and f"{pair[0]};{pair[1]}" for pair in terms)])
    return table(rows)


def _impact_tables(rated: list[RatedImpact]) -> list[str]:
    """One for each quantity, since each has its own names for its ratings."""
    rows: dict[tuple[str, ...], list[list[object]]] = defaultdict(list)
    for each in rated:
        _, names, values = zip(*each.ratings, strict=True)
        rows[names].append([each.spectrum.name, *values])
    return [table([["Name", *names], *found]) for names, found in rows.items()]


class Command(BaseCommand):
    help = (
        "Rate every spectrum of a CSV or xlsx file: STC by ASTM E413 and Rw (C; Ctr) by ISO 717-1, "
        "or for impact sound IIC by ASTM E989 and Ln,w (CI) or ΔLw by ISO 717-2."
    )
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help=f"bands across or down; {LIMITS_IN_WORDS}")
        parser.add_argument("--json", action="store_true", help="print JSON; notes go to standard error")
        said = parser.add_mutually_exclusive_group()
        said.add_argument("--lining", action="store_true", help="rate improvements, as ΔSTC and ΔRw")
        unless = "where no heading names a quantity"
        said.add_argument("--impact", action="store_true", help=f"rate impact levels Ln, {unless}")
        said.add_argument("--covering", action="store_true", help=f"rate a floor covering's ΔL, {unless}")

    def handle(self, *args: str, file: Path, lining: bool, **options: Any) -> None:
        reading = read_file(file, read_spectra)
        said = quantity_named("Ln" if options["impact"] else "ΔL" if options["covering"] else "")
        spectra = [read_as(spectrum, said) for spectrum in reading.spectra]
        airborne = [Rated.of(spectrum, lining=lining) for spectrum in spectra]
        impact = [RatedImpact.of(spectrum) for spectrum in spectra]
        both = list(zip(airborne, impact, strict=True))
        if options["json"]:
            data = [each.as_data() | (other.as_data() if other else {}) for each, other in both]
            self.stdout.write(json.dumps(data, indent=2))
        else:
            listed = [each for each, other in both if not (said and other)]
            tables = [_airborne_table(listed, lining)] if listed else []
            self.stdout.write("\n\n".join(tables + _impact_tables([each for each in impact if each])))
        for each, other in both:
            notes = [*each.why_missing, *(each.spectrum.notes if said and other else each.cautions)]
            for note in (*notes, *other.why_missing, *other.cautions) if other else notes:
                self.stderr.write(printable(f"{each.spectrum.name}: {note}"), style_func=str)
        for note in reading.notes:
            self.stderr.write(printable(note), style_func=str)
