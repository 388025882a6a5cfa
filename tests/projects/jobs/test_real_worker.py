import json

import pytest

from tests.installation import ROOT, Visitor, wait_until
from tests.installations import set_up_for_ada
from tests.model_block import block_building, block_path

_EVERYTHING = """
    import hashlib
    from acoustics.projects.building.from_model.current import current_model
    from acoustics.projects.models import ModelImport, ModelUpload, Project
    current = current_model(Project.objects.get())
    result = {
        "rows": [list(ModelUpload.objects.values()), list(ModelImport.objects.values())],
        "file": hashlib.sha256(current.upload.file.read()).hexdigest() == current.upload.sha256,
        "building": current.building.model_dump_json(),
        "is_imported": current.is_imported,
    }
"""


@pytest.mark.once
def test_the_servers_worker_reads_a_model_that_survives_backups_on_both_databases(new_installation):
    laptop = new_installation("sqlite", like=set_up_for_ada)
    laptop.variables["PYTHONPATH"] = str(ROOT)
    project = laptop.python(f"""
        from django.contrib.auth.models import User
        from acoustics.projects.jobs.model_uploads import accept
        from tests.building_blocks import stored_project
        project = stored_project(User.objects.get())
        accept(project, project.owner, open({str(block_path())!r}, "rb"), "Wohnhaus Süd.ifc")
        result = project.pk
    """)
    server = laptop.serve()
    visitor = Visitor(server.url)
    visitor.sign_in("ada")
    wait_until(lambda: visitor.get(f"/projects/{project}/model/progress/").status == 302, "it is read")
    assert b"Continue to Dwellings" in visitor.get(f"/projects/{project}/model/").body
    server.stop()

    before = laptop.python(f"""
    from acoustics.projects.building.from_model.current import current_model, save_answers
    from acoustics.projects.models import ModelImport, Project
    current = current_model(Project.objects.get())
    rooms = {{room.id: {{"use": "dwelling", "dwelling": "Süd"}} for room in current.building.rooms}}
    row = save_answers(current.upload.project, current.stamp, rooms=rooms, smallest_area_m2=2.5).row
    ModelImport.objects.update(imported=current.upload, imported_answers=row.answers)
    {_EVERYTHING}""")
    assert before["file"] and before["is_imported"]
    assert json.loads(before["building"]) == json.loads(block_building().model_dump_json())

    source = laptop
    for database in ("postgresql", "sqlite"):
        source.run("backup", "backup.zip")
        restored = new_installation(database)
        restored.run("restore", source.folder / "backup.zip")
        assert restored.python(_EVERYTHING) == before
        source = restored
