"""The project file in an issued report gives the same results wherever it is recalculated."""

import json

import pytest

from acoustics.projects.calculation import Context, evaluate
from acoustics.projects.calculation.evaluation import evaluate_project
from acoustics.projects.calculation.results_json import result_data
from acoustics.projects.samples import SAMPLES
from acoustics.projects.schema import CONSTRUCTION_KEYS
from acoustics.projects.schema.project_file import read_project
from acoustics.projects.storage import saving
from catalog.library import Library, Shelf
from catalog.models import Assembly, Lining
from catalog.shipped import shipped_library
from reports.issuing import making
from tests.building_blocks import example, stored_project
from tests.reports.documents.papers import starter
from tests.reports.issuing.steps import H1, H5, ask_to_issue, correct, issue


def other_catalog(*more):
    """The shipped codes, each with other values."""
    shipped = shipped_library()
    wall = {"stc": 20, "rw": 20, "tl_db": None, "mass_kg_m2": 20, "surface": "board"}
    return Library(
        Shelf("assembly", [*(record.model_copy(update=wall) for record in shipped.assemblies), *more]),
        Shelf("lining", [record.model_copy(update={"position": "wall"}) for record in shipped.linings]),
        Shelf("junction", [record.model_copy(update={"lab_area_m2": 90}) for record in shipped.junctions]),
        Shelf("requirement", [record.model_copy(update={"limit": 99}) for record in shipped.requirements]),
    )


def recalculated(press, catalog):
    project = read_project(press.reports[-1].attachment.content)
    return [result_data(evaluation) for evaluation in evaluate_project(project, catalog)]


@pytest.mark.parametrize("sample", SAMPLES)
def test_the_samples_on_an_empty_and_on_another_catalog(user, catalog, press, sample):
    spec = SAMPLES[sample].spec()
    expected = [result_data(evaluation) for evaluation in evaluate_project(spec, shipped_library())]
    assert issue(saving.create_project(user, spec), user).results == expected
    assert recalculated(press, Library()) == recalculated(press, other_catalog()) == expected


def test_alternatives_flanking_assemblies_and_a_pairs_requirement_are_embedded(user, catalog, press):
    alternative = {key: value for key, value in example(H5).items() if key in CONSTRUCTION_KEYS}
    pair = example(H1) | {
        "requirement": "NBC-2020-STC55",
        "alternatives": [alternative | {"name": "Laminate"}],
    }
    issue(stored_project(user, pair), user)
    project = read_project(press.reports[0].attachment.content)
    assert "CFS-J254-F01" in {record.code for record in project.assemblies}
    assert (project.requirement.limit, project.room_pairs[0].requirement.limit) == (47, 55)
    for library in (Library(), other_catalog()):
        pair, context = project.room_pairs[0], Context.of(project, library)
        assert (evaluate(pair, context).verdict.value, evaluate(pair, context).verdict.outcome) == (
            54,
            "fail",
        )
        assert evaluate(pair.with_construction(pair.alternatives[0]), context).result.rating == 48


def test_a_code_that_was_not_on_record_finds_nothing_elsewhere(user, catalog, press):
    junction = shipped_library().junctions["CFS-WW-LB152-01"].as_data() | {"tested_flanking": "THEIRS"}
    issued = issue(stored_project(user, example(H1), measured_junctions=[junction]), user)
    theirs = shipped_library().assemblies["CON200"].model_copy(update={"code": "THEIRS"})
    assert recalculated(press, other_catalog(theirs)) == issued.results


def test_a_retired_record_stays_flagged(project, user, press):
    correct(Lining, "CFS-F02", status="retired")
    issue(project, user)
    assert "had been retired" in " ".join(recalculated(press, Library())[1]["warnings"])


def test_a_file_that_would_not_recalculate_stops_the_issue(project, user, press, monkeypatch):
    whole = making.portable_file
    monkeypatch.setattr(
        making,
        "portable_file",
        lambda snapshot: json.dumps(json.loads(whole(snapshot)) | {"linings": []}).encode(),
    )
    assert "There is no lining “CFS-F02”" in ask_to_issue(project, user).problem
    assert not project.issued_reports.exists()


def test_build_ups_a_covering_and_impact_limits_are_embedded(user, catalog, press):
    covered = starter("tower-vertical", name="Covered", covering="FF-SCREED55-S20")
    project = stored_project(
        user, covered, starter("calcium-silicate-vertical"), starter("office-horizontal")
    )
    correct(Assembly, "WF-CON200", retired=True)
    issued = issue(project, user)
    file = json.loads(press.reports[-1].attachment.content)
    assert {"code": "FF-SCREED55-S20", "build_up": "RES30[20]_SCR55"}.items() <= file["linings"][0].items()
    assert all("build_up" in record and "tl_db" not in record for record in file["assemblies"])
    assert sum(bool(data["impact"] and data["impact"]["verdict"]) for data in issued.results) == 2
    assert [data | {"warnings": None} for data in recalculated(press, Library())] == [
        data | {"warnings": None} for data in issued.results
    ]
