"""Unexpected errors go to a log and a dialog, and the plan stays open."""

import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from lotsched_app.system.log import log, log_path
from lotsched_app.widgets.messages import message_box

_QUIET_SECONDS = 60


class ErrorReporter(QObject):
    """An error that keeps coming, as one in painting does, is shown only once."""

    _must_keep = Signal()
    _caught = Signal(str, str)

    def __init__(self, window: QWidget, keep_work: Callable[[], None]) -> None:
        super().__init__(window)
        self._window, self._keep_work = window, keep_work
        self._last, self._last_at = "", 0.0
        self.dialog: QMessageBox | None = None
        self._must_keep.connect(self._keep)
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.report
        threading.excepthook = lambda caught: self.report(caught.exc_type, caught.exc_value, caught.exc_traceback)

    def report(self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if details != self._last or time.monotonic() - self._last_at > _QUIET_SECONDS:
            self._must_keep.emit()
            log(details)
            self._caught.emit(f"{kind.__name__}: {error}"[:300], details)
        self._last, self._last_at = details, time.monotonic()

    def _keep(self) -> None:
        # An error in here must not be reported again and again.
        with suppress(Exception):
            self._keep_work()

    def _show(self, summary: str, details: str) -> None:
        if self.dialog:
            return
        text = (
            "Your plan is still open. Save it, under a new name if you want to be sure of the old file.\n"
            f"{summary}\nThe details are in {log_path()}"
        )
        parent = QApplication.activeModalWidget() or self._window
        self.dialog = message_box(parent, "Something unexpected went wrong", text, "error", details)
        self.dialog.destroyed.connect(self._forget_dialog)
        self.dialog.open()

    def _forget_dialog(self) -> None:
        self.dialog = None
