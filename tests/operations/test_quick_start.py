"""The commands that only read a file start without what they do not need, and still see the stored catalog."""

import json

from tests.building_blocks import example
from tests.installation import Installation

HEAVY = {"django.db.models", "django.contrib.admin", "openpyxl", "reports", "acoustics.projects.improve"}


def imported(finished):
    return {line.rpartition("|")[2].strip() for line in finished.stderr.splitlines()}


def test_rate_imports_nothing_heavy(tmp_path):
    (tmp_path / "flat.csv").write_text("Name,125,250,500,1000,2000\nFlat,50,50,50,50,50\n")
    finished = Installation(tmp_path).run("rate", "flat.csv", PYTHONPROFILEIMPORTTIME="1")
    assert "Flat" in finished.stdout and "numpy" in imported(finished)
    assert imported(finished) & {*HEAVY, "pydantic"} == set()


def test_calculate_starts_from_a_copy_of_the_catalog_only_while_that_is_true(new_installation):
    def rating(*, quickly):
        finished = site.run("calculate", "project.json", "--json", PYTHONPROFILEIMPORTTIME="1")
        # Django's backend for PostgreSQL imports its models.
        assert (imported(finished) & HEAVY <= {"django.db.models"}) == quickly
        return finished.stdout

    site, pair = new_installation(), example("RR-337 4.2-H1")
    site.warm = False
    (site.folder / "project.json").write_text(json.dumps({"format": 1, "name": "A", "room_pairs": [pair]}))
    site.prepare()
    assert "Withdrawn" not in rating(quickly=True)
    site.python(f"""
        from catalog.models import Assembly
        Assembly.objects.filter(code={pair["separating"]["assembly"]!r}).update(warning="Withdrawn.")
    """)
    changed = rating(quickly=False)
    assert "Withdrawn" in changed
    assert rating(quickly=True) == changed
    (site.data / "catalog-copy.json").write_text('{"state": ')
    assert rating(quickly=False) == changed
