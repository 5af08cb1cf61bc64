"""Finds the second opinion that the comparing scripts share."""

import os
import shutil
import subprocess
from pathlib import Path

SHARED = Path(__file__).resolve().parent.parent.parent / "shared"


def find_nusmv() -> Path | None:
    """NuSMV from the PATH or the cache. If it is in neither, ../shared/install-nusmv puts it in the cache."""
    if on_path := shutil.which("NuSMV"):
        return Path(on_path)
    cached = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "altl/nusmv/NuSMV"
    installer = SHARED / "install-nusmv"
    if not cached.exists() and installer.exists():
        subprocess.run([installer, cached.parent], stdout=subprocess.DEVNULL, check=True)
    return cached if cached.exists() else None
