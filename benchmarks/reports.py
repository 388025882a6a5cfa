"""Long reports: by `flankwise calculate --pdf`, beside release 1.0.0's, and as a worker makes them."""

import json
import subprocess
import time
from collections.abc import Iterator
from textwrap import dedent
from typing import Any, NamedTuple

from benchmarks.figures import Figure
from benchmarks.projects import DETAILED, SIMPLIFIED, building
from benchmarks.release import RELEASE, installation
from tests.installation import Installation

# 1.0.0 would take minutes over 200. Start-up weighs more with few pairs, which is to today's disadvantage.
COMPARED_PAIRS, PAIRS = 60, 200
_SAMPLE_SECONDS = 0.25
_DRAFT_THEN_REVISION = """
    import json, time
    from django.contrib.auth.models import User
    from acoustics.projects.storage import pair_spec, saving
    from reports.issuing import jobs
    from reports.issuing.choice import Choice
    from reports.issuing.making import make_report
    from reports.issuing.snapshot import take_snapshot
    from reports.models import ReportJob, Scope
    from tests.building_blocks import stored_project

    def timed(job):
        start = time.perf_counter()
        make_report.call(job.pk, job.attempt)
        assert ReportJob.objects.get(pk=job.pk).state == ReportJob.State.DONE
        return time.perf_counter() - start

    user = User.objects.get()
    project = stored_project(user, *json.load(open("project.json"))["room_pairs"])
    result = [timed(jobs.ask_for_draft(project, user, take_snapshot(project, Choice()), Scope.ALL))]
    row = project.pairs.get(name="Unit 100")
    saving.save_pair(row, pair_spec(row).model_copy(update={"sides_m": (6.3, 2.6)}), user, row.stamp)
    result += [timed(jobs.ask_to_issue(project, user, take_snapshot(project, Choice()), Scope.ALL, 1))]
    print(json.dumps(result))
"""


class _Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def _project(count: int) -> dict[str, Any]:
    return building(count, *[SIMPLIFIED] * 3, DETAILED)


def _megabytes(parent: int) -> float:
    """Resident in the process and its children. Libraries that they share count for each."""
    listed = subprocess.run(["ps", "-A", "-o", "pid=,ppid=,rss="], capture_output=True, check=True).stdout
    rows = ([*map(int, line.split())] for line in listed.splitlines())
    return sum(kilobytes for *ids, kilobytes in rows if parent in ids) * 1024 / 1e6


def _run(site: Installation, project: dict[str, Any], *arguments: str) -> _Run:
    (site.folder / "project.json").write_text(json.dumps(project))
    start, peak = time.perf_counter(), 0.0
    process = site.start(*(arguments or ("calculate", "project.json", "--pdf", "report.pdf")))
    while True:
        try:
            if process.popen.wait(_SAMPLE_SECONDS):
                raise RuntimeError(f"A report failed:\n{process.output}")
            return _Run(time.perf_counter() - start, peak, process.output)
        except subprocess.TimeoutExpired:
            peak = max(peak, _megabytes(process.popen.pid))


def _first(count: int, *, released: bool = False) -> float:
    with installation(released=released) as site:
        return _run(site, _project(count)).seconds


def _reuse(what: str, first: float, second: float) -> Figure:
    measured = f"{first:.0f} s, then {second:.1f} s: 1/{first / second:.1f}"
    return Figure(what, measured, "1/6", second <= first / 6)


def measure() -> Iterator[Figure]:
    before, now = _first(COMPARED_PAIRS, released=True), _first(COMPARED_PAIRS)
    measured = f"{now:.1f} s; {RELEASE} takes {before:.1f} s, {before / now:.1f} times as long"
    yield Figure(f"First report of {COMPARED_PAIRS} pairs", measured, "2 times", before >= 2 * now)
    project, short = _project(PAIRS), _first(PAIRS // 10)
    with installation() as site:
        first = _run(site, project)
        project["room_pairs"][PAIRS // 2]["sides_m"] = [6.3, 2.6]
        second = _run(site, project)
    measured = f"{short:.0f} s and {first.seconds:.0f} s, {first.seconds / short:.1f} times as long"
    yield Figure(
        f"Reports of {PAIRS // 10} and of {PAIRS} pairs", measured, "12 times", first.seconds <= 12 * short
    )
    yield _reuse(f"Draft of {PAIRS} pairs, and the next after one edit", first.seconds, second.seconds)
    with installation() as site:
        worker = _run(
            site, _project(PAIRS), "shell", "--no-imports", "--command", dedent(_DRAFT_THEN_REVISION)
        )
    yield _reuse("The same in a worker, with the second issued", *json.loads(worker.output.splitlines()[-1]))
    memory = max(run.megabytes for run in (first, second, worker))
    yield Figure(
        "Peak memory of these, summed over their processes", f"{memory:.0f} MB", "500 MB", memory < 500
    )
