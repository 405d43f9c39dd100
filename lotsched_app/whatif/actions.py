"""The menu's what-if commands."""

from PySide6.QtCore import QObject

from lotsched.studies.levers import levers_of
from lotsched_app.shell.host import Host
from lotsched_app.shell.slots import Slot
from lotsched_app.shell.workspaces import Workspaces
from lotsched_app.whatif.scenario_tab import ScenarioTab
from lotsched_app.whatif.sweep_dialog import SweepDialog
from lotsched_app.widgets.actions import action


class WhatIfActions(QObject):
    def __init__(self, host: Host, workspaces: Workspaces) -> None:
        super().__init__(host.window)
        document = host.document
        self._host, self._document = host, document
        self.tab = ScenarioTab(document)
        workspaces.add("S&cenarios", self.tab)
        self.keep = action(self, "&Keep as scenario…", self._keep, "Ctrl+K", icon="scenarios")
        self.sweep = action(self, "S&weep…", self._sweep, icon="sweep")
        host.slots.add(Slot.PLAN_STUDIES, [self.keep, self.sweep])
        document.plan_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        self.sweep.setEnabled(self._document.plan is not None)

    def _keep(self) -> None:
        self._host.commit_typing()
        self._host.settle()
        self.tab.keep_current()

    def _sweep(self) -> None:
        plan = self._document.plan
        if opened := self._host.window.findChild(SweepDialog):
            opened.raise_()
        elif plan and levers_of(plan):
            SweepDialog(self._document, plan, self._host.window, self._host.export).show()
        else:
            self._document.flash("There is nothing to vary yet. Enter demand or costs first.")
