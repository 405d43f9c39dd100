"""Asks which machines the Gantt chart shows."""

from collections.abc import Callable, Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem, QWidget

from lotsched.plan import refusal
from lotsched_app.charts.lanes import Group
from lotsched_app.results.dialogs import Form

_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class MachineChoice(Form):
    """Ticking a group ticks all its machines. `hide` gets the machines that are left unticked."""

    def __init__(
        self, parent: QWidget, groups: Sequence[Group], hidden: Collection[str], hide: Callable[[set[str]], None]
    ) -> None:
        tree = QTreeWidget()
        tree.setHeaderHidden(True)
        super().__init__(parent, "Choose machines", "Show", {"&Machines": tree})
        self._hide, self.machines = hide, dict[str, QTreeWidgetItem]()
        self.every = _heading(tree.invisibleRootItem(), "All machines")
        for name, machines in groups:
            owner = _heading(self.every, name) if len(groups) > 1 and machines != (name,) else self.every
            for machine in machines:
                self.machines[machine] = QTreeWidgetItem(owner, [machine])
                self.machines[machine].setCheckState(0, _UNTICKED if machine in hidden else _TICKED)
        tree.expandAll()
        tree.setCurrentItem(self.every)
        tree.setMinimumSize(260, 280)

    def finish(self) -> None:
        hidden = {name for name, item in self.machines.items() if item.checkState(0) == _UNTICKED}
        if len(hidden) == len(self.machines):
            raise refusal("No machine is ticked. Tick at least one.")
        self._hide(hidden)


def _heading(owner: QTreeWidgetItem, text: str) -> QTreeWidgetItem:
    item = QTreeWidgetItem(owner, [text])
    item.setFlags(item.flags() | Qt.ItemFlag.ItemIsAutoTristate)
    return item
