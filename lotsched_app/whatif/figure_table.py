"""A small read-only table of words and figures."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from lotsched.plan.wording import figure
from lotsched_app.widgets.messages import tooltip

Cell = str | float | None
_WIDEST_COLUMN = 260
_LONGEST_LINE = 10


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
            self.setHorizontalHeaderItem(
                column, _item(_two_lines(header) if column in figures else header, column in figures)
            )
            for row, text in enumerate(column_texts([cells[column] for cells in rows])):
                self.setItem(row, column, _item(text, column in figures))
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
        text = "\n".join("\t".join(" ".join(item.text().split()) if item else "" for item in line) for line in lines)
        QGuiApplication.clipboard().setText(text)


def _two_lines(header: str) -> str:
    """A long heading over short figures is broken near its middle, so that all the columns fit."""
    spaces = [index for index, character in enumerate(header) if character == " " and "(" not in header[:index]]
    if len(header) <= _LONGEST_LINE or not spaces:
        return header
    middle = min(spaces, key=lambda index: abs(index - len(header) / 2))
    return f"{header[:middle]}\n{header[middle + 1 :]}"


def column_texts(cells: Sequence[Cell]) -> list[str]:
    """All figures with the same decimals, so that they line up."""
    numbers = [abs(cell) for cell in cells if isinstance(cell, int | float)]
    needed = max((len(figure(number).partition(".")[2]) for number in numbers), default=0)
    largest = max(numbers, default=0)
    decimals = 0 if largest >= 1000 else min(needed, 2) if largest >= 1 else min(needed, 6)
    return [cell if isinstance(cell, str) else "" if cell is None else f"{cell:,.{decimals}f}" for cell in cells]


def _item(text: str, is_figure: bool) -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    side = Qt.AlignmentFlag.AlignRight if is_figure else Qt.AlignmentFlag.AlignLeft
    item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
    if not is_figure:
        item.setToolTip(tooltip(item.text()))
    return item
