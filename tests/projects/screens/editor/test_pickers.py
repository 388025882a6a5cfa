from django.urls import reverse

from acoustics.projects.screens.editor.form.choices import offers
from catalog.library import Library, Shelf
from catalog.records import AssemblyRecord, LiningRecord
from catalog.shipped import shipped_library

LIBRARY = shipped_library()
HEAVY_WALLS = {"CON200", "BLK190(NW)"}


def offered(name, query="", library=LIBRARY, **texts):
    form = {"standard": "astm", "method": "simplified", "separating.assembly": "CON200"}
    form |= {key.replace("__", "."): text for key, text in texts.items()}
    return [offer.code for offer in offers(name, form, library, query).shown if not offer.record.estimated]


def test_a_measured_junction_must_be_for_that_edge():
    for index, prefix in enumerate(("CFS-WF-", "CFS-WW-", "CFS-WC-", "CFS-WW-")):
        assert {code[:7] for code in offered(f"junctions.{index}.data")} == {prefix}
    assert {code[:7] for code in offered("junctions.0.data", orientation="vertical")} == {"CFS-FW-"}
    assert {code[:7] for code in offered("junctions.0.data", junctions__0__edge="3")} == {"CFS-WC-"}


def test_data_must_serve_the_standard_and_method():
    assert offered("junctions.0.data", standard="iso") == []
    for method, caution in (("simplified", ""), ("detailed", "It has only a single number")):
        found = offers("separating.assembly", {"method": method}, LIBRARY, "CFS-NLB92-A").shown[0]
        assert (found.code, found.caution.partition(",")[0]) == ("CFS-NLB92-A", caution)


def test_the_type_of_junction_binds_only_the_assembly_of_the_other_room():
    assert set(offered("junctions.1.assembly", junctions__1__type="rigid-t")) > HEAVY_WALLS | {"CFS-S152-W33"}
    other, mixed = "junctions.1.receiving_assembly", {"junctions__1__type": "framed-on-heavy"}
    assert set(offered(other, junctions__1__type="rigid-t")) == HEAVY_WALLS
    assert all(code.startswith("CFS-") for code in offered(other, **mixed))
    assert set(offered(other, separating__assembly="CFS-S152-W33", **mixed)) == HEAVY_WALLS


def test_linings_must_suit_their_surface_and_those_made_for_it_come_first():
    floor = offered("junctions.0.source_lining", junctions__0__data="CFS-WF-LBc-13")
    assert floor[:3] == ["CFS-F01", "CFS-F02", "CFS-F03"]
    assert offered("junctions.2.source_lining", junctions__2__data="CFS-WC-LBc-13") == []
    assert offered("junctions.0.source_lining", "laminate", junctions__0__data="CFS-WF-LBc-13") == ["CFS-F02"]


def test_own_records_come_first_and_retired_ones_not_at_all():
    own = AssemblyRecord(code="SITE-1", structure="heavy", stc=55)
    library = Library(Shelf("assembly", LIBRARY.assemblies, retired=["CON200"])).with_own([own])
    assert offered("junctions.1.receiving_assembly", library=library, junctions__1__type="rigid-t") == [
        "SITE-1",
        "BLK190(NW)",
    ]


def test_build_ups_are_offered_where_they_suit_and_rated_on_their_base():
    wall = AssemblyRecord(code="W", kind="wall", build_up="AAC100")
    lined = AssemblyRecord(code="LINED", kind="floor", build_up="SCR55_RES30[20]_CON200")
    lining = LiningRecord(code="L", position="wall", build_up="AIR10_WS38(406)_GFB38_2G13")
    screed, mat = LiningRecord(code="S", build_up="RES30[20]_SCR55"), LiningRecord(code="M", delta_lw=19)
    library = LIBRARY.with_own([wall, lined], [lining, screed, mat])

    def own(name, separating="W", floor="CON200"):
        form = {"standard": "iso", "separating.assembly": separating}
        form |= {"junctions.0.type": "rigid-cross", "junctions.0.assembly": floor}
        return {offer.code: offer.rating for offer in offers(name, form, library, "").shown if offer.own}

    assert (own("separating.assembly").keys(), own("junctions.0.assembly").keys()) == ({"W"}, {"LINED"})
    assert own("covering").keys() == own("junctions.0.source_lining").keys() == {"S", "M"}
    assert own("junctions.0.source_lining", floor="LINED") == own("covering", floor="F-WI302-GCON38") == {}
    on_light, on_heavy = (own("separating.source_lining", base)["L"] for base in ("W", "CON200"))
    assert float(on_light.split()[1]) > float(on_heavy.split()[1])


def test_a_search_that_finds_only_misfits_says_why(client, user, pair):
    client.force_login(user)
    url, form = reverse("projects:pair-choices", args=[pair.pk]), {"junctions.0.type": "measured"}
    response = client.get(url, form | {"_field": "junctions.0.data", "_query": "CFS-WC-LBc-13"})
    assert "data for another kind of edge" in response.text
    assert client.get(url, form | {"_field": "junctions.7.data"}).status_code == 400
