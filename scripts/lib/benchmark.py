"""Installs what is missing, phonometry in an environment of its own among it, and runs the benchmarks."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from scripts.lib import packages, postgresql, virtualenv

PEER = "phonometry==4.0.0rc1"
PEER_VENV = virtualenv.ROOT / ".venv-phonometry"
PEER_PYTHON = PEER_VENV / virtualenv.PYTHON.relative_to(virtualenv.VENV)
_NEW_ENOUGH = "import sys; sys.exit(sys.version_info < (3, 13))"


def _python_3_13() -> str:
    named = [
        os.environ.get("FLANKWISE_BENCHMARK_PYTHON"),
        sys.executable,
        *map(shutil.which, ("python3.13", "python3.14")),
    ]
    by_pyenv = (Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv")) / "versions").glob(
        "3.1[3-9]*/bin/python"
    )
    for python in (*filter(None, named), *map(str, by_pyenv)):
        if shutil.which(python) and packages.succeeds(python, "-c", _NEW_ENOUGH):
            return python
    sys.exit("phonometry needs Python 3.13. Install it, or set FLANKWISE_BENCHMARK_PYTHON to its path.")


def _install_peer() -> None:
    if PEER_PYTHON.exists() and packages.succeeds(PEER_PYTHON, "-c", "import phonometry"):
        return
    subprocess.run([_python_3_13(), "-m", "venv", "--clear", PEER_VENV], check=True)
    if subprocess.call([PEER_PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", PEER]):
        sys.exit(f"{PEER} could not be installed: see pip's message above.")


def main(arguments: list[str]) -> int:
    virtualenv.install("ifc", "")
    if not (virtualenv.ensure_pango() and packages.ensure(packages.POSTGRESQL, postgresql.find_programs)):
        sys.exit("The benchmarks need the packages above.")
    if not arguments or "engine" in arguments:
        _install_peer()
    command = [str(virtualenv.PYTHON), "-m", "benchmarks", "--peer", str(PEER_PYTHON), *arguments]
    return subprocess.call(command, cwd=virtualenv.ROOT)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
