import re
import tomllib

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from scripts.lib import packages
from tests.installation import ROOT


def test_every_dependency_is_pinned_within_its_range():
    lines = [line for line in (ROOT / "constraints.txt").read_text().splitlines() if not line.startswith("#")]
    pins = [re.fullmatch(r"([\w.-]+)==([\w.]+)", line).groups() for line in lines]
    versions = {canonicalize_name(name): version for name, version in pins}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for requirement in map(Requirement, project["dependencies"] + project["optional-dependencies"]["dev"]):
        assert versions[canonicalize_name(requirement.name)] in requirement.specifier


def test_a_package_that_cannot_be_installed_comes_with_each_system_s_command(monkeypatch, capsys):
    monkeypatch.setattr(packages.shutil, "which", lambda name: None)
    assert not packages.ensure(packages.PANGO, lambda: False)
    advice = capsys.readouterr().err
    assert "apt-get install libpango-1.0-0" in advice
    assert "brew install pango" in advice
    assert "pacman -S" in advice


def test_the_image_installs_the_same_pango_as_the_start_script():
    assert packages.PANGO.apt in (ROOT / "Dockerfile").read_text()
