"""The settings and a tab for each table, for one opened plan."""

from collections import Counter

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QLineEdit, QStackedWidget, QWidget

from lotsched.plan import Draft, Place
from lotsched_app.model.document import Document
from lotsched_app.model.table_edits import first_difference, rows_of
from lotsched_app.tables.rule_choice import RuleChoice, places_of
from lotsched_app.tables.rule_dialog import RuleDialog, where_entered
from lotsched_app.tables.settings_form import SettingsForm
from lotsched_app.tables.table_actions import TableActions
from lotsched_app.tables.table_page import TablePage
from lotsched_app.tables.table_tabs import TableTabs
from lotsched_app.widgets.actions import action, tool_button
from lotsched_app.widgets.layouts import down
from lotsched_app.widgets.messages import set_role

_INVITATION = "Plant rules: steps, batches, shifts, operators, tanks, shelf life…"


class PlanPanel(QWidget):
    table_pasted = Signal(str, str)

    def __init__(self, document: Document, actions: TableActions, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._actions = document, actions
        self.tables = document.kind.TABLES
        self.settings = SettingsForm(document, self)
        self.rules = RuleChoice(document, self)
        self._ask = action(self, _INVITATION, self.ask_for_rules, icon="add")
        self.rules_button = tool_button(self._ask)
        set_role(self.rules_button, "link")
        self.tabs = TableTabs(self.tables, self.rules_button, self)
        self.rules_button.setVisible(any(table.rule for table in self.tables))
        self._stack = QStackedWidget(self)
        self._pages: dict[str, TablePage] = {}
        layout = down(0, self, (12, 10, 4, 4))
        layout.addWidget(self.settings)
        layout.addSpacing(6)
        layout.addWidget(self.tabs)
        layout.addWidget(self._stack, 1)
        self._show_rules()
        self.tabs.turned.connect(self._show_page)
        self.rules.changed.connect(self._show_rules)
        self.settings.costs_asked.connect(self._show_values)
        document.plan_changed.connect(self._mark_problems)
        self._show_page()
        self._mark_problems()

    @property
    def page(self) -> TablePage:
        """The page in view. Each is made when it is first shown."""
        table = self.tabs.current
        if table.name not in self._pages:
            page = self._pages[table.name] = TablePage(
                self._document, table, self._actions.for_page, self.rules, self._stack
            )
            page.changed.connect(self._enable_actions)
            page.table_pasted.connect(self.table_pasted)
            self._stack.addWidget(page)
        return self._pages[table.name]

    def show_table(self, name: str) -> TablePage:
        table = next(table for table in self.tables if table.name == name)
        if table.rule and table.rule not in self.rules.shown:
            self.rules.choose(table.rule, True)
        self.tabs.turn_to(table)
        return self.page

    def ask_for_rules(self) -> None:
        self.commit_typing()
        dialog = RuleDialog(self, self.rules, self._document.kind)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.accepted.connect(lambda: self._lead_to_rule(dialog))
        dialog.open()

    def turn_page(self, step: int) -> None:
        self.tabs.turn(step)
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

    def showEvent(self, event: QShowEvent) -> None:
        self._enable_actions()

    def hideEvent(self, event: QHideEvent) -> None:
        self._enable_actions()

    def _lead_to_rule(self, dialog: RuleDialog) -> None:
        """An empty plan stays on its products, which come first whatever the rules."""
        kind = self._document.kind
        if dialog.added and rows_of(self._document.draft, "products"):
            rule = dialog.added[0]
            self.go_to(places_of(rule, kind)[0])
            self._document.flash(where_entered(rule, kind))

    def _show_rules(self) -> None:
        self.tabs.show_rules(self.rules.shown)
        self._ask.setIconText("Plant rules…" if self.rules.shown else _INVITATION)

    def _show_values(self) -> None:
        if "yearly_holding_percent" in self.settings.boxes:
            self.show_table("products").show_cell(0, "unit_value")

    def _show_page(self) -> None:
        self._stack.setCurrentWidget(self.page)
        self._enable_actions()

    def _enable_actions(self) -> None:
        self._actions.enable_for(self.page)

    def _mark_problems(self) -> None:
        self.tabs.mark(Counter(finding.place.table for finding in self._document.problems if finding.place))
