"""Runs in phonometry's own environment. Answers each line of JSON with R′ and the time per pair in seconds.

It is handed Kij and Σ l·α, which Flankwise derives within its own time.
"""

import json
import sys
import time
from typing import Any

from phonometry.building.prediction import detailed_model as model


def predict(case: dict[str, Any]) -> Any:
    hz, lining = case["hz"], case["lining_db"]
    floor, *walls = (model.in_situ_element(model.HomogeneousElement(**keys), hz) for keys in case["elements"])
    paths = []
    for wall, junction in zip(walls, case["junctions"], strict=True):
        for kind, ends in {"Ff": (wall, wall), "Fd": (wall, floor), "Df": (floor, wall)}.items():
            path = model.airborne_flanking_path(
                label=kind,
                kind=kind,
                element_i=ends[0],
                element_j=ends[1],
                vibration_reduction_index=junction[kind],
                coupling_length=junction["length_m"],
                separating_area=case["elements"][0]["area"],
                delta_r_i=lining if kind == "Df" else 0.0,
            )
            paths.append(path)
    direct = model.direct_reduction_index(floor.sound_reduction_index, delta_r_source=lining)
    return model.detailed_airborne_prediction(hz, direct_index=direct, flanking_paths=paths)


def main() -> None:
    for line in sys.stdin:
        cases = json.loads(line)
        start = time.perf_counter()
        results = [predict(case) for case in cases]
        seconds = (time.perf_counter() - start) / len(cases)
        print(
            json.dumps({"seconds": seconds, "apparent": [found.r_prime.tolist() for found in results]}),
            flush=True,
        )


if __name__ == "__main__":
    main()
