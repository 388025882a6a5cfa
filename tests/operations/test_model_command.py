import json
import os
import signal
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from acoustics.operations.management.commands import model
from acoustics.projects.samples.apartment_block import plan
from acoustics.projects.samples.apartment_block.builder import global_id
from scripts.lib.postgresql import free_port
from tests.installation import ROOT, Installation
from tests.model_block import block_building, block_path
from tests.stand_in_reader import HANGS, reader_that


@pytest.mark.once
def test_json_is_all_that_is_printed_and_no_database_is_needed(tmp_path):
    # A file of the user's must not pass for one of Python's modules.
    (tmp_path / "json.py").write_text("raise SystemExit(3)")
    nowhere = f"postgresql://ada@127.0.0.1:{free_port()}/flankwise"
    relative = os.path.relpath(block_path(), tmp_path)
    finished = Installation(tmp_path).run("model", relative, "--json", FLANKWISE_DATABASE_URL=nowhere)
    assert finished.stderr == ""
    found = json.loads(finished.stdout)
    assert (len(found["rooms"]), found["problems"]) == (3 * len(plan.ROOMS), [])

    upper, lower = global_id("3.1"), global_id("1.1")
    (room,) = (room for room in found["rooms"] if room["id"] == lower)
    (pair,) = (pair for pair in found["pairs"] if pair["rooms"] == [upper, lower])
    assert room["name"] == "1.1"
    assert room["volume_m3"] == pytest.approx(pair["area_m2"] * plan.ROOM_HEIGHT, abs=0.05)
    assert (pair["orientation"], pair["open"]) == ("vertical", False)
    assert (pair["separating"], pair["coverings"]) == ([global_id("Slab 1")], [global_id("Screed 3.1")])
    assert len(pair["junctions"]) == 4


def test_the_table_has_a_line_for_each_pair_and_no_control_character(monkeypatch, capsys):
    building = block_building().model_copy(update={"source": "CAD\x1b[2J"})
    monkeypatch.setattr(model, "read_within_limits", lambda path, progress: building)
    call_command("model", block_path())
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "IFC4, CAD [2J"
    assert f"Rooms: {3 * len(plan.ROOMS)};" in lines[1]
    assert sum(line.endswith(" m²") for line in lines) == len(building.contacts)


def test_a_file_that_is_missing_or_no_model_gets_a_message(tmp_path):
    with pytest.raises(CommandError, match=r"plan\.ifc cannot be read: No such file"):
        call_command("model", tmp_path / "plan.ifc")
    (tmp_path / "plan.ifc").write_bytes(b"%PDF-1.7")
    with pytest.raises(CommandError, match=r"plan\.ifc: .*IFC"):
        call_command("model", tmp_path / "plan.ifc")


@pytest.mark.once
@pytest.mark.skipif(os.name == "nt", reason="It needs a pseudo-terminal.")
def test_a_terminal_sees_progress_and_ctrl_c_cancels(tmp_path):
    program = f"""
import signal
from acoustics import cli
from acoustics.projects.ifc.process import caller
signal.signal(signal.SIGINT, signal.default_int_handler)
caller.READER = {reader_that(HANGS)!r}
cli.main()
"""
    (tmp_path / "temporary").mkdir()
    screen, terminal = os.openpty()
    with subprocess.Popen(
        [sys.executable, "-c", program, "model", __file__],
        cwd=ROOT,
        env=Installation(tmp_path).environment(TMPDIR=str(tmp_path / "temporary")),
        stdout=subprocess.PIPE,
        stderr=terminal,
    ) as command:
        os.close(terminal)
        while b" 25% " not in os.read(screen, 4096):
            pass
        command.send_signal(signal.SIGINT)
        assert (command.stdout.read(), command.wait()) == (b"", 130)
    os.close(screen)
    assert list((tmp_path / "temporary").iterdir()) == []
