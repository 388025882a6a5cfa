"""Taking a model in, reading it again, and discarding it. A refusal is an UploadError."""

import secrets
import shutil
from typing import Any, BinaryIO

from django.db.models import QuerySet

from acoustics import __version__

from ..models import ModelUpload, Project
from ..storage.locking import holding
from . import attempts, files
from .attempts import State
from .model_clearing import FOLDER, READ, clear_up, not_imported, remove
from .model_reading import read_model


class UploadError(Exception):
    pass


def listed() -> QuerySet[ModelUpload]:
    return ModelUpload.objects.defer("building")


def pending(project: Project) -> ModelUpload | None:
    """The latest upload, if it is being read or its reading stopped."""
    attempts.notice_interruptions()
    latest = listed().filter(project=project).values("pk")[:1]
    return listed().filter(~READ, pk__in=latest).first()


def store_file(content: BinaryIO) -> dict[str, Any]:
    content.seek(0)
    return files.store(f"{FOLDER}/{secrets.token_hex(8)}.ifc", lambda out: shutil.copyfileobj(content, out))


def accept(project: Project, user: Any, content: BinaryIO, file_name: str) -> ModelUpload:
    """Stores the file, and queues its reading."""
    attempts.notice_interruptions()
    # Before the project is held, as a large file takes seconds.
    stored = store_file(content)
    try:
        with holding(project.pk):
            _check_turn(project)
            _check_is_new(project, stored["sha256"])
            upload = ModelUpload.objects.create(
                project=project, uploaded_by=user, file_name=file_name, **stored
            )
            attempts.enqueue(upload, read_model)
    except UploadError:
        # After any other error the commit may have gone through, so the file must stay.
        files.remove([stored["file"]])
        raise
    clear_up()
    return upload


def _check_turn(project: Project) -> None:
    if other := listed().filter(~READ, project=project, state__in=ModelUpload.ACTIVE).first():
        raise UploadError(f"“{other}” is being read just now. Wait for it, or cancel it.")


def _check_is_new(project: Project, sha256: str) -> None:
    """Another version of Flankwise may find more in the same file, and a lost file may be put back."""
    read = listed().filter(READ, project=project)
    same = read.filter(sha256=sha256, version=__version__).first()
    if same is None:
        return
    try:
        files.open_checked(same).close()
    except files.DamagedFileError:
        return
    if same == read.first():
        raise UploadError(f"This is the same file as “{same}”, which has been read already.")
    raise UploadError(
        f"This is the same file as “{same}”, which is imported. To go back to it, discard the revised model."
    )


def read_again(upload: ModelUpload) -> None:
    attempts.notice_interruptions()
    with holding(upload.project_id) as project:
        stopped = attempts.in_state(ModelUpload, upload.pk, upload.attempt, *ModelUpload.STOPPED)
        if stopped.exclude(file="").exists() and upload == project.model_uploads.defer("building").first():
            attempts.move(
                stopped, State.QUEUED, attempt=upload.attempt + 1, percent_done=0, doing="", problem=""
            )
            attempts.enqueue(listed().get(pk=upload.pk), read_model)


def discard(upload: ModelUpload) -> None:
    """The answers stay. A reading that is under way stops."""
    if not remove(upload.project_id, not_imported().filter(pk=upload.pk)) and listed().filter(pk=upload.pk):
        raise UploadError(f"“{upload}” has been imported, so it is kept.")
