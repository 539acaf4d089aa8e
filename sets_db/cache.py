"""Where imported and downloaded sets are kept."""

import os
from pathlib import Path
from typing import Final

import platformdirs

CACHE_VARIABLE: Final = "FOREWARN_SETS_CACHE"


def cache_dir() -> Path:
    chosen = os.environ.get(CACHE_VARIABLE)
    return Path(chosen).expanduser() if chosen else platformdirs.user_cache_path("forewarn", False) / "sets"
