import base64
import io
import sys
from ctypes.macholib import dyld

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.ttLib import newTable
from fontTools.ttLib.tables._g_l_y_f import Glyph as Outline
from fontTools.ttLib.tables.sbixGlyph import Glyph
from fontTools.ttLib.tables.sbixStrike import Strike

from reports.press import press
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
    assert [image.value["Interpolate"] for image in page.resources["XObject"].values()] == [b"false"]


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
