import json
import shutil
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from acoustics.operations.management.base import OperationCommand
from acoustics.projects.ifc.building import Building, Contact, ModelError
from acoustics.projects.ifc.limits import MAX_MODEL_BYTES, MEGABYTE
from acoustics.projects.ifc.output import building_counts, building_data
from acoustics.projects.ifc.process.caller import read_within_limits
from catalog.management.files_and_tables import printable, table

_SHAPES = {"cross": "X", "t": "T", "staggered": "S", "corner": "L", "unresolved": "?"}
_LEGEND = "Edges J1 to J4: X cross, T, S staggered, L corner, ? unresolved."


class Command(OperationCommand):
    help = "List the rooms of an IFC file, the pairs that adjoin, and what parts them. Nothing is saved."

    def add_arguments(self, parser: ArgumentParser) -> None:
        size = MAX_MODEL_BYTES // MEGABYTE
        parser.add_argument("file", type=Path, help=f"IFC2x3 or IFC4, zipped or not, up to {size} MB")
        parser.add_argument("--json", action="store_true", help="print all that was found, and nothing else")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            file.open("rb").close()
        except OSError as error:
            raise CommandError(f"{file} cannot be read: {error.strerror}.") from None
        try:
            with _progress_line() as progress:
                building = read_within_limits(file, progress)
        except ModelError as error:
            raise CommandError(printable(f"{file}: {error}")) from None
        if options["json"]:
            self.stdout.write(json.dumps(building_data(building), indent=2, allow_nan=False))
        else:
            self.stdout.write("\n".join(_lines(building)))


@contextmanager
def _progress_line() -> Iterator[Callable[[float, str], None]]:
    width = shutil.get_terminal_size().columns - 1

    def show(text: str) -> None:
        if sys.stderr.isatty():
            print(f"\r{printable(text):{width}.{width}}\r", end="", file=sys.stderr, flush=True)

    try:
        yield lambda fraction, doing: show(f"{fraction:4.0%} {doing}")
    finally:
        show("")


def _row(building: Building, contact: Contact) -> list[str]:
    between = " + ".join(building.type_by_id[part.type].name for part in contact.separating)
    return [
        *(building.room_by_id[room].title for room in contact.rooms),
        "stacked" if contact.orientation == "vertical" else "side by side",
        "open" if contact.open else between or "no element",
        "".join(_SHAPES[edge.shape] for edge in contact.edges),
        f"{contact.area_m2:.2f} m²",
    ]


def _lines(building: Building) -> Iterator[str]:
    yield printable(", ".join(filter(None, (building.ifc_schema, building.source))))
    yield "; ".join(f"{what}: {count:,}" for what, count in building_counts(building).items())
    if building.contacts:
        head = ["Room", "Next to or above", "Position", "Between them", "Edges", "Area"]
        rows = [_row(building, contact) for contact in building.contacts]
        yield from ("", table([head, *rows], text_columns=5), "", _LEGEND)
    if building.problems:
        yield from ("", "Not understood:")
    for problem in building.problems:
        yield printable(f"  - {problem.message}" + (f" ({', '.join(problem.ids)})" if problem.ids else ""))
