"""The settings and a tab for each table, for one opened plan."""

from collections import Counter

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLineEdit, QStackedWidget, QTabBar, QWidget

from lotsched.plan import Draft, Place
from lotsched.plan.wording import counted
from lotsched_app import theme
from lotsched_app.document import Document
from lotsched_app.layouts import down, named
from lotsched_app.messages import tooltip
from lotsched_app.tables.edits import first_difference, rows_of
from lotsched_app.tables.settings_form import SettingsForm
from lotsched_app.tables.table_actions import TableActions
from lotsched_app.tables.table_page import TablePage


class _Tabs(QTabBar):
    """A dot marks a table with problems. An icon would make the tabs jump."""

    faulty: frozenset[int] = frozenset()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.colours().danger)
            for index in self.faulty:
                painter.drawEllipse(QPointF(self.tabRect(index).topRight()) + QPointF(-3, 7), 3.5, 3.5)


class PlanPanel(QWidget):
    table_pasted = Signal(str, str)

    def __init__(self, document: Document, actions: TableActions, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._actions = document, actions
        self.tables = document.kind.TABLES
        self.settings = SettingsForm(document, self)
        self.tabs = named(_Tabs(self, expanding=False, drawBase=False), "Tables")
        self._stack = QStackedWidget(self)
        self._pages: dict[int, TablePage] = {}
        for table in self.tables:
            self.tabs.addTab(table.label)
        layout = down(0, self, (12, 10, 4, 4))
        layout.addWidget(self.settings)
        layout.addSpacing(6)
        layout.addWidget(self.tabs)
        layout.addWidget(self._stack, 1)
        self.tabs.currentChanged.connect(self._show_page)
        document.plan_changed.connect(self._mark_problems)
        self._show_page()
        self._mark_problems()

    @property
    def page(self) -> TablePage:
        """The page in view. Each is made when it is first shown."""
        index = self.tabs.currentIndex()
        if index not in self._pages:
            page = self._pages[index] = TablePage(self._document, self.tables[index], self._actions, self._stack)
            page.changed.connect(self._enable_actions)
            page.table_pasted.connect(self.table_pasted)
            self._stack.addWidget(page)
        return self._pages[index]

    def show_table(self, name: str) -> TablePage:
        self.tabs.setCurrentIndex([table.name for table in self.tables].index(name))
        return self.page

    def turn_page(self, step: int) -> None:
        self.tabs.setCurrentIndex((self.tabs.currentIndex() + step) % self.tabs.count())
        self.page.sheet.setFocus()

    def commit_typing(self) -> None:
        self.page.sheet.commit_typing()
        for line in self.settings.findChildren(QLineEdit):
            line.editingFinished.emit()

    def show_change(self, before: Draft) -> None:
        """After undo or redo, brings the first row that differs into view."""
        draft = self._document.draft
        changed = [table.name for table in self.tables if before.get(table.name) is not draft.get(table.name)]
        if changed:
            had_focus = self.page.sheet.hasFocus()
            name = self.page.model.table.name if self.page.model.table.name in changed else changed[0]
            self.show_table(name).show_cell(*first_difference(rows_of(before, name), rows_of(draft, name)))
            if had_focus:
                self.page.sheet.setFocus()

    def go_to(self, place: Place) -> None:
        if place.table == "settings":
            self.settings.go_to(place.column)
        elif any(table.name == place.table for table in self.tables):
            self.show_table(place.table).go_to(place)

    def _show_page(self) -> None:
        self._stack.setCurrentWidget(self.page)
        self._enable_actions()

    def _enable_actions(self) -> None:
        self._actions.enable_for(self.page)

    def _mark_problems(self) -> None:
        counts = Counter(finding.place.table for finding in self._document.problems if finding.place)
        for index, table in enumerate(self.tables):
            count = counts[table.name]
            self.tabs.setTabToolTip(index, tooltip(table.help, f"{counted(count, 'problem')}." if count else ""))
        self.tabs.faulty = frozenset(index for index, table in enumerate(self.tables) if counts[table.name])
        self.tabs.update()
