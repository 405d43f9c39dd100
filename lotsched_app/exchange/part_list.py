"""The sheets of an import, each with its table and how it stands."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from lotsched.plan import KINDS
from lotsched.plan.wording import counted
from lotsched.sheets.importing.differences import tally
from lotsched.sheets.importing.parts import SETTINGS_SHEETS
from lotsched_app.exchange.trial import Trial
from lotsched_app.look import theme
from lotsched_app.widgets.layouts import named
from lotsched_app.widgets.messages import tooltip

_WIDTH = 230


class PartList(QListWidget):
    """The first entry stands for all the sheets together."""

    chosen = Signal(object)  # the index of a part, or None for all

    def __init__(self) -> None:
        super().__init__()
        named(self, "Sheets")
        self.setFixedWidth(_WIDTH)
        self.setSpacing(2)
        self.setIconSize(QSize(16, 16))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.currentRowChanged.connect(lambda row: self.chosen.emit(row - 1 if row > 0 else None))

    def show_trial(self, trial: Trial, current: int | None) -> None:
        self.blockSignals(True)
        self.clear()
        whole = tally(trial.changes) if trial.changes else counted(len(trial.parts), "sheet")
        self.addItem(QListWidgetItem(theme.icon("import"), f"Everything\n{whole}"))
        for index, part in enumerate(trial.parts):
            icon, state = _state(trial, index)
            is_own_file = part.table == SETTINGS_SHEETS or len(trial.sheets[index]) < 2
            item = QListWidgetItem(theme.icon(icon), f"{part.file.name if is_own_file else part.name}\n{state}")
            item.setToolTip(tooltip(str(part.file.path or ""), part.choices.sheet or "", state))
            self.addItem(item)
        self.setCurrentRow(0 if current is None else current + 1)
        self.blockSignals(False)


def _state(trial: Trial, index: int) -> tuple[str, str]:
    part, step = trial.parts[index], trial.outcome.steps.get(index)
    if part.table is None:
        return "close", "To be forgotten" if part.forgets else "Not used"
    labels = {table.name: table.label for kind in (*KINDS.values(), KINDS[trial.new["kind"]]) for table in kind.TABLES}
    label = labels.get(part.table, "Settings and calendar")
    if step is None:
        return "help", f"{label}: not read yet"
    if step.report.refused:
        return "error", f"{label}: {counted(step.report.errors, 'problem')}"
    if step.is_unchanged:
        return "check", f"{label}: as it was"
    rows = next((f": {counted(len(records.rows), 'row')}" for records in step.records.values()), "")
    return "warning" if any(remark.severity == "warning" for remark in step.report.remarks) else "check", label + rows
