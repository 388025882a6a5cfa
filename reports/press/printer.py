"""The process that runs a press on the static files named as its argument.

It reads pickles of HTML and paper, and answers each with the pages or an exception. Its first answer, unasked,
is the press's fingerprint. It ends as soon as its input does, which is also when its parent is killed.
"""

import gc
import logging
import os
import pickle
import shutil
import sys
import tempfile
import threading
import traceback
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import BinaryIO, NoReturn

from reports.press.errors import PdfUnavailableError
from reports.press.press import Press

# Enough to let edits go first, and not so much that a busy machine never prints.
NICENESS = 5
_SAMPLE = '<html lang="en"><title>Sample</title><p>R′w <b>dB</b></p>'


def main(static: str) -> None:
    if sys.platform != "win32":
        os.nice(NICENESS)
    # If the whole machine runs short, Linux then ends this process and not the server.
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")
    logging.basicConfig(level=logging.ERROR)
    requests, answers = _take_streams()
    # WeasyPrint unpacks the fonts there.
    tempfile.tempdir = folder = tempfile.mkdtemp(prefix="flankwise-printer-")
    asked: SimpleQueue[tuple[str, str]] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, asked, folder), daemon=True).start()
    try:
        with suppress(BrokenPipeError):
            for answer in _answers(Path(static), asked):
                pickle.dump(answer, answers)
                answers.flush()
    except Exception:
        traceback.print_exc()
    finally:
        _end(folder)


def _answers(static: Path, asked: SimpleQueue[tuple[str, str]]) -> Iterator[object]:
    gc.disable()
    try:
        press = Press(static)
    except PdfUnavailableError as error:
        yield error
        return
    press.print(_SAMPLE, "a4")
    gc.freeze()
    yield press.fingerprint
    while True:
        try:
            yield press.print(*asked.get())
        except Exception:
            yield RuntimeError(f"A printer failed.\n{traceback.format_exc()}")
        gc.collect()


def _take_streams() -> tuple[BinaryIO, BinaryIO]:
    """So that no library reads a request, or prints among the answers."""
    streams = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nothing = os.open(os.devnull, os.O_RDWR)
    for number in (0, 1):
        os.dup2(nothing, number)
    return streams


def _listen(requests: BinaryIO, asked: SimpleQueue[tuple[str, str]], folder: str) -> None:
    try:
        while True:
            asked.put(pickle.load(requests))
    finally:
        _end(folder)


def _end(folder: str) -> NoReturn:
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1])
