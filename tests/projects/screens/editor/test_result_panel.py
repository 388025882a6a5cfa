from io import BytesIO

from django.urls import reverse
from openpyxl import load_workbook
from playwright.sync_api import expect

from acoustics.projects.storage.starters import STARTERS, start_pair
from tests.building_blocks import stored_project
from tests.engine.buildings import ASSEMBLIES
from tests.engine.rooms.test_whole_slabs import tower
from tests.projects.screens.editor.driving import Form, enter_all, field


def test_the_verdict_asks_for_the_size_of_the_whole_slab(signed_in_page, user, catalog):
    page = signed_in_page
    project = stored_project(user, tower().spec.as_data(), assemblies=ASSEMBLIES, requirement="DIN-4109-1")
    page.goto(project.pairs.get().get_absolute_url())
    expect(page.locator("#result")).to_contain_text("the least usual ones are taken")
    page.get_by_role(
        "link", name="Give the size of the whole slab and the heavy assembly at which it ends"
    ).click()
    expect(field(page, "separating.losses.whole_sides_m.0")).to_be_focused()
    enter_all(page, {"separating": {"losses": {"whole_sides_m": [10, 8], "bounded_by": "con200"}}})
    expect(page.locator("#result")).not_to_contain_text("the least usual ones are taken")


def _started(user, key):
    return start_pair(stored_project(user, requirement="NBC-2020-ASTC47"), STARTERS[key], "Pair", user)


def test_a_figure_with_which_the_pair_fails_is_not_offered(user, catalog):
    form = Form(user, _started(user, "tower-horizontal"))
    assert "Ask for" in form.text and "m in the laboratory" in form.text and "just meet" in form.text
    form.send({"junctions.1.least": "45"})
    assert "no figure for a tender" in form.text
    assert "is fixed at" in form.text and "It is not enough that" not in form.text
    assert not any(words in form.text for words in ("Ask for", "just meet", "Provided that"))


def test_the_airborne_uncertainty_is_named_and_stands_before_impact_sound(user, catalog):
    text = Form(user, _started(user, "tower-vertical")).text
    assert text.index("Airborne uncertainty") < text.index('id="impact-paths"')


def test_a_route_that_the_code_does_not_accept_is_said_beside_the_verdict(user, catalog):
    assert "for design only" in Form(user, _started(user, "wood-horizontal")).text
    assert "for design only" not in Form(user, _started(user, "block-horizontal")).text


def test_a_rating_that_is_only_asked_for_is_never_called_predicted(client, user, catalog):
    pair = _started(user, "tower-vertical")
    assert '55</span> <span class="unit">\xa0specified' in Form(user, pair).text
    client.force_login(user)
    table = client.get(pair.project.get_absolute_url()).text
    assert "specified 55" in table and "predicted 55" not in table


def test_a_specified_path_that_gets_no_figure_is_a_warning(user, catalog):
    form = Form(user, _started(user, "office-horizontal"))
    form.send({"requirement": "NBC-2020-ASTC47"})
    assert any("passing no sound" in each.text for each in form.response.context["result"]["warnings"])


def test_the_table_and_the_workbook_say_what_qualifies_a_verdict(signed_in_page, client, user, catalog):
    page, pair = signed_in_page, _started(user, "wood-vertical")
    page.goto(pair.project.get_absolute_url())
    sentence = page.get_by_text("is not one that the code accepts")
    expect(sentence).to_be_hidden()
    page.get_by_text("For design only · estimated data · caveat · impact sound not checked").click()
    expect(sentence).to_be_visible()
    client.force_login(user)
    answer = client.get(reverse("projects:results-xlsx", args=[pair.project_id]))
    row = dict(zip(*load_workbook(BytesIO(answer.getvalue()))["Results"].values, strict=True))
    assert row["Verdict"] == "Pass, for design only"


def test_warnings_have_one_name_and_number_on_screen_and_paper(client, user, catalog):
    pair = _started(user, "wood-horizontal")
    count = len(Form(user, pair).response.context["result"]["warnings"])
    client.force_login(user)
    for address in (pair.project.get_absolute_url(), reverse("reports:worksheet-page", args=[pair.pk])):
        text = client.get(address).text
        assert count and f">{count} warning" in text and "flag" not in text.lower()


def test_a_missing_mass_is_asked_for_in_words_at_an_open_field(user, catalog):
    own = {"code": "STUD", "structure": "framed", "stc": 55}
    pair = start_pair(stored_project(user, assemblies=[own]), STARTERS["tower-horizontal"], "Pair", user)
    form = Form(user, pair)
    assert form.send({"separating.assembly": "STUD"}) == 422
    said = form.errors["Separating wall, Assembly"]
    assert "has no mass per area" in said and "_" not in said
    assert 'id="field-separating-more" open' in form.text
