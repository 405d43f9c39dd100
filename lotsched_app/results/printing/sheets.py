"""Lays pages out on a printer or in a PDF. All lengths are points."""

from collections.abc import Callable, Generator, Sequence
from datetime import datetime
from typing import NamedTuple

from PySide6.QtCore import QLineF, QMarginsF, QRectF, Qt
from PySide6.QtGui import QFont, QGuiApplication, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPen

from lotsched_app.look.theme import LIGHT

_MARGIN = 34
_HEAD, _FOOT = 30, 18
TEXT_SIZE = 9
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Sheet(NamedTuple):
    """One page. `draw` fills the space between its head and its foot."""

    heading: str
    draw: Callable[[QPainter, QRectF], None]


def page_layout(paper: QPageSize) -> QPageLayout:
    return QPageLayout(paper, QPageLayout.Orientation.Landscape, QMarginsF(), QPageLayout.Unit.Point)


def body_of(layout: QPageLayout) -> QRectF:
    return layout.fullRect(QPageLayout.Unit.Point).adjusted(_MARGIN, _MARGIN + _HEAD, -_MARGIN, -_MARGIN - _FOOT)


def paper_font(size: int = TEXT_SIZE, *, bold: bool = False) -> QFont:
    """Unhinted, so that widths measured for the layout hold at any resolution."""
    font = QFont(QGuiApplication.font())
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def write(painter: QPainter, box: QRectF, text: str, side: Qt.AlignmentFlag = LEFT) -> None:
    painter.drawText(box, side, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, int(box.width())))


def print_sheets(
    device: QPagedPaintDevice, sheets: Sequence[Sheet], title: str, remark: str, chosen: Sequence[int]
) -> Generator[int, None, None]:
    """Yields after each of the `chosen` pages, so that the caller can show progress and stop. Raises `OSError`."""
    painter = QPainter()
    if not painter.begin(device):
        raise OSError("The printer could not be started")
    body, printed = body_of(device.pageLayout()), f"Printed {datetime.now():%Y-%m-%d %H:%M}"
    try:
        for count, number in enumerate(chosen):
            if count:
                device.newPage()
            painter.save()
            painter.scale(device.logicalDpiX() / 72, device.logicalDpiY() / 72)
            _draw_head(painter, body, sheets[number].heading, title)
            foot = QRectF(body.left(), body.bottom() + 6, body.width(), _FOOT - 6)
            painter.setFont(paper_font(8))
            write(painter, foot.adjusted(0, 0, -90, 0), " · ".join(filter(None, (printed, remark))))
            write(painter, foot, f"Page {number + 1} of {len(sheets)}", RIGHT)
            painter.setFont(paper_font())
            sheets[number].draw(painter, body)
            painter.restore()
            yield count + 1
    finally:
        painter.end()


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
