"""Paints lanes of bars, on screen and on paper. In a frame, lane n reaches from y = n to n + 1."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPen

from lotsched.plan.wording import figure, percent
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.frame import Frame, draw_time_grid, draw_time_off, time_off_seen
from lotsched_app.charts.legend import Key
from lotsched_app.charts.names import draw_name, short_names
from lotsched_app.charts.paints import colours_of, draw_due_mark, draw_hatch, draw_pin, faded, ink_on
from lotsched_app.theme import Colours

# With more in view, bars are a few pixels wide, and each lane is drawn as one strip of pixels.
_MOST_SINGLE_BARS = 900
_MOST_MARKS = 500
_TALLEST_BAR = 52.0
_DIMMED = 0.28


@dataclass(frozen=True)
class Emphasis:
    """Rows of the selected runs, of the runs that feed or use them, and of the orders that they serve.

    `note` says the same in words. If it `dims`, all other runs are paled.
    """

    selected: Collection[int] = ()
    related: Collection[int] = ()
    orders: Collection[int] = ()
    note: str = ""
    dims: bool = False


def bar_rect(frame: Frame, lane: int, left: float, right: float) -> QRectF:
    """`left` and `right` are pixels. Room is left above the bar for due marks."""
    top, height = frame.py(float(lane)), frame.py(lane + 1.0) - frame.py(float(lane))
    bar = min(height - max(4.0, min(12.0, 0.22 * height)), _TALLEST_BAR)
    return QRectF(left, round(top + (height - bar) * 0.62), max(right - left, 1.0), round(bar))


def gantt_keys(bars: Bars, look: Colours) -> list[Key]:
    """Explains the marks that this schedule has."""
    keys = [
        (Key("Setup", look.muted, "hatch"), (bars.setup < bars.start).any()),
        (Key("Bar height shows load"), (bars.load < 1 - 1e-6).any()),
        (Key("Due", look.muted, "mark"), not bars.due.late.all()),
        (Key("Late", look.danger, "mark"), bars.due.late.any()),
        (Key("Downtime", look.muted, "cross"), bars.downtime),
        (Key("Time off", look.grid), len(bars.timeline.time_off(bars.timeline.first, bars.timeline.last)[0])),
        (Key("Pinned", look.ink, "pin"), bars.pinned.any()),
        (Key("Frozen", faded(look.accent, 0.3)), bars.frozen_x is not None),
        (Key("Breaks a rule", look.danger, "outline"), bars.faulty),
    ]
    return [key for key, occurs in keys if occurs]


class GanttPainter:
    def __init__(self, bars: Bars, look: Colours) -> None:
        self.bars, self.look = bars, look
        self.colours = colours_of(bars.products)
        self._rgb = np.array([colour.rgb() & 0xFFFFFF for colour in self.colours], dtype=np.uint32)
        self._short_names = short_names(bars.products)
        self._inks = [ink_on(colour) for colour in self.colours]
        self.emphasise(Emphasis())

    def emphasise(self, emphasis: Emphasis) -> None:
        self.emphasis = emphasis
        self._strong = np.full(len(self.bars.row), not emphasis.dims)
        self._strong[self._indices([*emphasis.selected, *emphasis.related])] = True

    def draw(self, painter: QPainter, frame: Frame) -> None:
        bars, rect = self.bars, frame.rect
        lanes = range(max(0, math.floor(frame.top)), min(len(bars.lanes), math.ceil(frame.bottom)))
        draw_time_grid(painter, frame, bars.timeline, self.look)
        seen = {lane: bars.between(lane, frame.left, frame.right) for lane in lanes}
        dense = sum(part.stop - part.start for part in seen.values()) > _MOST_SINGLE_BARS
        labels: list[tuple[int, QRectF]] = []
        for lane, part in seen.items():
            painter.setPen(QPen(self.look.grid, 1))
            painter.drawLine(QLineF(rect.left(), frame.py(lane + 1.0), rect.right(), frame.py(lane + 1.0)))
            self._draw_downtime(painter, frame, lane)
            if part.stop > part.start and dense:
                self._draw_strip(painter, frame, lane, part)
            else:
                labels += self._draw_bars(painter, frame, lane, part)
        draw_time_off(painter, frame, bars.timeline, self.look)
        for index, box in labels:
            self._draw_label(painter, frame, index, box)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._draw_limits(painter, frame)
        self._draw_due_marks(painter, frame, lanes)
        self._outline(painter, frame, self.emphasis.related, QPen(self.look.ink, 1))
        self._outline(painter, frame, bars.faulty, QPen(self.look.danger, 2.5))
        self._outline(painter, frame, self.emphasis.selected, QPen(self.look.ink, 2))

    def _indices(self, rows: Collection[int]) -> list[int]:
        index_of = self.bars.index_of
        found = index_of[[row for row in rows if row < len(index_of)]]
        return list(found[found >= 0].tolist())

    def _draw_downtime(self, painter: QPainter, frame: Frame, lane: int) -> None:
        for left, right in self.bars.downtime.get(lane, ()):
            if right > frame.left and left < frame.right:
                box = frame.band(left, right)
                box.setTop(frame.py(float(lane)) + 1)
                box.setBottom(frame.py(lane + 1.0))
                painter.fillRect(box, faded(self.look.muted, 0.22))
                draw_hatch(painter, box, faded(self.look.muted, 0.55), crossed=True)

    def _draw_bars(self, painter: QPainter, frame: Frame, lane: int, part: slice) -> list[tuple[int, QRectF]]:
        """Returns the bars that may have room for a name."""
        bars, roomy = self.bars, []
        shape = bar_rect(frame, lane, 0, 0)
        top, height = shape.top(), shape.height()
        columns = (frame.clipped_px(x[part]).round().tolist() for x in (bars.setup, bars.start, bars.end))
        rest = (values[part].tolist() for values in (bars.product, bars.load, bars.pinned, self._strong))
        for index, (setup, start, end, product, load, pinned, strong) in enumerate(
            zip(*columns, *rest, strict=True), part.start
        ):
            colour = self.colours[product] if strong else faded(self.colours[product], _DIMMED)
            if start > setup:
                box = QRectF(setup, top, start - setup, height)
                painter.fillRect(box, faded(colour, 0.25))
                if strong:
                    draw_hatch(painter, box, self.look.muted)
            box = QRectF(start, top, max(end - start - (end - start > 3), 1), height)
            if load < 1 - 1e-6:
                painter.fillRect(box, faded(colour, 0.25))
                painter.fillRect(box.adjusted(0, height * (1 - max(load, 0.04)), 0, 0), colour)
            else:
                painter.fillRect(box, colour)
            if pinned:
                draw_pin(painter, box, self._inks[product])
            if end - start >= 9 and strong:
                roomy.append((index, box))
        return roomy

    def _draw_strip(self, painter: QPainter, frame: Frame, lane: int, part: slice) -> None:
        """Each pixel takes the last bar that starts in or before it, so that the thinnest bar still shows."""
        bars, width = self.bars, max(1, int(frame.rect.width()))
        edges = np.linspace(frame.left, frame.right, width + 1)
        following = part.start + np.searchsorted(bars.start[part], edges[1:])
        index, coming = np.maximum(following - 1, part.start), np.minimum(following, part.stop - 1)
        running = (following > part.start) & (bars.end[index] > edges[:-1])
        setting_up = (following < part.stop) & (bars.setup[coming] < edges[:-1])
        strength = np.where(self._strong[index], 0.25 + 0.75 * np.clip(bars.load[index], 0, 1), _DIMMED)
        colours = self._rgb[bars.product[index]] | ((strength * 255).astype(np.uint32) << 24)
        pixels = np.where(running, colours, setting_up * np.uint32(faded(self.look.muted, 0.4).rgba())).astype("<u4")
        image = QImage(pixels.data, width, 1, QImage.Format.Format_ARGB32)
        painter.drawImage(bar_rect(frame, lane, frame.rect.left(), frame.rect.right()), image)

    def _draw_label(self, painter: QPainter, frame: Frame, index: int, box: QRectF) -> None:
        bars = self.bars
        run = bars.result.runs[bars.row[index]]
        box = box.intersected(frame.rect)
        first, last = max(bars.start[index], frame.left), min(bars.end[index], frame.right)
        starts, ends = time_off_seen(frame, bars.timeline, first, last)
        if len(starts) and not bars.timeline.squeezed:
            # The name goes on the longest stretch of work.
            lefts, rights = np.append(box.left(), frame.px(ends)), np.append(frame.px(starts), box.right())
            best = int((rights - lefts).argmax())
            box = QRectF(lefts[best], box.top(), rights[best] - lefts[best], box.height())
        name, short = run.product, self._short_names[bars.product[index]]
        if bars.shop.plan.kind == "parallel":
            name, short = percent(run.load), f"{100 * run.load:.0f}"
        is_two_tone = run.load < 0.95
        painter.setPen(self.look.ink if is_two_tone else self._inks[bars.product[index]])
        draw_name(
            painter, box, name, short, figure(run.quantity), faded(self.look.paper, 0.85) if is_two_tone else None
        )

    def _draw_limits(self, painter: QPainter, frame: Frame) -> None:
        bars = self.bars
        if bars.frozen_x is not None and bars.frozen_x > frame.left:
            frozen = frame.band(frame.left, bars.frozen_x)
            painter.fillRect(frozen, faded(self.look.accent, 0.13))
            painter.setPen(QPen(self.look.accent, 2))
            painter.drawLine(frozen.topRight(), frozen.bottomRight())
        if frame.left < bars.span_x < min(frame.right, bars.timeline.last):
            painter.setPen(QPen(self.look.danger, 1, Qt.PenStyle.DashLine))
            painter.drawLine(
                QLineF(frame.px(bars.span_x), frame.rect.top(), frame.px(bars.span_x), frame.rect.bottom())
            )

    def _draw_due_marks(self, painter: QPainter, frame: Frame, lanes: range) -> None:
        due, look = self.bars.due, self.look
        across = self.bars.shop.plan.kind == "parallel"
        in_lanes = across | ((due.lane >= lanes.start) & (due.lane < lanes.stop))
        seen = np.flatnonzero((due.x >= frame.left) & (due.x <= frame.right) & in_lanes)
        served = np.isin(seen, list(self.emphasis.orders))
        # Where marks coincide or are too many, the served and the late ones come first.
        ranked = np.lexsort((~due.late[seen], ~served))
        spots = due.lane[seen] * 100_000 + (frame.px(due.x[seen]) / 4).astype(np.intp)
        kept = ranked[np.sort(np.unique(spots[ranked], return_index=True)[1])]
        if len(kept) > _MOST_MARKS:
            kept = kept[(served | due.late[seen])[kept]][:_MOST_MARKS]
        for order, is_served in zip(seen[kept][::-1].tolist(), served[kept][::-1].tolist(), strict=True):
            x = frame.px(float(due.x[order]))
            top = (
                frame.rect.top()
                if across
                else max(bar_rect(frame, int(due.lane[order]), 0, 0).top() - 6, frame.rect.top())
            )
            colour = look.danger if due.late[order] else look.accent if is_served else look.muted
            if is_served or across:
                painter.setPen(QPen(colour, 1, Qt.PenStyle.DashLine))
                painter.drawLine(QLineF(x, top, x, frame.rect.bottom()))
            draw_due_mark(painter, QPointF(x, top), 5.5 if is_served or across else 3.5, colour)

    def _outline(self, painter: QPainter, frame: Frame, rows: Collection[int], pen: QPen) -> None:
        bars = self.bars
        indices = np.array(self._indices(rows), dtype=np.intp)
        seen = indices[(bars.end[indices] > frame.left) & (bars.start[indices] < frame.right)][:_MOST_SINGLE_BARS]
        painter.setPen(pen)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        lefts, rights = (frame.clipped_px(x[seen]).round().tolist() for x in (bars.start, bars.end))
        for lane, left, right in zip(bars.lane[seen].tolist(), lefts, rights, strict=True):
            painter.drawRect(bar_rect(frame, lane, left, right - 1))
