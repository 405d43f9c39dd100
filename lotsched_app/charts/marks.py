"""What the Gantt chart shows beside the schedule itself: what the last solve changed, and a line for now."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from lotsched.plan import Run
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.frame import Frame, bar_rect, bar_tops
from lotsched_app.charts.legend import Key
from lotsched_app.charts.paints import draw_diamonds, ink_on
from lotsched_app.look.theme import Colours

# More than this in view would hide the bars, and slow the chart down.
_MOST_MARKS = 300


class OldPlace(NamedTuple):
    """A run as it was, and its row now unless it is gone."""

    run: Run
    row: int | None


class Now(NamedTuple):
    hour: float
    label: str


class Marks(NamedTuple):
    """`new` and `changed` are rows of runs."""

    new: tuple[int, ...] = ()
    changed: tuple[int, ...] = ()
    old_places: tuple[OldPlace, ...] = ()
    now: Now | None = None


def mark_keys(marks: Marks, look: Colours) -> list[Key]:
    keys = [
        (Key("New", look.good, "diamond"), marks.new),
        (Key("Changed", look.ink, "diamond"), marks.changed),
        (Key("Old place", look.ink, "dash"), marks.old_places),
    ]
    return [key for key, occurs in keys if occurs]


def draw_marks(painter: QPainter, frame: Frame, bars: Bars, look: Colours, marks: Marks) -> None:
    first, last = bars.timeline.hour(frame.left), bars.timeline.hour(frame.right)
    in_view = [old for old in marks.old_places if old.run.end >= first and old.run.start <= last]
    for old in in_view[:_MOST_MARKS]:
        if (lane := bars.lane_of(old.run)) is not None:
            _draw_old_place(painter, frame, bars, look, old, lane)
    for rows, colour in ((marks.changed, look.ink), (marks.new, look.good)):
        index = bars.index_of[list(rows)]
        index = index[(index >= 0) & (bars.start[index] >= frame.left) & (bars.start[index] <= frame.right)]
        index = index[(bars.lane[index] + 1 > frame.top) & (bars.lane[index] < frame.bottom)]
        if len(index) <= _MOST_MARKS:
            tops, height = bar_tops(frame, bars.lane[index])
            centres = map(QPointF, frame.px(bars.start[index]).tolist(), (tops + height - 2).tolist())
            draw_diamonds(painter, list(centres), colour, look.paper)
    if marks.now:
        _draw_now(painter, frame, float(frame.px(bars.timeline.x(marks.now.hour))), marks.now.label, look)


def _draw_old_place(painter: QPainter, frame: Frame, bars: Bars, look: Colours, old: OldPlace, lane: int) -> None:
    """A dashed outline, with a line to where the run is now."""
    x = np.append(bars.timeline.x(old.run.start), bars.timeline.x(old.run.end, "end"))
    box = bar_rect(frame, lane, *frame.clipped_px(x).tolist()).adjusted(0, -2, 0, 2)
    painter.setPen(QPen(look.ink, 1.2, Qt.PenStyle.DashLine))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)
    if old.row is not None and (index := bars.index_of[old.row]) >= 0:
        start = float(frame.clipped_px(bars.start[index]))
        painter.setPen(QPen(look.ink, 1))
        painter.drawLine(box.bottomLeft(), bar_rect(frame, int(bars.lane[index]), start, start).bottomLeft())


def _draw_now(painter: QPainter, frame: Frame, x: float, label: str, look: Colours) -> None:
    rect, metrics = frame.rect, painter.fontMetrics()
    if not rect.left() - 1 <= x <= rect.right():
        return
    painter.setPen(QPen(look.warning, 2))
    painter.drawLine(QLineF(x, rect.top(), x, rect.bottom()))
    tag = QRectF(x, rect.top(), metrics.horizontalAdvance(label) + 8, metrics.height() - 2)
    tag.moveRight(min(tag.right(), rect.right()))
    painter.fillRect(tag, look.warning)
    painter.setPen(ink_on(look.warning))
    painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, label)
