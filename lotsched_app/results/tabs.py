"""The lists under the Gantt chart. They stay folded down to their tabs until one is asked for."""

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QIcon

from lotsched_app.look import theme
from lotsched_app.model.document import Document
from lotsched_app.results.edits import ScheduleEdits
from lotsched_app.results.page_tabs import PageTabs
from lotsched_app.results.pages.capacity import LoadPage, ResourcePage
from lotsched_app.results.pages.costs import CostsPage
from lotsched_app.results.pages.cycle import CyclePage
from lotsched_app.results.pages.findings import FindingsPage
from lotsched_app.results.pages.load_map import LoadMapPage
from lotsched_app.results.pages.page import Page
from lotsched_app.results.pages.progress import ProgressPage
from lotsched_app.results.pages.runs import RunsPage
from lotsched_app.results.selection import Selection
from lotsched_app.widgets.actions import action, tool_button
from lotsched_app.widgets.messages import set_role

_NO_LIMIT = (1 << 24) - 1  # Qt's largest size


class ScheduleTabs(PageTabs):
    opened = Signal(bool)

    def __init__(self, document: Document, selection: Selection, edits: ScheduleEdits) -> None:
        runs, findings = RunsPage(document, selection, edits), FindingsPage(document, selection)
        cycle, resource = CyclePage(document, selection), ResourcePage(document, selection)
        load_map, load = LoadMapPage(document, selection), LoadPage(document, selection)
        costs, progress = CostsPage(document, selection), ProgressPage(document, selection)
        super().__init__(selection, runs, findings, cycle, resource, load_map, load, costs, progress)
        self.runs, self.findings, self.cycle, self.resource = runs, findings, cycle, resource
        self.load_map, self.load, self.costs, self.progress = load_map, load, costs, progress
        self.is_open = False
        self._fold = action(self, "Open or close the lists (Ctrl+J)", lambda: self.set_open(not self.is_open))
        button = tool_button(self._fold, with_text=False)
        button.setStyleSheet("padding: 1px")
        self.corner.addWidget(button)
        self.tabBarClicked.connect(self._clicked)
        progress.became_worth_watching.connect(self.refresh)
        self._take_size()

    @property
    def shows_page(self) -> bool:
        return self.is_open and self.isVisible()

    def set_open(self, is_open: bool) -> None:
        if is_open != self.is_open:
            self.is_open = is_open
            self._take_size()
            self.opened.emit(is_open)
            self.fill()

    def bring_forward(self, page: Page) -> None:
        super().bring_forward(page)
        self.set_open(True)

    def refresh(self) -> None:
        super().refresh()
        worst = self.findings.findings[0].severity if self.findings.findings else "info"
        icon, index = QIcon() if worst == "info" else theme.icon(worst), self.indexOf(self.findings)
        if icon.cacheKey() != self.tabIcon(index).cacheKey():
            self.setTabIcon(index, icon)
        self.setVisible(any(page.title() for page in self.pages))
        self._take_size()

    def start_afresh(self) -> None:
        super().start_afresh()
        self.set_open(False)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.tabBar().sizeHint().height())

    def _take_size(self) -> None:
        self.setMaximumHeight(_NO_LIMIT if self.is_open else self.minimumSizeHint().height())
        set_role(self.tabBar(), "" if self.is_open else "closed")
        self._fold.setIcon(theme.icon("down" if self.is_open else "up"))
        # What is folded away must not take the focus.
        for page in self.pages:
            page.setEnabled(self.is_open)

    def _clicked(self, index: int) -> None:
        if index == self.currentIndex():
            self.set_open(not self.is_open)
