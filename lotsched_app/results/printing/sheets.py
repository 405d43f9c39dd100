"""Lays pages out on a printer or in a PDF. All lengths are points."""

from collections.abc import Callable, Generator, Sequence
from datetime import datetime
from typing import NamedTuple

from PySide6.QtCore import QLineF, QMarginsF, QRectF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPen

from lotsched_app.look.theme import LIGHT
from lotsched_app.results.printing.paper_text import RIGHT, paper_font, write

_MARGIN = 34
_HEAD, _FOOT = 30, 18


class Sheet(NamedTuple):
    """One page. `draw` fills the space between its head and its foot."""

    heading: str
    draw: Callable[[QPainter, QRectF], None]


def page_layout(paper: QPageSize) -> QPageLayout:
    return QPageLayout(paper, QPageLayout.Orientation.Landscape, QMarginsF(), QPageLayout.Unit.Point)


def body_of(layout: QPageLayout) -> QRectF:
    return layout.fullRect(QPageLayout.Unit.Point).adjusted(_MARGIN, _MARGIN + _HEAD, -_MARGIN, -_MARGIN - _FOOT)


def print_sheets(
    device: QPagedPaintDevice, sheets: Sequence[Sheet], title: str, remark: str, chosen: Sequence[int]
) -> Generator[int, None, None]:
    """Yields after each of the `chosen` pages, so that the caller can show progress and stop. Raises `OSError`."""
    painter = QPainter()
    if not painter.begin(device):
        raise OSError("The printer could not be started")
    body = body_of(device.pageLayout())
    foot = " · ".join(filter(None, (f"Printed {datetime.now():%Y-%m-%d %H:%M}", remark)))
    try:
        for count, number in enumerate(chosen):
            if count:
                device.newPage()
            painter.save()
            painter.scale(device.logicalDpiX() / 72, device.logicalDpiY() / 72)
            draw_sheet(painter, body, sheets[number], title, foot, f"Page {number + 1} of {len(sheets)}")
            painter.restore()
            yield count + 1
    finally:
        painter.end()


def draw_sheet(painter: QPainter, body: QRectF, sheet: Sheet, title: str, remark: str, page: str) -> None:
    _draw_head(painter, body, sheet.heading, title)
    foot = QRectF(body.left(), body.bottom() + 6, body.width(), _FOOT - 6)
    painter.setFont(paper_font(8))
    write(painter, foot.adjusted(0, 0, -90, 0), remark)
    write(painter, foot, page, RIGHT)
    painter.setFont(paper_font())
    sheet.draw(painter, body)


def _draw_head(painter: QPainter, body: QRectF, heading: str, title: str) -> None:
    head = QRectF(body.left(), body.top() - _HEAD, body.width(), _HEAD - 10)
    painter.setFont(paper_font(14, bold=True))
    painter.setPen(LIGHT.ink)
    write(painter, head.adjusted(0, 0, -0.3 * head.width(), 0), heading)
    painter.setPen(QPen(LIGHT.ink, 0.8))
    painter.drawLine(QLineF(head.bottomLeft(), head.bottomRight()).translated(0, 2))
    painter.setFont(paper_font(10))
    painter.setPen(LIGHT.muted)
    write(painter, head.adjusted(0.72 * head.width(), 0, 0, 0), title, RIGHT)
