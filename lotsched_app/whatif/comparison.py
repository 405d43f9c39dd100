"""Scenarios side by side: their key figures, and their Gantt charts on one time axis."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from lotsched.schedule import Result
from lotsched.studies.figures import COST, Figure, figures_for
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.gantt import GanttChart
from lotsched_app.charts.legend import Key
from lotsched_app.look import theme
from lotsched_app.model.aim import verdict_in_window
from lotsched_app.whatif.figure_table import FigureTable
from lotsched_app.widgets.layouts import down

_MOST_ROWS_IN_VIEW = 6
_MOST_LANES_IN_VIEW = 8


class Entry(NamedTuple):
    name: str
    result: Result | None
    differences: list[str]


class StackedCharts(QScrollArea):
    """The schedules' Gantt charts, on one time axis."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.charts: list[GanttChart] = []
        self._shown: list[tuple[str, int]] = []

    def plot(self, entries: Sequence[Entry]) -> None:
        solved = [(entry.name, entry.result) for entry in entries if entry.result and entry.result.runs]
        if (shown := [(name, id(result)) for name, result in solved]) == self._shown:
            return
        self._shown, stack = shown, QWidget()
        # Squeezed, the axes of different calendars would not line up.
        clocks = {result.plan.clock for _, result in solved}
        squeezed = len(clocks) == 1 and None not in clocks
        self.charts = [_NamedGantt(name, Bars(result, squeezed=squeezed)) for name, result in solved]
        layout = down(1, stack)
        for chart in self.charts:
            chart.y_axis.setWidth(max(other.name_width for other in self.charts))
            layout.addWidget(chart)
        if self.charts:
            longest = max(self.charts, key=lambda chart: chart.timeline.last)
            for chart in self.charts:
                if chart is not longest:
                    chart.canvas.setLimits(xMin=None, xMax=None)
                    longest.link_time(chart)
                    chart.show_time(*longest.time_range())
        self.setWidget(stack)


class _NamedGantt(GanttChart):
    def __init__(self, name: str, bars: Bars) -> None:
        self._name = name
        super().__init__()
        self.plot(bars)
        self.fit()
        lanes = min(len(bars.lanes), _MOST_LANES_IN_VIEW)
        self.setMinimumHeight(self.margins_height + 12 + lanes * (self.fontMetrics().height() + 10))

    def header(self) -> tuple[str, list[Key]]:
        return self._name, super().header()[1]


def fill_figures(table: FigureTable, entries: Sequence[Entry]) -> None:
    """The best of each figure is marked. The table gets the height of its rows, up to a few."""
    results = [entry.result for entry in entries]
    plan = next((result.plan for result in results if result), None)
    figures = figures_for(results)
    rows = [
        [name, _change(result, results[0]), *(one.of(result) for one in figures), _verdict(result), "; ".join(differs)]
        for name, result, differs in entries
    ]
    headings = [one.heading(plan) if plan else one.label for one in figures]
    headings = ["Scenario", "Cost change", *headings, "Result", "Differs from the current plan in"]
    table.fill(headings, rows, range(1, len(figures) + 2))
    for column, one in enumerate(figures, 2):
        for row in _best_rows(one, results):
            table.mark(row, column, theme.colours().good)
    in_view = min(len(rows), _MOST_ROWS_IN_VIEW) * table.verticalHeader().defaultSectionSize()
    frame = table.horizontalHeader().sizeHint().height() + table.horizontalScrollBar().sizeHint().height()
    table.setFixedHeight(in_view + frame + 4)


def _change(result: Result | None, first: Result | None) -> str:
    cost, base = COST.of(result), COST.of(first)
    return "" if cost is None or not base or result is first else f"{100 * (cost / base - 1):+.1f} %"


def _verdict(result: Result | None) -> str:
    return verdict_in_window(result) if result else "no schedule"


def _best_rows(one: Figure, results: list[Result | None]) -> list[int]:
    """A schedule that breaks a rule wins nothing, and nor does one that only equals all the others."""
    values = {
        row: float(f"{value:.6g}")
        for row, result in enumerate(results)
        if result and result.keeps_rules and (value := one.of(result)) is not None
    }
    if one.better is None or len(set(values.values())) < 2:
        return []
    best = (min if one.better == "lower" else max)(values.values())
    return [row for row, value in values.items() if value == best]
