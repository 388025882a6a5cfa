"""In any script, the source room stands to the left of the receiving room."""

import subprocess
from xml.etree import ElementTree

from django.urls import reverse

from tests.building_blocks import example, project_spec, stored_project
from tests.reports.documents.papers import pdf_of, report_of

# Floor 31, lounge 42 and kitchen 53. The digits are found whatever fonts the machine has.
PLACE = {"level": "קומה 31", "source_room": "סלון 42", "receiving_room": "مطبخ 53"}
PAIR = example("RR-337 4.2-H1") | PLACE
LEFT_EDGES = """(element, words) => words.map((word) => {
    const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT), range = new Range();
    while (texts.nextNode() && !texts.currentNode.data.includes(word));
    const start = texts.currentNode.data.indexOf(word);
    range.setStart(texts.currentNode, start);
    range.setEnd(texts.currentNode, start + word.length);
    return range.getBoundingClientRect().left;
})"""


def test_on_the_screens(signed_in_page, user, catalog):
    page, project = signed_in_page, stored_project(user, PAIR)

    def assert_in_order(line, *words):
        edges = page.locator(line, has_text="→").first.evaluate(LEFT_EDGES, words)
        assert edges == sorted(edges), words

    page.goto(project.get_absolute_url())
    assert_in_order(".pair .detail", "42", "→", "53")

    rows = [
        "Name,Construction,Level,Source room,Receiving room,Width,Depth,Height",
        f"New,{PAIR['name']},{','.join(PLACE.values())},5,4,2.5",
        f"{PAIR['name']},,{PLACE['level']},חדר 64,{PLACE['receiving_room']},5,4,2.5",
    ]
    page.goto(reverse("projects:schedule", args=[project.pk]))
    file = {"name": "rooms.csv", "mimeType": "text/csv", "buffer": "\n".join(rows).encode()}
    page.locator("[type=file]").set_input_files(file)
    page.locator("[type=file]").evaluate("(field) => field.form.requestSubmit()")
    assert_in_order("td > div:has-text('level')", "31", "42", "→", "53")
    assert_in_order("td > div:has-text('64')", "42", "→", "64")


def test_in_the_summary_of_a_report():
    pdf = pdf_of(report_of(project_spec(PAIR), []))
    boxes = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=pdf, capture_output=True).stdout
    words = sorted(
        ElementTree.fromstring(boxes).iterfind(".//{*}word"), key=lambda word: float(word.get("xMin"))
    )
    assert [word.text for word in words if word.text in ("31", "42", "53")] == ["31", "42", "53"]
