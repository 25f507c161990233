"""The planets on their orbits, and the chosen transfer."""

import numpy as np

from skyview.engine.arrays import Floats, floats
from skyview.engine.astrometry.bodies import SUN
from skyview.engine.mission.transfer import Transfers
from skyview.engine.orbits.planets import planetary_system
from skyview.formats.time_text import short_date
from skyview.model.text import tr
from skyview.model.workspace import Workspace
from skyview.ui.drawing.globes import body_colour
from skyview.ui.drawing.labels import Label, LabelPlacer
from skyview.ui.drawing.scene import Font, Pickable, Points, Scene, ring, segments_of, selection_brackets
from skyview.ui.orbit.camera import OrbitCamera

_BACKGROUND = (0.016, 0.022, 0.045, 1.0)
_SELECTION = (1.0, 0.80, 0.36, 1.0)
_TRANSFER = (0.38, 0.90, 0.82, 1.0)
_ORBIT_POINTS = 241


class OrbitComposer:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._labels = LabelPlacer()
        self._path: tuple[Transfers, Floats] | None = None

    def compose(self, width: float, height: float, shaded: bool) -> Scene:
        session, options = self._workspace.session, self._workspace.orbit.options
        camera = OrbitCamera(width, height, options.longitude, options.latitude, options.distance_km)
        scene, labels = Scene(width, height, _BACKGROUND, shaded), list[Label]()
        system = planetary_system(float(session.clock.time.tdb_s), session.ephemeris, _ORBIT_POINTS)
        bodies, positions = (SUN, *system.planets), np.vstack([np.zeros(3), system.positions_km])
        for planet, orbit in zip(system.planets, system.orbits_km, strict=True):
            ends, along = camera.project_segments(segments_of(orbit))
            chosen = planet == session.selection
            # Brightest just behind the planet, which shows which way it goes.
            scene.add_lines(
                ends,
                (*body_colour(planet), 0.95 if chosen else 0.7),
                1.7 if chosen else 1.2,
                0.3 + 0.7 * (along / _ORBIT_POINTS) ** 3,
            )
        if transfer := self._workspace.transfer.chosen:
            self._draw_transfer(scene, labels, camera, transfer)

        xy = camera.project(positions)
        shown = np.flatnonzero(np.isfinite(xy[:, 0]))
        radius = floats([7.0 if body == SUN else 4.5 if body.radius_km > 20_000 else 3.5 for body in bodies])
        colours = floats([(*body_colour(body), 1.0) for body in bodies])
        scene.items.append(Points(xy[shown], radius[shown], colours[shown], 0.6 * (shown == 0)))
        scene.pickables.append(Pickable(xy[shown], radius[shown], 0.0, lambda index: bodies[shown[index]]))
        for index in shown.tolist():
            body, (x, y) = bodies[index], xy[index].tolist()
            chosen = body == session.selection
            if chosen:
                scene.add_lines(selection_brackets(xy[index], float(radius[index])), _SELECTION, 1.4)
            colour = _SELECTION if chosen else (*body_colour(body), 1.0)
            labels.append(
                Label(
                    body.name,
                    tr(body.name),
                    x,
                    y,
                    Font(12, bold=chosen),
                    colour,
                    -1 if chosen else 20 - index if index else 0,
                    15 if chosen else 8,
                )
            )
        scene.items.append(self._labels.place(labels, [], width, height))
        return scene

    def _draw_transfer(self, scene: Scene, labels: list[Label], camera: OrbitCamera, transfer: Transfers) -> None:
        session = self._workspace.session
        if self._path is None or self._path[0] is not transfer:
            self._path = transfer, transfer.outline(400)
        path = self._path[1]
        scene.add_lines(camera.project_segments(segments_of(path))[0], _TRANSFER, 2.0)
        stops = [
            (
                path[0],
                tr("Leave {}, {}").format(
                    transfer.origin.name, short_date(session.zone.wall_clock(transfer.depart).mjd)
                ),
            ),
            (
                path[-1],
                tr("Reach {}, {}").format(
                    transfer.destination.name, short_date(session.zone.wall_clock(transfer.arrive).mjd)
                ),
            ),
        ]
        elapsed_s = floats(session.clock.time.tdb_s - transfer.depart_tdb_s)
        if 0 < elapsed_s < transfer.tof_s:
            stops.append((transfer.coast(elapsed_s)[0], tr("Spacecraft")))
        for position, text in stops:
            if np.isfinite(xy := camera.project(position)).all():
                scene.add_lines(segments_of(xy + 5 * ring(20)), _TRANSFER, 1.5)
                labels.append(Label(text, text, xy[0], xy[1], Font(11), _TRANSFER, 5.0, 9.0))
