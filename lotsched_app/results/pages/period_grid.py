"""A grid with a row for each product or machine and a column for each hour, day or week."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QComboBox, QFrame, QTableView

from lotsched.schedule.periods import Length, Periods, periods_of
from lotsched_app.charts.bars import Bars
from lotsched_app.results.pages.table_model import Index
from lotsched_app.widgets.clipboard import block_text
from lotsched_app.widgets.layouts import named
from lotsched_app.widgets.messages import tooltip
from lotsched_app.widgets.overrides import contained

_Role = Qt.ItemDataRole
_TOP = QModelIndex()
_WIDEST_NAME, _WIDEST_COLUMN, _NAMES_MEASURED = 300, 150, 200
_LONGEST_BY_HOUR, _DAYS_WORTH_A_GRID, _MOST_DAYS_AT_FIRST = 120, 2, 62


class GridCell(NamedTuple):
    """`meaning` says in words what the colours say."""

    text: str
    meaning: str
    fill: QColor | None = None
    ink: QColor | None = None


class LengthChoice(QComboBox):
    """Offers the lengths of period that suit the plan. The planner's choice holds while it is on offer."""

    def __init__(self) -> None:
        super().__init__()
        named(self, "Length of a column")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._chosen: Length | None = None
        self.activated.connect(self._remember)

    @property
    def length(self) -> Length:
        length: Length = self.currentData()
        return length

    def periods(self, bars: Bars, span: float) -> Periods:
        plan = bars.result.plan
        days = span / plan.units.hours_in("day")
        offered = ["hour"] * (span <= _LONGEST_BY_HOUR) + ["day", "week"]
        usual = "hour" if days < _DAYS_WORTH_A_GRID else "day" if days <= _MOST_DAYS_AT_FIRST else "week"
        if offered != [self.itemData(index) for index in range(self.count())]:
            self.clear()
            for length in offered:
                self.addItem(f"By {length}", length)
        self.setCurrentIndex(offered.index(self._chosen if self._chosen in offered else usual))
        return periods_of(plan, span, self.length)

    def _remember(self) -> None:
        self._chosen = self.length


class GridModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.names: Sequence[str] = ()
        self.labels: Sequence[str] = ()
        self.cell: Callable[[int, int], GridCell] = lambda row, column: GridCell("", "")

    def show(self, names: Sequence[str], labels: Sequence[str], cell: Callable[[int, int], GridCell]) -> None:
        if (names, labels) == (self.names, self.labels):
            # Without a reset, the view keeps its place and its current cell.
            self.cell = cache(cell)
            self.dataChanged.emit(self.index(0, 0), self.index(len(names) - 1, len(labels) - 1))
            return
        self.beginResetModel()
        self.names, self.labels, self.cell = names, labels, cache(cell)
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.names)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.labels)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        titles = self.labels if orientation == Qt.Orientation.Horizontal else self.names
        return titles[section] if role == _Role.DisplayRole and section < len(titles) else None

    @contained()
    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        answer = _ANSWERS.get(role)
        return answer(self.cell(index.row(), index.column())) if answer else None


_ANSWERS: dict[int, Callable[[GridCell], object]] = {
    _Role.DisplayRole: lambda cell: cell.text,
    _Role.ToolTipRole: lambda cell: tooltip(cell.meaning),
    _Role.AccessibleDescriptionRole: lambda cell: cell.meaning,
    _Role.BackgroundRole: lambda cell: cell.fill,
    _Role.ForegroundRole: lambda cell: cell.ink,
    _Role.TextAlignmentRole: lambda _: Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter,
}


class PeriodGrid(QTableView):
    """Cells are worked out only when they come into view. `described` gives the meaning of the current one."""

    described = Signal(str)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.cells = GridModel()
        self.setModel(self.cells)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)
        self.selectionModel().currentChanged.connect(self._describe)

    def show_cells(self, names: Sequence[str], labels: Sequence[str], cell: Callable[[int, int], GridCell]) -> None:
        self.cells.show(names, labels, cell)
        width_of = self.fontMetrics().horizontalAdvance
        widest = max(map(width_of, names[:_NAMES_MEASURED]), default=0)
        self.verticalHeader().setFixedWidth(min(widest + 22, _WIDEST_NAME))
        widest = max(map(width_of, ["-8,888,888", *labels[:_NAMES_MEASURED]]))
        self.horizontalHeader().setDefaultSectionSize(min(widest + 16, _WIDEST_COLUMN))
        self._describe()

    def selected_rows(self) -> set[int]:
        parts = self.selectionModel().selection()
        return {row for at in range(parts.count()) for row in range(parts.at(at).top(), parts.at(at).bottom() + 1)}

    @contained()
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        else:
            super().keyPressEvent(event)

    def _describe(self) -> None:
        current = self.currentIndex()
        self.described.emit(self.cells.cell(current.row(), current.column()).meaning if current.isValid() else "")

    def _copy(self) -> None:
        """Whole rows with their headings, since a figure alone would say nothing."""
        cells, columns = self.cells, range(len(self.cells.labels))
        rows = [[cells.names[r], *(cells.cell(r, c).text for c in columns)] for r in sorted(self.selected_rows())]
        QGuiApplication.clipboard().setText(block_text([["", *cells.labels], *rows]))
