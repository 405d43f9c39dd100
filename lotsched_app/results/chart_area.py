"""The Gantt chart with the charts that share its time axis, and a repeating wheel's ring beside them."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QSplitter

from lotsched_app.charts.bars import Bars
from lotsched_app.charts.capacity import CapacityChart
from lotsched_app.charts.gantt import GanttChart
from lotsched_app.charts.resource import ResourceChart
from lotsched_app.charts.ring import RingChart
from lotsched_app.charts.stock import StockChart
from lotsched_app.charts.time_chart import TimeChart
from lotsched_app.results.selection import Selection

_MOST_LIMIT_LANES = 8
# Pixels above its least height that a machine's lane needs for its bars to show names.
_ROOM_FOR_NAMES = 6


class ChartArea(QSplitter):
    def __init__(self, selection: Selection) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self._selection = selection
        self.gantt, self.resource, self.stock, self.ring = GanttChart(), ResourceChart(), StockChart(), RingChart()
        self.capacity = CapacityChart()
        self._rows = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._shape: tuple[int, int, bool, bool] | None = None
        self._is_hand_sized = False
        for chart in (self.gantt, self.capacity, self.resource, self.stock):
            self._rows.addWidget(chart)
        for chart in (self.capacity, self.resource, self.stock):
            self.gantt.link_time(chart)
        self.resource.show_x_labels(False)
        self.addWidget(self._rows)
        self.addWidget(self.ring)
        self.ring.setMinimumWidth(150)
        self.stock_view = QComboBox(maxVisibleItems=20)
        self.stock_view.setAccessibleName("What the stock chart shows")
        self.stock_view.setStyleSheet("QComboBox { min-height: 0; padding-top: 0; padding-bottom: 0 }")
        self.stock_view.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.stock_view.setMinimumContentsLength(9)
        self.stock.set_corner(self.stock_view)
        self._views: list[tuple[str, str]] = []
        self.stock_view.currentIndexChanged.connect(self._plot_stock)
        self.gantt.picked.connect(selection.pick)
        self.capacity.picked.connect(selection.select_runs)
        self.ring.picked.connect(selection.pick)
        selection.changed.connect(self._show_selection)
        selection.search_changed.connect(self._show_selection)
        for splitter in (self, self._rows):
            splitter.splitterMoved.connect(self._note_hand_sizing)

    def plot(self, bars: Bars) -> None:
        shares, repeats = bars.shop.plan.SHARES_LOAD, bars.shop.horizon is None
        self.gantt.plot(bars)
        limits = len(bars.shop.resources) + len(bars.shop.stores)
        self.capacity.setVisible(bool(limits))
        self.resource.setVisible(shares)
        if limits:
            self.capacity.plot(bars)
        self.ring.setVisible(repeats)
        if shares:
            self.resource.plot(bars)
        if repeats:
            self.ring.plot(bars)
        self._list_views(bars)
        self._show_selection()
        # A hidden chart keeps the limits of the last plan that it showed, and would hold the others to them.
        shown: list[TimeChart] = [self.gantt, self.stock, *[self.resource] * shares, *[self.capacity] * bool(limits)]
        for chart in shown:
            chart.set_left_margin(max(self.gantt.name_width, self.capacity.name_width * bool(limits)))
            if chart.time_range() != self.gantt.time_range():
                chart.show_time(*self.gantt.time_range())
        if self._shape != (shape := (len(bars.lanes), limits, shares, repeats)):
            self._shape, self._is_hand_sized = shape, False
            self._share_out()

    def start_afresh(self) -> None:
        """For another plan: no zoom, and stock by product."""
        self.gantt.fit()
        for chart in (self.gantt, self.capacity):
            chart.scroll_lanes(-len(chart.lanes))
        self.stock_view.setCurrentIndex(0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_out()

    def _note_hand_sizing(self) -> None:
        self._is_hand_sized = True

    def _share_out(self) -> None:
        """The Gantt chart gets the height that its lanes need, up to most of it."""
        if self._shape is None or self._is_hand_sized:
            return
        (lanes, limits, shares, _), height = self._shape, self.height()
        ring = min(height - self.ring.header_height + 12, int(0.36 * self.width()))
        self.setSizes([self.width() - ring, ring])
        least, roomy = (self.gantt.margins_height + lanes * lane for lane in (self.gantt.least_lane_height, 64))
        gantt = int(
            min(
                max(least, min(roomy, (0.42 if shares else 0.52 if lanes < 5 else 0.66) * height)),
                (0.5 if shares else 0.75) * height,
            )
        )
        resource = int(0.42 * (height - gantt)) * shares
        capacity = 0
        if limits:
            lane, room = self.capacity.least_lane_height + 2, height - self.stock.minimumHeight()
            wanted = self.capacity.margins_height + lane * min(max(limits, 2), _MOST_LIMIT_LANES)
            capacity = max(
                min(wanted, room - least - lanes * _ROOM_FOR_NAMES),
                min(wanted, self.capacity.margins_height + 3 * lane),
            )
            gantt = min(gantt, room - capacity - 2 * self._rows.handleWidth())
        self._rows.setSizes([gantt, capacity, resource, height - gantt - capacity - resource])

    def _list_views(self, bars: Bars) -> None:
        views = [("By product", "products")]
        if any(item.unit_value for item in bars.shop.items.values()):
            views.append(("Total value", "value"))
        views += [(name, "store") for name in bars.shop.stores]
        if len(bars.products) > 1:
            views += [("Total quantity", "quantity"), *((name, "one") for name in sorted(bars.products))]
        if views != self._views:
            chosen = self._views[self.stock_view.currentIndex()] if self._views else None
            self._views = views
            self.stock_view.blockSignals(True)
            self.stock_view.clear()
            self.stock_view.addItems([label for label, _ in views])
            self.stock_view.setCurrentIndex(views.index(chosen) if chosen in views else 0)
            self.stock_view.blockSignals(False)
            self.stock_view.view().setMinimumWidth(min(self.stock_view.view().sizeHintForColumn(0) + 30, 400))
            self.stock_view.setVisible(len(views) > 1)

    def _show_selection(self) -> None:
        if self._selection.bars:
            self.gantt.emphasise(self._selection.emphasis())
            if not self.capacity.isHidden():
                self.capacity.select(self._selection.runs)
            self.ring.select(self._selection.runs if self._selection.bars.shop.horizon is None else ())
            self._plot_stock()

    def _plot_stock(self) -> None:
        if (bars := self._selection.bars) and self._views:
            label, view = self._views[self.stock_view.currentIndex()]
            if view in ("value", "quantity"):
                self.stock.plot(bars, "value" if view == "value" else "quantity")
            elif view == "store":
                self.stock.plot(bars, "store", [label])
            else:
                self.stock.plot(bars, "products", {label} if view == "one" else self._selection.products())
