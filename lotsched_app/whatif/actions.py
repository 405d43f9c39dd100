"""The menu's what-if commands."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from lotsched.studies.levers import levers_of
from lotsched_app.model.document import Document
from lotsched_app.results import ResultsPanel
from lotsched_app.whatif.scenario_tab import ScenarioTab
from lotsched_app.whatif.sweep_dialog import SweepDialog
from lotsched_app.widgets.actions import action

if TYPE_CHECKING:
    from lotsched_app.window.main_window import MainWindow


class WhatIfActions(QObject):
    def __init__(self, window: "MainWindow", document: Document, panel: ResultsPanel) -> None:
        super().__init__(window)
        self._window, self._document, self._panel = window, document, panel
        self.tab = ScenarioTab(document)
        panel.add_tab(self.tab, "Scenarios")
        self.keep = action(self, "&Keep as scenario…", self._keep, "Ctrl+K", icon="scenarios")
        self.compare = action(self, "&Compare scenarios", self.tab.compare)
        self.sweep = action(self, "S&weep…", self._sweep, icon="sweep")
        self.actions = [self.keep, self.compare, self.sweep]
        document.plan_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        document = self._document
        self.compare.setEnabled(bool(document.draft.get("scenarios")))
        self.sweep.setEnabled(document.plan is not None)

    def _keep(self) -> None:
        self._panel.show_tab(self.tab)
        self.tab.keep_current()

    def _sweep(self) -> None:
        plan = self._document.plan
        if opened := self._window.findChild(SweepDialog):
            opened.raise_()
        elif plan and levers_of(plan):
            SweepDialog(self._document, plan, self._window).show()
        else:
            self._document.flash("There is nothing to vary yet. Enter demand or costs first.")
