"""Keeps the module paths of earlier releases importable. Nothing in Flankwise itself uses them."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# By package: a released module, and the modules that hold its names now. A leading dot stands for the package.
MOVED = {
    "acoustics.engine": {
        "bands": [".spectra.bands"],
        "checks": [".rooms.checks"],
        "decibels": [".spectra.decibels"],
        "direct": [".airborne.direct"],
        "elements": [".rooms.in_situ"],
        "estimates": [],
        "estimates.elements": [
            ".build_ups.heavy_elements",
            ".build_ups.mass_laws",
            ".build_ups.materials",
            ".build_ups.resonant",
        ],
        "estimates.flanking": [".formulae.flanking_levels"],
        "estimates.linings": [".formulae.linings"],
        "frame": [".working.method"],
        "homogeneous": [".formulae.homogeneous"],
        "inputs": [".rooms.inputs", ".spectra.rated"],
        "junctions.base": [".junctions.no_flanking", ".rooms.site"],
        "junctions.given": [".junctions.given_kij"],
        "junctions.indexed": [".junctions.kij"],
        "levels": [".airborne.level_differences", ".formulae.level_differences", ".rooms.inputs"],
        "lining_ratings": [".spectra.lining_ratings"],
        "linings": [".working.linings", ".formulae.paths"],
        "log": [".working.note_log"],
        "losses": [".formulae.losses"],
        "notes": [".working.notes"],
        "perimeters": [".rooms.edge_losses"],
        "ratings": [".spectra.ratings"],
        "requirements": [".verdict"],
        "site": [".rooms.site", ".rooms.layout"],
        "steps": [".working.steps"],
        "timber": [".formulae.timber_junctions"],
        "vibration": [".formulae.heavy_junctions"],
    },
    "acoustics.projects": {
        "engine_input": [".calculation.resolving.engine_input"],
        "fit": [".calculation.suitability"],
        "locking": [".storage.locking"],
        "lookup": [".calculation.resolving.lookup"],
        "project_file": [".schema.project_file", ".calculation.evaluation"],
        "refresh": [".storage.recalculating"],
        "resolve": [".calculation.resolving.resolve"],
        "resolve_junctions": [".calculation.resolving.resolve_junctions"],
        "results_json": [".calculation.results_json"],
        "saving": [".storage.saving"],
        "series": [".calculation.chart_series"],
        "starters": [".storage.starters"],
        "summaries": [".storage.summaries"],
        "units": [".schema.units"],
        "uses": [".storage.catalog_uses"],
    },
    "catalog": {
        "layers": ["acoustics.engine.build_ups.layers"],
        "lookup": [".library.stored"],
    },
}
# Of a module above: a released name, and what it is called now.
RENAMED = {"acoustics.engine.frame": {"Frame": "Method", "frame_for": "method_for"}}


class _OldPaths(MetaPathFinder, Loader):
    def __init__(self) -> None:
        self.homes = {
            f"{package}.{old}": (package, homes)
            for package, moved in MOVED.items()
            for old, homes in moved.items()
        }

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=not self.homes[name][1]) if name in self.homes else None

    def exec_module(self, module: ModuleType) -> None:
        package, names = self.homes[module.__name__]
        homes, renamed = [import_module(name, package) for name in names], RENAMED.get(module.__name__, {})
        if len(homes) == 1 and not renamed:
            sys.modules[module.__name__] = homes[0]
            return
        for home in reversed(homes):
            vars(module).update({name: value for name, value in vars(home).items() if name[0] != "_"})
        vars(module).update({old: getattr(module, new) for old, new in renamed.items()})


# First in line, so that compiled files left behind by an earlier version cannot answer instead.
sys.meta_path.insert(0, _OldPaths())
