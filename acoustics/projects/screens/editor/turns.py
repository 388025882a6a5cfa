"""A process answers edits in turn. Python runs one thread at a time, so overlapping makes all of them late."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# One that takes longer is waiting for a lock, and must not hold up the others.
LONGEST_TURN_SECONDS = 0.25

_turn, _taken_at = threading.Lock(), 0.0


@contextmanager
def in_turn() -> Iterator[None]:
    """For speed only: it keeps nothing apart that must be."""
    global _taken_at
    if mine := _turn.acquire(timeout=max(0, _taken_at + LONGEST_TURN_SECONDS - time.monotonic())):
        _taken_at = time.monotonic()
    try:
        yield
    finally:
        if mine:
            _turn.release()
