"""Draws levels over time, quickly however many points they have."""

from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from lotsched.schedule.curve import Floats
from lotsched_app.charts.chart import Chart
from lotsched_app.charts.frame import Frame

# Qt strokes a wide, smooth line many times more slowly than a few hairlines side by side.
_MOST_SMOOTH_POINTS = 80
_HAIRLINES = (-0.3, -0.3), (0.3, -0.3), (0.0, 0.35)


class Line(NamedTuple):
    """`x` never falls."""

    x: Floats
    y: Floats


def draw_line(painter: QPainter, frame: Frame, line: Line, colour: QColor, width: float = 1.7) -> None:
    x, y = _in_pixels(frame, line)
    is_short, is_dense = len(x) <= _MOST_SMOOTH_POINTS, len(x) > frame.rect.width()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, not is_dense)
    painter.setPen(QPen(colour, width if is_short else 0, j=Qt.PenJoinStyle.BevelJoin))
    for right, down in ((0, 0),) if is_short or is_dense else _HAIRLINES:
        painter.drawPolyline(_polygon(x + right, y + down))


def fill_to_zero(painter: QPainter, frame: Frame, line: Line, colour: QColor, *, below: bool = False) -> None:
    """Fills the part of the line that lies above zero, or else `below` it."""
    x, y = _in_pixels(frame, line)
    zero, side = frame.py(0.0), QRectF(frame.rect)
    (side.setTop if below else side.setBottom)(zero)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setClipRect(side, Qt.ClipOperation.IntersectClip)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon(_polygon(np.concatenate([x[:1], x, x[-1:]]), np.concatenate([[zero], y, [zero]])))
    painter.restore()


def draw_level(painter: QPainter, frame: Frame, level: float, pen: QPen) -> None:
    painter.setPen(pen)
    y = round(frame.py(level))
    painter.drawLine(QLineF(frame.rect.left(), y, frame.rect.right(), y))


def draw_value_grid(painter: QPainter, frame: Frame, chart: Chart) -> None:
    for level, _ in chart.y_ticks(frame.bottom, frame.top, frame.rect.height()):
        draw_level(painter, frame, level, QPen(chart.look.grid if level else chart.look.border, 1))


def _in_pixels(frame: Frame, line: Line) -> tuple[Floats, Floats]:
    """The part in view. Where a pixel holds many points, its lowest and highest stand for them."""
    left, right = max(frame.left, line.x[0]), min(frame.right, line.x[-1])
    first, last = np.searchsorted(line.x, left), np.searchsorted(line.x, right, "right")
    x, y = line.x[first:last], line.y[first:last]
    if left > line.x[0]:
        x, y = np.append(left, x), np.append(np.interp(left, *line), y)
    if right < line.x[-1]:
        x, y = np.append(x, right), np.append(y, np.interp(right, *line))
    x, y = frame.px(x), frame.py(y)
    if len(x) > 2 * frame.rect.width():
        columns, firsts = np.unique(x.round(), return_index=True)
        x = np.repeat(columns, 2)
        y = np.column_stack([np.minimum.reduceat(y, firsts), np.maximum.reduceat(y, firsts)]).ravel()
    return x, y


def _polygon(x: Floats, y: Floats) -> QPolygonF:
    polygon: QPolygonF = pg.functions.create_qpolygonf(len(x))
    pg.functions.ndarray_from_qpolygonf(polygon)[:] = np.column_stack([x, y])
    return polygon
