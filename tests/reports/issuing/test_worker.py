"""A real server, and real workers that are killed."""

import hashlib
import json
import re

import pytest

from tests.installation import ROOT, Visitor, wait_until
from tests.installations import set_up_for_ada
from tests.reports.issuing.steps import pages_of

PAIRS = 8


@pytest.mark.once
def test_a_killed_issue_is_run_again_and_recalculates_after_a_restore(new_installation):
    installation = new_installation("sqlite", like=set_up_for_ada)
    installation.variables["PYTHONPATH"] = str(ROOT)
    project = installation.python(f"""
        from django.contrib.auth.models import User
        from tests.building_blocks import stored_project
        from tests.reports.issuing.steps import building
        result = stored_project(User.objects.get(), *building({PAIRS})).pk
    """)
    visitor, tab = Visitor(installation.serve("--no-worker").url), f"/reports/projects/{project}/"
    visitor.sign_in("ada")

    def shown(path):
        return visitor.get(path).body.decode()

    fingerprint = re.search(r'name="fingerprint" value="(\w+)"', shown(f"{tab}review/"))[1]
    assert visitor.post(f"{tab}issue/", {"revision": 1, "fingerprint": fingerprint}).status == 302
    job = re.search(r"/reports/jobs/\d+/", shown(tab))[0]
    doomed = installation.start("worker")
    wait_until(lambda: re.search(r"Worksheet [2-9] of", shown(job)), "the report is under way")
    doomed.kill()
    assert "Interrupted" in shown(tab)
    assert "No report has been issued" in shown(tab)
    assert not list(installation.data.glob("files/reports/issued/*/*"))

    for _ in range(2):
        installation.start("worker")
    visitor.post(f"{job}again/", {})
    address = wait_until(lambda: re.search(r"/reports/issued/\d+/", shown(tab)), "the report is issued")[0]
    pdf = visitor.get(f"{address}report.pdf").body
    assert hashlib.sha256(pdf).hexdigest() in shown(tab)
    assert all(part in pages_of(pdf)[-1] for part in (f"Unit {PAIRS}", "Revision 1"))
    assert len(list(installation.data.glob("files/reports/issued/*/*"))) == 1

    installation.run("backup", "backup.zip")
    elsewhere = new_installation("postgresql")
    elsewhere.run("restore", installation.folder / "backup.zip")
    results, sha256 = elsewhere.python("""
        import hashlib
        from catalog.models import Assembly, Requirement
        from reports.models import IssuedReport
        Assembly.objects.filter(build_up="").update(stc=30)
        Requirement.objects.update(limit=70)
        issued = IssuedReport.objects.get()
        result = issued.results, hashlib.sha256(issued.file.read()).hexdigest()
    """)
    assert sha256 == hashlib.sha256(pdf).hexdigest()
    (elsewhere.folder / "attached.json").write_bytes(visitor.get(f"{address}project.json").body)
    assert json.loads(elsewhere.run("calculate", "attached.json", "--json").stdout)["room_pairs"] == results
