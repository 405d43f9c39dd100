"""The tab that lists what the last solve changed."""

from collections.abc import Sequence
from functools import cache, partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from lotsched.plan import Plan
from lotsched.schedule.changes import OrderChange, RunChange
from lotsched_app.model.document import Document
from lotsched_app.results.change_lines import change_line, listed_changes
from lotsched_app.results.pages.page import Page
from lotsched_app.results.pages.table import ResultTable
from lotsched_app.results.pages.table_model import Field
from lotsched_app.results.panel import ResultsPanel
from lotsched_app.widgets.actions import tool_button
from lotsched_app.widgets.layouts import across, down
from lotsched_app.widgets.messages import Line

_TITLES = ("Change", "Run or order", "Product", "Now", "Before")


def change_fields(plan: Plan, listed: Sequence[OrderChange | RunChange]) -> list[Field]:
    line_of = cache(lambda row: change_line(plan, listed[row]))

    def cell(column: int, row: int) -> str:
        return line_of(row)[column]

    def is_bad_news(row: int) -> bool:
        return isinstance(change := listed[row], OrderChange) and not change.after.on_time

    return [Field(title, partial(cell, column), alarming=is_bad_news) for column, title in enumerate(_TITLES)]


class ChangesPage(Page):
    def __init__(self, document: Document, panel: ResultsPanel, actions: Sequence[QAction]) -> None:
        table, summary, holder = ResultTable("What changed"), Line(), QWidget()
        top, column = across(2, margins=(6, 1, 0, 1)), down(0, holder)
        column.addWidget(table, 1)  # first, so that it gets the focus
        column.insertLayout(0, top)
        top.addWidget(summary, 1)
        for each in actions:
            top.addWidget(tool_button(each))
        super().__init__(document, panel.selection, holder)
        self.table, self.summary, self._gantt = table, summary, panel.charts.gantt
        self._listed: list[OrderChange | RunChange] = []
        table.when_empty = "No change matches what you typed."
        table.chosen.connect(self._select)

    def title(self) -> str | None:
        changes = self.document.changes
        return f"Changes ({len(listed_changes(changes)):,})" if changes and self.selection.bars else None

    def fill(self) -> None:
        changes, plan = self.document.changes, self.shown[0].result.plan
        assert changes
        self._listed = listed = listed_changes(changes)
        self.summary.setText(str(changes))
        rows = list(range(len(listed)))
        if self.selection.search:
            rows = [row for row in rows if self.selection.matches(*change_line(plan, listed[row]))]
        self.table.show_rows(change_fields(plan, listed), rows)

    def _select(self, rows: list[int]) -> None:
        chosen = [self._listed[row] for row in rows]
        runs = [change.row for change in chosen if isinstance(change, RunChange) and change.row is not None]
        if orders := [change.row for change in chosen if isinstance(change, OrderChange)]:
            self.selection.select_orders(orders)
        else:
            self.selection.select_runs(runs)
        if len(runs) == 1:
            self._gantt.reveal(runs[0])
