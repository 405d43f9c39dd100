"""The shifts of the calendar editor: a row for each, and presets to start from."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QToolButton, QWidget

from lotsched.plan.calendar import DAYS
from lotsched.sheets.dates import clock_text
from lotsched.sheets.numbers import Unreadable
from lotsched_app.exchange.boxes import icon_button
from lotsched_app.widgets.layouts import across, down, named
from lotsched_app.widgets.messages import plain_label, set_role

Typed = dict[str, Any]


def _shifts(days: Sequence[str], *times: str) -> list[Typed]:
    return [{"days": list(days), "start": start, "end": end} for start, end in pairwise(times)]


PRESETS = {
    "One shift, Monday to Friday": _shifts(DAYS[:5], "08:00", "16:00"),
    "Two shifts, Monday to Friday": _shifts(DAYS[:5], "06:00", "14:00", "22:00"),
    "Three shifts, Monday to Friday": _shifts(DAYS[:5], "06:00", "14:00", "22:00", "06:00"),
    "Round the clock, every day": _shifts(DAYS, "00:00", "24:00"),
}


class ShiftRow(QWidget):
    """A shift of every week. A subclass may put its own boxes before the days and after the times."""

    changed = Signal()

    def __init__(
        self,
        shift: Mapping[str, Any],
        before: Sequence[QWidget] = (),
        after: Sequence[QWidget] = (),
        *,
        weekly: bool = True,
    ) -> None:
        super().__init__()
        days = [str(day).lower() for day in shift["days"]] if isinstance(shift.get("days"), list) else []
        row = across(3, self)
        for box in before:
            row.addWidget(box)
        self.days = {day: QToolButton() for day in DAYS if weekly}
        for day, button in self.days.items():
            button.setText(day.capitalize())
            button.setCheckable(True)
            button.setChecked(day in days)
            button.setMinimumWidth(button.fontMetrics().horizontalAdvance("Wed") + 16)
            button.toggled.connect(self._changed)
            row.addWidget(button)
        self.times = {edge: named(QLineEdit(str(shift.get(edge) or "")), f"Shift {edge}") for edge in ("start", "end")}
        row.addSpacing(8)
        for edge, box in self.times.items():
            box.setFixedWidth(box.fontMetrics().horizontalAdvance("00:00") + 26)
            box.setAlignment(Qt.AlignmentFlag.AlignCenter)
            box.textChanged.connect(self._changed)
            row.addWidget(plain_label("to" * (edge == "end")))
            row.addWidget(box)
        self._next_day = plain_label(role="muted")
        self._next_day.setMinimumWidth(self.fontMetrics().horizontalAdvance(" next day") + 4)
        row.addWidget(self._next_day)
        for box in after:
            row.addWidget(box)
        row.addStretch()
        self.remove = icon_button("remove", "Remove this shift")
        row.addWidget(self.remove)
        self.boxes = [*before, *self.days.values(), *self.times.values(), *after, self.remove]
        self._changed()

    def lines(self) -> dict[str, QLineEdit]:
        """The boxes to type in, by the calendar's columns."""
        return self.times

    def shift(self) -> Typed:
        """A time that cannot be read stays as typed."""
        shift: Typed = {"days": [day for day, button in self.days.items() if button.isChecked()]}
        for edge, box in self.times.items():
            shift[edge] = text = box.text().strip()
            with suppress(Unreadable):
                shift[edge] = clock_text(f"{text}:00" if text.isdecimal() else text.replace(".", ":"))
        return shift

    def _changed(self) -> None:
        shift = ShiftRow.shift(self)
        self._next_day.setText(" next day" if "" < shift["end"] <= shift["start"] else "")
        for button in self.days.values():
            set_role(button, "primary" if button.isChecked() else "")
        self.changed.emit()


class ShiftRows(QWidget):
    changed = Signal()

    def __init__(self, make_row: Callable[[Mapping[str, Any]], ShiftRow] = ShiftRow) -> None:
        super().__init__()
        self._make_row = make_row
        self.rows: list[ShiftRow] = []
        self._column = down(4, self)

    def shifts(self) -> list[Typed]:
        return [row.shift() for row in self.rows]

    def set_shifts(self, shifts: Sequence[Mapping[str, Any]]) -> None:
        for row in list(self.rows):
            self._remove(row)
        for shift in shifts:
            self.add(shift)

    def add(self, shift: Mapping[str, Any]) -> ShiftRow:
        row = self._make_row(shift)
        row.changed.connect(self.changed)
        row.remove.clicked.connect(lambda: self._remove(row))
        self._column.addWidget(row)
        previous: QWidget = self.rows[-1].remove if self.rows else self
        for widget in row.boxes:
            self.setTabOrder(previous, widget)
            previous = widget
        self.rows.append(row)
        self.changed.emit()
        return row

    def _remove(self, row: ShiftRow) -> None:
        self.rows.remove(row)
        self._column.removeWidget(row)
        row.hide()
        row.deleteLater()
        self.changed.emit()
