"""skyview's public Python API. Everything not named in `__all__` is internal and may change."""

from skyview.api.events import Event, events
from skyview.api.lambert import LambertArc, lambert
from skyview.api.orbit import Orbit, orbit
from skyview.api.passes import CloseApproach, Pass, approaches, passes
from skyview.api.plan import PlannedTarget, plan
from skyview.api.propulsion import ManeuverBurn, StageResult, maneuver, rocket
from skyview.api.riseset import HorizonEvent, riseset
from skyview.api.screenshot import screenshot
from skyview.api.time_scales import TimeScales, time_scales
from skyview.api.transfer import Leg, PorkchopResult, porkchop, transfer
from skyview.api.where import Position, where
from skyview.engine.errors import InputError, NoSolutionError, OutOfRangeError, SkyviewError, SkyviewWarning
from skyview.version import VERSION

__version__ = VERSION
__all__ = [
    "CloseApproach",
    "Event",
    "HorizonEvent",
    "InputError",
    "LambertArc",
    "Leg",
    "ManeuverBurn",
    "NoSolutionError",
    "Orbit",
    "OutOfRangeError",
    "Pass",
    "PlannedTarget",
    "PorkchopResult",
    "Position",
    "SkyviewError",
    "SkyviewWarning",
    "StageResult",
    "TimeScales",
    "approaches",
    "events",
    "lambert",
    "maneuver",
    "orbit",
    "passes",
    "plan",
    "porkchop",
    "riseset",
    "rocket",
    "screenshot",
    "time_scales",
    "transfer",
    "where",
]
