"""A wheel's cost against the length of its cycle, with the limits and nearby cycles to pick."""

import numpy as np
from PySide6.QtCore import QLineF, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QWidget

from lotsched.plan.wording import figure
from lotsched.solvers.wheel.details import CycleLimit, NearbyCycle, WheelDetails
from lotsched_app.charts.chart import Chart, tooltip
from lotsched_app.charts.frame import Frame
from lotsched_app.charts.legend import Key
from lotsched_app.charts.lines import Line, draw_line, draw_value_grid
from lotsched_app.charts.paints import faded
from lotsched_app.charts.ticks import Ticks, unit_ticks
from lotsched_app.widgets.overrides import contained

_REACH_PIXELS = 8


class CycleChart(Chart):
    """`chosen` gives the hours of the nearby cycle that was clicked."""

    chosen = Signal(float)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Cost against cycle", parent)
        self._wheel: WheelDetails | None = None
        self._lines: list[Line] = []

    def plot(self, wheel: WheelDetails) -> None:
        self._wheel, hours = wheel, np.array(wheel.curve_hours)
        costs = wheel.curve_setup_cost, wheel.curve_holding_cost, wheel.curve_cost
        self._lines = [Line(hours, np.array(cost) * wheel.hours_per_day) for cost in costs]
        near = [limit.hours for limit in wheel.limits if hours[0] / 3 < limit.hours < 1.5 * hours[-1]]
        self.canvas.setXRange(min([hours[0], *near]), max([hours[-1], *near]), padding=0.03)
        self.show_values(0.0, float(self._lines[-1].y.max()))

    def header(self) -> tuple[str, list[Key]]:
        look = self.look
        keys = [Key("Total", look.accent, "line"), Key("Setups", look.muted, "line"), Key("Holding", look.good, "line")]
        return "Cost per day against cycle", [*keys, Key("Chosen", look.ink, "dot")]

    def x_ticks(self, low: float, high: float, pixels: float) -> Ticks:
        return self.labels_apart(unit_ticks(low, high, pixels, "h"), (high - low) / max(pixels, 1))

    def draw(self, painter: QPainter, frame: Frame) -> None:
        if (wheel := self._wheel) is None:
            return
        look = self.look
        draw_value_grid(painter, frame, self)
        seen = [limit for limit in wheel.limits if frame.left < limit.hours < frame.right]
        for position, limit in enumerate(seen):
            self._draw_limit(painter, frame, limit, position)
        for line, colour, width in zip(self._lines, (look.muted, look.good, look.accent), (1, 1, 2.2), strict=True):
            draw_line(painter, frame, line, colour, width)
        spots = [(cycle.hours, cycle.cost_per_hour, look.paper, look.accent) for cycle in wheel.nearby]
        for hours, cost, fill, edge in [*spots, (wheel.cycle_hours, wheel.cost_per_hour, look.ink, look.ink)]:
            painter.setBrush(fill)
            painter.setPen(QPen(edge, 1.5))
            painter.drawEllipse(QPointF(frame.px(hours), frame.py(cost * wheel.hours_per_day)), 4, 4)

    def details_at(self, point: QPoint) -> str:
        if (wheel := self._wheel) is None or not self.covers(point):
            return ""
        hours = self.value_at(point)[0]
        if cycle := self._nearby_at(point):
            return tooltip(cycle.label, f"{figure(cycle.cost_per_hour * wheel.hours_per_day)} a day", "Click to use it")
        setups, holding, total = (figure(float(np.interp(hours, *line))) for line in self._lines)
        broken = [limit for limit in wheel.limits if (hours < limit.hours) == limit.is_least]
        return tooltip(
            f"A cycle of {figure(hours)} h",
            f"{total} a day: {setups} for setups, {holding} for holding",
            *(f"Too {'short' if limit.is_least else 'long'} for {limit.label}" for limit in broken),
        )

    @contained()
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (cycle := self._nearby_at(event.position().toPoint())):
            self.chosen.emit(cycle.hours)

    def _nearby_at(self, point: QPoint) -> NearbyCycle | None:
        if (wheel := self._wheel) is None or not wheel.nearby:
            return None

        def distance(cycle: NearbyCycle) -> int:
            return (self.point_of(cycle.hours, cycle.cost_per_hour * wheel.hours_per_day) - point).manhattanLength()

        nearest = min(wheel.nearby, key=distance)
        return nearest if distance(nearest) <= _REACH_PIXELS else None

    def _draw_limit(self, painter: QPainter, frame: Frame, limit: CycleLimit, position: int) -> None:
        """The side that the limit forbids is shaded, and its name stands on the other."""
        barred = frame.band(frame.left, limit.hours) if limit.is_least else frame.band(limit.hours, frame.right)
        painter.fillRect(barred, faded(self.look.warning, 0.1))
        x, metrics = frame.px(limit.hours), painter.fontMetrics()
        painter.setPen(QPen(self.look.warning, 1, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(x, frame.rect.top(), x, frame.rect.bottom()))
        label = f"Limit: {limit.label}"
        width = metrics.horizontalAdvance(label)
        left = min(max(x + 5 if limit.is_least else x - 5 - width, 0), frame.rect.right() - width)
        painter.drawText(QPointF(left, frame.rect.top() + metrics.ascent() + position * metrics.height()), label)
