"""An official with a pocket calculator must get every printed value from its printed line."""

import math
import re
from decimal import ROUND_FLOOR, Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from acoustics.projects.samples import SAMPLES
from acoustics.projects.storage.starters import STARTERS
from tests.building_blocks import example, project_spec
from tests.reports.documents.odd_pairs import OWN_RECORDS, twelve_junctions
from tests.reports.documents.papers import lines_of, sheet_tree, starter, words_in, worksheet_pdf

SAMPLE_PAIRS = [
    (spec, pair) for spec in (each.spec() for each in SAMPLES.values()) for pair in spec.room_pairs
]


def calculator(line):
    keys = (
        " ".join(line.split()).replace("−", "-").replace("×", "*").replace("²", "**2").replace(" lg(", "*lg(")
    )
    assert re.fullmatch(r"(?:[-+*/()., \d]|lg|min)+", keys), line
    return eval(keys, {"__builtins__": {}, "lg": math.log10, "min": min})


def assert_rounds_to(value, printed, line):
    printed = Decimal(printed.replace("−", "-"))
    step = Decimal(1).scaleb(printed.as_tuple().exponent)
    assert (Decimal(f"{value:.9f}") + step / 2).quantize(step, ROUND_FLOOR) == printed, (line, value)


def check_line(line, *printed):
    """A line may end in its result with more decimals, or in the bound that decides how it rounds."""
    arithmetic, sign, stated = re.fullmatch(r"(.*?)(?:\s([=<])\s(\S+))?", line).groups()
    value = calculator(arithmetic)
    if sign == "=":
        assert_rounds_to(value, stated, line)
    elif sign == "<":
        assert value < float(stated)
    for each in filter(None, printed):
        assert_rounds_to(value, each, line)


def keyed(cell):
    return (cell.text or "") + "".join(f"**({sup.text}){sup.tail or ''}" for sup in cell)


def check_sheet(project, pair):
    """Returns how many lines of the calculation were checked."""
    tree, checked = sheet_tree(project, pair), 0
    for row in tree.iter("tr"):
        cells = {cell.get("class"): cell for cell in reversed(row)}
        if "worked" in cells:
            check_line(
                keyed(cells["worked"]), *(words_in(cells[c]) for c in ("figure", "single") if c in cells)
            )
            checked += 1
    grids = [table for table in tree.iter("table") if "parameters" in table.get("class")]
    parameters = [cell.text for grid in grids for cell in grid.iter("td") if " = " in (cell.text or "")]
    assert parameters
    for line in parameters:
        check_line(line.strip())
    return checked


@pytest.mark.parametrize(("project", "pair"), SAMPLE_PAIRS, ids=[pair.name for _, pair in SAMPLE_PAIRS])
def test_every_line_of_the_worked_examples(project, pair):
    # The direct path, twelve flanking paths, four junctions, total flanking and the result; Dn and DnT under ISO.
    lines = {"astm": (19, 4), "iso": (21, 0)}[pair.standard][pair.method == "detailed"]
    # (B.5), Dd, four flanking paths, their total, L′n,w and L′nT,w; or by band, the two CI of each of the two levels.
    impact_lines = (9, 4)[pair.method == "detailed"] * pair.impact
    assert check_sheet(project, pair) == lines + impact_lines


sizes = st.integers(2000, 7000).map(lambda mm: mm / 1000)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.sampled_from(["astm", "iso"]), st.tuples(sizes, sizes), st.tuples(sizes, sizes))
def test_every_line_of_odd_rooms_with_every_kind_of_path(standard, sides, depths):
    project = project_spec(twelve_junctions(standard, sides_m=sides, depths_m=depths), **OWN_RECORDS)
    assert check_sheet(project, project.room_pairs[0]) > 40


@pytest.mark.parametrize("name", ["RR-333 4.1-H2", "RR-337 4.2-V2"])
def test_the_lines_as_they_stand_in_the_pdf(name):
    text = " ".join(lines_of(worksheet_pdf(example(name))))
    found = re.findall(r"Eq\. 4\.1\.\d(?: and 4\.1\.\d)? ((?:[-−+/=(). \d]|lg)+) (\d+) [A-Z]", text)
    assert len(found) == 19
    for line, printed in found:
        check_line(re.sub(r"10 ?(−[\d.]+)", r"10**(\1)", line), printed)


def test_a_value_that_looks_like_a_half_says_which_way_it_rounds():
    project = SAMPLES["iso"].spec()
    assert "10 lg(0.32 × 55/20) < 56.5" in words_in(sheet_tree(project, project.room_pairs[1]))


JOBS = [key for key, design in STARTERS.items() if design.requirement]


@pytest.mark.parametrize("key", JOBS)
def test_every_line_of_the_ordinary_jobs_with_impact_sound(key):
    project = project_spec(starter(key, impact=True))
    assert check_sheet(project, project.room_pairs[0]) >= 2


@settings(max_examples=25, derandomize=True, deadline=None)
@given(
    st.sampled_from(["calcium-silicate-vertical", "calcium-silicate-horizontal", "cavity-vertical"]),
    st.tuples(sizes, sizes),
    st.tuples(sizes, sizes),
    st.sampled_from([None, "specified"]),
    st.booleans(),
)
def test_every_line_of_impact_sound_and_specified_paths_in_odd_rooms(key, sides, depths, covering, unknown):
    pair = starter(key, sides_m=sides, depths_m=depths, covering=covering, impact=True)
    if unknown:
        pair["junctions"][1] = {"type": "specified"}
        pair["airborne"] = [{"type": "opening", "name": "Hatch", "area_m2": 0.7, "specified": True}]
    with_impact, without = (project_spec(each) for each in (pair, pair | {"impact": False, "covering": None}))
    # At least two paths, L′n,w and L′nT,w.
    assert (
        check_sheet(with_impact, with_impact.room_pairs[0]) >= check_sheet(without, without.room_pairs[0]) + 4
    )
