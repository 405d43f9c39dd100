"""Registers the Stock workspace."""

from lotsched_app.results.page_workspace import PageWorkspace
from lotsched_app.results.pages.purchases import PurchasesPage
from lotsched_app.results.panel import ResultsPanel
from lotsched_app.shell.workspaces import Workspaces
from lotsched_app.stock.lots import LotsPage
from lotsched_app.stock.projection import ProjectionPage


class StockWorkspace(PageWorkspace):
    def __init__(self, workspaces: Workspaces, panel: ResultsPanel) -> None:
        document, selection = panel.document, panel.selection
        pages = ProjectionPage(document, selection), LotsPage(document, selection), PurchasesPage(document, selection)
        super().__init__(panel, *pages)
        self.projection, self.lots, self.purchases = pages
        workspaces.add("S&tock", self)
