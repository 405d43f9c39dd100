"""A small read-only table of words and figures."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from lotsched.plan.wording import figure
from lotsched_app.messages import tooltip

Cell = str | float | None
_WIDEST_COLUMN = 260


class FigureTable(QTableWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)

    def fill(self, headers: Sequence[str], rows: Sequence[Sequence[Cell]], figures: range) -> None:
        """The columns in `figures` are set to the right."""
        self.setColumnCount(len(headers))
        self.setRowCount(len(rows))
        for column, header in enumerate(headers):
            self.setHorizontalHeaderItem(column, _item(header, column in figures))
            for row, cells in enumerate(rows):
                self.setItem(row, column, _item(cells[column], column in figures))
        for column in range(len(headers)):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column) + 10, _WIDEST_COLUMN))

    def mark(self, row: int, column: int, colour: QColor) -> None:
        if item := self.item(row, column):
            font = item.font()
            font.setBold(True)
            item.setFont(font)
            item.setForeground(colour)

    def selected_rows(self) -> list[int]:
        return sorted(index.row() for index in self.selectionModel().selectedRows())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        columns = range(self.columnCount())
        lines = [[self.horizontalHeaderItem(column) for column in columns]]
        lines += [[self.item(row, column) for column in columns] for row in self.selected_rows()]
        text = "\n".join("\t".join(item.text() if item else "" for item in line) for line in lines)
        QGuiApplication.clipboard().setText(text)


def _item(cell: Cell, is_figure: bool) -> QTableWidgetItem:
    item = QTableWidgetItem(cell if isinstance(cell, str) else "" if cell is None else figure(cell))
    side = Qt.AlignmentFlag.AlignRight if is_figure else Qt.AlignmentFlag.AlignLeft
    item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
    if not is_figure:
        item.setToolTip(tooltip(item.text()))
    return item
