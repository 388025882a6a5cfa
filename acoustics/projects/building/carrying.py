"""What becomes of the values in a stored construction when what they were entered for changes."""

from collections.abc import Container
from functools import reduce
from operator import getitem
from typing import Any

from pydantic import BaseModel

from ..calculation.entered_for import Fate, fate_of, part_and_key, subjects_of, unit_of, values_by_name
from ..schema import ConstructionSpec
from .room_bound import part_names


def _texts(data: dict[str, Any]) -> dict[str, str]:
    return {name: str(value) for name, value in values_by_name(data)}


def _in_words(spec: ConstructionSpec, name: str, value: Any) -> str:
    """Such as "J1, mass (56.8 kg/m²)"."""
    part = part_and_key(name)[0]
    owner: Any = spec
    titles = [part_names(spec)[part]]
    for key in name.split("."):
        if isinstance(owner, BaseModel):
            title = type(owner).model_fields[key].title or key * key[0].isupper()
            owner = getattr(owner, key)
        else:
            title, owner = ("", owner[int(key)]) if key.isdigit() else (key, owner[key])
        titles += [title] * bool(title)
    if isinstance(value, dict):
        value = "; ".join(f"{band}: {level:g}" for band, level in value.items())
    elif isinstance(value, float):
        value = " ".join([f"{value:g}", *filter(None, map(unit_of, name.split(".")))])
    return f"{', '.join(titles)} ({'ticked' if value is True else value})"


def carry(
    spec: ConstructionSpec, data: dict[str, Any], only: Container[str] | None = None
) -> dict[Fate, list[str]]:
    """Clear from `data`, a changed copy of the spec's, what no longer holds. Gives each value with a fate, in words.

    `only` names the values to look at.
    """
    before, after = _texts(spec.as_data()), _texts(data)
    fates: dict[Fate, list[str]] = {"cleared": [], "doubted": []}
    for name, value in list(values_by_name(data)):
        at = part_and_key(name)[0]
        stays = before.get(name) == after[name] and (only is None or name in only)
        fate = stays and fate_of(name, subjects_of(before, at), subjects_of(after, at))
        if fate:
            fates[fate[0]].append(_in_words(spec, name, value))
        if fate and fate[0] == "cleared":
            steps: list[Any] = [int(step) if step.isdigit() else step for step in name.split(".")]
            del reduce(getitem, steps[:-1], data)[steps[-1]]
    return fates
