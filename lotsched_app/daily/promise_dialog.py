"""Answers "when can we have so many?", and adds the order with the schedule that keeps the promise."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QPushButton, QWidget

from lotsched.plan import BatchPlan, PlanError, make_plan
from lotsched.plan.limits import MAX_NAME_LENGTH
from lotsched.schedule.changes import Changes, changes_between
from lotsched.studies.disruptions import past_frozen
from lotsched.studies.promise import Promise, promise
from lotsched_app.daily.boxes import ProductBox
from lotsched_app.daily.changes_page import change_fields
from lotsched_app.model.document import Document
from lotsched_app.results.change_lines import listed_changes
from lotsched_app.results.pages.table import ResultTable
from lotsched_app.results.typed import typed_number
from lotsched_app.system.background import Task, run_in_background
from lotsched_app.widgets.layouts import down
from lotsched_app.widgets.messages import plain_label, set_role

_INTRODUCTION = "Finds the earliest date that makes no other order late, and no late one later."


class PromiseDialog(QDialog):
    """What began before `now` stays as it is, and is frozen when the order is added."""

    def __init__(self, parent: QWidget, document: Document, plan: BatchPlan, now: float) -> None:
        super().__init__(parent)
        self.setWindowTitle("Promise a date")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._plan, self._freezing = document, plan, past_frozen(plan, now)
        self._task: Task | None = None
        self.found: tuple[Promise, Changes | None] | None = None
        self.product, self.quantity = ProductBox(plan), QLineEdit()
        self.reference = QLineEdit(maxLength=MAX_NAME_LENGTH, placeholderText="For the order, if you add it")
        self.answer, self.details = plain_label(role="heading", wraps=True), plain_label(wraps=True)
        self.table = ResultTable("What would move")
        self.ask, self.add = QPushButton("&Find the date"), QPushButton("&Add the order")
        self._lay_out()
        self.ask.clicked.connect(self._ask)
        self.add.clicked.connect(self._add)
        self.product.currentTextChanged.connect(self._start_over)
        self.quantity.textChanged.connect(self._start_over)
        self.finished.connect(self._cancel)
        self._start_over()
        self.product.setFocus()

    def _lay_out(self) -> None:
        form, layout = QFormLayout(), down(8, self, (12, 12, 12, 12))
        for label, box in (("&Product", self.product), ("&Quantity", self.quantity), ("&Reference", self.reference)):
            form.addRow(label, box)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        for button in (self.ask, self.add):
            buttons.addButton(button, QDialogButtonBox.ButtonRole.ActionRole)
        layout.addLayout(form)
        for part in (self.answer, self.details, self.table, buttons):
            layout.addWidget(part, part is self.table)
        self.ask.setDefault(True)
        self.resize(760, 480)

    def _cancel(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = None

    def _start_over(self) -> None:
        self._cancel()
        self.found = None
        self.table.show_rows((), ())
        self.add.setEnabled(False)
        self._say("", _INTRODUCTION, "muted")

    def _say(self, answer: str, details: str, role: str = "") -> None:
        self.answer.setText(answer)
        self.answer.setVisible(bool(answer))
        self.details.setText(details)
        set_role(self.details, role)

    def _ask(self) -> None:
        plan, product, shown = self._plan, self.product.product(), self._document.result
        try:
            quantity = typed_number(plan, self.quantity.text())
        except PlanError as error:
            self._refuse(error)
            return

        def work(task: Task) -> tuple[Promise, Changes | None]:
            frozen = make_plan(plan.to_dict() | self._freezing) if self._freezing else plan
            found = promise(frozen, product, quantity, stop=task.stop, on_hour=task.report)
            return found, changes_between(shown or found.before, found.result) if found.result else None

        self._start_over()
        self._say("Working it out…", "")
        self._task = run_in_background(work, self._show, on_progress=self._show_hour, on_error=self._refuse)

    def _refuse(self, error: Exception) -> None:
        self._say("", str(error), "problem")
        if not isinstance(error, PlanError):
            raise error

    def _show_hour(self, answer: Promise, moves: str = "Working out what would move…") -> None:
        reason = "Why not" if answer.hour is None else "What limits it" if answer.hour else "Why"
        self._say(str(answer), f"{reason}: {answer.limit}.\n{moves}".strip())

    def _show(self, found: tuple[Promise, Changes | None]) -> None:
        answer, changes = found
        self._show_hour(
            answer, "" if changes is None else f"If you add it: {str(changes)[0].lower()}{str(changes)[1:]}"
        )
        self.found = found
        if answer.result and changes is not None:
            listed = listed_changes(changes)
            self.table.show_rows(change_fields(answer.result.plan, listed), range(len(listed)))
            self.add.setEnabled(True)

    def _add(self) -> None:
        assert self.found
        (answer, changes), reference = self.found, self.reference.text().strip()
        assert answer.order and answer.result
        orders = [
            *(self._document.draft.get("orders") or ()),
            answer.order | ({"reference": reference} if reference else {}),
        ]
        sections = {"orders": orders, "schedule": answer.result.to_saved(), **self._freezing}
        self._document.solves_itself = False
        self._document.edit(f"Promise {answer.product}", sections, effect=changes)
        self.accept()
