"""Clears up uploads that nothing needs. It keeps a project's imported model, and the latest that was read."""

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from ..models import ModelImport, ModelUpload
from ..storage.locking import holding
from . import files
from .attempts import KEPT_FOR, forget_old_attempts

FOLDER = "models/uploads"
READ = ~Q(building="")


def not_imported() -> QuerySet[ModelUpload]:
    return ModelUpload.objects.defer("building").exclude(
        Exists(ModelImport.objects.filter(imported=OuterRef("pk")))
    )


def remove(project_id: int, uploads: QuerySet[ModelUpload]) -> bool:
    """Those of the project, with their files. Not within a transaction, which might bring the rows back."""
    with holding(project_id):
        own = uploads.filter(project=project_id)
        names = list(own.values_list("file", flat=True))
        own.delete()
    files.remove(names)
    return bool(names)


def clear_up() -> None:
    later = ModelUpload.objects.filter(project=OuterRef("project"), pk__gt=OuterRef("pk"))
    given_up = Q(Exists(later)) | Q(state_since__lt=timezone.now() - KEPT_FOR)
    unneeded = not_imported().filter(
        (READ & Q(Exists(later.filter(READ)))) | (~READ & Q(state__in=ModelUpload.STOPPED) & given_up)
    )
    for project_id in set(unneeded.values_list("project", flat=True)):
        remove(project_id, unneeded)
    files.remove_strays(FOLDER, ModelUpload.objects.values_list("file", flat=True))
    forget_old_attempts()
