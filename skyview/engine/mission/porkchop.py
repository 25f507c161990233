"""Porkchop grids: every departure date against every flight time, and the best of them."""

from dataclasses import dataclass

import numpy as np

from skyview.engine.arrays import Bools, Floats, floats, wrap_turn
from skyview.engine.astrometry.ephemeris import Ephemeris
from skyview.engine.astrometry.targets import Orbiter
from skyview.engine.astrometry.time import Time
from skyview.engine.constants import DAY_S, GM_SUN, TAU
from skyview.engine.errors import InputError
from skyview.engine.mission.transfer import Transfers, solve_transfers
from skyview.engine.orbits.osculating import osculating_elements
from skyview.engine.progress import Progress, unwatched

LARGEST_GRID = 3000
_CELLS_A_BATCH = 8192  # small enough for the working arrays to stay in the cache
_MOST_OPTIMA = 10


@dataclass(frozen=True)
class Window:
    """Ranges of departure (TDB seconds from J2000) and of flight time."""

    first_depart_s: float
    last_depart_s: float
    shortest_s: float
    longest_s: float

    def __post_init__(self) -> None:
        if not self.last_depart_s > self.first_depart_s:
            raise InputError("the last departure date must come after the first")
        if not 0 < self.shortest_s < self.longest_s:
            raise InputError("flight times must be positive, with the shorter one first")
        Time.from_jd(2_451_545.0, min((self.last_depart_s + self.longest_s) / DAY_S, 1e9)).checked()


@dataclass(frozen=True, eq=False)
class Porkchop:
    """Grids are indexed [departure, flight time], and are NaN where there is no transfer."""

    origin: Orbiter
    destination: Orbiter
    window: Window
    ephemeris: Ephemeris
    depart_tdb_s: Floats
    tof_s: Floats
    c3_km2_s2: Floats
    vinf_arrive_km_s: Floats
    long_way: Bools  # type II: more than half a turn about the Sun

    def transfer(self, depart_tdb_s: Floats | float, tof_s: Floats | float) -> Transfers:
        return solve_transfers(self.origin, self.destination, floats(depart_tdb_s), floats(tof_s), self.ephemeris)


def _check_distinct(origin: Orbiter, destination: Orbiter) -> None:
    if origin == destination:
        raise InputError(f"the transfer starts and ends at {origin.name}; choose two different bodies")


