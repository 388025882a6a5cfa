"""A throwaway PostgreSQL server on loopback, for tests and benchmarks."""

import contextlib
import glob
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from scripts.lib.packages import POSTGRESQL, is_root

USUAL_FOLDERS = [
    "/usr/lib/postgresql/*/bin",
    "/usr/pgsql-*/bin",
    "/opt/homebrew/opt/postgresql*/bin",
    "/usr/local/opt/postgresql*/bin",
    "/Applications/Postgres.app/Contents/Versions/*/bin",
    r"C:\Program Files\PostgreSQL\*\bin",
]
LOCALE = {"darwin": "en_US.UTF-8", "win32": "C"}.get(sys.platform, "C.UTF-8")
# The server refuses to run as root.
UNPRIVILEGED_ID = 65534


def find_programs() -> Path | None:
    """The folder that holds initdb and pg_ctl."""
    folders = [folder for pattern in USUAL_FOLDERS for folder in sorted(glob.glob(pattern), reverse=True)]
    initdb = shutil.which("initdb", path=os.pathsep.join([*folders, os.environ.get("PATH", "")]))
    return Path(initdb).resolve().parent if initdb else None


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextlib.contextmanager
def temporary_server(*, durable: bool = False) -> Iterator[str]:
    """Yield the URL of a new server's `postgres` database. Only a durable one waits for the disk."""
    programs = find_programs()
    if programs is None:
        raise RuntimeError(POSTGRESQL.advice())
    password, port = secrets.token_hex(16), free_port()
    # Root's own temporary folder may be closed to the unprivileged user.
    with tempfile.TemporaryDirectory(prefix="flankwise-pg-", dir="/tmp" if is_root() else None) as name:
        folder = Path(name)
        (folder / "password").write_text(password)
        if is_root():
            for path in (folder, folder / "password"):
                os.chown(path, UNPRIVILEGED_ID, UNPRIVILEGED_ID)
        cluster = ["--username=flankwise", "--pwfile=password", "--auth=scram-sha-256", "--no-sync"]
        _run(folder, programs / "initdb", *cluster, "--encoding=UTF8", f"--locale={LOCALE}")
        with (folder / "data" / "postgresql.conf").open("a") as configuration:
            configuration.write(
                f"port = {port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\n"
                f"max_connections = 200\nfsync = {'on' if durable else 'off'}\n"
            )
        _run(folder, programs / "pg_ctl", "--wait", "start")
        try:
            yield f"postgresql://flankwise:{password}@127.0.0.1:{port}/postgres"
        finally:
            _run(folder, programs / "pg_ctl", "--wait", "--mode=immediate", "stop")


def _run(folder: Path, program: Path, *arguments: str) -> None:
    user = UNPRIVILEGED_ID if is_root() else None
    # A file, not a pipe: the server inherits it and keeps it open.
    with (folder / "log").open("a") as log:
        finished = subprocess.run(
            [program, "--pgdata=data", *arguments],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            user=user,
            group=user,
            extra_groups=[] if user else None,
        )
    if finished.returncode:
        raise RuntimeError(f"{program.name} failed:\n{(folder / 'log').read_text(errors='replace')}")
