"""The tabs under the charts, and the box that finds in them."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLineEdit, QTabWidget, QWidget

from lotsched_app.look import theme
from lotsched_app.model.document import Document
from lotsched_app.results.edits import ScheduleEdits
from lotsched_app.results.pages.capacity import LoadPage, ResourcePage
from lotsched_app.results.pages.costs import CostsPage
from lotsched_app.results.pages.cycle import CyclePage
from lotsched_app.results.pages.findings import FindingsPage
from lotsched_app.results.pages.lots import LotsPage
from lotsched_app.results.pages.orders import OrdersPage
from lotsched_app.results.pages.page import Page
from lotsched_app.results.pages.progress import ProgressPage
from lotsched_app.results.pages.purchases import PurchasesPage
from lotsched_app.results.pages.runs import RunsPage
from lotsched_app.results.selection import Selection
from lotsched_app.widgets.layouts import across


class ResultTabs(QTabWidget):
    """A tab that the planner chose comes back when it applies again."""

    def __init__(self, document: Document, selection: Selection, edits: ScheduleEdits) -> None:
        super().__init__(documentMode=True)
        self._document = document
        self.tabBar().setDrawBase(False)
        self.runs = RunsPage(document, selection, edits)
        self.findings = FindingsPage(document, selection)
        self.orders, self.lots = OrdersPage(document, selection), LotsPage(document, selection)
        self.cycle, self.resource = CyclePage(document, selection), ResourcePage(document, selection)
        self.load, self.costs = LoadPage(document, selection), CostsPage(document, selection)
        self.purchases = PurchasesPage(document, selection)
        self.progress = ProgressPage(document, selection)
        self._pages: tuple[Page, ...] = (
            *(self.runs, self.findings, self.orders, self.purchases, self.lots, self.cycle),
            *(self.resource, self.load, self.costs, self.progress),
        )
        for page in self._pages:
            self.addTab(page, "")
        self._chosen = 0
        self._is_watching = self._is_arranging = self._has_failed = False
        self.search = QLineEdit(placeholderText="Find", clearButtonEnabled=True)
        self.search.setAccessibleName("Find in the results")
        self.search.setToolTip("Find a product, machine or order in the results (Ctrl+Shift+F)")
        self.search.addAction(theme.icon("find"), QLineEdit.ActionPosition.LeadingPosition)
        self.search.setFixedWidth(150)
        self.search.setStyleSheet("QLineEdit { min-height: 0; padding: 1px 0 }")
        corner = QWidget()
        across(0, corner, (6, 2, 0, 3)).addWidget(self.search)
        self.setCornerWidget(corner, Qt.Corner.TopRightCorner)
        self.search.textChanged.connect(selection.find)
        self.currentChanged.connect(self._turned)
        self.progress.became_worth_watching.connect(self._watch)
        selection.search_changed.connect(self._fill)
        selection.changed.connect(self._follow_selection)
        theme.signals().changed.connect(self.refresh)

    def add_page(self, page: Page) -> None:
        """A feature's own page. It follows Orders, and those that were added before it."""
        index = self._pages.index(self.purchases)
        self._pages = (*self._pages[:index], page, *self._pages[index:])
        self.insertTab(index, page, "")
        self.refresh()

    def refresh(self) -> None:
        self._is_arranging = True
        for index, page in enumerate(self._pages):
            title = page.title()
            # Setting either, even to what it is, lays the tabs out and repaints their page.
            if (self.tabText(index), self.isTabVisible(index)) != (title or "", title is not None):
                self.setTabText(index, title or "")
                self.setTabVisible(index, title is not None)
        worst = self.findings.findings[0].severity if self.findings.findings else "info"
        icon, index = QIcon() if worst == "info" else theme.icon(worst), self.indexOf(self.findings)
        if icon.cacheKey() != self.tabIcon(index).cacheKey():
            self.setTabIcon(index, icon)
        self._is_watching &= self._document.solving
        self._lead_to_failure()
        wanted = [self.indexOf(self.progress)] * self._is_watching + [self._chosen, *range(self.count())]
        self.setCurrentIndex(next((index for index in wanted if self.isTabVisible(index)), 0))
        self._is_arranging = False
        self.search.setEnabled(self.findings.title() is not None)
        self.setVisible(self._chosen >= len(self._pages) or any(page.title() for page in self._pages))
        self._fill()

    def bring_forward(self, page: QWidget) -> None:
        self._chosen, self._is_watching = self.indexOf(page), False
        self.refresh()

    def start_afresh(self) -> None:
        self._chosen, self._has_failed = 0, False
        self.search.clear()

    def _lead_to_failure(self) -> None:
        """When a solve first ends with no good schedule, its findings come to the front."""
        document = self._document
        if document.result and not (document.solving or document.out_of_date or document.edited_by_hand):
            has_failed = not document.result.keeps_rules and bool(document.result.runs)
            if has_failed and not self._has_failed and self._chosen < len(self._pages):
                self._chosen = self.indexOf(self.findings)
            self._has_failed = has_failed

    def _watch(self) -> None:
        self._is_watching = self._chosen < len(self._pages)
        self.refresh()

    def _turned(self, index: int) -> None:
        if not self._is_arranging:
            self._chosen, self._is_watching = index, False
            self._fill()

    def _front(self) -> Page | None:
        page = self.currentWidget()
        return page if isinstance(page, Page) and page.title() else None

    def _fill(self) -> None:
        if page := self._front():
            page.fill()
            page.follow_selection()

    def _follow_selection(self) -> None:
        if page := self._front():
            page.follow_selection()