def scan(
    origin: Orbiter,
    destination: Orbiter,
    window: Window,
    size: int,
    ephemeris: Ephemeris,
    progress: Progress = unwatched,
) -> Porkchop:
    """A `size` by `size` grid. `progress` may raise to cancel it."""
    _check_distinct(origin, destination)
    if not 2 <= size <= LARGEST_GRID:
        raise InputError(f"a grid of {size} points a side is outside 2 to {LARGEST_GRID}")
    depart = np.linspace(window.first_depart_s, window.last_depart_s, size)
    tof = np.linspace(window.shortest_s, window.longest_s, size)
    c3, vinf = np.empty((2, size, size))
    long_way = np.empty((size, size), dtype=bool)
    batch = max(1, _CELLS_A_BATCH // size)
    for start in range(0, size, batch):
        rows = slice(start, start + batch)
        transfers = solve_transfers(origin, destination, depart[rows, None], tof[None, :], ephemeris)
        c3[rows], vinf[rows] = transfers.c3_km2_s2, transfers.vinf_arrive_km_s
        long_way[rows] = transfers.arc.long_way
        progress(min(1.0, (start + batch) / size))
    return Porkchop(origin, destination, window, ephemeris, depart, tof, c3, vinf, long_way)


def optima(porkchop: Porkchop) -> list[Transfers]:
    """The local minima of C3 within the window for each type of transfer, refined off the grid, lowest first."""
    apart = np.array([np.ptp(porkchop.depart_tdb_s), np.ptp(porkchop.tof_s)]) / 25
    found: list[tuple[float, Floats]] = []
    for long_way in (False, True):
        points, values = _descend(porkchop, _lowest_cells(porkchop, long_way), long_way)
        kept: list[Floats] = []
        for index in np.argsort(values):
            # A long thin valley shows as several grid minima that all slide to one place.
            is_new = all(np.any(np.abs(points[index] - other) > apart) for other in kept)
            if is_new and values[index] <= 2 * values.min() + 5:
                kept.append(points[index])
                found.append((values[index], points[index]))
    found.sort(key=lambda optimum: optimum[0])
    return [porkchop.transfer(*point) for _, point in found[:_MOST_OPTIMA]]


def _lowest_cells(porkchop: Porkchop, long_way: bool) -> Floats:
    """Departure and flight time of the cells that no neighbour of the same type undercuts."""
    c3 = np.where((porkchop.long_way == long_way) & np.isfinite(porkchop.c3_km2_s2), porkchop.c3_km2_s2, np.inf)
    padded = np.pad(c3, 1, constant_values=np.inf)
    lowest = np.isfinite(c3)
    for i, j in np.ndindex(3, 3):
        lowest &= c3 <= padded[i : i + c3.shape[0], j : j + c3.shape[1]]
    rows, columns = np.argwhere(lowest)[np.argsort(c3[lowest])[: 2 * _MOST_OPTIMA]].T
    return np.stack([porkchop.depart_tdb_s[rows], porkchop.tof_s[columns]], -1)


def _descend(porkchop: Porkchop, points: Floats, long_way: bool) -> tuple[Floats, Floats]:
    """A pattern search from all starting points at once. It needs no gradient, so the 180-degree ridge is safe."""
    window = porkchop.window
    low, high = (window.first_depart_s, window.shortest_s), (window.last_depart_s, window.longest_s)
    pattern = np.stack(np.meshgrid(*[np.linspace(-1, 1, 7)] * 2), -1).reshape(-1, 2)
    cell = np.array([porkchop.depart_tdb_s[1] - low[0], porkchop.tof_s[1] - low[1]])
    reach = np.tile(cell, (len(points), 1))
    values = np.full(len(points), np.inf)
    for _ in range(80):
        going = np.flatnonzero(reach.max(axis=1) > 10.0)
        if going.size == 0:
            break
        trials = np.clip(points[going, None] + pattern * reach[going, None], low, high)
        tried = porkchop.transfer(trials[..., 0], trials[..., 1])
        c3 = np.where((tried.arc.long_way == long_way) & np.isfinite(tried.c3_km2_s2), tried.c3_km2_s2, np.inf)
        best = np.arange(going.size), c3.argmin(axis=1)
        still_sliding = (np.abs(pattern[best[1]]).max(axis=1) == 1) & (c3[best] < values[going])
        points[going], values[going] = trials[best], c3[best]
        reach[going] *= np.where(still_sliding, 1.5, 0.4)[:, None]
    return points, values


def next_window(origin: Orbiter, destination: Orbiter, after: Time, ephemeris: Ephemeris) -> Window:
    """Ranges around the next Hohmann alignment, wide enough to show both lobes of the plot."""
    _check_distinct(origin, destination)
    motions, longitudes, sizes = [], [], []
    for body in (origin, destination):
        elements = osculating_elements(*body.heliocentric_state(after.tdb_s, ephemeris))
        motions.append(float(elements.mean_motion))
        longitudes.append(float(elements.node + elements.periapsis + elements.mean_anomaly))
        sizes.append(float(elements.a_km))
    hohmann_s = np.pi * np.sqrt((sum(sizes) / 2) ** 3 / GM_SUN)
    closing = motions[0] - motions[1]
    lead = longitudes[1] - longitudes[0] + motions[1] * hohmann_s - np.pi
    middle = float(after.tdb_s + wrap_turn(lead * np.sign(closing)) / abs(closing))
    half_width = TAU / abs(closing) / 5
    first = round((middle - half_width) / DAY_S) * DAY_S + DAY_S / 2
    shortest, longest = (round(share * hohmann_s / DAY_S, -1) * DAY_S for share in (0.4, 1.8))
    return Window(first, first + round(2 * half_width / DAY_S) * DAY_S, shortest, longest)
