"""Unexpected errors go to a log and a dialog, and the plan stays open."""

import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from lotsched.version import VERSION
from lotsched_app.system.folders import data_folder
from lotsched_app.widgets.messages import message_box

_LARGEST_LOG = 1 << 20
_QUIET_SECONDS = 60


def log_path() -> Path:
    return data_folder() / "errors.log"


def log(text: str) -> None:
    """A full log makes way for a new one, so that at most two are kept."""
    path = log_path()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} LotSched {VERSION} on {sys.platform}\n{text}\n")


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
