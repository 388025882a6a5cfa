"""Changes to the form itself: adding and removing items, and turning the rooms."""

from collections.abc import Iterable

from acoustics.projects.calculation.entered_for import edge_of, orientation_of

from .fields import LISTS, MOST_ITEMS, Texts, item_types
from .typed import EXACT

_EDGES = ["1", "2", "3", "4"]
# Where each size comes from when rooms are turned.
_TURNED_SIZES = {"sides_m.1": "depths_m.0", "depths_m.0": "sides_m.1", "depths_m.1": "sides_m.1"}
# What the buttons of the result panel set.
_SETTINGS = {"switch method": {"method": "detailed"}, "switch impact": {"impact": "on"}}


def with_settings(texts: Texts, actions: Iterable[str]) -> Texts:
    return texts | {name: text for action in actions for name, text in _SETTINGS.get(action, {}).items()}


def rearranged(texts: Texts, actions: Iterable[str]) -> Texts:
    """Actions are "remove LIST INDEX", "add junctions EDGE" and "add airborne TYPE". Others are ignored."""
    orders = [action.split(" ") for action in dict.fromkeys(actions)]
    for key in LISTS:
        mine = [(order[0], order[2]) for order in orders if len(order) == 3 and order[1] == key]
        if mine:
            texts = _with_items(texts, key, _changed_items(texts, key, mine))
    return texts


def _changed_items(texts: Texts, key: str, orders: list[tuple[str, str]]) -> list[Texts]:
    items = []
    for index in range(len(item_types(texts, key))):
        prefix = f"{key}.{index}."
        item = {name.removeprefix(prefix): text for name, text in texts.items() if name.startswith(prefix)}
        if ("remove", str(index)) not in orders:
            # Its place in the list may no longer tell its edge.
            items.append(item | {"edge": str(edge_of(texts, index))} if key == "junctions" else item)
    for verb, what in orders:
        if verb != "add" or len(items) >= MOST_ITEMS[key]:
            continue
        if key == "junctions" and what in _EDGES:
            items.append({"type": items[0]["type"] if items else next(iter(LISTS[key])), "edge": what})
        elif key == "airborne" and what in LISTS[key]:
            items.append({"type": what, "name": LISTS[key][what].model_config["title"]})
    if key == "junctions" and sorted(item["edge"] for item in items) == _EDGES:
        return [item | {"edge": ""} for item in sorted(items, key=lambda item: item["edge"])]
    return items


def _with_items(texts: Texts, key: str, items: list[Texts]) -> Texts:
    others = {name: text for name, text in texts.items() if not name.startswith(f"{key}.")}
    return others | {
        f"{key}.{at}.{name}": text for at, item in enumerate(items) for name, text in item.items()
    }


def turned_sizes(texts: Texts, shown: Texts) -> Texts:
    """After a change between side by side and stacked, the sizes with which equal rooms keep their shape.

    There are none if the rooms differ, or if a size was changed too, as it may be meant either way.
    """
    if (
        orientation_of(texts) == orientation_of(shown)
        or texts.get("depths_m.0") != texts.get("depths_m.1")
        or any(texts.get(name) != shown.get(name) for name in _TURNED_SIZES)
    ):
        return {}
    return {new + end: texts.get(old + end, "") for new, old in _TURNED_SIZES.items() for end in ("", EXACT)}
