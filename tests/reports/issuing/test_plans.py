from acoustics.projects import storage
from acoustics.projects.schema.project_file import read_project
from acoustics.projects.storage import saving
from reports.issuing.changes import changes_since
from reports.issuing.snapshot import Snapshot
from tests.projects.drawings.rows_of_rooms import planned_project
from tests.reports.issuing.steps import issue, signed_in, url, words


def test_an_issued_report_keeps_its_plans_and_notices_that_they_change(user, catalog, press):
    spec, client = planned_project(), signed_in(user)
    project = saving.create_project(user, spec)
    review = words(client.post(url("review", project)))
    assert "Not checked on the plans. It was left out by the author. 1A1 and 1A2" in review

    issued = issue(project, user)
    assert Snapshot.from_text(issued.snapshot).project.plans == spec.plans
    assert read_project(press.reports[-1].attachment.content).plans == spec.plans
    assert changes_since(issued, project).in_brief == ""

    upper = spec.plans[1]
    storage.set_plans(project, [upper.model_copy(update={"marks": upper.marks[1:]})])
    assert changes_since(issued, project).in_brief == "2 plans changed"
    told = "“Level 2” differs in: walls and floors to be judged. “Level 1” was removed."
    assert told in words(client.get(url("issued", issued)))
