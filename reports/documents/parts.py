"""The separately printed pieces that a report is bound from."""

from collections.abc import Sequence
from concurrent.futures import Future
from itertools import accumulate
from typing import NamedTuple

from reports.press.pages import Page, Printed


class UnderWay(NamedTuple):
    """Pages that are being printed. Asking about them waits until they are."""

    future: Future[Printed]

    @property
    def pages(self) -> list[Page]:
        return self.future.result().pages

    @property
    def page_count(self) -> int:
        return len(self.pages)


class Part(NamedTuple):
    """`title` stands in the running head. A part that `continues` the one before gets no bookmark."""

    title: str
    printed: Printed | UnderWay
    continues: bool = False


def first_pages(parts: Sequence[Part], first: int) -> list[int]:
    """The page on which each part starts, and the one after the last."""
    return list(accumulate((part.printed.page_count for part in parts), initial=first))
