"""Leap seconds, UT1 and polar motion from the IERS files in ``astropy-iers-data``, parsed on first use."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import astropy_iers_data
import erfa
import numpy as np
from numpy.typing import NDArray

from skyview.engine.arrays import Floats, Real, floats
from skyview.engine.astrometry.calendar import day_number
from skyview.engine.constants import ARCSEC, DAY_S

TT_MINUS_TAI_S = 32.184
FIRST_UTC_MJD = 37_665  # 1962-01-01, where the IERS series begin. Earlier civil time is UT1.
_FIRST_FINALS_MJD = 41_684


@dataclass(frozen=True)
class UtcSteps:
    """TAI - UTC as pieces of straight line. Only those before 1972 have a slope."""

    start_mjd: Floats
    offset_s: Floats
    drift_s_per_day: Floats

    def tai_minus_utc_s(self, mjd: Real, seconds: Real = 0.0) -> Floats:
        """The offset on the UTC day `mjd`; `seconds` may run into a leap second."""
        piece = np.maximum(np.searchsorted(self.start_mjd, mjd, side="right") - 1, 0)
        elapsed_days = mjd - self.start_mjd[piece] + seconds / DAY_S
        return floats(self.offset_s[piece] + self.drift_s_per_day[piece] * elapsed_days)

    def day_length_s(self, mjd: int) -> float:
        return DAY_S + float(self.tai_minus_utc_s(mjd + 1.0) - self.tai_minus_utc_s(float(mjd), DAY_S))


@dataclass(frozen=True)
class EarthRotationTable:
    """Daily values, indexed by TT so that no leap second breaks the interpolation."""

    tt_mjd: Floats
    delta_t_s: Floats
    pole_x: Floats
    pole_y: Floats
    last_measured_mjd: float


@cache
def utc_steps() -> UtcSteps:
    # Until 1972 UTC changed its rate or jumped only on the first of a month.
    years, months = np.repeat(np.arange(1962, 1972), 12), np.tile(np.arange(1, 13), 10)
    early = erfa.dat(years, months, 1, 0.0)
    leaps = np.loadtxt(astropy_iers_data.IERS_LEAP_SECOND_FILE, usecols=(0, 4))
    return UtcSteps(
        start_mjd=np.concatenate([day_number(years, months, 1), leaps[:, 0]]),
        offset_s=np.concatenate([early, leaps[:, 1]]),
        drift_s_per_day=np.concatenate([erfa.dat(years, months, 1, 1.0) - early, np.zeros(len(leaps))]),
    )


@cache
def earth_rotation_table() -> EarthRotationTable:
    """The C04 series from 1962, then Bulletin A (finals2000A) from 1973 to a year ahead."""
    early_days = _FIRST_FINALS_MJD - FIRST_UTC_MJD
    c04 = _fixed_width_rows(astropy_iers_data.IERS_B_FILE, 256 * (early_days + 50))[:early_days]
    finals = _fixed_width_rows(astropy_iers_data.IERS_A_FILE)
    finals = finals[finals[:, 57] != ord(" ")]
    mjd, pole_x, pole_y, ut1_minus_utc = (
        np.concatenate([_column(c04, *in_c04), _column(finals, *in_finals)])
        for in_c04, in_finals in [((16, 26), (7, 15)), ((26, 38), (18, 27)), ((38, 50), (37, 46)), ((50, 62), (58, 68))]
    )
    tt_minus_utc = utc_steps().tai_minus_utc_s(mjd) + TT_MINUS_TAI_S
    return EarthRotationTable(
        tt_mjd=mjd + tt_minus_utc / DAY_S,
        delta_t_s=tt_minus_utc - ut1_minus_utc,
        pole_x=pole_x * ARCSEC,
        pole_y=pole_y * ARCSEC,
        last_measured_mjd=float(mjd[early_days:][finals[:, 57] == ord("I")][-1]),
    )


def polar_motion(tt_mjd: Real) -> tuple[Floats, Floats]:
    """The pole's x and y. Outside the table they hold the nearest tabulated value."""
    table = earth_rotation_table()
    return floats(np.interp(tt_mjd, table.tt_mjd, table.pole_x)), floats(np.interp(tt_mjd, table.tt_mjd, table.pole_y))


def _fixed_width_rows(path: str, most_bytes: int = -1) -> NDArray[np.uint8]:
    with Path(path).open("rb") as file:
        lines = [line for line in file.read(most_bytes).splitlines() if not line.startswith(b"#")]
    return np.array(lines, dtype="S80").view(np.uint8).reshape(-1, 80)


def _column(rows: NDArray[np.uint8], start: int, stop: int) -> Floats:
    return rows[:, start:stop].copy().view(f"S{stop - start}").ravel().astype(np.float64)
