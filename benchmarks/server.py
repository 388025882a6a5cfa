"""Editing, the project page and single worksheets, timed by a client of a real `flankwise serve` on loopback."""

import json
import random
import re
import statistics
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any
from urllib.parse import urlencode

from benchmarks.figures import Figure
from benchmarks.projects import DETAILED, SIMPLIFIED, building, with_build_ups
from benchmarks.release import RELEASE, installation
from scripts.lib.postgresql import temporary_server
from tests.forms import form_fields
from tests.installation import Installation, Visitor

EDITS, PEOPLE, EDITS_EACH = 200, 20, 40
PAUSE_S = (0.5, 1.5)


def _store(site: Installation, project: dict[str, Any]) -> tuple[int, list[int]]:
    """The keys of a new project and of its pairs. It goes by the module paths that 1.0.0 has too."""
    (site.folder / "project.json").write_text(json.dumps(project))
    return site.python("""
        from pathlib import Path
        from django.contrib.auth import get_user_model
        from acoustics.projects import project_file, saving
        spec = project_file.read_project(Path("project.json").read_bytes())
        project = saving.create_project(get_user_model().objects.get(), spec)
        result = project.pk, [pair.pk for pair in project.pairs.all()]
    """)


def _queries(site: Installation, project: int) -> int:
    return site.python(f"""
        from django.contrib.auth import get_user_model
        from django.db import connection
        from django.test import Client
        from django.test.utils import CaptureQueriesContext
        client = Client(headers={{"Host": "localhost"}})
        client.force_login(get_user_model().objects.get())
        client.get("/projects/{project}/")
        with CaptureQueriesContext(connection) as queries:
            assert client.get("/projects/{project}/").status_code == 200
        result = len(queries)
    """)


def _signed_in(url: str) -> Visitor:
    visitor = Visitor(url)
    visitor.sign_in("ada")
    return visitor


def _timed_get(visitor: Visitor, path: str) -> float:
    start = time.perf_counter()
    response = visitor.get(path)
    if response.status != 200:
        raise RuntimeError(f"{path} answered {response.status}.")
    return time.perf_counter() - start


def _edit(visitor: Visitor, pair: int, count: int, *, pausing: bool = False) -> list[float | None]:
    """The seconds that each edit took, or None where it failed. Sizes and linings change in turn."""
    fields = form_fields(visitor.get(f"/pairs/{pair}/").body.decode())
    lining, pauses = fields["junctions.0.source_lining"], random.Random(pair)
    if not lining or count % 4:
        raise RuntimeError(
            "The lining must be there at the start, and be put back, or half the edits change nothing."
        )
    times: list[float | None] = []
    for number in range(count):
        if pausing:
            time.sleep(pauses.uniform(*PAUSE_S))
        if number % 2:
            fields["junctions.0.source_lining"] = "" if fields["junctions.0.source_lining"] else lining
        else:
            fields["depths_m.0"] = f"{3 + number / 100:.2f}"
        start = time.perf_counter()
        response = visitor.post(f"/pairs/{pair}/save/", fields, {"HX-Request": "true"})
        times.append(time.perf_counter() - start if response.status == 200 else None)
        # Only the page's own inputs; parsing the whole answer would take the server's processor.
        own = (line for line in response.body.decode().splitlines() if 'name="_' in line)
        fields |= form_fields("".join(own))
    return times


def _latency(what: str, times: list[float | None], limit_ms: int) -> Figure:
    done = [seconds * 1e3 for seconds in times if seconds is not None]
    slow, errors = statistics.quantiles(done, n=20)[-1], len(times) - len(done)
    measured = (
        f"{slow:.0f} ms (median {statistics.median(done):.0f} ms), {errors} errors in {len(times)} edits"
    )
    return Figure(f"{what}, 95th percentile", measured, f"{limit_ms} ms", slow < limit_ms and not errors)


def _edit_layers(visitor: Visitor, pair: int, count: int) -> list[float | None]:
    """As `_edit`, for the separating element's build-up in the editor's dialog."""
    picker = form_fields(visitor.get(f"/pairs/{pair}/").body.decode()) | {"_field": "separating.assembly"}
    path = f"/pairs/{pair}/build-up/?" + urlencode(
        {key: text for key, text in picker.items() if len(text) < 99}
    )
    times: list[float | None] = []
    for number in range(count):
        fields = form_fields(
            "".join(re.findall(r'<input type="hidden"[^>]*>', visitor.get(path).body.decode()))
        )
        fields |= {"lead": "1", "short_code": f"CON{160 + number}", "save": "changes", "code": "WALL-0"}
        start = time.perf_counter()
        response = visitor.post(path, fields, {"HX-Request": "true"})
        times.append(time.perf_counter() - start if response.status == 204 else None)
    return times


