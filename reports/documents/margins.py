"""What is laid over the pages once they have been counted: all that differs between drafts and revisions.

The frame, the titles and the page numbers are printed apart, since a new date or status changes only the first.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from reports.documents.printing import print_template
from reports.documents.report import Report
from reports.press.binding import Binder, Overlay
from reports.press.pages import Page

_LINES_AT_ONCE = 100
# The id of the place in a worksheet's title block that is left for the date and the status.
_STAMP = "stamp"


def bind_with_margins(
    report: Report,
    titled: Sequence[tuple[str, Sequence[Page]]],
    mapping: Callable[..., Iterable[Any]] = map,
) -> Binder:
    """Each run of pages has its title in the running head. `mapping` may work on several things at once."""
    count = sum(len(pages) for _, pages in titled)

    def print_lines(template: str, lines: Sequence[object]) -> Iterator[Page]:
        """A page for each."""
        runs = (lines[start : start + _LINES_AT_ONCE] for start in range(0, len(lines), _LINES_AT_ONCE))
        printed = mapping(lambda run: print_template(template, report, {"lines": run}).pages, runs)
        return chain.from_iterable(printed)

    heads = print_lines("margins/titles", [title for title, _ in titled])
    numbers = print_lines("margins/numbers", [f"Page {number + 1} of {count}" for number in range(count)])
    framed = print_template("margins/frame", report, {})
    binder, (frame, stamp) = Binder(framed), framed.pages
    for (_, pages), head in zip(titled, heads, strict=True):
        for page in pages:
            overlays = [Overlay(frame), Overlay(head), Overlay(next(numbers))]
            if _STAMP in page.anchors:
                (x, y), (own_x, own_y) = page.anchors[_STAMP], stamp.anchors[_STAMP]
                overlays.insert(0, Overlay(stamp, x - own_x, y - own_y))
            binder.add(page, overlays)
    return binder
