"""The commands that change what the Gantt chart shows, and its row of buttons."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from lotsched_app.charts.colouring import ColourBy
from lotsched_app.charts.lanes import groups_of
from lotsched_app.results.machine_choice import MachineChoice
from lotsched_app.results.panel import ResultsPanel
from lotsched_app.system.folders import preferences
from lotsched_app.widgets.actions import action, add_all, tool_button
from lotsched_app.widgets.layouts import across

_COLOUR_BY = "charts/colour_by"


class ViewActions(QObject):
    """`listed` is for a menu, with None for a separator. A letter works while one of the charts has the focus."""

    def __init__(self, window: QWidget, panel: ResultsPanel) -> None:
        super().__init__(window)
        self._window, self._panel = window, panel
        self._charts = charts = panel.charts
        gantt = charts.gantt
        make, lettered = partial(action, self), self._lettered
        self.opening = lettered("&Next few days", charts.show_opening, "N", "Next days")
        self.day = lettered("One &day", charts.show_day, "D", "Day")
        self.week = lettered("One &week", charts.show_week, "W", "Week")
        self.fit = lettered("The w&hole plan", gantt.fit, "A", "All")
        self.zoom_in = make("Zoom &in", gantt.zoom_in, "Ctrl++", "Ctrl+=", icon="zoom-in")
        self.zoom_out = make("Zoom &out", gantt.zoom_out, "Ctrl+-", icon="zoom-out")
        # It stands in no menu, and only keeps the key that goes with those for zooming.
        window.addAction(make("The whole plan", gantt.fit, "Ctrl+0"))
        self.squeeze = lettered("&Squeeze time off", lambda: panel.squeeze_time_off(not panel.squeezed), "Q")
        self.next_late = lettered("Next &late order", charts.show_next_late_order, "L")
        self.group = lettered("&Group machines", lambda: charts.group_machines(not charts.is_grouped), "G")
        self.choose = lettered("Choose &machines…", self._choose_machines, "F")
        self.show_all = make("Show &all machines", lambda: charts.hide_machines(set()))
        self.next_colouring = lettered("Next &colouring", self._next_colouring, "C")
        self.colourings = {by: make(f"Colour by {by.value.lower()}", partial(self._colour, by)) for by in ColourBy}
        one_of = QActionGroup(self)
        for each in (self.squeeze, self.group, *map(one_of.addAction, self.colourings.values())):
            each.setCheckable(True)
        self._colour_menu, self._machine_menu = QMenu(window), QMenu(window)
        add_all(self._colour_menu, [*self.colourings.values(), None, self.next_colouring, self.next_late])
        add_all(self._machine_menu, [self.group, self.choose, self.show_all])
        self.listed: list[QAction | None] = [
            *(self.opening, self.day, self.week, self.fit, self.zoom_in, self.zoom_out, self.squeeze, None),
            *(*self.colourings.values(), self.next_colouring, self.next_late, None),
            *(self.group, self.choose, self.show_all),
        ]
        self._colour_button, self._machine_button = tool_button(self._colour_menu), tool_button(self._machine_menu)
        self._colour_button.setToolTip("What the colours tell (C)")
        self._machine_button.setToolTip("Group machines (G), or choose which are shown (F)")
        spans = map(tool_button, (self.opening, self.day, self.week, self.fit))
        zooms = (tool_button(each, with_text=False) for each in (self.zoom_out, self.zoom_in))
        self._buttons = _row(self._colour_button, self._machine_button, *spans, *zooms)
        gantt.colour(next((by for by in ColourBy if by.name == preferences().value(_COLOUR_BY)), ColourBy.PRODUCT))
        panel.refreshed.connect(self._refresh)
        charts.arranged.connect(self._refresh)
        self._refresh()

    def _lettered(self, text: str, run: Callable[[], object], key: str, on_button: str = "") -> QAction:
        made = action(self, text, run, key)
        made.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        made.setIconText(on_button)
        self._charts.addAction(made)
        return made

    def _refresh(self) -> None:
        charts, bars = self._charts, self._panel.selection.bars
        for each in filter(None, self.listed):
            each.setEnabled(bars is not None)
        if bars is None:
            return
        machines, colour_by = bars.shop.machines, charts.gantt.colour_by
        shown = len(charts.gantt.lanes) if len(machines) > 1 else 1
        self.squeeze.setEnabled(bars.timeline.clock is not None)
        self.squeeze.setChecked(self._panel.squeezed)
        self.next_late.setEnabled(bool(bars.result.account and bars.result.account.late_orders))
        self.group.setChecked(charts.is_grouped)
        for each in (self.group, self.choose):
            each.setEnabled(len(machines) > 1)
        self.show_all.setEnabled(shown < len(machines))
        self.colourings[ColourBy.FAMILY].setEnabled(any(item.family for item in bars.shop.items.values()))
        self.colourings[ColourBy.LATENESS].setEnabled(bars.shop.plan.IS_RANKED)
        if not self.colourings[colour_by].isEnabled():
            charts.gantt.colour(colour_by := ColourBy.PRODUCT)
        self.colourings[colour_by].setChecked(True)
        self._colour_button.setText(f"Colour: {colour_by.value.lower()} ▾")
        self._colour_button.setVisible(sum(each.isEnabled() for each in self.colourings.values()) > 1)
        self._machine_button.setText(
            f"{shown} of {len(machines)} machines ▾" if shown < len(machines) else "Machines ▾"
        )
        self._machine_button.setVisible(len(machines) > 1)
        charts.gantt.set_corner(self._buttons)

    def _colour(self, by: ColourBy) -> None:
        preferences().setValue(_COLOUR_BY, by.name)
        self._charts.gantt.colour(by)
        self._refresh()

    def _next_colouring(self) -> None:
        offered = [by for by, each in self.colourings.items() if each.isEnabled()]
        self._colour(offered[(offered.index(self._charts.gantt.colour_by) + 1) % len(offered)])

    def _choose_machines(self) -> None:
        if bars := self._panel.selection.bars:
            charts = self._charts
            MachineChoice(self._window, groups_of(bars.shop), charts.hidden_machines, charts.hide_machines).open()


def _row(*buttons: QToolButton) -> QWidget:
    """Each button has a key, so Tab does not stop at them."""
    row = QWidget()
    layout = across(0, row)
    for button in buttons:
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.setStyleSheet("padding: 1px 3px")
        if button.icon().isNull():
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        layout.addWidget(button)
    return row
