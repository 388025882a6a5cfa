"""Installs what is missing and starts Flankwise."""

import contextlib
import os
import subprocess
import sys

from scripts.lib import packages, virtualenv

NO_MODELS = """IfcOpenShell could not be installed here, so everything works except reading an architect's model.
To try again: {python} -m pip install --constraint constraints.txt --editable ".[ifc]"
"""


def install() -> None:
    if not virtualenv.install("ifc", "") and not packages.succeeds(
        virtualenv.PYTHON, "-c", "import ifcopenshell"
    ):
        print(NO_MODELS.format(python=virtualenv.PYTHON), file=sys.stderr, flush=True)


def main(arguments: list[str]) -> None:
    install()
    if not virtualenv.ensure_pango():
        print("Until then, everything works except making PDFs.\n", file=sys.stderr, flush=True)
    command = [str(virtualenv.PYTHON), str(virtualenv.ROOT / "manage.py"), "serve", *arguments]
    if os.name == "nt":
        # Windows has no real exec: the prompt would come back while the server runs.
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        main(sys.argv[1:])
