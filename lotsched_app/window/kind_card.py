"""A large button for one kind of plan, with a sketch of what its schedule looks like."""

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from lotsched.plan import Plan
from lotsched_app.look import theme

_MARGIN, _SKETCH = 18, 76
# Each run of the wheel: its product, and where it starts and how far it goes, in degrees.
_ARCS = ((0, 90, -110), (1, -28, -70), (2, -106, -92), (3, -206, -56))
# Each bar: its product and lane, where it starts and how long it is as shares of the width, and its load.
_BARS = {
    "parallel": ((0, 0, 0, 1, 1), (0, 1, 0.2, 0.45, 1), (0, 1, 0.65, 0.35, 0.5), (0, 2, 0.45, 0.4, 1)),
    "batch": (
        *((0, 0, 0, 0.26, 1), (1, 0, 0.3, 0.2, 1), (2, 0, 0.54, 0.22, 1)),
        *((0, 1, 0.2, 0.3, 1), (1, 1, 0.54, 0.26, 1), (0, 2, 0.44, 0.28, 1), (1, 2, 0.76, 0.24, 1)),
    ),
}


class KindCard(QAbstractButton):
    def __init__(self, kind: type[Plan]) -> None:
        super().__init__()
        self._kind = kind
        self.setText(kind.LABEL)
        self.setAccessibleDescription(kind.FITS)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(280, _MARGIN + max(_SKETCH + _MARGIN // 2, 5 * self.fontMetrics().height()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            is_lit = self.hasFocus() or self.underMouse()
            painter.setPen(QPen(colours.accent if is_lit else colours.border, 2 if self.hasFocus() else 1))
            painter.setBrush(colours.tint(colours.accent, 0.05) if self.underMouse() else colours.paper)
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1.5, 1.5, -1.5, -1.5), 8, 8)
            self._sketch(painter, QRectF(_MARGIN, (self.height() - _SKETCH) / 2, _SKETCH, _SKETCH))
            self._words(painter, self.rect().adjusted(2 * _MARGIN + _SKETCH, _MARGIN, -_MARGIN // 2, 0))

    def _words(self, painter: QPainter, area: QRect) -> None:
        font = self.font()
        font.setWeight(QFont.Weight.DemiBold)
        font.setPointSizeF(font.pointSizeF() * 1.25)
        painter.setFont(font)
        painter.setPen(theme.colours().ink)
        painter.drawText(area, Qt.AlignmentFlag.AlignTop, self.text())
        area.setTop(area.top() + painter.fontMetrics().height() + 4)
        painter.setFont(self.font())
        painter.setPen(theme.colours().muted)
        painter.drawText(area, Qt.TextFlag.TextWordWrap, self._kind.FITS)

    def _sketch(self, painter: QPainter, box: QRectF) -> None:
        if self._kind.kind not in _BARS:
            for product, start, sweep in _ARCS:
                painter.setPen(QPen(theme.product_colour(product), 14, c=Qt.PenCapStyle.FlatCap))
                painter.drawArc(box.adjusted(9, 9, -9, -9), 16 * start, 16 * sweep)
            return
        painter.setPen(Qt.PenStyle.NoPen)
        for product, lane, left, length, load in _BARS[self._kind.kind]:
            painter.setBrush(theme.product_colour(product))
            bottom = box.top() + 24 + 22 * lane
            bar = QRectF(box.left() + left * box.width(), bottom - 16 * load, length * box.width(), 16 * load)
            painter.drawRoundedRect(bar, 2, 2)
