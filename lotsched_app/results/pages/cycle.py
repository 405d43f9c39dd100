"""Cost against the length of the cycle, and nearby cycles that are easier to live with."""

from PySide6.QtWidgets import QPushButton, QScrollArea, QVBoxLayout, QWidget

from lotsched.plan.wording import figure, percent
from lotsched.solvers.wheel.details import NearbyCycle, WheelDetails
from lotsched_app.charts.cycle import CycleChart
from lotsched_app.document import Document
from lotsched_app.messages import plain_label, tooltip
from lotsched_app.results.pages.page import Page
from lotsched_app.results.selection import Selection


class CyclePage(Page):
    """It shows for an impossible wheel too, since the limits that conflict are drawn here."""

    def __init__(self, document: Document, selection: Selection) -> None:
        chart = CycleChart()
        super().__init__(document, selection, chart)
        self.chart = chart
        self.offers: list[QPushButton] = []
        self._beside = QScrollArea(widgetResizable=True)
        self._beside.setFrameShape(QScrollArea.Shape.NoFrame)
        self.parts.addWidget(self._beside)
        chart.chosen.connect(self._adopt)

    @property
    def _wheel(self) -> WheelDetails | None:
        details = self.document.result and self.document.result.details
        return details if isinstance(details, WheelDetails) else None

    def title(self) -> str | None:
        wheel = self._wheel
        return "Cycle" if wheel and (wheel.limits or wheel.nearby or wheel.cost_per_hour) else None

    def fill(self) -> None:
        wheel = self._wheel
        assert wheel
        self.chart.plot(wheel)
        self.offers = [self._offer(wheel, cycle) for cycle in wheel.nearby]
        column = QWidget()
        layout = QVBoxLayout(column)
        layout.setContentsMargins(8, 4, 8, 4)
        layout.setSpacing(3)
        for widget in (plain_label("Use a nearby cycle", "muted"), *self.offers):
            layout.addWidget(widget)
        layout.addStretch()
        # The old buttons may include the one that is being clicked.
        if old := self._beside.takeWidget():
            old.setParent(self)
            old.hide()
            old.deleteLater()
        self._beside.setWidget(column)
        self._beside.setFixedWidth(column.sizeHint().width() + self._beside.verticalScrollBar().sizeHint().width())
        self._beside.setVisible(bool(self.offers))

    def _offer(self, wheel: WheelDetails, cycle: NearbyCycle) -> QPushButton:
        change = cycle.cost_per_hour / wheel.cost_per_hour - 1 if wheel.cost_per_hour else None
        price = "" if change is None else f"   {'−' if change < 0 else '+'}{percent(abs(change))}"
        button = QPushButton(cycle.label + price)
        cost = figure(cycle.cost_per_hour * wheel.hours_per_day)
        button.setToolTip(tooltip(f"Sets the cycle to {figure(cycle.hours)} h, which costs {cost} a day."))
        button.clicked.connect(lambda: self._adopt(cycle.hours))
        return button

    def _adopt(self, hours: float) -> None:
        document = self.document
        document.edit(
            f"Set the cycle to {figure(hours)} h", {"settings": {**document.draft.get("settings", {}), "cycle": hours}}
        )
        if not document.solves_itself:
            document.request_solve()
