"""Lays HTML out as pages. WeasyPrint is loaded only here, and only when it is needed."""

import contextlib
import gc
import hashlib
import io
import mimetypes
import os
import re
import sys
import threading
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any

from reports.press.errors import PdfUnavailableError
from reports.press.pages import Printed
from reports.press.shortcuts import take_shortcuts

# No such folder exists: the fetcher looks these addresses up among the static files.
STATIC_URL = "file:///flankwise-static/"
STAND_IN = "\N{WHITE SQUARE}"
HOMEBREW_PREFIXES = ("/opt/homebrew", "/usr/local")
_STYLE_SHEETS = ("css/worksheet.css", "css/worksheet-paper.css")
_LIBRARIES = ("weasyprint", "pydyf", "tinyhtml5", "tinycss2", "cssselect2", "fonttools", "pillow", "pyphen")
# Streams are compressed as the pages are taken out; WeasyPrint would do it twice, and slowly.
_OPTIONS = {"pdf_variant": "pdf/a-3b", "uncompressed_pdf": True, "pdf_identifier": False}


def _weasyprint() -> Any:
    if sys.platform == "darwin":
        _look_in_homebrew()
    try:
        # Without Pango it prints advice of its own.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except (ImportError, OSError) as error:
        raise PdfUnavailableError from error
    return weasyprint


def _look_in_homebrew() -> None:
    """Only Homebrew's own Python does by itself. ctypes reads this variable each time it looks for a library."""
    name = "DYLD_FALLBACK_LIBRARY_PATH"
    given = filter(None, os.environ.get(name, "").split(":"))
    brewed = [f"{prefix}/lib" for prefix in (os.environ.get("HOMEBREW_PREFIX"), *HOMEBREW_PREFIXES) if prefix]
    # Setting it takes the place of the system's default, so that is repeated.
    os.environ[name] = ":".join(dict.fromkeys([*given, *brewed, os.path.expanduser("~/lib"), "/usr/lib"]))


def url_fetcher(static: Path) -> Any:
    """Serves data: URLs and the files in `static`. Anything else stops the rendering."""
    urls = _weasyprint().urls

    class OwnFiles(urls.URLFetcher):  # type: ignore[name-defined]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if not url.startswith(STATIC_URL):
                return super().fetch(url, headers)
            name = url.removeprefix(STATIC_URL)
            if not (re.fullmatch(r"(css|fonts)/[\w-]+\.\w+", name) and (static / name).is_file()):
                raise ValueError(f"{url} is not a static file.")
            kind = "text/css; charset=utf-8" if name.endswith(".css") else mimetypes.guess_type(name)[0]
            return urls.URLFetcherResponse(url, (static / name).read_bytes(), {"Content-Type": kind or ""})

    return OwnFiles(allowed_protocols=("data",), fail_on_errors=True)


class Press:
    """The fonts and style sheets, loaded once. Two presses with one `fingerprint` print the same HTML alike."""

    def __init__(self, static: Path) -> None:
        self._weasyprint = weasyprint = _weasyprint()
        take_shortcuts()
        self._fonts, self._fetcher = weasyprint.text.fonts.FontConfiguration(), url_fetcher(static)
        self.fingerprint = _fingerprint(static, self._fonts)
        self._styles = [
            weasyprint.CSS(url=STATIC_URL + name, font_config=self._fonts, url_fetcher=self._fetcher)
            for name in _STYLE_SHEETS
        ]
        # Pango lets one thread in at a time.
        self._one_at_a_time = threading.Lock()

    def print(self, html: str, paper: str) -> Printed:
        """PDF/A forbids a glyph that its font lacks, so such characters are replaced.

        An element of the HTML that ends in `data-stand-in hidden>` is then shown, to say so.
        """
        with self._one_at_a_time, _without_collecting():
            printed, missing = self._run(html, paper)
            if missing:
                html = html.replace("data-stand-in hidden>", ">").translate(dict.fromkeys(missing, STAND_IN))
                printed, _ = self._run(html, paper)
        return printed

    def _run(self, html: str, paper: str) -> tuple[Printed, set[int]]:
        """Also gives the code points that no font has."""
        from reports.press.unbinding import unbind

        weasyprint, found = self._weasyprint, []

        def take_pages(document: Any, pdf: Any) -> None:
            found.append(unbind(document, pdf))
            # Nothing is left to be written.
            del pdf.objects[1:]

        size = weasyprint.CSS(string=f"@page {{ size: {paper} }}")
        try:
            source = weasyprint.HTML(string=html, base_url=STATIC_URL, url_fetcher=self._fetcher)
            document = source.render(self._fonts, stylesheets=[*self._styles, size], **_OPTIONS)
            document.write_pdf(finisher=take_pages, **_OPTIONS)
        except weasyprint.urls.FatalURLFetchingError as error:
            # It is a BaseException, which would pass every handler and end the thread.
            raise RuntimeError(str(error)) from error
        return found[0], {point for font in document.fonts.values() for point in font.missing}


def _fingerprint(static: Path, fonts: Any) -> bytes:
    """Of all but the HTML and the paper that decides what is printed."""
    from weasyprint.text.ffi import ffi, harfbuzz, pango

    own = [
        *(static / name for name in _STYLE_SHEETS),
        *static.glob("fonts/*"),
        *Path(__file__).parent.glob("*.py"),
    ]
    # HarfBuzz only says whether it has reached a version.
    shaper = sum(harfbuzz.hb_version_atleast(major, minor, 0) for major in range(40) for minor in range(20))
    facts = (
        [hashlib.sha256(path.read_bytes()).hexdigest() for path in sorted(own)],
        [version(name) for name in _LIBRARIES],
        (sys.platform, pango.pango_version(), shaper),
        sorted(_stamp(os.fsdecode(ffi.string(name))) for name in _system_font_files(fonts)),
    )
    return hashlib.sha256(ascii(facts).encode()).digest()


def _system_font_files(fonts: Any) -> Iterator[Any]:
    """The fonts that stand in for letters which ours lack, and the rules that choose among them."""
    from weasyprint.text.ffi import ffi, fontconfig

    rules, name = fontconfig.FcConfigGetConfigFiles(fonts._config), ffi.new("FcChar8 **")
    while rule := fontconfig.FcStrListNext(rules):
        yield rule
    installed = fontconfig.FcConfigGetFonts(fonts._config, fontconfig.FcSetSystem)
    for index in range(installed.nfont if installed else 0):
        if (
            fontconfig.FcPatternGetString(installed.fonts[index], b"file", 0, name)
            == fontconfig.FcResultMatch
        ):
            yield name[0]


def _stamp(path: str) -> tuple[str, int, int]:
    try:
        found = os.stat(path)
    except OSError:
        return path, 0, 0
    return path, found.st_size, found.st_mtime_ns


@contextlib.contextmanager
def _without_collecting() -> Iterator[None]:
    """A layout's many boxes all live until its end, so searching them for garbage is a sixth of its time wasted."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
