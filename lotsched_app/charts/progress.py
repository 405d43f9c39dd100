"""How cost and bound close in on each other during a solve."""

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lotsched.plan.wording import figure
from lotsched_app.charts.chart import Chart, tooltip
from lotsched_app.charts.frame import Frame
from lotsched_app.charts.legend import Key
from lotsched_app.charts.lines import Line, draw_line, draw_value_grid
from lotsched_app.charts.ticks import Ticks, unit_ticks

_NAMES = "Best plan so far", "No plan can cost less"


class ProgressChart(Chart):
    """`costs` and `bounds` hold (seconds, figure) at each change."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Cost during the solve", parent)
        self.restart()

    def restart(self) -> None:
        self.costs: list[tuple[float, float]] = []
        self.bounds: list[tuple[float, float]] = []
        self.seconds = 0.0
        self.redraw()

    def add(self, seconds: float, cost: float | None, bound: float | None) -> None:
        self.seconds = max(self.seconds, seconds)
        for history, value in ((self.costs, cost), (self.bounds, bound)):
            if value is not None and (not history or value != history[-1][1]):
                history.append((self.seconds, value))
        self.canvas.setXRange(0, max(self.seconds, 1.0), padding=0.01)
        if latest := [history[-1][1] for history in (self.costs, self.bounds) if history]:
            values = [value for _, value in (*self.costs, *self.bounds)]
            # The first figures are far off, and would flatten the part that matters.
            low, high = max(min(values), 0.8 * min(latest)), min(max(values), 1.3 * max(latest))
            margin = max(0.08 * (high - low), 0.002 * abs(high), 1e-9)
            self.canvas.setYRange(low - margin, high + margin, padding=0)

    def header(self) -> tuple[str, list[Key]]:
        keys = [Key(_NAMES[0], self.look.accent, "line"), Key(_NAMES[1], self.look.good, "line")]
        return "Cost during the solve", keys[: 1 + bool(self.bounds)]

    def x_ticks(self, low: float, high: float, pixels: float) -> Ticks:
        return unit_ticks(low, high, pixels, "s")

    def draw(self, painter: QPainter, frame: Frame) -> None:
        draw_value_grid(painter, frame, self)
        for history, colour in ((self.bounds, self.look.good), (self.costs, self.look.accent)):
            if history:
                seconds, values = np.array(history).T
                steps = Line(np.append(np.repeat(seconds, 2)[1:], self.seconds), np.repeat(values, 2))
                reach = frame.top - frame.bottom
                draw_line(
                    painter, frame, steps._replace(y=steps.y.clip(frame.bottom - reach, frame.top + reach)), colour
                )

    def details_at(self, point: QPoint) -> str:
        seconds = self.value_at(point)[0]
        known = [[value for at, value in history if at <= seconds] for history in (self.costs, self.bounds)]
        lines = [f"{name}: {figure(values[-1])}" for name, values in zip(_NAMES, known, strict=True) if values]
        return tooltip(f"After {seconds:.1f} s", *lines) if lines else ""
