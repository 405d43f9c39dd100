"""The Gantt chart of a result. It is read-only; `gestures.py` adds editing."""

import math

import numpy as np
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QScrollBar, QWidget

from lotsched.schedule import Result
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.chart import RIGHT_MARGIN, tooltip
from lotsched_app.charts.frame import Frame, bar_rect
from lotsched_app.charts.gantt_painter import Emphasis, GanttPainter, gantt_keys
from lotsched_app.charts.ghost import Ghost, draw_ghost
from lotsched_app.charts.hover import order_details, run_details
from lotsched_app.charts.legend import Key
from lotsched_app.charts.ticks import Ticks
from lotsched_app.charts.time_chart import TimeChart
from lotsched_app.overrides import contained

_REACH_PIXELS = 3
_WIDEST_NAMES = 150


class GanttChart(TimeChart):
    """`picked` gives the row of the run that was clicked or stepped to (or -1), and whether it adds to a selection."""

    picked = Signal(int, bool)
    _scroll: QScrollBar | None = None
    _painter: GanttPainter | None = None

    def __init__(self, result: Result | None = None, parent: QWidget | None = None) -> None:
        super().__init__("Gantt chart", parent)
        self.bars: Bars | None = None
        self.emphasis = Emphasis()
        self._ghost: Ghost | None = None
        self._pressed_at: QPoint | None = None
        self.name_width = 56
        self.canvas.invertY(True)
        self._scroll = QScrollBar(Qt.Orientation.Vertical, self)
        self._scroll.valueChanged.connect(self._lay_lanes)
        self.set_result(result)

    def set_result(self, result: Result | None) -> None:
        self.plot(Bars(result) if result else None)

    def plot(self, bars: Bars | None) -> None:
        if bars and (self.bars is None or bars.lanes != self.bars.lanes):
            self.relabel()
        self.bars = bars
        self._painter = GanttPainter(self.bars, self.look) if self.bars else None
        self.emphasis, self._ghost = Emphasis(), None
        if self.bars:
            widest = max(map(self.fontMetrics().horizontalAdvance, self.bars.lanes))
            self.name_width = max(56, min(widest, _WIDEST_NAMES) + 18)
            self.set_left_margin(self.name_width)
            self.set_timeline(self.bars.timeline)
        self._lay_lanes()
        self.redraw()

    @property
    def least_lane_height(self) -> int:
        return int(self.fontMetrics().height()) - 1

    def header(self) -> tuple[str, list[Key]]:
        if self.bars is None or self.emphasis.note:
            return "Schedule", [Key(self.emphasis.note)]
        return "Schedule", gantt_keys(self.bars, self.look)

    def emphasise(self, emphasis: Emphasis) -> None:
        self.emphasis = emphasis
        if self._painter:
            self._painter.emphasise(emphasis)
        self.redraw()

    def show_ghost(self, ghost: Ghost | None) -> None:
        self._ghost = ghost
        self.redraw()

    @property
    def ghost(self) -> Ghost | None:
        return self._ghost

    def reveal(self, row: int) -> None:
        """Scrolls to a run, and zooms in if it is too thin to see."""
        bars = self.bars
        if bars is None or not 0 <= row < len(bars.index_of) or (index := bars.index_of[row]) < 0:
            return
        first, last = float(bars.start[index]), float(bars.end[index])
        if 0 < last - first < 2 * self.frame().x_per_pixel:
            self.show_time(first - 30 * (last - first), last + 30 * (last - first))
        self.bring_into_view(first, last)
        if self._scroll:
            lane, top = int(bars.lane[index]), self._scroll.value()
            self._scroll.setValue(min(max(top, lane + 1 - self._scroll.pageStep()), lane))

    def lane_at(self, point: QPoint) -> int | None:
        lane = math.floor(self.value_at(point)[1])
        return lane if self.bars and 0 <= lane < len(self.bars.lanes) else None

    def hour_at(self, point: QPoint) -> float:
        return self.timeline.hour(self.value_at(point)[0])

    def row_at(self, point: QPoint) -> int | None:
        if self.bars is None or not self.covers(point) or (lane := self.lane_at(point)) is None:
            return None
        return self.bars.row_at(lane, self.value_at(point)[0], _REACH_PIXELS * self.frame().x_per_pixel)

    def scroll_lanes(self, lanes: int) -> None:
        if self._scroll:
            self._scroll.setValue(self._scroll.value() + lanes)

    def focus_point(self) -> QPoint:
        bars, rows = self.bars, self.emphasis.selected
        if bars is None or not rows or (index := bars.index_of[max(rows)]) < 0:
            return super().focus_point()
        return self.point_of(float(bars.start[index] + bars.end[index]) / 2, bars.lane[index] + 0.55)

    def details_at(self, point: QPoint) -> str:
        bars, lane, frame = self.bars, self.lane_at(point), self.frame()
        if bars is None or lane is None:
            return ""
        if not self.covers(point):
            return tooltip(bars.lanes[lane])
        x, y = self.value_at(point)
        row = self.row_at(point)
        marks = (abs(bars.due.x - x) <= 5 * frame.x_per_pixel) & (bars.due.lane == lane)
        if marks.any() and (row is None or frame.py(y) < bar_rect(frame, lane, 0, 0).top() + 2):
            return order_details(bars, np.flatnonzero(marks).tolist())
        if row is not None:
            return run_details(bars, row)
        for left, right in bars.downtime.get(lane, ()):
            if left <= x <= right:
                first, last = self.timeline.hour(left), self.timeline.hour(right)
                return tooltip("Downtime", f"{self.timeline.phrase(first)} to {self.timeline.phrase(last, 'end')}")
        return ""

    def y_ticks(self, low: float, high: float, pixels: float) -> Ticks:
        names, metrics = self.bars.lanes if self.bars else [], self.fontMetrics()
        return [
            (lane + 0.5, metrics.elidedText(names[lane], Qt.TextElideMode.ElideMiddle, _WIDEST_NAMES))
            for lane in range(max(0, round(low)), min(len(names), round(high)))
        ]

    def restyle(self) -> None:
        super().restyle()
        if self._painter:
            self._painter = GanttPainter(self._painter.bars, self.look)
            self._painter.emphasise(self.emphasis)

    def draw(self, painter: QPainter, frame: Frame) -> None:
        if self._painter:
            self._painter.draw(painter, frame)
        if self._ghost and self.bars:
            draw_ghost(painter, frame, self.bars, self.look, self._ghost)

    @contained()
    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position().toPoint() if event.button() == Qt.MouseButton.LeftButton else None
        super().mousePressEvent(event)

    @contained()
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        point, pressed_at, self._pressed_at = event.position().toPoint(), self._pressed_at, None
        if pressed_at is not None and (point - pressed_at).manhattanLength() < QApplication.startDragDistance():
            row = self.row_at(point)
            self.picked.emit(-1 if row is None else row, bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier))

    @contained()
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Over the names, or with Shift, the wheel scrolls the lanes."""
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier or not self.covers(event.position().toPoint()):
            self.scroll_lanes(-int(np.sign(event.angleDelta().y() or event.angleDelta().x())))
        else:
            super().wheelEvent(event)

    @contained()
    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
        if event.key() in steps and self.bars and len(self.bars.row):
            row = self._stepped(self.bars, *steps[Qt.Key(event.key())])
            self.picked.emit(row, False)
            self.reveal(row)
        elif event.key() == Qt.Key.Key_Escape:
            self.picked.emit(-1, False)
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self._lay_lanes()

    def _stepped(self, bars: Bars, along: int, across: int) -> int:
        if not self.emphasis.selected:
            return int(bars.row[0])
        index = int(bars.index_of[max(self.emphasis.selected)])
        if across:
            lanes_away = (bars.lane - bars.lane[index]) * across
            others = np.flatnonzero(lanes_away > 0)
            if len(others):
                index = others[np.lexsort((abs(bars.start[others] - bars.start[index]), lanes_away[others]))[0]]
        return int(bars.row[min(max(index + along, 0), len(bars.row) - 1)])

    def _lay_lanes(self, *_: object) -> None:
        if self._scroll is None:
            return
        count = len(self.bars.lanes) if self.bars else 1
        height = self.height() - self.margins_height
        shown = min(count, max(1, height // self.least_lane_height))
        self._scroll.setGeometry(self.width() - RIGHT_MARGIN + 2, self.header_height, RIGHT_MARGIN - 2, height)
        self._scroll.setRange(0, count - shown)
        self._scroll.setPageStep(shown)
        self._scroll.setVisible(shown < count)
        self.canvas.setYRange(self._scroll.value(), self._scroll.value() + shown, padding=0)
