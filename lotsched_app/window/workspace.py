"""An open plan: its settings and tables on the left, and its results on the right."""

from collections.abc import Callable

import shiboken6
from PySide6.QtCore import QByteArray, QPoint, Qt, Signal
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QSplitter, QTabBar, QWidget

from lotsched.plan import Place
from lotsched_app.model.document import Document
from lotsched_app.results import ResultsPanel
from lotsched_app.system.folders import preferences
from lotsched_app.tables.plan_panel import PlanPanel
from lotsched_app.tables.table_actions import TableActions
from lotsched_app.widgets.layouts import down
from lotsched_app.window.notice_bar import NoticeBar

_SPLIT, _RESULTS = "layout/split", "layout/results"
_PLAN_WIDTH_IN_DIGITS, _PLAN_SHARE = 82, 0.37


class Workspace(QSplitter):
    table_pasted = Signal(str, str)

    def __init__(
        self, parent: QWidget, document: Document, table_actions: TableActions, reload: Callable[[], object]
    ) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent, handleWidth=6)
        self._document, self._table_actions = document, table_actions
        self._left, right = QWidget(), QWidget()
        self._left_layout = down(0, self._left)
        self.plan = self._new_plan_panel()
        self.notices = NoticeBar(document, reload)
        self.results = ResultsPanel(document)
        layout = down(6, right, (2, 8, 8, 4))
        layout.addWidget(self.notices)
        layout.addWidget(self.results, 1)
        for side, stretch in ((self._left, 0), (right, 1)):
            self.addWidget(side)
            self.setStretchFactor(self.indexOf(side), stretch)
        self.setCollapsible(1, False)
        self._results_at_first = self.results.save_layout()
        self._share_width()
        if isinstance(split := preferences().value(_SPLIT), QByteArray):
            self.restoreState(split)
        if isinstance(results := preferences().value(_RESULTS), QByteArray):
            self.results.restore_layout(results)
        document.unloading.connect(self._clear_plan)
        document.place_requested.connect(self._go_to)
        self.notices.refresh()

    @property
    def shows_plan(self) -> bool:
        return self.sizes()[0] > 0

    def welcome_plan(self) -> None:
        if not shiboken6.isValid(self.plan):
            self.plan = self._new_plan_panel()
            self.plan.show()
        self.plan.page.sheet.setFocus()

    def show_plan(self) -> None:
        if not self.shows_plan:
            self._share_width()

    def toggle_plan(self) -> None:
        if self.shows_plan:
            self.setSizes([0, self.width()])
        else:
            self._share_width()

    def turn_page(self, step: int) -> None:
        self.show_plan()
        self.plan.turn_page(step)

    def find_in_table(self) -> None:
        self.show_plan()
        self.plan.page.finder.setFocus()
        self.plan.page.finder.selectAll()

    def focus_next_part(self, step: int = 1) -> None:
        """Tab moves between the cells of a table, so another key must lead out of it."""
        parts = [self.plan.settings.name, *self.plan.tabs.rows, self.plan.page.sheet] if self.shows_plan else []
        parts = [part for part in (*parts, self.notices.button, *_focusable(self.results)) if part.isVisible()]
        focus = QApplication.focusWidget()
        holders = [self.plan.settings if part is self.plan.settings.name else part for part in parts]
        at = next((index for index, holder in enumerate(holders) if focus and holder.isAncestorOf(focus)), -1)
        if parts:
            parts[(at + step) % len(parts)].setFocus(Qt.FocusReason.TabFocusReason)

    def reset_layout(self) -> None:
        self._share_width()
        self.results.restore_layout(self._results_at_first)

    def remember_layout(self) -> None:
        preferences().setValue(_SPLIT, self.saveState())
        preferences().setValue(_RESULTS, self.results.save_layout())

    def _clear_plan(self) -> None:
        """The tables of one plan must be gone before the document holds another."""
        shiboken6.delete(self.plan)

    def _new_plan_panel(self) -> PlanPanel:
        panel = PlanPanel(self._document, self._table_actions, self._left)
        panel.table_pasted.connect(self.table_pasted)
        self._left_layout.addWidget(panel)
        return panel

    def _share_width(self) -> None:
        room = self.window().width()
        width = max(_PLAN_WIDTH_IN_DIGITS * self.fontMetrics().horizontalAdvance("0"), round(_PLAN_SHARE * room))
        self.setSizes([width, max(room - width, width)])

    def _go_to(self, place: Place) -> None:
        if place.table != "runs":
            self.show_plan()
            self.plan.go_to(place)


def _focusable(holder: QWidget) -> list[QWidget]:
    """Charts, tables and rows of tabs, from top to bottom."""
    parts = [
        part
        for kind in (QAbstractScrollArea, QTabBar)
        for part in holder.findChildren(kind)
        if part.focusPolicy() & Qt.FocusPolicy.TabFocus and part.isVisible() and part.window() is holder.window()
    ]
    return sorted(parts, key=lambda part: part.mapTo(holder, QPoint()).y())
