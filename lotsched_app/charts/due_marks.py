"""The marks in a Gantt chart where orders fall due."""

import math
from collections.abc import Collection

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from lotsched_app.charts.bars import Bars
from lotsched_app.charts.frame import Frame, bar_rect
from lotsched_app.charts.paints import draw_due_marks_at
from lotsched_app.look.theme import Colours

_MOST_MARKS = 500


def draw_due_marks(painter: QPainter, frame: Frame, bars: Bars, look: Colours, served: Collection[int]) -> None:
    """Orders `served` by the selected runs stand out. So do all those of a parallel plan, which have no lane."""
    due, across = bars.due, bars.shop.plan.SHARES_LOAD
    in_lanes = across | ((due.lane >= math.floor(frame.top)) & (due.lane < frame.bottom))
    seen = np.flatnonzero((due.x >= frame.left) & (due.x <= frame.right) & in_lanes)
    if not len(seen):
        return
    x, lane, late, chosen = frame.px(due.x[seen]), due.lane[seen], due.late[seen], np.isin(seen, list(served))
    # Where marks coincide or are too many, the served and the late ones come first.
    ranked = np.lexsort((~late, ~chosen))
    kept = ranked[np.sort(np.unique((lane * 100_000 + (x / 4).astype(np.intp))[ranked], return_index=True)[1])]
    if len(kept) > _MOST_MARKS:
        kept = kept[(chosen | late)[kept]][:_MOST_MARKS]
    tops = {row: max(bar_rect(frame, row, 0, 0).top() - 7, frame.rect.top()) for row in set(lane[kept].tolist())}
    for is_chosen, is_late in ((False, False), (False, True), (True, False), (True, True)):
        group = kept[(chosen[kept] == is_chosen) & (late[kept] == is_late)]
        places = zip(x[group].tolist(), lane[group].tolist(), strict=True)
        points = [QPointF(at, frame.rect.top() if across else tops[row]) for at, row in places]
        colour = look.danger if is_late else look.accent if is_chosen else look.muted
        if is_chosen or across:
            painter.setPen(QPen(colour, 1, Qt.PenStyle.DashLine))
            painter.drawLines([QLineF(point, QPointF(point.x(), frame.rect.bottom())) for point in points])
        if is_late and not across:
            # A line for as long as the order is late.
            ends = frame.clipped_px(due.complete[seen[group]]).tolist()
            for point, end in zip(points, ends, strict=True):
                painter.fillRect(QRectF(point.x(), point.y(), end - point.x(), 2), colour)
        draw_due_marks_at(painter, points, 5.5 if is_chosen or is_late or across else 3.5, colour)
