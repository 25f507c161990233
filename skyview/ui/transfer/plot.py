"""The porkchop plot."""

from typing import Any

import contourpy
import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from skyview.engine.arrays import Floats
from skyview.engine.astrometry.time import Time
from skyview.engine.constants import DAY_S, J2000_JD, MJD_ZERO_JD
from skyview.engine.mission.porkchop import Porkchop
from skyview.engine.mission.transfer import Transfers
from skyview.formats.plot_scales import contour_levels
from skyview.model.text import tr
from skyview.ui import theme
from skyview.ui.widgets.plot import DateAxis, make_plot

_J2000_MJD = J2000_JD - MJD_ZERO_JD


def _plot_xy(transfer: Transfers) -> tuple[float, float]:
    return float(transfer.depart_tdb_s) / DAY_S + _J2000_MJD, float(transfer.tof_s) / DAY_S


class PorkchopPlot(QWidget):
    """Its signals give a departure (TDB seconds from J2000) and a flight time (seconds)."""

    clicked = Signal(float, float)
    hovered = Signal(float, float)

    def __init__(self) -> None:
        super().__init__()
        self.plot = make_plot(tr("Porkchop plot"), bottom=DateAxis("bottom"))
        self.plot.setLabels(bottom=tr("Departure"), left=tr("Flight time (days)"))
        self.plot.setCursor(Qt.CursorShape.CrossCursor)
        # Its red rises steadily, so it still reads in night mode.
        self._colours = pg.colormap.get("magma")
        self._image = pg.ImageItem(axisOrder="col-major")
        self._contours = pg.PlotCurveItem(pen=pg.mkPen(0, 0, 0, 130), connect="finite")
        self._optima = pg.ScatterPlotItem(symbol="star", size=13, pen=pg.mkPen("#000"), brush="#5fe0d0")
        self._chosen = pg.ScatterPlotItem(symbol="o", size=15, pen=pg.mkPen("#3aa0ff", width=2.5), brush=None)
        self._today = pg.InfiniteLine(
            pen=pg.mkPen(theme.LINK, style=Qt.PenStyle.DashLine), label=tr("clock"), labelOpts={"position": 0.04}
        )
        self._message = pg.TextItem(color=theme.QUIET, anchor=(0.5, 0.5))
        self._labels: list[pg.TextItem] = []
        for item in (self._image, self._contours, self._optima, self._chosen, self._today, self._message):
            self.plot.addItem(item, ignoreBounds=True)
        self._bar = pg.ColorBarItem(values=(0, 8), width=12, interactive=False, label="C3 (km²/s²)", colorMapMenu=False)
        self._bar.setImageItem([], insert_in=self.plot.getPlotItem())
        self.plot.scene().sigMouseClicked.connect(lambda event: self._emit(self.clicked, event.scenePos()))
        self.plot.scene().sigMouseMoved.connect(lambda position: self._emit(self.hovered, position))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.plot)
        self.setMinimumHeight(150)

    def point_of(self, transfer: Transfers) -> QPointF:
        """Where a transfer is on the plot's viewport."""
        return QPointF(self.plot.mapFromScene(self.plot.getViewBox().mapViewToScene(QPointF(*_plot_xy(transfer)))))

    def _emit(self, signal: Any, position: QPointF) -> None:
        box = self.plot.getViewBox()
        if box.sceneBoundingRect().contains(position):
            point = box.mapSceneToView(position)
            signal.emit((point.x() - _J2000_MJD) * DAY_S, point.y() * DAY_S)

    @property
    def clock_mjd(self) -> float:
        return float(self._today.value())

    def show_clock(self, time: Time) -> None:
        self._today.setValue(float(time.tt_mjd))

    def show_chosen(self, transfer: Transfers | None) -> None:
        self._chosen.setData(pos=[_plot_xy(transfer)] if transfer else [])

    def show_scan(self, porkchop: Porkchop | None, optima: list[Transfers], message: str) -> None:
        while self._labels:
            self.plot.removeItem(self._labels.pop())
        self._optima.setData(pos=[_plot_xy(transfer) for transfer in optima])
        self._message.setText(message)
        self._message.setPos(self.plot.viewRect().center())
        for item in (self._image, self._contours):
            item.setVisible(porkchop is not None)
        if porkchop is None:
            return
        x, y, c3 = porkchop.depart_tdb_s / DAY_S + _J2000_MJD, porkchop.tof_s / DAY_S, porkchop.c3_km2_s2
        levels = contour_levels(c3)
        rank = np.interp(np.nan_to_num(c3, nan=np.inf), levels, range(len(levels)))
        shades = self._colours.map(np.linspace(0.98, 0.16, 256))
        shades[-1, 3] = 0
        self._image.setImage(shades[(rank * 255 / (len(levels) - 1)).astype(int)], levels=(0, 255))
        cell_x, cell_y = x[1] - x[0], y[1] - y[0]
        self._image.setRect(QRectF(x[0] - cell_x / 2, y[0] - cell_y / 2, np.ptp(x) + cell_x, np.ptp(y) + cell_y))
        self._bar.setColorMap(pg.ColorMap(np.linspace(0, 1, 255), shades[:-1]))
        self._bar.axis.setTicks([[(index, f"{level:g}") for index, level in enumerate(levels)]])
        self._draw_contours(x, y, c3, levels)
        self.plot.setRange(xRange=(x[0], x[-1]), yRange=(y[0], y[-1]), padding=0)

    def _draw_contours(self, x: Floats, y: Floats, c3: Floats, levels: list[float]) -> None:
        tracer = contourpy.contour_generator(x, y, np.ma.masked_invalid(c3.T), line_type="Separate")
        pieces = [np.full((1, 2), np.nan)]
        for index, level in enumerate(levels):
            lines = [np.array(line) for line in tracer.lines(level)]
            pieces += [part for line in lines for part in (line, pieces[0])]
            if lines and len(longest := max(lines, key=len)) > 60 and index < len(levels) - 1:
                label = pg.TextItem(f"{level:g}", color="#000" if index < 4 else "#fff", anchor=(0.5, 0.5))
                label.setPos(*longest[len(longest) // 2])
                self.plot.addItem(label, ignoreBounds=True)
                self._labels.append(label)
        self._contours.setData(*np.concatenate(pieces).T, connect="finite")
