"""The Gantt chart with the charts that share its time axis, and a repeating wheel's ring beside them."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QSplitter

from lotsched.plan import Plan
from lotsched.plan.working_time import Span
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.capacity import CapacityChart
from lotsched_app.charts.days import next_days, next_week
from lotsched_app.charts.gantt import GanttChart
from lotsched_app.charts.lanes import has_stated_groups, lanes_of
from lotsched_app.charts.opening import opening_hours
from lotsched_app.charts.resource import ResourceChart
from lotsched_app.charts.ring import RingChart
from lotsched_app.charts.time_chart import TimeChart
from lotsched_app.results.selection import Selection

# Until the planner moves a divider, the other charts take no more than this share of the area.
_SHARE_OF_OTHERS = 0.195
# A view reaches a little into the day before its first, which is not the day that is meant.
_EDGE_SHARE = 0.02


class ChartArea(QSplitter):
    """`arranged` is sent when other machines are shown, or in another order."""

    arranged = Signal()

    def __init__(self, selection: Selection) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self._selection = selection
        self.gantt, self.capacity = GanttChart(), CapacityChart()
        self.resource, self.ring = ResourceChart(), RingChart()
        self.hidden_machines: set[str] = set()
        self._is_grouped: bool | None = None
        self._rows = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._shape: tuple[int, bool, bool] | None = None
        self._is_hand_sized = False
        # The view that the chart opened on, and the hour of now that it went by. None until it has opened.
        self._opening: tuple[Span, float] | None = None
        for chart in (self.gantt, self.capacity, self.resource):
            self._rows.addWidget(chart)
        for chart in (self.capacity, self.resource):
            self.gantt.link_time(chart)
        self.resource.show_x_labels(False)
        self.addWidget(self._rows)
        self.addWidget(self.ring)
        self.ring.setMinimumWidth(150)
        self.gantt.picked.connect(selection.pick)
        self.gantt.missed.connect(self._show_machine_of)
        self.gantt.marked.connect(self._follow_now)
        self.capacity.picked.connect(selection.select_runs)
        self.ring.picked.connect(selection.pick)
        selection.changed.connect(self._show_selection)
        selection.search_changed.connect(self._show_selection)
        for splitter in (self, self._rows):
            splitter.splitterMoved.connect(self._note_hand_sizing)

    def plot(self, bars: Bars) -> None:
        shares, repeats = bars.shop.plan.SHARES_LOAD, bars.shop.horizon is None
        old, hours, was_zoomed = self.gantt.timeline, self.gantt.hours_in_view(), self.gantt.is_zoomed
        self.gantt.plot(self._arranged(bars))
        view = self.gantt.time_range()
        limits = len(bars.shop.resources) + len(bars.shop.stores)
        self.capacity.setVisible(bool(limits))
        self.resource.setVisible(shares)
        self.ring.setVisible(repeats)
        # A hidden chart would hold the others to the limits of the last plan that it showed.
        for chart in (self.capacity, self.resource):
            chart.set_timeline(bars.timeline)
            chart.show_time(*view)
        if limits:
            self.capacity.plot(bars)
        if shares:
            self.resource.plot(bars)
        if repeats:
            self.ring.plot(bars)
        self._show_selection()
        self._align_names()
        if self._opening is None or old.clock is not bars.timeline.clock:
            self.show_opening()
        elif was_zoomed and old.squeezed != bars.timeline.squeezed:
            self.gantt.show_hours(*hours)
        if self._shape != (shape := (limits, shares, repeats)):
            self._shape, self._is_hand_sized = shape, False
            self._share_out()

    def start_afresh(self) -> None:
        """For another plan: all its machines, and its next few days."""
        self.hidden_machines, self._is_grouped, self._opening = set(), None, None
        for chart in (self.gantt, self.capacity):
            chart.scroll_lanes(-len(chart.lanes))
        self._rearrange()
        self.show_opening()

    def show_opening(self) -> None:
        """The next few days."""
        if (bars := self._selection.bars) is None:
            return
        if hours := opening_hours(bars, self.gantt.now):
            self.gantt.show_hours(*hours)
        else:
            self.gantt.fit()
        self._opening = (self.gantt.time_range(), self.gantt.now) if len(bars.row) else None

    def show_day(self) -> None:
        self._show_around(lambda plan, hour: next_days(plan, hour, 1))

    def show_week(self) -> None:
        self._show_around(next_week)

    def show_next_late_order(self) -> None:
        """Selects the late order that is due after the selected one, and starts again after the last."""
        if (bars := self._selection.bars) is None or not bars.due.late.any():
            return
        by_due = np.argsort(bars.due.x, kind="stable")
        late = by_due[bars.due.late[by_due]].tolist()
        last = max((late.index(row) for row in self._selection.orders if row in late), default=-1)
        order = late[(last + 1) % len(late)]
        self._selection.select_orders([order])
        self.gantt.bring_into_view(float(bars.due.x[order]), float(bars.due.x[order]))
        if self.gantt.bars and (lane := int(self.gantt.bars.due.lane[order])) >= 0:
            self.gantt.reveal_lane(lane)

    @property
    def is_grouped(self) -> bool:
        """Until the planner chooses, machines are grouped if the plan states groups."""
        if self._is_grouped is None:
            return self._selection.bars is not None and has_stated_groups(self._selection.bars.shop)
        return self._is_grouped

    def group_machines(self, grouped: bool) -> None:
        self._is_grouped = grouped
        self._rearrange()

    def hide_machines(self, hidden: set[str]) -> None:
        self.hidden_machines = hidden
        self._rearrange()

    def showEvent(self, event: QShowEvent) -> None:
        """A first schedule takes the place of a message, and the chart's keys should work at once."""
        super().showEvent(event)
        if (focused := self.window().focusWidget()) and focused.isAncestorOf(self):
            self.gantt.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_out()

    def _follow_now(self) -> None:
        """The line for now is set after the chart has opened. It moves the view only before the planner has."""
        if self._opening == (self.gantt.time_range(), 0.0) and self.gantt.now and not self._selection.runs:
            self.show_opening()

    def _show_around(self, span_from: Callable[[Plan, float], Span]) -> None:
        """From the selected run if that is in view, or else from now if that is, or else from the left edge."""
        if (bars := self._selection.bars) is None:
            return
        first, last = self.gantt.hours_in_view()
        hours = [*(bars.result.runs[row].start for row in self._selection.runs[:1]), self.gantt.now]
        hour = next((hour for hour in hours if first <= hour < last), first + _EDGE_SHARE * (last - first))
        self.gantt.show_hours(*span_from(bars.result.plan, hour))

    def _arranged(self, bars: Bars) -> Bars:
        lanes = lanes_of(bars.shop, self.hidden_machines, grouped=self.is_grouped)
        return bars if lanes == bars.arrangement else Bars(bars.result, squeezed=bars.timeline.squeezed, lanes=lanes)

    def _rearrange(self) -> None:
        if bars := self._selection.bars:
            marks = self.gantt.marks
            self.gantt.plot(self._arranged(bars))
            self.gantt.mark(marks)
            self._show_selection()
            self._align_names()
        self.arranged.emit()

    def _show_machine_of(self, row: int) -> None:
        if (bars := self._selection.bars) and (machine := bars.result.runs[row].machine) in self.hidden_machines:
            self.hide_machines(self.hidden_machines - {machine})

    def _align_names(self) -> None:
        width = max(self.gantt.name_width, 0 if self.capacity.isHidden() else self.capacity.name_width)
        charts: tuple[TimeChart, ...] = self.gantt, self.capacity, self.resource
        for chart in charts:
            chart.set_left_margin(width)

    def _note_hand_sizing(self) -> None:
        self._is_hand_sized = True

    def _share_out(self) -> None:
        if self._shape is None or self._is_hand_sized:
            return
        limits, shares, _ = self._shape
        ring = int(_SHARE_OF_OTHERS * self.width()) - self.handleWidth()
        self.setSizes([self.width() - self.handleWidth() - ring, ring])
        height = self.height() - self._rows.handleWidth()
        most = int(_SHARE_OF_OTHERS * self.height()) - self._rows.handleWidth()
        capacity = min(self.capacity.sizeHint().height(), most) if limits else 0
        self._rows.setSizes([height - capacity - most * shares, capacity, most * shares])

    def _show_selection(self) -> None:
        if self._selection.bars:
            self.gantt.emphasise(self._selection.emphasis())
            if not self.capacity.isHidden():
                self.capacity.select(self._selection.runs)
            self.ring.select(self._selection.runs if self._selection.bars.shop.horizon is None else ())
