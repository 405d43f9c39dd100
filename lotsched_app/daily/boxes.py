"""The boxes in which the day's dialogs ask for a time and for a product."""

from datetime import datetime

from PySide6.QtCore import QDate, QDateTime, Qt, QTime, QTimeZone
from PySide6.QtWidgets import QComboBox, QDateTimeEdit, QDoubleSpinBox

from lotsched.plan import BatchPlan, Plan
from lotsched.plan.limits import MAX_HOURS
from lotsched.plan.working_time import Edge, WorkingTime


class DateBox(QDateTimeEdit):
    def __init__(self, clock: WorkingTime, hour: float, edge: Edge) -> None:
        super().__init__(calendarPopup=True, displayFormat="ddd d MMM yyyy HH:mm")
        self._clock, self.changed, shown = clock, self.dateTimeChanged, clock.minute_of(hour, edge)
        # The plan's own zone applies, so this computer's clock changes must not.
        zone = QTimeZone.utc()
        self.setTimeZone(zone)
        self.setDateTime(QDateTime(QDate(shown.year, shown.month, shown.day), QTime(shown.hour, shown.minute), zone))

    def hour(self) -> float:
        return self._clock.hour_of(self._moment())

    def cell(self) -> str:
        return self._moment().isoformat(timespec="minutes")

    def _moment(self) -> datetime:
        day, time = self.date(), self.time()
        return datetime(day.year(), day.month(), day.day(), time.hour(), time.minute())


class HourBox(QDoubleSpinBox):
    def __init__(self, hour: float) -> None:
        super().__init__(prefix="hour ", maximum=MAX_HOURS)
        self.changed = self.valueChanged
        self.setValue(hour)

    def hour(self) -> float:
        return self.value()

    def cell(self) -> float:
        return self.value()


def time_box(plan: Plan, hour: float, edge: Edge) -> DateBox | HourBox:
    """Either kind gives its working `hour` and its `cell` for a table, and says when it has `changed`."""
    return DateBox(plan.clock, hour, edge) if plan.clock else HourBox(hour)


class ProductBox(QComboBox):
    """The products that have orders come first. Typing any part of a name or a description narrows the list."""

    def __init__(self, plan: BatchPlan) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert, maxVisibleItems=20)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for product in sorted(plan.products, key=lambda product: product.name not in plan.ordered_products):
            self.addItem(" · ".join(filter(None, (product.name, product.description))), product.name)
        if completer := self.completer():
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            completer.setCompletionMode(completer.CompletionMode.PopupCompletion)
        if line := self.lineEdit():
            line.selectAll()

    def product(self) -> str:
        """What was typed, if that is not on the list."""
        index = self.findText(self.currentText())
        return str(self.itemData(index)) if index >= 0 else self.currentText().strip()
