"""What the sky and orbit cameras have in common."""

import math

from skyview.engine.arrays import Floats, floats


def view_axes(longitude: float, latitude: float) -> Floats:
    """Rows for right, up and forward, with the frame's pole upward."""
    cos_lon, sin_lon, cos_lat, sin_lat = (
        math.cos(longitude),
        math.sin(longitude),
        math.cos(latitude),
        math.sin(latitude),
    )
    return floats(
        [
            (sin_lon, -cos_lon, 0.0),
            (-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat),
            (cos_lat * cos_lon, cos_lat * sin_lon, sin_lat),
        ]
    )
