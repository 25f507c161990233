"""The dock panels and the three layouts. A panel is built, and its libraries loaded, when it is first seen."""

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from skyview.model.text import tr
from skyview.model.workspace import Workspace
from skyview.ui.widgets.panel import Panel

_LEFT, _RIGHT, _BOTTOM = (
    Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea, Qt.DockWidgetArea.BottomDockWidgetArea,
)  # fmt: skip


def _details(workspace: Workspace) -> Panel:
    from skyview.ui.details.panel import DetailsPanel

    return DetailsPanel(workspace.session)


def _riseset(workspace: Workspace) -> Panel:
    from skyview.ui.riseset.panel import RiseSetPanel

    return RiseSetPanel(workspace.riseset)


def _orbit(workspace: Workspace) -> Panel:
    from skyview.ui.orbit.panel import OrbitPanel

    return OrbitPanel(workspace)


def _transfer(workspace: Workspace) -> Panel:
    from skyview.ui.transfer.panel import TransferPanel

    return TransferPanel(workspace.session, workspace.transfer)


# Title, key, builder, and where it goes when a layout has no place for it.
PANELS: dict[str, tuple[str, str, Callable[[Workspace], Panel], Qt.DockWidgetArea]] = {
    "details": ("Details", "F2", _details, _RIGHT),
    "riseset": ("Rise/Transit/Set", "F3", _riseset, _BOTTOM),
    "orbit": ("Orbit", "F4", _orbit, _RIGHT),
    "transfer": ("Transfer", "F5", _transfer, _BOTTOM),
}


@dataclass(frozen=True)
class Layout:
    """Each area holds a stack of tabbed panels, the first on top, and a share of the window."""

    title: str
    shows_sky: bool
    areas: dict[Qt.DockWidgetArea, tuple[tuple[str, ...], float]] = field(default_factory=dict)


LAYOUTS = {
    "observe": Layout("Observe", True, {_RIGHT: (("details",), 0.205), _BOTTOM: (("riseset",), 0.29)}),
    "mission": Layout("Mission", False, {_LEFT: (("orbit",), 0.47), _RIGHT: (("transfer", "details"), 0.53)}),
    "classroom": Layout("Classroom", True, {_RIGHT: (("orbit",), 0.42)}),
}


class Dock(QDockWidget):
    def __init__(self, name: str, workspace: Workspace) -> None:
        super().__init__(tr(PANELS[name][0]))
        self.setObjectName(name)
        self._name, self._workspace = name, workspace
        self._panel: Panel | None = None
        self.setWidget(QWidget())
        self.visibilityChanged.connect(self._seen)

    @property
    def panel(self) -> Panel:
        if self._panel is None:
            placeholder, self._panel = self.widget(), PANELS[self._name][2](self._workspace)
            self.setWidget(self._panel)
            if placeholder:
                placeholder.deleteLater()
        return self._panel

    def _seen(self, visible: bool) -> None:
        if visible or self._panel:
            self.panel.set_watched(visible)


def arrange(window: QMainWindow, docks: dict[str, Dock], layout: Layout) -> None:
    placed = {name: area for area, (names, _) in layout.areas.items() for name in names}
    for dock in docks.values():
        dock.setFloating(False)
        window.removeDockWidget(dock)
    if sky := window.centralWidget():
        sky.setVisible(layout.shows_sky)
    tops: dict[Qt.DockWidgetArea, Dock] = {}
    for name in dict.fromkeys([*placed, *docks]):
        area = placed.get(name, PANELS[name][3])
        window.addDockWidget(area, docks[name])
        if area in tops:
            window.tabifyDockWidget(tops[area], docks[name])
        tops.setdefault(area, docks[name])
    for name in reversed(placed):
        docks[name].show()
    for area, (names, share) in layout.areas.items():
        docks[names[0]].raise_()
        across = area != _BOTTOM
        size = round(share * (window.width() if across else window.height()))
        window.resizeDocks([docks[names[0]]], [size], Qt.Orientation.Horizontal if across else Qt.Orientation.Vertical)
