"""From a template to printed pages: those of an earlier time if the HTML is the same, and else a printer's."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string

from acoustics import __version__
from reports.documents.report import Report, ReportError
from reports.press.errors import PrinterStoppedError
from reports.press.pages import Printed
from reports.press.printers import OwnPress, Printers
from reports.press.store import Store

_loading = threading.Lock()


@cache
def _printers(in_process: bool) -> Printers | OwnPress:
    return (OwnPress if in_process else Printers)(Path(settings.BASE_DIR, "static"))


def printers() -> Printers | OwnPress:
    with _loading:
        return _printers(settings.PRINT_IN_PROCESS)


def page_store() -> Store:
    return Store(settings.PRINTED_PAGES_ROOT, settings.SECRET_KEY)


def check_pdf_support() -> None:
    """Raises PdfUnavailableError, which names the commands that install Pango, or ReportError."""
    with _explaining():
        printers().fingerprint()


def print_template(name: str, report: Report, context: dict[str, Any]) -> Printed:
    """Raises PdfUnavailableError or ReportError."""
    context = context | {"report": report, "version": __version__}
    html = render_to_string(f"reports/documents/{name}.html", context)
    store, paper = page_store(), report.firm.paper
    with _explaining():
        if printed := store.get(store.name_for(printers().fingerprint(), html, paper)):
            return printed
        printed, fingerprint = printers().print(html, paper)
    store.put(store.name_for(fingerprint, html, paper), printed)
    return printed


@contextmanager
def _explaining() -> Iterator[None]:
    try:
        yield
    except PrinterStoppedError as error:
        raise ReportError(str(error)) from error
