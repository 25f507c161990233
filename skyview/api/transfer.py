"""Transfers between planets: given legs, and the best of a porkchop scan."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from skyview.api.arguments import Files, Kernels, SiteLike, TimeLike, joined_notes, read_ephemeris, read_time, read_zone
from skyview.api.loading import read_library
from skyview.catalog.lookup import find_target
from skyview.engine.arrays import Floats
from skyview.engine.astrometry.certainty import approximation_note
from skyview.engine.astrometry.ephemeris import Ephemeris
from skyview.engine.astrometry.time import Time
from skyview.engine.constants import DAY_S
from skyview.engine.mission.porkchop import Porkchop, Window, next_window, optima, scan
from skyview.engine.mission.transfer import Transfers, solve_transfer, transfer_end
from skyview.formats.tables import Column
from skyview.formats.time_text import iso_utc, readable_iso

DEFAULT_GRID = 200


@dataclass(frozen=True, kw_only=True)
class Leg:
    """`type` is I for under half a turn about the Sun and II for more. DLA and RLA are on ICRF axes."""

    origin: str
    destination: str
    depart_utc: str
    arrive_utc: str
    tof_days: float
    type: str
    c3_km2_s2: float
    vinf_depart_km_s: float
    vinf_arrive_km_s: float
    dla_deg: float
    rla_deg: float
    note: str | None


@dataclass(frozen=True, kw_only=True, eq=False)
class PorkchopResult:
    """The grids are indexed [departure, flight time], and are NaN where there is no transfer."""

    optima: list[Leg]
    depart_jd_tt: Floats
    tof_days: Floats
    c3_km2_s2: Floats
    vinf_arrive_km_s: Floats


def _to_the_minute(stamp: str) -> str:
    return readable_iso(stamp[:-8])


COLUMNS = (
    Column("origin", "From", numeric=False),
    Column("destination", "To", numeric=False),
    Column("depart_utc", "Depart (UTC)", _to_the_minute),
    Column("arrive_utc", "Arrive (UTC)", _to_the_minute),
    Column("tof_days", "Flight (days)", "{:.1f}"),
    Column("type", "Type", numeric=False),
    Column("c3_km2_s2", "C3 (km²/s²)", "{:.3f}"),
    Column("vinf_depart_km_s", "v∞ out (km/s)", "{:.3f}"),
    Column("vinf_arrive_km_s", "v∞ in (km/s)", "{:.3f}"),
    Column("dla_deg", "DLA", "{:.2f}°"),
    Column("rla_deg", "RLA", "{:.2f}°"),
)


def leg_of(solved: Transfers, ephemeris: Ephemeris) -> Leg:
    rla, dla = solved.asymptote
    ends = (solved.origin, solved.depart), (solved.destination, solved.arrive)
    return Leg(
        origin=solved.origin.name,
        destination=solved.destination.name,
        depart_utc=iso_utc(solved.depart),
        arrive_utc=iso_utc(solved.arrive),
        tof_days=float(solved.tof_s) / DAY_S,
        type="II" if solved.arc.long_way else "I",
        c3_km2_s2=float(solved.c3_km2_s2),
        vinf_depart_km_s=math.sqrt(solved.c3_km2_s2),
        vinf_arrive_km_s=float(solved.vinf_arrive_km_s),
        dla_deg=math.degrees(dla),
        rla_deg=math.degrees(rla),
        note=joined_notes(*(approximation_note(body, time, ephemeris) for body, time in ends)),
    )


def transfer(
    origin: str,
    destination: str,
    depart: TimeLike,
    arrive: TimeLike,
    *,
    via: Sequence[tuple[str, TimeLike]] = (),
    site: SiteLike = None,
    tz: str | None = None,
    kernels: Kernels = (),
    load: Files = (),
) -> list[Leg]:
    """One direct prograde leg between each body and the next. `via` holds (body, time) pairs."""
    zone, ephemeris = read_zone(site, tz), read_ephemeris(kernels)
    stops = [(origin, depart), *via, (destination, arrive)]
    library = read_library(load)
    visits = [(transfer_end(find_target(body, library)), read_time(time, zone)) for body, time in stops]
    legs = itertools.pairwise(visits)
    return [
        leg_of(solve_transfer(start, end, leave, reach, ephemeris), ephemeris) for (start, leave), (end, reach) in legs
    ]


def scan_porkchop(
    origin: str,
    destination: str,
    depart: tuple[TimeLike, TimeLike] | None,
    tof_days: tuple[float, float] | None,
    grid: int,
    site: SiteLike,
    tz: str | None,
    kernels: Kernels,
    load: Files,
) -> Porkchop:
    library = read_library(load)
    zone, ephemeris = read_zone(site, tz), read_ephemeris(kernels)
    start, end = transfer_end(find_target(origin, library)), transfer_end(find_target(destination, library))
    usual = next_window(start, end, Time.now(), ephemeris)
    dates_s = (
        [float(read_time(date, zone).tdb_s) for date in depart]
        if depart
        else [usual.first_depart_s, usual.last_depart_s]
    )
    flights_s = [days * DAY_S for days in tof_days] if tof_days else [usual.shortest_s, usual.longest_s]
    return scan(start, end, Window(*dates_s, *flights_s), grid, ephemeris)


def porkchop(
    origin: str,
    destination: str,
    depart: tuple[TimeLike, TimeLike] | None = None,
    tof_days: tuple[float, float] | None = None,
    *,
    grid: int = DEFAULT_GRID,
    site: SiteLike = None,
    tz: str | None = None,
    kernels: Kernels = (),
    load: Files = (),
) -> PorkchopResult:
    """Scans departure dates against flight times. A range that is left out is that of the next launch window."""
    scanned = scan_porkchop(origin, destination, depart, tof_days, grid, site, tz, kernels, load)
    return PorkchopResult(
        optima=[leg_of(best, scanned.ephemeris) for best in optima(scanned)],
        depart_jd_tt=Time.from_tdb_s(scanned.depart_tdb_s).tt_jd,
        tof_days=scanned.tof_s / DAY_S,
        c3_km2_s2=scanned.c3_km2_s2,
        vinf_arrive_km_s=scanned.vinf_arrive_km_s,
    )
