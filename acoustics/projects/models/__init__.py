"""Stored projects. JSON fields hold keys of the project file, and are read and written through `storage`."""

from .ifc import ModelImport, ModelUpload, StoreyPlan
from .jobs import Job
from .pairs import Alternative, Construction, Draft, Junction, RoomPair, UndoStep
from .project import Membership, OwnRecord, Project
from .tracking import RecordUse, ResultChange

__all__ = [
    "Alternative",
    "Construction",
    "Draft",
    "Job",
    "Junction",
    "Membership",
    "ModelImport",
    "ModelUpload",
    "OwnRecord",
    "Project",
    "RecordUse",
    "ResultChange",
    "RoomPair",
    "StoreyPlan",
    "UndoStep",
]
