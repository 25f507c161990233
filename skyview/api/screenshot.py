"""Pictures of the real window, taken in a process of their own so that the caller needs no Qt event loop."""

import os
import subprocess
import sys
from pathlib import Path

from skyview.engine.errors import SkyviewError


def screenshot(
    file: str | os.PathLike[str],
    *,
    view: str = "sky",
    look: str | None = None,
    fov_deg: float | None = None,
    size: tuple[int, int] | None = None,
    layout: str | None = None,
    time: str | None = None,
    site: str | None = None,
    tz: str | None = None,
) -> Path:
    """Renders the sky, the orbit view or the whole window to a PNG file. Arguments are as on the command line."""
    options = {"view": view, "look": look, "fov": fov_deg, "layout": layout, "time": time, "site": site, "tz": tz}
    options["size"] = "{}x{}".format(*size) if size else None
    path = Path(file).resolve()
    flags = [f"--{name}={value}" for name, value in options.items() if value is not None]
    command = [sys.executable, "-X", "utf8", "-m", "skyview", "screenshot", str(path), *flags]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
    if done.returncode:
        raise SkyviewError(done.stderr.strip().rpartition("error: ")[2])
    return path
