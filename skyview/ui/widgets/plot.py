"""2D plots in the window's colours, with date axes that work in any era."""

from typing import Any

import pyqtgraph as pg

from skyview.formats.plot_scales import date_ticks
from skyview.formats.time_text import short_date
from skyview.ui import theme


class DateAxis(pg.AxisItem):  # type: ignore[misc]
    """Its values are day numbers (MJD)."""

    def tickValues(self, minVal: float, maxVal: float, size: float) -> list[tuple[float, list[int]]]:
        return [(1.0, date_ticks(max(minVal, -6e6), min(maxVal, 6e6), max(int(size / 95), 2)))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [short_date(round(value)) for value in values]


def make_plot(name: str, **axes: Any) -> Any:
    """A `PlotWidget` that stays where it is put: no menu, no panning."""
    pg.setConfigOptions(antialias=True, background=theme.BASE, foreground=theme.QUIET)
    plot = pg.PlotWidget(axisItems=axes, enableMenu=False)
    plot.setAccessibleName(name)
    plot.setMouseEnabled(False, False)
    plot.hideButtons()
    for side in ("left", "bottom"):
        plot.getAxis(side).enableAutoSIPrefix(False)
    return plot
