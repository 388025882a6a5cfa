import json
import shutil
import subprocess
import sys
import sysconfig
import venv
from dataclasses import replace
from pathlib import Path

import pytest

from acoustics import __version__
from acoustics.projects.samples import SAMPLES
from acoustics.projects.schema.project_file import write_project
from scripts.lib.postgresql import free_port
from tests.installation import ROOT, Visitor
from tests.model_block import block_building, block_path

pytestmark = pytest.mark.once


@pytest.fixture
def installation(new_installation):
    return replace(new_installation("sqlite"), warm=False)


def test_help_and_version_need_no_data_folder(installation):
    assert installation.run("--version").stdout == f"flankwise {__version__}\n"
    assert "calculate" in installation.run("--help").stdout
    assert not installation.data.exists()


def test_mistakes_get_a_message(installation):
    assert "Did you mean serve?" in installation.run("srve", fails=True).stderr
    assert "from 0 to 65535" in installation.run("serve", "--port=99999", fails=True).stderr
    assert "FLANKWISE_THREADS must be" in installation.run("serve", fails=True, FLANKWISE_THREADS="x").stderr
    nowhere = f"postgresql://ada:hunter2@127.0.0.1:{free_port()}/flankwise"
    message = installation.run("backup", fails=True, FLANKWISE_DATABASE_URL=nowhere).stderr
    assert "The database cannot be used" in message
    assert "hunter2" not in message


def test_calculate_sets_the_database_up_on_first_use_and_prints_only_json(installation):
    project = SAMPLES["nrc"].spec()
    (installation.folder / "project.json").write_bytes(write_project(project))
    first, second = (installation.run("calculate", "project.json", "--json") for _ in range(2))
    assert len(json.loads(first.stdout)["room_pairs"]) == len(project.room_pairs)
    assert (second.stdout, second.stderr) == (first.stdout, "")


def test_the_wheel_works_outside_the_checkout(installation, tmp_path):
    """Built from the files that the Dockerfile is given; its dependencies are borrowed from this Python."""
    source = tmp_path / "source"
    source.mkdir()
    for line in (ROOT / ".dockerignore").read_text().splitlines():
        for path in ROOT.glob(line[1:]) if line.startswith("!") else []:
            (shutil.copytree if path.is_dir() else shutil.copy)(path, source / path.name)
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=source, check=True)
    venv.create(tmp_path / "venv")
    folders = sysconfig.get_paths("venv", {"base": tmp_path / "venv", "platbase": tmp_path / "venv"})
    pip = [sys.executable, "-m", "pip", "--python", tmp_path / "venv", "install", "--no-deps", "--no-index"]
    subprocess.run([*pip, *source.glob("dist/*.whl")], check=True)
    shutil.rmtree(source)
    Path(folders["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    installation.command = (shutil.which("flankwise", path=folders["scripts"]),)

    server = installation.serve()

    visitor = Visitor(server.url)
    assert visitor.get(server.invitation.removeprefix(server.url)).status == 200
    assert visitor.get("/static/css/base.css").status == 200
    paths, assemblies = installation.python("""
        import sys
        import acoustics.urls
        from catalog.models import Assembly
        assert not {"ifcopenshell", "shapely"} & set(sys.modules), "A web process must not load them."
        result = sys.path + [sys.modules["catalog"].__file__], Assembly.objects.count()
    """)
    assert str(ROOT) not in paths
    assert Path(paths[-1]).is_relative_to(tmp_path / "venv")
    assert assemblies >= 69
    found = json.loads(installation.run("model", block_path(), "--json").stdout)
    assert len(found["pairs"]) == len(block_building().contacts)
