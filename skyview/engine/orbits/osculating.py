"""Heliocentric elements in the frame that JPL and the Minor Planet Center use."""

from skyview.engine.arrays import Floats, Real, rotate
from skyview.engine.astrometry.frames import ICRS_TO_ECLIPTIC_J2000
from skyview.engine.constants import GM_SUN
from skyview.engine.orbits.elements import Elements


def osculating_elements(position: Floats, velocity: Floats, own_gm: Real = 0.0) -> Elements:
    """From a heliocentric state on ICRF axes, referred to the ecliptic and equinox of J2000."""
    to_ecliptic = ICRS_TO_ECLIPTIC_J2000
    return Elements.from_state(rotate(to_ecliptic, position), rotate(to_ecliptic, velocity), GM_SUN + own_gm)
