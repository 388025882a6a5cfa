"""The editor on a laptop."""

import pytest
from playwright.sync_api import expect

from acoustics.projects import storage
from acoustics.projects.storage import saving
from acoustics.projects.storage.starters import STARTERS, start_pair
from tests.building_blocks import stored_project
from tests.projects.screens.editor.driving import field

LONG = "Dwelling 3.04 living room and kitchen to dwelling 3.05 main bedroom, north wing, " * 2


@pytest.mark.parametrize("starter", ["calcium-silicate-horizontal", "calcium-silicate-vertical"])
def test_the_separating_element_shows_without_scrolling(signed_in_page, user, catalog, starter):
    page, project = signed_in_page, stored_project(user, name=LONG, requirement="DIN-4109-1")
    spec = storage.pair_spec(start_pair(project, STARTERS[starter], "Start", user))
    keys = {"construction": LONG.strip(), "impact": True, "separating_area_m2": 10.0, "in_model": "wall"}
    pair, _ = saving.add_pairs(
        project, [spec.model_copy(update=keys | {"name": LONG + end}) for end in "AB"], user
    )
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(pair.get_absolute_url())
    expect(page.locator("#editor-sharing")).to_be_visible()
    for key in ("assembly", "source_lining", "receiving_lining"):
        expect(field(page, f"separating.{key}.box")).to_be_in_viewport(ratio=1)
    assert page.evaluate("[scrollY, document.documentElement.scrollWidth <= innerWidth]") == [0, True]
