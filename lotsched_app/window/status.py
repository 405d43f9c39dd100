"""The status bar: passing messages on the left, and how the solve stands on the right."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from lotsched import Progress, Result
from lotsched.plan.wording import figure
from lotsched_app.model.aim import is_costless, verdict_in_window
from lotsched_app.model.document import Document
from lotsched_app.solving.runner import Runner
from lotsched_app.solving.time_limit import applies, time_limit
from lotsched_app.widgets.layouts import named
from lotsched_app.widgets.messages import plain_label

_MESSAGE_MS, _TICK_MS, _STEPS = 10_000, 250, 1000


class Status(QStatusBar):
    """A solve that ends before the first tick is never shown as running."""

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__(sizeGripEnabled=False)
        self._document = document
        self.text = plain_label(role="muted")
        self.bar = named(QProgressBar(textVisible=False), "Time used")
        self.bar.setFixedSize(160, 6)
        self.bar.hide()
        self.addPermanentWidget(self.text)
        self.addPermanentWidget(self.bar)
        self.setContentsMargins(6, 0, 8, 0)
        self._progress, self._heard_at, self._limit = Progress(0.0), 0.0, 0.0
        self._ticks = QTimer(self, interval=_TICK_MS)
        self._ticks.timeout.connect(self._show_progress)
        document.flashed.connect(self._flash)
        document.solving_changed.connect(self._follow_solving)
        document.progress.connect(self._hear)
        document.superseded.connect(self.text.clear)
        runner.finished.connect(self._show_outcome)

    def _flash(self, message: str) -> None:
        self.showMessage(message, _MESSAGE_MS)

    def _follow_solving(self, solving: bool) -> None:
        self.text.clear()
        if solving:
            self._limit = time_limit()
            self._hear(Progress(0.0))
            self._ticks.start()
        else:
            self._ticks.stop()
            self.bar.hide()

    def _hear(self, progress: Progress) -> None:
        self._progress, self._heard_at = progress, time.perf_counter()

    def _show_progress(self) -> None:
        progress = self._progress
        seconds = min(progress.seconds + time.perf_counter() - self._heard_at, self._limit)
        is_timed = applies(self._document.draft) and not progress.paused
        plan = self._document.plan
        cost = None if plan and is_costless(plan) else progress.cost
        parts = [progress.note or "Solving", "" if cost is None else f"best so far {figure(cost)}"]
        self.text.setText("  ·  ".join(filter(None, [*parts, f"{seconds:.0f} of {self._limit:.0f} s" * is_timed])))
        self.bar.setRange(0, _STEPS * is_timed)
        self.bar.setValue(round(_STEPS * seconds / self._limit))
        self.bar.show()

    def _show_outcome(self, result: Result) -> None:
        took = f"{result.seconds:.1f} s" if result.seconds >= 0.1 else "under 0.1 s"
        follows = "  ·  solves again after each edit" * self._document.solves_itself
        self.text.setText(
            f"{'Solved' if result.keeps_rules else 'Ended'} in {took}: {verdict_in_window(result)}{follows}"
        )
