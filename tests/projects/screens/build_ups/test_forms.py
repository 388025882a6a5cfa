import json

import pytest
from django.urls import reverse

from acoustics.projects.calculation.suitability import junction_misfit
from acoustics.projects.models import Membership
from acoustics.projects.screens.build_ups import same_layers
from catalog.records import AssemblyRecord, LiningRecord
from catalog.shipped import shipped_library
from tests.projects.screens.own_records.entering import cells, errors, stored, url

LIBRARY = shipped_library()
STUD_WALL = "2G16_SS92(406)_GFB92_2G16"


def picker(pair, name, route="pair-build-up", **texts):
    form = {
        "_field": name,
        "standard": "iso",
        "separating.assembly": "PARTY",
        "junctions.0.type": "rigid-cross",
    }
    form |= {"junctions.0.assembly": "SLAB"} | {key.replace("__", "."): text for key, text in texts.items()}
    return reverse(f"projects:{route}", args=[pair.pk], query=form)


def pasted(short_code, **fields):
    return {"lead": "short code", "short_code": short_code} | fields


def chosen(response):
    assert response.status_code == 204, response.text
    return json.loads(response["HX-Trigger"])["record-saved"]


def editing(project, code):
    row = project.own_records.get(code=code)
    return {"stored": row.pk, "version": row.version, "code": code}


@pytest.mark.any_database
def test_it_starts_from_what_the_picker_holds(client, pair):
    def start(name, **texts):
        context = client.get(picker(pair, name, **texts)).context
        return context["outcome"].short_code, context["draft"].steel, context["heading"]

    assert start("separating.assembly") == ("PLA10_CS240[2000]_PLA10", "", "Layers of PARTY")
    tested = LIBRARY.assemblies["CFS-S152-W33"]
    assert start("separating.assembly", separating__assembly=tested.code)[:2] == (
        tested.short_code,
        str(tested.steel_mm),
    )
    # NRC writes a covering from its top, and a build-up runs from the base.
    assert start("junctions.0.source_lining", junctions__0__source_lining="HCON203-F02")[0] == "GCON25_CAR6"
    assert start("separating.assembly", _query="g13_blk190_g13")[::2] == ("G13_BLK190_G13", "Build a wall")


@pytest.mark.any_database
def test_every_use_starts_from_layers_that_can_be_saved(client, project):
    for use in (
        "wall",
        "floor",
        "element",
        "leaf",
        "wall-lining",
        "floor-lining",
        "ceiling-lining",
        "any-lining",
    ):
        context = client.get(url("build-up-new", project) + f"?use={use}").context
        assert (use, context["outcome"].waiting_for, context["warnings"]) == (use, "", [])


@pytest.mark.any_database
@pytest.mark.parametrize(
    ("short_code", "row", "words"),
    [
        ("G16_WS89(406)_XYZ89_G16", 2, "not a known material"),
        ("G16_WS89(406)_G1600", 2, "1600 mm"),
        ("G16_WS89(406)_G16_AIR25_WS89(406)_G16", 2, "third leaf"),
        ("G16__WJ235(406)_G16", 2, "A wall is not built on wood joists"),
        ("G16_<b>_G16", 1, "is not a layer"),
    ],
)
def test_a_bad_layer_gets_its_message_and_nothing_is_saved(client, pair, short_code, row, words):
    response = client.post(picker(pair, "separating.assembly"), pasted(short_code, save="new"))
    assert response.status_code == 422
    ((at, fault),) = response.context["outcome"].faults.items()
    assert (at, words in fault.message) == (row, True)
    assert "<b>" not in response.text
    assert pair.project.own_records.count() == 2


@pytest.mark.any_database
def test_what_is_wrong_with_the_whole_or_a_field_is_said_there(client, pair):
    def problems(short_code, **fields):
        response = client.post(picker(pair, "separating.assembly"), pasted(short_code, save="new", **fields))
        assert response.status_code == 422
        return response.context["outcome"].problems

    assert "Add a layer" in problems("")[""]
    assert "at most 20 layers" in problems("G16_" * 5000)[""]
    assert "not its gauge" in problems(STUD_WALL, steel="25")["steel"]
    assert "CON200 already" in problems("CON180", code="con200")["code"]
    assert "60 characters" in problems("CON180", code="x" * 61)["code"]


