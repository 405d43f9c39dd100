"""The Gantt chart on paper, cut into as many pages as keep it legible."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from lotsched_app.charts.bars import Bars
from lotsched_app.charts.frame import Frame
from lotsched_app.charts.gantt_painter import GanttPainter, gantt_keys
from lotsched_app.charts.legend import KEY_GAP, SYMBOL_ROOM, Key, draw_keys
from lotsched_app.results.printing.sheets import RIGHT, Sheet, paper_font, write
from lotsched_app.theme import LIGHT

_LEAST_LANE, _TALLEST_LANE = 22, 80
_POINTS_A_RUN = 26
_MOST_STRETCHES = 60
_LINE = 13
_MOST_KEY_LINES = 9


def gantt_sheets(bars: Bars, body: QRectF, lanes: range, left: float, right: float) -> Iterator[Sheet]:
    """For the time from x = `left` to `right`."""
    gantt = GanttPainter(bars, LIGHT)
    room = int((body.height() - (_MOST_KEY_LINES + 3) * _LINE) // _LEAST_LANE)
    each = math.ceil(len(lanes) / math.ceil(len(lanes) / max(room, 1)))
    busiest = max(len(bars.row[bars.between(lane, left, right)]) for lane in lanes)
    count = min(max(1, math.ceil(busiest * _POINTS_A_RUN / body.width())), _MOST_STRETCHES)
    step = (right - left) / count
    if count > 1 and step > 24:
        step = 24 * math.ceil(step / 24)
    for first in np.arange(left, right - 0.001 * step, step).tolist():
        # All pages have one scale, so that they can be hung side by side.
        hours = [bars.timeline.hour(x) for x in (max(first, 0.0), min(first + step, right))]
        heading = f"Schedule, {bars.timeline.phrase(hours[0])} to {bars.timeline.phrase(hours[1], 'end')}"
        for top in range(0, len(lanes), each):
            yield Sheet(heading, partial(_draw, gantt, lanes[top : top + each], first, first + step))


def _draw(gantt: GanttPainter, lanes: range, left: float, right: float, painter: QPainter, body: QRectF) -> None:
    bars, metrics = gantt.bars, QFontMetricsF(paper_font())
    names = min(max(metrics.horizontalAdvance(bars.lanes[lane]) for lane in lanes) + 10, 130)
    products = sorted({int(p) for lane in lanes for p in bars.product[bars.between(lane, left, right)]})
    keys = [Key(bars.products[product], gantt.colours[product]) for product in products]
    length = sum(metrics.horizontalAdvance(key.label) + SYMBOL_ROOM + KEY_GAP for key in keys)
    lines = min(math.ceil(1.15 * length / body.width()), _MOST_KEY_LINES)
    height = min(body.height() - (lines + 3) * _LINE, _TALLEST_LANE * len(lanes))
    plot = QRectF(body.left() + names, body.top() + _LINE, body.width() - names, height)
    frame = Frame(plot, left, right, lanes.start, lanes.stop)
    painter.save()
    painter.setClipRect(plot)
    painter.setFont(paper_font(8))
    gantt.draw(painter, frame)
    painter.restore()
    painter.setPen(QPen(LIGHT.border, 0.8))
    painter.drawRect(plot)
    painter.setPen(LIGHT.ink)
    for lane in lanes:
        write(painter, QRectF(body.left(), frame.py(lane + 0.5) - 10, names - 6, 20), bars.lanes[lane], RIGHT)
    for x, label in bars.timeline.ticks(left, right, plot.width()):
        centre = min(frame.px(x), body.right() + 12 - metrics.horizontalAdvance(label) / 2)
        write(painter, QRectF(centre - 50, body.top(), 100, _LINE), label, Qt.AlignmentFlag.AlignCenter)
    painter.setFont(paper_font(8))
    line = QRectF(body.left(), plot.bottom() + 8, body.width(), _LINE)
    draw_keys(painter, line, gantt_keys(bars, LIGHT), LIGHT)
    # With more products than fit, colours repeat too often to tell them apart.
    rest = keys if 1.15 * length <= _MOST_KEY_LINES * body.width() else []
    while rest and (line := line.translated(0, _LINE)).bottom() <= body.bottom() + 4:
        rest = list(draw_keys(painter, line, rest, LIGHT))
