"""Cost and bound over time during a solve."""

from PySide6.QtCore import Signal

from lotsched.solvers.job import Progress
from lotsched_app.charts.progress import ProgressChart
from lotsched_app.model.aim import is_costless
from lotsched_app.model.document import Document
from lotsched_app.results.pages.page import Page
from lotsched_app.results.selection import Selection

# A solve that is over sooner has nothing to watch.
_SECONDS_WORTH_WATCHING = 0.7


class ProgressPage(Page):
    became_worth_watching = Signal()

    def __init__(self, document: Document, selection: Selection) -> None:
        chart = ProgressChart()
        super().__init__(document, selection, chart)
        self.chart = chart
        self._is_worth_watching = False
        document.progress.connect(self._add)
        document.solving_changed.connect(self._start_or_end)
        document.result_changed.connect(self._add_result)
        document.loaded.connect(self._restart)

    def title(self) -> str | None:
        return "Search" if self._is_worth_watching else None

    def fill(self) -> None:
        self.chart.redraw()

    def _restart(self) -> None:
        self._is_worth_watching = False
        self.chart.restart()

    def _start_or_end(self, solving: bool) -> None:
        if solving:
            self._restart()

    def _add(self, progress: Progress) -> None:
        # A repeating wheel's cost is for one cycle, and the cycle changes as the search goes on.
        if self.document.plan is None or self.document.plan.settings.horizon_hours is None:
            return
        if is_costless(self.document.plan):
            return
        self.chart.add(progress.seconds, progress.cost, progress.lower_bound)
        if self.chart.costs and progress.seconds >= _SECONDS_WORTH_WATCHING and not self._is_worth_watching:
            self._is_worth_watching = True
            self.became_worth_watching.emit()

    def _add_result(self) -> None:
        """The last figures come with the result, not as progress."""
        result = self.document.result
        if self.chart.costs and result and result.keeps_rules and result.seconds > self.chart.seconds:
            self.chart.add(result.seconds, result.cost, result.lower_bound)