def test_rows_in_inches_make_a_record_with_a_proposed_code(client, pair):
    rows = {
        "material": ["G", "SS", "", "GFB", "G"],
        "count": ["2", "", "", "", "2"],
        "thickness": ["5/8", "3 5/8", "", "3-5/8", '5/8"'],
        "spacing": ["", "16", "", "", ""],
        "quality": [""] * 5,
    }
    typed = rows | {"units": "imperial", "steel": "0.018", "save": "new"}
    for code in ("WALL-1", "WALL-2"):
        assert chosen(client.post(picker(pair, "separating.assembly"), typed))["code"] == code
    values = pair.project.own_records.get(code="WALL-1").values
    assert (values["build_up"], values["steel_mm"], values["kind"]) == (STUD_WALL, 0.46, "wall")
    assert values["description"].startswith("2 × 16 mm gypsum board; 92 mm steel studs at 406 mm")


def test_pairs_follow_a_change_but_not_a_new_build_up(client, pair, project):
    def ratings():
        return [each.rating for each in project.pairs.order_by("name")]

    before, address = ratings(), picker(pair, "separating.assembly")
    assert client.get(address).context["using"] == 2
    thin = pasted("PLA10_CS115[1400]_PLA10", **editing(project, "PARTY"))
    assert chosen(client.post(address, thin | {"save": "new"}))["code"] == "WALL-1"
    assert ratings() == before
    assert "2 results moved" in chosen(client.post(address, thin | {"save": "changes"}))["news"]
    assert all(now < then for now, then in zip(ratings(), before, strict=True))
    assert "115 mm calcium silicate" in stored(project, "PARTY").description


def test_two_people_do_not_overwrite_each_other(client, project):
    address, opened = url("build-up-edit", project.own_records.get(code="SLAB")), editing(project, "SLAB")
    assert client.post(address, pasted("CON220", save="changes", **opened)).status_code == 302
    second = client.post(address, pasted("CON250", save="changes", **opened))
    assert (second.status_code, "CON220" in second.text) == (409, True)
    assert stored(project, "SLAB").build_up == "CON220"
    client.post(address, pasted("CON250", save="changes", **opened | {"version": second.context["version"]}))
    assert stored(project, "SLAB").build_up == "CON250"


@pytest.mark.any_database
def test_a_viewer_cannot_save(client, pair, colleague):
    Membership.objects.update(role="viewer")
    client.force_login(colleague)
    for route in ("pair-build-up", "pair-listed"):
        response = client.post(picker(pair, "separating.assembly", route), pasted("CON200", save="new"))
        assert response.status_code == 403


@pytest.mark.any_database
def test_the_tab_edits_and_copies_a_build_up_by_its_layers(client, project):
    row = project.own_records.get(code="SLAB")
    assert client.get(url("record-edit", row)).url == url("build-up-edit", row)
    copy = client.get(url("record-duplicate", row), follow=True).context
    assert (copy["outcome"].short_code, copy["stored"], copy["proposed_code"]) == ("CON200", None, "FLOOR-1")


@pytest.mark.any_database
def test_a_lining_is_shown_on_the_base_that_it_is_put_on(client, pair):
    def shown(base):
        address = picker(pair, "separating.source_lining", separating__assembly=base)
        return client.post(address, pasted("AIR10_SS41(406)_GFB38_2G13", steel="0.46")).context["outcome"]

    pair.project.own_records.create(
        kind="assemblies", code="THIN", values={"code": "THIN", "build_up": "AAC100"}
    )
    # ISO 12354-1 Table D.1: the better the base, the less a lining adds.
    assert shown("THIN").shown.ratings.rw > shown("PARTY").shown.ratings.rw
    assert "framed" in shown("CFS-S152-W33").waiting_for


def test_a_test_of_the_same_layers_is_found_either_way_round_with_the_same_steel():
    def found(short_code, steel_mm=None, kind="wall"):
        record = AssemblyRecord(code="W", build_up=short_code, steel_mm=steel_mm, kind=kind)
        return [test.code for test in same_layers.tests_of(record, LIBRARY.assemblies)]

    test = next(
        each for each in LIBRARY.assemblies if each.short_code == "2G16_SS152(406)_GFB152_RC13(406)_G16"
    )
    assert test.code in found(test.short_code, test.steel_mm)
    assert test.code in found("G16_RC13(406)_SS152(406)_GFB152_G16_G16", test.steel_mm)
    assert found(test.short_code, 0.46) == found(test.short_code) == []
    assert test.code not in found("G16_SS152(406)_GFB152_RC13(406)_2G16", test.steel_mm)
    assert (found("CON200", kind="floor"), found("CON200[2500]", kind="floor")) == (["CON200"], [])
    topping = LiningRecord(code="T", build_up="GCON25")
    assert [each.code for each in same_layers.tests_of(topping, LIBRARY.linings)] == ["HCON203-F01"]


def listed(client, pair, name, typed, **texts):
    response = client.post(picker(pair, name, "pair-listed", **texts), {"source": "Table 1"} | typed)
    if response.status_code == 422:
        return errors(response)
    record = stored(pair.project, chosen(response)["code"])
    assert (record.basis, record.source) == ("listed", "Table 1")
    return record


