"""One table with its tools above it, and under it a line that explains the current cell."""

from dataclasses import replace

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QStackedWidget,
    QWidget,
)

from lotsched.plan import Place
from lotsched.plan.columns import Table
from lotsched.plan.shared_rows import CHANGEOVERS
from lotsched.plan.wording import counted
from lotsched_app.look import theme
from lotsched_app.model.document import Document
from lotsched_app.tables.column_choice import ColumnChoice
from lotsched_app.tables.matrix_choice import MatrixChoice
from lotsched_app.tables.matrix_model import MatrixModel
from lotsched_app.tables.page_actions import PageActions
from lotsched_app.tables.row_order import RowOrder
from lotsched_app.tables.rule_choice import RuleChoice
from lotsched_app.tables.sheet import Sheet
from lotsched_app.tables.table_model import TableModel
from lotsched_app.widgets.actions import add_all, tool_button
from lotsched_app.widgets.clipboard import is_header_row
from lotsched_app.widgets.layouts import across, down, named
from lotsched_app.widgets.messages import Note, plain_label

_TYPING_PAUSE_MS = 150


class TablePage(QWidget):
    changed = Signal()  # what the actions can do here
    table_pasted = Signal(str, str)  # text with a header row, and the name of this table

    def __init__(
        self, document: Document, table: Table, actions: PageActions, rules: RuleChoice, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self._actions = actions
        self.model = TableModel(document, table, self)
        self._sheets = QStackedWidget()
        self.list_sheet = self._add_sheet(Sheet(self.model))
        self.list_sheet.takes_over_paste = self._import_if_headed
        self.list_sheet.rows.dropped.connect(self._move_before)
        self.list_sheet.columns.sectionDoubleClicked.connect(self.sort_by)
        self.column_choice = ColumnChoice(self.model, self.list_sheet, rules)
        self.matrix = MatrixModel(document, self) if table is CHANGEOVERS else None
        self.matrix_choice = self.matrix and MatrixChoice(self.matrix)
        self.finder = self._make_finder()
        self._count = plain_label(role="muted")
        self.note = Note()
        self._row_buttons = [tool_button(actions.add_row)]
        self._row_buttons += [tool_button(each, with_text=False) for each in actions.on_rows]
        self._columns_button = tool_button(self.column_choice, with_text=not self.matrix)
        self._columns_button.setToolTip("Choose columns")
        self._lay_out()
        if self.matrix and self.matrix_choice:
            self._add_sheet(Sheet(self.matrix))
            self.matrix_choice.changed.connect(self._switch)
        self.list_sheet.select(0, 0)
        self._switch()

    @property
    def sheet(self) -> Sheet:
        sheet = self._sheets.currentWidget()
        assert isinstance(sheet, Sheet)
        return sheet

    def go_to(self, place: Place) -> None:
        if self.matrix_choice:
            self.matrix_choice.form.setCurrentIndex(0)
        position = min(place.row or 0, len(self.model.rows))
        if self.model.order.wanted and position not in self.model.positions:
            self.show_only("")
        self.show_cell(position, place.column)
        self.list_sheet.setFocus()

    def show_cell(self, position: int, column: str | None) -> None:
        """By the plan's own row. One that is not shown leads to the row for adding."""
        names = [field.name for field in self.model.fields]
        if column in names:
            self.column_choice.reveal(column)
        row = self.model.positions.index(position) if position in self.model.positions else self.model.filled_rows
        self.list_sheet.select(row, names.index(column) if column in names else 0)

    def show_only(self, wanted: str) -> None:
        self.finder.setText(wanted)
        self._filter()

    def add_row(self) -> None:
        self.list_sheet.setFocus()
        self.list_sheet.select(self.model.filled_rows, 0)
        self.list_sheet.edit(self.list_sheet.currentIndex())

    def insert_row(self) -> None:
        row = self.list_sheet.currentIndex().row()
        if self.model.order.is_plain and 0 <= row < self.model.filled_rows:
            self.model.insert(row, [{}])
            self.list_sheet.select(row, 0)
        else:
            self.add_row()

    def duplicate_rows(self) -> None:
        if rows := self._selected_rows():
            first = rows[-1] + 1 if self.model.order.is_plain else self.model.filled_rows
            self.model.insert(first, [dict(self.model.rows[self.model.position_of(row)]) for row in rows])
            self._select_rows(first, len(rows))

    def remove_rows(self) -> None:
        if rows := self._selected_rows():
            column = self.list_sheet.currentIndex().column()
            self.model.remove(rows)
            self.list_sheet.select(min(rows[0], max(0, self.model.filled_rows - 1)), column)

    def shift_rows(self, step: int) -> None:
        if rows := self._selected_rows():
            self._move_before(max(0, rows[0] - 1) if step < 0 else rows[-1] + 2)

    def sort_by_current(self) -> None:
        self.sort_by(self.list_sheet.currentIndex().column())

    def sort_by(self, column: int) -> None:
        """Rising, then falling, then in the plan's own order again."""
        order, field = self.model.order, self.model.fields[column]
        again = order.sort_by is field
        self.model.arrange(RowOrder(order.wanted, None if again and order.descending else field, again))
        self.list_sheet.select(0, column)

    def _add_sheet(self, sheet: Sheet) -> Sheet:
        sheet.setAccessibleName(self.model.table.label)
        sheet.addActions(list(filter(None, self._actions.in_menus)))
        for part in (sheet, sheet.rows, sheet.columns):
            part.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            part.customContextMenuRequested.connect(self._show_menu)
        sheet.moved.connect(self._describe)
        self._sheets.addWidget(sheet)
        return sheet

    def _make_finder(self) -> QLineEdit:
        finder = named(QLineEdit(placeholderText="Find", clearButtonEnabled=True), "Find in this table")
        finder.addAction(theme.icon("find"), QLineEdit.ActionPosition.LeadingPosition)
        finder.setMaximumWidth(170)
        pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        pause.timeout.connect(self._filter)
        finder.textChanged.connect(lambda: pause.start())
        finder.returnPressed.connect(self._leave_finder)
        QShortcut("Esc", finder, self._clear_finder, context=Qt.ShortcutContext.WidgetShortcut)
        return finder

    def _lay_out(self) -> None:
        tools = across(2)
        for button in self._row_buttons:
            tools.addWidget(button)
        tools.addWidget(self._columns_button)
        tools.addStretch()
        if self.matrix_choice:
            tools.addWidget(self.matrix_choice)
            tools.addSpacing(4)
        tools.addWidget(self.finder)
        below = QHBoxLayout()
        below.addWidget(self.note, 1)
        below.addWidget(self._count, 0, Qt.AlignmentFlag.AlignTop)
        layout = down(6, self, (0, 6, 0, 0))
        layout.addLayout(tools)
        layout.addWidget(self._sheets, 1)
        layout.addLayout(below)

    def _switch(self) -> None:
        is_list = not (self.matrix_choice and self.matrix_choice.shows_matrix)
        self._sheets.setCurrentIndex(0 if is_list else 1)
        for button in self._row_buttons:
            button.setVisible(is_list)
        self._columns_button.setVisible(is_list and bool(self.column_choice.optional))
        if not self.sheet.currentIndex().isValid() and self.sheet.cells.rowCount():
            self.sheet.select(0, 0)
        self._describe()

    def _filter(self) -> None:
        wanted = self.finder.text().strip()
        if wanted != self.model.order.wanted:
            self.model.arrange(replace(self.model.order, wanted=wanted))
            if self.model.rowCount():
                self.list_sheet.select(0, 0)
            if self.matrix:
                self.matrix.wanted = wanted
                self.matrix.refresh()

    def _leave_finder(self) -> None:
        self._filter()
        self.sheet.setFocus()

    def _clear_finder(self) -> None:
        self.finder.clear()
        self._leave_finder()

    def _selected_rows(self) -> list[int]:
        return [row for row in self.list_sheet.selected()[0] if row < self.model.filled_rows]

    def _select_rows(self, first: int, count: int) -> None:
        self.list_sheet.select(first, 0, first + count - 1, self.model.columnCount() - 1)

    def _move_before(self, row: int) -> None:
        if (rows := self._selected_rows()) and self.model.order.is_plain:
            self._select_rows(self.model.move(rows, row), len(rows))

    def _import_if_headed(self, block: list[list[str]], text: str) -> bool:
        headed = len(block) > 1 and is_header_row(block[0], self.model.document.draft)
        if headed:
            self.table_pasted.emit(text, self.model.table.name)
        return headed

    def _show_menu(self, point: QPoint) -> None:
        part, sheet = self.sender(), self.sheet
        assert isinstance(part, QAbstractItemView)
        rows, columns = sheet.selected()
        if part is sheet.rows and (row := sheet.rowAt(point.y())) >= 0 and row not in rows:
            sheet.selectRow(row)
        if part is sheet.columns and (column := sheet.columnAt(point.x())) >= 0 and columns != [column]:
            sheet.select(0, column)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        add_all(menu, self._actions.in_menus)
        menu.popup(part.viewport().mapToGlobal(point))

    def _describe(self) -> None:
        model, cells, current = self.model, self.sheet.cells, self.sheet.currentIndex()
        order = model.order
        self.list_sheet.rows.can_drag = order.is_plain
        self.list_sheet.columns.mark_sorted(
            model.fields.index(order.sort_by) if order.sort_by else None, order.descending
        )
        total = counted(len(model.rows), "row")
        self._count.setText(f"{model.filled_rows:,} of {total}" if order.wanted else total)
        row, column = current.row(), current.column()
        if not current.isValid() or (row >= cells.filled_rows and column == 0):
            self.note.say(f"{model.table.help} Type in the last row, paste from Excel, or drop a spreadsheet here.")
        elif problem := cells.problem_at(row, column):
            self.note.say(problem, is_problem=True)
        else:
            self.note.say(cells.help_at(row, column))
        self.changed.emit()
