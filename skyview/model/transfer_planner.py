"""The transfer panel's state: two bodies, a window of dates, its porkchop, and the chosen transfer."""

from PySide6.QtCore import QObject, Signal

from skyview.engine.astrometry.bodies import EARTH, MARS, PLANETS
from skyview.engine.astrometry.targets import Orbiter
from skyview.engine.errors import SkyviewError
from skyview.engine.mission.porkchop import Porkchop, Window, next_window, optima, scan
from skyview.engine.mission.transfer import Transfers
from skyview.engine.orbits.lambert import Outcome
from skyview.engine.progress import Progress
from skyview.model.session import Session
from skyview.model.text import sentence, tr
from skyview.model.throttle import Throttle

GRID = 300


class TransferPlanner(QObject):
    """Computes only while `active`. Until the user types ranges of their own, they follow the clock."""

    inputs_changed = Signal()
    result_changed = Signal()
    chosen_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.origin: Orbiter = EARTH
        self.destination: Orbiter = MARS
        self.window: Window | None = None
        self.porkchop: Porkchop | None = None
        self.optima: list[Transfers] = []
        self.chosen: Transfers | None = None
        self.problem = ""
        self._active = False
        self._proposed_at_s: float | None = None
        self._clock_check = Throttle(self._follow_clock, 500, self)
        session.clock.changed.connect(self._clock_check.request)
        session.selection_changed.connect(self._follow_selection)
        session.site_changed.connect(self._follow_ephemeris)

    def set_active(self, active: bool) -> None:
        self._active = active
        self._follow_clock()

    def set_route(self, origin: Orbiter, destination: Orbiter) -> None:
        self.origin, self.destination = origin, destination
        self.propose_window()

    def propose_window(self) -> None:
        time = self._session.clock.time
        self._proposed_at_s = float(time.tdb_s)
        try:
            self.window = next_window(self.origin, self.destination, time, self._session.ephemeris)
        except SkyviewError as error:
            self.inputs_changed.emit()
            self.fail(error)
        else:
            self._scan(self.window)

    def set_window(self, window: Window) -> None:
        self.window, self._proposed_at_s = window, None
        self._scan(window)

    def choose(self, depart_tdb_s: float, tof_s: float) -> None:
        if self.porkchop:
            transfer = self.porkchop.transfer(depart_tdb_s, tof_s)
            if transfer.arc.outcome == Outcome.SOLVED:
                self.set_chosen(transfer)
            else:
                self._session.notice.emit(tr("The planets are in line with the Sun there; choose a cell beside it."))

    def set_chosen(self, transfer: Transfers | None) -> None:
        self.chosen = transfer
        self.chosen_changed.emit()

    def fail(self, error: SkyviewError) -> None:
        self._session.jobs.cancel("porkchop")
        self.porkchop, self.optima, self.problem = None, [], sentence(error)
        self.result_changed.emit()

    def _scan(self, window: Window) -> None:
        origin, destination, ephemeris = self.origin, self.destination, self._session.ephemeris

        def work(progress: Progress) -> tuple[Porkchop, list[Transfers]]:
            porkchop = scan(origin, destination, window, GRID, ephemeris, progress)
            return porkchop, optima(porkchop)

        self.porkchop, self.optima, self.problem = None, [], ""
        self.inputs_changed.emit()
        self.result_changed.emit()
        self._session.jobs.start("porkchop", tr("Scanning transfers"), work, self._show, self.fail)

    def _show(self, result: tuple[Porkchop, list[Transfers]]) -> None:
        self.porkchop, self.optima = result
        self.result_changed.emit()

    def _follow_clock(self) -> None:
        if not self._active:
            return
        if self.window is None:
            self.propose_window()
        elif self._proposed_at_s is not None:
            # The window stays for as long as a craft launched in it could still be on its way.
            first = min(self._proposed_at_s, self.window.first_depart_s) - 30 * 86_400
            last = self.window.last_depart_s + self.window.longest_s * (self.chosen is not None)
            if not first <= self._session.clock.time.tdb_s <= last:
                self.propose_window()

    def _follow_selection(self) -> None:
        target = self._session.selection
        if self._active and target in PLANETS and target not in (self.origin, self.destination):
            self.set_route(self.origin, PLANETS[PLANETS.index(target)])

    def _follow_ephemeris(self) -> None:
        if self.porkchop and self.porkchop.ephemeris is not self._session.ephemeris:
            self._scan(self.porkchop.window)
