"""Compiles the batch search in a child process, since compiling in ours would stall the window."""

import sys

from PySide6.QtCore import QObject, QProcess, Signal

from lotsched.solvers.batch.warm_up import kernels_ready
from lotsched_app.solving import PREPARE_KERNELS
from lotsched_app.system.log import log


def compile_command() -> list[str]:
    """A standalone build has no Python to call, only its own executable."""
    if getattr(sys, "frozen", False):
        return [sys.executable, PREPARE_KERNELS]
    # -P keeps files in the folder that the planner started from off the import path.
    return [sys.executable, "-P", "-m", "lotsched_app.main", PREPARE_KERNELS]


class Kernels(QObject):
    """If the child fails, the first solve compiles them itself."""

    settled = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._child: QProcess | None = None
        self.compiling = False

    def prepare(self) -> None:
        if self._child or kernels_ready():
            return
        program, *arguments = compile_command()
        self._child, self.compiling = QProcess(self), True
        self._child.finished.connect(self._finish)
        self._child.errorOccurred.connect(self._finish)
        self._child.start(program, arguments)

    def abandon(self) -> None:
        """What is compiled so far stays in the cache."""
        if self._child and self.compiling:
            self.compiling = False
            self._child.kill()
            self._child.waitForFinished()

    def _finish(self) -> None:
        if self._child and self.compiling:
            self.compiling = False
            if not kernels_ready():
                said = bytes(self._child.readAllStandardError().data()).decode(errors="replace")
                log(f"The batch search could not be prepared: {self._child.errorString()}\n{said}")
            self.settled.emit()
