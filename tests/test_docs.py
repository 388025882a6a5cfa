"""What the docs point to exists."""

import json
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

from acoustics.projects.calculation.evaluation import evaluate_project
from acoustics.projects.samples import SAMPLES
from acoustics.projects.schema import JUNCTION_KINDS
from acoustics.projects.schema.project_file import read_project
from catalog.shipped import shipped_library
from tests.building_blocks import evaluated_sample

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.+)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_table_of_clauses_names_real_functions():
    names = re.findall(r"`([a-z_]+\.[\w.]+)`", text_of("clauses.md").split("\n|", 1)[1])
    assert len(names) > 40
    for name in names:
        assert pkgutil.resolve_name(f"acoustics.engine.{name}")


def test_the_project_file_page_has_a_working_example_and_every_type_of_junction():
    page = text_of("project-file.md")
    example = re.search(r"(?s)```json\n(.+?)```", page)[1]
    (found,) = evaluate_project(read_project(example.encode()), shipped_library())
    assert found.spec.name == json.loads(example)["room_pairs"][0]["name"]
    assert [kind for kind in JUNCTION_KINDS if f"`{kind}`" not in page] == []


def test_the_python_example_prints_what_it_says_without_django():
    """Its rooms are those of RR-333's Example 4.1-H1, for which ASTC 57 and a total flanking STC of 60 are printed."""
    example = re.search(r"(?s)```python\n(.+?)```", text_of("python.md"))[1]
    program = f"{example}\nimport sys; assert 'django' not in sys.modules"
    finished = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert (finished.stdout, finished.stderr) == ("57 60 Pass\n", "")
    assert example.endswith(f"# {finished.stdout}") and len(example.splitlines()) == 10


def test_the_table_of_symbols_names_real_things():
    table = "".join(re.findall(r"(?m)^\|.+", text_of("python.md")))
    result = evaluated_sample(SAMPLES["iso"])["Annex L heavy, detailed"].result
    formulae = "".join(path.read_text("utf-8") for path in (ROOT / "acoustics/engine/formulae").glob("*.py"))
    for name in re.findall(r"`(.+?)`", table):
        if name.startswith("result."):
            assert eval(name, {"result": result}) is not None
        else:
            assert re.search(rf"def {name}\(|\b{name}: ", formulae), name


def test_the_architecture_names_real_files():
    paths = re.findall(r"`(\w+/[\w/.]+)`", text_of("architecture.md"))
    bases = (ROOT, ROOT / "acoustics", ROOT / "acoustics/projects")
    assert (
        len(paths) > 20
        and [path for path in paths if not any((base / path).exists() for base in bases)] == []
    )


def test_the_readme_links_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []
