"""A comet's tail, for the sky and orbit views."""

import math

import numpy as np

from skyview.engine.arrays import Floats
from skyview.ui.drawing.scene import Scene, segments_of

TAIL_STEPS = np.linspace(0, 1, 13)[:, None]
_COLOUR = (0.62, 0.86, 0.95)


def draw_tail(scene: Scene, spine: Floats, strength: float) -> None:
    """A fan of faint lines along `spine`, which is in pixels at each of `TAIL_STEPS`."""
    along = spine[-1] - spine[0]
    if not (np.isfinite(spine).all() and 3 < (length := math.hypot(*along)) < 2e4):
        return
    rays = np.linspace(-1, 1, int(min(max(length / 5, 3), 61)))[:, None, None]
    fan = spine + rays * TAIL_STEPS**0.8 * along[::-1] * (0.09, -0.09)
    opacity = ((1 - TAIL_STEPS[:-1, 0]) * (TAIL_STEPS[1:, 0] ** 0.6) * (1.05 - rays[:, 0] ** 2)).ravel()
    colour = _COLOUR if scene.background[0] < 0.5 else (0.0, 0.0, 0.0)
    scene.add_lines(segments_of(fan), (*colour, strength), max(length * 0.25 / len(rays), 1.4), opacity)
