"""The sample project that comes from a model: our own apartment block, with every proposal taken as it is."""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from django.db import transaction

from acoustics import __version__

from ... import storage
from ...ifc.answers import Answers, Judging
from ...ifc.building import Building
from ...ifc.pairing.details import meeting_kinds
from ...ifc.pairing.elements import Elements
from ...ifc.process import caller
from ...ifc.proposals.dwellings import propose_rooms
from ...ifc.proposals.types import proposed_answers
from ...jobs.model_uploads import store_file
from ...models import ModelUpload, Project
from ...samples import apartment_block
from ...schema import ProjectSpec, validated
from ...storage import saving
from .current import current_model, save_answers
from .importing import import_model
from .planning import plan_import

BLOCK_TITLE = "IFC apartment block"
_FILE_NAME = "apartment-block.ifc"


def add_sample_block(user: Any) -> Project:
    """Raises ModelError without the IFC libraries, and ProjectFileError if the catalog lacks the requirement."""
    building, stored = _written_and_read()
    details = {"format": 1, "name": BLOCK_TITLE, "requirement": "DIN-4109-1", "room_pairs": []}
    with transaction.atomic():
        project = saving.create_project(user, validated(ProjectSpec, details))
        read = {
            "state": ModelUpload.State.DONE,
            "building": building.model_dump_json(),
            "version": __version__,
        }
        project.model_uploads.create(uploaded_by=user, file_name=_FILE_NAME, **read, **stored)
        current = current_model(project)
        assert current
        current = save_answers(project, current.stamp, **dict(_as_proposed(building, project)))
        import_model(project, plan_import(current).fingerprint, user)
    return project


def _written_and_read() -> tuple[Building, dict[str, Any]]:
    """Both in other processes, which keeps the IFC libraries out of the web server's."""
    if not caller.has_libraries():
        raise caller.ReadingStoppedError(caller.NO_LIBRARIES)
    with tempfile.TemporaryDirectory(prefix="flankwise-sample-") as folder:
        path = Path(folder, _FILE_NAME)
        command = [sys.executable, "-P", "-m", apartment_block.__name__, str(path)]
        if subprocess.run(command, env=caller.environment(path.parent), stdin=subprocess.DEVNULL).returncode:
            raise caller.ReadingStoppedError(caller.NO_LIBRARIES)
        building = caller.read_within_limits(path, lambda *_: None)
        with path.open("rb") as content:
            return building, store_file(content)


def _as_proposed(building: Building, project: Project) -> Answers:
    library = storage.context_of(project).library
    # The project's limit is for walls and floors between flats, and we have seen none of the others.
    judging = dict.fromkeys(("common", "shaft", "other"), Judging(judged=False))
    answers = validated(
        Answers,
        {"rooms": propose_rooms(building, {}).rooms, "judging": judging, "standard": "iso", "impact": True},
    )
    answers = answers.model_copy(update={"types": proposed_answers(building, answers, library)})
    usual: dict[str, Any] = {kind.key: {} for kind in meeting_kinds(Elements(building, answers, library))}
    return answers.model_copy(update={"details": usual})
