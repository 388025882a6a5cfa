"""Real processes that hang, crash, swell and are killed."""

import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from acoustics.projects.ifc.building import ModelError
from acoustics.projects.ifc.process import caller, guard
from acoustics.projects.ifc.process.caller import ReadingStoppedError, read_within_limits
from tests.installation import ROOT, wait_until
from tests.stand_in_reader import HANGS, reader_that, stand_in

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="It looks at processes through /proc.")


@pytest.fixture(autouse=True)
def nothing_is_left(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    yield
    assert list(tmp_path.iterdir()) == []


def read(progress=lambda fraction, doing: None):
    return read_within_limits(Path("model.ifc"), progress)


def has_ended(pid):
    try:
        return ") Z " in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return True


def test_the_reader_has_neither_django_nor_secrets_and_its_noise_does_no_harm(monkeypatch):
    monkeypatch.setenv("FLANKWISE_SECRET_KEY", "hunter2")
    body = """
        os.write(1, b"noise" * 100_000)
        return Building(source=f"Ü {path.name} {'django' in sys.modules} {'hunter2' in os.environ.values()}")
    """
    stand_in(monkeypatch, body)
    assert read().source == "Ü model.ifc False False"


def test_a_refusal_comes_through_in_its_own_words(monkeypatch):
    stand_in(monkeypatch, "raise ModelError('“Küche” has no shape.')")
    with pytest.raises(ModelError, match=r"^“Küche” has no shape\.$") as refusal:
        read()
    assert not isinstance(refusal.value, ReadingStoppedError)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("os.abort()", "crashed on this file. Ask the architect to export it again"),
        ("1 / 0", "crashed on this file"),
        ("raise MemoryError", "more memory than .* Ask the architect for"),
        ("raise OSError(28, 'No space left on device')", "temporary files is full"),
        pytest.param("os.kill(os.getpid(), 9)", "stopped from outside", marks=on_linux),
    ],
)
def test_a_reader_that_dies_is_explained(monkeypatch, body, message):
    stand_in(monkeypatch, f"tempfile.mkstemp(); {body}")
    with pytest.raises(ReadingStoppedError, match=message):
        read()


def test_a_reader_that_hangs_is_stopped(monkeypatch):
    stand_in(monkeypatch, HANGS)
    monkeypatch.setattr(caller, "MAX_MINUTES", 0.01)
    with pytest.raises(
        ReadingStoppedError, match=r"longer than the limit of 0\.01 minutes\. Ask the architect"
    ):
        read()


@pytest.mark.skipif(os.name == "nt", reason="Memory is not limited on Windows.")
def test_memory_counts_when_it_is_used_and_not_when_it_is_reserved(monkeypatch):
    monkeypatch.setattr(caller, "MAX_GIGABYTES", 0.2)
    stand_in(monkeypatch, "import mmap; held = mmap.mmap(-1, 10**9); time.sleep(0.5); return Building()")
    assert read().rooms == ()
    stand_in(monkeypatch, "held = b'x' * 250_000_000; time.sleep(170)")
    with pytest.raises(ReadingStoppedError, match=r"more memory than the limit of 0\.2 GB"):
        read()


@on_linux
@pytest.mark.skipif(not Path("/bin/ps").exists(), reason="It needs ps.")
def test_the_way_of_macos_measures_the_same_memory(monkeypatch):
    by_proc = guard.resident_bytes(os.getpid())
    monkeypatch.setattr(sys, "platform", "darwin")
    assert guard.resident_bytes(os.getpid()) == pytest.approx(by_proc, rel=0.1)


@on_linux
@pytest.mark.parametrize("how", ["cancelled", "guard killed"])
def test_no_process_outlives_a_reading(monkeypatch, how):
    stand_in(monkeypatch, HANGS)
    pids = []

    def progress(fraction, doing):
        if fraction == 0.25 and not pids:
            pids.extend(map(int, doing.split()))
            if how == "cancelled":
                raise KeyboardInterrupt
            os.kill(pids[1], signal.SIGKILL)

    with pytest.raises(KeyboardInterrupt if how == "cancelled" else ReadingStoppedError):
        read(progress)
    wait_until(lambda: all(map(has_ended, pids)), "the reader and its guard have ended")


@on_linux
def test_the_reader_dies_with_a_caller_that_is_killed(tmp_path):
    program = f"""
from pathlib import Path
from acoustics.projects.ifc.process import caller
caller.READER = {reader_that(HANGS)!r}
caller.read_within_limits(Path("model.ifc"), lambda fraction, doing: fraction and print(doing, flush=True))
"""
    place = {"cwd": ROOT, "env": os.environ | {"TMPDIR": str(tmp_path)}}
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, **place) as asking:
        pids = asking.stdout.readline().split()
        assert len(pids) == 2 and list(tmp_path.iterdir())
        asking.kill()
    wait_until(lambda: all(has_ended(int(pid)) for pid in pids), "the reader and its guard have ended")


def test_libraries_that_are_absent_or_do_not_load_are_named(monkeypatch):
    blocked = "import sys; sys.modules['acoustics.projects.ifc.reading'] = None; import runpy"
    monkeypatch.setattr(
        caller, "READER", ("-c", f"{blocked}; runpy.run_module({caller.READER[1]!r}, {{}}, '__main__')")
    )
    with pytest.raises(ReadingStoppedError, match=r'pip install "\.\[ifc\]"'):
        read()
    monkeypatch.setitem(sys.modules, "ifcopenshell", None)
    assert not caller.has_libraries()


def test_the_limits_are_those_of_the_docs():
    page = " ".join((ROOT / "docs/limits.md").read_text("utf-8").split())
    assert f"after {caller.MAX_MINUTES} minutes, or when it holds more than {caller.MAX_GIGABYTES} GB" in page
