"""The projects that are measured."""

from itertools import cycle, islice
from typing import Any

from acoustics.projects.samples import SAMPLES

SIMPLIFIED, DETAILED = "RR-337 4.2-H5", "RR-333 4.2-H2"


def building(count: int, *examples: str) -> dict[str, Any]:
    """A project file of worked examples in turn, each pair with its own construction and width."""
    known = {pair.name: pair.as_data() for pair in SAMPLES["nrc"].spec().room_pairs}
    pairs = [
        known[name]
        | {"name": f"Unit {index + 1}", "level": str(index // 20 + 1), "sides_m": [3 + index % 30 / 10, 2.5]}
        for index, name in enumerate(islice(cycle(examples), count))
    ]
    return {"format": 1, "name": f"{count} pairs", "room_pairs": pairs}


def with_build_ups(count: int, walls: int, construction: str = "") -> dict[str, Any]:
    """Detailed pairs, no two of one size, whose walls are the project's own build-ups, as a model's are."""
    project = building(count, DETAILED)
    project["assemblies"] = [
        {"code": f"WALL-{at}", "kind": "wall", "build_up": f"CON{150 + at}"} for at in range(walls)
    ]
    for at, pair in enumerate(project["room_pairs"]):
        wall = pair["separating"] | {"assembly": f"WALL-{at % walls}"}
        pair |= {"construction": construction, "separating": wall, "sides_m": [3 + at / 50, 2.5]}
    return project
