"""Two planets, ranges of dates, the porkchop plot, and the figures of the chosen transfer."""

from PySide6.QtWidgets import QGridLayout

from skyview.api.transfer import COLUMNS, leg_of
from skyview.engine.astrometry.bodies import PLANETS
from skyview.engine.astrometry.time import Time
from skyview.engine.constants import DAY_S
from skyview.engine.errors import SkyviewError
from skyview.engine.mission.porkchop import Window
from skyview.formats.numbers import parse_number
from skyview.formats.tables import MISSING
from skyview.formats.time_text import local_text, short_date
from skyview.formats.times import parse_time
from skyview.model.text import sentence, tr
from skyview.model.throttle import Throttle
from skyview.model.workspace import Workspace
from skyview.ui.transfer.plot import PorkchopPlot
from skyview.ui.widgets.actions import button, choice, row_of
from skyview.ui.widgets.panel import Panel
from skyview.ui.widgets.text import Field, PlainLabel, TimeLabel

_FIGURES = ("tof_days", "type", "c3_km2_s2", "vinf_arrive_km_s", "dla_deg", "rla_deg")


class TransferPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        session, planner = workspace.session, workspace.transfer
        super().__init__(planner.set_active)
        self._session, self._planner = session, planner
        planets = [tr(planet.name) for planet in PLANETS]
        self.origin, self.destination = choice(tr("From"), *planets), choice(tr("To"), *planets)
        for box in (self.origin, self.destination):
            box.activated.connect(self._apply_route)
        self.first, self.last = (
            Field(name, "0000-00-00", self._apply_window) for name in (tr("First departure"), tr("Last departure"))
        )
        self.shortest, self.longest = (
            Field(name, "00000", self._apply_window) for name in (tr("Shortest flight"), tr("Longest flight"))
        )
        self.propose = button(
            tr("Next window"),
            planner.propose_window,
            tr("Propose ranges for the next launch window after the clock's date"),
        )
        self.best = button(tr("Lowest C3"), self._choose_best, tr("Choose the best transfer in these ranges"))
        self.plot = PorkchopPlot()
        self.hint = PlainLabel(role="quiet", elided=True)
        self.figures = {name: TimeLabel(session.clock) for name in ("depart", "arrive", *_FIGURES)}

        self.column.addLayout(
            row_of(
                PlainLabel(tr("From")),
                self.origin,
                PlainLabel(tr("to")),
                self.destination,
                None,
                self.propose,
                self.best,
            )
        )
        ranges = (
            tr("Depart"),
            self.first,
            tr("to"),
            self.last,
            tr("  Flight"),
            self.shortest,
            tr("to"),
            self.longest,
            tr("days"),
        )
        self.column.addLayout(row_of(*(PlainLabel(part) if isinstance(part, str) else part for part in ranges), None))
        self.column.addWidget(self.plot, 1)
        self.column.addWidget(self.hint)
        titles = {"depart": "Depart", "arrive": "Arrive"} | {column.field: column.title for column in COLUMNS}
        grid = QGridLayout()
        grid.setVerticalSpacing(1)
        grid.setHorizontalSpacing(14)
        for column, (name, label) in enumerate(self.figures.items()):
            grid.addWidget(PlainLabel(tr(titles[name]), role="quiet"), 0, column)
            grid.addWidget(label, 1, column)
        self.column.addLayout(grid)

        self.plot.clicked.connect(planner.choose)
        self.plot.hovered.connect(self._read_out)
        planner.inputs_changed.connect(self._show_inputs)
        planner.result_changed.connect(self._show_result)
        planner.chosen_changed.connect(self._show_chosen)
        session.site_changed.connect(self._show_chosen)
        self._clock_line = Throttle(lambda: self.plot.show_clock(session.clock.time), 200, self)
        session.clock.changed.connect(self._move_clock_line)
        self._clock_line.request()
        self._show_inputs()
        self._show_result()

    def _move_clock_line(self) -> None:
        if self.isVisible() and abs(self._session.clock.time.tt_mjd - self.plot.clock_mjd) > 0.1:
            self._clock_line.request()

    def _apply_route(self) -> None:
        self._planner.set_route(PLANETS[self.origin.currentIndex()], PLANETS[self.destination.currentIndex()])

    def _apply_window(self) -> None:
        try:
            dates = (float(parse_time(field.text(), self._session.zone).tdb_s) for field in (self.first, self.last))
            flights = (parse_number(field.text(), "a flight time") * DAY_S for field in (self.shortest, self.longest))
            self._planner.set_window(Window(*dates, *flights))
        except SkyviewError as error:
            self.hint.show_as("problem", sentence(error))

    def _choose_best(self) -> None:
        self._planner.set_chosen(self._planner.optima[0])

    def _date(self, tdb_s: float) -> str:
        return short_date(self._session.zone.wall_clock(Time.from_tdb_s(tdb_s + 1)).mjd)

    def _show_inputs(self) -> None:
        planner = self._planner
        self.origin.setCurrentText(tr(planner.origin.name))
        self.destination.setCurrentText(tr(planner.destination.name))
        if window := planner.window:
            self.first.setText(self._date(window.first_depart_s))
            self.last.setText(self._date(window.last_depart_s))
            self.shortest.setText(f"{window.shortest_s / DAY_S:g}")
            self.longest.setText(f"{window.longest_s / DAY_S:g}")

    def _show_result(self) -> None:
        planner = self._planner
        self.plot.show_scan(
            planner.porkchop, planner.optima, "" if planner.porkchop or planner.problem else tr("Scanning…")
        )
        self.best.setEnabled(bool(planner.optima))
        advice = tr("Click the plot to draw that transfer in the orbit view. Stars mark the lowest C3.")
        self.hint.show_as("problem" if planner.problem else "quiet", planner.problem or advice)
        self._show_chosen()

    def _read_out(self, depart_tdb_s: float, tof_s: float) -> None:
        if self._planner.porkchop and tof_s > 0:
            transfer = self._planner.porkchop.transfer(depart_tdb_s, tof_s)
            text = tr("{}, {:.0f} days: C3 {:.2f} km²/s², arriving at {:.2f} km/s")
            self.hint.show_as(
                "quiet",
                text.format(self._date(depart_tdb_s), tof_s / DAY_S, transfer.c3_km2_s2, transfer.vinf_arrive_km_s),
            )

    def _show_chosen(self) -> None:
        planner, chosen = self._planner, self._planner.chosen
        if chosen is None or (chosen.origin, chosen.destination) != (planner.origin, planner.destination):
            self.plot.show_chosen(None)
            for label in self.figures.values():
                label.show_time(MISSING, None)
            return
        self.plot.show_chosen(chosen)
        for name, time in (("depart", chosen.depart), ("arrive", chosen.arrive)):
            self.figures[name].show_time(local_text(time, self._session.zone).rpartition(":")[0], time)
        leg = leg_of(chosen, self._session.ephemeris)
        for column in COLUMNS:
            if column.field in _FIGURES:
                self.figures[column.field].show_time(column.text(leg), None)
