import random
from itertools import combinations
from xml.etree import ElementTree

import pytest

from acoustics.projects.drawings.plans import TONES, Drawn, plan_svg
from acoustics.projects.drawings.storey import LEAST_SCALE, page_windows, whole_window
from acoustics.projects.ifc.storey_plans import plans_of
from acoustics.projects.schema.plans import PlanMark, PlanSpec
from tests.projects.drawings.rows_of_rooms import building, each_its_own


def top_plan(**keys):
    model = building(**keys)
    return plans_of(model, each_its_own(model), "")[-1]


def picture(plan, marks, units="metric"):
    return ElementTree.fromstring(plan_svg(plan, marks, whole_window(plan, 820, 400), 820, units, plan.name))


def badges(tree):
    """The frame of each, as left, top, right, bottom."""
    frames = (badge.findall("{*}rect")[-1].attrib for badge in tree.iterfind(".//*[@class='badge']"))
    sizes = ([float(frame[key]) for key in ("x", "y", "width", "height")] for frame in frames)
    return [(x, y, x + width, y + height) for x, y, width, height in sizes]


@pytest.mark.parametrize("seed", range(3))
def test_crowded_badges_stay_apart_and_in_the_picture(seed):
    chance, plan = random.Random(seed), top_plan()
    places = [(chance.uniform(0, 5), chance.uniform(0, 3)) for _ in range(40)]
    marks = [
        Drawn(PlanMark(key="k", name="n", orientation="horizontal", at=at), number, ("pass", "fail"), "")
        for number, at in enumerate(places, 90)
    ]
    tree = picture(plan, marks)
    boxes, (width, height) = badges(tree), map(float, tree.get("viewBox").split()[2:])
    assert len(boxes) == 40
    assert all(
        left >= 0 and top >= 0 and right <= width and bottom <= height for left, top, right, bottom in boxes
    )
    for a, b in combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


@pytest.mark.parametrize(("units", "metres"), [("metric", 1), ("imperial", 0.3048)])
def test_the_scale_bar_measures_a_wall_of_five_metres(units, metres):
    plan = top_plan(storeys=1)
    tree = picture(plan, [Drawn(plan.marks[0], 1, ("pass",), "", "/pair/")], units)
    start, end = (float(point.split()[1]) for point in tree.find(".//*[@class='reach']").get("d").split("L"))
    bar = float(tree.find("*[@class='scale-bar']").get("d").split("h")[1].split("v")[0])
    count, unit = tree.find("{*}text").text.split()
    assert unit == {"metric": "m", "imperial": "ft"}[units]
    assert abs(start - end) / bar * int(count) * metres == pytest.approx(5, abs=0.02)


def test_every_verdict_has_its_own_sign_and_line_without_colour():
    plan, signs, lines = top_plan(storeys=1), set(), set()
    for tone in TONES:
        tree = picture(plan, [Drawn(plan.marks[0], 1, (tone,), "", "/pair/")])
        line = tree.find(".//{*}a[@aria-hidden]")[-1]
        signs.add(tree.find(".//*[@class='badge']/{*}path").get("d"))
        lines.add((line.get("stroke-width"), line.get("stroke-dasharray")))
    assert len(signs) == len(lines) == len(TONES)


def test_names_stay_text():
    name, plan = '<b a="1">&', top_plan(storeys=1)
    rooms = [room.model_copy(update={"name": name}) for room in plan.rooms]
    plan = plan.model_copy(update={"name": name, "rooms": rooms})
    tree = picture(plan, [Drawn(plan.marks[0], 1, ("pass",), name, name)])
    assert name in [text.text for text in tree.iterfind(".//{*}text")]
    assert tree.get("aria-label") == tree.find(".//*[@class='badge']").get("aria-label") == name


def test_a_plan_without_any_shape_is_drawn():
    mark = PlanMark(key="k", name="n", orientation="vertical", outline=[[]])
    assert (
        len(badges(picture(PlanSpec(name="Bare", marks=[mark]), [Drawn(mark, 1, ("unchecked",), "")]))) == 1
    )


def test_a_long_storey_is_printed_in_legible_parts_that_hold_each_mark_once():
    plan = top_plan(storeys=1, columns=40)
    points = [mark.at for mark in plan.marks]
    windows = page_windows(plan, points, 820, 380, 760)
    # 169 m, at no more than 776 px / 11 px/m = 70.5 m to the page.
    assert len(windows) == 3
    assert sorted(index for _, indices in windows for index in indices) == list(range(39))
    for (bounds, scale), indices in windows:
        assert scale >= LEAST_SCALE
        assert all(bounds.left <= points[index][0] <= bounds.right for index in indices)
