"""The fitted constants. `python -m calibration` writes their values to fitted.toml."""

import tomllib
from pathlib import Path
from types import SimpleNamespace

FITTED_FILE = Path(__file__).with_name("fitted.toml")
Constants = SimpleNamespace
_FITTED = tomllib.loads(FITTED_FILE.read_text(encoding="utf-8"))
FRAMED, FOOTSTEPS, LININGS = (Constants(**_FITTED[name]) for name in ("framed", "footsteps", "linings"))
