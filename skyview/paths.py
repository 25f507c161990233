"""Finds the files that ship with skyview, in a checkout and an install alike."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent


def bundled(relative: str) -> Path:
    """The path of a shipped file, such as ``data/stars.npz`` or ``resources/shaders/line.vert``."""
    return _ROOT / relative
