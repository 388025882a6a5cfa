"""Keeps the checkout's .venv in step with pyproject.toml and constraints.txt."""

import hashlib
import os
import subprocess
import sys
import venv
from importlib.util import find_spec
from pathlib import Path

from scripts.lib import launch, packages

ROOT = Path(__file__).resolve().parents[2]
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")


def is_usable() -> bool:
    """Not if it was made with a Python that has no wheels, or whose file has since become another version."""
    has_pip = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('pip'))"
    return launch.version_of(str(PYTHON)) in launch.VERSIONS and packages.succeeds(PYTHON, "-c", has_pip)


def _fingerprint() -> str:
    requirements = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    return hashlib.sha256(bytes(ROOT) + requirements).hexdigest()


def _stamp(extra: str) -> Path:
    return VENV / f"installed-{extra or 'base'}"


def _is_installed(extra: str) -> bool:
    return _stamp(extra).exists() and _stamp(extra).read_text() == _fingerprint()


def _pip_install(extra: str) -> bool:
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    target = f".[{extra}]" if extra else "."
    if subprocess.run([*pip, "--constraint", "constraints.txt", "--editable", target], cwd=ROOT).returncode:
        return False
    _stamp(extra).write_text(_fingerprint())
    return True


def install(*extras: str) -> str:
    """Install Flankwise with the first of these extras that can be had, and give it; "" stands for none.

    Nothing is tried again for these very requirements.
    """
    if not is_usable():
        if not packages.ensure(packages.VENV, lambda: find_spec("ensurepip")):
            sys.exit(1)
        venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")
    for extra in filter(_is_installed, extras):
        return extra
    print("Installing Python packages into .venv. The first time, this takes a few minutes.", flush=True)
    for extra in filter(_pip_install, extras):
        return extra
    sys.exit("The Python packages could not be installed: see pip's message above, then run this again.")


def ensure_pango() -> bool:
    if sys.platform == "darwin":
        # Only Homebrew's own Python looks in Homebrew's folders.
        os.environ.setdefault("DYLD_FALLBACK_LIBRARY_PATH", "/opt/homebrew/lib:/usr/local/lib:/usr/lib")
    return packages.ensure(packages.PANGO, lambda: packages.succeeds(PYTHON, "-c", "import weasyprint"))
