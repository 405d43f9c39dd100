"""Collects garbage on the window's thread only: a widget that is freed on a worker thread crashes Qt."""

import gc

from PySide6.QtCore import QObject, QTimer

from lotsched_app.system import background

_INTERVAL_MS = 250
_YOUNG_OBJECTS = 2_000
_TURNS_BETWEEN_FULL_COLLECTIONS = 30


class GarbageCollector(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        # What is loaded by now lives until the end, and looking through it again would stall the window.
        gc.freeze()
        timer = QTimer(self, interval=_INTERVAL_MS)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        young, _, turns = gc.get_count()
        if young > _YOUNG_OBJECTS:
            gc.collect(2 if turns > _TURNS_BETWEEN_FULL_COLLECTIONS and not background.is_busy() else 1)
