"""Made-up catalogs for testing the search. None of it is laboratory data."""

import math
import random
from dataclasses import replace

from acoustics.engine.spectra.bands import THIRDS_HZ
from acoustics.projects.calculation import Context, evaluate
from acoustics.projects.improve.layer_options import LayerOptions
from acoustics.projects.improve.offers import Target, improve
from acoustics.projects.improve.parts import add_options, slots_of
from acoustics.projects.schema import PairSpec, validated
from catalog.library import Library, Shelf
from catalog.records import AssemblyRecord, JunctionRecord, LiningRecord
from catalog.shipped import shipped_library

MODES = [(standard, method) for standard in ("astm", "iso") for method in ("simplified", "detailed")]
ROOMS = {"name": "Pair", "orientation": "horizontal", "sides_m": [5, 2.5], "depths_m": [4, 3.2]}


def spectrum(rng, at_500_hz, per_band=1.6):
    return {hz: round(at_500_hz + per_band * (n - 10) + rng.uniform(-2, 2)) for n, hz in enumerate(THIRDS_HZ)}


def heavy(rng, code, kind, mass):
    return {
        "code": code,
        "structure": "heavy",
        "kind": kind,
        "mass_kg_m2": mass,
        "critical_hz": rng.randint(80, 160),
        "internal_loss": 0.01,
        "tl_db": spectrum(rng, 37.5 * math.log10(mass) - 45),
    }


def lining(rng, code, position):
    gain = spectrum(rng, rng.uniform(3, 9), rng.uniform(0, 0.6))
    return {"code": code, "position": position, "mass_kg_m2": rng.randint(10, 80), "delta_tl_db": gain}


def framed(rng, code, kind, level):
    return {"code": code, "structure": "framed", "kind": kind, "tl_db": spectrum(rng, level)}


def junction(rng, code, kind, detail, separating, level):
    names = ("combined",) if rng.random() < 0.3 else ("Ff", "Fd", "Df")
    return {
        "code": code,
        "kind": kind,
        "detail": detail,
        "tested_separating": separating,
        "lab_area_m2": 12.5,
        "lab_length_m": 5,
        "paths": {name: {"spectrum_db": spectrum(rng, level + rng.uniform(0, 6))} for name in names},
    }


def context_with(assemblies=(), linings=(), junctions=()):
    return Context(
        Library(
            Shelf("assembly", map(AssemblyRecord.model_validate, assemblies)),
            Shelf("lining", map(LiningRecord.model_validate, linings)),
            Shelf("measured junction", map(JunctionRecord.model_validate, junctions)),
            shipped_library().requirements,
        )
    )


def shipped_with(assemblies=(), linings=(), junctions=(), retired=(), **project):
    library = shipped_library()
    shelves = [
        Shelf(shelf.noun, shelf, retired)
        for shelf in (library.assemblies, library.linings, library.junctions)
    ]
    own = (
        map(AssemblyRecord.model_validate, assemblies),
        map(LiningRecord.model_validate, linings),
        map(JunctionRecord.model_validate, junctions),
    )
    return Context(Library(*shelves, library.requirements).with_own(*own), **project)


def heavy_pair(standard, method, wall="W0", slab="S0"):
    floor, side = {"type": "rigid-cross", "assembly": slab}, {"type": "rigid-t", "assembly": wall}
    keys = {"separating": {"assembly": wall}, "junctions": [floor, side, floor, side]}
    return ROOMS | {"standard": standard, "method": method} | keys


def large_heavy_catalog(walls, slabs, linings, seed=1):
    """W0 and S0 are the lightest."""
    rng = random.Random(seed)
    assemblies = [heavy(rng, f"W{n}", "wall", 200 + 300 * n // walls) for n in range(walls)]
    assemblies += [heavy(rng, f"S{n}", "floor", 250 + 300 * n // slabs) for n in range(slabs)]
    positions = ("wall", "floor", "ceiling", "any")
    return context_with(assemblies, [lining(rng, f"L{n}", positions[n % 4]) for n in range(linings)])


def calculated(pair, context):
    return evaluate(validated(PairSpec, pair), context)


def improved(pair, goal, context=None, budget=None):
    context = context or Context(shipped_library())
    evaluation = calculated(pair, context)
    return improve(evaluation, context, Target.of_rating(evaluation, goal), budget)


def build_up(code, layers, **keys):
    return {"code": code, "build_up": layers, **keys}


def locked_but(*open_parts):
    """Every part of a pair of four junctions, except these."""
    elements = ("separating", "J1", "J2", "J3", "J4")
    parts = (
        element + lining for element in elements for lining in ("", ".source_lining", ".receiving_lining")
    )
    return {"locked": [part for part in parts if part not in open_parts]}


def options_of(pair, context):
    """By slot, all that a search with layers could choose, and the context that holds their records."""
    spec = validated(PairSpec, pair)
    slots, locked = slots_of(spec, context.library), frozenset(spec.locked)
    add_options(slots, spec, context.library, locked)
    library = LayerOptions(slots, spec, context.library, locked).library
    return {slot.key: slot for slot in slots}, replace(context, library=library)


def as_required(pair, context):
    """The search that the page starts with."""
    evaluation = calculated(pair, context)
    return improve(evaluation, context, Target.of_requirement(evaluation))
