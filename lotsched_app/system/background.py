"""Work on other threads, with its progress and outcome delivered on the window's thread."""

import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import cache, partial
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, Signal, Slot
from PySide6.QtGui import QGuiApplication

T = TypeVar("T")
_WORKER_NICENESS = 10
_running: set["Task"] = set()


class _Relay(QObject):
    posted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.posted.connect(self._call, Qt.ConnectionType.QueuedConnection)

    @Slot(object)
    def _call(self, function: Callable[[], None]) -> None:
        function()


@cache
def _relay() -> _Relay:
    return _Relay()


class Task:
    """The work watches `stop` and may `report`. Setting `stop` still delivers its outcome; `cancel` does not."""

    def __init__(
        self,
        work: Callable[["Task"], Any],
        on_done: Callable[[Any], object],
        on_progress: Callable[[Any], object] | None,
        on_error: Callable[[Exception], object] | None,
    ) -> None:
        self.stop = threading.Event()
        self._cancelled = False
        self._on_progress = on_progress
        self._relay = _relay()
        self._thread = threading.Thread(target=self._run, args=(work, on_done, on_error or _raise), name="lotsched")

    def report(self, value: object) -> None:
        if self._on_progress:
            self._relay.posted.emit(partial(self._deliver, self._on_progress, value))

    def cancel(self) -> None:
        self._cancelled = True
        self.stop.set()

    def _run(
        self, work: Callable[["Task"], Any], on_done: Callable[[Any], object], on_error: Callable[[Exception], object]
    ) -> None:
        _give_way_to_the_window()
        try:
            finish = partial(self._finish, on_done, work(self))
        except Exception as error:
            finish = partial(self._finish, on_error, error)
        self._relay.posted.emit(finish)

    def _finish(self, receiver: Callable[[Any], object], value: object) -> None:
        self._thread.join()
        _running.discard(self)
        self._deliver(receiver, value)

    def _deliver(self, receiver: Callable[[Any], object], value: object) -> None:
        if not self._cancelled:
            receiver(value)


def _give_way_to_the_window() -> None:
    """A search fills every core. Only on Linux is a priority the thread's own, and handed on to those it starts."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _WORKER_NICENESS)


def _raise(error: Exception) -> None:
    raise error


def run_in_background(
    work: Callable[[Task], T],
    on_done: Callable[[T], object],
    *,
    on_progress: Callable[[Any], object] | None = None,
    on_error: Callable[[Exception], object] | None = None,
) -> Task:
    """`work` must touch no widget. Without `on_error`, what it raises is shown as an unexpected error."""
    task = Task(work, on_done, on_progress, on_error)
    _running.add(task)
    task._thread.start()
    return task


def run_and_wait(work: Callable[[], T]) -> T:
    """For a file that must be read or written before anything else happens. The window still paints meanwhile."""
    outcome: Future[T] = Future()
    loop = QEventLoop()
    outcome.add_done_callback(lambda _: loop.quit())
    run_in_background(lambda _: work(), outcome.set_result, on_error=outcome.set_exception)
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    QGuiApplication.restoreOverrideCursor()
    # The loop also ends when the application quits, and then the work is done here.
    return outcome.result() if outcome.done() else work()


def is_busy() -> bool:
    return bool(_running)


def finish_all() -> None:
    """Cancels all work and waits for its threads."""
    for task in _running:
        task.cancel()
    while _running:
        _running.pop()._thread.join()
