"""The units in which the plan shows its numbers."""

from typing import Any

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QWidget

from lotsched.plan import KINDS, Draft, units_of
from lotsched.plan.columns import Unit, fields_of
from lotsched.plan.units import Display
from lotsched.plan.wording import figure
from lotsched_app.exchange.boxes import choice_box, label_for
from lotsched_app.widgets.actions import closing_buttons
from lotsched_app.widgets.layouts import down
from lotsched_app.widgets.messages import plain_label

_CURRENCIES = ("", "€", "$", "£", "¥", "₹", "CHF", "kr", "zł")
_LONGEST_CURRENCY = 8
_UNIT_OF = {
    "setup_in": Unit.SETUP_HOURS,
    "rate_per": Unit.RATE,
    "demand_per": Unit.DEMAND,
    "stock_cost_per": Unit.STOCK_COST,
}


class UnitsDialog(QDialog):
    def __init__(self, parent: QWidget, draft: Draft) -> None:
        super().__init__(parent)
        self.setWindowTitle("Units")
        self.setMinimumWidth(420)
        units = units_of(draft)
        used = {field.column.unit for table in KINDS[draft["kind"]].TABLES for field in table.fields.values()}
        self._display, self.boxes = units.display, dict[str, QComboBox]()
        form = QFormLayout()
        form.setSpacing(8)
        for name, field in fields_of(Display).items():
            if name in _UNIT_OF and _UNIT_OF[name] not in used:
                continue
            column, current = field.column, getattr(units.display, name)
            box = self.boxes[name] = choice_box(column.label, column.choices or {sign: sign for sign in _CURRENCIES})
            box.setEditable(not column.choices)
            box.setCurrentText(column.choices.get(current, current))
            if edit := box.lineEdit():
                edit.setMaxLength(max(_LONGEST_CURRENCY, len(current)))
                edit.setPlaceholderText("None")
            form.addRow(label_for(f"&{column.label}", box), box)
        day, week, year = (figure(units.hours_in(period)) for period in ("day", "week", "year"))
        basis = "In this calendar" if units.clock else "With no calendar, work goes on round the clock:"
        advice = (
            f"{basis} a day is {day} working hours, a week {week} and a year {year}. "
            "Units change only how numbers are shown and typed, never the schedule."
        )
        whole = down(14, self, (16, 16, 16, 12))
        whole.addLayout(form)
        whole.addWidget(plain_label(advice, "muted", wraps=True))
        whole.addWidget(closing_buttons(self, "OK")[0])

    def changes(self) -> dict[str, Any]:
        chosen = {
            name: box.currentText().strip() if box.isEditable() else box.currentData()
            for name, box in self.boxes.items()
        }
        shown = self._display.model_dump() | chosen
        return {
            "display": {name: shown[name] for name, f in fields_of(Display).items() if shown[name] != f.default} or None
        }
