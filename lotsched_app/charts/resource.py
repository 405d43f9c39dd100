"""The use of a parallel plan's shared resource, against its steps."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lotsched.plan.wording import figure
from lotsched.schedule.curve import Curve
from lotsched.schedule.resource import ResourceUse
from lotsched.solvers.parallel.details import ParallelDetails, StepSaving
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.chart import tooltip
from lotsched_app.charts.frame import Frame, draw_time_grid, draw_time_off
from lotsched_app.charts.legend import Key
from lotsched_app.charts.lines import Line, draw_line, draw_value_grid, fill_to_zero
from lotsched_app.charts.paints import faded
from lotsched_app.charts.time_chart import TimeChart


def saving_text(step: StepSaving) -> str:
    return figure(step.saving) if step.exact else f"at most {figure(step.saving)}"


class ResourceChart(TimeChart):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Shared resource", parent)
        self._use: ResourceUse | None = None
        self._savings: Sequence[StepSaving] = ()
        self._used: Line | None = None
        self._allowed: Line | None = None
        self._capacity: Line | None = None
        self.is_overdrawn = False

    def plot(self, bars: Bars) -> None:
        result = bars.result
        assert result.account and result.account.resource
        self.set_timeline(bars.timeline)
        used, capacity = self._use = result.account.resource
        self._savings = result.details.savings if isinstance(result.details, ParallelDetails) else ()
        self._used = self._allowed = Line(*self.timeline.line(used))
        self._capacity = capacity and Line(*self.timeline.line(capacity))
        places = [finding.place for finding in result.account.findings if finding.place]
        self.is_overdrawn = any(place.table == "resource_steps" for place in places)
        if capacity and self.is_overdrawn:
            hours = np.union1d(used.hours, capacity.hours)
            levels = np.minimum(used.at(hours), capacity.at(hours))
            self._allowed = Line(*self.timeline.line(Curve(hours, np.append(levels[:1], levels[:-1]), levels)))
        self.show_values(0.0, max(curve.after.max() for curve in (used, capacity) if curve))

    def header(self) -> tuple[str, list[Key]]:
        keys = [Key("In use", faded(self.look.accent, 0.4))]
        keys.append(Key("Available", self.look.ink, "line") if self._capacity else Key("No limit"))
        return "Shared resource", keys + [Key("Too much", self.look.danger)] * self.is_overdrawn

    def draw(self, painter: QPainter, frame: Frame) -> None:
        look = self.look
        draw_time_grid(painter, frame, self.timeline, look)
        if self._used and self._allowed:
            if self.is_overdrawn:
                fill_to_zero(painter, frame, self._used, look.danger)
                fill_to_zero(painter, frame, self._allowed, look.paper)
            fill_to_zero(painter, frame, self._allowed, faded(look.accent, 0.4))
        draw_time_off(painter, frame, self.timeline, look)
        draw_value_grid(painter, frame, self)
        if self._capacity:
            draw_line(painter, frame, self._capacity, look.ink)

    def details_at(self, point: QPoint) -> str:
        if self._use is None or not self.covers(point):
            return ""
        hour, (used, capacity) = self.timeline.hour(self.value_at(point)[0]), self._use
        steps = [step for step in self._savings if step.start <= hour < step.end]
        return tooltip(
            f"At {self.timeline.phrase(hour)}",
            f"{figure(float(used.at(hour)))} in use" + (f", of {figure(float(capacity.at(hour)))}" if capacity else ""),
            *(f"One more unit in this step would save {saving_text(step)}" for step in steps),
        )
