"""Charts along time, which zoom and pan together."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from lotsched_app.charts.chart import RIGHT_MARGIN, Chart
from lotsched_app.charts.ticks import Ticks
from lotsched_app.charts.timeline import Timeline
from lotsched_app.widgets.overrides import contained

_ZOOM_STEP = 1.6
_PADDING = 0.012
_NOTCH = 120
_NARROWEST = 0.05


class TimeChart(Chart):
    """Zooms and pans along time only."""

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        super().__init__(name, parent)
        self.timeline = Timeline()
        self._held_x: float | None = None
        self.fit()
        self._partners: list[TimeChart] = []
        self.canvas.sigXRangeChanged.connect(self._lead_partners)

    def link_time(self, other: "TimeChart") -> None:
        """From now on both show the same stretch of time."""
        self._partners.append(other)
        other._partners.append(self)

    def set_timeline(self, timeline: Timeline) -> None:
        """Keeps the planner's zoom, unless all was in view or the view now lies outside the plan."""
        left, old, zoomed = self.time_range()[0], self.timeline, self.is_zoomed
        self.timeline = timeline
        if timeline.is_like(old):
            self.redraw()
            return
        length = timeline.last - timeline.first
        # Each chart is given its own timeline, and must judge its zoom by its own view.
        partners, self._partners = self._partners, []
        self.canvas.setLimits(
            xMin=timeline.first - length / 4, xMax=timeline.last + length / 4, minXRange=min(_NARROWEST, length / 10)
        )
        if not zoomed or left >= timeline.last or (old.clock, old.squeezed) != (timeline.clock, timeline.squeezed):
            self.fit()
        self._partners = partners
        self.relabel()
        self.redraw()

    @property
    def is_zoomed(self) -> bool:
        left, right = self.time_range()
        return left > self.timeline.first + 1e-9 or right < self.timeline.last - 1e-9

    def time_range(self) -> tuple[float, float]:
        left, right = self.canvas.viewRange()[0]
        return left, right

    def show_time(self, left: float, right: float) -> None:
        self.canvas.setXRange(left, right, padding=0)

    def show_hours(self, first: float, last: float) -> None:
        """From one working hour to another, moved back where that would go past the end of the plan."""
        timeline = self.timeline
        left, right = max(float(timeline.x(first)), timeline.first), float(timeline.x(last, "end"))
        if right > timeline.last:
            left, right = max(left - (right - timeline.last), timeline.first), timeline.last
        self.canvas.setXRange(left, right, padding=_PADDING / 4)

    def hours_in_view(self) -> tuple[float, float]:
        left, right = self.time_range()
        return self.timeline.hour(left), self.timeline.hour(right)

    def fit(self) -> None:
        self.canvas.setXRange(self.timeline.first, self.timeline.last, padding=_PADDING)

    def zoom_in(self) -> None:
        self._zoom(_ZOOM_STEP, sum(self.time_range()) / 2)

    def zoom_out(self) -> None:
        self._zoom(1 / _ZOOM_STEP, sum(self.time_range()) / 2)

    def pan(self, share: float) -> None:
        """By a share of what is in view."""
        left, right = self.time_range()
        self.canvas.translateBy(x=share * (right - left))

    def bring_into_view(self, first: float, last: float) -> None:
        left, right = self.time_range()
        if last < left or first > right:
            self.canvas.translateBy(x=(first + last - left - right) / 2)

    def x_ticks(self, low: float, high: float, pixels: float) -> Ticks:
        """Without labels that would collide, or a last one that the edge would cut."""
        per_pixel, width_of = (high - low) / max(pixels, 1), self.fontMetrics().horizontalAdvance
        ticks = self.labels_apart(self.timeline.ticks(low, high, pixels), per_pixel)
        return [(x, label) for x, label in ticks if x + (width_of(label) / 2 - RIGHT_MARGIN) * per_pixel <= high]

    @contained()
    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            self._held_x = self.value_at(event.position())[0]

    @contained()
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held_x is not None and event.buttons():
            self.canvas.translateBy(x=self._held_x - self.value_at(event.position())[0])

    @contained()
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held_x = None

    @contained()
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Turning the wheel zooms around the mouse, and scrolling sideways pans."""
        turn = event.angleDelta()
        if abs(turn.x()) > abs(turn.y()):
            self.pan(-0.1 * turn.x() / _NOTCH)
        else:
            self._zoom(_ZOOM_STEP ** (0.5 * turn.y() / _NOTCH), self.value_at(event.position())[0])

    @contained()
    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys: dict[int, Callable[[], None]] = {
            Qt.Key.Key_Plus: self.zoom_in,
            Qt.Key.Key_Equal: self.zoom_in,
            Qt.Key.Key_Minus: self.zoom_out,
            Qt.Key.Key_Home: self.fit,
            Qt.Key.Key_PageUp: lambda: self.pan(-0.5),
            Qt.Key.Key_PageDown: lambda: self.pan(0.5),
        }
        keys.get(event.key(), event.ignore)()

    def _zoom(self, factor: float, around: float) -> None:
        """Zooming out ends with the whole plan in view."""
        left, right = (around + (edge - around) / factor for edge in self.time_range())
        if right - left >= self.timeline.last - self.timeline.first:
            self.fit()
        elif right - left >= _NARROWEST or factor < 1:
            self.show_time(left, right)

    def _lead_partners(self, *_: object) -> None:
        left, right = self.time_range()
        for partner in self._partners:
            other_left, other_right = partner.time_range()
            if abs(other_left - left) + abs(other_right - right) > 1e-9 * (right - left):
                # It does not lead back, or two charts with different limits would argue for ever.
                theirs, partner._partners = partner._partners, [c for c in partner._partners if c is not self]
                partner.show_time(left, right)
                partner._partners = theirs
