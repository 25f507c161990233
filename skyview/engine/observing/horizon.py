"""A skyline: the altitude of the ground at each azimuth."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from skyview.engine.arrays import Bools, Floats, Real, floats
from skyview.engine.constants import EARTH_RADIUS_KM, TAU
from skyview.engine.errors import InputError


@dataclass(frozen=True)
class Horizon:
    """Points joined by straight lines in azimuth and altitude. Altitudes are as seen, refraction included."""

    azimuths_deg: tuple[float, ...]
    altitudes_deg: tuple[float, ...]

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        azimuths, altitudes = np.radians(self.azimuths_deg), np.radians(self.altitudes_deg)
        return np.r_[azimuths[-1] - TAU, azimuths, azimuths[0] + TAU], np.r_[altitudes[-1], altitudes, altitudes[0]]

    def altitude(self, azimuth: Real) -> Floats:
        return floats(np.interp(azimuth % TAU, *self._table))

    @cached_property
    def sine_range(self) -> tuple[float, float]:
        return math.sin(math.radians(min(self.altitudes_deg))), math.sin(math.radians(max(self.altitudes_deg)))

    def clears(self, seen: Floats) -> Bools:
        """Whether each direction (east, north, up) is above the ground."""
        lowest, highest = self.sine_range
        clear = np.asarray(seen[..., 2] > highest)
        if (near := ~clear & (seen[..., 2] > lowest)).any():
            east, north, up = seen[near].T
            clear[near] = up > np.sin(self.altitude(np.arctan2(east, north)))
        return clear


FLAT_HORIZON = Horizon((0.0,), (0.0,))


def dip(height_m: float) -> float:
    """How far the visible horizon sinks for an eye this high above level surroundings, with standard refraction."""
    if not 0 <= height_m <= 100_000:
        raise InputError("the height above the surroundings must be from 0 to 100,000 m")
    # Light curves with about a sixth of the Earth's curvature, as if the Earth were that much larger.
    radius_m = 1200 * EARTH_RADIUS_KM
    return math.acos(radius_m / (radius_m + height_m))
