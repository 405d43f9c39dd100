"""What stands in the place of the charts while there is no schedule."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from lotsched_app.model.document import Document
from lotsched_app.widgets.messages import plain_label

_FIRST_STEPS = {
    "wheel": "Enter each product with its rate, demand and setup. The wheel follows as you type.",
    "parallel": "Enter the machines, the product's costs and the orders. The schedule follows as you type.",
    "batch": "Enter products, machines, routings and orders, or import them from a spreadsheet. Then solve.",
}


class EmptyState(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.headline, self.advice = plain_label(role="heading"), plain_label(role="muted", wraps=True)
        self.button = QPushButton()
        self.button.setDefault(True)
        self.button.clicked.connect(self._act)
        self.advice.setFixedWidth(440)
        self.advice.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addStretch()
        for widget in (self.headline, self.advice, self.button):
            layout.addWidget(widget, 0, Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch()

    def refresh(self, note: str = "") -> None:
        """`note` is what a running solve last said."""
        headline, advice, button = why_no_schedule(self._document, note)
        self.headline.setText(headline)
        self.advice.setText(advice)
        self.advice.setMinimumHeight(max(0, self.advice.heightForWidth(self.advice.width())))
        self.button.setText(button)
        self.button.setVisible(bool(button))

    def _act(self) -> None:
        document = self._document
        findings = document.problems or (document.result.findings if document.result else ())
        if not findings:
            document.request_solve()
        elif findings[0].place:
            document.go_to(findings[0].place)


def why_no_schedule(document: Document, note: str = "") -> tuple[str, str, str]:
    """A headline, advice, and the label of the button that follows it."""
    if document.solving:
        return "Solving…", note or "The first schedule is shown as soon as there is one.", ""
    if document.checking:
        return "Checking the plan…", "", ""
    if document.problems:
        button = "Show what to fill in or correct" * bool(document.problems[0].place)
        return "The plan is not complete yet", _FIRST_STEPS[document.kind.kind], button
    if document.result and document.result.findings:
        headline = "No schedule can keep every rule" if document.result.status == "infeasible" else "No schedule found"
        cause = document.result.findings[0]
        return headline, cause.message, "Show the cause" * bool(cause.place)
    return "Ready to solve", "LotSched works out what to make, how much and when.", "Solve"
