"""The short forms for a breakdown, a rush order and a run's progress."""

from collections.abc import Callable
from datetime import timedelta

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from lotsched.plan import BatchPlan, Run
from lotsched.plan.limits import MAX_NAME_LENGTH
from lotsched.plan.wording import figure
from lotsched.studies.disruptions import machine_down, rush_order
from lotsched.studies.plan_edit import PlanEdit
from lotsched_app.daily.boxes import ProductBox, time_box
from lotsched_app.results.dialogs import Form
from lotsched_app.results.typed import number_text, typed_number

_USUAL_STOP_HOURS = 4.0
Apply = Callable[[PlanEdit], None]


class MachineDownDialog(Form):
    def __init__(self, parent: QWidget, plan: BatchPlan, now: float, chosen: str | None, apply: Apply) -> None:
        machine = QComboBox()
        start, end = time_box(plan, now, "start"), time_box(plan, now + _USUAL_STOP_HOURS, "end")
        advice = "A run that is under way carries on afterwards. The rest of the schedule is updated around the stop."
        super().__init__(parent, "Machine down", "Update", {"&Machine": machine, "&From": start, "&Until": end}, advice)
        self.machine, self.start, self.end = machine, start, end
        self._plan, self._now, self._apply = plan, now, apply
        machine.addItems([row.name for row in plan.machines])
        machine.setCurrentText(chosen or "")
        machine.setFocus()

    def finish(self) -> None:
        start = max(0.0, self.start.hour())
        self._apply(machine_down(self._plan, self.machine.currentText(), start, self.end.hour(), self._now))


class RushOrderDialog(Form):
    def __init__(self, parent: QWidget, plan: BatchPlan, now: float, apply: Apply) -> None:
        product, quantity, reference = ProductBox(plan), QLineEdit(), QLineEdit(maxLength=MAX_NAME_LENGTH)
        due = time_box(plan, min(_end_of_next_day(plan, now), plan.settings.horizon_hours), "end")
        rows = {"&Product": product, "&Quantity": quantity, "&Due": due, "&Reference": reference}
        advice = "The order is added and the schedule updated. Other orders may become late; Promise makes none late."
        super().__init__(parent, "Rush order", "Add and update", rows, advice)
        self.product, self.quantity, self.due, self.reference = product, quantity, due, reference
        self._plan, self._now, self._apply = plan, now, apply
        product.setFocus()

    def finish(self) -> None:
        quantity, reference = typed_number(self._plan, self.quantity.text()), self.reference.text().strip()
        self._apply(rush_order(self._plan, self.product.product(), quantity, self.due.cell(), reference, self._now))


def _end_of_next_day(plan: BatchPlan, now: float) -> float:
    if (clock := plan.clock) is None:
        return now + plan.units.hours_in("day")
    next_start = clock.hour_of(clock.moment_of(now).date() + timedelta(1), "start")
    return clock.hour_of(clock.moment_of(next_start).date())


class ReportDialog(Form):
    def __init__(
        self, parent: QWidget, plan: BatchPlan, run: Run, report: Callable[[float | None, bool], None]
    ) -> None:
        made, finished = QLineEdit(placeholderText="As planned"), QCheckBox("&Finished: no more will be made")
        advice = f"{figure(run.lot)} of {run.product} are planned on {run.machine}."
        super().__init__(
            parent, f"Progress of run {run.number}", "Report", {"&Made so far": made, "": finished}, advice
        )
        self.made, self.is_finished, self._plan, self._report = made, finished, plan, report
        made.setText("" if run.made is None else number_text(plan, run.made))
        made.selectAll()
        made.setFocus()
        finished.setChecked(run.finished)

    def finish(self) -> None:
        made = typed_number(self._plan, self.made.text()) if self.made.text().strip() else None
        self._report(made, self.is_finished.isChecked())
