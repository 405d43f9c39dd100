"""Keeps the first column of a sheet in view while the others scroll under it."""

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QRect
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QStyleOptionViewItem, QWidget

from lotsched_app.look import theme
from lotsched_app.widgets.overrides import contained

if TYPE_CHECKING:
    from lotsched_app.tables.sheet import Sheet


class FrozenColumn(QWidget):
    """Only a picture of the column: a click on it scrolls back to the real one."""

    def __init__(self, sheet: "Sheet") -> None:
        super().__init__(sheet)
        self._sheet = sheet
        self.hide()
        sheet.horizontalScrollBar().valueChanged.connect(self.follow)
        sheet.verticalScrollBar().valueChanged.connect(self.follow)
        sheet.moved.connect(self.follow)

    @property
    def covered(self) -> int:
        """The width that it takes from the other columns. A very wide column would leave them no room."""
        sheet = self._sheet
        return sheet.columnWidth(0) if sheet.cells.grows and 2 * sheet.columnWidth(0) < sheet.viewport().width() else 0

    def follow(self) -> None:
        sheet = self._sheet
        cells, header = sheet.viewport().geometry(), sheet.columns.geometry()
        self.setGeometry(cells.left(), header.top(), self.covered, header.height() + cells.height())
        self.setVisible(sheet.horizontalScrollBar().value() > 0)
        self.raise_()
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        row = self._sheet.rowAt(round(event.position().y()) - self._sheet.columns.height())
        if row >= 0:
            self._sheet.select(row, 0)

    @contained()
    def paintEvent(self, event: QPaintEvent) -> None:
        sheet, colours = self._sheet, theme.colours()
        option: Any = QStyleOptionViewItem()
        sheet.initViewItemOption(option)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colours.paper)
            for row in range(max(0, sheet.rowAt(0)), sheet.cells.rowCount()):
                top = sheet.columns.height() + sheet.rowViewportPosition(row)
                if top > self.height():
                    break
                option.rect = cell = QRect(0, top, self.width() - 1, sheet.rowHeight(row) - 1)
                sheet.itemDelegate().paint(painter, option, sheet.cells.index(row, 0))
                painter.fillRect(0, cell.bottom() + 1, self.width(), 1, colours.grid)
            sheet.columns.paintSection(painter, QRect(0, 0, self.width(), sheet.columns.height()), 0)
            painter.fillRect(self.width() - 1, 0, 1, self.height(), colours.border)
