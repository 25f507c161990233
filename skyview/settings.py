"""What skyview remembers between runs: one JSON file, written atomically and never overwritten unread."""

import json
import os
import time
import warnings
from pathlib import Path
from typing import Any

from platformdirs import user_config_path

from skyview.engine.astrometry.site import Site
from skyview.engine.errors import InputError, SkyviewError, SkyviewWarning
from skyview.formats.files import save_bytes
from skyview.formats.zones import parse_zone

FORMAT_VERSION = 1


def settings_path() -> Path:
    folder = os.environ.get("SKYVIEW_CONFIG_DIR") or user_config_path("skyview", appauthor=False)
    return Path(folder) / "settings.json"


class _DamagedError(InputError):
    pass


def _read(path: Path) -> dict[str, Any]:
    try:
        stored = json.loads(path.read_bytes())  # detects UTF-8, UTF-16 and a byte-order mark
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except (ValueError, RecursionError) as error:
        raise _DamagedError(f"{path} is damaged ({error})") from error
    if not isinstance(stored, dict) or not isinstance(stored.get("format"), int):
        raise _DamagedError(f"{path} is damaged (it has no format number)")
    if stored["format"] > FORMAT_VERSION:
        raise InputError(f"{path} is from a newer skyview (format {stored['format']})")
    return stored


def load_settings() -> dict[str, Any]:
    """Everything saved. If the file cannot be used, that is a warning and nothing is saved."""
    try:
        return _read(settings_path())
    except InputError as error:
        warnings.warn(f"{error}; using the default settings", SkyviewWarning, stacklevel=2)
        return {}


def save_settings(**changes: object) -> None:
    """Changes only the given keys, so that another running copy's choices survive."""
    path = settings_path()
    try:
        try:
            stored = _read(path)
        except _DamagedError:
            path.rename(path.with_name(f"settings.damaged-{time.time_ns()}.json"))
            stored = {}
        text = json.dumps({**stored, **changes, "format": FORMAT_VERSION}, indent=2, ensure_ascii=False)
        path.parent.mkdir(parents=True, exist_ok=True)
        save_bytes(path, f"{text}\n".encode())
    except OSError as error:
        raise SkyviewError(f"cannot save the settings in {path.parent}: {error.strerror}") from error


def site_record(site: Site) -> dict[str, object]:
    return {
        "name": site.name,
        "latitude_deg": site.latitude_deg,
        "longitude_deg": site.longitude_deg,
        "height_m": site.height_m,
        "zone": site.zone.name,
    }


def saved_site(settings: dict[str, Any]) -> Site | None:
    if (record := settings.get("site")) is None:
        return None
    try:
        place = (float(record[key]) for key in ("latitude_deg", "longitude_deg", "height_m"))
        return Site(next(place), next(place), next(place), str(record["name"]), parse_zone(str(record["zone"])))
    except (KeyError, TypeError, ValueError) as error:
        warnings.warn(f"the site in {settings_path()} cannot be used ({error})", SkyviewWarning, stacklevel=2)
        return None


def saved_names(settings: dict[str, Any], key: str) -> list[str]:
    values = settings.get(key)
    return [value for value in values if isinstance(value, str)] if isinstance(values, list) else []
