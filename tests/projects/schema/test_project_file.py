import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from acoustics.projects.calculation.evaluation import evaluate_project
from acoustics.projects.samples import SAMPLES
from acoustics.projects.schema.project_file import ProjectFileError, json_schema, read_project, write_project
from catalog.shipped import shipped_library
from tests.building_blocks import example
from tests.installation import ROOT

DOCS = ROOT / "docs"


def document(**changes):
    pair = example("RR-337 4.2-H1") | {"name": "Unité 4"} | changes
    return {"format": 1, "name": "Tower", "room_pairs": [pair]}


def refusal(content):
    with pytest.raises(ProjectFileError) as refused:
        data = content if isinstance(content, bytes) else json.dumps(content).encode()
        list(evaluate_project(read_project(data), shipped_library()))
    return str(refused.value)


def with_first_junction(**junction):
    return document(junctions=[junction, *example("RR-337 4.2-H1")["junctions"][1:]])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_any_usual_encoding_reads_alike(encoding):
    text = json.dumps(document(), ensure_ascii=False, indent=1).replace("\n", "\r\n")
    assert read_project(text.encode(encoding)).room_pairs[0].name == "Unité 4"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (document(sides_m=[0, 2.5]), "“Unité 4”, sides_m[0]: Must be at least 0.1."),
        (document(depths_m=[4, 4000]), "“Unité 4”, depths_m[1]: Must be at most 100."),
        (document(sides_m=[float("nan"), 2.5]), "sides_m[0]: Enter a finite number."),
        (document(sides_m=[True, 2.5]), "sides_m[0]: Enter a number."),
        (document(sides_m=[5]), "sides_m[1]: This is needed."),
        (document(method="quick"), "method: Must be 'simplified' or 'detailed'."),
        (document(requirement="NBC-1990"), "requirement: There is no requirement “NBC-1990”"),
        (document(name="a\0b"), "Room pair 1, name: Remove the control characters"),
        (
            with_first_junction(type="measured", data="X", source_linning="L"),
            "junctions[0].source_linning (J1): There is no such",
        ),
        (with_first_junction(type="glued"), "junctions[0].type (J1): “glued” is not a known type"),
        (
            with_first_junction(type="measured", data="CFS-FW-LBc-11r"),
            "junctions[0].data (J1): CFS-FW-LBc-11r is data for another",
        ),
        (
            document() | {"assemblies": [{"code": "W1", "structure": "heavy", "tl_db": {"130": 3}}]},
            "Assembly “W1”, tl_db: 130 Hz",
        ),
        (
            document() | {"room_pairs": document()["room_pairs"] * 2},
            "“Unité 4”, name: An earlier room pair has the same name",
        ),
        (document() | {"room_pairs": [{}] * 5001}, "at most 5,000; this file has 5,001"),
        (document() | {"room_pairs": [7]}, "Room pair 1: Must be an object"),
        (document() | {"format": 2}, "format 2"),
        (b'{"format": 1, "name": "A", "name": "B"}', "“name” stands twice"),
        (b'{"format": 1,\n "name": }', "line 2, column 10"),
        (b"[" * 100_000, "nested too deeply"),
        (b"PK\x03\x04\x00\x01", "not a project file"),
        (b"[]", "one JSON object"),
        (b" ", "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_named_by_pair_key_and_cause(content, message):
    assert message in refusal(content)


def test_pairs_that_share_a_construction_must_agree():
    pairs = [example(f"RR-337 4.2-{name}") | {"construction": "Type A"} for name in ("H1", "H5")]
    assert "“RR-337 4.2-H5”, junctions: This differs from" in refusal(document() | {"room_pairs": pairs})


def test_the_published_schema_is_up_to_date():
    published = json.loads((DOCS / "project-file.schema.json").read_text(encoding="utf-8"))
    assert published == json_schema(), "Run: flankwise schema > docs/project-file.schema.json"


def calculate(tmp_path, content, *options):
    (tmp_path / "project.json").write_bytes(content)
    call_command("calculate", tmp_path / "project.json", *options, stdout=(printed := StringIO()))
    return printed.getvalue()


def test_calculate_prints_a_table_or_only_json(catalog, tmp_path):
    content = write_project(SAMPLES["nrc"].spec())
    assert "RR-337 4.2-H1 simplified ASTC 46 47 Ff1 50 ASTC 46 47 -1 Fail" in " ".join(
        calculate(tmp_path, content).split()
    )
    pairs = {pair["name"]: pair for pair in json.loads(calculate(tmp_path, content, "--json"))["room_pairs"]}
    simplified, detailed = pairs["RR-333 4.1-H1"], pairs["RR-333 4.2-H1"]
    assert (simplified["rating"], simplified["total_flanking"], simplified["paths"]["Ff1"]) == (57, 60, 71)
    assert (simplified["warnings"], {"bands", "dnt_w"} & set(simplified)) == ([], set())
    assert (detailed["bands"]["125"], "interpolated" in detailed["warnings"][0]) == (39, True)


def test_calculate_gives_iso_quantities_and_every_step(catalog, tmp_path):
    printed = calculate(tmp_path, write_project(SAMPLES["iso"].spec()), "--json", "--steps")
    detailed, simplified = json.loads(printed)["room_pairs"]
    assert (detailed["rating"], detailed["c"], detailed["ctr"], detailed["bands"]["50"]) == (57, -1, -7, 28.8)
    assert (simplified["paths"]["Dd"], simplified["dnt_w"]) == (69.3, 56)
    assert simplified["worksheet"]["sections"][0]["rows"][-1]["arithmetic"] == "58.7 + 10.6"


def test_calculate_refuses_with_a_message(catalog, tmp_path):
    with pytest.raises(CommandError, match=r"“Unité 4”, sides_m\[0\]"):
        calculate(tmp_path, json.dumps(document(sides_m=[-1, 2])).encode())
    with pytest.raises(CommandError, match="cannot be read"):
        call_command("calculate", tmp_path / "missing.json")
