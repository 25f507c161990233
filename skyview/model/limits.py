"""The observer's limits, which the suggestions, the charts and the schedule all obey."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from skyview.api.plan import night_of
from skyview.engine.observing.night import Constraints, Night
from skyview.model.session import Session


class LimitsModel(QObject):
    changed = Signal()

    def __init__(self, session: Session, settings: dict[str, Any]) -> None:
        super().__init__(session)
        self._session, self._limits = session, Constraints()
        with suppress(KeyError, TypeError, ValueError):
            stored = settings["limits"]
            altitude, moon = (math.radians(stored[key]) for key in ("min_altitude_deg", "moon_separation_deg"))
            self._limits = Constraints(altitude, stored["darkness"], moon)

    @property
    def constraints(self) -> Constraints:
        return replace(self._limits, skyline=self._session.horizon)

    def set(self, min_altitude_deg: float, darkness: str, moon_separation_deg: float) -> None:
        self._limits = Constraints(math.radians(min_altitude_deg), darkness, math.radians(moon_separation_deg))
        stored = {
            "min_altitude_deg": min_altitude_deg,
            "darkness": darkness,
            "moon_separation_deg": moon_separation_deg,
        }
        self._session.remember(limits=stored)
        self.changed.emit()

    def night(self) -> Night:
        """The clock's."""
        session = self._session
        return night_of(session.site, session.zone, session.night_mjd, session.ephemeris, self.constraints)
