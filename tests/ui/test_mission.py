import math

import numpy as np
import pytest
from PySide6.QtTest import QTest
from skyfield.framelib import ecliptic_J2000_frame

from skyview.catalog.lookup import find_target
from skyview.ui.screenshot import settle
from tests.oracles import skyfield_body, skyfield_kernel, skyfield_time, utc
from tests.qt import LEFT, centroid, choose, drag, enter, names, pixels, point, wheel


@pytest.fixture
def mission(make_window):
    return make_window("mission", time="2026-03-01")


def from_above(view, name, time):
    """Where a pinhole camera over the Sun, with the equinox to its right, sees a planet."""
    state = (skyfield_body(find_target(name)) - skyfield_kernel()[10]).at(skyfield_time(time))
    x, y, z = state.frame_xyz(ecliptic_J2000_frame).km
    scale = min(view.width(), view.height()) / 2 / math.tan(math.radians(20)) / (view.options.distance_km - z)
    return np.array([view.width() / 2 + scale * x, view.height() / 2 - scale * y])


def test_planets_are_drawn_and_picked_where_they_are(mission):
    view = mission.docks["orbit"].panel.view
    drag(view, (300, 100), (300, 500))  # tilts the camera until it looks straight down
    picture = pixels(view.picture())
    for name in ("Venus", "Earth", "Mars"):
        expected = from_above(view, name, mission.session.clock.time)
        assert math.dist(centroid(picture, *expected, 6), expected) < 1
    QTest.mouseClick(view, LEFT, pos=point(expected))
    assert mission.session.selection.name == "Mars"
    assert "Neptune" not in names(view)
    wheel(view, (100, 100), -14)
    assert "Neptune" in names(view)


def test_clicking_a_cell_draws_that_transfer(mission):
    panel, planner, view = (
        mission.docks["transfer"].panel,
        mission.workspace.transfer,
        mission.docks["orbit"].panel.view,
    )
    handbook = planner.porkchop.transfer(utc("2026-10-31").tdb_s, 292 * 86400.0)
    QTest.mouseClick(panel.plot.plot.viewport(), LEFT, pos=panel.plot.point_of(handbook).toPoint())
    assert float(panel.figures["c3_km2_s2"].text()) == pytest.approx(9.144, rel=0.01)
    drag(view, (300, 100), (300, 500))
    x, y = from_above(view, "Mars", planner.chosen.arrive).astype(int)
    near_arrival = pixels(view.picture())[y - 3 : y + 4, x - 3 : x + 4]
    assert (near_arrival[..., 1] - near_arrival[..., 0]).max() > 80
    QTest.mouseClick(panel.figures["arrive"], LEFT, pos=point((12, panel.figures["arrive"].height() / 2)))
    assert abs(mission.session.clock.time.seconds_since(planner.chosen.arrive)) < 1e-3


def test_the_planner_follows_the_selection_and_the_clock(mission, qtbot):
    panel = mission.docks["transfer"].panel
    enter(mission.search, "Venus")
    assert panel.destination.currentText() == "Venus"
    enter(mission.time_controls.date, "2040-01-01")
    qtbot.waitUntil(lambda: panel.first.text()[:4] in ("2039", "2040", "2041"))


def test_bad_input_is_explained_and_the_rest_stays(mission):
    panel = mission.docks["transfer"].panel
    enter(panel.last, "2020-01-01")
    assert "must come after the first" in panel.hint.text() and panel.last.text() == "2020-01-01"
    choose(panel.destination, "Earth")
    settle(mission.workspace)
    assert "two different bodies" in panel.hint.text() and mission.workspace.transfer.porkchop is None
