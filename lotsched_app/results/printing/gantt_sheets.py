"""The Gantt chart on paper, cut into as many pages as keep it legible."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from lotsched_app.charts.bars import Bars
from lotsched_app.charts.frame import Frame
from lotsched_app.charts.gantt_painter import GanttPainter, gantt_keys
from lotsched_app.charts.legend import KEY_GAP, SYMBOL_ROOM, Key, draw_keys
from lotsched_app.look.theme import LIGHT
from lotsched_app.results.printing.sheets import RIGHT, Sheet, paper_font, write

_LEAST_LANE, _TALLEST_LANE = 34, 64
_LINE = 13
_BAND_GAP = 10
# Nearly all bars should be wide enough for an upright name.
_NAME_WIDTH, _SHARE_TOO_THIN = 10, 0.12
_MOST_STRETCHES = 120
_MOST_KEY_LINES = 3

Stretch = tuple[float, float]


class GanttSheets:
    """A page has the lanes that fit. Where they are few, it has several stretches of time, one under the other."""

    def __init__(self, bars: Bars, body: QRectF, lanes: range) -> None:
        self._bars, self._gantt, self._body, self._lanes = bars, GanttPainter(bars, LIGHT), body, lanes
        self._metrics = metrics = QFontMetricsF(paper_font())
        self._names = min(max(metrics.horizontalAdvance(bars.lanes[lane]) for lane in lanes) + 10, 130)
        self._own = (bars.lane >= lanes.start) & (bars.lane < lanes.stop)
        made = sorted({bars.shop.items[bars.products[item]].row for item in np.unique(bars.product[self._own])})
        keys = [Key(bars.products[product], bars.colours[product]) for product in made]
        length = sum(metrics.horizontalAdvance(key.label) + SYMBOL_ROOM + KEY_GAP for key in keys)
        lines = math.ceil(length / body.width())
        # With more products than that, colours repeat too often to tell them apart.
        self._keys = keys if lines <= _MOST_KEY_LINES else []
        self._height = body.height() - (2 + lines * bool(self._keys)) * _LINE

    def sheets(self, first: float, last: float) -> Iterator[Sheet]:
        """From one working hour to another."""
        lanes, when = self._lanes, self._bars.timeline.phrase
        groups = math.ceil(len(lanes) / max(1, (self._height - _LINE) // _LEAST_LANE))
        each = math.ceil(len(lanes) / groups)
        bands = max(1, int(self._height // (each * 1.4 * _LEAST_LANE + _LINE + _BAND_GAP)))
        stretches = self._stretches(first, last)
        for page in (stretches[at : at + bands] for at in range(0, len(stretches), bands)):
            heading = f"Schedule, {when(max(page[0][0], 0))} to {when(min(page[-1][1], last), 'end')}"
            for top in range(0, len(lanes), each):
                yield Sheet(heading, partial(self._draw, lanes[top : top + each], page, min(bands, len(stretches))))

    def _stretches(self, first: float, last: float) -> list[Stretch]:
        """Of equal length, and of whole days where they are that long."""
        bars, day = self._bars, self._bars.result.plan.units.hours_in("day")
        runs = [bars.result.runs[row] for row in bars.row[self._own].tolist()]
        hours = [run.end - run.start for run in runs if run.end > first and run.start < last] or [last - first]
        step = float(np.quantile(hours, _SHARE_TOO_THIN)) * (self._body.width() - self._names) / _NAME_WIDTH
        step = max(step, (last - first) / _MOST_STRETCHES)
        if step >= 0.85 * (last - first):
            return [(first, last)]
        step = (last - first) / math.ceil((last - first) / step)
        origin = max(first, 0.0)
        if step > day:
            step, origin = day * math.ceil(step / day - 0.05), day * math.floor(origin / day)
        edges = [min(first, origin), *np.arange(origin + step, last + 0.999 * step, step).tolist()]
        return list(pairwise(edges))

    def _draw(self, lanes: range, stretches: list[Stretch], bands: int, painter: QPainter, body: QRectF) -> None:
        height = min(self._height / bands - _LINE - _BAND_GAP, _TALLEST_LANE * len(lanes))
        plot, timeline = QRectF(body.left() + self._names, 0, body.width() - self._names, height), self._bars.timeline
        for band, (first, last) in enumerate(stretches):
            plot.moveTop(body.top() + _LINE + band * (height + _LINE + _BAND_GAP))
            frame = Frame(plot, float(timeline.x(first)), float(timeline.x(last, "end")), lanes.start, lanes.stop)
            self._draw_band(painter, frame, lanes)
        line = QRectF(body.left(), plot.bottom() + 6, body.width(), _LINE)
        draw_keys(painter, line, gantt_keys(self._bars, LIGHT), LIGHT)
        rest: Sequence[Key] = self._keys
        while rest and (line := line.translated(0, _LINE)).top() <= body.bottom():
            rest = draw_keys(painter, line, rest, LIGHT)

    def _draw_band(self, painter: QPainter, frame: Frame, lanes: range) -> None:
        plot, body = frame.rect, self._body
        painter.save()
        painter.setClipRect(plot)
        painter.setFont(paper_font(8))
        self._gantt.draw(painter, frame)
        painter.restore()
        painter.setPen(QPen(LIGHT.border, 0.8))
        painter.drawRect(plot)
        painter.setPen(LIGHT.ink)
        for lane in lanes:
            box = QRectF(body.left(), frame.py(lane + 0.5) - 10, self._names - 6, 20)
            write(painter, box, self._bars.lanes[lane], RIGHT)
        for x, label in self._bars.timeline.ticks(frame.left, frame.right, plot.width()):
            if frame.px(x) + self._metrics.horizontalAdvance(label) / 2 <= body.right() + 14:
                write(
                    painter,
                    QRectF(frame.px(x) - 50, plot.top() - _LINE, 100, _LINE),
                    label,
                    Qt.AlignmentFlag.AlignCenter,
                )
