import pytest

from acoustics.projects import storage
from acoustics.projects.building.sharing import plan_sharing, share
from acoustics.projects.schema.project_file import read_project
from acoustics.projects.storage import saving
from reports.issuing.changes import changes_since
from reports.issuing.snapshot import Snapshot
from tests.building_blocks import stored_project
from tests.projects.drawings.rows_of_rooms import planned_project
from tests.projects.ifc.drawn import edge, wall
from tests.projects.screens.model.imports import imported
from tests.reports.issuing.steps import body, issue, pages_of, signed_in, url, words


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


@pytest.mark.any_database
def test_paper_says_when_a_pair_has_taken_other_junctions_than_the_models(user, catalog):
    project, client = stored_project(user), signed_in(user)
    imported(project, wall("AB"), wall("CD", J4=edge("cross", "inner")))
    lender, taker = project.pairs.order_by("name")
    plan = plan_sharing(lender.construction, [taker.pk])
    share(lender.construction, [taker.pk], plan.fingerprint, user)

    on_sheet = "they differ from those that were read from the model"
    pages = pages_of(body(client.get(url("issued-pdf", issue(project, user)))))
    assert "Junctions that differ from the model’s, in 1 room pair: C and D." in pages[0]
    text = " ".join(pages)
    assert text.count("Its junctions differ") == text.count(on_sheet) == 1
    assert [on_sheet in words(client.get(url("worksheet-page", one))) for one in (lender, taker)] == [
        False,
        True,
    ]
