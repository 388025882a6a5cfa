import pytest

from catalog.library.search import search
from catalog.records import AssemblyRecord
from catalog.shipped import shipped_library

LIBRARY = shipped_library()
HOLLOWCORE = {"HCON305", "HCON203(344)", "HCON203(Mean)", "HCON203(305)", "HCON203(273)"}


def codes(shelf, query):
    tested = [record for record in getattr(LIBRARY, shelf) if not getattr(record, "build_up", "")]
    return [record.code for record in search(tested, query)]


@pytest.mark.parametrize(
    ("shelf", "query", "expected"),
    [
        ("assemblies", "s152-w32", {"CFS-S152-W32"}),
        ("assemblies", "hcon203(mean)", {"HCON203(Mean)"}),
        ("assemblies", "Hollow core", HOLLOWCORE),
        ("assemblies", "hollowc", HOLLOWCORE),
        ("assemblies", "concrete blocks 190mm", {"BLK190(NW)"}),
        ("assemblies", "non-loadbearing", {"CFS-NLB92-A", "CFS-NLB92-B", "CFS-NLB92-C"}),
        ("assemblies", "floor with mineral fiber", {"CFS-J203-F03"}),
        ("assemblies", "STC 70", {"CFS-J203-F04"}),
        ("assemblies", "TLA-14-056", {"CFS-S152-W32"}),
        ("assemblies", "G16_SS92(406)_GFB92_G16", {"CFS-S92-W01", "CFS-NLB92-C"}),
        ("linings", "laminate", {"CFS-F02"}),
        ("junctions", "estimated lbc 13", {"CFS-FW-LBc-13r", "CFS-FW-LBc-13d"}),
        ("requirements", "arrete", {"FR-1999"}),
        ("assemblies", "plutonium", set()),
        ("assemblies", "(*[\0", set()),
    ],
)
def test_search_finds(shelf, query, expected):
    assert set(codes(shelf, query)) == expected


def test_a_word_does_not_match_its_opposite():
    assert not [code for code in codes("assemblies", "loadbearing") if "NLB" in code]
    assert not [code for code in codes("junctions", "continuous") if "LBd" in code]


def test_matching_codes_come_first():
    records = [
        AssemblyRecord(code=code, description=words, structure="heavy")
        for code, words in (("A", "Like W1"), ("XW1", ""), ("W10", ""), ("W1", ""))
    ]
    assert [record.code for record in search(records, "w1")] == ["W1", "W10", "XW1", "A"]
    assert search(records, " ") == records
