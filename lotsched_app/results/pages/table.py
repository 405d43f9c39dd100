"""The view of a table of results: sorting, selecting, copying, and editors for the fields that have them."""

from collections.abc import Collection, Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QRectF,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QToolTip,
    QWidget,
)

from lotsched_app import theme
from lotsched_app.charts.paints import draw_hatch, faded
from lotsched_app.messages import tooltip
from lotsched_app.results.pages.table_model import Field, Index, ResultModel
from lotsched_app.tables.clipboard import block_text

_BAR_WIDTH = 150
_WIDEST_COLUMN = 260
_ROWS_MEASURED = 25


class ResultTable(QTableView):
    """`chosen` gives the rows that the planner selected, and `opened` the row of a double click or Enter."""

    chosen = Signal(list)
    opened = Signal(int)
    refused = Signal(str)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.cells = ResultModel()
        self.when_empty = ""
        self._rows: Sequence[int] = ()
        self._selected: Collection[int] = ()
        self._is_following = False
        self.setModel(self.cells)
        self.setItemDelegate(_Delegate(self.cells, self))
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setEditTriggers(QTableView.EditTrigger.DoubleClicked | QTableView.EditTrigger.EditKeyPressed)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicatorShown(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort)
        self.activated.connect(self._open)
        self.cells.refused.connect(self._explain)

    def show_rows(self, fields: Sequence[Field], rows: Sequence[int]) -> None:
        header, self._rows = self.horizontalHeader(), rows
        is_new = [field.title for field in fields] != [field.title for field in self.cells.fields]
        if is_new:
            header.blockSignals(True)
            header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            header.blockSignals(False)
        scrolled, column = self.verticalScrollBar().value(), self.currentIndex().column()
        self._is_following = True
        self.cells.show(
            fields, rows, header.sortIndicatorSection(), header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        )
        self._is_following = False
        self.verticalScrollBar().setValue(0 if is_new else scrolled)
        self._fit_columns(may_shrink=is_new)
        self.select(self._selected, column)

    def select(self, rows: Collection[int], column: int | None = None) -> None:
        """Follows a selection made elsewhere, without a signal."""
        self._selected = wanted = set(rows)
        places = [place for place, row in enumerate(self.cells.rows) if row in wanted] if wanted else []
        if places == self._selected_places():
            return
        chosen, last = QItemSelection(), len(self.cells.fields) - 1
        for place in places:
            chosen.select(self.cells.index(place, 0), self.cells.index(place, last))
        self._is_following = True
        if places:
            current = self.cells.index(places[0], max(self.currentIndex().column() if column is None else column, 0))
            self.selectionModel().setCurrentIndex(current, QItemSelectionModel.SelectionFlag.NoUpdate)
            self.scrollTo(current)
        self.selectionModel().select(chosen, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_following = False

    def mark(self, rows: Collection[int]) -> None:
        """Tints rows, and brings the first into view."""
        self.cells.marked = marked = set(rows)
        if places := [place for place, row in enumerate(self.cells.rows) if row in marked] if marked else []:
            self.scrollTo(self.cells.index(places[0], 0))
        self.viewport().update()

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._is_following:
            self._selected = [self.cells.rows[place] for place in self._selected_places()]
            self.chosen.emit(self._selected)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editable = self.currentIndex().isValid() and self.cells.fields[self.currentIndex().column()].enter
        if event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        elif editable and self.state() != QTableView.State.EditingState and event.text() in tuple("\r0123456789"):
            self.edit(self.currentIndex())
            if event.text() != "\r" and isinstance(editor := self.indexWidget(self.currentIndex()), QLineEdit):
                editor.setText(event.text())
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.cells.rows:
            with QPainter(self.viewport()) as painter:
                painter.setPen(theme.colours().muted)
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self.when_empty)

    def _selected_places(self) -> list[int]:
        parts = self.selectionModel().selection()
        return sorted(
            {place for at in range(parts.count()) for place in range(parts.at(at).top(), parts.at(at).bottom() + 1)}
        )

    def _fit_columns(self, may_shrink: bool) -> None:
        """By a sample of rows from top to bottom. Asking Qt would work out every cell in view several times."""
        width_of, rows = self.fontMetrics().horizontalAdvance, self.cells.rows
        sample = [*rows[:: max(1, len(rows) // _ROWS_MEASURED)], *rows[-1:]]
        for column, field in enumerate(self.cells.fields):
            widest = max((width_of(field.text(row)) for row in sample), default=0)
            widest += 22 + 20 * bool(field.decoration) + _BAR_WIDTH * bool(field.bar)
            width = max(min(widest, _WIDEST_COLUMN), width_of(field.title) + 34)
            if may_shrink or width > self.columnWidth(column):
                self.setColumnWidth(column, width)

    def _sort(self) -> None:
        self.show_rows(self.cells.fields, self._rows)

    def _open(self, index: QModelIndex) -> None:
        self.opened.emit(self.cells.rows[index.row()])

    def _explain(self, index: QModelIndex, problem: str) -> None:
        QToolTip.showText(self.viewport().mapToGlobal(self.visualRect(index).center()), tooltip(problem), self)
        self.refused.emit(problem)

    def _copy(self) -> None:
        fields = self.cells.fields
        lines = [[field.title for field in fields]]
        for row in (self.cells.rows[place] for place in self._selected_places()):
            lines.append([(field.typed or field.text)(row) for field in fields])
        QGuiApplication.clipboard().setText(block_text(lines))


class _Delegate(QStyledItemDelegate):
    def __init__(self, cells: ResultModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._cells = cells

    def createEditor(self, parent: QWidget, option: Any, index: Index) -> QWidget:
        if choices := self._cells.fields[index.column()].choices:
            editor = QComboBox(parent)
            editor.addItems(list(choices(self._cells.rows[index.row()])))
            editor.activated.connect(self._take_choice)
            return editor
        return QLineEdit(parent)

    def setModelData(self, editor: Any, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, editor.currentText() if isinstance(editor, QComboBox) else editor.text())

    def updateEditorGeometry(self, editor: QWidget, option: Any, index: Index) -> None:
        editor.setGeometry(option.rect)

    def initStyleOption(self, option: Any, index: Index) -> None:
        super().initStyleOption(option, index)
        if option.features & QStyleOptionViewItem.ViewItemFeature.HasDecoration:
            option.decorationSize = QSize(14, 14)

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        super().paint(painter, option, index)
        if bar := self._cells.fields[index.column()].bar:
            look, track = theme.colours(), QRectF(option.rect).adjusted(10, 7, _BAR_WIDTH - option.rect.width(), -7)
            plain, hatched = bar(self._cells.rows[index.row()])
            scale = track.width() / max(1.0, plain + hatched)
            colour = look.danger if plain + hatched > 1 + 1e-6 else look.accent
            painter.fillRect(track, look.grid)
            painter.fillRect(QRectF(track.left(), track.top(), plain * scale, track.height()), colour)
            rest = QRectF(track.left() + plain * scale, track.top(), hatched * scale, track.height())
            painter.fillRect(rest, faded(colour, 0.3))
            draw_hatch(painter, rest, colour)

    def _take_choice(self) -> None:
        if isinstance(editor := self.sender(), QWidget):
            self.commitData.emit(editor)
            self.closeEditor.emit(editor)
