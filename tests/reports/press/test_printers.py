"""Real processes. Where only their comings and goings matter, they run a stand-in for the press."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from acoustics.projects.storage.starters import STARTERS
from reports.documents import ReportError, printing
from reports.press import cores, printers, shortcuts
from reports.press.errors import PdfUnavailableError, PrinterStoppedError
from reports.press.printer import NICENESS
from tests.building_blocks import example, project_spec
from tests.installation import ROOT, wait_until
from tests.reports.documents.papers import pdf_of, report_of, starter

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="looks at processes as on Unix")

# The HTML is code to run, and the answer is the process's number.
STAND_IN = """
import os, pathlib, time
from reports.press import printer

class Press:
    fingerprint = b"stand-in"
    def __init__(self, static): pass
    def print(self, html, paper):
        if not html.startswith("<"): exec(html)
        return os.getpid()

printer.Press = Press
printer.main("")
"""


def running(pid):
    state = subprocess.run(["ps", "-o", "state=", "-p", str(pid)], capture_output=True, text=True).stdout
    return state.strip()[:1] not in ("", "Z")


@pytest.fixture
def pool(monkeypatch):
    monkeypatch.setattr(printers, "COMMAND", (sys.executable, "-c", STAND_IN))
    monkeypatch.setattr(printers, "usable_cores", lambda: 64)
    pool = printers.Printers(ROOT / "static")
    yield pool
    pool.retire()


def run(pool, code="pass"):
    return pool.print(code, "a4")[0]


def test_so_many_work_at_once_at_low_priority_and_then_one_stays(pool, tmp_path, monkeypatch):
    meet = f"""
folder = pathlib.Path({str(tmp_path)!r})
(folder / str(os.getpid())).touch()
while len(list(folder.iterdir())) < {printers.MOST_PRINTERS}: time.sleep(0.01)
"""
    with ThreadPoolExecutor(8) as threads:
        pids = set(threads.map(lambda _: run(pool, meet), range(8)))
    assert len(pids) == printers.MOST_PRINTERS
    assert {os.getpriority(os.PRIO_PROCESS, pid) for pid in pids} == {min(os.nice(0) + NICENESS, 19)}
    monkeypatch.setattr(printers, "IDLE_SECONDS", 0)
    run(pool)
    wait_until(lambda: sum(map(running, pids)) == 1, "the others have retired")


def test_a_printer_that_dies_is_replaced_whether_idle_or_at_work(pool, tmp_path):
    os.kill(first := run(pool), 9)
    assert run(pool) != first
    once = f"mark = pathlib.Path({str(tmp_path / 'died')!r})\nif not mark.exists(): mark.touch(); os._exit(1)"
    assert running(run(pool, once))


def test_dying_twice_is_explained_and_the_next_part_is_printed(pool):
    with pytest.raises(PrinterStoppedError, match=r"stopped twice.*Try again"):
        run(pool, "os._exit(1)")
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        run(pool, "1 / 0")
    assert running(run(pool))


def test_a_printer_that_hangs_is_given_up(pool, monkeypatch):
    pid = run(pool)
    monkeypatch.setattr(printers, "LONGEST_SECONDS", 0.1)
    with pytest.raises(PrinterStoppedError, match="given up"):
        run(pool, "time.sleep(600)")
    assert not running(pid)


def test_a_printer_at_work_ends_with_its_killed_parent(tmp_path):
    mark = tmp_path / "pid"
    work = f"pathlib.Path({str(mark)!r}).write_text(str(os.getpid()))\nwhile True: pass"
    script = f"""
import sys
from reports.press import printers
printers.COMMAND = (sys.executable, "-c", {STAND_IN!r})
printers.Printers("").print({work!r}, "a4")
"""
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=ROOT, env=os.environ | {"TMPDIR": str(tmp_path)}
    ) as parent:
        try:
            pid = wait_until(lambda: mark.exists() and mark.read_text(), "the printer is at work")
        finally:
            parent.kill()
    wait_until(lambda: not running(pid), "the printer has ended")
    assert list(tmp_path.iterdir()) == [mark]


@pytest.fixture
def real_printers(settings, monkeypatch, tmp_path):
    """Gives a function that takes code to run in each before it starts."""
    pool = printers.Printers(ROOT / "static")

    def use(code):
        script = f"import sys; {code}; from reports.press import printer; printer.main(sys.argv[1])"
        monkeypatch.setattr(printers, "COMMAND", (sys.executable, "-c", script))
        monkeypatch.setattr(printing, "_printers", lambda in_process: pool)
        settings.PRINTED_PAGES_ROOT = tmp_path

    yield use
    pool.retire()


def test_a_report_says_why_its_printers_cannot_start(real_printers):
    report = report_of(project_spec())
    real_printers("sys.modules['weasyprint'] = None")
    with pytest.raises(PdfUnavailableError, match="brew install pango"):
        pdf_of(report)
    real_printers("sys.exit(1)")
    with pytest.raises(ReportError, match="stopped twice"):
        pdf_of(report)


@pytest.mark.once
def test_new_printers_without_shortcuts_give_the_same_file_as_a_press_long_in_use(real_printers):
    words = {"notes": "חדר שינה  (2) غرفة نوم " * 20, "source_room": "Küche \U000f0000"}
    pairs = [starter(key, **words) for key in list(STARTERS)[:: len(STARTERS) // 2][:2]]
    report = report_of(project_spec(*pairs, example("RR-333 4.2-H2")))
    with_shortcuts = pdf_of(report)
    real_printers(f"import {shortcuts.__name__} as shortcuts; shortcuts.CHECKED_RELEASE = None")
    assert pdf_of(report) == with_shortcuts


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({}, 8),
        ({"cpu.max": "max 100000"}, 8),
        ({"cpu.max": "150000 100000"}, 2),
        ({"firm/cpu.max": "300000 100000", "firm/flankwise/cpu.max": "max 100000"}, 3),
        ({"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 8),
    ],
)
def test_a_container_s_quota_limits_the_cores(files, expected, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(8), raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 8 if sys.platform != "linux" else 64)
    named = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (named | {"proc/self/cgroup": "0::/firm/flankwise"}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cores.usable_cores(tmp_path) == expected
