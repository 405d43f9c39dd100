"""A list for each machine of what it makes, to hang beside it."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from lotsched.plan import HOUR_TOLERANCE
from lotsched.plan.wording import figure, listed, percent
from lotsched.schedule.pegging import Pegging
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.paints import colours_of
from lotsched_app.results.printing.sheets import LEFT, RIGHT, Sheet, paper_font, write
from lotsched_app.theme import LIGHT

_ROW = 18
_GAP = 14


class _Column(NamedTuple):
    """`width` is in points; with 0, it shares what is left."""

    title: str
    width: float
    side: Qt.AlignmentFlag = LEFT


class WorkLists:
    def __init__(self, bars: Bars) -> None:
        self._bars, self._colours = bars, colours_of(bars.products)
        self._shares_load = bars.shop.plan.SHARES_LOAD
        named = any(order.reference for order in bars.shop.due_orders)
        self._pegging = Pegging(bars.shop, bars.result.runs) if named else None
        times = ("Start", "End") if self._shares_load else ("Setup start", "Start", "End")
        self._columns = [
            *(_Column("No.", 30, RIGHT), _Column("Product", 0), _Column("Quantity", 62, RIGHT)),
            *[_Column("Load", 44, RIGHT)] * self._shares_load,
            *(_Column(time, 116) if bars.timeline.clock else _Column(f"{time} (h)", 80, RIGHT) for time in times),
            *[_Column("For orders", 0)] * named,
            _Column("Done", 28),
        ]

    def sheets(self, body: QRectF, lanes: range, first: float, last: float) -> Iterator[Sheet]:
        """A machine with nothing to do between these working hours gets no page."""
        bars, room = self._bars, int(body.height() // _ROW) - 1
        for lane in lanes:
            part = bars.between(lane, float(bars.timeline.x(first)) + 1e-9, float(bars.timeline.x(last, "end")) - 1e-9)
            indices = range(part.start, part.stop)
            for top in range(0, len(indices), room):
                heading = f"Work list: {bars.lanes[lane]}" + " (continued)" * bool(top)
                yield Sheet(heading, partial(self._draw, indices[top : top + room], top + 1))

    def _cells(self, number: int, row: int) -> list[str]:
        bars, time = self._bars, self._bars.timeline.text
        run = bars.result.runs[row]
        setup = time(run.setup_start) if run.start - run.setup_start > HOUR_TOLERANCE else "none"
        cells = [f"{number}", run.product, figure(run.quantity), percent(run.load) if self._shares_load else setup]
        cells += [time(run.start), time(run.end, "end")]
        if self._pegging:
            references = [bars.shop.due_orders[order].reference for order in sorted(self._pegging.orders_of([row]))]
            cells.append(listed(list(filter(None, references)), most=2))
        return [*cells, ""]

    def _draw(self, indices: range, first_number: int, painter: QPainter, body: QRectF) -> None:
        line = QRectF(body.left(), body.top(), body.width(), _ROW)
        painter.setFont(paper_font(9, bold=True))
        self._draw_line(painter, line, [column.title for column in self._columns], None)
        painter.setFont(paper_font(10))
        for number, index in enumerate(indices, first_number):
            line.translate(0, _ROW)
            cells = self._cells(number, int(self._bars.row[index]))
            self._draw_line(painter, line, cells, self._colours[self._bars.product[index]])
            painter.setPen(QPen(LIGHT.muted, 0.6))
            painter.drawRect(QRectF(line.right() - 20, line.center().y() - 5, 10, 10))

    def _draw_line(self, painter: QPainter, line: QRectF, cells: Sequence[str], colour: QColor | None) -> None:
        widths = [column.width for column in self._columns]
        share = (line.width() - sum(widths) - _GAP * (len(widths) - 1)) / widths.count(0)
        x = line.left()
        painter.setPen(LIGHT.ink)
        for column, text in zip(self._columns, cells, strict=True):
            box = QRectF(x, line.top(), column.width or share, _ROW)
            if column.title == "Product" and colour:
                painter.fillRect(QRectF(x - 9, line.top() + 4, 5, _ROW - 8), colour)
            write(painter, box, text, column.side)
            x = box.right() + _GAP
        painter.setPen(QPen(LIGHT.border if colour else LIGHT.muted, 0.5))
        painter.drawLine(QLineF(line.bottomLeft(), line.bottomRight()))
