import base64
import inspect
import io
import re
import shutil
import sys
from ctypes.macholib import dyld

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.ttLib import newTable
from fontTools.ttLib.tables._g_l_y_f import Glyph as Outline
from fontTools.ttLib.tables.sbixGlyph import Glyph
from fontTools.ttLib.tables.sbixStrike import Strike

from reports.press import press, shortcuts
from tests.installation import ROOT
from tests.reports.documents.papers import picture

STATIC = ROOT / "static"


def colour_font():
    """One emoji, drawn as a picture, as in Apple's and Noto's fonts."""
    names, builder = [".notdef", "speaker"], FontBuilder(1000)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({ord("🔊"): "speaker"})
    builder.setupGlyf({name: Outline() for name in names})
    builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Pictures", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    strike = Strike(ppem=16)
    strike.glyphs["speaker"] = Glyph("speaker", graphicType="png ", imageData=picture((16, 16)))
    builder.font["sbix"] = newTable("sbix")
    builder.font["sbix"].strikes[16] = strike
    builder.save(file := io.BytesIO())
    return base64.b64encode(file.getvalue()).decode()


def test_a_colour_emoji_is_not_interpolated():
    """ISO 19005-3 forbids it."""
    face = f"@font-face {{ font-family: emoji; src: url(data:font/ttf;base64,{colour_font()}) }}"
    html = f'<html lang="en"><title>Loud</title><style>{face}</style><p style="font-family: emoji">🔊</p>'
    (page,) = press.Press(STATIC).print(html, "a4").pages
    (image,) = page.resources["XObject"].values()
    assert b"/Interpolate false" in image.pieces[0]


def test_on_macos_pango_is_looked_for_in_homebrew_s_folders(monkeypatch):
    """With the search that ctypes makes on a Mac, which WeasyPrint falls back on."""
    press._weasyprint()
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setenv("DYLD_FALLBACK_LIBRARY_PATH", "/own")
    monkeypatch.setenv("HOMEBREW_PREFIX", "/brew")
    press._weasyprint()
    searched = list(dyld.dyld_default_search("pango.dylib"))
    folders = ["/own", "/brew/lib", "/opt/homebrew/lib", "/usr/local/lib"]
    assert searched[1:5] == [f"{folder}/pango.dylib" for folder in folders]


def test_only_data_and_our_static_files_are_fetched(tmp_path):
    fetch = press.url_fetcher(STATIC)
    assert fetch("data:text/plain,fine").read() == b"fine"
    assert b".sheet" in fetch(f"{press.STATIC_URL}css/worksheet.css").read()
    private = tmp_path / "private.txt"
    private.write_text("private")
    for url in (
        private.as_uri(),
        f"{press.STATIC_URL}css/none.css",
        f"{press.STATIC_URL}../pyproject.toml",
    ):
        with pytest.raises(ValueError, match=r"disallowed protocol|not a static file"):
            fetch(url)


def test_the_fingerprint_follows_styles_fonts_and_libraries(tmp_path, monkeypatch):
    for folder in ("css", "fonts"):
        shutil.copytree(STATIC / folder, tmp_path / folder)
    one, another = press.Press(STATIC), press.Press(STATIC)
    assert one.fingerprint == another.fingerprint
    seen = [press._fingerprint(tmp_path, fonts := one._fonts)]
    for name in ("css/worksheet.css", "css/worksheet-paper.css", "fonts/Inter-Regular.woff2"):
        with (tmp_path / name).open("ab") as file:
            file.write(b" ")
        seen.append(press._fingerprint(tmp_path, fonts))
    for name, other in (("version", lambda library: "0"), ("_stamp", lambda path: (path, 1, 1))):
        monkeypatch.setattr(press, name, other)
        seen.append(press._fingerprint(tmp_path, fonts))
    assert len(set(seen)) == 6


def test_the_shortcuts_know_this_weasyprint():
    """When it fails after an upgrade: check each shortcut against the new source, then name the release."""
    weasyprint = press._weasyprint()
    assert weasyprint.__version__ == shortcuts.CHECKED_RELEASE
    source = inspect.getsource(weasyprint.text.line_break)
    source += inspect.getsource(weasyprint.text.fonts.get_font_description)
    assert set(re.findall(r"style\['(\w+)'\]", source)) == set(shortcuts.TEXT_PROPERTIES)
