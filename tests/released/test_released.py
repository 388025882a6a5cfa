"""What each released version stored must open whole. Add a folder for a new version; never change an old one.

A backup has the users ada and ben, and the project “Tower B”: two pairs that share the construction of RR-337's
Example H5, issued once. Ben's project of ISO Annex L is deleted. From 1.3.0 on, a third is the sample apartment block
with its model, of whose four readings one is reviewed.
"""

import hashlib
import json
import zipfile
from pathlib import Path

import pytest

from acoustics import __version__
from acoustics.projects import storage
from acoustics.projects.schema.project_file import read_project, write_project
from acoustics.projects.storage import saving
from tests.installation import Visitor

VERSIONS = sorted(path.parent for path in Path(__file__).parent.glob("*/project.json"))
each_version = pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)

# As the migrations leave them, before a start-up could correct a shipped record.
FACTS = """
from acoustics.projects.models import OwnRecord
from catalog.models import Assembly, MeasuredJunction
from reports.issuing.changes import changes_since
from reports.models import IssuedReport
wall, junction = Assembly.objects.by_code("CFS-NLB92-A"), MeasuredJunction.objects.by_code("CFS-FW-NLBc-31r")
issued, own = IssuedReport.objects.get(), OwnRecord.objects.filter(kind="assemblies", project__lte=2)
result = {
    "light studs": [(row.loadbearing, row.frame_material) for row in (wall, wall.history.last())],
    "junction": [(row.loadbearing, row.board_fixing) for row in (junction, junction.history.last())],
    "own frames": sorted({row.values["frame_material"] for row in own}),
    "changed since the issue": changes_since(issued, issued.project).in_brief,
}
"""


def holds(new, old):
    """Whether everything in `old` is in `new`, which may have gained keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_this_version_has_its_fixtures():
    assert __version__ in {folder.name for folder in VERSIONS}


@each_version
def test_the_project_file_imports_whole(folder, user, catalog):
    content = (folder / "project.json").read_bytes()
    project = saving.create_project(user, read_project(content))
    assert holds(json.loads(write_project(storage.project_spec(project))), json.loads(content))
    published = {"RR-337 4.2-H1": 46, "RR-337 4.2-H5": 48, "RR-333 4.2-V2": 55}
    assert dict(project.pairs.filter(name__in=published).values_list("name", "rating")) == published


@each_version
def test_the_backup_restores_whole(folder, installation):
    installation.run("restore", folder / "backup.zip")
    assert installation.python(FACTS) == {
        "light studs": [[False, "steel"]] * 2,
        "junction": [[False, "resilient"]] * 2,
        "own frames": ["unstated"],
        "changed since the issue": "",
    }
    server = installation.serve("--no-worker")
    found = installation.python("""
        from acoustics.projects import calculation, models, storage
        from catalog.models import Lining
        from reports.models import Firm, IssuedReport
        pairs = models.RoomPair.objects.filter(project__lte=2).order_by("pk")
        first, issued = storage.pair_spec(pairs[0]), IssuedReport.objects.get()
        def calculated(pair):
            return calculation.evaluate(storage.pair_spec(pair), storage.context_of(pair.project))
        result = {
            "ratings": [(pair.rating, calculated(pair).result.rating) for pair in pairs],
            "pair": [first.construction, first.notes, first.alternatives[0].name, pairs[0].verdict],
            "deleted": [project.owner.username for project in models.Project.objects.exclude(deleted_at=None)],
            "history": Lining.objects.by_code("CFS-F03").history.first().history_user.username,
            "firm": [Firm.objects.get().name, bytes(Firm.objects.get().logo_png)[1:4].decode()],
            "issued": [issued.pk, issued.sha256],
        }
    """)
    pk, sha256 = found.pop("issued")
    assert found == {
        "ratings": [[48, 48], [48, 48], [57, 57], [57, 57]],
        "pair": ["Party wall", "Laminate in both rooms.", "Bare floor", "marginal"],
        "deleted": ["ben"],
        "history": "ada",
        "firm": ["Example Acoustics", "PNG"],
    }
    viewer = Visitor(server.url)
    viewer.sign_in("ben")
    assert "Tower B" in viewer.get("/").body.decode()
    assert viewer.get(f"/reports/issued/{pk}/").status == 200
    pdf = viewer.get(f"/reports/issued/{pk}/report.pdf").body
    with zipfile.ZipFile(folder / "backup.zip") as archive:
        (archived,) = (archive.read(name) for name in archive.namelist() if name.endswith(".pdf"))
    assert (pdf, hashlib.sha256(pdf).hexdigest()) == (archived, sha256)


@pytest.mark.parametrize("folder", [one for one in VERSIONS if one.name >= "1.3.0"], ids=lambda one: one.name)
def test_a_model_and_its_answers_still_make_the_pairs_that_were_imported(folder, installation):
    installation.run("restore", folder / "backup.zip")
    assert installation.python("""
        from acoustics.projects.building.from_model import current, planning, reviewing
        from acoustics.projects.jobs import files
        from acoustics.projects.models import Project
        project = Project.objects.get(name="IFC apartment block")
        model = current.current_model(project)
        plan = planning.plan_import(model)
        with files.open_checked(model.upload) as file:
            result = [file.read(12).decode(), model.is_imported, len(plan.came + plan.gone), project.plans.count()]
        result += [reviewing.count_open(project)]
    """) == ["ISO-10303-21", True, 0, 3, 3]
