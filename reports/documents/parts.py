"""The separately printed pieces that a report is bound from."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from reports.documents.printing import Printed


class Part(NamedTuple):
    """`title` stands in the running head. A part that `continues` the one before gets no bookmark."""

    title: str
    printed: Printed
    continues: bool = False


def first_pages(parts: Sequence[Part], first: int) -> list[int]:
    """The page on which each part starts, and the one after the last."""
    return list(accumulate((part.printed.page_count for part in parts), initial=first))
