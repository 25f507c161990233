"""Targets' paths across one site's sky, cheap enough to sample a hundred thousand times.

The geocentric apparent place changes slowly, so the full pipeline runs on a coarse grid and is interpolated.
Only the quick part is worked out for each instant: Earth rotation, polar motion, parallax, diurnal aberration.
"""

from collections.abc import Sequence

import numpy as np

from skyview.engine.arrays import Floats, Ints, dot, floats, norm, rotate, vector
from skyview.engine.astrometry.apparent import observe
from skyview.engine.astrometry.ephemeris import Ephemeris
from skyview.engine.astrometry.iers import polar_motion
from skyview.engine.astrometry.interpolation import NODES_AFTER, NODES_BEFORE, EvenSpline
from skyview.engine.astrometry.orientation import earth_rotation_angle
from skyview.engine.astrometry.rotations import r2, r3
from skyview.engine.astrometry.site import GEOCENTER, Site
from skyview.engine.astrometry.targets import Target
from skyview.engine.astrometry.time import Time
from skyview.engine.astrometry.viewpoint import Viewpoint
from skyview.engine.constants import EARTH_SPIN_RAD_S, LIGHT_KM_S
from skyview.engine.errors import InputError


class Tracks:
    """Times are seconds from `start`; a channel is a target's index."""

    def __init__(self, targets: Sequence[Target], site: Site, start: Time, span_s: float, ephemeris: Ephemeris) -> None:
        if site.is_geocenter:
            raise InputError("the geocenter has no horizon; choose a site on the surface")
        self.targets, self.site, self.start, self.span_s = tuple(targets), site, start, span_s
        self._step_s = min(target.smooth_step_s for target in targets)
        self._node_s = floats(range(-NODES_BEFORE, int(span_s / self._step_s) + NODES_AFTER + 1)) * self._step_s
        nodes = start.plus_seconds(self._node_s)
        viewpoint = Viewpoint(nodes, GEOCENTER, ephemeris)
        # The meridian's lead on a uniform rotation, and the pole's offset on the meridian's axes.
        self._lead = np.unwrap(earth_rotation_angle(nodes) + site.longitude - EARTH_SPIN_RAD_S * self._node_s)
        pole_x, pole_y = polar_motion(nodes.tt_mjd)
        self._pole = np.ascontiguousarray(rotate(r3(site.longitude), vector(pole_x, -pole_y, 0.0)).T)
        self._site_km = rotate(r3(site.longitude), site.itrs_km)
        self._to_horizon = r3(np.pi / 2) @ r2(np.pi / 2 - site.latitude)

        samples = np.array([self._geocentric_km(target, viewpoint) for target in targets])
        self._spline = EvenSpline(samples)
        directions = samples / norm(samples)[..., None]
        self.own_rate = norm(np.diff(directions, axis=1)).max(axis=1) / self._step_s
        self.nearest_km = norm(samples).min(axis=1)

    @staticmethod
    def _geocentric_km(target: Target, viewpoint: Viewpoint) -> Floats:
        place = observe(target, viewpoint)
        # The distance in the moving Earth's own frame, which is the one that parallax obeys.
        distance = place.distance_km + dot(place.astrometric_km, viewpoint.velocity_km_s) / LIGHT_KM_S
        return rotate(viewpoint.orientation.icrs_to_cirs, place.apparent * distance[..., None])

    def look(self, seconds: Floats, channel: Ints) -> tuple[Floats, Floats]:
        """Airless unit vectors (east, north, up), and distances in km."""
        x, y, z = self._spline(seconds / self._step_s + NODES_BEFORE, channel).T
        angle = EARTH_SPIN_RAD_S * seconds + np.interp(seconds, self._node_s, self._lead)
        cos, sin = np.cos(angle), np.sin(angle)
        x, y = cos * x + sin * y, cos * y - sin * x
        pole_x, pole_y = (np.interp(seconds, self._node_s, offset) for offset in self._pole[:2])
        seen = vector(x + pole_x * z, y + pole_y * z, z - pole_x * x - pole_y * y) - self._site_km
        distance = norm(seen)
        seen[:, 1] += distance * (EARTH_SPIN_RAD_S * self._site_km[0] / LIGHT_KM_S)
        return rotate(self._to_horizon, seen / norm(seen)[:, None]), distance

    def curvature(self, lever: float) -> Floats:
        """For each target, a bound on the second derivative of one component of its unit vector.

        `lever` is the sine of the angle between that component's axis and the Earth's.
        """
        spin, own = EARTH_SPIN_RAD_S, 1.2 * self.own_rate
        parallax = norm(self._site_km) / self.nearest_km
        return floats((1 + 6 * parallax) * (lever * spin * (spin + 2 * own) + 2 * own * own) + 1e-4 * spin * spin)
