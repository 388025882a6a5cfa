"""The values in a construction that describe one room, and so are wrong for other rooms that share it."""

from collections import defaultdict

from ..calculation.differences import separating_name
from ..calculation.entered_for import part_and_key, rule_of, values_by_name
from ..schema import ConstructionSpec


def part_names(spec: ConstructionSpec) -> dict[str, str]:
    return {
        "separating": separating_name(spec),
        **{f"junctions.{index}": f"J{index + 1}" for index in range(len(spec.junctions))},
        **{f"airborne.{index}": path.name for index, path in enumerate(spec.airborne)},
    }


def room_bound_values(spec: ConstructionSpec) -> list[str]:
    """Such as "J2: junction length"."""
    words: dict[str, dict[str, None]] = defaultdict(dict)
    for name, _ in values_by_name(spec.only_construction().as_data()):
        if word := rule_of(name).of_one_room:
            words[part_and_key(name)[0]][word] = None
    return [f"{title}: {', '.join(words[part])}" for part, title in part_names(spec).items() if part in words]


def room_bound_warning(name: str, spec: ConstructionSpec) -> str:
    """Empty if there is nothing to warn of."""
    values = "; ".join(room_bound_values(spec))
    return values and (
        f"“{name}” holds values that belong to one room ({values}). Every pair that shares it gets them, "
        "whatever its own sizes. Clear them, or share it only between rooms that are alike."
    )
