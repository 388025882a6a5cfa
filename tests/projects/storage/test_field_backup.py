import pytest

from acoustics.projects.schema.project_file import write_project
from tests.building_blocks import project_spec
from tests.field_readings import AIRBORNE, IMPACT, WALL


@pytest.mark.once
def test_field_tests_survive_a_backup_from_one_database_to_the_other(new_installation):
    project = project_spec(
        WALL | {"field_tests": [AIRBORNE | {"date": "2024-04-04", "tester": "Zoë"}, IMPACT]}
    )
    old, new = new_installation("sqlite"), new_installation()
    (old.folder / "project.json").write_bytes(write_project(project))
    old.prepare(
        "ada",
        then="from acoustics.projects.schema.project_file import read_project;"
        "from acoustics.projects.storage.saving import create_project;"
        "create_project(get_user_model().objects.get(), read_project(open('project.json', 'rb').read()))",
    )
    old.run("backup", "backup.zip")
    new.run("restore", old.folder / "backup.zip")
    restored = new.python("""
        from acoustics.projects import storage
        from acoustics.projects.models import Project
        result = storage.project_spec(Project.objects.get()).as_data()
    """)
    assert restored == project.as_data()
