"""The Gantt chart of a result. It is read-only; `gestures.py` adds editing."""

import numpy as np
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QWidget

from lotsched.schedule import Result
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.chart import tooltip
from lotsched_app.charts.frame import Frame, bar_rect
from lotsched_app.charts.gantt_painter import Emphasis, GanttPainter, gantt_keys
from lotsched_app.charts.ghost import Ghost, draw_ghost
from lotsched_app.charts.hover import order_details, run_details
from lotsched_app.charts.lane_chart import LaneChart
from lotsched_app.charts.legend import Key
from lotsched_app.charts.marks import Marks, draw_marks, mark_keys
from lotsched_app.widgets.overrides import contained

_REACH_PIXELS = 3


class GanttChart(LaneChart):
    """`picked` gives the row of the run that was clicked or stepped to (or -1), and whether it adds to a selection."""

    picked = Signal(int, bool)
    _painter: GanttPainter | None = None

    def __init__(self, result: Result | None = None, parent: QWidget | None = None) -> None:
        super().__init__("Gantt chart", parent)
        self.bars: Bars | None = None
        self.emphasis = Emphasis()
        self.marks = Marks()
        self._ghost: Ghost | None = None
        self.set_result(result)

    def set_result(self, result: Result | None) -> None:
        self.plot(Bars(result) if result else None)

    def plot(self, bars: Bars | None) -> None:
        self.bars = bars
        self._painter = GanttPainter(self.bars, self.look) if self.bars else None
        self.emphasis, self.marks, self._ghost = Emphasis(), Marks(), None
        if self.bars:
            self.set_timeline(self.bars.timeline)
        self.set_lanes(bars.lanes if bars else ())
        self.redraw()

    def header(self) -> tuple[str, list[Key]]:
        if self.bars is None or self.emphasis.note:
            return "Schedule", [Key(self.emphasis.note)]
        return "Schedule", [*mark_keys(self.marks, self.look), *gantt_keys(self.bars, self.look)]

    def emphasise(self, emphasis: Emphasis) -> None:
        self.emphasis = emphasis
        if self._painter:
            self._painter.emphasise(emphasis)
        self.redraw()

    def mark(self, marks: Marks) -> None:
        """They last until another result is plotted."""
        if marks != self.marks:
            self.marks = marks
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
        self.reveal_lane(int(bars.lane[index]))

    def row_at(self, point: QPoint) -> int | None:
        if self.bars is None or not self.covers(point) or (lane := self.lane_at(point)) is None:
            return None
        return self.bars.row_at(lane, self.value_at(point)[0], _REACH_PIXELS * self.frame().x_per_pixel)

    def click(self, point: QPoint, adds: bool) -> None:
        row = self.row_at(point)
        self.picked.emit(-1 if row is None else row, adds)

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
        for title, stops in (("Downtime", bars.downtime), ("Machine off: its work pauses", bars.pauses)):
            for left, right in stops[lane].touching(x, x).pairs() if lane in stops else ():
                first, last = self.timeline.hour(left), self.timeline.hour(right)
                return tooltip(title, f"{self.timeline.phrase(first)} to {self.timeline.phrase(last, 'end')}")
        return ""

    def restyle(self) -> None:
        super().restyle()
        if self._painter:
            self._painter = GanttPainter(self._painter.bars, self.look)
            self._painter.emphasise(self.emphasis)

    def draw(self, painter: QPainter, frame: Frame) -> None:
        if self._painter:
            self._painter.draw(painter, frame)
            draw_marks(painter, frame, self._painter.bars, self.look, self.marks)
        if self._ghost and self.bars:
            draw_ghost(painter, frame, self.bars, self.look, self._ghost)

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
