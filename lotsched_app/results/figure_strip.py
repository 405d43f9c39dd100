"""The row of key figures above the charts."""

from PySide6.QtCore import QEvent, QLineF, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from lotsched_app.look import theme
from lotsched_app.results.figures import Figure
from lotsched_app.widgets.messages import tooltip
from lotsched_app.widgets.overrides import contained

_PADDING = 11
_MOST_EXTRA_WIDTH = 60


class FigureStrip(QWidget):
    """Figures for which there is no room are left off the end."""

    def __init__(self) -> None:
        super().__init__()
        self.figures: list[Figure] = []
        self._is_stale = False
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setAccessibleName("Key figures")
        theme.signals().changed.connect(self.update)

    def show_figures(self, figures: list[Figure], *, is_stale: bool) -> None:
        self.figures, self._is_stale = figures, is_stale
        self.setAccessibleDescription(". ".join(f"{label} {value}, {note}" for label, value, note, *_ in figures))
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(400, 2 * self.fontMetrics().height() + QFontMetrics(self._large_font()).height() + 8)

    @contained()
    def paintEvent(self, event: QPaintEvent) -> None:
        look = theme.colours()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), look.paper)
            painter.setPen(look.grid)
            painter.drawLine(self.rect().bottomLeft(), self.rect().bottomRight())
            for figure, tile in self._tiles():
                painter.setPen(look.grid)
                if tile.left():
                    painter.drawLine(QLineF(tile.left(), 10, tile.left(), tile.bottom() - 10))
                text = tile.adjusted(_PADDING, 4, 0, -5)
                for words, font, ink, place in (
                    (figure.label, self.font(), look.muted, Qt.AlignmentFlag.AlignTop),
                    (
                        figure.value,
                        self._large_font(),
                        look.muted if self._is_stale else look.ink,
                        Qt.AlignmentFlag.AlignVCenter,
                    ),
                    (figure.note, self.font(), getattr(look, figure.tone), Qt.AlignmentFlag.AlignBottom),
                ):
                    painter.setFont(font)
                    painter.setPen(ink)
                    painter.drawText(text, place, words)

    @contained(False)
    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            under = [figure.help for figure, tile in self._tiles() if tile.contains(event.pos())]
            QToolTip.showText(event.globalPos(), tooltip(*under), self)
            return True
        return super().event(event)

    def _large_font(self) -> QFont:
        font = QFont(self.font())
        font.setPixelSize(round(1.45 * self.fontInfo().pixelSize()))
        font.setWeight(QFont.Weight.DemiBold)
        return font

    def _tiles(self) -> list[tuple[Figure, QRectF]]:
        small, large = self.fontMetrics().horizontalAdvance, QFontMetrics(self._large_font()).horizontalAdvance
        widths = [
            max(small(label), large(value), small(note)) + 2 * _PADDING for label, value, note, *_ in self.figures
        ]
        while len(widths) > 1 and sum(widths) > self.width():
            widths.pop()
        extra = min(max(self.width() - sum(widths), 0) // max(len(widths), 1), _MOST_EXTRA_WIDTH)
        return [
            (figure, QRectF(sum(widths[:place]) + place * extra, 0, width + extra, self.height()))
            for place, (figure, width) in enumerate(zip(self.figures, widths, strict=False))
        ]
