"""Makes documents and reads them back."""

import datetime
import io
import subprocess
from xml.etree import ElementTree

import tinyhtml5
from django.template.loader import render_to_string
from PIL import Image

from acoustics.projects.calculation import evaluate
from acoustics.projects.storage.starters import STARTERS
from catalog.shipped import shipped_library
from reports.documents import FirmDetails, Report, write_report
from reports.documents.sheets.worksheet import worksheet_context
from tests.building_blocks import project_spec

MM = 72 / 25.4


def picture(size=(600, 160), kind="PNG", mode="RGB", colour="navy"):
    file = io.BytesIO()
    Image.new(mode, size, colour).save(file, kind)
    return file.getvalue()


def firm(paper="letter"):
    return FirmDetails("Northfield Acoustics", "14 Mill Road\nOttawa", picture(), paper)


def report_of(project, worksheets=None, **keys):
    names = [pair.name for pair in project.room_pairs] if worksheets is None else worksheets
    defaults = {
        "catalog": shipped_library(),
        "date": datetime.date(2026, 3, 4),
        "firm": firm(),
        "author": "Ada",
    }
    return Report(project=project, worksheets=tuple(names), **defaults | keys)


def pdf_of(report, progress=None):
    out = io.BytesIO()
    write_report(report, out, progress)
    return out.getvalue()


def worksheet_pdf(pair, paper="letter", **keys):
    return pdf_of(report_of(project_spec(pair, **keys), single=True, firm=firm(paper)))


def _pdftotext(pdf, option):
    done = subprocess.run(
        ["pdftotext", "-enc", "UTF-8", option, "-", "-"], input=pdf, capture_output=True, check=True
    )
    assert not done.stderr
    return done.stdout.decode()


def pages_of(pdf):
    """Each page's text in the order in which it was printed, with single spaces."""
    return [" ".join(page.split()) for page in _pdftotext(pdf, "-raw").split("\f")[:-1]]


def text_of(pdf):
    return " ".join(pages_of(pdf))


def lines_of(pdf):
    return [" ".join(line.split()) for line in _pdftotext(pdf, "-raw").splitlines()]


def assert_nothing_clipped_or_overprinted(pdf):
    for page in ElementTree.fromstring(_pdftotext(pdf, "-bbox")).iterfind(".//{*}page"):
        width, height = float(page.get("width")), float(page.get("height"))
        words = [
            (*(float(word.get(key)) for key in ("yMin", "yMax", "xMin", "xMax")), word.text.strip())
            for word in page
            if word.text.strip()
        ]
        words.sort()
        for number, (top, bottom, left, right, text) in enumerate(words):
            assert left > 14 * MM and right < width - 12 * MM and top > 6 * MM and bottom < height - 6 * MM, (
                text
            )
            for other_top, _, other_left, other_right, other in words[number + 1 :]:
                if other_top > top + (bottom - top) / 2:
                    break
                assert min(right, other_right) - max(left, other_left) < 1.5, (text, other)


def sheet_tree(project, pair):
    """The worksheet as it is on screen, without making a PDF."""
    report = report_of(project, [pair.name], single=True)
    context = worksheet_context(report, evaluate(pair, report.context), on_paper=False)
    html = render_to_string("reports/documents/sheets/worksheet_body.html", context)
    return tinyhtml5.parse(html, namespace_html_elements=False)


def words_in(element):
    return " ".join("".join(element.itertext()).split())


def sheet_text(pair, **keys):
    project = project_spec({"name": "Pair", **pair}, **keys)
    return words_in(sheet_tree(project, project.room_pairs[0]))


def starter(key, **changes):
    """One of the ordinary jobs as a pair, with its requirement."""
    design = STARTERS[key]
    return design.spec(key).as_data() | {"requirement": design.requirement} | changes


def filled_parts(pdf):
    """For each page, how far down its text reaches, from 0 to 1. The running foot does not count."""
    parts = []
    for page in ElementTree.fromstring(_pdftotext(pdf, "-bbox")).iterfind(".//{*}page"):
        height = float(page.get("height"))
        bottoms = (float(word.get("yMax")) for word in page)
        parts.append(max(bottom for bottom in bottoms if bottom < height - 14 * MM) / height)
    return parts
