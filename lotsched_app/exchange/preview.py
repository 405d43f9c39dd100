"""The rows that an import would bring, shown as the plan's tables will show them."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QTableView, QTabWidget

from lotsched.plan import units_of
from lotsched.sheets.files.grid import cell_at, cell_text, column_letters
from lotsched.sheets.importing.plan_import import WHOLE_PLAN
from lotsched.sheets.importing.records import Records
from lotsched.sheets.importing.report import Remark
from lotsched.sheets.importing.values import Faulty
from lotsched.sheets.listing import Listing
from lotsched.sheets.plan_export import settings_listings
from lotsched_app import theme
from lotsched_app.exchange.trial import Trial
from lotsched_app.layouts import named
from lotsched_app.overrides import contained
from lotsched_app.tables.cell_text import CellText

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_WIDEST = 260


class Page(NamedTuple):
    """`numbers` are the spreadsheet's own row numbers."""

    title: str
    headers: Sequence[str]
    numbers: Sequence[int]
    text: Callable[[int, int], str]
    numeric: Sequence[int] = ()
    sheet: str = ""


class PageModel(QAbstractTableModel):
    def __init__(self, page: Page, parent: QTableView) -> None:
        super().__init__(parent)
        self.page = page

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.page.numbers)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.page.headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        return (self.page.headers if orientation == Qt.Orientation.Horizontal else self.page.numbers)[section]

    @contained()
    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return str(self.page.text(index.row(), index.column()))
        if role == Qt.ItemDataRole.TextAlignmentRole and index.column() in self.page.numeric:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Qt.ItemDataRole.BackgroundRole and isinstance(self.page.text(index.row(), index.column()), Faulty):
            return theme.colours().tint(theme.colours().danger, 0.25)
        return None


class Preview(QTabWidget):
    """A tab for each table that would change, and one with the file as it is."""

    def __init__(self) -> None:
        super().__init__()
        self.pages: list[Page] = []
        self._views: list[QTableView] = []

    def show_trial(self, trial: Trial) -> None:
        self.clear()
        for view in self._views:
            view.deleteLater()
        outcome, new = trial.outcome, trial.outcome.applied_to(trial.draft)
        text = CellText(units_of(new))
        self.pages = [_records_page(part, text) for part in outcome.records.values() if part.rows]
        if trial.table == WHOLE_PLAN and not outcome.report.refused:
            self.pages += [_listing_page(listing) for listing in settings_listings(new) if listing.rows]
        if (sheet := outcome.sheet) and sheet.rows:
            letters = [column_letters(column) for column in range(max(map(len, sheet.rows)))]
            self.pages.append(
                Page("The file", letters, sheet.numbers, lambda row, at: cell_text(cell_at(sheet.rows[row], at)))
            )
        self._views = [_view_of(page) for page in self.pages]
        for page, view in zip(self.pages, self._views, strict=True):
            self.addTab(view, page.title)

    def go_to(self, remark: Remark) -> None:
        row = remark.spot and remark.spot.row
        for page, view in zip(self.pages, self._views, strict=True):
            if row and row in page.numbers and page.sheet in ("", remark.sheet):
                self.setCurrentWidget(view)
                view.selectRow(page.numbers.index(row))
                return


def _records_page(records: Records, text: CellText) -> Page:
    fields = [field for name, field in records.table.fields.items() if name in records.columns]

    def shown(row: int, column: int) -> str:
        value = records.rows[row].get(fields[column].name)
        return value if isinstance(value, Faulty) else text.shown(value, fields[column].column)

    headers = [f"{field.column.label}\n{text.units.label(field.column.unit)}".strip() for field in fields]
    numeric = [index for index, field in enumerate(fields) if field.column.holds in ("number", "count")]
    title = f"{records.table.label} ({len(records.rows):,})"
    return Page(title, headers, records.numbers, shown, numeric, records.sheet)


def _listing_page(listing: Listing) -> Page:
    def shown(row: int, column: int) -> str:
        cell: Any = listing.rows[row][column]
        return cell_text(float(cell) if isinstance(cell, int) else cell)

    return Page(listing.name, listing.headers, range(2, len(listing.rows) + 2), shown, sheet=listing.name)


def _view_of(page: Page) -> QTableView:
    view = named(QTableView(wordWrap=False), page.title)
    view.setTabKeyNavigation(False)
    rows, columns = view.verticalHeader(), view.horizontalHeader()
    rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    rows.setDefaultSectionSize(view.fontMetrics().height() + 8)
    columns.setResizeContentsPrecision(30)
    view.setModel(PageModel(page, view))
    for column in range(min(len(page.headers), 30)):
        width = max(view.sizeHintForColumn(column), columns.sectionSizeHint(column)) + 16
        view.setColumnWidth(column, min(_WIDEST, width))
    return view
