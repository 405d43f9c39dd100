"""Columns widen with their contents and share the spare room, until the planner sizes one."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QTableView

from lotsched_app.tables.editors import SWATCH_WIDTH
from lotsched_app.tables.headers import PADDING, ColumnHeader
from lotsched_app.tables.sheet_model import SheetModel

_NARROWEST, _WIDEST = 50, 220
_ROWS_MEASURED, _MOST_COLUMNS_MEASURED = 40, 30


class ColumnWidths(QObject):
    def __init__(self, sheet: QTableView, cells: SheetModel, header: ColumnHeader) -> None:
        super().__init__(sheet)
        self._sheet, self._cells, self._header = sheet, cells, header
        self._needed: dict[int, int] = {}
        self._sized_by_hand = self._fitting = False
        header.sectionResized.connect(self._note_resize)
        cells.modelReset.connect(self._measure_afresh)

    def fit(self) -> None:
        sheet = self._sheet
        columns = [column for column in range(self._cells.columnCount()) if not sheet.isColumnHidden(column)]
        if self._sized_by_hand or not columns or not sheet.isVisible():
            return
        # The first rows and the current one stand for all, and a large matrix goes by its headers.
        count = self._cells.rowCount() if len(columns) <= _MOST_COLUMNS_MEASURED else 0
        rows = [row for row in {*range(_ROWS_MEASURED), sheet.currentIndex().row()} if 0 <= row < count]
        for column in columns:
            self._needed[column] = min(max(self._measure(column, rows), self._needed.get(column, _NARROWEST)), _WIDEST)
        spare = max(0, sheet.viewport().width() - sum(self._needed[column] for column in columns))
        self._fitting = True
        for place, column in enumerate(columns):
            sheet.setColumnWidth(column, self._needed[column] + min((spare + place) // len(columns), _WIDEST))
        self._fitting = False

    def _measure(self, column: int, rows: list[int]) -> int:
        cells, metrics = self._cells, self._sheet.fontMetrics()
        widest = max(map(metrics.horizontalAdvance, {cells.shown_at(row, column) for row in rows}), default=0)
        swatch = SWATCH_WIDTH if cells.swatch_at(0, column) else 0
        return max(self._header.width_for(column), widest + swatch + 2 * PADDING + 4)

    def _measure_afresh(self) -> None:
        self._needed.clear()
        self.fit()

    def _note_resize(self) -> None:
        is_dragged = self._header.underMouse() and bool(QApplication.mouseButtons())
        self._sized_by_hand |= is_dragged and not self._fitting
