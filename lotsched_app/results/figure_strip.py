"""The row of key figures beside the row of workspaces."""

from PySide6.QtCore import QEvent, QLineF, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from lotsched_app.look import theme
from lotsched_app.model.document import Document
from lotsched_app.results.empty import why_no_schedule
from lotsched_app.results.figures import Figure, key_figures
from lotsched_app.widgets.messages import tooltip
from lotsched_app.widgets.overrides import contained

_PADDING = 11
_MOST_EXTRA_WIDTH = 30


class FigureStrip(QWidget):
    """Figures for which there is no room are left off the end."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.figures: list[Figure] = []
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setAccessibleName("Key figures")
        theme.signals().changed.connect(self.update)
        for changed in (document.result_changed, document.plan_changed, document.solving_changed):
            changed.connect(self._refresh)
        self._refresh()

    def sizeHint(self) -> QSize:
        return QSize(400, self.fontMetrics().height() + QFontMetrics(self._large_font()).height() + 7)

    def _refresh(self) -> None:
        document, result = self._document, self._document.result
        if result and result.account:
            state = {"out_of_date": document.out_of_date, "solving": document.solving}
            self.figures = key_figures(result, document.schedule, **state)
        else:
            headline, advice, _ = why_no_schedule(document)
            self.figures = [Figure("No schedule", headline, advice, help=advice)]
        self.setAccessibleDescription(". ".join(f"{figure.value}, {figure.note}" for figure in self.figures))
        self.update()

    @contained()
    def paintEvent(self, event: QPaintEvent) -> None:
        look = theme.colours()
        with QPainter(self) as painter:
            for figure, tile in self._tiles():
                painter.setPen(look.grid)
                painter.drawLine(QLineF(tile.left(), 8, tile.left(), tile.bottom() - 8))
                text = tile.adjusted(_PADDING, 3, 0, -4)
                ink = look.muted if self._document.out_of_date else look.ink
                for words, font, colour, place in (
                    (figure.value, self._large_font(), ink, Qt.AlignmentFlag.AlignTop),
                    (figure.note, self.font(), getattr(look, figure.tone), Qt.AlignmentFlag.AlignBottom),
                ):
                    painter.setFont(font)
                    painter.setPen(colour)
                    room = round(self.width() - text.left())
                    shown = QFontMetrics(font).elidedText(words, Qt.TextElideMode.ElideRight, room)
                    painter.drawText(text, place, shown)

    @contained(False)
    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            under = [figure.help for figure, tile in self._tiles() if tile.contains(event.pos())]
            QToolTip.showText(event.globalPos(), tooltip(*under), self)
            return True
        return super().event(event)

    def _large_font(self) -> QFont:
        font = QFont(self.font())
        font.setPixelSize(round(1.2 * self.fontInfo().pixelSize()))
        font.setWeight(QFont.Weight.DemiBold)
        return font

    def _tiles(self) -> list[tuple[Figure, QRectF]]:
        small, large = self.fontMetrics().horizontalAdvance, QFontMetrics(self._large_font()).horizontalAdvance
        widths = [max(large(figure.value), small(figure.note)) + 2 * _PADDING for figure in self.figures]
        while len(widths) > 1 and sum(widths) > self.width():
            widths.pop()
        extra = min(max(self.width() - sum(widths), 0) // max(len(widths), 1), _MOST_EXTRA_WIDTH)
        return [
            (figure, QRectF(sum(widths[:place]) + place * extra, 0, width + extra, self.height()))
            for place, (figure, width) in enumerate(zip(self.figures, widths, strict=False))
        ]
