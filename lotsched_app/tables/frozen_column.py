"""Keeps the first column of a sheet in view while the others scroll under it."""

from typing import Any

from PySide6.QtCore import QRect, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QStyleOptionViewItem, QTableView, QWidget

from lotsched_app.look import theme
from lotsched_app.tables.headers import ColumnHeader
from lotsched_app.tables.sheet_model import SheetModel
from lotsched_app.widgets.overrides import contained


class FrozenColumn(QWidget):
    """Only a picture of the column: a click on it scrolls back to the real one."""

    clicked = Signal(int)  # the row

    def __init__(self, sheet: QTableView, cells: SheetModel, header: ColumnHeader) -> None:
        super().__init__(sheet)
        self._sheet, self._cells, self._header = sheet, cells, header
        self.hide()
        sheet.horizontalScrollBar().valueChanged.connect(self.follow)
        sheet.verticalScrollBar().valueChanged.connect(self.follow)

    @property
    def covered(self) -> int:
        """The width that it takes from the other columns. A very wide column would leave them no room."""
        sheet = self._sheet
        return sheet.columnWidth(0) if self._cells.grows and 2 * sheet.columnWidth(0) < sheet.viewport().width() else 0

    def follow(self) -> None:
        sheet = self._sheet
        cells, header = sheet.viewport().geometry(), self._header.geometry()
        self.setGeometry(cells.left(), header.top(), self.covered, header.height() + cells.height())
        self.setVisible(sheet.horizontalScrollBar().value() > 0)
        self.raise_()
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        row = self._sheet.rowAt(round(event.position().y()) - self._header.height())
        if row >= 0:
            self.clicked.emit(row)

    @contained()
    def paintEvent(self, event: QPaintEvent) -> None:
        sheet, colours = self._sheet, theme.colours()
        option: Any = QStyleOptionViewItem()
        sheet.initViewItemOption(option)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colours.paper)
            for row in range(max(0, sheet.rowAt(0)), self._cells.rowCount()):
                top = self._header.height() + sheet.rowViewportPosition(row)
                if top > self.height():
                    break
                option.rect = cell = QRect(0, top, self.width() - 1, sheet.rowHeight(row) - 1)
                sheet.itemDelegate().paint(painter, option, self._cells.index(row, 0))
                painter.fillRect(0, cell.bottom() + 1, self.width(), 1, colours.grid)
            self._header.paintSection(painter, QRect(0, 0, self.width(), self._header.height()), 0)
            painter.fillRect(self.width() - 1, 0, 1, self.height(), colours.border)
