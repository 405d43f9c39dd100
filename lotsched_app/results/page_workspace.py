"""A workspace that shows the schedule in pages, or says why there is none."""

from PySide6.QtWidgets import QStackedWidget

from lotsched_app.results.empty import EmptyState
from lotsched_app.results.page_tabs import PageTabs
from lotsched_app.results.pages.page import Page
from lotsched_app.results.panel import ResultsPanel


class PageWorkspace(QStackedWidget):
    def __init__(self, panel: ResultsPanel, *pages: Page) -> None:
        super().__init__()
        self._panel = panel
        self.tabs, self.empty = PageTabs(panel.selection, *pages), EmptyState(panel.document)
        self.addWidget(self.empty)
        self.addWidget(self.tabs)
        panel.refreshed.connect(self._refresh)
        panel.document.loaded.connect(self.tabs.start_afresh)
        self._refresh()

    def _refresh(self) -> None:
        if self._panel.selection.bars:
            self.setCurrentWidget(self.tabs)
            if self.isVisible():
                self.tabs.refresh()
        else:
            self.empty.refresh()
            self.setCurrentWidget(self.empty)
