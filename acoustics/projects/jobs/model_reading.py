"""One attempt at reading an uploaded model, in the worker."""

import time

from django.db.models import QuerySet
from django_tasks import task

from acoustics import __version__

from ..ifc.building import ModelError
from ..ifc.process.caller import ReadingStoppedError, read_within_limits
from ..models import ModelUpload
from ..storage.locking import holding
from . import attempts, files
from .attempts import DisownedError, State, move
from .model_clearing import clear_up

PROGRESS_SECONDS = 0.5


@task()
def read_model(upload_id: int, attempt: int) -> None:
    attempts.run(ModelUpload, upload_id, attempt, _run, "The model could not be read")
    clear_up()


def _run(running: QuerySet[ModelUpload]) -> None:
    upload = running.first()
    if upload is None:
        return
    name, next_report = str(upload.file), 0.0

    def progress(fraction: float, doing: str) -> None:
        nonlocal next_report
        if time.monotonic() < next_report:
            return
        wanted = running.filter(project__deleted_at=None)
        if not wanted.update(percent_done=round(100 * min(max(fraction, 0), 1)), doing=doing[:200]):
            move(running, State.CANCELLED)
            raise DisownedError
        next_report = time.monotonic() + PROGRESS_SECONDS

    try:
        progress(0, "Starting")
        files.open_checked(upload).close()
        building = read_within_limits(files.path_of(name), progress)
    except ReadingStoppedError as error:
        move(running, State.FAILED, problem=str(error))
    except (ModelError, files.DamagedFileError) as error:
        problem = (
            str(error) if isinstance(error, ModelError) else f"The stored file {error}. Upload it again."
        )
        if move(running, State.FAILED, problem=problem, file=""):
            files.remove([name])
    else:
        # In turn with an import, which must see one model throughout.
        with holding(upload.project_id):
            move(running, State.DONE, building=building.model_dump_json(), version=__version__)
