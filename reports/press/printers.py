"""A process's printers: started when they are needed, shared by its threads, and replaced when they die."""

import atexit
import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from reports.press.cores import usable_cores
from reports.press.errors import PrinterStoppedError
from reports.press.pages import Printed

logger = logging.getLogger(__name__)
T = TypeVar("T")

# Each takes about 110 MB, and so does the process that asks. A report is to stay under 500 MB.
MOST_PRINTERS = 3
LONGEST_SECONDS = 300
# After this long without work only one is kept, so that a worksheet need not wait for a start.
IDLE_SECONDS = 120
COMMAND = (sys.executable, "-P", "-m", "reports.press.printer")
_GRACE_SECONDS = 2
# Ctrl+C is for the parent alone. A session of their own would make Linux ignore the printers' low priority.
if sys.platform == "win32":
    _APART = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.BELOW_NORMAL_PRIORITY_CLASS}
else:
    _APART: dict[str, Any] = {"process_group": 0}


class _Printer:
    """Not one of multiprocessing's processes, which a daemonic worker may not start."""

    def __init__(self, static: Path) -> None:
        kept = {
            name: value for name, value in os.environ.items() if not name.startswith(("FLANKWISE_", "PG"))
        }
        self.process = subprocess.Popen(
            [*COMMAND, static],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=kept | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            **_APART,
        )
        self._overdue = False
        self.fingerprint: bytes = self.ask(None)

    def ask(self, request: tuple[str, str] | None) -> Any:
        """A printer that gives no answer, or an exception as its answer, is closed."""
        assert self.process.stdin and self.process.stdout
        watch = _later(LONGEST_SECONDS, self._give_up)
        try:
            if request:
                pickle.dump(request, self.process.stdin)
                self.process.stdin.flush()
            answer = pickle.load(self.process.stdout)
            if isinstance(answer, Exception):
                raise answer
        except BaseException as error:
            self.close()
            if self._overdue:
                raise PrinterStoppedError(
                    f"One part of the PDF took more than {LONGEST_SECONDS // 60} minutes, and was given up. "
                    "Try again when the machine is less busy."
                ) from error
            raise
        finally:
            watch.cancel()
        return answer

    def _give_up(self) -> None:
        self._overdue = True
        self.process.kill()

    def close(self) -> None:
        assert self.process.stdin and self.process.stdout
        for stream in (self.process.stdin, self.process.stdout):
            with suppress(OSError):
                stream.close()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(_GRACE_SECONDS)
        self.process.kill()
        self.process.wait()


class Printers:
    """The methods may raise PdfUnavailableError and PrinterStoppedError."""

    def __init__(self, static: Path) -> None:
        self.count = min(usable_cores(), MOST_PRINTERS)
        self._static, self._fingerprint = static, b""
        self._turns = threading.Semaphore(self.count)
        self._starting, self._changing = threading.Lock(), threading.Lock()
        self._idle: list[_Printer] = []
        self._retiring: threading.Timer | None = None
        atexit.register(self.retire)

    def fingerprint(self) -> bytes:
        """That of the latest printer. The first call starts one."""
        with self._starting:
            return self._fingerprint or self._with_one(lambda printer: printer.fingerprint)

    def print(self, html: str, paper: str) -> tuple[Printed, bytes]:
        """Also gives the fingerprint of the printer that did it."""
        return self._with_one(lambda printer: (printer.ask((html, paper)), printer.fingerprint))

    def retire(self, keep: int = 0) -> None:
        with self._changing:
            self._idle, leaving = self._idle[:keep], self._idle[keep:]
        for printer in leaving:
            printer.close()

    def _with_one(self, work: Callable[[_Printer], T]) -> T:
        with self._turns:
            for printer in (self._take_idle(), None):
                try:
                    printer = printer or _Printer(self._static)
                    self._fingerprint = printer.fingerprint
                    result = work(printer)
                except (EOFError, OSError, pickle.UnpicklingError) as error:
                    logger.warning("A printer stopped: %r", error)
                else:
                    self._give_back(printer)
                    return result
        raise PrinterStoppedError(
            "The process that prints the PDF stopped twice, as happens when the machine runs out of memory "
            "or of room for temporary files. Try again."
        )

    def _take_idle(self) -> _Printer | None:
        with self._changing:
            return self._idle.pop() if self._idle else None

    def _give_back(self, printer: _Printer) -> None:
        with self._changing:
            self._idle.append(printer)
            if self._retiring:
                self._retiring.cancel()
            self._retiring = _later(IDLE_SECONDS, lambda: self.retire(keep=1))


class OwnPress:
    """In place of Printers, where a second process is not worth its start."""

    count = 1

    def __init__(self, static: Path) -> None:
        from reports.press.press import Press

        self._press = Press(static)

    def fingerprint(self) -> bytes:
        return self._press.fingerprint

    def print(self, html: str, paper: str) -> tuple[Printed, bytes]:
        return self._press.print(html, paper), self._press.fingerprint


def _later(seconds: float, act: Callable[[], object]) -> threading.Timer:
    timer = threading.Timer(seconds, act)
    timer.daemon = True
    timer.start()
    return timer
