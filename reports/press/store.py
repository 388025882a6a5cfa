"""Pages that were printed before, a file for each HTML. Nothing depends on it: whatever fails here is a miss."""

import hmac
import os
import pickle
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path

from reports.press.pages import Printed

MOST_BYTES = 300_000_000
KEPT_SECONDS = 30 * 24 * 3600
# The last of a disk's room is for people's work.
_LEFT_FREE_BYTES = 200_000_000
_SEAL_BYTES = 32


class Store:
    """A file is sealed with the secret and its own name, so one that is torn, moved or foreign is never unpickled."""

    def __init__(self, folder: Path, secret: str) -> None:
        self._folder, self._secret = folder, f"printed pages {secret}".encode()

    def name_for(self, fingerprint: bytes, html: str, paper: str) -> str:
        return self._seal(fingerprint + f"{paper}\n{html}".encode(errors="surrogatepass")).hex()

    def get(self, name: str) -> Printed | None:
        try:
            content = (self._folder / name).read_bytes()
        except OSError:
            return None
        seal, pickled = content[:_SEAL_BYTES], content[_SEAL_BYTES:]
        if not hmac.compare_digest(seal, self._seal(name.encode() + pickled)):
            return None
        with suppress(OSError):
            os.utime(self._folder / name)
        return pickle.loads(pickled)

    def put(self, name: str, printed: Printed) -> None:
        pickled, unfinished = pickle.dumps(printed), self._folder / f"{secrets.token_hex(8)}.unfinished"
        try:
            self._folder.mkdir(mode=0o700, exist_ok=True)
            if shutil.disk_usage(self._folder).free < _LEFT_FREE_BYTES:
                return
            unfinished.write_bytes(self._seal(name.encode() + pickled) + pickled)
            unfinished.replace(self._folder / name)
        except OSError:
            with suppress(OSError):
                unfinished.unlink()

    def clear_up(self, most_bytes: int = MOST_BYTES) -> None:
        """Removes what has long been unused, and beyond the limit what has been unused longest."""
        files = []
        with suppress(OSError), os.scandir(self._folder) as entries:
            for entry in entries:
                with suppress(OSError):
                    files.append((entry.stat().st_mtime, entry.stat().st_size, entry.path))
        total, oldest = 0, time.time() - KEPT_SECONDS
        for used, size, path in sorted(files, reverse=True):
            total += size
            if total > most_bytes or used < oldest:
                with suppress(OSError):
                    os.unlink(path)

    def _seal(self, content: bytes) -> bytes:
        return hmac.digest(self._secret, content, "sha256")
