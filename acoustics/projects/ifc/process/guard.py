"""Runs a command within limits, for as long as somebody listens: FOLDER SECONDS BYTES COMMAND…

It writes a line at every tick. That fails once the caller has cancelled or died, and then nothing is left behind.
Memory is watched as it is used. A limit on address space would count what threads only reserve, and macOS has none.
"""

import mmap
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from .protocol import LOG, Ending

TICK_SECONDS = 0.2


def resident_bytes(pid: int) -> int:
    """Zero where the system does not tell, as on Windows."""
    with suppress(OSError, ValueError):
        if sys.platform == "linux":
            return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * mmap.PAGESIZE
        if os.name == "posix":
            return (
                int(subprocess.run(["ps", "-o", "rss=", "-p", str(pid)], capture_output=True).stdout) * 1024
            )
    return 0


def _watch(process: subprocess.Popen[bytes], seconds: float, most_bytes: int) -> Ending:
    deadline = time.monotonic() + seconds
    # If the whole machine runs short, Linux then ends this process and not the server.
    with suppress(OSError):
        Path(f"/proc/{process.pid}/oom_score_adj").write_text("1000")
    while True:
        with suppress(subprocess.TimeoutExpired):
            code = process.wait(TICK_SECONDS)
            if os.name == "posix" and code == -signal.SIGKILL:
                return Ending.KILLED
            return Ending(code) if code in set(Ending) else Ending.CRASHED
        if time.monotonic() > deadline:
            return Ending.OUT_OF_TIME
        if resident_bytes(process.pid) > most_bytes:
            return Ending.OUT_OF_MEMORY
        os.write(sys.stdout.fileno(), b"\n")


def main(folder: str, seconds: str, most_bytes: str, *command: str) -> Ending:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with (
            Path(folder, LOG).open("wb") as log,
            subprocess.Popen(command, cwd=folder, stdout=log, stderr=log) as process,
        ):
            try:
                ending = _watch(process, float(seconds), int(most_bytes))
            finally:
                process.kill()
        os.write(sys.stdout.fileno(), b"\n")
    except (OSError, KeyboardInterrupt):
        shutil.rmtree(folder, ignore_errors=True)
        return Ending.KILLED
    return ending


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
