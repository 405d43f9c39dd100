"""The row of workspaces, each of which has the whole window, and the data that can stand beside any of them."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QActionGroup, QHideEvent, QShowEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabBar, QWidget

from lotsched_app.shell.slots import Slot, Slots
from lotsched_app.widgets.actions import action
from lotsched_app.widgets.layouts import named
from lotsched_app.widgets.messages import set_role

_DATA_WIDTH_IN_DIGITS, _DATA_SHARE = 82, 0.37


class Workspaces(QSplitter):
    """Data is the first workspace, and features add the others. The window places the `bar` that chooses one."""

    turned = Signal()

    def __init__(self, slots: Slots, data: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, handleWidth=6, childrenCollapsible=False)
        self._slots, self.data = slots, data
        self.is_side_by_side = False
        self._all: list[QWidget] = []
        self._others = QStackedWidget()
        # Those that work only while a plan is in view.
        self.commands = QActionGroup(self, enabled=False)
        self.commands.setExclusive(False)
        self.bar = named(QTabBar(drawBase=False, expanding=False, usesScrollButtons=False), "Workspaces")
        set_role(self.bar, "workspaces")
        for side, stretch in ((data, 0), (self._others, 1)):
            self.addWidget(side)
            self.setStretchFactor(self.indexOf(side), stretch)
        self.add("&Data", data)
        self.bar.currentChanged.connect(self._arrange)
        self._arrange()

    @property
    def current(self) -> QWidget:
        return self._all[self.bar.currentIndex()]

    def add(self, title: str, workspace: QWidget) -> None:
        """It gets a tab, a line in the View menu, and the next free key from Ctrl+1 on."""
        self._all.append(workspace)
        if workspace is not self.data:
            self._others.addWidget(workspace)
        go = action(self, title, partial(self.turn_to, workspace), f"Ctrl+{len(self._all)}")
        self.bar.setTabToolTip(self.bar.addTab(title.replace("&", "")), go.toolTip())
        self._slots.add(Slot.WORKSPACES, [self.commands.addAction(go)])

    def turn_to(self, workspace: QWidget) -> None:
        self.bar.setCurrentIndex(self._all.index(workspace))

    def turn(self, step: int) -> None:
        self.bar.setCurrentIndex((self.bar.currentIndex() + step) % len(self._all))

    def show_data(self) -> None:
        """Side by side, it is in view already."""
        if self.data.isHidden():
            self.turn_to(self.data)

    def set_side_by_side(self, is_on: bool) -> None:
        self.is_side_by_side = is_on
        if is_on and self.current is self.data and (beside := self._others.currentWidget()):
            self.turn_to(beside)
        self._arrange()

    def share_width(self) -> None:
        room = self.window().width()
        width = max(_DATA_WIDTH_IN_DIGITS * self.fontMetrics().horizontalAdvance("0"), round(_DATA_SHARE * room))
        self.setSizes([width, max(room - width, width)])

    def showEvent(self, event: QShowEvent) -> None:
        self.commands.setEnabled(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.commands.setEnabled(False)

    def _arrange(self) -> None:
        is_data = self.current is self.data
        if not is_data:
            self._others.setCurrentWidget(self.current)
        shown = {self.data: is_data or self.is_side_by_side, self._others: not is_data}
        # Hiding comes first, or the window would have to be wide enough for both.
        for side in sorted(shown, key=shown.__getitem__):
            side.setVisible(shown[side])
        self.turned.emit()
