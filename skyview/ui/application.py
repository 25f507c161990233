"""Starts Qt, and opens the window on a given view."""

import os
import signal
import sys
import traceback
from types import TracebackType

from PySide6.QtCore import QEvent, QMessageLogContext, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication, QWidget

from skyview.engine.errors import SkyviewError
from skyview.model.opening import Opening
from skyview.model.text import sentence, tr
from skyview.model.workspace import open_workspace
from skyview.ui.drawing.gl_support import request_opengl
from skyview.ui.main_window import MainWindow
from skyview.ui.theme import apply_theme


def _explain_fatal(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
    """Qt would abort with a core dump when it cannot reach the display."""
    if kind == QtMsgType.QtFatalMsg:
        print(
            "skyview: error: Qt cannot open the display; check DISPLAY, or use scripts/run to install its libraries",
            file=sys.stderr,
        )
        os._exit(2)
    print(message, file=sys.stderr)


def start_qt() -> QApplication:
    if isinstance(running := QApplication.instance(), QApplication):
        return running
    request_opengl()
    qInstallMessageHandler(_explain_fatal)
    application = QApplication(["skyview"])
    qInstallMessageHandler(None)
    application.setApplicationName("skyview")
    apply_theme(application)
    return application


def dispose(window: QWidget) -> None:
    """Deletes the window while Qt and its OpenGL contexts still exist."""
    window.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def run_window(opening: Opening, warnings: list[str]) -> None:
    application = start_qt()
    workspace = open_workspace(opening, remembers=True)
    room = application.primaryScreen().availableSize()
    window = MainWindow(workspace, opening.layout, (min(room.width(), 1600), min(room.height(), 960)))

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if not isinstance(error, SkyviewError):
            traceback.print_exception(error)
        known = isinstance(error, SkyviewError)
        workspace.session.problem.emit(
            sentence(error) if known else tr("Unexpected {}: {}").format(kind.__name__, error)
        )

    sys.excepthook = report
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler would wait for the next event
    for warning in (*warnings, *workspace.problems):
        window.messages.show_problem(sentence(warning))
    if opening.site_is_guess:
        window.invite_site_correction()
    if room.width() <= 1600 or room.height() <= 1000:
        window.showMaximized()
    else:
        window.show()
    workspace.session.clock.set_running(opening.time is None)
    QTimer.singleShot(600, window, window.warm_up)
    application.exec()
    sys.excepthook = sys.__excepthook__
    dispose(window)
