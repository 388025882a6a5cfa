"""Stored projects. JSON fields hold keys of the project file, and are read and written through `storage`."""

from .pairs import Alternative, Construction, Draft, Junction, RoomPair, UndoStep
from .project import Membership, OwnRecord, Project
from .tracking import RecordUse, ResultChange

__all__ = [
    "Alternative",
    "Construction",
    "Draft",
    "Junction",
    "Membership",
    "OwnRecord",
    "Project",
    "RecordUse",
    "ResultChange",
    "RoomPair",
    "UndoStep",
]
