"""The orbit view, and the mouse and keys that move its camera."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent

from skyview.engine.arrays import norm
from skyview.engine.astrometry.targets import Orbiter, Target
from skyview.model.orbit_options import OrbitOptions
from skyview.model.text import tr
from skyview.model.workspace import Workspace
from skyview.ui.drawing.scene import Scene
from skyview.ui.drawing.scene_view import ARROWS, ZOOM_A_NOTCH, SceneView
from skyview.ui.orbit.composer import OrbitComposer

_TURN_A_PIXEL = 0.006
_FIT = 3.6  # the distance, in radii, from which a circle fills the view with room for labels


class OrbitView(SceneView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.session)
        self._workspace, self._model = workspace, workspace.orbit
        self._composer = OrbitComposer(workspace)
        self._last = QPointF()
        self.setAccessibleName(tr("Orbits"))
        for signal in (self._model.changed, self.session.sky_changed, self.session.selection_changed):
            signal.connect(self.redraw)
        workspace.transfer.chosen_changed.connect(self._frame_transfer)
        self.session.look_requested.connect(self._frame_target)
        self._frame_transfer()

    @property
    def options(self) -> OrbitOptions:
        return self._model.options

    def compose(self, shaded: bool) -> Scene:
        return self._composer.compose(self.width(), self.height(), shaded)

    def _frame_transfer(self) -> None:
        if transfer := self._workspace.transfer.chosen:
            self._model.change(distance_km=_FIT * float(norm(transfer.outline(40)).max()))
        self.redraw()

    def _frame_target(self, target: Target) -> None:
        if isinstance(target, Orbiter) and target.kind != "star":
            position = target.heliocentric_state(self.session.clock.time.tdb_s, self.session.ephemeris)[0]
            self._model.change(distance_km=_FIT * float(norm(position)))

    def begin_drag(self, point: QPointF) -> None:
        self._last = point

    def drag(self, point: QPointF) -> None:
        moved, self._last = point - self._last, point
        self._turn(moved.x(), moved.y())

    def _turn(self, right: float, down: float) -> None:
        options = self._model.options
        self._model.change(
            longitude=options.longitude - right * _TURN_A_PIXEL, latitude=options.latitude + down * _TURN_A_PIXEL
        )

    def zoom(self, notches: float, point: QPointF | None = None) -> None:
        self._model.change(distance_km=self._model.options.distance_km / ZOOM_A_NOTCH**notches)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if arrow := ARROWS.get(Qt.Key(event.key())):
            self._turn(-12 * arrow[0], -12 * arrow[1])
        else:
            super().keyPressEvent(event)
