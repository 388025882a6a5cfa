"""Confirming the edition in force."""

import pytest
from django.utils import timezone

from catalog.models import Requirement
from reports.issuing import jobs
from reports.models import ReportJob
from tests.reports.issuing.steps import (
    H1,
    H5,
    body,
    correct,
    edit,
    issue,
    pages_of,
    reviewed,
    signed_in,
    url,
    words,
    work,
)

NBC = "Canada, NBC 2020: between dwellings (NBC 2020, 5.8.1.1)"
IBC = "USA, IBC 2021: between dwelling units, in the laboratory (IBC 2021, 1206)"


@pytest.mark.any_database
def test_the_review_asks_for_each_code_that_judges_a_pair_but_not_for_a_target(project, user):
    def asked():
        return list(signed_in(user).get(url("review", project)).context["cited_codes"])

    assert asked() == [NBC]
    edit(project, H5, requirement="IBC-2021-LAB")
    assert asked() == [NBC, IBC]
    edit(project, H1, requirement={"limit": 40})
    assert asked() == [IBC]


def test_only_what_was_ticked_is_stored_and_printed_as_confirmed(project, user):
    edit(project, H5, requirement="IBC-2021-LAB")
    client = signed_in(user)
    page = client.post(
        url("issue", project), reviewed(client, project) | {"editions": [NBC, "Other"]}, follow=True
    )
    issued = project.issued_reports.get()
    assert [(each["citation"], each["by"]) for each in issued.confirmations] == [(NBC, "ada")]
    assert f"{NBC}, by ada on" in words(page)
    pages = pages_of(body(client.get(url("issued-pdf", issued))))
    of_nbc, of_ibc = (
        "the airborne limit is from NRC’s reports",
        "a trade association quotes the airborne clause",
    )
    assert of_nbc not in " ".join(pages) and " ".join(pages).count(of_ibc) == 1
    assert of_nbc in words(client.get(url("review", project)))
    nbc, ibc = pages[0].split(IBC)
    assert f"ada confirmed on {timezone.localdate()} that this is the edition in force." in nbc
    assert "The edition is not confirmed." in ibc and "confirmed on" not in ibc


@pytest.mark.any_database
def test_the_form_of_release_1_0_0_confirms_nothing(project, user, press):
    client = signed_in(user)
    client.post(url("issue", project), reviewed(client, project))
    assert project.issued_reports.get().confirmations == [] and press.reports[0].confirmations == ()


@pytest.mark.any_database
def test_run_again_keeps_the_scope_and_who_confirmed(tower, user, member, press, monkeypatch):
    monkeypatch.setattr(jobs, "SHORT_WORKSHEETS", 0)
    client = signed_in(user)
    client.post(url("issue", tower), reviewed(client, tower, scope="worst") | {"editions": [NBC]})
    job = ReportJob.objects.get()
    client.post(url("job-cancel", job))
    signed_in(member(tower, "ed", "editor")).post(url("job-again", job))
    work()
    (report,) = press.reports
    assert (report.author, report.extent) == ("ed", "worst cases")
    assert [(each.citation, each.by) for each in report.confirmations] == [(NBC, "ada")]


@pytest.mark.any_database
def test_a_report_issued_with_the_old_reminder_has_not_changed_since(project, user, press):
    correct(Requirement, "NBC-2020-ASTC47", note="The consultant must confirm the edition in force.")
    issued = issue(project, user)
    correct(Requirement, "NBC-2020-ASTC47", note="")
    assert signed_in(user).get(url("issued", issued)).context["changes"].in_brief == ""
