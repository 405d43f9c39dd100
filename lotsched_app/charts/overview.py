"""A strip under the Gantt chart with the whole plan, its late orders, and a frame around what is in view."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from lotsched_app.charts.frame import Frame
from lotsched_app.charts.gantt_painter import GanttPainter
from lotsched_app.charts.paints import faded
from lotsched_app.charts.time_chart import TimeChart
from lotsched_app.widgets.overrides import contained

HEIGHT = 22
_LATE_MARK = 6
_LEAST_FRAME = 6.0


class Overview(QWidget):
    """A click moves the chart's view there, and a drag carries it along."""

    def __init__(self, chart: TimeChart) -> None:
        super().__init__(chart)
        self._chart = chart
        self._gantt: GanttPainter | None = None
        self._picture: QImage | None = None
        self._held_at = 0.0
        self.setAccessibleName("Overview of the whole plan")
        self.setToolTip("The whole plan, with late orders in red. Click or drag to move the view (Page Up, Page Down).")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        chart.canvas.sigXRangeChanged.connect(self._follow)

    def plot(self, gantt: GanttPainter | None) -> None:
        self._gantt, self._picture = gantt, None
        self.update()

    @contained()
    def paintEvent(self, event: QPaintEvent) -> None:
        look, frame = self._chart.look, self._frame()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), look.shade)
            if self._gantt is None or not self._gantt.bars.lanes:
                return
            if self._picture is None or self._picture.size() != self.size():
                self._picture = self._whole_plan(self._gantt, frame)
            painter.drawImage(0, 0, self._picture)
            seen = frame.band(*self._chart.time_range()) & frame.rect
            seen.setWidth(max(seen.width(), _LEAST_FRAME))
            for left, right in ((0.0, seen.left()), (seen.right(), self.width())):
                painter.fillRect(QRectF(left, _LATE_MARK, right - left, HEIGHT), faded(look.paper, 0.5))
            painter.setPen(QPen(look.accent, 2))
            painter.drawRect(seen.adjusted(1, 1, -1, -1))

    @contained()
    def mousePressEvent(self, event: QMouseEvent) -> None:
        x, (left, right) = self._x_at(event), self._chart.time_range()
        self._held_at = x - left if left <= x <= right else (right - left) / 2
        self.mouseMoveEvent(event)

    @contained()
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        (left, right), timeline = self._chart.time_range(), self._chart.timeline
        if self._chart.is_zoomed:
            first = max(min(self._x_at(event) - self._held_at, timeline.last - (right - left)), timeline.first)
            self._chart.show_time(first, first + right - left)

    def _follow(self, *_: object) -> None:
        self.update()

    def _frame(self) -> Frame:
        return Frame(QRectF(self.rect()), self._chart.timeline.first, self._chart.timeline.last, 0, 1)

    def _x_at(self, event: QMouseEvent) -> float:
        frame = self._frame()
        return frame.left + event.position().x() * frame.x_per_pixel

    def _whole_plan(self, gantt: GanttPainter, frame: Frame) -> QImage:
        pixels, due = gantt.strips(frame, range(len(gantt.bars.lanes))), gantt.bars.due
        lanes = QImage(pixels.data, pixels.shape[1], len(pixels), QImage.Format.Format_ARGB32)
        picture = QImage(self.size(), QImage.Format.Format_ARGB32_Premultiplied)
        picture.fill(0)
        with QPainter(picture) as painter:
            painter.drawImage(frame.rect.adjusted(0, _LATE_MARK, 0, -2), lanes)
            for x in np.unique(frame.px(due.x[due.late]).round().clip(2, self.width() - 2)).tolist():
                painter.fillRect(QRectF(x - 2, 0, 4, _LATE_MARK), gantt.look.danger)
        return picture
