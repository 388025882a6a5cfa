import hashlib
import json
import zipfile

import pytest

from acoustics.operations.archive import open_archive
from acoustics.operations.errors import OperationError

CONTENT = b"%PDF issued"
ENTRY = {"size": len(CONTENT), "sha256": hashlib.sha256(CONTENT).hexdigest()}
MANIFEST = {"version": "1.0.0", "created": "2025-01-01T00:00Z", "migrations": [], "files": {"a.pdf": ENTRY}}


def write(path, manifest=MANIFEST, content=CONTENT):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        if manifest is not None:
            archive.writestr("manifest.json", json.dumps(manifest))
        if content is not None:
            archive.writestr("files/a.pdf", content)
    return path


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"content": b"%PDF forged"}, "files/a.pdf does not match its checksum"),
        ({"content": None}, "files/a.pdf is missing"),
        ({"manifest": None}, "not a Flankwise backup"),
        ({"manifest": []}, "damaged: manifest.json"),
        ({"manifest": {"format": 2}}, "later version"),
        ({"manifest": {**MANIFEST, "migrations": [["auth", "9999_next"]]}}, "auth.9999_next"),
        *[
            ({"manifest": {**MANIFEST, "files": {name: ENTRY}}}, "leads outside the data folder")
            for name in ["../a.pdf", "/a.pdf", "b\\..\\..\\a.pdf", "C:a.pdf", ""]
        ],
    ],
)
def test_a_bad_archive_is_refused_with_the_cause(tmp_path, changes, message):
    with pytest.raises(OperationError, match=message), open_archive(write(tmp_path / "bad.zip", **changes)):
        pass


def test_no_damaged_byte_and_no_cut_goes_unnoticed(tmp_path):
    whole = write(tmp_path / "whole.zip").read_bytes()
    flipped = [whole[:at] + bytes([whole[at] ^ 0xFF]) + whole[at + 1 :] for at in range(len(whole))]
    for number, damaged in enumerate([*flipped, *(whole[:at] for at in range(0, len(whole), 10))]):
        (tmp_path / "damaged.zip").write_bytes(damaged)
        try:
            with open_archive(tmp_path / "damaged.zip") as archive:
                archive.extract_files(tmp_path / str(number))
        except OperationError:
            continue
        # Only bytes that carry nothing of ours, such as the zip's own dates, can differ here.
        assert (tmp_path / str(number) / "a.pdf").read_bytes() == CONTENT
