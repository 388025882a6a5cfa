import os
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from scripts.lib import launch, packages, start, virtualenv
from tests.installation import ROOT


def test_every_dependency_is_pinned_within_its_range():
    lines = [line for line in (ROOT / "constraints.txt").read_text().splitlines() if not line.startswith("#")]
    pins = [re.fullmatch(r"([\w.-]+)==([\w.]+)", line).groups() for line in lines]
    versions = {canonicalize_name(name): version for name, version in pins}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = [line for lines in project["optional-dependencies"].values() for line in lines]
    for requirement in map(Requirement, project["dependencies"] + extras):
        if requirement.name != project["name"]:
            assert versions[canonicalize_name(requirement.name)] in requirement.specifier


@pytest.mark.parametrize("has_wheel", [True, False])
def test_start_installs_the_ifc_libraries_or_goes_on_without_and_says_so(
    has_wheel, tmp_path, monkeypatch, capsys
):
    asked = []

    def pip(command, cwd):
        asked.append(command[-1])
        return SimpleNamespace(returncode=int("ifc" in command[-1] and not has_wheel))

    monkeypatch.setattr(virtualenv, "VENV", tmp_path)
    monkeypatch.setattr(virtualenv, "is_usable", lambda: True)
    monkeypatch.setattr(virtualenv, "subprocess", SimpleNamespace(run=pip))
    monkeypatch.setattr(packages, "succeeds", lambda *command: has_wheel)
    for _ in range(2):
        start.install()
        assert ("except reading an architect's model" in capsys.readouterr().err) != has_wheel
    assert asked == ([".[ifc]"] if has_wheel else [".[ifc]", "."])


def test_the_image_can_read_models():
    assert '"/source[ifc]"' in (ROOT / "Dockerfile").read_text()


def test_a_package_that_cannot_be_installed_comes_with_each_system_s_command(monkeypatch, capsys):
    monkeypatch.setattr(packages.shutil, "which", lambda name: None)
    assert not packages.ensure(packages.PANGO, lambda: False)
    advice = capsys.readouterr().err
    assert "apt-get install libpango-1.0-0" in advice
    assert "brew install pango" in advice
    assert "pacman -S" in advice


def test_the_image_installs_the_same_pango_as_the_start_script():
    assert packages.PANGO.apt in (ROOT / "Dockerfile").read_text()


def test_every_dependency_is_used():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    paths = (path for name in ("acoustics", "catalog", "reports") for path in (ROOT / name).rglob("*.py"))
    words = {word for path in paths for word in re.findall(r"\w+", path.read_text(encoding="utf-8"))}
    used = {
        canonicalize_name(name)
        for module, names in packages_distributions().items()
        if module in words
        for name in names
    }
    # openpyxl parses safely only if this is installed.
    assert {Requirement(line).name for line in project["dependencies"]} - used <= {"defusedxml"}


@pytest.fixture
def python_called(tmp_path, monkeypatch):
    """Puts this Python on an otherwise empty PATH, claiming to be of another version."""
    if os.name == "nt":
        pytest.skip("The stand-ins are shell scripts.")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    real = sys.executable

    def make(name, minor):
        path = tmp_path / name
        path.write_text(f'#!/bin/sh\nexec "{real}" -c "import sys; sys.version_info = (3, {minor}); $2"\n')
        path.chmod(0o755)
        return path

    return make


@pytest.mark.parametrize("minor", [10, 15])
def test_the_scripts_pick_a_python_that_has_wheels_or_say_which_do(python_called, monkeypatch, minor):
    monkeypatch.setattr(sys, "executable", str(python_called("python3", minor)))
    with pytest.raises(SystemExit, match=rf"needs Python 3\.11 to 3\.14.* this is Python 3\.{minor}"):
        launch.choose()
    python_called("python3.12", 12)
    assert launch.choose() == ["python3.12"]


def test_a_venv_of_a_python_without_wheels_is_made_again(python_called, monkeypatch):
    for minor, usable in [(14, True), (15, False)]:
        monkeypatch.setattr(virtualenv, "PYTHON", python_called("python", minor))
        assert virtualenv.is_usable() == usable


def test_every_mention_of_the_pythons_agrees():
    for name in ("scripts/lib/python.sh", "scripts/lib/python.cmd", "docs/server.md"):
        assert f"Python {launch.VERSIONS[-1]} to {launch.VERSIONS[0]}" in (ROOT / name).read_text("utf-8")
