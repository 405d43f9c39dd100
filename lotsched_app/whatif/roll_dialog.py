"""Asks for the time to roll a plan forward to, and shows the opening stock that follows."""

from datetime import datetime, timedelta

from PySide6.QtCore import QDate, QDateTime, QTime, QTimer, QTimeZone
from PySide6.QtWidgets import (
    QDateTimeEdit,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QVBoxLayout,
    QWidget,
)

from lotsched.plan import PlanError
from lotsched.schedule import Result
from lotsched.studies.roll_forward import NextPlan, roll_forward
from lotsched_app.messages import plain_label
from lotsched_app.whatif.figure_table import FigureTable

_INTRODUCTION = (
    "Makes a new plan that starts later, as if this schedule had been followed until then. "
    "This plan's file stays as it is. Afterwards, correct the opening stock where your count differs."
)
_HEADERS = ("Product", "Opening stock", "Made", "Used or delivered", "New opening stock")


class RollDialog(QDialog):
    """Once it is accepted, `next_plan` is the answer."""

    def __init__(self, result: Result, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Roll forward")
        self._result = result
        self.next_plan: NextPlan | None = None
        self._typing = QTimer(self, singleShot=True, interval=150)
        self._typing.timeout.connect(self._preview)
        self.moment = self._moment_editor()
        self.moment.setAccessibleName("Start of the new plan")
        self.table = FigureTable("New opening stock")
        self.notes = plain_label(wraps=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._make_button = buttons.addButton("Make the new plan", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        row = QHBoxLayout()
        row.addWidget(plain_label("The new plan starts at"))
        row.addWidget(self.moment)
        row.addStretch()
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(_INTRODUCTION, "muted", wraps=True))
        layout.addLayout(row)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.notes)
        layout.addWidget(buttons)
        self.resize(680, 520)
        self._preview()

    def accept(self) -> None:
        self._preview()
        if self.next_plan:
            super().accept()

    def _moment_editor(self) -> QDateTimeEdit | QDoubleSpinBox:
        """Suggests a week on, or half the plan if that is sooner."""
        plan = self._result.plan
        half = (plan.settings.horizon_hours or 0.0) / 2
        if plan.clock is None:
            hours = QDoubleSpinBox(prefix="hour ", maximum=2 * half)
            hours.setValue(min(168, round(half) or half))
            hours.valueChanged.connect(lambda: self._typing.start())
            return hours
        start = plan.clock.calendar.start
        days = (plan.clock.moment_of(half).date() - start.date()).days
        later = start + timedelta(days=min(7, days)) if days else plan.clock.moment_of(half)
        dates = QDateTimeEdit(calendarPopup=True, displayFormat="ddd d MMM yyyy HH:mm")
        # The plan's own zone applies, so this computer's clock changes must not.
        zone = QTimeZone.utc()
        dates.setTimeZone(zone)
        dates.setDateTime(QDateTime(QDate(later.year, later.month, later.day), QTime(later.hour, later.minute), zone))
        dates.dateTimeChanged.connect(lambda: self._typing.start())
        return dates

    def _hour(self) -> float:
        if isinstance(self.moment, QDoubleSpinBox):
            return self.moment.value()
        day, time, clock = self.moment.date(), self.moment.time(), self._result.plan.clock
        assert clock
        return clock.hour_of(datetime(day.year(), day.month(), day.day(), time.hour(), time.minute()))

    def _preview(self) -> None:
        self._typing.stop()
        try:
            self.next_plan = new = roll_forward(self._result, self._hour())
        except PlanError as error:
            self.next_plan, rows, notes = None, [], [str(error)]
        else:
            pairs = zip(self._result.opening_stock.items(), new.draft["products"], strict=True)
            rows = [[name, old, new.made[name], new.used[name], row["opening_stock"]] for (name, old), row in pairs]
            notes = new.notes
        self.table.fill(_HEADERS, rows, range(1, len(_HEADERS)))
        self.notes.setText("\n".join(notes))
        self._make_button.setEnabled(self.next_plan is not None)
