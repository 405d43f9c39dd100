"""The Scenarios tab: the current plan and its kept variants, each with its key figures."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QPushButton, QVBoxLayout, QWidget

from lotsched.plan import Draft
from lotsched.schedule import Result
from lotsched.studies.figures import COST, service_figure
from lotsched.studies.scenarios import Scenario, differences, free_name, result_of
from lotsched_app.model.document import Document
from lotsched_app.system.background import Task, run_in_background
from lotsched_app.whatif import keeping
from lotsched_app.whatif.figure_table import FigureTable
from lotsched_app.widgets.messages import Line, choose

_CURRENT = "Current plan"
_HINT = "Keep this plan as a scenario, change it, and compare the two."


class Entry(NamedTuple):
    name: str
    result: Result | None
    differences: list[str]


class ScenarioTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._audited: list[tuple[Draft, Result | None]] = []
        self._task: Task | None = None
        self._is_stale = True
        self.table = FigureTable("Scenarios")
        self._hint = Line(_HINT, "muted")
        row = QHBoxLayout()
        row.setContentsMargins(6, 4, 6, 0)

        def button(label: str, act: Callable[[], object]) -> QPushButton:
            made = QPushButton(label)
            made.clicked.connect(lambda: act())
            row.addWidget(made)
            return made

        self.keep_button = button("Keep current…", self.keep_current)
        self.compare_button = button("Compare", self.compare)
        self.switch_button = button("Switch to", self._switch)
        self.rename_button = button("Rename…", self._rename)
        self.delete_button = button("Delete", lambda: keeping.delete(document, self._chosen()))
        row.addWidget(self._hint, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(row)
        layout.addWidget(self.table)
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._refresh)
        self.table.itemSelectionChanged.connect(self._enable_buttons)
        self.table.itemActivated.connect(self._switch)
        document.draft_changed.connect(self._outdate)
        document.result_changed.connect(self._outdate)
        self._enable_buttons()

    def keep_current(self) -> None:
        scenarios = keeping.scenarios_of(self._document)
        name = self._ask_name("Keep as scenario", free_name("What if" if scenarios else "Base", scenarios))
        if name and any(scenario["name"] == name for scenario in scenarios):
            headline = f"There is a scenario {name} already."
            if choose(self, headline, "Replace it with the current plan?", ["Replace", "Cancel"]):
                return
        if name:
            keeping.keep(self._document, name, self._document.contents())

    def compare(self) -> None:
        """The selected rows; the current plan and one selected scenario; or else all."""
        rows = self.table.selected_rows() if self.isVisible() else []
        rows = rows if len(rows) > 1 else [0, *rows] if rows and rows[0] else []

        def show(entries: list[Entry]) -> None:
            from lotsched_app.whatif.comparison import Comparison

            chosen = [entries[row] for row in rows] or entries
            Comparison([(entry.name, entry.result) for entry in chosen], self.window()).show()

        self._gather(show)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _outdate(self) -> None:
        self._is_stale = True
        self._enable_buttons()
        self._soon.start()

    def _refresh(self) -> None:
        if self._is_stale and self.isVisible():
            self._is_stale = False
            if self._task:
                self._task.cancel()
            self._task = self._gather(self._fill)

    def _gather(self, then: Callable[[list[Entry]], None]) -> Task:
        """Audits on another thread, since a scenario is as large as the plan."""
        document, known = self._document, self._audited
        draft, scenarios = document.draft, keeping.scenarios_of(document)
        current = Entry(_CURRENT, None if document.out_of_date else document.result, [])

        def audit(scenario: Scenario) -> Entry:
            results = [result for plan, result in known if plan is scenario["plan"]] or [result_of(scenario)]
            return Entry(scenario["name"], results[0], differences(draft, scenario["plan"]) or ["Nothing"])

        def done(entries: list[Entry]) -> None:
            self._audited = [(old["plan"], entry.result) for old, entry in zip(scenarios, entries, strict=True)]
            then([current, *entries])

        return run_in_background(lambda _: [audit(scenario) for scenario in scenarios], done)

    def _fill(self, entries: list[Entry]) -> None:
        results = [entry.result for entry in entries]
        plan = next((result.plan for result in results if result), None)
        figures = [figure for figure in (COST, plan and service_figure(plan)) if figure]
        headings = [figure.heading(plan) if plan else figure.label for figure in figures]
        rows = [
            [entry.name, *(figure.of(entry.result) for figure in figures), "; ".join(_remarks(entry))]
            for entry in entries
        ]
        self.table.fill(["Scenario", *headings, "Differs from the current plan in"], rows, range(1, len(figures) + 1))
        self._enable_buttons()

    def _chosen(self) -> list[int]:
        count = len(keeping.scenarios_of(self._document))
        return [row - 1 for row in self.table.selected_rows() if 0 < row <= count]

    def _enable_buttons(self) -> None:
        chosen, has_scenarios = self._chosen(), bool(keeping.scenarios_of(self._document))
        self.switch_button.setEnabled(len(chosen) == 1)
        self.rename_button.setEnabled(len(chosen) == 1)
        self.delete_button.setEnabled(bool(chosen))
        for button in (self.compare_button, self.switch_button, self.rename_button, self.delete_button):
            button.setVisible(has_scenarios)
        self._hint.setText("" if has_scenarios else _HINT)

    def _switch(self) -> None:
        if len(chosen := self._chosen()) == 1:
            keeping.switch_to(self._document, chosen[0])

    def _rename(self) -> None:
        [index] = self._chosen()
        if name := self._ask_name("Rename scenario", keeping.scenarios_of(self._document)[index]["name"]):
            keeping.rename(self._document, index, name)

    def _ask_name(self, title: str, suggestion: str) -> str:
        name, accepted = QInputDialog.getText(self, title, "Name of the scenario:", text=suggestion)
        return name.strip() if accepted else ""


def _remarks(entry: Entry) -> list[str]:
    if entry.result is None or entry.result.account is None:
        return [*entry.differences, "(no schedule)"]
    return entry.differences if entry.result.keeps_rules else [*entry.differences, "(breaks a rule)"]
