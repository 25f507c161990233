"""Where the orbit view's camera is."""

import math
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from skyview.engine.astrometry.bodies import SUN
from skyview.engine.astrometry.targets import Orbiter
from skyview.engine.constants import AU_KM

NEAREST_KM, FARTHEST_KM = 0.01 * AU_KM, 2000 * AU_KM
PRESETS_DEG = {"Top": 90.0, "Oblique": 32.0, "Edge": 0.0}


@dataclass(frozen=True)
class OrbitOptions:
    """The camera's ecliptic longitude, latitude and distance, as seen from the body that it follows."""

    longitude: float = -math.pi / 2
    latitude: float = math.radians(PRESETS_DEG["Oblique"])
    distance_km: float = 5.6 * AU_KM
    followed: Orbiter = SUN


class OrbitModel(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.options = OrbitOptions()

    def change(self, **changes: Any) -> None:
        options = replace(self.options, **changes)
        latitude = min(max(options.latitude, -math.pi / 2), math.pi / 2)
        self.options = replace(
            options, latitude=latitude, distance_km=min(max(options.distance_km, NEAREST_KM), FARTHEST_KM)
        )
        self.changed.emit()
