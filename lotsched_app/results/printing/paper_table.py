"""A list on paper, with a colour for each row's product and a box to tick."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from lotsched_app.look.theme import LIGHT
from lotsched_app.results.printing.sheets import LEFT, RIGHT, paper_font, write

_ROW = 18
_GAP = 14


class PaperColumn(NamedTuple):
    """`width` is in points; with 0, it shares what is left."""

    title: str
    width: float
    side: Qt.AlignmentFlag = LEFT


class PaperRow(NamedTuple):
    """`note` is a second line in small type, for a table that `has_notes`."""

    cells: Sequence[str]
    colour: QColor | None
    note: str = ""


def time_column(title: str, has_dates: bool) -> PaperColumn:
    return PaperColumn(title, 116) if has_dates else PaperColumn(f"{title} (h)", 80, RIGHT)


class PaperTable:
    """The last column holds the box to tick, and has no cell."""

    def __init__(self, columns: Sequence[PaperColumn], *, has_notes: bool) -> None:
        self._columns, self._note_height = columns, 10 * has_notes

    def rows_on(self, body: QRectF) -> int:
        return int((body.height() - _ROW) // (_ROW + self._note_height))

    def draw(self, painter: QPainter, body: QRectF, rows: Iterable[PaperRow]) -> None:
        line = QRectF(body.left(), body.top(), body.width(), _ROW)
        painter.setFont(paper_font(9, bold=True))
        self._draw_line(painter, line, PaperRow([column.title for column in self._columns], None))
        for row in rows:
            line = QRectF(line.left(), line.bottom(), line.width(), _ROW + self._note_height)
            painter.setFont(paper_font(10))
            self._draw_line(painter, line, row)
            painter.setPen(QPen(LIGHT.muted, 0.6))
            painter.drawRect(QRectF(line.right() - 20, line.center().y() - 5, 10, 10))

    def _draw_line(self, painter: QPainter, line: QRectF, row: PaperRow) -> None:
        widths = [column.width for column in self._columns]
        share = (line.width() - sum(widths) - _GAP * (len(widths) - 1)) / widths.count(0)
        x = note_x = line.left()
        painter.setPen(LIGHT.ink)
        for column, text in zip(self._columns, row.cells, strict=False):
            box = QRectF(x, line.top(), column.width or share, _ROW)
            if column.title == "Product" and row.colour:
                painter.fillRect(QRectF(x - 9, line.top() + 4, 5, line.height() - 8), row.colour)
                note_x = x
            write(painter, box, text, column.side)
            x = box.right() + _GAP
        if row.note:
            painter.setFont(paper_font(8))
            painter.setPen(LIGHT.muted)
            write(painter, QRectF(note_x, line.top() + _ROW - 3, line.right() - note_x - 30, 11), row.note)
        painter.setPen(QPen(LIGHT.border if row.colour else LIGHT.muted, 0.5))
        painter.drawLine(QLineF(line.bottomLeft(), line.bottomRight()))
