"""The whole right side of the window."""

from PySide6.QtCore import QByteArray, Qt, QTimer, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from lotsched.plan import Finding, Place
from lotsched.solvers.job import Progress
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.gestures import Gestures
from lotsched_app.model.document import Document
from lotsched_app.results.chart_area import ChartArea
from lotsched_app.results.edits import ScheduleEdits
from lotsched_app.results.empty import EmptyState
from lotsched_app.results.figure_strip import FigureStrip
from lotsched_app.results.figures import key_figures
from lotsched_app.results.selection import Selection
from lotsched_app.results.tabs import ResultTabs
from lotsched_app.system.folders import preferences
from lotsched_app.widgets.layouts import down

_SQUEEZED = "charts/squeeze_time_off"

# While a search fills the cores, a result is shown in steps, so that the window answers in between.
_PAINT_AFTER_MS, _TABS_AFTER_MS = 30, 150


class ResultsPanel(QWidget):
    """`refreshed` is sent when what can be done with the schedule may have changed."""

    refreshed = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.squeezed = preferences().value(_SQUEEZED, True, bool) is True
        self.selection = Selection(self)
        self.edits = ScheduleEdits(document, self.selection, self)
        self.figures, self.empty, self.charts = FigureStrip(), EmptyState(document), ChartArea(self.selection)
        self.tabs = ResultTabs(document, self.selection, self.edits)
        self.gestures = Gestures(self.charts.gantt)
        self._lay_out()
        self.gestures.edited.connect(self.edits.commit)
        self.gestures.refused.connect(document.flash)
        self.gestures.reordered.connect(self.edits.reorder)
        self.charts.ring.reordered.connect(self.edits.reorder)
        self.tabs.findings.followed.connect(self._follow)
        self.tabs.runs.table.chosen.connect(self._reveal_runs)
        self.tabs.orders.table.chosen.connect(self._reveal_orders)
        document.loaded.connect(self._start_afresh)
        document.result_changed.connect(self._show_result)
        document.plan_changed.connect(self._show_state)
        document.solving_changed.connect(self._show_state)
        document.progress.connect(self._show_progress)
        document.place_requested.connect(self._go_to)
        self._show_result()

    def add_tab(self, widget: QWidget, title: str) -> None:
        self.tabs.addTab(widget, title)

    def show_tab(self, widget: QWidget) -> None:
        self.tabs.bring_forward(widget)

    def squeeze_time_off(self, squeezed: bool) -> None:
        self.squeezed = squeezed
        preferences().setValue(_SQUEEZED, squeezed)
        self._plot()
        self._show_state()

    def save_layout(self) -> QByteArray:
        return self._halves.saveState()

    def restore_layout(self, layout: QByteArray) -> None:
        self._halves.restoreState(layout)

    def _lay_out(self) -> None:
        self._stage = QStackedWidget()
        self._stage.addWidget(self.empty)
        self._stage.addWidget(self.charts)
        self._halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for half, share in ((self._stage, 2), (self.tabs, 1)):
            self._halves.addWidget(half)
            self._halves.setStretchFactor(self._halves.count() - 1, share)
        self._halves.setSizes([375, 195])
        layout = down(0, self)
        layout.addWidget(self.figures)
        layout.addWidget(self._halves, 1)

    def _start_afresh(self) -> None:
        self.selection.select_runs([])
        self.tabs.start_afresh()
        self.charts.start_afresh()
        self._show_state()

    def _show_result(self) -> None:
        shown = self.selection.bars
        if self._document.result is not (shown and shown.result):
            self._plot()
        self._show_state()

    def _plot(self) -> None:
        result = self._document.result
        bars = Bars(result, squeezed=self.squeezed and bool(result.plan.clock)) if result and result.account else None
        self.selection.move_to(bars, keep=not self._document.solving)
        if bars:
            self.charts.plot(bars)
        self._stage.setCurrentWidget(self.charts if bars else self.empty)
        if bars and self._document.solving:
            self.charts.setUpdatesEnabled(False)
            QTimer.singleShot(_PAINT_AFTER_MS, self.charts, lambda: self.charts.setUpdatesEnabled(True))

    def _show_state(self) -> None:
        document, bars = self._document, self.selection.bars
        self.edits.refresh()
        self.gestures.set_editor(self.edits.editor)
        self.charts.ring.editable = self.edits.editor is not None
        self.figures.setVisible(bars is not None)
        if bars:
            stale = document.out_of_date
            figures = key_figures(bars.result, document.schedule, out_of_date=stale, solving=document.solving)
            self.figures.show_figures(figures, is_stale=stale)
        else:
            self.empty.refresh()
        if document.solving and bars:
            QTimer.singleShot(_TABS_AFTER_MS, self.tabs, self.tabs.refresh)
        else:
            self.tabs.refresh()
        self.refreshed.emit()

    def _show_progress(self, progress: Progress) -> None:
        if self.selection.bars is None:
            self.empty.refresh(progress.note)

    def _go_to(self, place: Place) -> None:
        bars = self.selection.bars
        if bars and place.table == "runs" and place.row is not None and place.row < len(bars.result.runs):
            self.selection.select_runs([place.row])
            self.charts.gantt.reveal(place.row)

    def _follow(self, finding: Finding) -> None:
        """Shows the order, product and moment that a finding is about, and then its cell or run."""
        bars, place = self.selection.bars, finding.place
        if bars and not self._document.problems:
            if place and place.table == "orders" and place.row is not None:
                rows = bars.shop.due_rows
                self.selection.select_orders([rows.index(place.row)] if place.row in rows else [])
            elif place and place.table == "products" and place.row is not None:
                self.selection.select_runs(bars.row[bars.product == place.row].tolist())
            if finding.hour is not None:
                x = float(bars.timeline.x(max(finding.hour, 0.0)))
                self.charts.gantt.bring_into_view(x, x)
        if place:
            self._document.go_to(place)

    def _reveal_runs(self, rows: list[int]) -> None:
        if len(rows) == 1:
            self.charts.gantt.reveal(rows[0])

    def _reveal_orders(self, rows: list[int]) -> None:
        if len(rows) == 1 and (bars := self.selection.bars):
            x = float(bars.due.x[rows[0]])
            self.charts.gantt.bring_into_view(x, x)
