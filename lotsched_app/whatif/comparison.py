"""Scenarios side by side: their key figures, and their Gantt charts on one time axis."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFrame, QScrollArea, QVBoxLayout, QWidget

from lotsched.schedule import Result
from lotsched.schedule.verdict import verdict_of
from lotsched.studies.figures import COST, Figure, figures_for
from lotsched_app.charts.gantt import GanttChart
from lotsched_app.charts.legend import Key
from lotsched_app.look import theme
from lotsched_app.whatif.figure_table import FigureTable

Named = tuple[str, Result | None]
_MOST_ROWS_IN_VIEW = 6
_MOST_LANES_IN_VIEW = 8


class Comparison(QDialog):
    def __init__(self, entries: Sequence[Named], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Compare scenarios")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.table = _figures(entries)
        self.charts = [_NamedGantt(name, result) for name, result in entries if result and result.runs]
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.table)
        layout.addWidget(self._stacked_charts(), 1)
        layout.addWidget(buttons)
        self.resize(parent.size() * 0.92)

    def _stacked_charts(self) -> QScrollArea:
        stack = QWidget()
        layout = QVBoxLayout(stack)
        layout.setContentsMargins(0, 0, 0, 0)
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
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setWidget(stack)
        return area


class _NamedGantt(GanttChart):
    def __init__(self, name: str, result: Result) -> None:
        self._name = name
        super().__init__(result)
        lanes = min(len(result.plan.machines), _MOST_LANES_IN_VIEW)
        self.setMinimumHeight(self.margins_height + 12 + lanes * (self.fontMetrics().height() + 10))

    def header(self) -> tuple[str, list[Key]]:
        return self._name, super().header()[1]


def _figures(entries: Sequence[Named]) -> FigureTable:
    results = [result for _, result in entries]
    plan = next((result.plan for result in results if result), None)
    figures = figures_for(results)
    rows = [
        [name, _change(result, results[0]), *(one.of(result) for one in figures), _verdict(result)]
        for name, result in entries
    ]
    table = FigureTable("Key figures")
    headings = [one.heading(plan) if plan else one.label for one in figures]
    table.fill(["Scenario", "Cost change", *headings, "Result"], rows, range(1, len(figures) + 2))
    for column, one in enumerate(figures, 2):
        for row in _best_rows(one, results):
            table.mark(row, column, theme.colours().good)
    in_view = min(len(rows), _MOST_ROWS_IN_VIEW) * table.verticalHeader().defaultSectionSize()
    frame = table.horizontalHeader().sizeHint().height() + table.horizontalScrollBar().sizeHint().height()
    table.setFixedHeight(in_view + frame + 4)
    return table


def _change(result: Result | None, first: Result | None) -> str:
    cost, base = COST.of(result), COST.of(first)
    return "" if cost is None or not base or result is first else f"{100 * (cost / base - 1):+.1f} %"


def _verdict(result: Result | None) -> str:
    return verdict_of(result) if result else "no schedule"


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
