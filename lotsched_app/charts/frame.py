"""Where values lie on a surface, and the backdrop that all time charts share, on screen and on paper."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter, QPen

from lotsched.schedule.curve import Floats
from lotsched.schedule.run_columns import Indices
from lotsched_app.charts.paints import faded
from lotsched_app.charts.timeline import Timeline
from lotsched_app.look.theme import Colours

Values = TypeVar("Values", float, Floats)
# Qt's rasteriser overflows on coordinates far outside the surface.
_MARGIN = 2000.0
_TALLEST_BAR = 84.0


@dataclass(frozen=True)
class Frame:
    """`left`, `right`, `top` and `bottom` are the values at the edges of `rect`."""

    rect: QRectF
    left: float
    right: float
    top: float
    bottom: float

    @cached_property
    def x_per_pixel(self) -> float:
        return (self.right - self.left) / max(self.rect.width(), 1.0)

    def px(self, x: Values) -> Values:
        return self.rect.left() + (x - self.left) / self.x_per_pixel

    def py(self, y: Values) -> Values:
        return self.rect.top() + (y - self.top) * (self.rect.height() / (self.bottom - self.top))

    def clipped_px(self, x: Floats) -> Floats:
        return np.clip(self.px(x), self.rect.left() - _MARGIN, self.rect.right() + _MARGIN)

    def band(self, left: float, right: float) -> QRectF:
        """The full height between two values of x."""
        first, last = self.clipped_px(np.array([left, right])).tolist()
        return QRectF(first, self.rect.top(), last - first, self.rect.height())


def bar_tops(frame: Frame, lanes: Indices) -> tuple[Floats, float]:
    """Where the bars in these lanes begin, and the height that all have. Room is left above them for due marks."""
    lane = frame.rect.height() / (frame.bottom - frame.top)
    bar = min(lane - max(4.0, min(14.0, 0.2 * lane)), _TALLEST_BAR)
    return (frame.py(lanes.astype(np.float64)) + (lane - bar) / 2 + min(0.2 * (lane - bar), 3.0)).round(), round(bar)


def bar_rect(frame: Frame, lane: int, left: float, right: float) -> QRectF:
    """`left` and `right` are pixels."""
    tops, height = bar_tops(frame, np.array([lane]))
    return QRectF(left, tops[0], max(right - left, 1.0), height)


def draw_time_grid(painter: QPainter, frame: Frame, timeline: Timeline, look: Colours) -> None:
    rect = frame.rect
    for left, right in ((frame.left, timeline.first), (timeline.last, frame.right)):
        if right > left:
            painter.fillRect(frame.band(left, right), look.shade)
    painter.setPen(QPen(look.grid, 1))
    for x, _ in timeline.ticks(frame.left, frame.right, rect.width()):
        painter.drawLine(QLineF(frame.px(x), rect.top(), frame.px(x), rect.bottom()))


def time_off_seen(frame: Frame, timeline: Timeline) -> tuple[Floats, Floats]:
    """Breaks of a few pixels would only stripe the chart."""
    starts, ends = timeline.time_off(frame.left, frame.right)
    wide = ends - starts >= (2 if timeline.squeezed else 5) * frame.x_per_pixel
    return starts[wide], ends[wide]


def draw_time_off(painter: QPainter, frame: Frame, timeline: Timeline, look: Colours) -> None:
    starts, ends = time_off_seen(frame, timeline)
    veil = look.grid if timeline.squeezed else faded(look.shade, 0.85)
    for left, right in zip(frame.clipped_px(starts).tolist(), frame.clipped_px(ends).tolist(), strict=True):
        painter.fillRect(QRectF(left, frame.rect.top(), right - left, frame.rect.height()), veil)