def test_a_listed_assembly_lining_and_covering(client, pair):
    typed = {"structure": "heavy", "rw": "57", "mass_kg_m2": "410,5", "ln_eq_w": "72"}
    floor = listed(client, pair, "junctions.0.assembly", typed)
    assert (floor.code, floor.kind, floor.rw, floor.mass_kg_m2, floor.ln_eq_w) == (
        "FLOOR-1",
        "floor",
        57,
        410.5,
        72,
    )
    lining = listed(
        client, pair, "separating.source_lining", {"delta_rw": "9", "delta_c": "7", "delta_ctr": "4"}
    )
    assert (lining.position, lining.delta_rw, lining.delta_c, lining.delta_ctr) == ("wall", 9, -2, -5)
    typed = cells("delta_l_db", {125: 2, 160: 3}) | {"soft_covering": "on", "band_width": "third"}
    covering = listed(client, pair, "covering", typed)
    assert (covering.position, covering.soft_covering, covering.delta_l_db) == (
        "floor",
        True,
        {125: 2, 160: 3},
    )


@pytest.mark.any_database
def test_a_listed_value_needs_its_value_and_its_reference(client, pair):
    refused = listed(client, pair, "separating.assembly", {"source": " "}, standard="astm")
    assert refused.keys() == {"source", "stc", "structure"}
    assert listed(client, pair, "covering", {"delta_lw": "190"}).keys() == {"delta_lw"}
    assert listed(client, pair, "covering", {"delta_lw": "0", "code": "cfs-f01"}).keys() == {"code"}
    framed = {"orientation": "vertical", "separating__assembly": "F-WI302-GCON38"}
    assert (
        "cannot go on the framed floor"
        in listed(client, pair, "covering", {"delta_lw": "19"}, **framed)["__all__"]
    )


@pytest.mark.any_database
@pytest.mark.parametrize(
    ("texts", "kind", "area_m2", "length_m"),
    [
        ({}, "wall-floor", 12.5, 5),
        ({"junctions__0__edge": "2"}, "wall-wall", 12.5, 2.5),
        ({"orientation": "vertical"}, "floor-wall", 20, 5),
    ],
)
def test_a_listed_junction_takes_its_edge_and_nrcs_sizes(client, pair, texts, kind, area_m2, length_m):
    texts = texts | {"standard": "astm", "junctions__0__type": "measured"}
    sizes = client.get(picker(pair, "junctions.0.data", "pair-listed", **texts)).context["form"].initial
    assert listed(client, pair, "junctions.0.data", sizes | {"Ff": 50, "Fd": 53}, **texts).keys() == {"Df"}
    typed = sizes | {"Ff": 50, "Fd": 53, "Df": 55, "same_separating": "on"}
    record = listed(client, pair, "junctions.0.data", typed, **texts)
    assert (record.kind, record.lab_area_m2, record.lab_length_m) == (kind, area_m2, length_m)
    assert ([path.stc for path in record.paths.values()], record.tested_separating) == ([50, 53, 55], "PARTY")


def test_a_listed_junction_is_flagged_while_its_wall_has_other_layers(client, pair, project):
    typed = {"Ff": 50, "Fd": 53, "Df": 55, "lab_area_m2": 12.5, "lab_length_m": 5, "same_separating": "on"}
    code = listed(
        client, pair, "junctions.0.data", typed, standard="astm", junctions__0__type="measured"
    ).code
    original = stored(project, "PARTY").build_up

    def misfit_after(layers):
        fields = pasted(layers, **editing(project, "PARTY")) | {"save": "changes"}
        chosen(client.post(picker(pair, "separating.assembly"), fields))
        return junction_misfit(stored(project, code), "wall-floor", "PARTY", None)

    for layers in ("CS115", "CS175"):
        assert f"tested with PARTY as {original}, not PARTY" in misfit_after(layers).text
    assert misfit_after(original) is None


@pytest.mark.any_database
def test_a_floating_floor_is_listed_from_its_top_and_stored_from_its_base(client, project):
    address = url("build-up-new", project) + "?use=floor-lining"
    for response in (client.get(address), client.post(address, pasted("RES30[20]_SCR55"))):
        assert [row.material for row in response.context["draft"].rows] == ["SCR", "RES"]
    rows = {"material": ["SCR", "RES"], "thickness": ["50", "10"], "quality": ["", "40"]}
    client.post(address, rows | {"code": "FF", "save": "new"})
    assert project.own_records.get(code="FF").values["build_up"] == "RES10[40]_SCR50"
    assert list(client.post(address, pasted("RES30[20]_SCR5500")).context["outcome"].faults) == [0]
