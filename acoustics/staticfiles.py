"""Where static files are found, and how they are stored for serving."""

from collections.abc import Iterable
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles.finders import BaseFinder
from django.core.files.storage import FileSystemStorage
from whitenoise.compress import Compressor
from whitenoise.storage import CompressedManifestStaticFilesStorage


class PlotlyFinder(BaseFinder):
    """Offers the Python package's plotly.min.js as plotly/plotly.min.js, and none of the data beside it."""

    prefix = "plotly"
    script = "plotly.min.js"

    def __init__(self) -> None:
        package = find_spec("plotly")
        assert package is not None and package.origin is not None
        self.storage = FileSystemStorage(Path(package.origin).parent / "package_data")
        self.storage.prefix = self.prefix  # type: ignore[attr-defined]

    def find(self, path: str, find_all: bool = False, **kwargs: Any) -> Any:
        if Path(path) != Path(self.prefix, self.script):
            return []
        found = self.storage.path(self.script)
        return [found] if find_all else found

    def list(self, ignore_patterns: Iterable[str] | None) -> Iterable[tuple[str, FileSystemStorage]]:
        return [(self.script, self.storage)]


class CollectedStorage(CompressedManifestStaticFilesStorage):
    """Compressed files with a hash in their name, which browsers may keep for good."""

    def stored_name(self, name: str) -> str:
        # A command such as `calculate --pdf` renders templates before anything has been collected.
        return self.hashed_files.get(self.hash_key(name), name)

    def url(self, name: str | None, force: bool = False) -> str:
        """Remembered, because a page names the file of icons dozens of times."""
        key = name, force, settings.DEBUG, self.manifest_hash
        if key not in self._urls:
            self._urls[key] = super().url(name, force)
        return self._urls[key]

    @cached_property
    def _urls(self) -> dict[object, str]:
        return {}

    def create_compressor(self, **kwargs: Any) -> Compressor:
        # Brotli would hold up the first start for many seconds over plotly.min.js.
        return Compressor(use_brotli=False, **kwargs)
