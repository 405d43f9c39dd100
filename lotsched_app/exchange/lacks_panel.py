"""What a new plan still lacks after its import. A setting that is missing can be typed on the spot."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from lotsched.plan import KINDS, units_of
from lotsched.plan.columns import Column, fields_of
from lotsched_app.exchange.trial import Trial
from lotsched_app.model.cell_text import CellText, is_number
from lotsched_app.widgets.layouts import down, named
from lotsched_app.widgets.messages import plain_label, set_role, tooltip

_BOX_WIDTH = 90


class LacksPanel(QWidget):
    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, QLineEdit] = {}
        self._columns: dict[str, Column] = {}
        self._column, self._holder = down(4, self), QWidget()
        self._column.addWidget(plain_label("The plan still lacks", "heading"))

    @property
    def is_valid(self) -> bool:
        return all(map(self._is_valid, self.boxes))

    def settings(self) -> dict[str, Any]:
        return {name: value for name in self.boxes if (value := self._value(name)) is not None}

    def show_trial(self, trial: Trial) -> None:
        typed = {name: box.text() for name, box in self.boxes.items()}
        self._text, fields = CellText(units_of(trial.new)), fields_of(KINDS[trial.new["kind"]].SETTINGS)
        self._holder.hide()
        self._holder.deleteLater()
        self._holder, self.boxes = QWidget(), {}
        grid = QGridLayout(self._holder)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(2, 1)
        for row, lack in enumerate(trial.lacks):
            grid.addWidget(plain_label(f"•  {lack.text}", wraps=not lack.setting), row, 0, 1, 1 if lack.setting else 3)
            if name := lack.setting:
                column = self._columns[name] = fields[name].column
                box = self.boxes[name] = named(QLineEdit(typed.get(name, "")), column.label)
                box.setFixedWidth(_BOX_WIDTH)
                box.setToolTip(tooltip(column.help))
                box.textChanged.connect(self._check)
                grid.addWidget(box, row, 1)
        self._column.addWidget(self._holder)

    def _value(self, name: str) -> object:
        return self._text.value(self.boxes[name].text().rstrip(" %"), self._columns[name])

    def _is_valid(self, name: str) -> bool:
        value = self._value(name)
        return value is None or (is_number(value) and 0 <= value <= self._columns[name].most)

    def _check(self) -> None:
        for name, box in self.boxes.items():
            set_role(box, "" if self._is_valid(name) else "problem")
        self.edited.emit()
