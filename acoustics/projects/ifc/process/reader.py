"""The process that reads the file named as its argument. It works in the temporary folder."""

import errno
import faulthandler
import json
import sys
import traceback
from pathlib import Path

from ..building import ModelError
from .protocol import ANSWER, PROGRESS, Ending


def main(path: str) -> Ending:
    faulthandler.enable()
    try:
        return _read(Path(path))
    except MemoryError:
        return Ending.OUT_OF_MEMORY
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            return Ending.OUT_OF_SPACE
        raise


def _read(path: Path) -> Ending:
    try:
        from ..reading import read_building
    except ImportError:
        traceback.print_exc()
        return Ending.NO_LIBRARIES
    with open(PROGRESS, "a", buffering=1) as said:
        try:
            building = read_building(path, lambda *progress: print(json.dumps(progress), file=said))
            ending, answer = Ending.READ, building.model_dump_json()
        except ModelError as error:
            ending, answer = Ending.REFUSED, str(error)
    Path(ANSWER).write_text(answer, "utf-8", "replace")
    return ending


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
