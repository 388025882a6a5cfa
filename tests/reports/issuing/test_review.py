from django.contrib import admin
from django_tasks_db.models import DBTaskResult

from acoustics.projects.storage import alternatives
from reports.issuing.choice import Choice
from reports.issuing.review import review
from reports.issuing.snapshot import take_snapshot
from tests.building_blocks import stored_project
from tests.reports.documents.papers import starter
from tests.reports.issuing.steps import H1, H5, signed_in, url, words


def test_the_review_names_a_comparison_that_the_report_would_leave_out(project, user):
    compared, other = (project.pairs.get(name=name) for name in (H1, H5))
    alternatives.update(alternatives.keep(compared, "Bare floor"), in_report=True)

    def page(pair):
        return words(signed_in(user).post(url("review", project), {"scope": "selection", "pairs": [pair.pk]}))

    assert f"so it is left out: {H1}" in page(other)
    assert "left out" not in page(compared)


def test_the_admin_does_not_list_the_task_queue():
    assert not admin.site.is_registered(DBTaskResult)


def test_the_review_holds_up_a_floor_that_fails_on_impact_sound_or_is_not_checked(user, catalog):
    limits = {"name": "Brief", "quantity": "r_w", "limit": 40, "impact_quantity": "ln_w", "impact_limit": 20}
    pairs = [
        starter("calcium-silicate-vertical", name=name, requirement=limits, impact=impact)
        for name, impact in (("Loud", True), ("Unchecked", False))
    ]
    found = review(take_snapshot(stored_project(user, *pairs), Choice()))
    assert found.verdicts == {"fail": 1, "pass": 1} and [line[1] for line in found.not_passing] == ["Loud"]
    assert [names for text, names in found.warnings.items() if "not checked" in text] == [["Unchecked"]]
