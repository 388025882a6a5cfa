"""Installs what is missing and starts Flankwise."""

import contextlib
import os
import subprocess
import sys

from scripts.lib import virtualenv


def main(arguments: list[str]) -> None:
    virtualenv.install()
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
