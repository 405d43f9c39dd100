"""One key figure against the quantity that a sweep varies."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPoint, QPointF, Qt
from PySide6.QtGui import QPainter, QPen

from lotsched.plan.wording import figure
from lotsched.studies.figures import Figure
from lotsched.studies.sweep import SweepPoint
from lotsched_app.charts.chart import Chart, tooltip
from lotsched_app.charts.frame import Frame
from lotsched_app.charts.legend import Key
from lotsched_app.charts.lines import Line, draw_line, draw_value_grid
from lotsched_app.charts.ticks import Ticks, unit_ticks


class SweepChart(Chart):
    def __init__(self, shown: Figure) -> None:
        self.figure = shown
        self._caption = shown.label
        self._points: Sequence[SweepPoint] = ()
        self._as_planned: float | None = None
        super().__init__(shown.label)

    def begin(self, caption: str, first: float, last: float, as_planned: float | None) -> None:
        self._caption, self._as_planned = caption, as_planned
        self.canvas.setXRange(min(first, last), max(first, last, min(first, last) + 1), padding=0.05)
        self.plot(())

    def plot(self, points: Sequence[SweepPoint]) -> None:
        self._points = sorted(points, key=lambda point: point.percentage)
        values = [value for point in points if (value := self.figure.of(point.result)) is not None]
        self.show_values(0.0, 100.0 if self.figure.unit == "%" or not values else max(values))

    def header(self) -> tuple[str, list[Key]]:
        keys = [Key("As planned", self.look.muted, "dash")] * (self._as_planned is not None)
        fails = any(point.problem for point in self._points)
        return self._caption, keys + [Key("Breaks a rule", self.look.danger, "dot")] * fails

    def x_ticks(self, low: float, high: float, pixels: float) -> Ticks:
        return unit_ticks(low, high, pixels, "%")

    def draw(self, painter: QPainter, frame: Frame) -> None:
        look = self.look
        draw_value_grid(painter, frame, self)
        if self._as_planned is not None:
            painter.setPen(QPen(look.muted, 1, Qt.PenStyle.DashLine))
            x = frame.px(float(self._as_planned))
            painter.drawLine(QLineF(x, frame.rect.top(), x, frame.rect.bottom()))
        spots = [(point, self.figure.of(point.result)) for point in self._points]
        # The cost of a schedule that breaks a rule is no point on the curve, though its on-time share is.
        joined = [(p.percentage, y) for p, y in spots if y is not None and (self.figure.unit == "%" or not p.problem)]
        if len(joined) > 1:
            draw_line(painter, frame, Line(*np.array(joined).T), look.accent, 2)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        for point, value in spots:
            painter.setBrush(look.danger if point.problem else look.accent)
            painter.drawEllipse(QPointF(frame.px(point.percentage), frame.py(value or 0.0)), 4, 4)

    def details_at(self, point: QPoint) -> str:
        if not self._points or not self.covers(point):
            return ""
        nearest = min(self._points, key=lambda own: abs(own.percentage - self.value_at(point)[0]))
        value = self.figure.of(nearest.result)
        reading = "" if value is None else f"{self.figure.label}: {figure(value)}"
        return tooltip(f"{figure(nearest.percentage)} %", reading, nearest.problem.partition(". ")[0])
