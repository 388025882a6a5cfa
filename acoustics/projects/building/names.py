"""The names of pairs and constructions: finding one that is free, and listing several."""

from collections.abc import Iterable, Sequence

from catalog.validation import MAX_NAME_LENGTH

from ..storage.wording import first_names

_NAMES_LISTED = 5


def free_name(wanted: str, taken: Iterable[str]) -> str:
    """With a number, if it is taken."""
    folded = {name.casefold() for name in taken}
    name, number = wanted, 1
    while name.casefold() in folded:
        number += 1
        name = f"{wanted[: MAX_NAME_LENGTH - 8].strip()} ({number})"
    return name


def listed(names: Sequence[str]) -> str:
    return first_names([f"“{name}”" for name in names], _NAMES_LISTED)