def _shared(site: Installation, visitor: Visitor) -> Iterator[Figure]:
    what = "100 detailed pairs of 100 sizes"
    project, pairs = _store(site, with_build_ups(100, 1, construction="Party wall"))
    yield _latency(f"An edit to a construction that {what} share", _edit(visitor, pairs[0], 80)[1::2], 100)
    yield Figure(
        "The project page after it, which calculates them",
        f"{_timed_get(visitor, f'/projects/{project}/'):.2f} s",
    )
    _, pairs = _store(site, with_build_ups(100, 1))
    yield _latency(f"An edit to a build-up that {what} share", _edit_layers(visitor, pairs[0], 40), 100)


def alone() -> Iterator[Figure]:
    with installation() as site:
        small, _ = _store(site, building(5, SIMPLIFIED, DETAILED))
        large, pairs = _store(site, building(500, SIMPLIFIED, DETAILED))
        _, built_up = _store(site, with_build_ups(100, 100))
        visitor = _signed_in(site.serve().url)
        for method, pair in (("simplified", pairs[0]), ("detailed", pairs[1])):
            yield _latency(f"An edit, {method}, on SQLite", _edit(visitor, pair, EDITS), 100)
        yield _latency("An edit among 100 own build-ups", _edit(visitor, built_up[0], EDITS // 2), 100)
        yield from _shared(site, visitor)
        seconds = max(_timed_get(visitor, f"/projects/{large}/") for _ in range(10))
        yield Figure("Project page of 500 pairs, slowest of 10", f"{seconds:.2f} s", "0.5 s", seconds < 0.5)
        few, many = _queries(site, small), _queries(site, large)
        yield Figure("Its queries, with 5 and with 500 pairs", f"{few} and {many}", "no more", many <= few)
        first = _timed_get(visitor, f"/reports/pairs/{pairs[2]}/worksheet.pdf")
        yield Figure("The first worksheet after a start", f"{first:.2f} s")
        for method, pair, limit in (("Simplified", pairs[0], 1.5), ("Detailed", pairs[1], 3)):
            afresh = []
            for _ in range(5):
                for kept in site.data.glob("printed-pages/*"):
                    kept.unlink()
                afresh.append(_timed_get(visitor, f"/reports/pairs/{pair}/worksheet.pdf"))
            seconds = statistics.median(afresh)
            yield Figure(
                f"{method} worksheet, median of 5", f"{seconds:.2f} s", f"{limit} s", seconds < limit
            )


def _print_until(done: threading.Event, visitor: Visitor, pairs: Iterator[int]) -> int:
    """One worksheet after another, each of a pair that has not been printed yet. Gives their number."""
    printed = 0
    while not done.is_set() and (pair := next(pairs, None)):
        _timed_get(visitor, f"/reports/pairs/{pair}/worksheet.pdf")
        printed += 1
    return printed


def _people_editing(*, released: bool) -> Iterator[tuple[list[float | None], int]]:
    """With one web process and then with two: the time of each edit, and the number of worksheets printed."""
    with (
        temporary_server(durable=True) as database,
        installation(released=released, FLANKWISE_DATABASE_URL=database) as site,
    ):
        _, pairs = _store(site, building(300, SIMPLIFIED, DETAILED))
        urls, unprinted = [], iter(pairs[PEOPLE:])
        for replicas in (1, 2):
            urls.append(site.serve("--no-worker").url)
            visitors = [_signed_in(urls[person % replicas]) for person in range(PEOPLE)]
            done = threading.Event()
            with ThreadPoolExecutor(PEOPLE + 1) as people:
                printing = people.submit(_print_until, done, _signed_in(urls[0]), unprinted)
                try:
                    each = people.map(partial(_edit, count=EDITS_EACH, pausing=True), visitors, pairs)
                    times = [seconds for edits in each for seconds in edits]
                finally:
                    done.set()
            yield times, printing.result()


def together() -> Iterator[Figure]:
    today, before = (list(_people_editing(released=released)) for released in (False, True))
    for servers, *runs in zip(("one web process", "two web replicas"), today, before, strict=True):
        now, then = (
            _latency(f"{what}, with {printed} worksheets printed meanwhile", times, 200)
            for what, (times, printed) in zip(
                (f"{PEOPLE} people editing one project on PostgreSQL, {servers}", f"The same in {RELEASE}"),
                runs,
                strict=True,
            )
        )
        yield now
        yield Figure(then.what, then.measured)
