"""What the form of a build-up shows of its estimate."""

from typing import Any

from django.template.loader import render_to_string

from ..library import Library
from ..screens.record_pages import PAGES


def worked_out_html(row: Any) -> str:
    """Of the row as it is stored: the values of a refused form may have no estimate."""
    record = type(row).objects.get(pk=row.pk).to_record()
    context = PAGES[row.page_name](record, Library()) | {"record": record}
    return render_to_string("admin/catalog/worked_out.html", context)
