"""The outline of a run that is being dragged: green where it may stay, and red with the reason where not."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from lotsched.plan import Run
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.frame import Frame, bar_rect
from lotsched_app.charts.paints import faded, ink_on
from lotsched_app.look.theme import Colours


class Ghost(NamedTuple):
    """Where a dragged run would land."""

    run: Run
    allowed: bool
    note: str


def draw_ghost(painter: QPainter, frame: Frame, bars: Bars, look: Colours, ghost: Ghost) -> None:
    lane = bars.lane_of(ghost.run) or 0
    run, colour = ghost.run, look.good if ghost.allowed else look.danger
    x = np.append(bars.timeline.x([run.setup_start, run.start]), bars.timeline.x(run.end, "end"))
    setup, start, end = frame.clipped_px(x).tolist()
    box = bar_rect(frame, lane, start, end)
    painter.setBrush(faded(colour, 0.15))
    painter.setPen(QPen(colour, 1, Qt.PenStyle.DashLine))
    painter.drawRect(bar_rect(frame, lane, setup, start))
    painter.setBrush(faded(colour, 0.5))
    painter.setPen(QPen(colour, 2))
    painter.drawRect(box)
    metrics = painter.fontMetrics()
    text = metrics.elidedText(ghost.note, Qt.TextElideMode.ElideRight, int(frame.rect.width()) - 16)
    width, height = metrics.horizontalAdvance(text) + 16, metrics.height() + 6
    left = max(0.0, min(box.left(), frame.rect.right() - width))
    top = box.top() - height - 3 if box.top() > height + 3 else min(box.bottom() + 3, frame.rect.bottom() - height)
    note = QRectF(left, top, width, height)
    painter.setBrush(colour)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.drawRoundedRect(note, 4, 4)
    painter.setPen(ink_on(colour))
    painter.drawText(note, Qt.AlignmentFlag.AlignCenter, text)
