"""A list on paper, over as many pages as it takes. A row is as tall as its text needs."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from lotsched_app.look.theme import LIGHT
from lotsched_app.results.printing.paper_text import LEFT, line_height, lines_of, paper_font, write
from lotsched_app.results.printing.sheets import Sheet

_SIZE, _NOTE_SIZE, _TITLE_SIZE = 10, 8, 9
_TITLES, _SECTION = 18, 19
# A row has room to write in by hand, and is never taller than a part of the page.
_LEAST_ROW, _TALLEST_CELL = 28, 150
_GAP, _PADDING, _SWATCH = 9, 3, 9


class PaperColumn(NamedTuple):
    """`width` is in points. Columns with a `share` divide what is left over. One that `is_box` is filled in by hand."""

    title: str
    width: float = 0.0
    side: Qt.AlignmentFlag = LEFT
    share: float = 0.0
    is_box: bool = False


class Cell(NamedTuple):
    """`note` stands under the text in small type, and `colour` beside it."""

    text: str
    note: str = ""
    colour: QColor | None = None


class PaperRow(NamedTuple):
    """Boxes have no cells. Rows of one `section` stand under its title."""

    cells: Sequence[Cell]
    section: str = ""


class _Line(NamedTuple):
    """A row, or with no cells the title of a section."""

    row: PaperRow
    height: float


class PaperTable:
    def __init__(self, columns: Sequence[PaperColumn], body: QRectF) -> None:
        self._columns, self._room = columns, body.height() - _TITLES
        spare = body.width() - sum(column.width for column in columns) - _GAP * (len(columns) - 1)
        shares = sum(column.share for column in columns)
        self._widths = [column.width + spare * column.share / shares for column in columns]

    def sheets(self, heading: str, rows: Iterable[PaperRow]) -> Iterator[Sheet]:
        for number, lines in enumerate(self._pages(rows)):
            yield Sheet(heading + " (continued)" * bool(number), partial(self._draw, lines))

    def _pages(self, rows: Iterable[PaperRow]) -> Iterator[list[_Line]]:
        """A section's title stays with its first row, and is repeated on a new page."""
        page, used = list[_Line](), 0.0
        for row in rows:
            tallest = max(sum(_heights(cell, width)) for cell, width in zip(row.cells, self._widths, strict=False))
            height = max(tallest + 2 * _PADDING, _LEAST_ROW)
            is_first = bool(row.section) and not (page and page[-1].row.section == row.section)
            if page and used + height + _SECTION * is_first > self._room:
                yield page
                page, used, is_first = [], 0.0, bool(row.section)
            page += [_Line(PaperRow((), row.section), _SECTION)] * is_first + [_Line(row, height)]
            used += height + _SECTION * is_first
        if page:
            yield page

    def _draw(self, lines: list[_Line], painter: QPainter, body: QRectF) -> None:
        line = QRectF(body.left(), body.top(), body.width(), _TITLES)
        painter.setFont(paper_font(_TITLE_SIZE, bold=True))
        painter.setPen(LIGHT.ink)
        for column, box in zip(self._columns, self._boxes(line), strict=True):
            write(painter, box, column.title, column.side)
        for row, height in lines:
            line = QRectF(line.left(), line.bottom(), line.width(), height)
            painter.setPen(QPen(LIGHT.muted, 0.4))
            painter.drawLine(QLineF(line.topLeft(), line.topRight()))
            if row.cells:
                self._draw_row(painter, line, row)
            else:
                painter.fillRect(line.adjusted(0, 0.4, 0, 0), LIGHT.grid)
                painter.setFont(paper_font(_SIZE, bold=True))
                painter.setPen(LIGHT.ink)
                write(painter, line.adjusted(_PADDING, 0, 0, 0), row.section)
        painter.setPen(QPen(LIGHT.muted, 0.4))
        painter.drawLine(QLineF(line.bottomLeft(), line.bottomRight()))

    def _draw_row(self, painter: QPainter, line: QRectF, row: PaperRow) -> None:
        boxes = self._boxes(line.adjusted(0, _PADDING, 0, -_PADDING))
        for column, box, cell in zip(self._columns, boxes, row.cells, strict=False):
            text_height, note_height = _heights(cell, box.width())
            if cell.colour:
                painter.fillRect(QRectF(box.left(), box.top(), _SWATCH - 4, box.height()), cell.colour)
            part = QRectF(box.topLeft(), box.size()).adjusted(_SWATCH * bool(cell.colour), 0, 0, 0)
            for text, size, height in ((cell.text, _SIZE, text_height), (cell.note, _NOTE_SIZE, note_height)):
                part.setHeight(height)
                painter.setFont(paper_font(size))
                painter.setPen(LIGHT.ink)
                write(painter, part, text, column.side)
                part.translate(0, height)
        painter.setPen(QPen(LIGHT.ink, 0.6))
        painter.drawRects([box for column, box in zip(self._columns, boxes, strict=True) if column.is_box])

    def _boxes(self, line: QRectF) -> list[QRectF]:
        boxes, left = [], line.left()
        for width in self._widths:
            boxes.append(QRectF(left, line.top(), width, line.height()))
            left += width + _GAP
        return boxes


def _heights(cell: Cell, width: float) -> tuple[float, ...]:
    """Of its text and of its note."""
    room, parts = width - _SWATCH * bool(cell.colour), ((cell.text, _SIZE), (cell.note, _NOTE_SIZE))
    return tuple(min(len(lines_of(text, room, size)) * line_height(size), _TALLEST_CELL) for text, size in parts)
