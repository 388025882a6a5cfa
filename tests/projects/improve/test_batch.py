"""A batch gives what its variants give one by one."""

import random
from dataclasses import replace

import numpy as np
import pytest

from acoustics.engine.batch import shape, stack, take
from acoustics.engine.calculate import calculate
from acoustics.engine.verdict import Requirement, judged_value
from acoustics.projects.calculation import Context, evaluate
from acoustics.projects.calculation.resolving.resolve import resolve
from acoustics.projects.improve.parts import add_options, edited, slots_of
from acoustics.projects.improve.skipped import Skipped
from acoustics.projects.improve.space import Space
from acoustics.projects.improve.variants import Calculator
from acoustics.projects.samples import SAMPLES, designs
from acoustics.projects.schema import PairSpec, validated
from catalog.shipped import shipped_library
from tests.projects.improve import catalogs
from tests.projects.improve.catalogs import MODES

HEAVY = catalogs.large_heavy_catalog(4, 3, 8)


def engine_input(pair):
    return resolve(validated(PairSpec, pair), HEAVY.library)[0]


def assert_batch_is_one_by_one(pairs, quantities=("rating",)):
    batch = calculate(stack(pairs))
    singles = [calculate(pair) for pair in pairs]
    np.testing.assert_allclose(batch.apparent, [single.apparent for single in singles], atol=1e-9)
    for name in quantities:
        np.testing.assert_array_equal(batch.quantity(name), [single.quantity(name) for single in singles])


@pytest.mark.parametrize(("standard", "method"), MODES)
def test_other_assemblies_and_sizes(standard, method):
    pairs = [
        engine_input(
            catalogs.heavy_pair(standard, method, f"W{n % 4}", f"S{n % 3}") | {"depths_m": [4.0, 2.0 + n]}
        )
        for n in range(6)
    ]
    assert_batch_is_one_by_one(pairs, ("rating", "dnt_w_ctr", "dn_w"))


@pytest.mark.parametrize("sample", SAMPLES)
def test_the_worked_examples_at_other_sizes(sample):
    project = SAMPLES[sample].spec()
    library = Context.of(project, shipped_library()).library
    for spec in project.room_pairs:
        pair = resolve(spec, library)[0]
        assert_batch_is_one_by_one(
            [replace(pair, sides_m=(n, 3.0), depths_m=(4.0, n)) for n in (3.0, 4.0, 7.5)]
        )


def test_take_picks_and_repeats_variants():
    pairs = [engine_input(catalogs.heavy_pair("iso", "detailed", f"W{n}")) for n in range(3)]
    taken = take(stack(pairs), np.array([2, 0, 2]))
    assert taken.junctions[1].source.assembly is taken.junctions[1].receiving.assembly
    np.testing.assert_allclose(calculate(taken).apparent, [calculate(pairs[n]).apparent for n in (2, 0, 2)])


def test_only_variants_of_one_shape_are_stacked():
    pair = catalogs.heavy_pair("astm", "simplified")
    lined = engine_input(pair | {"separating": {"assembly": "W0", "source_lining": "L0"}})
    assert shape(engine_input(pair)) == shape(engine_input(catalogs.heavy_pair("astm", "simplified", "W1")))
    with pytest.raises(ValueError, match="cannot be stacked"):
        stack([engine_input(pair), lined])


ODD_JUNCTIONS = [
    {"type": "staggered", "assembly": "S1", "receiving_lining": "L0", "receiving_area_m2": 6},
    {"type": "flexible", "assembly": "W1", "load_kn_m2": 50, "stiffness_mn_m3": 100},
    {"type": "rigid-cross", "assembly": "S0", "receiving_assembly": "S1", "simulation": True},
    {"type": "given-kij", "assembly": "W0", "kij_db": {"Ff": 12, "Fd": 9, "Df": 9}},
]
IRREGULAR_JUNCTIONS = [
    {"type": "no-contact", "assembly": "S1"},
    {"type": "corner", "assembly": "W1"},
    {"type": "none"},
    {"type": "thickness-change", "assembly": "W2", "path": "Fd", "source_area_m2": 6},
]
DOOR = {
    "type": "opening",
    "name": "Door",
    "area_m2": 2,
    "data": {"spectrum_db": catalogs.spectrum(random.Random(0), 50)},
}


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"junctions": ODD_JUNCTIONS, "waterhouse": True},
        {"junctions": IRREGULAR_JUNCTIONS, "airborne": [DOOR], "bands": "octave"},
        {"junctions": [{"type": "diagonal", "assembly": "S0", "edge": 1}]},
    ],
    ids=["rigid", "odd", "irregular", "diagonal"],
)
@pytest.mark.parametrize(("standard", "method"), MODES)
def test_the_batches_of_the_search(standard, method, keys):
    spec, library = validated(PairSpec, catalogs.heavy_pair(standard, method) | keys), HEAVY.library
    requirement = Requirement("", "dnt_w_ctr" if standard == "iso" else "rating", 50)
    slots = slots_of(spec, library)
    skipped = add_options(slots, spec, library, frozenset())
    calculator = Calculator(spec, library, slots, requirement, skipped)
    rng = np.random.default_rng(7)
    variants = np.array(
        [rng.integers(len(slot.options), size=20) * rng.integers(2, size=20) for slot in slots]
    ).T
    assert (Space(slots, spec, library).broken_rule(variants) < 0).all()
    expected = []
    for variant in variants:
        changed = spec
        for slot, index in zip(slots, variant, strict=True):
            changed = edited(changed, {slot.element: slot.options[index].edits})
        expected.append(float(judged_value(evaluate(changed, HEAVY).result, requirement)))
    assert len(set(expected)) > 1
    np.testing.assert_allclose(calculator(variants)[0], expected, atol=1e-9)


@pytest.mark.parametrize("method", ["simplified", "detailed"])
@pytest.mark.parametrize("stacked", [False, True])
def test_the_batches_with_layers_and_impact_sound(method, stacked):
    own = [
        catalogs.build_up("LINED", "G13_AIR10_BLK100[2000]_AIR75_BLK100[2000]_AIR10_G13"),
        catalogs.build_up("FLOOR", "SCR55_RES30[20]_CON200"),
    ]
    pair = designs.calcium_silicate()[stacked] | {"name": "P", "method": method, "requirement": "ADE-NEW"}
    pair["junctions"][1] = {"type": "rigid-t", "assembly": "LINED"}
    pair["separating"] = {"assembly": "FLOOR"} if stacked else {"assembly": "LINED"}
    by_key, context = catalogs.options_of(pair, catalogs.shipped_with(own))
    slots, spec = list(by_key.values()), validated(PairSpec, pair)
    requirement = evaluate(spec, context).verdict.requirement
    calculator = Calculator(spec, context.library, slots, requirement, Skipped(), impact=True)
    rng = np.random.default_rng(7)
    variants = np.array(
        [rng.integers(len(slot.options), size=60) * rng.integers(2, size=60) for slot in slots]
    ).T
    variants = variants[Space(slots, spec, context.library).broken_rule(variants) < 0][:12]
    expected = []
    for variant in variants:
        changed = spec
        for slot, index in zip(slots, variant, strict=True):
            changed = edited(changed, {slot.element: slot.options[index].edits})
        found = evaluate(changed, context)
        expected.append((float(judged_value(found.result, requirement)), found.impact.verdict.margin_db))
    assert len(set(expected)) > 5
    outcomes = calculator(variants)
    np.testing.assert_allclose(np.transpose([outcomes.exact, outcomes.impact_margin]), expected, atol=1e-9)
