"""The choice between the list of changeovers and a matrix of their times or costs."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from lotsched.plan.names import names_in
from lotsched_app.tables.matrix_model import MEASURES, MatrixModel
from lotsched_app.widgets.layouts import named


class MatrixChoice(QWidget):
    changed = Signal()

    def __init__(self, matrix: MatrixModel) -> None:
        super().__init__()
        self._matrix = matrix
        self.form = named(QComboBox(), "Show the changeovers as")
        for label, measure in zip(("List", "Time matrix", "Cost matrix"), (None, *MEASURES), strict=True):
            self.form.addItem(label, measure)
        self.machine = named(QComboBox(minimumContentsLength=11), "Machine of the matrix")
        self.machine.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.form)
        layout.addWidget(self.machine)
        self._list_machines({"machines"})
        self.form.currentIndexChanged.connect(self._choose)
        self.machine.currentIndexChanged.connect(self._choose)
        matrix.document.draft_changed.connect(self._list_machines)

    @property
    def shows_matrix(self) -> bool:
        return self.form.currentData() is not None

    def _list_machines(self, changed: set[str]) -> None:
        if "machines" not in changed:
            return
        chosen = self.machine.currentData()
        self.machine.blockSignals(True)
        self.machine.clear()
        self.machine.addItem("Every machine", None)
        for name in names_in(self._matrix.document.draft, ["machines"]):
            self.machine.addItem(name, name)
        self.machine.setCurrentIndex(max(0, self.machine.findData(chosen)))
        self.machine.blockSignals(False)
        self._choose()

    def _choose(self) -> None:
        self._matrix.measure = self.form.currentData() or MEASURES[0]
        self._matrix.machine = self.machine.currentData()
        self._matrix.refresh()
        own_rows = any(row.get("machine") for row in self._matrix.document.draft.get("changeovers") or ())
        self.machine.setVisible(self.shows_matrix and (self.machine.count() > 2 or own_rows))
        self.changed.emit()
