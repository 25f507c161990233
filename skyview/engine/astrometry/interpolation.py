"""Slowly changing quantities, computed on a coarse grid and interpolated."""

from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np

from skyview.engine.arrays import Floats, Ints, floats

NODES_BEFORE = 3
NODES_AFTER = 4


@cache
def _values_to_powers(points: int) -> Floats:
    return floats(np.linalg.inv(np.vander(np.arange(points) - (points - 1) / 2, increasing=True)))


class EvenSpline:
    """Lagrange interpolation of evenly spaced samples, through an even number of `points`.

    `samples` has shape (channels, nodes, values). Positions count nodes from the first one. With eight points they
    must leave `NODES_BEFORE` and `NODES_AFTER` nodes to spare.
    """

    def __init__(self, samples: Floats, points: int = 8) -> None:
        windows = np.lib.stride_tricks.sliding_window_view(samples, points, axis=1)
        self._intervals, self._before = windows.shape[1], points // 2 - 1
        powers = _values_to_powers(points) @ windows.reshape(-1, points).T
        self._powers = powers.reshape(points, -1, samples.shape[-1])

    def __call__(self, position: Floats, channel: Ints | int = 0) -> Floats:
        interval = np.minimum(np.maximum(position.astype(np.int64) - self._before, 0), self._intervals - 1)
        offset = (position - interval - (self._before + 0.5))[..., None]
        row = interval + channel * self._intervals
        result: Floats = self._powers[-1].take(row, axis=0)
        for coefficients in self._powers[-2::-1]:
            result *= offset
            result += coefficients.take(row, axis=0)
        return result


class DailyGrid:
    """Wraps a costly, smooth function of the day number that returns a row of values an instant.

    A few scattered instants are computed exactly; a dense run is interpolated from cached daily values.
    """

    _BLOCK_DAYS = 16

    def __init__(self, exact: Callable[[Floats], Floats]) -> None:
        self.exact = exact
        self._block = lru_cache(maxsize=4096)(self._compute_block)

    def _compute_block(self, index: int) -> Floats:
        return self.exact(np.arange(self._BLOCK_DAYS, dtype=np.float64) + index * self._BLOCK_DAYS)

    def clear(self) -> None:
        self._block.cache_clear()

    def __call__(self, days: Floats) -> Floats:
        if days.size <= self._BLOCK_DAYS:
            return self.exact(days)
        first = int((days.min() - NODES_BEFORE) // self._BLOCK_DAYS)
        last = int((days.max() + NODES_AFTER) // self._BLOCK_DAYS)
        if (last - first + 1) * self._BLOCK_DAYS > 2 * days.size:
            return self.exact(days)
        samples = np.concatenate([self._block(index) for index in range(first, last + 1)])
        return EvenSpline(samples[None])(days - first * self._BLOCK_DAYS)
