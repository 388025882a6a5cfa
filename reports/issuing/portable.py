"""The project file of an issued report, which needs no catalog and is proof against any other."""

from typing import Any

from acoustics.projects.calculation import Evaluation
from acoustics.projects.calculation.evaluation import evaluate_project
from acoustics.projects.calculation.results_json import result_data
from acoustics.projects.schema.project_file import ProjectFileError, read_project, write_project
from acoustics.projects.storage import catalog_uses
from catalog.library import Library
from catalog.records import JunctionRecord
from catalog.validation import MAX_NAME_LENGTH
from reports.documents import ReportError
from reports.issuing.snapshot import Snapshot, named_in, records_of

_FILE_KEYS = {"assembly": "assemblies", "lining": "linings", "junction": "measured_junctions"}
_RETIRED = "It had been retired from the catalog when the report was issued."
_NOT_ON_RECORD = " (not on record)"
_MAX_WARNING_LENGTH = 1000


def portable_file(snapshot: Snapshot) -> bytes:
    """Every record becomes the project's own, which takes precedence, and every requirement is written out."""
    project, context = snapshot.project, snapshot.context
    library, keys = context.library, named_in(project, context.library)
    records = {
        file_key: tuple(_embedded(record, kind, library) for record in records_of(library, kind, keys))
        for kind, file_key in _FILE_KEYS.items()
    }
    pairs = tuple(
        pair.model_copy(
            update={"requirement": pair.requirement and context.requirement_record(pair.requirement)}
        )
        for pair in project.room_pairs
    )
    whole = {"requirement": context.requirement_record(), "room_pairs": pairs}
    return write_project(project.model_copy(update=records | whole))


def _embedded(record: Any, kind: str, library: Library) -> Any:
    changes = {}
    if catalog_uses.shelf_of(library, kind).is_retired(record.code):
        # A project's own record cannot be retired, and the warning must not be lost.
        changes["warning"] = f"{record.warning} {_RETIRED}".strip()[:_MAX_WARNING_LENGTH]
    tested = record.tested_flanking if isinstance(record, JunctionRecord) else ""
    if tested and not library.assemblies.get(tested):
        # Another catalog might have an assembly of this code, which would then enter the calculation.
        changes["tested_flanking"] = tested[: MAX_NAME_LENGTH - len(_NOT_ON_RECORD)] + _NOT_ON_RECORD
    return record.model_copy(update=changes)


def figures(evaluation: Evaluation) -> dict[str, Any]:
    """The result and verdict. Warnings are left out, as `_embedded` rewords two of them."""
    return result_data(evaluation) | {"warnings": None}


def check_recalculates(content: bytes, expected: list[dict[str, Any]]) -> None:
    """Read the file as an installation without a catalog would. `expected` has each pair's `result_data`."""
    try:
        for found, data in zip(evaluate_project(read_project(content), Library()), expected, strict=True):
            if figures(found) != data | {"warnings": None}:
                raise ReportError(f"The attached project file would give “{found.spec.name}” another result.")
    except ProjectFileError as error:
        raise ReportError(f"The attached project file could not be recalculated. {error}") from None
