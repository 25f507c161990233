"""OpenNGC: the NGC and IC objects, with the Messier and Caldwell lists."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from skyview.catalog.files import catalogue_rows
from skyview.engine.arrays import Floats
from skyview.engine.astrometry.targets import FixedTarget


@dataclass(frozen=True)
class DeepSkyObject(FixedTarget):
    """Axes are full diameters; the position angle runs from north through east."""

    major_axis: float | None = None
    minor_axis: float | None = None
    position_angle: float | None = None
    common_name: str = ""

    def angular_radius(self, distance_km: Floats) -> Floats:
        return np.full_like(distance_km, (self.major_axis or 0.0) / 2)


def _scaled(text: str, to_radians: float) -> float | None:
    return float(text) * to_radians if text else None


@cache
def deep_sky_objects() -> tuple[DeepSkyObject, ...]:
    """Messier objects first, then Caldwell, then the rest by brightness."""
    degree = math.pi / 180
    objects = []
    for names, common, kind, ra, dec, magnitude, major, minor, angle in catalogue_rows("deep_sky"):
        name, *others = names.split("|")
        common_names = common.split("|") if common else []
        objects.append(
            DeepSkyObject(
                name,
                kind,
                ra=float(ra) * degree,
                dec=float(dec) * degree,
                visual_magnitude=_scaled(magnitude, 1.0),
                designations=(*common_names, *others),
                major_axis=_scaled(major, degree / 60),
                minor_axis=_scaled(minor, degree / 60),
                position_angle=_scaled(angle, degree),
                common_name=common_names[0] if common_names else "",
            )
        )
    return tuple(objects)
