"""The orbit view with its buttons."""

import math
from functools import partial

from skyview.engine.constants import AU_KM
from skyview.model.orbit_options import PRESETS_DEG
from skyview.model.text import tr
from skyview.model.workspace import Workspace
from skyview.ui.orbit.view import OrbitView
from skyview.ui.widgets.actions import button, row_of
from skyview.ui.widgets.panel import Panel


class OrbitPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.view = OrbitView(workspace)
        change = workspace.orbit.change
        angles = [
            button(tr(name), partial(change, latitude=math.radians(degrees))) for name, degrees in PRESETS_DEG.items()
        ]
        scales = [
            button(tr(name), partial(change, distance_km=au * AU_KM)) for name, au in (("Inner", 5.6), ("Outer", 140))
        ]
        self.column.addLayout(row_of(*angles, None, *scales))
        self.column.addWidget(self.view, 1)
