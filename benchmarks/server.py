"""Editing, the project page and single worksheets, timed by a client of a real `flankwise serve` on loopback."""

import json
import random
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

from benchmarks.figures import Figure
from benchmarks.projects import DETAILED, SIMPLIFIED, building
from benchmarks.release import installation
from scripts.lib.postgresql import temporary_server
from tests.forms import form_fields
from tests.installation import Installation, Visitor

EDITS, PEOPLE, EDITS_EACH = 200, 20, 40
PAUSE_S = (0.5, 1.5)


def _store(site: Installation, project: dict[str, Any]) -> tuple[int, list[int]]:
    """The keys of a new project and of its pairs."""
    (site.folder / "project.json").write_text(json.dumps(project))
    return site.python("""
        from pathlib import Path
        from django.contrib.auth import get_user_model
        from acoustics.projects.schema import project_file
        from acoustics.projects.storage import saving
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


def alone() -> Iterator[Figure]:
    with installation() as site:
        small, _ = _store(site, building(5, SIMPLIFIED, DETAILED))
        large, pairs = _store(site, building(500, SIMPLIFIED, DETAILED))
        sharing = building(100, SIMPLIFIED)
        sharing["room_pairs"] = [pair | {"construction": "Party wall"} for pair in sharing["room_pairs"]]
        _, shared = _store(site, sharing)
        visitor = _signed_in(site.serve().url)
        for method, pair in (("simplified", pairs[0]), ("detailed", pairs[1])):
            yield _latency(f"An edit, {method}, on SQLite", _edit(visitor, pair, EDITS), 100)
        times = _edit(visitor, shared[0], 40)[1::2]
        seconds = statistics.median(filter(None, times))
        yield Figure(
            "An edit to a construction that 100 pairs of 30 sizes share, median", f"{seconds * 1e3:.0f} ms"
        )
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


def together() -> Iterator[Figure]:
    with temporary_server(durable=True) as database, installation(FLANKWISE_DATABASE_URL=database) as site:
        _, pairs = _store(site, building(200, SIMPLIFIED, DETAILED))
        urls = []
        for replicas in (1, 2):
            urls.append(site.serve("--no-worker").url)
            visitors = [_signed_in(urls[person % replicas]) for person in range(PEOPLE)]
            with ThreadPoolExecutor(PEOPLE) as people:
                each = people.map(partial(_edit, count=EDITS_EACH, pausing=True), visitors, pairs)
                times = [seconds for edits in each for seconds in edits]
            servers = "one web process" if replicas == 1 else "two web replicas"
            yield _latency(f"{PEOPLE} people editing one project on PostgreSQL, {servers}", times, 300)
